import fs from 'node:fs';
import { dirname } from 'node:path';
import { createEntry } from '../../disk/create-entry';
import { exactStat, type Mark, markOf } from '../../disk/file-mark';
import { type FileShape, hasFileShape } from '../../disk/file-shape';
import { bestEffort } from '../../disk/files';
import { allSharing, type Sharing, shareFile } from '../../disk/share-file';
import { yieldToEventLoop } from '../../runtime/pace';

/** A reusable file at `from`, for the new version's file at `path`. */
export interface SharingOffer extends FileShape {
  fromRoot: string;
  from: string;
  path: string;
}

/** With the marks of the old name just before, and of the new one just after. */
export interface Shared {
  method: Sharing;
  before: Mark;
  after: Mark;
}

/** Clones or links each file that has the right shape. Its content is the caller's to check. */
export async function shareFiles({
  root,
  offers,
}: {
  root: string;
  offers: SharingOffer[];
}): Promise<(Shared | undefined)[]> {
  const methodsByRoot = new Map<string, Sharing[]>();
  const results: (Shared | undefined)[] = [];
  for (const offer of offers) {
    const methods = methodsByRoot.get(offer.fromRoot) ?? allSharing();
    methodsByRoot.set(offer.fromRoot, methods);
    results.push(shareOne(root, offer, methods));
    await yieldToEventLoop();
  }
  return results;
}

/**
 * Each time Kubernetes mounts a volume with `fsGroup`, it makes every file writable and every folder set-group-id. That
 * is no sign that the file is about to change, so it is made read-only again.
 */
function undoGroupWrite(path: string, stats: fs.BigIntStats | undefined): fs.BigIntStats | undefined {
  if (!stats?.isFile() || (stats.mode & 0o660n) !== 0o660n) return stats;
  if (((exactStat(dirname(path))?.mode ?? 0n) & 0o2070n) !== 0o2070n) return stats;
  bestEffort(() => fs.chmodSync(path, Number(stats.mode) & 0o555));
  return exactStat(path);
}

function shareOne(root: string, offer: SharingOffer, methods: Sharing[]): Shared | undefined {
  const from = `${offer.fromRoot}/${offer.from}`;
  const to = `${root}/${offer.path}`;
  const before = undoGroupWrite(from, exactStat(from));
  // A file that someone made writable may be about to change.
  if (!before || !hasFileShape(offer, before) || before.mode & 0o222n) return undefined;
  const method = createEntry(offer.path, () => shareFile(methods, from, to));
  const after = method && exactStat(to);
  return after && { method, before: markOf(before), after: markOf(after) };
}
