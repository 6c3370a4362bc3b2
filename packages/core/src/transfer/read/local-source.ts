import { throwIfAborted } from '../../errors';
import { MIB } from '../../format/limits';
import { chunksOf, filesOf, type Tree } from '../../format/tree';
import { forEachParallel } from '../../runtime/concurrency';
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

/** The chunks of `tree` that another version on this disk has too. */
export class LocalSource implements ChunkSource {
  constructor(
    private readonly local: ReusableVersion,
    private readonly tree: Tree,
  ) {}

  async deliverTo(sink: ChunkSink, { signal }: DeliveryOptions): Promise<number> {
    const { buffers, size } = sink.runner;
    await forEachParallel(this.batchesFor(sink, signal), { concurrency: 2 * size, signal }, async (pieces, signal) => {
      throwIfAborted(signal);
      const buffer = buffers.take(Math.max(...pieces.map(({ rawSize }) => rawSize)));
      await sink.write({ pieces, buffer, name: this.local.root, checkEach: true });
      buffers.give(buffer);
    });
    return 0;
  }

  private async *batchesFor(sink: ChunkSink, signal?: AbortSignal): AsyncGenerator<Delivery['pieces']> {
    const { root, tree: localTree } = this.local;
    const wantedByLocalNumber = new Map<number, number>();
    for (const chunk of sink.missing().flat()) {
      const localNumber = localTree.chunks.find(this.tree.chunks, chunk);
      if (localNumber !== undefined) wantedByLocalNumber.set(localNumber, chunk);
    }
    if (wantedByLocalNumber.size === 0) return;
    let pieces: Delivery['pieces'] = [];
    let bytes = 0;
    for (const file of filesOf(localTree.entries)) {
      for (const { chunk: localNumber, offset, size } of chunksOf(localTree, file)) {
        const chunk = wantedByLocalNumber.get(localNumber);
        if (chunk === undefined || !sink.wants(chunk)) continue;
        const from = `${root}/${file.path}`;
        pieces.push({ from, start: offset, end: offset + size, rawSize: size, chunks: [{ chunk, start: 0 }] });
        bytes += size;
        if (bytes < MAX_BATCH.bytes && pieces.length < MAX_BATCH.chunks) continue;
        yield pieces;
        pieces = [];
        bytes = 0;
      }
      await yieldToEventLoop(signal);
    }
    if (pieces.length > 0) yield pieces;
  }
}
