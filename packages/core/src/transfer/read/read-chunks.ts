// Reads chunks into memory, in the order in which they are asked for.
import { createHash } from 'node:crypto';
import { integrityError, quote } from '../../errors';
import { MAX_PACK_BYTES } from '../../format/limits';
import { type ChunkedFile, chunksOf, sumOf, type Tree } from '../../format/tree';
import { copyOf } from '../../runtime/bytes';
import { mapAhead } from '../../runtime/concurrency';
import { yieldToEventLoop } from '../../runtime/pace';
import type { ReliableStore } from '../../stores/reliable-store';
import type { ByteRange } from '../../stores/types';
import type { Runner, StoreAccess } from '../context';
import { BufferSink, type ChunkPart, type PlacedPart, placeInOrder } from './buffer-sink';
import { type LocalCopies, StoreSource } from './store-source';
import type { StoredVersion } from './stored-version';

/** Eight full packs in flight fill a fast link, and hold 64 MiB. */
const BATCHES_AHEAD = 8;
const MAX_BATCH_PARTS = 4096;

/** The offset at which each chunk of a file starts. */
export function chunkOffsetsOf(tree: Tree, file: ChunkedFile): number[] {
  return Array.from(chunksOf(tree, file), ({ offset }) => offset);
}

/** The parts of chunks that make up a range of a file. `offsets` comes from `chunkOffsetsOf`. */
export function partsOfRange(file: ChunkedFile, offsets: number[], range: ByteRange): ChunkPart[] {
  let first = 0;
  for (let last = offsets.length - 1; first < last; ) {
    const middle = (first + last + 1) >> 1;
    if ((offsets[middle] as number) <= range.start) first = middle;
    else last = middle - 1;
  }
  const parts: ChunkPart[] = [];
  for (let at = first; at < offsets.length; at++) {
    const offset = offsets[at] as number;
    const start = Math.max(range.start, offset) - offset;
    const end = Math.min(range.end, offsets[at + 1] ?? file.size) - offset;
    if (end <= start) break;
    parts.push({ chunk: file.chunks[at] as number, start, end });
  }
  return parts;
}

/** Fills one of the runner's buffers. */
export async function readPartsInto(
  store: ReliableStore,
  stored: StoredVersion,
  parts: PlacedPart[],
  { into, runner, signal, copies }: { into: Buffer; runner: Runner; signal?: AbortSignal; copies?: LocalCopies },
): Promise<void> {
  const source = new StoreSource(store, stored, signal, copies);
  await source.deliverTo(new BufferSink(runner, stored.index, parts, into), {}).finally(() => source.close());
}

/** Yields the bytes of each part, which are valid until the next are asked for. */
export async function* readParts(
  { objects, transfer }: StoreAccess,
  stored: StoredVersion,
  parts: ChunkPart[],
  signal?: AbortSignal,
): AsyncGenerator<Buffer> {
  const runner = transfer.runnerFor({ bytes: bytesOf(parts), files: 0 });
  const source = new StoreSource(objects, stored, signal);
  try {
    const concurrency = (await source.needsOnePass(parts.map(({ chunk }) => chunk))) ? 1 : BATCHES_AHEAD;
    const batches = mapAhead(batchesOf(parts), { concurrency, signal }, async (batch, signal) => {
      const placed = placeInOrder(batch);
      const buffer = runner.buffers.take(bytesOf(batch));
      await source.deliverTo(new BufferSink(runner, stored.index, placed, buffer), { signal });
      return { placed, buffer };
    });
    for await (const { placed, buffer } of batches) {
      for (const { offset, start, end } of placed) {
        yield buffer.subarray(offset, offset + end - start);
        await yieldToEventLoop(signal);
      }
      runner.buffers.give(buffer);
    }
  } finally {
    source.close();
  }
}

/** Yields a range of a file, for the caller to keep. If that is all of the file, the file's own hash is checked too. */
export async function* readFileBytes(
  access: StoreAccess,
  stored: StoredVersion,
  file: ChunkedFile,
  { range, offsets, signal }: { range?: ByteRange; offsets?: number[]; signal?: AbortSignal },
): AsyncGenerator<Buffer> {
  const parts = partsOfRange(
    file,
    offsets ?? chunkOffsetsOf(stored.index, file),
    range ?? { start: 0, end: file.size },
  );
  const hash = bytesOf(parts) === file.size ? createHash('sha256') : undefined;
  for await (const bytes of readParts(access, stored, parts, signal)) {
    hash?.update(bytes);
    yield copyOf(bytes);
  }
  if (hash && hash.digest('hex') !== file.sha256) throw wrongFileHash(file);
}

export function wrongFileHash(file: ChunkedFile): Error {
  return integrityError(`The file ${quote(file.path)} does not match its hash`);
}

export async function gather(pieces: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const all: Uint8Array[] = [];
  for await (const piece of pieces) all.push(piece);
  return Buffer.concat(all);
}

function bytesOf(parts: ChunkPart[]): number {
  return sumOf(parts, ({ start, end }) => end - start);
}

function* batchesOf(parts: ChunkPart[]): Generator<ChunkPart[]> {
  let batch: ChunkPart[] = [];
  let bytes = 0;
  for (const part of parts) {
    const size = part.end - part.start;
    if (bytes + size > MAX_PACK_BYTES || batch.length === MAX_BATCH_PARTS) {
      yield batch;
      batch = [];
      bytes = 0;
    }
    batch.push(part);
    bytes += size;
  }
  if (batch.length > 0) yield batch;
}
