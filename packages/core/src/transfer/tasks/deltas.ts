import { type Compression, Compressor } from '../../format/compressor';
import type { BaseRange } from '../../format/delta/catalogue';
import { encodeChunkDeltas } from '../../format/delta/chunk-deltas';
import { applyDelta, encodeDelta, isWorthwhile } from '../../format/delta/codec';
import { KIB } from '../../format/limits';
import { sumOf } from '../../format/tree';

/** This much of the target is compressed, to estimate how well all of it would. */
const SAMPLE_BYTES = 256 * KIB;
/** The most that a chunk's delta may take, as a share of the chunk in full. */
const MAX_CHUNK_DELTA_SHARE = 0.4;
/** A cold pull fetches the deltas and their bases. This is the most that they may take, against their chunks in full. */
const MAX_COLD_SHARE = 1.42;

export interface DeltaInput {
  /** Guesses at where in the base the target starts. The first that pays is taken. */
  shifts: number[];
  compression: Compression;
  /** The sizes of the target's chunks. */
  sizes: number[];
}

/** A delta that makes `count` of the target's chunks, from the one numbered `first`, out of a range of the base. */
export interface MadeDelta {
  first: number;
  count: number;
  bytes: Uint8Array;
  base: BaseRange;
}

export interface MadeDeltas {
  deltas: MadeDelta[];
  shift: number;
  savedBytes: number;
}

/** One delta from the first buffer to the second. Undefined if it does not pay. */
export async function makeDelta(
  { shifts, compression, sizes }: DeltaInput,
  buffers: Buffer[],
): Promise<MadeDeltas | undefined> {
  const [base, target] = buffers as [Buffer, Buffer];
  const fullBytes = target.length * (await compressionOf(target, compression));
  for (const guess of shifts) {
    const { bytes, shift } = await encodeDelta(base, target, guess);
    if (!isWorthwhile(bytes.length, fullBytes)) continue;
    const delta = {
      first: 0,
      count: sizes.length,
      bytes: new Uint8Array(bytes),
      base: { offset: 0, length: base.length },
    };
    return { deltas: [delta], shift, savedBytes: fullBytes - bytes.length };
  }
  return undefined;
}

/** A delta for each chunk that gains by one. It will be the chunk's only copy, so each is applied and compared first. */
export async function makeChunkDeltas(
  { shifts, compression, sizes }: DeltaInput,
  buffers: Buffer[],
): Promise<MadeDeltas | undefined> {
  const [base, target] = buffers as [Buffer, Buffer];
  const ratio = await compressionOf(target, compression);
  const result = Buffer.allocUnsafe(Math.max(...sizes));
  for (const guess of shifts) {
    const encoded = await encodeChunkDeltas(base, target, { sizes, shift: guess });
    const deltas: MadeDelta[] = [];
    let start = 0;
    for (const [first, delta] of encoded.deltas.entries()) {
      const chunk = target.subarray(start, start + (sizes[first] as number));
      start += chunk.length;
      if (!delta || delta.bytes.length > MAX_CHUNK_DELTA_SHARE * ratio * chunk.length) continue;
      const made = result.subarray(0, chunk.length);
      await applyDelta(base.subarray(delta.base.offset, delta.base.offset + delta.base.length), delta.bytes, made);
      if (!made.equals(chunk)) throw new Error('A delta did not give the bytes that it was made from');
      deltas.push({ first, count: 1, bytes: new Uint8Array(delta.bytes), base: delta.base });
    }
    const fullBytes = sumOf(deltas, ({ first }) => ratio * (sizes[first] as number));
    const deltaBytes = sumOf(deltas, ({ bytes }) => bytes.length);
    // Where much has been removed or blanked, a small delta has a base that costs more than the chunks do.
    const isColdCheap =
      deltas.length > 0 &&
      deltaBytes + (await storedBytesOfBases(base, deltas, compression)) <= MAX_COLD_SHARE * fullBytes;
    if (isColdCheap) return { deltas, shift: encoded.shift, savedBytes: fullBytes - deltaBytes };
  }
  return undefined;
}

/** An estimate. What several deltas share is counted once. */
async function storedBytesOfBases(base: Buffer, deltas: MadeDelta[], compression: Compression): Promise<number> {
  const ranges = deltas.map((delta) => delta.base).sort((a, b) => a.offset - b.offset);
  let bytes = 0;
  let end = 0;
  for (const { offset, length } of ranges) {
    bytes += Math.max(offset + length - Math.max(offset, end), 0);
    end = Math.max(end, offset + length);
  }
  return bytes * (await compressionOf(base.subarray(ranges[0]?.offset, end), compression));
}

/** The size that the target would be stored in, over its own. */
async function compressionOf(target: Buffer, compression: Compression): Promise<number> {
  const sample = target.subarray(0, SAMPLE_BYTES);
  return (await new Compressor(compression).encode(sample)).length / sample.length;
}
