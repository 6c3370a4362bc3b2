import fs from 'node:fs';
import { exactStat } from '../disk/file-mark';
import { hasFileShape } from '../disk/file-shape';
import { isAbsent, lstatIfPresent } from '../disk/files';
import { byPath, parentOf } from '../format/paths';
import type { ChunkedFile, FileEntry, TreeEntry } from '../format/tree';
import { forEachParallel } from '../runtime/concurrency';
import { yieldToEventLoop } from '../runtime/pace';
import { HASH_STEP_BYTES } from '../transfer/files/file-content';

/** Whether a file of the right shape has the right bytes. */
export type ContentCheck = (file: FileEntry, path: string, stats: fs.BigIntStats) => Promise<boolean>;

const LARGE_FILES_AT_ONCE = 8;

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
  const large: { file: ChunkedFile; stats: fs.BigIntStats }[] = [];
  // Nothing is looked up through a folder that has become a link.
  const badFolders = new Set(lstatIfPresent(root)?.isDirectory() ? [] : ['']);
  for (const entry of entries) {
    const path = `${root}/${entry.path}`;
    const stats = badFolders.has(parentOf(entry.path)) ? undefined : exactStat(path);
    let sound = stats !== undefined && hasShapeOf(entry, stats, path);
    if (entry.kind === 'file' && entry.size > HASH_STEP_BYTES && stats && sound && content)
      large.push({ file: entry, stats });
    else if (entry.kind === 'file') {
      if (stats && sound && content) sound = await content(entry, path, stats);
      advance?.(entry.size);
    }
    if (!sound) damaged.push(entry);
    if (!sound && entry.kind === 'directory') badFolders.add(entry.path);
    await yieldToEventLoop(signal);
  }
  await forEachParallel(large, { concurrency: LARGE_FILES_AT_ONCE, signal }, async ({ file, stats }) => {
    if (!(await content?.(file, `${root}/${file.path}`, stats))) damaged.push(file);
    advance?.(file.size);
  });
  return damaged.sort(byPath);
}

export function hasShapeOf(entry: TreeEntry, stats: fs.Stats | fs.BigIntStats, path: string): boolean {
  if (entry.kind === 'directory') return stats.isDirectory();
  if (entry.kind === 'symlink') return stats.isSymbolicLink() && fs.readlinkSync(path) === entry.target;
  return hasFileShape(entry, stats);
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
    await yieldToEventLoop();
  }
}
