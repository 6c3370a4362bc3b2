import fs from 'node:fs';
import { lookAt } from '../disk/file-mark';
import { isAbsent, lstatIfPresent, unlessDamage } from '../disk/files';
import { hashFile } from '../disk/hash-file';
import { parentOf } from '../format/paths';
import type { FileEntry, TreeEntry } from '../format/tree';
import { breathe } from '../runtime/pace';

/** Whether a file of the right shape has the right bytes. */
export type ContentCheck = (file: FileEntry, path: string, stats: fs.BigIntStats) => Promise<boolean>;

interface AuditOptions {
  /** Without it, only the shape of each entry is looked at. */
  content?: ContentCheck;
  signal?: AbortSignal;
  advance?: (bytes: number) => void;
}

/** The entries that are missing from a folder, or wrong in it, in order. */
export async function findDamage(
  root: string,
  entries: TreeEntry[],
  { content, signal, advance }: AuditOptions,
): Promise<TreeEntry[]> {
  const damaged: TreeEntry[] = [];
  // Nothing is looked up through a folder that has become a link.
  const badFolders = new Set(lstatIfPresent(root)?.isDirectory() ? [] : ['']);
  for (const entry of entries) {
    const path = `${root}/${entry.path}`;
    const stats = badFolders.has(parentOf(entry.path)) ? undefined : lookAt(path);
    let sound = stats !== undefined && hasShapeOf(entry, stats, path);
    if (entry.kind === 'file') {
      if (stats && sound && content) sound = await content(entry, path, stats);
      advance?.(entry.size);
    }
    if (!sound) damaged.push(entry);
    if (!sound && entry.kind === 'directory') badFolders.add(entry.path);
    await breathe(signal);
  }
  return damaged;
}

export function hasShapeOf(entry: TreeEntry, stats: fs.Stats | fs.BigIntStats, path: string): boolean {
  if (entry.kind === 'directory') return stats.isDirectory();
  if (entry.kind === 'symlink') return stats.isSymbolicLink() && fs.readlinkSync(path) === entry.target;
  const isExecutable = (Number(stats.mode) & 0o100) !== 0;
  return stats.isFile() && Number(stats.size) === entry.size && isExecutable === entry.executable;
}

export async function hasContentOf(file: FileEntry, path: string, signal?: AbortSignal): Promise<boolean> {
  return (await hashFile(path, signal).catch(unlessDamage)) === file.sha256;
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
