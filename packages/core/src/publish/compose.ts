import { invalidInput, quote } from '../errors';
import { MANIFEST_KEY, PREFIX_PATTERN } from '../format/keys';
import { MAX_CHUNKS, MAX_NEW_PATH_BYTES } from '../format/limits';
import { addAncestors, byPath } from '../format/paths';
import { filesOf, findEntry, sumOf, type Tree, type TreeEntry, versionId } from '../format/tree';
import { type Outline, type TreeRules, treeProblem } from '../format/tree-rules';
import { globTest } from '../input/globs';
import { type Scan, tooManyChunks } from '../transfer/write/scan';

const REMEDIES = {
  path: 'Rename it, or --exclude it.',
  link: 'Pass --follow-symlinks to publish what links point at, or --exclude it.',
  limit: 'Split it into several datasets.',
};

export function assertHasFiles(entries: Outline[], allowEmpty: boolean): void {
  if (allowEmpty || entries.some(({ kind }) => kind !== 'directory')) return;
  throw invalidInput('There are no files to publish', 'Check the path and any globs, or pass --allow-empty.');
}

/** A worker builds a version under its own folder, so a path at the system's limit could be published but never pulled. */
export function assertPathsFitAWorker(entries: Outline[]): void {
  const long = entries.find(
    ({ path }) => path.length * 3 > MAX_NEW_PATH_BYTES && Buffer.byteLength(path) > MAX_NEW_PATH_BYTES,
  );
  if (!long) return;
  throw invalidInput(
    `The path ${quote(long.path)} is longer than ${MAX_NEW_PATH_BYTES} bytes, which leaves a worker no room for its own folder`,
    REMEDIES.path,
  );
}

export function assertHasPaths(source: { has(path: string): boolean }, required: string[]): void {
  const lacking = required.find((path) => !source.has(path.replace(/^(\.?\/)+|\/+$/g, '')));
  if (lacking === undefined) return;
  throw invalidInput(
    `The source has no ${quote(lacking)}`,
    'Its job may not have finished: wait for it, then publish again.',
  );
}

/** `pull` takes the URL first, so it is an easy slip to give `publish` its two arguments the wrong way round. */
export function assertNotADataset(entries: Outline[]): void {
  if (!findEntry(entries, MANIFEST_KEY) || !entries.some(({ path }) => PREFIX_PATTERN.test(path))) return;
  throw invalidInput('The source is itself a snapset dataset', 'Give the source first, and then the URL.');
}

export async function assertPublishable(entries: Outline[], rules?: TreeRules): Promise<void> {
  const problem = await treeProblem(entries, rules);
  if (problem) throw invalidInput(`Cannot publish the source: ${problem.message}`, REMEDIES[problem.kind]);
}

export async function wholeTree(scan: Scan): Promise<Tree> {
  return { id: await versionId(scan.entries), entries: scan.entries, chunks: scan.chunks };
}

/** Lays the source over `base`, less the paths to remove. */
export async function patchedTree(
  scan: Scan,
  base: Tree | undefined,
  remove: string[],
  allowEmpty: boolean,
): Promise<Tree> {
  const entries = [...scan.entries];
  for (const old of base ? without(base.entries, remove) : []) {
    const replacement = findEntry(scan.entries, old.path);
    if (!replacement) entries.push(adopt(old, base as Tree, scan));
    else if ((old.kind === 'directory') !== (replacement.kind === 'directory')) {
      throw invalidInput(
        `The patch would turn ${quote(old.path)} from a ${old.kind} into a ${replacement.kind}`,
        'Add --remove for that path.',
      );
    }
  }
  entries.sort(byPath);
  assertHasFiles(entries, allowEmpty);
  await assertPublishable(entries);
  if (sumOf(filesOf(entries), (file) => file.chunks.length) > MAX_CHUNKS) throw tooManyChunks();
  return { id: await versionId(entries), entries, chunks: scan.chunks };
}

/** Patterns count from the root: `--remove a.csv` must not take `old/a.csv` with it. */
export function removalTest(patterns: string[]): (path: string) => boolean {
  return globTest(patterns, { anchored: true });
}

/** A folder that the removal empties goes too; one that was empty already stays. */
function without(entries: TreeEntry[], remove: string[]): TreeEntry[] {
  const removed = removalTest(remove);
  const hadEntries = new Set<string>();
  for (const { path } of entries) addAncestors(hadEntries, path);
  const kept = new Set<string>();
  for (const { path } of entries) {
    if (hadEntries.has(path) || removed(path)) continue;
    kept.add(path);
    addAncestors(kept, path);
  }
  return entries.filter(({ path }) => kept.has(path));
}

function adopt(entry: TreeEntry, base: Tree, scan: Scan): TreeEntry {
  if (entry.kind !== 'file') return entry;
  return {
    ...entry,
    chunks: entry.chunks.map((chunk) => scan.chunks.adopt(base.chunks, chunk)),
  };
}
