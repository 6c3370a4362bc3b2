import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { integrityError } from '../errors';
import { mayBlock } from '../runtime/pace';
import { KIB } from './limits';

export const CODEC = 'brotli';

/** Below these, a trip through the thread pool costs more than the work. */
const INLINE_BYTES = { quickEncode: 32 * KIB, slowEncode: 8 * KIB, decode: 128 * KIB };
const MIN_SAMPLED_BYTES = 32 * KIB;
/** In runs, since each costs a miss in the processor's cache. A run has every byte position of fixed-width numbers. */
const SAMPLE = { runs: 128, bytesPerRun: 16 };
const SAMPLE_BYTES = SAMPLE.runs * SAMPLE.bytesPerRun;
/** Past this entropy, as in archives and encrypted files, the compressor is not tried. */
export const RANDOM_BITS = 7.7;

const compressAsync = promisify(zlib.brotliCompress);
const decompressAsync = promisify(zlib.brotliDecompress);

/** Returns `raw` itself unless it shrinks to less than `ratio` of its size. */
export async function encodeBlock(raw: Buffer, quality: number, ratio = 0.95): Promise<Buffer> {
  if ((entropyOf(raw) ?? 0) > RANDOM_BITS) return raw;
  const options = {
    chunkSize: Math.max(raw.length >>> 1, KIB),
    params: { [zlib.constants.BROTLI_PARAM_QUALITY]: quality, [zlib.constants.BROTLI_PARAM_SIZE_HINT]: raw.length },
  };
  const isSmall = raw.length < (quality === 1 ? INLINE_BYTES.quickEncode : INLINE_BYTES.slowEncode);
  const packed = isSmall || mayBlock() ? zlib.brotliCompressSync(raw, options) : await compressAsync(raw, options);
  return packed.length < raw.length * ratio ? packed : raw;
}

/** Never produces more than `rawSize` bytes, whatever the input holds. */
export async function decodeBlock(stored: Buffer, rawSize: number, where: string): Promise<Buffer> {
  if (stored.length === rawSize) return stored;
  const options = { maxOutputLength: rawSize, chunkSize: Math.max(rawSize + 1, KIB) };
  let raw: Buffer;
  try {
    raw =
      rawSize < INLINE_BYTES.decode || mayBlock()
        ? zlib.brotliDecompressSync(stored, options)
        : await decompressAsync(stored, options);
  } catch (cause) {
    throw integrityError(`A block of ${where} is corrupt, or inflates past its stated size`, cause);
  }
  if (raw.length !== rawSize) throw integrityError(`A block of ${where} is shorter than its stated size`);
  return raw;
}

/** The entropy of a sample, in bits per byte. It is undefined for so few bytes that compressing them is as cheap. */
export function entropyOf(bytes: Buffer): number | undefined {
  if (bytes.length < MIN_SAMPLED_BYTES) return undefined;
  const counts = new Uint16Array(256);
  // Odd, so that it seldom keeps step with records.
  const stride = (Math.floor(bytes.length / SAMPLE.runs) - 1) | 1;
  for (let start = 0; start < SAMPLE.runs * stride; start += stride) {
    for (let at = start; at < start + SAMPLE.bytesPerRun; at++) {
      const byte = bytes[at] as number;
      counts[byte] = (counts[byte] as number) + 1;
    }
  }
  let bits = 0;
  for (const count of counts) if (count > 0) bits -= (count / SAMPLE_BYTES) * Math.log2(count / SAMPLE_BYTES);
  return bits;
}
