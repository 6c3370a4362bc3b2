import { checksumOf } from '../../format/checksum';
import { type Compression, Compressor } from '../../format/compressor';
import { HASH_BYTES, sha256, sha256HexPaced } from '../../format/hash';
import { copyBytes, copyOf } from '../../runtime/bytes';
import { yieldToEventLoop } from '../../runtime/pace';
import { readParts, type SourceRanges } from './parts';

interface Load {
  parts: SourceRanges;
  /** The sizes of the chunks that the parts add up to. */
  sizes: number[];
  /** Zero for a chunk that is checked against the next of the hashes, and undefined for one that needs no check. */
  checksums: (number | undefined)[];
  hashes: Uint8Array;
}

/** Fills the buffer. Says which part could not be read, or which chunk is not what the scan found. */
export async function loadChunks(
  { parts, sizes, checksums, hashes }: Load,
  buffers: Buffer[],
): Promise<{ unreadable?: number; changed?: number }> {
  const [all] = buffers as [Buffer];
  const unreadable = await readParts(parts, all);
  if (unreadable !== undefined) return { unreadable };
  let start = 0;
  let hashAt = 0;
  for (const [number, size] of sizes.entries()) {
    const bytes = all.subarray(start, start + size);
    const checksum = checksums[number];
    if (checksum === 0) hashAt += HASH_BYTES;
    const isSame =
      checksum === 0
        ? sha256(bytes).equals(hashes.subarray(hashAt - HASH_BYTES, hashAt))
        : checksum === undefined || checksumOf(bytes) === checksum;
    if (!isSame) return { changed: number };
    start += size;
    await yieldToEventLoop();
  }
  return {};
}

/** Compresses in place: the stored blocks replace the raw ones, from the start of the buffer. Returns their sizes. */
export async function compressBlocks(
  { rawSizes, compression }: { rawSizes: number[]; compression: Compression },
  buffers: Buffer[],
): Promise<number[]> {
  const [all] = buffers as [Buffer];
  const compressor = new Compressor(compression);
  const storedSizes: number[] = [];
  let from = 0;
  let to = 0;
  for (const size of rawSizes) {
    const raw = all.subarray(from, from + size);
    const stored = await compressor.encode(raw);
    // Go through a copy, because the two ranges may overlap.
    if (stored === raw && to !== from) copyBytes(copyOf(raw), all, to);
    if (stored !== raw) copyBytes(stored, all, to);
    storedSizes.push(stored.length);
    from += size;
    to += stored.length;
    await yieldToEventLoop();
  }
  return storedSizes;
}

export function hashBytes(_input: undefined, buffers: Buffer[]): Promise<string> {
  return sha256HexPaced(buffers[0] as Buffer);
}
