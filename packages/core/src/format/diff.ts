import { type Entry, finderInOrder, listingRecord, publicEntry, type TreeEntry } from './tree';

export interface TreeDiff {
  added: Entry[];
  removed: Entry[];
  changed: { path: string; before: Entry; after: Entry }[];
}

export function diffTrees(before: TreeEntry[], after: TreeEntry[]): TreeDiff {
  const diff: TreeDiff = { added: [], removed: [], changed: [] };
  const findBefore = finderInOrder(before);
  const findAfter = finderInOrder(after);
  for (const entry of after) {
    const old = findBefore(entry.path);
    if (!old) diff.added.push(publicEntry(entry));
    else if (!isSame(old, entry)) {
      diff.changed.push({ path: entry.path, before: publicEntry(old), after: publicEntry(entry) });
    }
  }
  diff.removed = before.filter((entry) => !findAfter(entry.path)).map(publicEntry);
  return diff;
}

/** Whether two entries with the same path are equal. */
function isSame(a: Entry, b: Entry): boolean {
  if (a.kind === 'file' && b.kind === 'file')
    return a.sha256 === b.sha256 && a.size === b.size && a.executable === b.executable;
  return listingRecord(a) === listingRecord(b);
}
