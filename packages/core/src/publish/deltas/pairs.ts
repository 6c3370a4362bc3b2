import { extname } from 'node:path';
import { KIB } from '../../format/limits';
import { type ChunkedFile, filesOf, findEntry, finderInOrder, sumOf, type Tree } from '../../format/tree';
import type { VersionIndex } from '../../format/version-index';

/** A smaller delta would cost more to list than it saves. */
const MIN_FILE_BYTES = 256;
/** Reading an old file is a request for its whole block, so this much of a block must be at stake. */
const MIN_BYTES_PER_BLOCK = 16 * KIB;
const MAX_COMPARED_NAMES = 2048;
const NUMBER = /\d+/g;

/** A file, and the earlier one that it was most likely made from. */
export interface Pair {
  /** The file's place among the entries. */
  entry: number;
  file: ChunkedFile;
  old: ChunkedFile;
}

/** Pairs each changed file with the old file that it most likely came from, in the order of the entries. */
export function pairFiles(tree: Tree, base: VersionIndex, { isPart = false } = {}): Pair[] {
  const pairs: Pair[] = [];
  const added: Omit<Pair, 'old'>[] = [];
  const findOld = finderInOrder(base.entries);
  for (const [entry, file] of tree.entries.entries()) {
    if (file.kind !== 'file' || file.size < MIN_FILE_BYTES) continue;
    const old = findOld(file.path);
    if (old?.kind !== 'file') added.push({ entry, file });
    else if (old.sha256 !== file.sha256 && old.size > 0) pairs.push({ entry, file, old });
  }
  const all = pairs.concat(pairAdded(added, tree, base, isPart)).sort((a, b) => a.entry - b.entry);

  const { placement } = base;
  // A file that is stored as a delta is read through the block of its base.
  const blockOf = ({
    old: {
      chunks: [first = 0],
    },
  }: Pair): number => placement.blockNumberOf(placement.baseOf(first)?.chunks[0] ?? first);
  const atStake = new Map<number, number>();
  for (const pair of all) atStake.set(blockOf(pair), (atStake.get(blockOf(pair)) ?? 0) + pair.file.size);
  return all.filter((pair) => (atStake.get(blockOf(pair)) ?? 0) >= MIN_BYTES_PER_BLOCK);
}

/** Jobs put dates, counters and random ids into names: `day=17/part-0-9f3c.csv` follows `day=16/part-0-41ab.csv`. */
function patternOf(path: string): string {
  return path.replace(/[0-9a-f]+/gi, (run) => (/\d/.test(run) ? '#' : run));
}

/** By pattern, a file that has gone, in order, or else the last that stays. Failing both, one that has gone, of its type. */
function pairAdded(added: Omit<Pair, 'old'>[], tree: Tree, base: Tree, isPart: boolean): Pair[] {
  if (added.length === 0) return [];
  const types = new Set(added.map(({ file }) => extname(file.path)));
  const candidates = filesOf(base.entries).filter(({ path, size }) => size > 0 && types.has(extname(path)));
  const last = new Map(candidates.map((old) => [patternOf(old.path), old]));
  const gone = candidates.filter(({ path }) => !findEntry(tree.entries, path)).reverse();
  const goneByPattern = groupByPath(gone, patternOf);
  const goneByType = groupByPath(gone, extname);
  return added.flatMap(({ entry, file }) => {
    const pattern = patternOf(file.path);
    const alike = goneByPattern.get(pattern) ?? [];
    const old =
      (isPart ? mostAlike(file.path, alike) : alike.pop()) ??
      last.get(pattern) ??
      goneByType.get(extname(file.path))?.pop();
    return old ? [{ entry, file, old }] : [];
  });
}

/**
 * To a part of a draft, the other parts' files seem to have gone too, so their order says nothing. The file whose name has
 * the most numbers in common is taken for the same shard's.
 */
function mostAlike(path: string, candidates: ChunkedFile[]): ChunkedFile | undefined {
  const own = path.match(NUMBER) ?? [];
  let best: { old?: ChunkedFile; score: number } = { score: -1 };
  for (const old of candidates.slice(0, MAX_COMPARED_NAMES)) {
    // Later numbers count a little more, since a shard's comes after its date as a rule.
    const score = sumOf((old.path.match(NUMBER) ?? []).entries(), ([at, number]) =>
      number === own[at] ? 1 + at / 100 : 0,
    );
    if (score > best.score) best = { old, score };
  }
  return best.old;
}

function groupByPath(files: ChunkedFile[], keyOf: (path: string) => string): Map<string, ChunkedFile[]> {
  const groups = new Map<string, ChunkedFile[]>();
  for (const file of files) {
    const key = keyOf(file.path);
    const group = groups.get(key) ?? [];
    if (group.push(file) === 1) groups.set(key, group);
  }
  return groups;
}
