import { createHash } from 'node:crypto';
import { batchesOf } from '../runtime/concurrency';
import { yieldToEventLoop } from '../runtime/pace';
import type { ChunkTable } from './chunk-table';
import { comparePaths } from './paths';

const RECORDS_PER_YIELD = 256;

export interface FileEntry {
  kind: 'file';
  path: string;
  executable: boolean;
  size: number;
  sha256: string;
}

export interface DirectoryEntry {
  kind: 'directory';
  path: string;
}

export interface SymlinkEntry {
  kind: 'symlink';
  path: string;
  target: string;
}

/** One file, folder or link of a version. */
export type Entry = FileEntry | DirectoryEntry | SymlinkEntry;

export interface ChunkedFile extends FileEntry {
  /** Row numbers in the tree's chunk table, in file order. */
  chunks: number[];
}

export type TreeEntry = ChunkedFile | DirectoryEntry | SymlinkEntry;

export interface Tree {
  id: string;
  /** Sorted by `comparePaths`, with every folder listed. */
  entries: TreeEntry[];
  chunks: ChunkTable;
}

/** The entry's record in the canonical listing. Two entries are equal exactly when these are. */
export function listingRecord(entry: Entry): string {
  if (entry.kind === 'directory') return `d\0${entry.path}\0`;
  if (entry.kind === 'symlink') return `l\0${entry.path}\0${entry.target}\0`;
  return `${entry.executable ? 'x' : 'f'}\0${entry.path}\0${entry.size}\0${entry.sha256}\0`;
}

export async function versionId(entries: Entry[]): Promise<string> {
  const hash = createHash('sha256').update('snapset-listing-1\0');
  for (const some of batchesOf(entries, RECORDS_PER_YIELD)) {
    hash.update(some.map(listingRecord).join(''));
    await yieldToEventLoop();
  }
  return hash.digest('hex');
}

export function filesOf<E extends { kind: string }>(entries: E[]): Extract<E, { kind: 'file' }>[] {
  return entries.filter((entry): entry is Extract<E, { kind: 'file' }> => entry.kind === 'file');
}

export function sumOf<T>(items: Iterable<T>, amount: (item: T) => number): number {
  let sum = 0;
  for (const item of items) sum += amount(item);
  return sum;
}

export function totalsOf(entries: Entry[]): { files: number; bytes: number } {
  const files = filesOf(entries);
  return { files: files.length, bytes: sumOf(files, (file) => file.size) };
}

/** Binary search in sorted entries. */
export function findEntry<E extends { path: string }>(entries: E[], path: string): E | undefined {
  let low = 0;
  let high = entries.length - 1;
  while (low <= high) {
    const middle = (low + high) >>> 1;
    const entry = entries[middle] as E;
    const order = comparePaths(entry.path, path);
    if (order === 0) return entry;
    if (order < 0) low = middle + 1;
    else high = middle - 1;
  }
  return undefined;
}

/** Like `findEntry`, for paths that are asked for in order. It goes through the entries once. */
export function finderInOrder<E extends { path: string }>(entries: E[]): (path: string) => E | undefined {
  let at = 0;
  return (path) => {
    for (let entry = entries[at]; entry; entry = entries[++at]) {
      if (entry.path === path) return entries[at++];
      if (comparePaths(entry.path, path) > 0) break;
    }
    return undefined;
  };
}

/** The entry as callers see it: without the chunk numbers. */
export function publicEntry(entry: TreeEntry): Entry {
  if (entry.kind !== 'file') return { ...entry };
  const { chunks: _chunks, ...file } = entry;
  return file;
}

/** Each chunk of a file, with where it starts. */
export function* chunksOf(tree: Tree, file: ChunkedFile): Generator<{ chunk: number; offset: number; size: number }> {
  let offset = 0;
  for (const chunk of file.chunks) {
    const size = tree.chunks.sizeOf(chunk);
    yield { chunk, offset, size };
    offset += size;
  }
}

/** The distinct chunks of some entries, in order of first use. */
export function usedChunks(tree: Tree, entries: TreeEntry[] = tree.entries): number[] {
  const seen = new Uint8Array(tree.chunks.count);
  const used: number[] = [];
  for (const file of filesOf(entries)) {
    for (const chunk of file.chunks) {
      if (!seen[chunk]) used.push(chunk);
      seen[chunk] = 1;
    }
  }
  return used;
}

/** Makes a test for whether a file of `tree` has a chunk of another table. An index may list chunks that no file has. */
export function chunkTest(tree: Tree | undefined, table: ChunkTable): (chunk: number) => boolean {
  const isUsed = new Uint8Array(tree?.chunks.count ?? 0);
  for (const file of filesOf(tree?.entries ?? [])) for (const chunk of file.chunks) isUsed[chunk] = 1;
  return (chunk) => isUsed[tree?.chunks.find(table, chunk) ?? -1] === 1;
}

/** The content that `before` lacks. */
export function newBytes(tree: Tree, before: Tree | undefined): number {
  const isOld = chunkTest(before, tree.chunks);
  const fresh = usedChunks(tree).filter((chunk) => !isOld(chunk));
  return sumOf(fresh, (chunk) => tree.chunks.sizeOf(chunk));
}
