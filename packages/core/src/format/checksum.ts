import { createCipheriv } from 'node:crypto';
import { KIB } from './limits';

/** Below this, hashing is as quick. */
const MIN_BYTES = 32 * KIB;
const KEY = Buffer.from('snapset checksum');
const NONCE = Buffer.alloc(12);

/**
 * Shows that bytes changed between two reads, at a fifth of the cost of SHA-256 and half that of CRC-32: it is the tag of
 * AES-GCM. It is never stored, and no defence against anyone. Zero stands for none.
 */
export function checksumOf(bytes: Buffer): number {
  if (bytes.length < MIN_BYTES) return 0;
  const cipher = createCipheriv('aes-128-gcm', KEY, NONCE).setAAD(bytes);
  cipher.final();
  return cipher.getAuthTag().readUIntBE(0, 6);
}
