import { lstatIfPresent } from '../../disk/files';
import { throwIfAborted } from '../../errors';
import { MIB } from '../../format/limits';
import { type ChunkedFile, chunksOf, filesOf, type Tree } from '../../format/tree';
import { forEachParallel, type Items } from '../../runtime/concurrency';
import { yieldToEventLoop } from '../../runtime/pace';
import type { ChunkSink, ChunkSource, Delivery, DeliveryOptions } from './chunk-source';

const MAX_BATCH = { bytes: 4 * MIB, chunks: 256 };

/** A local folder that should hold `tree`. Nothing is taken from it unchecked. */
export interface ReusableVersion {
  root: string;
  tree: Tree;
  /** Someone may still be writing to it, so its files cannot be shared. */
  unfinished?: boolean;
}

/** Where a chunk should be on this disk. */
export interface LocalPiece {
  chunk: number;
  path: string;
  offset: number;
  size: number;
}

/** The chunks of `tree` that another version on this disk has too. */
export class LocalSource implements ChunkSource {
  constructor(
    private readonly local: ReusableVersion,
    private readonly tree: Tree,
  ) {}

  async deliverTo(sink: ChunkSink, { signal }: DeliveryOptions): Promise<number> {
    await deliverFromFiles(sink, this.piecesFor(sink, signal), signal);
    return 0;
  }

  private async *piecesFor(sink: ChunkSink, signal?: AbortSignal): AsyncGenerator<LocalPiece> {
    const { root, tree: localTree } = this.local;
    const wantedByLocalNumber = new Map<number, number>();
    for (const chunk of sink.missing().flat()) {
      const localNumber = localTree.chunks.find(this.tree.chunks, chunk);
      if (localNumber !== undefined) wantedByLocalNumber.set(localNumber, chunk);
    }
    if (wantedByLocalNumber.size === 0) return;
    for (const file of filesOf(localTree.entries)) {
      for (const { chunk: localNumber, offset, size } of chunksOf(localTree, file)) {
        const chunk = wantedByLocalNumber.get(localNumber);
        if (chunk !== undefined && sink.wants(chunk)) yield { chunk, path: `${root}/${file.path}`, offset, size };
      }
      await yieldToEventLoop(signal);
    }
  }
}

/** With `--include`, a version's index lists files that its folder does not have. */
export function pathIfPresent(root: string, { path, size }: ChunkedFile): string | undefined {
  const stats = lstatIfPresent(`${root}/${path}`);
  return stats?.isFile() && stats.size === size ? `${root}/${path}` : undefined;
}

/** A piece that is wrong or cannot be read is left to the next source. */
export function deliverFromFiles(sink: ChunkSink, pieces: Items<LocalPiece>, signal?: AbortSignal): Promise<void> {
  const { buffers, size } = sink.runner;
  return forEachParallel(batchesOf(pieces), { concurrency: 2 * size, signal }, async (batch, signal) => {
    throwIfAborted(signal);
    const buffer = buffers.take(Math.max(...batch.map(({ rawSize }) => rawSize)));
    await sink.write({ pieces: batch, buffer, name: 'a local file', checkEach: true });
    buffers.give(buffer);
  });
}

async function* batchesOf(pieces: Items<LocalPiece>): AsyncGenerator<Delivery['pieces']> {
  let batch: Delivery['pieces'] = [];
  let bytes = 0;
  for await (const { chunk, path, offset, size } of pieces) {
    batch.push({ from: path, start: offset, end: offset + size, rawSize: size, chunks: [{ chunk, start: 0 }] });
    bytes += size;
    if (bytes < MAX_BATCH.bytes && batch.length < MAX_BATCH.chunks) continue;
    yield batch;
    batch = [];
    bytes = 0;
  }
  if (batch.length > 0) yield batch;
}
