import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { isAbsent, lstatIfPresent, readRange } from '../disk/files';
import { systemCode } from '../errors';
import { MIB } from '../format/limits';
import { parentOf } from '../format/paths';
import type { FileEntry, TreeEntry } from '../format/tree';
import { breathe } from '../runtime/pace';

const HASH_WINDOW_BYTES = MIB;

export interface Audit {
  /** The entries that are missing or wrong, in order. */
  damaged: TreeEntry[];
  /** Changes when any file is replaced or written to. */
  fingerprint: string;
}

interface AuditOptions {
  /** Hash every file too. */
  deep: boolean;
  signal?: AbortSignal;
  advance?: (bytes: number) => void;
}

/** Compares a folder with the entries that it should hold. */
export async function audit(
  root: string,
  entries: TreeEntry[],
  { deep, signal, advance }: AuditOptions,
): Promise<Audit> {
  const damaged: TreeEntry[] = [];
  const fingerprint = createHash('sha256');
  // Nothing is looked up through a folder that has become a link.
  const badFolders = new Set(lstatIfPresent(root)?.isDirectory() ? [] : ['']);
  for (const entry of entries) {
    const path = `${root}/${entry.path}`;
    const stats = badFolders.has(parentOf(entry.path)) ? undefined : lstatIfPresent(path);
    let sound = stats !== undefined && hasShapeOf(entry, stats, path);
    if (entry.kind === 'file') {
      fingerprint.update(`${stats?.ino} ${stats?.mtimeMs} ${stats?.mode}\n`);
      if (sound && deep) sound = await hasContentOf(entry, path, signal);
      advance?.(entry.size);
    }
    if (!sound) damaged.push(entry);
    if (!sound && entry.kind === 'directory') badFolders.add(entry.path);
    await breathe(signal);
  }
  return { damaged, fingerprint: fingerprint.digest('hex') };
}

export function hasShapeOf(entry: TreeEntry, stats: fs.Stats, path: string): boolean {
  if (entry.kind === 'directory') return stats.isDirectory();
  if (entry.kind === 'symlink') return stats.isSymbolicLink() && fs.readlinkSync(path) === entry.target;
  return stats.isFile() && stats.size === entry.size && ((stats.mode & 0o100) !== 0) === entry.executable;
}

/** `hashed` carries on from a hash of the file's first bytes. */
export async function hasContentOf(
  file: FileEntry,
  path: string,
  signal?: AbortSignal,
  hashed = { hash: createHash('sha256'), length: 0 },
): Promise<boolean> {
  const window = Buffer.allocUnsafe(Math.min(file.size - hashed.length, HASH_WINDOW_BYTES));
  for (let at = hashed.length; at < file.size; at += window.length) {
    const bytes = await readIfReadable(path, at, Math.min(window.length, file.size - at), window);
    if (!bytes) return false;
    hashed.hash.update(bytes);
    await breathe(signal);
  }
  return hashed.hash.digest('hex') === file.sha256;
}

/** A local file that cannot be read is damage to route around, not a reason to fail. */
export function readIfReadable(
  path: string,
  offset: number,
  length: number,
  into?: Buffer,
): Promise<Buffer | undefined> {
  return readRange(path, offset, length, into).catch((error) => {
    if (isAbsent(error) || ['EACCES', 'EIO', 'EISDIR', 'ELOOP', 'ESPIPE', 'ENXIO'].includes(systemCode(error) ?? ''))
      return undefined;
    throw error;
  });
}

/** Visits what is really in a folder, parents first. It enters a folder only if `visit` returns true. */
export async function walk(
  root: string,
  visit: (path: string, found: fs.Dirent) => boolean | Promise<boolean>,
  folder = '',
): Promise<void> {
  let children: fs.Dirent[] = [];
  try {
    children = fs.readdirSync(`${root}/${folder}`, { withFileTypes: true });
  } catch (error) {
    if (!isAbsent(error)) throw error;
  }
  for (const child of children) {
    const path = folder + child.name;
    if ((await visit(path, child)) && child.isDirectory()) await walk(root, visit, `${path}/`);
    await breathe();
  }
}
