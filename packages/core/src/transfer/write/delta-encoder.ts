import { throwIfAborted } from '../../errors';
import type { Compression } from '../../format/compressor';
import { sumOf } from '../../format/tree';
import { asBuffer } from '../../runtime/bytes';
import { both, forEachParallel } from '../../runtime/concurrency';
import { type ChunkPart, placeInOrder, readPartsInto } from '../read/read-chunks';
import type { StoredVersion } from '../read/stored-version';
import type { ChunkSupply } from './chunk-supply';
import type { PrefixWriter } from './prefix-writer';

export interface DeltaRequest {
  /** The old bytes, as parts of the old version's chunks. */
  base: ChunkPart[];
  /** The new bytes, as chunks of the new version. */
  chunks: number[];
  /** Guesses at where in the old bytes the new ones begin, best first. */
  shifts: number[];
}

export interface EncodedDelta {
  bytes: Buffer;
  shift: number;
  savedBytes: number;
}

/** Reads old bytes from the store and new ones from the source, and encodes the new against the old. */
export class DeltaEncoder {
  /** How many deltas can be encoded at once. */
  readonly concurrency: number;

  constructor(
    private readonly old: StoredVersion,
    private readonly parts: { writer: PrefixWriter; supply: ChunkSupply; compression: Compression },
  ) {
    this.concurrency = parts.writer.runner.size;
  }

  /** Takes several at once, since small files share their blocks in the store. A delta that does not pay is undefined. */
  async encode(requests: DeltaRequest[], signal: AbortSignal): Promise<(EncodedDelta | undefined)[]> {
    const { writer, supply, compression } = this.parts;
    const { runner, store } = writer;
    const baseSizes = requests.map(({ base }) => sumOf(base, ({ start, end }) => end - start));
    const bases = runner.buffers.take(sumOf(baseSizes, (size) => size));
    const targets = requests.map(({ chunks }) =>
      runner.buffers.take(sumOf(chunks, (chunk) => supply.scan.chunks.sizeOf(chunk))),
    );
    const baseParts = placeInOrder(requests.flatMap(({ base }) => base));
    await both(
      signal,
      (signal) => readPartsInto(store, this.old, baseParts, { into: bases, runner, signal }),
      (signal) =>
        forEachParallel(requests.entries(), { concurrency: supply.concurrency, signal }, ([at, { chunks }], signal) =>
          supply.load(chunks, targets[at] as Buffer, signal),
        ),
    );
    const deltas: (EncodedDelta | undefined)[] = [];
    let offset = 0;
    for (const [at, { shifts }] of requests.entries()) {
      const base = bases.subarray(offset, offset + (baseSizes[at] as number));
      const target = targets[at] as Buffer;
      const made = await runner.run('makeDelta', { shifts, compression }, base, target);
      deltas.push(made && { ...made, bytes: asBuffer(made.bytes) });
      runner.buffers.give(target);
      offset += base.length;
      throwIfAborted(signal);
    }
    runner.buffers.give(bases);
    return deltas;
  }
}
