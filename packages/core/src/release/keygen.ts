import { generateKeyPairSync } from 'node:crypto';
import fs from 'node:fs';
import { dirname } from 'node:path';
import { ensureFolder, lstatIfPresent } from '../disk/files';
import { invalidInput, quote, toSnapsetError } from '../errors';
import { fingerprintOf } from '../format/signature';
import { parseOptions, textOption } from '../input/options';

export interface KeygenResult {
  privateKeyPath: string;
  publicKeyPath: string;
  /** How `status` and error messages name this key. */
  fingerprint: string;
}

/** Writes an Ed25519 pair in PEM to `path` and `path.pub`. It never overwrites a file. */
export async function keygen(path: string): Promise<KeygenResult> {
  parseOptions({ path: textOption }, { path });
  const publicKeyPath = `${path}.pub`;
  const { privateKey, publicKey } = generateKeyPairSync('ed25519');
  try {
    const taken = [path, publicKeyPath].find(lstatIfPresent);
    if (taken !== undefined) throw invalidInput(`${quote(taken)} exists already`, 'Choose another path.');
    ensureFolder(dirname(path));
    fs.writeFileSync(path, privateKey.export({ type: 'pkcs8', format: 'pem' }), { flag: 'wx', mode: 0o600 });
    fs.writeFileSync(publicKeyPath, publicKey.export({ type: 'spki', format: 'pem' }), { flag: 'wx' });
  } catch (error) {
    throw toSnapsetError(error);
  }
  return { privateKeyPath: path, publicKeyPath, fingerprint: fingerprintOf(publicKey) };
}
