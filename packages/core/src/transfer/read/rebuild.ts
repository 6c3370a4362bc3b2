// Reads the chunks that the delta layout stores only as deltas: their bases first, and then the edits on top.
import { integrityError, quote, throwIfAborted } from '../../errors';
import { MIB } from '../../format/limits';
import type { DeltaBase } from '../../format/placement';
import { sumOf } from '../../format/tree';
import type { IndexedObject, VersionIndex } from '../../format/version-index';
import { both, boundedQueue, forEachParallel } from '../../runtime/concurrency';
import { BufferSink, type ChunkPart, placeInOrder, wholeChunk } from './buffer-sink';
import type { ChunkSink, DeliveryOptions } from './chunk-source';
import { MAX_GAP_BYTES, type Piece, runOfChunks } from './spans';

/** A batch holds its chunks, their bases and what is on its way from the store, so all of them take about 100 MiB. */
const MAX_BATCH_BYTES = 4 * MIB;
const BATCHES_AHEAD = 8;
const MAX_BATCH_CHUNKS = 512;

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
  /** Each chunk counts as its own size, its base's, or that of the blocks that its base adds, whichever is largest. */
  bytes: number;
  /** The blocks that the bases are in. */
  blocks: Set<number>;
}

/** Rebuilds the chunks of one version. However many reads share it, only a few batches are in memory. */
export class Rebuilder {
  private readonly inTurn = boundedQueue(BATCHES_AHEAD);

  constructor(
    private readonly index: VersionIndex,
    private readonly reader: PackReader,
  ) {}

  /** Gives the sink those of its missing chunks that are stored as deltas. Returns the bytes that were fetched. */
  async deliverTo(sink: ChunkSink, { advance, signal }: DeliveryOptions): Promise<number> {
    const { index } = this;
    const chunks = sink
      .missing()
      .flat()
      .filter((chunk) => index.placement.baseOf(chunk));
    let fetchedBytes = 0;
    await forEachParallel(batchesOf(index, chunks), { concurrency: BATCHES_AHEAD, signal }, async (batch, signal) => {
      const bytes = await this.inTurn(() => this.rebuild(batch, sink, { advance, signal }));
      fetchedBytes += bytes;
    });
    return fetchedBytes;
  }

  private async rebuild(batch: Batch, sink: ChunkSink, { advance, signal }: DeliveryOptions): Promise<number> {
    throwIfAborted(signal);
    const { index, reader } = this;
    const { runner } = sink;
    const object = index.objects[batch.object] as IndexedObject;
    const name = quote(object.name);
    const baseParts = batch.chunks.flatMap((chunk) => partsOfBase(index, baseOf(index, chunk)));
    // A block is fetched whole, so what else is wanted of it is taken now. Otherwise it would be fetched twice.
    const neighbours = chunksInBlocksOf(index, baseParts).filter((chunk) => sink.wants(chunk));
    const parts = placeInOrder([...baseParts, ...neighbours.map((chunk) => wholeChunk(index, chunk))]);
    const deltas = runner.buffers.take(batch.end - batch.start);
    const bases = runner.buffers.take(sumOf(parts, ({ start, end }) => end - start));
    // The sink checks what the deltas make, and that proves their bases too.
    const baseSink = new BufferSink(runner, index, parts, bases, { isCheckedLater: true });
    const [baseBytes] = await both(
      signal,
      (signal) => reader.deliverTo(baseSink, { signal }),
      (signal) => reader.readRange(object, batch.start, deltas, signal),
    );

    const made = runOfChunks(index.chunks, batch.chunks);
    const buffer = runner.buffers.take(made.end);
    const chunks = batch.chunks.map((chunk) => {
      const { offset, storedSize, rawSize } = index.placement.block(index.placement.blockNumberOf(chunk));
      return {
        start: offset - batch.start,
        size: storedSize,
        baseLength: baseOf(index, chunk).length,
        length: rawSize,
      };
    });
    const damage = await runner.run('rebuildChunks', { chunks }, deltas, bases, buffer);
    if (damage) throw integrityError(`${damage}. It is in ${name}`);
    const write = async (piece: Piece, from: Buffer): Promise<void> => {
      const { bytes, wrong } = await sink.write({ pieces: [piece], buffer: from, name, checkEach: false });
      if (wrong > 0)
        throw integrityError(
          `A chunk does not match its hash. The damage is in the full copy, or else in the deltas in ${name}`,
        );
      advance?.(bytes);
    };
    await write(made, buffer);
    if (neighbours.length > 0)
      await write(runOfChunks(index.chunks, neighbours), bases.subarray(parts[baseParts.length]?.offset));
    for (const each of [deltas, bases, buffer]) runner.buffers.give(each);
    return baseBytes + batch.end - batch.start;
  }
}

/** An index numbers the chunks of a block one after another. */
function chunksInBlocksOf({ placement }: VersionIndex, parts: ChunkPart[]): number[] {
  const found = new Set<number>();
  for (const { chunk } of parts) {
    const block = placement.blockNumberOf(chunk);
    for (let each = chunk; placement.blockNumberOf(each) === block && !found.has(each); each++) found.add(each);
    for (let each = chunk - 1; each >= 0 && placement.blockNumberOf(each) === block && !found.has(each); each--)
      found.add(each);
  }
  return [...found];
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
    const base = baseOf(index, chunk);
    const blocks = base.chunks.map((each) => placement.blockNumberOf(each));
    const newBlocks = blocks.filter((block) => !batch?.blocks.has(block));
    const bytes = Math.max(
      rawSize,
      base.length,
      sumOf(newBlocks, (block) => placement.block(block).rawSize),
    );
    const hasRoom = batch && batch.bytes + bytes <= MAX_BATCH_BYTES && batch.chunks.length < MAX_BATCH_CHUNKS;
    if (!batch || !hasRoom || batch.object !== object || offset - batch.end > MAX_GAP_BYTES) {
      if (batch) yield batch;
      batch = { object, start: offset, end: offset, chunks: [], bytes: 0, blocks: new Set() };
    }
    batch.chunks.push(chunk);
    batch.end = offset + storedSize;
    batch.bytes += bytes;
    for (const block of blocks) batch.blocks.add(block);
  }
  if (batch) yield batch;
}
