import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { MIB } from '../format/limits';
import { yieldToEventLoop } from '../runtime/pace';
import { readRange } from './files';

export async function hashFile(path: string, signal?: AbortSignal): Promise<string> {
  const { size } = fs.statSync(path);
  const hash = createHash('sha256');
  const window = Buffer.allocUnsafe(Math.min(size, MIB));
  for (let at = 0; at < size; at += window.length) {
    hash.update(await readRange(path, at, Math.min(window.length, size - at), window));
    await yieldToEventLoop(signal);
  }
  return hash.digest('hex');
}
