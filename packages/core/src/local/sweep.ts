import fs from 'node:fs';
import { join } from 'node:path';
import {
  ensureFolder,
  INLINE_IO_BYTES,
  ifPresent,
  lstatIfPresent,
  namesIn,
  removeIfEmpty,
  removeTree,
  tryRename,
} from '../disk/files';
import { removeAbandonedTemps } from '../disk/replace-if';
import { findEntry, type TreeEntry } from '../format/tree';
import { breathe } from '../runtime/pace';
import { walk } from './audit';
import type { Folder } from './folder';
import { type Holds, nameOfTag } from './holds';
import { loadRecord, localEntries } from './record';

/** Deletes the local versions that are not current, not held, and past their grace. Returns their names. */
export async function sweepVersions(
  folder: Folder,
  holds: Holds,
  { now, graceMs, spare }: { now: number; graceMs: number; spare: string[] },
): Promise<string[]> {
  // With no grace, a clock that has stepped back must not grant some.
  const cutoff = graceMs === 0 ? Number.POSITIVE_INFINITY : now - graceMs;
  holds.removeDead();
  await removeAbandonedTemps(folder.work);
  // Holds before `current`: a consumer lets go of its hold only after it has switched.
  const isWanted = (name: string): boolean =>
    spare.includes(name) ||
    holds.isHeld(name) ||
    name === folder.currentName() ||
    (folder.lastUsed(name) ?? 0) > cutoff;

  const removed: string[] = [];
  for (const name of folder.recordedNames().filter((candidate) => !isWanted(candidate))) {
    // The trash folder first, and then a second look: `Holds.take` relies on this order.
    const trash = join(folder.trash, holds.newTag(name));
    ensureFolder(trash);
    if (isWanted(name)) continue;
    if (lstatIfPresent(folder.versionPath(name)) && !tryRename(folder.versionPath(name), join(trash, 'files')))
      continue;
    if (tryRename(folder.recordPath(name), join(trash, 'record'))) removed.push(name);
  }
  for (const found of namesIn(folder.trash)) {
    const tag = holds.newTag(nameOfTag(found));
    if (tryRename(join(folder.trash, found), join(folder.trash, tag))) await emptyTrash(folder, tag);
  }
  return removed;
}

/** Deletes the half-built versions that nobody is working on. */
export async function sweepStaging(folder: Folder, holds: Holds): Promise<void> {
  for (const tag of namesIn(folder.staging)) {
    if (holds.stateOf(tag) === 'held') continue;
    // Renamed first, so that an owner who was only paused cannot install what is left of it.
    const doomed = join(folder.staging, holds.newTag('doomed'));
    if (tryRename(join(folder.staging, tag), doomed)) await removeTree(doomed);
  }
  const underWay = new Set(namesIn(folder.staging).map(nameOfTag));
  for (const name of namesIn(folder.stagingRecords)) {
    if (!underWay.has(name)) ifPresent(() => fs.unlinkSync(join(folder.stagingRecords, name)));
  }
}

/** Deletes what the version's index lists. Whatever someone else put in its folder goes back to versions/. */
async function emptyTrash(folder: Folder, tag: string): Promise<void> {
  const trash = join(folder.trash, tag);
  const files = join(trash, 'files');
  const name = nameOfTag(tag);
  if (lstatIfPresent(files)?.isDirectory()) {
    const record = (await loadRecord(join(trash, 'record'))) ?? (await loadRecord(folder.recordPath(name)));
    if (record) {
      await removeListed(files, localEntries(record.index, record.target.include));
      if (!tryRename(files, folder.versionPath(name))) tryRename(files, folder.versionPath(tag));
    }
  }
  if (lstatIfPresent(files)) await removeTree(files);
  fs.rmSync(trash, { recursive: true, force: true });
}

async function removeListed(root: string, entries: TreeEntry[]): Promise<void> {
  const folders = [root];
  await walk(root, async (path, found) => {
    const entry = findEntry(entries, path);
    if (!entry || (entry.kind === 'directory') !== found.isDirectory()) return false;
    if (entry.kind === 'directory') folders.push(`${root}/${path}`);
    else if (entry.kind === 'file' && entry.size > INLINE_IO_BYTES) await removeTree(`${root}/${path}`);
    else ifPresent(() => fs.unlinkSync(`${root}/${path}`));
    return true;
  });
  for (const path of folders.reverse()) {
    removeIfEmpty(path);
    await breathe();
  }
}
