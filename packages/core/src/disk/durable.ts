import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { systemCode } from '../errors';
import { forEachParallel } from '../runtime/concurrency';
import { ensureFolder, INLINE_IO_BYTES } from './files';

/** Past this many paths, one flush of the file system is about ten times faster than an fsync each. */
const BULK_FLUSH_PATHS = 64;

/** A fork stops a process for as long as its page tables take to copy: about a millisecond for each 100 MiB. */
const MAX_FORKED_BYTES = 192 * 1024 * 1024;

let isOwnProcess = false;

/** For the command, which has no application that a fork could hold up. */
export function allowForks(): void {
  isOwnProcess = true;
}

/** Makes one file, or one folder's list of names, durable. */
export async function flush(path: string): Promise<void> {
  const fd = fs.openSync(path, 'r');
  try {
    await new Promise<void>((resolve, reject) => fs.fsync(fd, (error) => (error ? reject(error) : resolve())));
  } catch (error) {
    // Some network file systems cannot flush a folder, and need not.
    if (!['EINVAL', 'ENOTSUP'].includes(systemCode(error) ?? '')) throw error;
  } finally {
    fs.closeSync(fd);
  }
}

/** Makes `root` and the `paths` under it durable. */
export async function flushTree(root: string, paths: string[]): Promise<void> {
  if (paths.length > BULK_FLUSH_PATHS && (await flushFileSystem(root))) return;
  await forEachParallel(['.', ...paths], { concurrency: 4 }, (path) => flush(`${root}/${path}`));
}

/** Node has no syncfs, so this runs `sync -f`. False where that is missing (distroless images, macOS) or fails. */
async function flushFileSystem(path: string): Promise<boolean> {
  if (process.platform !== 'linux' || (!isOwnProcess && process.memoryUsage.rss() > MAX_FORKED_BYTES)) return false;
  try {
    await promisify(execFile)('/bin/sync', ['-f', path]);
    return true;
  } catch {
    return false;
  }
}

export async function writeDurably(path: string, body: Uint8Array | string): Promise<void> {
  if (body.length <= INLINE_IO_BYTES) fs.writeFileSync(path, body, { flag: 'wx' });
  else await fs.promises.writeFile(path, body, { flag: 'wx' });
  await flush(path);
}

/** `mkdir -p`, with each new folder recorded durably in its parent. */
export async function makeFolders(path: string): Promise<void> {
  for (const made of ensureFolder(path)) await flush(dirname(made));
}
