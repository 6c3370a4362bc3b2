import { throwIfAborted } from '../../errors';
import type { Try, Verdict } from '../../publish/deltas/sampler';
import type { Fill } from '../../publish/fill';
import { asBuffer, copyBytes } from '../../runtime/bytes';
import { both, forEachParallel } from '../../runtime/concurrency';
import type { ReliableStore } from '../../stores/reliable-store';
import { readChunks } from '../read/read-chunks';
import type { StoredVersion } from '../read/stored-version';

/** Reads old bytes from the store and new ones from the source, and encodes the one against the other. */
export class DeltaTrial {
  constructor(
    private readonly store: ReliableStore,
    private readonly old: StoredVersion,
    private readonly fill: Pick<Fill, 'supply' | 'crew' | 'compression'>,
  ) {}

  /** Several at once, since small files share their blocks in the store. */
  async run(tries: Try[], signal: AbortSignal): Promise<Verdict[]> {
    const [bases, targets] = await both(
      signal,
      (signal) => this.readBases(tries, signal),
      (signal) => this.readTargets(tries, signal),
    );
    const verdicts: Verdict[] = [];
    for (const [at, { piece, base: range, shift, otherShifts = [] }] of tries.entries()) {
      const [base, target] = [bases[at] as Buffer, targets[at] as Buffer];
      const start = piece.offset - range.offset;
      const shifts = [shift, ...otherShifts].map((guess) => start + guess);
      const made = await this.fill.crew.run('makeDelta', { shifts, compression: this.fill.compression }, base, target);
      verdicts.push(
        made ? { ...made, delta: asBuffer(made.bytes), shift: made.shift - start } : { savedBytes: 0, shift },
      );
      for (const used of [base, target]) this.fill.crew.buffers.give(used);
      throwIfAborted(signal);
    }
    return verdicts;
  }

  private async readBases(tries: Try[], signal: AbortSignal): Promise<Buffer[]> {
    const bases: Buffer[] = [];
    const parts: { chunk: number; into: Buffer; at: number }[] = [];
    for (const { piece, base } of tries) {
      const { oldOffsets, pair } = piece;
      const into = this.fill.crew.buffers.take(base.length);
      bases.push(into);
      for (let n = chunkAt(oldOffsets, base.offset); (oldOffsets[n] ?? Infinity) < base.offset + base.length; n++)
        parts.push({ chunk: pair.old.chunks[n] as number, into, at: (oldOffsets[n] as number) - base.offset });
    }
    const wanted = parts.map(({ chunk }) => chunk);
    let next = 0;
    // A wrong byte could only make a delta that workers pass over.
    for await (const { bytes } of readChunks(this.store, this.old, wanted, {
      signal,
      pool: this.fill.crew.buffers,
      unchecked: true,
    })) {
      const { into, at } = parts[next++] as (typeof parts)[number];
      copyBytes(bytes.subarray(Math.max(-at, 0)), into, Math.max(at, 0));
    }
    return bases;
  }

  private async readTargets(tries: Try[], signal: AbortSignal): Promise<Buffer[]> {
    const { supply, crew } = this.fill;
    const targets = tries.map(({ piece }) => crew.buffers.take(piece.length));
    await forEachParallel(tries.entries(), { concurrency: supply.concurrency, signal }, ([at, { piece }], signal) =>
      supply.load(piece.chunks, targets[at] as Buffer, signal),
    );
    return targets;
  }
}

/** The number of the chunk that holds this offset. */
function chunkAt(starts: number[], offset: number): number {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] as number) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}
