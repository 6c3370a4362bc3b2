import { throwIfAborted } from '../../errors';
import type { Compression } from '../../format/compressor';
import { sumOf } from '../../format/tree';
import { both, forEachParallel } from '../../runtime/concurrency';
import { type ChunkPart, placeInOrder } from '../read/buffer-sink';
import { LocalChunks } from '../read/local-chunks';
import { readPartsInto } from '../read/read-chunks';
import type { LocalCopies } from '../read/store-source';
import type { StoredVersion } from '../read/stored-version';
import type { MadeDeltas } from '../tasks/deltas';
import type { ChunkSupply } from './chunk-supply';
import type { PrefixWriter } from './prefix-writer';

export type { MadeDelta } from '../tasks/deltas';

export interface DeltaRequest {
  /** The old bytes, as parts of the old version's chunks. */
  base: ChunkPart[];
  /** The new bytes, as chunks of the new version. */
  chunks: number[];
  /** Guesses at where in the old bytes the new ones begin, best first. */
  shifts: number[];
}

/** One delta for a whole request, or one for each of its chunks. */
export type EncodingTask = 'makeDelta' | 'makeChunkDeltas';

interface EncoderParts {
  writer: PrefixWriter;
  supply: ChunkSupply;
  compression: Compression;
  task: EncodingTask;
  /** The paths of the old files that are still on this disk, by hash. */
  localFiles: Map<string, string>;
}

/** Encodes new bytes from the source against old ones, which it downloads only if they are nowhere on this disk. */
export class DeltaEncoder {
  /** How many deltas can be encoded at once. */
  readonly concurrency: number;
  private readonly copies: LocalCopies;

  constructor(
    private readonly old: StoredVersion,
    private readonly parts: EncoderParts,
  ) {
    const { writer, localFiles } = parts;
    this.concurrency = writer.runner.size;
    this.copies = {
      chunks:
        localFiles.size > 0
          ? new LocalChunks([{ tree: old.index, pathOf: ({ sha256 }) => localFiles.get(sha256) }])
          : undefined,
      ...writer.localCopies,
    };
  }

  /** Takes several at once, since small files share their blocks in the store. A delta that does not pay is undefined. */
  async encode(requests: DeltaRequest[], signal: AbortSignal): Promise<(MadeDeltas | undefined)[]> {
    const { writer, supply, compression, task } = this.parts;
    const { runner, store } = writer;
    const baseSizes = requests.map(({ base }) => sumOf(base, ({ start, end }) => end - start));
    const bases = runner.buffers.take(sumOf(baseSizes, (size) => size));
    const targets = requests.map(({ chunks }) =>
      runner.buffers.take(sumOf(chunks, (chunk) => supply.scan.chunks.sizeOf(chunk))),
    );
    const baseParts = placeInOrder(requests.flatMap(({ base }) => base));
    await both(
      signal,
      (signal) => readPartsInto(store, this.old, baseParts, { into: bases, runner, signal, copies: this.copies }),
      (signal) =>
        forEachParallel(requests.entries(), { concurrency: supply.concurrency, signal }, ([at, { chunks }], signal) =>
          supply.load(chunks, targets[at] as Buffer, signal),
        ),
    );
    const deltas: (MadeDeltas | undefined)[] = [];
    let offset = 0;
    for (const [at, { shifts, chunks }] of requests.entries()) {
      const base = bases.subarray(offset, offset + (baseSizes[at] as number));
      const target = targets[at] as Buffer;
      const sizes = chunks.map((chunk) => supply.scan.chunks.sizeOf(chunk));
      deltas.push(await runner.run(task, { shifts, compression, sizes }, base, target));
      runner.buffers.give(target);
      offset += base.length;
      throwIfAborted(signal);
    }
    runner.buffers.give(bases);
    return deltas;
  }
}
