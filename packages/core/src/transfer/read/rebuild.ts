// Reads the chunks that the delta layout stores only as deltas: their bases first, and then the edits on top.
import { integrityError, quote } from '../../errors';
import { MIB } from '../../format/limits';
import type { DeltaBase } from '../../format/placement';
import { sumOf } from '../../format/tree';
import type { IndexedObject, VersionIndex } from '../../format/version-index';
import { both, forEachParallel } from '../../runtime/concurrency';
import { BufferSink, type ChunkPart, placeInOrder } from './buffer-sink';
import type { ChunkSink, DeliveryOptions } from './chunk-source';
import { MAX_GAP_BYTES, runOfChunks } from './spans';

/** A batch holds its chunks, their bases and what is on its way from the store, so all of them take about 100 MiB. */
const MAX_BATCH_BYTES = 4 * MIB;
const BATCHES_AHEAD = 8;
const MAX_BATCH_CHUNKS = 256;

/** What a rebuild reads through. */
export interface PackReader {
  /** Gives the sink chunks that are stored in full, and returns the bytes that it fetched. */
  deliverTo(sink: ChunkSink, options: DeliveryOptions): Promise<number>;
  readRange(object: IndexedObject, start: number, into: Buffer, signal: AbortSignal): Promise<unknown>;
}

/** Chunks whose deltas are neighbours in one object, from `start` up to `end`. */
interface Batch {
  object: number;
  start: number;
  end: number;
  chunks: number[];
  /** For each chunk, the larger of its own size and its base's. */
  bytes: number;
}

/** `chunks` are in storage order. Returns the bytes that were fetched. */
export async function rebuildInto(
  sink: ChunkSink,
  chunks: number[],
  { index, reader, advance, signal }: { index: VersionIndex; reader: PackReader } & DeliveryOptions,
): Promise<number> {
  const { runner } = sink;
  const { placement } = index;
  let fetchedBytes = 0;
  await forEachParallel(batchesOf(index, chunks), { concurrency: BATCHES_AHEAD, signal }, async (batch, signal) => {
    const object = index.objects[batch.object] as IndexedObject;
    const toRebuild = batch.chunks.map((chunk) => {
      const { offset, storedSize, rawSize } = placement.block(placement.blockNumberOf(chunk));
      return {
        start: offset - batch.start,
        size: storedSize,
        baseLength: baseOf(index, chunk).length,
        length: rawSize,
      };
    });
    const deltas = runner.buffers.take(batch.end - batch.start);
    const bases = runner.buffers.take(sumOf(toRebuild, ({ baseLength }) => baseLength));
    const baseParts = placeInOrder(batch.chunks.flatMap((chunk) => partsOfBase(index, baseOf(index, chunk))));
    // What the deltas make is checked, and that proves their bases too.
    const baseSink = new BufferSink(runner, index, baseParts, bases, { isCheckedLater: true });
    const [baseBytes] = await both(
      signal,
      (signal) => reader.deliverTo(baseSink, { signal }),
      (signal) => reader.readRange(object, batch.start, deltas, signal),
    );
    fetchedBytes += baseBytes + deltas.length;

    const buffer = runner.buffers.take(sumOf(toRebuild, ({ length }) => length));
    const damage = await runner.run('rebuildChunks', { chunks: toRebuild }, deltas, bases, buffer);
    const name = quote(object.name);
    if (damage) throw integrityError(`${damage}. It is in ${name}`);
    runner.buffers.give(deltas);
    runner.buffers.give(bases);
    const pieces = [runOfChunks(index.chunks, batch.chunks)];
    const { bytes, wrong } = await sink.write({ pieces, buffer, name, checkEach: false });
    if (wrong > 0)
      throw integrityError(`A delta in ${name}, or its base, is damaged: the result does not match its hash`);
    runner.buffers.give(buffer);
    advance?.(bytes);
  });
  return fetchedBytes;
}

function baseOf({ placement }: VersionIndex, chunk: number): DeltaBase {
  return placement.baseOf(chunk) as DeltaBase;
}

function partsOfBase({ chunks: table }: VersionIndex, base: DeltaBase): ChunkPart[] {
  let left = base.length;
  return base.chunks.map((chunk, at) => {
    const start = at === 0 ? base.start : 0;
    const end = Math.min(table.sizeOf(chunk), start + left);
    left -= end - start;
    return { chunk, start, end };
  });
}

function* batchesOf(index: VersionIndex, chunks: number[]): Generator<Batch> {
  const { placement } = index;
  let batch: Batch | undefined;
  for (const chunk of chunks) {
    const { object, offset, storedSize, rawSize } = placement.block(placement.blockNumberOf(chunk));
    const bytes = Math.max(rawSize, baseOf(index, chunk).length);
    const hasRoom = batch && batch.bytes + bytes <= MAX_BATCH_BYTES && batch.chunks.length < MAX_BATCH_CHUNKS;
    if (!batch || !hasRoom || batch.object !== object || offset - batch.end > MAX_GAP_BYTES) {
      if (batch) yield batch;
      batch = { object, start: offset, end: offset, chunks: [], bytes: 0 };
    }
    batch.chunks.push(chunk);
    batch.end = offset + storedSize;
    batch.bytes += bytes;
  }
  if (batch) yield batch;
}
