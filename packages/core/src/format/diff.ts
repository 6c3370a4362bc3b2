import { type Entry, findEntry, listingRecord, publicEntry, type TreeEntry } from './tree';

export interface TreeDiff {
  added: Entry[];
  removed: Entry[];
  changed: { path: string; before: Entry; after: Entry }[];
}

export function diffTrees(before: TreeEntry[], after: TreeEntry[]): TreeDiff {
  const diff: TreeDiff = { added: [], removed: [], changed: [] };
  for (const entry of after) {
    const old = findEntry(before, entry.path);
    if (!old) diff.added.push(publicEntry(entry));
    else if (listingRecord(old) !== listingRecord(entry)) {
      diff.changed.push({ path: entry.path, before: publicEntry(old), after: publicEntry(entry) });
    }
  }
  diff.removed = before.filter((entry) => !findEntry(after, entry.path)).map(publicEntry);
  return diff;
}
