import { ignoreUnreadable } from '../../disk/files';
import { hashFile } from '../../disk/hash-file';
import { throwIfAborted } from '../../errors';
import { KIB, MIB } from '../../format/limits';
import type { FileEntry } from '../../format/tree';
import type { TransferContext } from '../context';

/** How much of a file one task hashes, and how much it reads at a time. */
export const HASH_STEP_BYTES = 8 * MIB;
export const HASH_READ_BYTES = 256 * KIB;

export interface Hashing {
  transfer: TransferContext;
  signal?: AbortSignal;
}

/** A large file is hashed on a worker thread. */
export async function hasContentOf(file: FileEntry, path: string, { transfer, signal }: Hashing): Promise<boolean> {
  const hashing = file.size > HASH_STEP_BYTES ? hashInSteps(file, path, transfer, signal) : hashFile(path, signal);
  return (await hashing.catch(ignoreUnreadable)) === file.sha256;
}

async function hashInSteps(
  { size }: FileEntry,
  path: string,
  transfer: TransferContext,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const runner = transfer.runnerFor({ bytes: size, files: 1 });
  const sequence = runner.sequence();
  const window = runner.buffers.take(HASH_READ_BYTES);
  try {
    for (let start = 0; ; start += HASH_STEP_BYTES) {
      throwIfAborted(signal);
      const isLast = start + HASH_STEP_BYTES >= size;
      // Past the end, so that a file that has grown does not pass.
      const end = isLast ? size + 1 : start + HASH_STEP_BYTES;
      const sha256 = await sequence.run('hashRange', { path, start, end, isLast }, window);
      if (isLast) return sha256;
    }
  } finally {
    sequence.close();
  }
}
