// Some variables that a user's command (a hook) inherits are also options: SNAPSET_CHANNEL, and the secrets that the
// Python package passes. They are meant for one dataset. HOOK_SCOPE tells a nested snapset which dataset that is and
// which variables these are, so that on another dataset it can run as it would at a prompt.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { resolve } from 'node:path';
import * as z from 'zod';
import { parseStoreUrl } from '../../snapset/src/url';
import { CALLER_CHANGES, HOOK_SCOPE, type HookVariables } from './variables';

/** By name: the value that a variable had before snapset or its caller changed it, or null if it was not set. */
const originalsSchema = z.record(z.string().startsWith('SNAPSET_'), z.string().nullable());

const scopeSchema = z.object({
  dataset: z.string().optional(),
  originals: originalsSchema,
  /** Of the values that the hook was given. They are hashed, so that a hook which unsets a secret is rid of it. */
  hashes: z.record(z.string(), z.string()),
});

export class HookEnvironment {
  private readonly dataset: string | undefined;
  private readonly originals: z.infer<typeof originalsSchema>;

  /** Takes out of `process.env` whatever was set for another dataset than `url`. */
  constructor(
    url: string | undefined,
    private readonly optionVariables: string[],
  ) {
    this.dataset = url === undefined ? undefined : normalUrl(url);
    this.originals = takeVariable(CALLER_CHANGES, originalsSchema) ?? {};
    const outer = takeVariable(HOOK_SCOPE, scopeSchema);
    if (!outer) return;
    const isSame = isSameDataset(outer.dataset, this.dataset);
    for (const [name, original] of Object.entries(outer.originals)) {
      const isFromCaller = name in this.originals;
      const inherited = isFromCaller ? this.originals[name] : process.env[name];
      // The hook has set a value of its own, which applies to any dataset.
      if (hashOf(inherited) !== outer.hashes[name]) continue;
      if (isSame || isFromCaller) this.originals[name] = original;
      else if (original === null) delete process.env[name];
      else process.env[name] = original;
    }
  }

  /** For one of several datasets that a command watches. */
  forDataset(url: string): Pick<HookEnvironment, 'with'> {
    return { with: (variables) => this.with(variables, normalUrl(url)) };
  }

  /** The whole environment of a hook. */
  with(variables: HookVariables, dataset = this.dataset): NodeJS.ProcessEnv {
    const env = { ...process.env };
    const originals = { ...this.originals };
    for (const [suffix, value] of Object.entries(variables)) {
      const name = `SNAPSET_${suffix}`;
      if (this.optionVariables.includes(name) && !(name in originals)) originals[name] = env[name] ?? null;
      if (value === null) delete env[name];
      else env[name] = String(value ?? '');
    }
    const hashes = Object.fromEntries(Object.keys(originals).map((name) => [name, hashOf(env[name])]));
    return { ...env, [HOOK_SCOPE]: JSON.stringify({ dataset, originals, hashes }) };
  }
}

/** A value that cannot be read counts as none, since another release of snapset may have written it. */
function takeVariable<T>(name: string, schema: z.ZodType<T>): T | undefined {
  const text = process.env[name];
  delete process.env[name];
  try {
    return text ? schema.parse(JSON.parse(text), { jitless: true }) : undefined;
  } catch {
    return undefined;
  }
}

function hashOf(value: string | null | undefined): string {
  return createHash('sha256')
    .update(JSON.stringify(value ?? null))
    .digest('hex');
}

/** One spelling for each dataset. A query is left out, since it may hold a token. */
export function normalUrl(url: string): string | undefined {
  try {
    const address = parseStoreUrl(url);
    if (address.scheme === 'file') return resolve(address.path);
    if (address.scheme === 'http') return address.url.origin + address.url.pathname.replace(/\/+$/, '');
    return `${address.scheme}://${address.bucket}/${address.path}`;
  } catch {
    // The command itself reports a bad URL.
    return undefined;
  }
}

function isSameDataset(a: string | undefined, b: string | undefined): boolean {
  if (a === undefined || b === undefined) return false;
  // Links are followed only now, since a folder may not have existed when the outer command started.
  const real = (url: string): string => (url.startsWith('/') && fs.existsSync(url) ? fs.realpathSync(url) : url);
  return real(a) === real(b);
}
