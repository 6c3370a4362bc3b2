import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { isAbsent, lstatIfPresent, readRange } from '../disk/files';
import { hashFile, type PartialHash } from '../disk/hash-file';
import { systemCode } from '../errors';
import { parentOf } from '../format/paths';
import type { FileEntry, TreeEntry } from '../format/tree';
import { breathe } from '../runtime/pace';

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

export async function hasContentOf(
  file: FileEntry,
  path: string,
  signal?: AbortSignal,
  hashed?: PartialHash,
): Promise<boolean> {
  return (await hashFile(path, signal, hashed).catch(unlessDamage)) === file.sha256;
}

export function readIfReadable(path: string, offset: number, length: number): Promise<Buffer | undefined> {
  return readRange(path, offset, length).catch(unlessDamage);
}

/** A local file that cannot be read is damage to route around, not a reason to fail. */
function unlessDamage(error: unknown): undefined {
  if (isAbsent(error) || ['EACCES', 'EIO', 'EISDIR', 'ELOOP', 'ESPIPE', 'ENXIO'].includes(systemCode(error) ?? ''))
    return;
  throw error;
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
