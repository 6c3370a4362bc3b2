// What a new version takes from the packs of an earlier one. All pure.
import { KIB, MAX_PACK_BYTES } from '../format/limits';
import { sumOf } from '../format/tree';

/** A pack, or a whole prefix. */
export interface Use {
  size: number;
  /** The stored bytes that the new version still needs. */
  liveBytes: number;
}

const CARRYING = {
  /** Dead bytes allowed per live byte. With weaker compression in small packs, a prefix stays under 1.5x. */
  packed: { deadShare: 0.2, smallPacks: 7 },
  /** What is copied here will be lent for long, so it starts clean. */
  shared: { deadShare: 0.05, smallPacks: 0 },
  /** To pack a delta afresh, its whole chunk has to be read and encoded again. So a pack is kept until it is half dead. */
  delta: { deadShare: 1, smallPacks: 7 },
};
const SMALL_PACK_BYTES = MAX_PACK_BYTES / 2;

const LENDING = {
  /** Each costs every publish a listing. */
  most: 4,
  /** Dead bytes allowed in the lenders, per live byte. With the small prefixes beside them, a dataset stays under 1.5x. */
  deadShare: 0.3,
  /** The index of a small version outweighs its content, and is no reason to copy. */
  freeBytes: 4 * KIB,
};

/** The packs worth copying into the new prefix. The live chunks of the others are packed afresh. */
export function packsToCarry<P extends Use>(packs: P[], layout: keyof typeof CARRYING): P[] {
  const { deadShare, smallPacks } = CARRYING[layout];
  const worthwhile = withinBudget(packs, deadShare, 0);
  const small = worthwhile.filter((pack) => pack.liveBytes < SMALL_PACK_BYTES);
  const carried = new Set(worthwhile);
  for (const pack of smallestToMerge(small, smallPacks)) carried.delete(pack);
  return packs.filter((pack) => carried.has(pack));
}

/**
 * The packs whose chunks a part of a draft need not upload. It cannot know what the other parts use, and the commit
 * cannot repack. So a pack is rewritten one version late, by what the base uses of it.
 */
export function packsToRelyOn<P extends Use & { liveBytesBefore: number }>(packs: P[]): P[] {
  const worthwhile = packs.filter(({ size, liveBytesBefore }) => liveBytesBefore > size / 2);
  const small = worthwhile.filter(({ size }) => size < SMALL_PACK_BYTES);
  const merged = new Set(smallestToMerge(small, CARRYING.packed.smallPacks));
  return worthwhile.filter((pack) => !merged.has(pack));
}

/** The prefixes worth borrowing from. The live packs of the others are carried. */
export function prefixesToBorrow<P extends Use>(prefixes: P[], newBytes: number): P[] {
  const worthwhile = withinBudget(prefixes, LENDING.deadShare, LENDING.freeBytes);
  // A large publish leaves room for a small lender, so that no small publish has to merge large ones.
  const most = newBytes > MAX_PACK_BYTES ? LENDING.most - 2 : LENDING.most;
  const merged = smallestToMerge(worthwhile, most);
  return worthwhile.filter((prefix) => !merged.includes(prefix));
}

/** Leaves out what is mostly dead. One budget for them all, not one each: an edit in one place then rewrites nothing. */
function withinBudget<P extends Use>(all: P[], deadShare: number, freeBytes: number): P[] {
  const deadOf = ({ size, liveBytes }: P): number => Math.max(size - liveBytes - freeBytes, 0);
  const budget = deadShare * sumOf(all, ({ liveBytes }) => liveBytes);
  let dead = 0;
  return all
    .filter((each) => each.liveBytes > deadOf(each))
    .sort((a, b) => deadOf(a) / a.size - deadOf(b) / b.size)
    .filter((each) => {
      dead += deadOf(each);
      return dead <= budget;
    });
}

/** Each update adds a small one. Merging those of like size keeps their number down and rewrites each byte rarely. */
function smallestToMerge<P extends Use>(all: P[], most: number): P[] {
  const sorted = all.toSorted((a, b) => a.liveBytes - b.liveBytes);
  let count = 0;
  let bytes = 0;
  for (const { liveBytes } of sorted) {
    if (sorted.length - count <= most && liveBytes > bytes * 1.5) break;
    count++;
    bytes += liveBytes;
  }
  return sorted.slice(0, count);
}
