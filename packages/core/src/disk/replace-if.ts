import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { SnapsetError } from '../errors';
import { RETRY_LIMITS } from '../runtime/retries';
import { type Runtime, sleep } from '../runtime/runtime';
import { ensureFolder, ifPresent, lstatIfPresent, namesIn, removeIfEmpty, removeTree, tryRename } from './files';

/** A holder needs the lock for microseconds. Breaking it too early costs that holder a retry, and nothing else. */
const ABANDONED_LOCK_MS = 1000;
const ABANDONED_TEMP_MS = 10 * 60_000;

export interface Replacement {
  /** A folder on the target's file system, for the lock and temporary files. */
  workFolder: string;
  lockName: string;
  target: string;
  /** Creates the new file or link at the given path. */
  create(path: string): void | Promise<void>;
  /** Runs under the lock, with the path given to `create`. */
  condition(path: string): boolean;
}

/**
 * Replaces `target` if `condition` holds, atomically among processes, even ones killed or paused in here.
 *
 * The lock is a folder that holds the new file. Renaming a folder onto it fails while it is not empty. To break an
 * abandoned lock is to delete the file in it, so a holder that wakes up late has nothing left to rename onto the target.
 */
export async function replaceIf(runtime: Runtime, replacement: Replacement): Promise<boolean> {
  const { workFolder, target } = replacement;
  const lock = join(workFolder, `${replacement.lockName}.lock`);
  for (let attempt = 0; attempt < RETRY_LIMITS.brokenLocks; attempt++) {
    const name = randomUUID();
    const folder = join(workFolder, `${name}.tmp`);
    const locked = join(lock, name);
    ensureFolder(folder);
    try {
      await replacement.create(join(folder, name));
      if (!(await acquire(runtime, folder, lock))) continue;
      if (!replacement.condition(locked)) return false;
      if (tryRename(locked, target)) return true;
    } finally {
      ifPresent(() => fs.unlinkSync(locked));
      removeIfEmpty(lock);
      fs.rmSync(folder, { recursive: true, force: true });
    }
  }
  throw new SnapsetError('disk', `Could not keep the lock ${lock}`, { hint: 'Check that its disk is responding.' });
}

async function acquire(runtime: Runtime, folder: string, lock: string): Promise<boolean> {
  let holder: string | undefined;
  let since = 0;
  while (!tryRename(folder, lock)) {
    if (!lstatIfPresent(folder)) return false;
    // Timed on our own clock from when we first saw this holder: file times may come from another machine.
    const [name] = namesIn(lock);
    if (name !== holder) [holder, since] = [name, runtime.elapsed()];
    else if (name && runtime.elapsed() - since > ABANDONED_LOCK_MS) await removeTree(join(lock, name));
    await sleep(runtime, 1 + runtime.random() * 5);
  }
  return true;
}

export function tempPathIn(workFolder: string): string {
  return join(workFolder, `${randomUUID()}.tmp`);
}

/** Removes the temporary files that killed writers left in `workFolder`. */
export async function removeAbandonedTemps(workFolder: string): Promise<void> {
  // By the file system's own clock, which may be another machine's.
  const now = lstatIfPresent(workFolder)?.mtimeMs ?? 0;
  for (const name of namesIn(workFolder).filter((candidate) => candidate.endsWith('.tmp'))) {
    const stats = lstatIfPresent(join(workFolder, name));
    if (stats && now - stats.mtimeMs > ABANDONED_TEMP_MS) await removeTree(join(workFolder, name));
  }
}
