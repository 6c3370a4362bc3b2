import fs from 'node:fs';
import { join } from 'node:path';

/** The build sets it to the folder of the bundle. It is unset in the source, and wrong inside another's bundle. */
declare const BUNDLE_FOLDER: string | undefined;

export const THREAD_FILE = 'snapset-thread.cjs';

/** Where snapset's built files are. Undefined if it runs from source, or has been bundled into another program. */
export function ownFolder(): string | undefined {
  return typeof BUNDLE_FOLDER === 'string' && fs.existsSync(join(BUNDLE_FOLDER, THREAD_FILE))
    ? BUNDLE_FOLDER
    : undefined;
}
