import fs from 'node:fs';
import { flush } from '../disk/durable';
import { bestEffort, lstatIfPresent, removeTree, unless } from '../disk/files';
import { tempPathIn } from '../disk/replace-if';
import { filesOf, type TreeEntry } from '../format/tree';
import type { Folder } from '../local/folder';
import type { KnownFiles } from '../local/known-files';
import { yieldToEventLoop } from '../runtime/pace';

/**
 * Dates each file of a version after the one that it will replace in `current`. Web servers, Python's bytecode cache
 * and many others go by the time, in whole seconds, and would take a file that a rollback restores for unchanged.
 */
export async function dateAfterCurrent(
  folder: Folder,
  name: string,
  entries: TreeEntry[],
  { now, known, signal }: { now: number; known: KnownFiles; signal?: AbortSignal },
): Promise<void> {
  const current = folder.currentName();
  if (current === undefined || current === name) return;
  const oldRoot = folder.versionPath(current);
  const newRoot = folder.versionPath(name);
  for (const { path } of filesOf(entries)) {
    const old = bestEffort(() => fs.statSync(`${oldRoot}/${path}`, { throwIfNoEntry: false }));
    const own = old && lstatIfPresent(`${newRoot}/${path}`);
    const earliest = Math.floor((old?.mtimeMs ?? 0) / 1000) + 1;
    if (old && own && own.ino !== old.ino && own.mtimeMs / 1000 < earliest) {
      // A wrong date is no reason to stay on the wrong version.
      await setDate(folder, known, `${newRoot}/${path}`, Math.max(earliest, now / 1000)).catch(() => {});
    }
    await yieldToEventLoop(signal);
  }
}

/** Only its owner may date a file, so another user's is replaced by a copy. */
async function setDate(folder: Folder, known: KnownFiles, path: string, seconds: number): Promise<void> {
  if (unless(['EPERM', 'EACCES'], () => known.whileDating(path, () => fs.utimesSync(path, seconds, seconds) ?? true)))
    return;
  const temp = tempPathIn(folder.work);
  try {
    await fs.promises.copyFile(path, temp, fs.constants.COPYFILE_FICLONE);
    fs.utimesSync(temp, seconds, seconds);
    await flush(temp);
    fs.renameSync(temp, path);
  } finally {
    await removeTree(temp);
  }
}
