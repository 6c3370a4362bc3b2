import { extname } from 'node:path';
import { KIB } from '../../format/limits';
import { type ChunkedFile, filesOf, findEntry, finderInOrder, type Tree } from '../../format/tree';
import type { VersionIndex } from '../../format/version-index';

/** A smaller delta would cost more to list than it saves. */
const MIN_FILE_BYTES = 256;
/** Reading an old file is a request for its whole block, so this much of a block must be at stake. */
const MIN_BYTES_PER_BLOCK = 16 * KIB;

/** A file, and the earlier one that it was most likely made from. */
export interface Pair {
  /** The file's place among the entries. */
  entry: number;
  file: ChunkedFile;
  old: ChunkedFile;
}

/** Pairs each changed file with the old file that it most likely came from, in the order of the entries. */
export function pairFiles(tree: Tree, base: VersionIndex): Pair[] {
  const pairs: Pair[] = [];
  const added: Omit<Pair, 'old'>[] = [];
  const findOld = finderInOrder(base.entries);
  for (const [entry, file] of tree.entries.entries()) {
    if (file.kind !== 'file' || file.size < MIN_FILE_BYTES) continue;
    const old = findOld(file.path);
    if (old?.kind !== 'file') added.push({ entry, file });
    else if (old.sha256 !== file.sha256 && old.size > 0) pairs.push({ entry, file, old });
  }
  const all = pairs.concat(pairAdded(added, tree, base)).sort((a, b) => a.entry - b.entry);

  const blockOf = ({ old }: Pair): number => base.placement.blockNumberOf(old.chunks[0] as number);
  const atStake = new Map<number, number>();
  for (const pair of all) atStake.set(blockOf(pair), (atStake.get(blockOf(pair)) ?? 0) + pair.file.size);
  return all.filter((pair) => (atStake.get(blockOf(pair)) ?? 0) >= MIN_BYTES_PER_BLOCK);
}

/** Jobs put dates, counters and random ids into names: `day=17/part-0-9f3c.csv` follows `day=16/part-0-41ab.csv`. */
function patternOf(path: string): string {
  return path.replace(/[0-9a-f]+/gi, (run) => (/\d/.test(run) ? '#' : run));
}

/** By pattern, a file that has gone, in order, or else the last that stays. Failing both, one that has gone, of its type. */
function pairAdded(added: Omit<Pair, 'old'>[], tree: Tree, base: Tree): Pair[] {
  if (added.length === 0) return [];
  const types = new Set(added.map(({ file }) => extname(file.path)));
  const candidates = filesOf(base.entries).filter(({ path, size }) => size > 0 && types.has(extname(path)));
  const last = new Map(candidates.map((old) => [patternOf(old.path), old]));
  const gone = candidates.filter(({ path }) => !findEntry(tree.entries, path)).reverse();
  const goneByPattern = groupByPath(gone, patternOf);
  const goneByType = groupByPath(gone, extname);
  return added.flatMap(({ entry, file }) => {
    const pattern = patternOf(file.path);
    const old = goneByPattern.get(pattern)?.pop() ?? last.get(pattern) ?? goneByType.get(extname(file.path))?.pop();
    return old ? [{ entry, file, old }] : [];
  });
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
