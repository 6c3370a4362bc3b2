import { createHash, hash } from 'node:crypto';
import { yieldToEventLoop } from '../runtime/pace';

export const HASH_BYTES = 32;
export const HASH_WORDS = HASH_BYTES / 4;
export const EMPTY_SHA256 = sha256Hex('');

export function sha256(bytes: Uint8Array | string): Buffer {
  return hash('sha256', bytes, 'buffer');
}

export function sha256Hex(bytes: Uint8Array | string): string {
  return hash('sha256', bytes);
}

/** For buffers too large to hash within one turn of the event loop. */
export async function sha256HexPaced(bytes: Uint8Array): Promise<string> {
  const step = 1 << 20;
  const whole = createHash('sha256');
  for (let at = 0; at < bytes.length; at += step) {
    whole.update(bytes.subarray(at, at + step));
    await yieldToEventLoop();
  }
  return whole.digest('hex');
}
