import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { systemCode } from '../errors';
import { KIB } from '../format/limits';
import { mayBlock } from '../runtime/pace';

/** Up to this size a synchronous call is quicker than a trip through the thread pool, and too short to notice. */
export const INLINE_IO_BYTES = 256 * KIB;

// Non-blocking, so that a pipe put in a file's place cannot hang the process.
const READ_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;

/** Runs `action`; undefined if it fails with one of the system `codes`. */
export function unless<T>(codes: string[], action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (codes.includes(systemCode(error) ?? '')) return undefined;
    throw error;
  }
}

/** For what is worth trying and not worth failing for. Whatever needs the disk next reports the cause. */
export function bestEffort<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function isAbsent(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes(systemCode(error) ?? '');
}

/** Runs `action`; undefined if its path does not exist. */
export function ifPresent<T>(action: () => T): T | undefined {
  return unless(['ENOENT', 'ENOTDIR'], action);
}

export function lstatIfPresent(path: string): fs.Stats | undefined {
  return ifPresent(() => fs.lstatSync(path, { throwIfNoEntry: false }));
}

/** Follows the links in as much of an absolute path as exists. */
export function realPathOf(path: string): string {
  return bestEffort(() => fs.realpathSync(path)) ?? join(realPathOf(dirname(path)), basename(path));
}

export function namesIn(folder: string): string[] {
  return ifPresent(() => fs.readdirSync(folder)) ?? [];
}

/** False if the source has gone, or a folder that is not empty has the new name: someone else was quicker. */
export function tryRename(from: string, to: string): boolean {
  const renamed = unless(['ENOENT', 'ENOTEMPTY', 'EEXIST'], () => {
    fs.renameSync(from, to);
    return true;
  });
  return renamed ?? false;
}

/**
 * A set-group-id folder that its group may write is one that several users share, as a pod's volume is. What is made in
 * it stays shared whatever the umask, or the next user could neither update nor delete it.
 */
export function makeFolder(path: string): void {
  fs.mkdirSync(path);
  const SHARED = 0o2020;
  if ((fs.statSync(dirname(path)).mode & SHARED) !== SHARED) return;
  bestEffort(() => fs.chmodSync(path, fs.statSync(path).mode | 0o070));
}

/** `mkdir -p`; returns the folders that it made. Node's own reports a full or read-only disk as ENOENT. */
export function ensureFolder(path: string): string[] {
  if (ifPresent(() => fs.statSync(path, { throwIfNoEntry: false }))?.isDirectory()) return [];
  const made = dirname(path) === path ? [] : ensureFolder(dirname(path));
  try {
    makeFolder(path);
  } catch (error) {
    if (systemCode(error) !== 'EEXIST' || !fs.statSync(path).isDirectory()) throw error;
  }
  return [...made, path];
}

export function removeIfEmpty(folder: string): void {
  unless(['ENOENT', 'ENOTDIR', 'ENOTEMPTY', 'EEXIST'], () => fs.rmdirSync(folder));
}

export function removeTree(path: string): Promise<void> {
  return fs.promises.rm(path, { recursive: true, force: true });
}

/** Fewer bytes than asked for if the file ends first. Pass `into` to reuse a buffer. */
export async function readRange(path: string, offset: number, length: number, into?: Buffer): Promise<Buffer> {
  const buffer = into ?? Buffer.allocUnsafe(length);
  const fd = fs.openSync(path, READ_FLAGS);
  try {
    let have = 0;
    while (have < length) {
      const count =
        length <= INLINE_IO_BYTES || mayBlock()
          ? fs.readSync(fd, buffer, have, length - have, offset + have)
          : await readAsync(fd, buffer.subarray(have, length), offset + have);
      if (count === 0) break;
      have += count;
    }
    return buffer.subarray(0, have);
  } finally {
    fs.closeSync(fd);
  }
}

export function readIfReadable(
  path: string,
  offset: number,
  length: number,
  into?: Buffer,
): Promise<Buffer | undefined> {
  return readRange(path, offset, length, into).catch(ignoreUnreadable);
}

/** A local file that cannot be read is damage to route around, not a reason to fail. */
export function ignoreUnreadable(error: unknown): undefined {
  if (isAbsent(error) || ['EACCES', 'EIO', 'EISDIR', 'ELOOP', 'ESPIPE', 'ENXIO'].includes(systemCode(error) ?? ''))
    return;
  throw error;
}

function readAsync(fd: number, into: Buffer, position: number): Promise<number> {
  return new Promise((resolve, reject) => {
    fs.read(fd, into, 0, into.length, position, (error, count) => (error ? reject(error) : resolve(count)));
  });
}

type Range = { offset: number; bytes: Uint8Array };

/** Writes into a file that exists. */
export async function writeRanges(path: string, ranges: Iterable<Range>): Promise<void> {
  const fd = fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NOFOLLOW);
  try {
    for (const range of ranges) {
      if (mayBlock()) writeWhole(fd, range);
      else await writeWholeAsync(fd, range);
    }
  } finally {
    fs.closeSync(fd);
  }
}

/** A full disk shows first as a short write, and only the next one as an error. */
export function writeWhole(fd: number, { offset, bytes }: Range): void {
  for (let at = 0; at < bytes.length; ) at += fs.writeSync(fd, bytes, at, bytes.length - at, offset + at);
}

async function writeWholeAsync(fd: number, { offset, bytes }: Range): Promise<void> {
  for (let at = 0; at < bytes.length; ) {
    at += await new Promise<number>((resolve, reject) => {
      fs.write(fd, bytes, at, bytes.length - at, offset + at, (error, count) =>
        error ? reject(error) : resolve(count),
      );
    });
  }
}
