import { encodeBlock } from '../../format/codec';
import { MAX_TARGET_BYTES } from '../../format/delta/catalogue';
import { encodeDelta, isWorthwhile } from '../../format/delta/codec';
import { KIB, MAX_PACK_BYTES } from '../../format/limits';
import { readChunks } from '../../read/read-chunks';
import type { StoredVersion } from '../../read/stored-version';
import { BufferPool } from '../../runtime/buffer-pool';
import { both } from '../../runtime/concurrency';
import { breathe } from '../../runtime/pace';
import type { ReliableStore } from '../../stores/reliable-store';
import type { ChunkSupply } from '../chunk-supply';
import { type Try, type Verdict, WINDOW_BYTES } from './sampler';

/** So much of a piece tells how well the whole would compress. */
const COMPRESSED_SAMPLE_BYTES = 256 * KIB;

/** Reads old bytes from the store and new ones from the source, and encodes the one against the other. */
export class DeltaTrial {
  private readonly bases = new BufferPool(WINDOW_BYTES);
  private readonly targets = new BufferPool(MAX_TARGET_BYTES);
  private readonly spans = new BufferPool(MAX_PACK_BYTES);

  constructor(
    private readonly store: ReliableStore,
    private readonly old: StoredVersion,
    private readonly supply: ChunkSupply,
  ) {}

  /** Several at once, since small files share their blocks in the store. */
  async run(tries: Try[], signal: AbortSignal): Promise<Verdict[]> {
    const [bases, targets] = await both(
      signal,
      (signal) => this.readBases(tries, signal),
      (signal) => this.readTargets(tries, signal),
    );
    const verdicts: Verdict[] = [];
    for (const [at, each] of tries.entries()) {
      const [base, target] = [bases[at] as Buffer, targets[at] as Buffer];
      verdicts.push(await judge(each, base, target));
      this.bases.give(base);
      this.targets.give(target);
      await breathe(signal);
    }
    return verdicts;
  }

  private async readBases(tries: Try[], signal: AbortSignal): Promise<Buffer[]> {
    const bases: Buffer[] = [];
    const parts: { chunk: number; into: Buffer; at: number }[] = [];
    for (const { piece, base } of tries) {
      const { oldOffsets, pair } = piece;
      const into = this.bases.take(base.length);
      bases.push(into);
      for (let n = chunkAt(oldOffsets, base.offset); (oldOffsets[n] ?? Infinity) < base.offset + base.length; n++)
        parts.push({ chunk: pair.old.chunks[n] as number, into, at: (oldOffsets[n] as number) - base.offset });
    }
    const wanted = parts.map(({ chunk }) => chunk);
    let next = 0;
    for await (const { bytes } of readChunks(this.store, this.old, wanted, { signal, pool: this.spans })) {
      const { into, at } = parts[next++] as (typeof parts)[number];
      bytes.copy(into, Math.max(at, 0), Math.max(-at, 0));
    }
    return bases;
  }

  private async readTargets(tries: Try[], signal: AbortSignal): Promise<Buffer[]> {
    const targets = tries.map(({ piece }) => this.targets.take(piece.length));
    const wanted = tries.flatMap(({ piece }) => piece.chunks);
    let [number, filled] = [0, 0];
    for await (const { bytes } of this.supply.read(wanted, signal)) {
      const target = targets[number] as Buffer;
      filled += bytes.copy(target, filled);
      if (filled === target.length) [number, filled] = [number + 1, 0];
    }
    return targets;
  }
}

async function judge(
  { piece, base: range, shift, otherShifts = [] }: Try,
  base: Buffer,
  target: Buffer,
): Promise<Verdict> {
  const sample = target.subarray(0, COMPRESSED_SAMPLE_BYTES);
  const fullBytes = (target.length * (await encodeBlock(sample)).length) / sample.length;
  const start = piece.offset - range.offset;
  for (const guess of [shift, ...otherShifts]) {
    const { bytes, shift: last } = await encodeDelta(base, target, start + guess);
    if (isWorthwhile(bytes.length, fullBytes))
      return { delta: bytes, savedBytes: fullBytes - bytes.length, shift: last - start };
  }
  return { savedBytes: 0, shift };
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
