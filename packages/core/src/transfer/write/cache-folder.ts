// The publisher's cache. Everything in it only saves work, so it may be deleted at any time.
import os from 'node:os';
import { isAbsolute, join, relative } from 'node:path';
import { bestEffort, realPathOf } from '../../disk/files';
import type { LocalIdentity } from './source';

/** Undefined if there is no place for it. The folder may not exist yet. */
export function cacheFolderFor(source: LocalIdentity | undefined): string | undefined {
  const folder = bestEffort(cacheFolder);
  // Inside the source it would be published, and make every version differ from the last.
  return folder !== undefined && source && isInside(folder, source.root) ? undefined : folder;
}

function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME = '' } = process.env;
  // The specification says to ignore a relative path.
  const home = isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(os.homedir(), '.cache');
  return isAbsolute(home) ? join(home, 'snapset') : undefined;
}

/** `root` is a real path. */
function isInside(path: string, root: string): boolean {
  return relative(root, realPathOf(path)).split('/')[0] !== '..';
}
