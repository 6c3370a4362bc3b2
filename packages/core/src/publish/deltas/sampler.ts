// Decides which targets are worth reading the old file for, and where in it to look.
// A shift is an offset in the old file less that in the new one.
import { extname } from 'node:path';
import { type BaseRange, MAX_BASE_FACTOR } from '../../format/delta/catalogue';
import { KIB, MIB } from '../../format/limits';
import { sumOf, type Tree } from '../../format/tree';
import type { Pair } from './pairs';
import type { DeltaTarget, Stretch } from './targets';

/** Up to this much of old and new together, a try is its own sample. */
const SMALL_TRY_BYTES = 3 * MIB;
const MAX_BASE_BYTES = 12 * MIB;
const MARGIN_BYTES = { sample: 384 * KIB, inPlace: 64 * KIB, drifting: MIB };
/** After each sample that fails, twice as many targets are passed over, up to this many. */
const LONGEST_REST = 15;
/** What may be read in vain, for each type of file: this much at first, and then a share of what goes by. */
const WASTE = { firstBytes: 16 * MIB, share: 0.01 };

export interface Try {
  target: DeltaTarget;
  base: BaseRange;
  shift: number;
  /** Other shifts within the same range, for when the first does not pay. */
  otherShifts?: number[];
}

export interface TryResult {
  /** Zero if it does not pay. */
  savedBytes: number;
  shift: number;
}

interface FileState {
  pair: Pair;
  isPaying: boolean;
  failures: number;
  rest: number;
  /** Where the last try that paid left off. */
  last?: { stretch: Stretch; shift: number };
}

export class Sampler {
  private readonly budgets = new Map<string, number>();
  private file: FileState | undefined;

  constructor(
    private readonly tree: Tree,
    private readonly attempt: (sample: Try) => Promise<TryResult>,
  ) {}

  /** Takes the targets in order. Undefined for one that is to go without a delta. */
  async aimAt(target: DeltaTarget): Promise<Try | undefined> {
    if (this.file?.pair !== target.pair) this.file = { pair: target.pair, isPaying: false, failures: 0, rest: 0 };
    const { file } = this;
    const canAfford = this.earn(target, target.length * WASTE.share) > 0;
    const whole = this.tryFor(target);
    // An insertion has too little before it to gain from.
    if (whole.base.length < target.length / 4) return undefined;
    if (file.isPaying) return whole;
    if (whole.base.length + target.length <= SMALL_TRY_BYTES) return canAfford ? whole : undefined;
    if (file.rest-- > 0 || !canAfford) return undefined;
    for (const sample of this.samplesOf(target)) {
      this.learn(sample, await this.attempt(sample));
      if (file.isPaying) return this.tryFor(target);
    }
    file.rest = Math.min(2 ** file.failures++ - 1, LONGEST_REST);
    return undefined;
  }

  learn({ target, base }: Try, { savedBytes, shift }: TryResult): void {
    const hasPaid = savedBytes > 0;
    this.earn(target, hasPaid ? savedBytes : -Math.max(base.length, target.length));
    const { file } = this;
    if (file?.pair !== target.pair) return;
    file.isPaying = hasPaid;
    if (hasPaid) Object.assign(file, { failures: 0, rest: 0, last: { stretch: target.stretch, shift } });
  }

  private earn({ pair }: DeltaTarget, bytes: number): number {
    const type = extname(pair.file.path);
    const budget = (this.budgets.get(type) ?? WASTE.firstBytes) + bytes;
    this.budgets.set(type, Math.min(Math.max(budget, -SMALL_TRY_BYTES), WASTE.firstBytes));
    return budget;
  }

  /** Three guesses at the shift: the last one seen, one for even growth, and one for growth that all came earlier. */
  private guessesFor({ stretch, offset }: DeltaTarget): [number, number, number] {
    const { start, end, oldStart, oldEnd } = stretch;
    const first = oldStart - start;
    const final = oldEnd - end;
    const last = this.file?.last;
    const even = first + Math.round(((final - first) * (offset - start)) / (end - start));
    return [last?.stretch === stretch ? last.shift : first, even, final];
  }

  private tryFor(target: DeltaTarget): Try {
    const { oldStart, oldEnd } = target.stretch;
    const [shift, even, final] = this.guessesFor(target);
    if (oldEnd - oldStart <= Math.min(MAX_BASE_BYTES, MAX_BASE_FACTOR * target.length))
      return { target, shift, base: { offset: oldStart, length: oldEnd - oldStart } };
    const margin = Math.min(shift === final ? MARGIN_BYTES.inPlace : MARGIN_BYTES.drifting, 3 * target.length);
    // The shift is from a target or two back, so the range leans the way that it will have gone.
    const lean = Math.max(Math.min(even - shift, 2 * margin), -2 * margin);
    return { target, shift, base: rangeAround(target, shift, margin - Math.min(lean, 0), margin + Math.max(lean, 0)) };
  }

  /** The target's middle chunk, at each guess. Guesses that are close share one read. */
  private samplesOf(whole: DeltaTarget): Try[] {
    const { chunks } = this.tree;
    const middle = whole.chunks.length >> 1;
    const chunk = whole.chunks[middle] as number;
    const offset = whole.offset + sumOf(whole.chunks.slice(0, middle), (before) => chunks.sizeOf(before));
    const target = {
      ...whole,
      firstChunk: whole.firstChunk + middle,
      chunks: [chunk],
      offset,
      length: chunks.sizeOf(chunk),
    };
    const samples: Try[] = [];
    for (const shift of new Set(this.guessesFor(target))) {
      const near = samples.find((sample) => Math.abs(sample.shift - shift) < MARGIN_BYTES.sample);
      const base = rangeAround(target, shift, MARGIN_BYTES.sample, MARGIN_BYTES.sample);
      if (near) near.otherShifts?.push(shift);
      else if (base.length > 0) samples.push({ target, shift, base, otherShifts: [] });
    }
    return samples;
  }
}

function rangeAround({ pair, offset, length }: DeltaTarget, shift: number, before: number, after: number): BaseRange {
  const within = (position: number): number => Math.min(Math.max(position, 0), pair.old.size);
  const start = within(offset + shift - before);
  return { offset: start, length: within(offset + shift + length + after) - start };
}
