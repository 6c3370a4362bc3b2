// Finds the parts of a target that its base has too. A shift is a position in the base less that in the target.

/** The base is indexed by this many bytes at every stride, so that a match of their sum is never missed. */
const KEY_BYTES = 16;
const STRIDE = 8;
/** Candidates tried for one key. Repetitive text has thousands. */
const CHAIN_DEPTH = 12;
/** At the same shift a match costs next to nothing to state, and elsewhere about five bytes. */
const MIN_IN_PLACE = 8;
const MIN_ELSEWHERE = 20;
/** A match this long is taken for the right one. */
const CONVINCING = 256;
/** Values changed in place end within this many bytes, as a rule, and then the index is never built. */
const IN_PLACE_FIRST = 24;
/** How far past the first match to look for one that reaches further. */
const LOOK_AHEAD = 48;
const LONGEST_GAP = 64 * 1024;
/**
 * Where most values have changed in place, nothing is ever found elsewhere. After this many misses in a row, short gaps are
 * searched only at one stride in 64, until there is a match again.
 */
const BACK_OFF = { misses: 4096, strides: 64, gapBytes: 4096 };

export interface Match {
  start: number;
  shift: number;
}

let lastIndexMemory: WeakRef<Int32Array> | undefined;

/** The last matcher's, if it is still there: a large file would otherwise leave megabytes of garbage for each piece. */
function indexMemory(length: number): Int32Array {
  const last = lastIndexMemory?.deref();
  const memory = last && last.length >= length ? last : new Int32Array(2 ** Math.ceil(Math.log2(length)));
  lastIndexMemory = new WeakRef(memory);
  return memory;
}

/** Finish with one before using the next, since they share memory. */
export class Matcher {
  private readonly baseWords: DataView;
  private readonly targetWords: DataView;
  private misses = 0;
  /** By key, the last stride that has it, plus one; and for each stride, the one before it. */
  private index: { heads: Int32Array; chains: Int32Array; bits: number } | undefined;

  constructor(
    private readonly base: Buffer,
    private readonly target: Buffer,
  ) {
    this.baseWords = new DataView(base.buffer, base.byteOffset, base.length);
    this.targetWords = new DataView(target.buffer, target.byteOffset, target.length);
  }

  /** How many bytes from `start` are equal at this shift. */
  lengthAt(start: number, shift: number, most = this.target.length): number {
    const { base, target, baseWords, targetWords } = this;
    if (start + shift < 0) return 0;
    const end = Math.min(target.length, base.length - shift, start + most);
    let at = start;
    while (at + 4 <= end && targetWords.getInt32(at, true) === baseWords.getInt32(at + shift, true)) at += 4;
    while (at < end && target[at] === base[at + shift]) at++;
    return at - start;
  }

  /** The next match after a difference at `gap`. If none is near, an empty one at the same shift. */
  next(gap: number, shift: number): Match {
    const limit = Math.min(this.target.length, gap + LONGEST_GAP);
    // The steps grow, so that new data costs little. They are odd, so that they meet a stride in time.
    for (let at = gap + 1; at < limit; at += ((at - gap) >> 7) | 1) {
      if (this.lengthAt(at, shift, MIN_IN_PLACE) === MIN_IN_PLACE)
        return { start: this.startOf(at, shift, gap), shift };
      if (at - gap < IN_PLACE_FIRST) continue;
      const isBackingOff = this.misses > BACK_OFF.misses && at - gap < BACK_OFF.gapBytes;
      if (isBackingOff && at % (STRIDE * BACK_OFF.strides) >= STRIDE) continue;
      const found = this.bestElsewhere(at === gap + IN_PLACE_FIRST ? gap : at, at, gap, shift);
      this.misses = found ? 0 : this.misses + 1;
      if (found) return found;
    }
    return { start: limit, shift };
  }

  /** Looks up the keys from `from` to `to`, and a few more if one matches. */
  private bestElsewhere(from: number, to: number, gap: number, oldShift: number): Match | undefined {
    this.index ??= this.buildIndex();
    const { heads, chains, bits } = this.index;
    let best: Match | undefined;
    let bestWorth = 0;
    for (let at = from, last = to; at <= last && at + KEY_BYTES <= this.target.length; at++) {
      let stride = heads[keyAt(this.targetWords, at) >>> (32 - bits)] as number;
      for (let depth = 0; stride !== 0 && depth < CHAIN_DEPTH; depth++, stride = chains[stride - 1] as number) {
        const shift = (stride - 1) * STRIDE - at;
        const ahead = shift === best?.shift ? 0 : this.lengthAt(at, shift, CONVINCING);
        if (ahead < KEY_BYTES) continue;
        const start = this.startOf(at, shift, gap);
        const length = at + ahead - start;
        // Of two that are alike, the nearer is cheaper to state, and more likely to go on.
        const worth = length + Math.clz32(Math.abs(shift - oldShift)) / 2;
        if (length < MIN_ELSEWHERE || worth <= bestWorth) continue;
        if (!best) last = at + LOOK_AHEAD;
        if (ahead === CONVINCING) last = at;
        best = { start, shift };
        bestWorth = worth;
      }
    }
    return best;
  }

  private startOf(within: number, shift: number, gap: number): number {
    let start = within;
    while (start > gap && start + shift > 0 && this.target[start - 1] === this.base[start - 1 + shift]) start--;
    return start;
  }

  private buildIndex(): NonNullable<Matcher['index']> {
    const strides = Math.max(Math.floor((this.base.length - KEY_BYTES) / STRIDE) + 1, 0);
    const bits = Math.max(31 - Math.clz32(strides), 4);
    const memory = indexMemory((1 << bits) + strides);
    const heads = memory.subarray(0, 1 << bits).fill(0);
    const chains = memory.subarray(1 << bits);
    for (let stride = 0; stride < strides; stride++) {
      const slot = keyAt(this.baseWords, stride * STRIDE) >>> (32 - bits);
      chains[stride] = heads[slot] as number;
      heads[slot] = stride + 1;
    }
    return { heads, chains, bits };
  }
}

function keyAt(words: DataView, at: number): number {
  let key = 0;
  for (let word = at; word < at + KEY_BYTES; word += 4)
    key = Math.imul((key ^ (key >>> 15)) + words.getInt32(word, true), 0x9e3779b1);
  return key;
}
