import fs from 'node:fs';
import { exactStat } from '../disk/file-mark';
import { INLINE_IO_BYTES, ifPresent, lstatIfPresent, removeIfEmpty, removeTree } from '../disk/files';
import { findEntry } from '../format/tree';
import type { Outline } from '../format/tree-rules';
import { yieldToEventLoop } from '../runtime/pace';
import { walk } from './audit';
import type { KnownFiles } from './known-files';

/**
 * Deletes what a version's index lists, or everything, for as long as `mayGoOn` allows. Returns the path of something
 * that stays because someone else put it there. What cannot be deleted is an error, once the rest has gone.
 */
export async function deleteVersionFolder(
  root: string,
  entries: Outline[] | 'everything',
  known: KnownFiles,
  mayGoOn = (): boolean => true,
): Promise<string | undefined> {
  if (!lstatIfPresent(root)?.isDirectory()) {
    await removeTree(root);
    return undefined;
  }
  await known.refresh();
  const folders = [root];
  const failures: unknown[] = [];
  let foreign: string | undefined;
  await walk(root, async (path, found) => {
    if (!mayGoOn()) return false;
    const entry = entries === 'everything' ? undefined : findEntry(entries, path);
    if (entries !== 'everything' && (!entry || (entry.kind === 'directory') !== found.isDirectory())) {
      foreign ??= path;
      return false;
    }
    if (found.isDirectory()) {
      folders.push(`${root}/${path}`);
      makeWritable(`${root}/${path}`);
      return true;
    }
    try {
      await deleteFile(`${root}/${path}`, known);
    } catch (error) {
      failures.push(error);
    }
    return false;
  });
  for (const path of folders.reverse()) {
    if (mayGoOn()) removeIfEmpty(path);
    await yieldToEventLoop();
  }
  if (failures.length > 0) throw failures[0];
  return foreign;
}

async function deleteFile(path: string, known: KnownFiles): Promise<void> {
  const stats = exactStat(path);
  if (!stats || known.unlinkIfShared(path, stats)) return;
  if (stats.size <= INLINE_IO_BYTES) ifPresent(() => fs.unlinkSync(path));
  else await removeTree(path);
}

/** An application may have made a folder read-only, as Go does with its caches. If it is not ours, deleting says so. */
function makeWritable(path: string): void {
  const stats = lstatIfPresent(path);
  if (stats && (stats.mode & 0o700) !== 0o700 && stats.uid === process.geteuid?.())
    fs.chmodSync(path, stats.mode | 0o700);
}
