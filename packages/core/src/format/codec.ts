import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { integrityError } from '../errors';
import { KIB } from './limits';

export const CODEC = 'brotli';

/** Below these, a trip through the thread pool costs more than the work. */
const INLINE_BYTES = { quickEncode: 32 * KIB, slowEncode: 8 * KIB, decode: 128 * KIB };
const LEAST_SAMPLED_BYTES = 32 * KIB;
const SAMPLE_BYTES = 2048;

const compressAsync = promisify(zlib.brotliCompress);
const decompressAsync = promisify(zlib.brotliDecompress);

/** Returns `raw` itself unless compression saves a twentieth. Quality 1 is several times faster than a network. */
export async function encodeBlock(raw: Buffer, quality = 1): Promise<Buffer> {
  if (looksRandom(raw)) return raw;
  const options = {
    chunkSize: Math.max(raw.length >>> 1, KIB),
    params: { [zlib.constants.BROTLI_PARAM_QUALITY]: quality, [zlib.constants.BROTLI_PARAM_SIZE_HINT]: raw.length },
  };
  const isSmall = raw.length < (quality === 1 ? INLINE_BYTES.quickEncode : INLINE_BYTES.slowEncode);
  const packed = isSmall ? zlib.brotliCompressSync(raw, options) : await compressAsync(raw, options);
  return packed.length < raw.length * 0.95 ? packed : raw;
}

/** Never produces more than `rawSize` bytes, whatever the input holds. */
export async function decodeBlock(stored: Buffer, rawSize: number, where: string): Promise<Buffer> {
  if (stored.length === rawSize) return stored;
  const options = { maxOutputLength: rawSize, chunkSize: Math.max(rawSize + 1, KIB) };
  let raw: Buffer;
  try {
    raw =
      rawSize < INLINE_BYTES.decode
        ? zlib.brotliDecompressSync(stored, options)
        : await decompressAsync(stored, options);
  } catch (cause) {
    throw integrityError(`A block of ${where} is corrupt, or inflates past its stated size`, cause);
  }
  if (raw.length !== rawSize) throw integrityError(`A block of ${where} is shorter than its stated size`);
  return raw;
}

/** Samples the bytes' entropy, so that weights and archives skip the compressor. */
function looksRandom(bytes: Buffer): boolean {
  if (bytes.length < LEAST_SAMPLED_BYTES) return false;
  const counts = new Uint16Array(256);
  // An odd stride visits every byte position of fixed-width numbers.
  const stride = (Math.floor(bytes.length / SAMPLE_BYTES) - 1) | 1;
  for (let sample = 0; sample < SAMPLE_BYTES; sample++) {
    const byte = bytes[sample * stride] as number;
    counts[byte] = (counts[byte] as number) + 1;
  }
  let bits = 0;
  for (const count of counts) if (count > 0) bits -= (count / SAMPLE_BYTES) * Math.log2(count / SAMPLE_BYTES);
  return bits > 7.7;
}
