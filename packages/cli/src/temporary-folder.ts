import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A new folder that only this user can read. The caller removes it. */
export function temporaryFolder(): string {
  try {
    return fs.mkdtempSync(join(tmpdir(), 'snapset-'));
  } catch (error) {
    // A container with a read-only root can still write to its shared memory.
    if (!fs.existsSync('/dev/shm')) throw error;
    return fs.mkdtempSync('/dev/shm/snapset-');
  }
}
