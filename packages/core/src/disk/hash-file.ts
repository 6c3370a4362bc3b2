import { createHash, type Hash } from 'node:crypto';
import fs from 'node:fs';
import { MIB } from '../format/limits';
import { breathe } from '../runtime/pace';
import { readRange } from './files';

/** A hash of a file's first bytes, to carry on from. */
export interface PartialHash {
  hash: Hash;
  length: number;
}

export async function hashFile(
  path: string,
  signal?: AbortSignal,
  from: PartialHash = { hash: createHash('sha256'), length: 0 },
): Promise<string> {
  const { size } = fs.statSync(path);
  const window = Buffer.allocUnsafe(Math.min(Math.max(size - from.length, 0), MIB));
  for (let at = from.length; at < size; at += window.length) {
    from.hash.update(await readRange(path, at, Math.min(window.length, size - at), window));
    await breathe(signal);
  }
  return from.hash.digest('hex');
}
