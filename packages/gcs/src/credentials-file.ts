// Finds Application Default Credentials on the disk, where Google's libraries look for them.
import fs from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { messageOf, parseJson, quote, SnapsetError } from '@snapset/core';
import * as z from 'zod';

const optionalUrl = z.url({ protocol: /^https?$/ }).optional();

/** Google's library checks the fields that each type needs. */
const fileSchema = z.looseObject({
  type: z.string().optional(),
  token_uri: optionalUrl,
  service_account_impersonation_url: optionalUrl,
  source_credentials: z.looseObject({ token_uri: optionalUrl }).optional(),
});

export interface CredentialsFile {
  path: string;
  content: z.infer<typeof fileSchema>;
}

export function findCredentialsFile(): CredentialsFile | undefined {
  const named = process.env.GOOGLE_APPLICATION_CREDENTIALS;
  if (named) return readCredentialsFile(named);
  const gcloudFolder = process.env.CLOUDSDK_CONFIG || join(homedir(), '.config', 'gcloud');
  const path = join(gcloudFolder, 'application_default_credentials.json');
  return fs.existsSync(path) ? readCredentialsFile(path) : undefined;
}

function readCredentialsFile(path: string): CredentialsFile {
  // The message must not repeat a key that was put where its path belongs.
  if (path.includes('{')) throw unusable('GOOGLE_APPLICATION_CREDENTIALS holds JSON, and not the path of a file');
  let text: string;
  try {
    text = fs.readFileSync(path, 'utf8');
  } catch (error) {
    throw unusableFileError(path, messageOf(error));
  }
  const content = parseJson(fileSchema, text.trim());
  if (!content) throw unusableFileError(path, 'it is not a JSON file of credentials');
  return { path, content };
}

export function unusableFileError(path: string, problem: string): SnapsetError {
  return unusable(`The Google credentials in ${quote(path)} cannot be used: ${problem}`);
}

function unusable(message: string): SnapsetError {
  return new SnapsetError('access_denied', message, {
    hint: 'Set GOOGLE_APPLICATION_CREDENTIALS to the path of a valid key file, or unset it and run `gcloud auth application-default login`.',
  });
}
