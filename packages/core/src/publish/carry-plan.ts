import { MAX_PACK_BYTES } from '../format/limits';
import { sumOf } from '../format/tree';

export interface PackUse {
  size: number;
  /** The stored bytes that the new version still needs. */
  liveBytes: number;
}

/** Dead bytes allowed in a prefix, per live byte. With weaker compression in small packs, a prefix stays under 1.5x. */
const DEAD_BYTES_BUDGET = 0.2;
const SMALL_PACK_BYTES = MAX_PACK_BYTES / 2;
const MAX_SMALL_PACKS = 7;

/** The packs worth copying into the new prefix. The live chunks of the others are packed afresh. */
export function packsToCarry<P extends PackUse>(packs: P[]): P[] {
  const deadOf = (pack: P): number => pack.size - pack.liveBytes;
  const budget = DEAD_BYTES_BUDGET * sumOf(packs, (pack) => pack.liveBytes);

  // One budget for the whole prefix, not one for each pack: an edit in one place then rewrites nothing.
  let dead = 0;
  const worthwhile = packs
    .filter((pack) => pack.liveBytes * 2 > pack.size)
    .sort((a, b) => deadOf(a) / a.size - deadOf(b) / b.size)
    .filter((pack) => {
      dead += deadOf(pack);
      return dead <= budget;
    });

  const merged = new Set(smallPacksToMerge(worthwhile));
  const carried = new Set(worthwhile.filter((pack) => !merged.has(pack)));
  return packs.filter((pack) => carried.has(pack));
}

/** Each update adds a small pack. Merging ones of like size keeps their number down and rewrites each byte rarely. */
function smallPacksToMerge<P extends PackUse>(packs: P[]): P[] {
  const small = packs.filter((pack) => pack.liveBytes < SMALL_PACK_BYTES).sort((a, b) => a.liveBytes - b.liveBytes);
  let count = 0;
  let bytes = 0;
  for (const pack of small) {
    if (small.length - count <= MAX_SMALL_PACKS && pack.liveBytes > bytes * 1.5) break;
    count++;
    bytes += pack.liveBytes;
  }
  return small.slice(0, count);
}
