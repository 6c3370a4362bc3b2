import type { BaseRange } from '../../format/delta/catalogue';
import { MIB } from '../../format/limits';
import { sumOf } from '../../format/tree';
import { asBuffer } from '../../runtime/bytes';
import { mapAhead } from '../../runtime/concurrency';
import { partsOfRange } from '../../transfer/read/read-chunks';
import type { StoredVersion } from '../../transfer/read/stored-version';
import { DeltaEncoder, type EncodingTask, type MadeDelta } from '../../transfer/write/delta-encoder';
import { findPublishedFiles } from '../../transfer/write/published-files';
import type { Fill } from '../fill';
import type { Pair } from './pairs';
import { Sampler, type Try, type TryResult } from './sampler';
import { type DeltaTarget, deltaTargetsOf } from './targets';

/** How many old and new bytes together are read and held at a time. */
const BATCH_BYTES = 2 * MIB;
const AHEAD = { batches: 16, bytesPerThread: 10 * MIB };

export interface DeltaSearch {
  old: StoredVersion;
  pairs: Pair[];
  task: EncodingTask;
  /** Chunks that need no delta, though the old version lacks them. */
  isSkipped?(chunk: number): boolean;
}

/** A delta that makes some neighbouring chunks of a file, out of a range of the old file. */
export interface FoundDelta extends Pick<DeltaTarget, 'pair' | 'oldOffsets' | 'firstChunk' | 'chunks'> {
  base: BaseRange;
  bytes: Buffer;
}

type Judged = TryResult & { deltas: MadeDelta[] };

/** Yields the deltas that pay, in the order of the files. */
export async function* findDeltas(
  fill: Fill,
  { old, pairs, task, isSkipped }: DeltaSearch,
): AsyncGenerator<FoundDelta> {
  const { tree, supply, signal } = fill;
  const localFiles = await findPublishedFiles(
    supply.scan.source.local,
    pairs.map((pair) => pair.old),
  );
  const encoder = new DeltaEncoder(old, { ...fill, localFiles, task });
  const sampler = new Sampler(tree, async (sample) => (await judge(encoder, [sample], signal))[0] as Judged);
  const batches = batchesOf(deltaTargetsOf(tree, old.index, pairs, isSkipped), sampler);
  const run = async (tries: Try[], signal: AbortSignal): Promise<[Try[], Judged[]]> => [
    tries,
    await judge(encoder, tries, signal),
  ];
  const weight = { of: bytesOf, most: AHEAD.bytesPerThread * (encoder.concurrency + 1) };
  for await (const [tries, results] of mapAhead(batches, { concurrency: AHEAD.batches, weight, signal }, run)) {
    for (const [at, tried] of tries.entries()) {
      const result = results[at] as Judged;
      sampler.learn(tried, result);
      const { pair, oldOffsets, firstChunk, chunks } = tried.target;
      for (const { first, count, base, bytes } of result.deltas) {
        yield {
          pair,
          oldOffsets,
          firstChunk: firstChunk + first,
          chunks: chunks.slice(first, first + count),
          base: { offset: tried.base.offset + base.offset, length: base.length },
          bytes: asBuffer(bytes),
        };
      }
    }
  }
}

function bytesOf(tries: Try[]): number {
  return sumOf(tries, ({ target, base }) => target.length + base.length);
}

async function* batchesOf(targets: Iterable<DeltaTarget>, sampler: Sampler): AsyncGenerator<Try[]> {
  let batch: Try[] = [];
  let bytes = 0;
  for (const target of targets) {
    const aimed = await sampler.aimAt(target);
    if (!aimed) continue;
    batch.push(aimed);
    bytes += bytesOf([aimed]);
    if (bytes < BATCH_BYTES) continue;
    yield batch;
    batch = [];
    bytes = 0;
  }
  if (batch.length > 0) yield batch;
}

async function judge(encoder: DeltaEncoder, tries: Try[], signal: AbortSignal): Promise<Judged[]> {
  // The sampler counts shifts from the start of the files, and the encoder from the start of the base's range.
  const startOf = ({ target, base }: Try): number => target.offset - base.offset;
  const requests = tries.map((tried) => {
    const { target, base, shift, otherShifts = [] } = tried;
    return {
      base: partsOfRange(target.pair.old, target.oldOffsets, { start: base.offset, end: base.offset + base.length }),
      chunks: target.chunks,
      shifts: [shift, ...otherShifts].map((guess) => startOf(tried) + guess),
    };
  });
  const results = await encoder.encode(requests, signal);
  return tries.map((tried, at) => {
    const made = results[at];
    return made ? { ...made, shift: made.shift - startOf(tried) } : { deltas: [], savedBytes: 0, shift: tried.shift };
  });
}
