import { unlessDamage } from '../../disk/files';
import { hashFile } from '../../disk/hash-file';
import { throwIfAborted } from '../../errors';
import { KIB, MIB } from '../../format/limits';
import type { FileEntry } from '../../format/tree';
import { Crew, type Staffing } from '../../workers/task-runner';

/** Of a file, in one task and in one read. */
export const HASH_STEP_BYTES = 8 * MIB;
export const HASH_READ_BYTES = 256 * KIB;

export interface Hashing {
  staffing: Staffing;
  signal?: AbortSignal;
}

/** A large file is hashed on a worker thread. */
export async function hasContentOf(file: FileEntry, path: string, { staffing, signal }: Hashing): Promise<boolean> {
  const hashing = file.size > HASH_STEP_BYTES ? hashInSteps(file, path, staffing, signal) : hashFile(path, signal);
  return (await hashing.catch(unlessDamage)) === file.sha256;
}

async function hashInSteps(
  { size }: FileEntry,
  path: string,
  staffing: Staffing,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const crew = new Crew(staffing, { bytes: size, files: 1 });
  const [lane, window] = [crew.lane(), crew.buffers.take(HASH_READ_BYTES)];
  try {
    for (let start = 0; ; start += HASH_STEP_BYTES) {
      throwIfAborted(signal);
      const isLast = start + HASH_STEP_BYTES >= size;
      // Past the end, so that a file that has grown does not pass.
      const end = isLast ? size + 1 : start + HASH_STEP_BYTES;
      const sha256 = await lane.run('hashRange', { path, start, end, isLast }, window);
      if (isLast) return sha256;
    }
  } finally {
    lane.close();
  }
}
