import { basename } from 'node:path';
import { invalidInput, quote } from '../errors';
import { systemRuntime } from '../runtime/system';
import { PULL_PURPOSE } from './conflicting-consumers';
import { Folder } from './folder';
import { type Hold, Holds } from './holds';
import { LOCAL_NAME_PATTERN } from './record';

/** Keeps the snapshot at `path` in the consumer's folder `dir`, for a user that no consumer here knows of. */
export function holdVersion(dir: string, path: string): Pick<Hold, 'release'> {
  const folder = new Folder(dir, systemRuntime);
  const name = basename(path);
  if (!LOCAL_NAME_PATTERN.test(name) || folder.versionPath(name) !== path)
    throw invalidInput(`${quote(path)} is not a version in ${quote(folder.root)}`, 'Give the "dir" of a load.');
  return new Holds(folder, systemRuntime, PULL_PURPOSE).take(name);
}
