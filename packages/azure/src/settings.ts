// The Azure CLI's order: an option, then its variable, then ~/.azure/config.
import fs from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { invalidInput, normalizeIni, quote } from '@snapset/core';
import ini from 'ini';
import * as z from 'zod';

export interface AzureSettings {
  connectionString?: string;
  accountName?: string;
  accountKey?: string;
  sasToken?: string;
  blobEndpoint?: string;
}

export interface ResolvedSettings extends AzureSettings {
  /** Undefined for the public cloud. */
  cloud?: { suffix: string; authorityHost: string };
}

const CLOUDS: Record<string, ResolvedSettings['cloud']> = {
  azurechinacloud: { suffix: 'core.chinacloudapi.cn', authorityHost: 'https://login.chinacloudapi.cn' },
  azureusgovernment: { suffix: 'core.usgovcloudapi.net', authorityHost: 'https://login.microsoftonline.us' },
};

const sectionSchema = z.record(z.string(), z.unknown()).catch({});
const configSchema = z.object({ storage: sectionSchema, cloud: sectionSchema });

function readConfig(): z.infer<typeof configSchema> {
  try {
    const text = fs.readFileSync(join(process.env.AZURE_CONFIG_DIR || join(homedir(), '.azure'), 'config'), 'utf8');
    // To Python, a value may stand indented on the line after its key, and `%%` is one percent sign.
    const joined = text.replace(/^([\w.-]+[ \t]*[:=])[ \t]*\r?\n[ \t]+(?=\S)/gm, '$1 ').replaceAll('%%', '%');
    // A semicolon starts a comment only at the start of a line, and a connection string is full of them.
    return configSchema.parse(ini.parse(normalizeIni(joined).replace(/(?<=\S.*);/g, '\\;')));
  } catch {
    return { storage: {}, cloud: {} };
  }
}

export function resolveSettings(given: AzureSettings): ResolvedSettings {
  const config = readConfig();
  const variable = (section: string, name: string): string | undefined =>
    process.env[`AZURE_${section}_${name}`.toUpperCase()]?.trim() || undefined;
  const setting = (section: 'storage' | 'cloud', name: string): string | undefined =>
    variable(section, name) ?? z.string().min(1).safeParse(config[section][name]).data;

  const namesAccount = Boolean(given.accountName ?? given.blobEndpoint ?? given.accountKey ?? given.sasToken);
  // What is in the environment is more particular than the file, and what was given is more so than either.
  const storedConnection = variable('storage', 'account')
    ? variable('storage', 'connection_string')
    : setting('storage', 'connection_string');
  const usesKeys = setting('storage', 'auth_mode')?.toLowerCase() !== 'login' && !(given.accountKey ?? given.sasToken);
  const blobEndpoint = given.blobEndpoint ?? setting('storage', 'service_endpoint');
  const cloudName = setting('cloud', 'name')?.toLowerCase() ?? 'azurecloud';
  const resolved = {
    connectionString: given.connectionString ?? (namesAccount ? undefined : storedConnection),
    accountName: given.accountName ?? setting('storage', 'account'),
    accountKey: given.accountKey ?? (usesKeys ? setting('storage', 'key') : undefined),
    sasToken: given.sasToken ?? (usesKeys ? setting('storage', 'sas_token') : undefined),
    blobEndpoint,
    cloud: Object.hasOwn(CLOUDS, cloudName) ? CLOUDS[cloudName] : undefined,
  };
  if (cloudName === 'azurecloud' || resolved.cloud || blobEndpoint || resolved.connectionString) return resolved;
  throw invalidInput(
    `The Azure cloud ${quote(cloudName)} is not known`,
    "Give the account's address with --blob-endpoint.",
  );
}
