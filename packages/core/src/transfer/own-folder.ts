import fs from 'node:fs';
import { join } from 'node:path';
import type { Script } from '../workers/pool';

/** The build sets it to the folder of the bundle. It is unset in the source, and wrong inside another's bundle. */
declare const BUNDLE_FOLDER: string | undefined;

/** The build of the single executable sets it. That holds the built files as assets. */
declare const IS_EXECUTABLE: boolean | undefined;

const THREAD_FILE = 'snapset-thread.cjs';

/** Where snapset's built files are. Undefined if it runs from source, or has been bundled into another program. */
export function ownFolder(): string | undefined {
  return typeof BUNDLE_FOLDER === 'string' && fs.existsSync(join(BUNDLE_FOLDER, THREAD_FILE))
    ? BUNDLE_FOLDER
    : undefined;
}

export function threadScript(): Script | undefined {
  if (typeof IS_EXECUTABLE === 'boolean')
    return { source: process.getBuiltinModule('node:sea').getAsset(THREAD_FILE, 'utf8') };
  const folder = ownFolder();
  return folder === undefined ? undefined : { path: join(folder, THREAD_FILE) };
}
