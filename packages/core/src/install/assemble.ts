import fs from 'node:fs';
import { flushTree } from '../disk/durable';
import { makeFolder, removeTree } from '../disk/files';
import { quote, SnapsetError } from '../errors';
import { MIB } from '../format/limits';
import { type ChunkedFile, chunksOf, findEntry, type Tree, type TreeEntry } from '../format/tree';
import type { VersionIndex } from '../format/version-index';
import { findDamage, hasContentOf, hasShapeOf, readIfReadable, walk } from '../local/audit';
import type { KnownFiles } from '../local/known-files';
import type { BorrowedChunk } from '../read/read-chunks';
import type { StoredDeltas } from '../read/stored-deltas';
import { both } from '../runtime/concurrency';
import { breathe } from '../runtime/pace';
import { type CallOptions, track } from '../runtime/progress';
import { ChunkWriter } from './chunk-writer';
import { createEntry } from './create-entry';
import { copyChunks, type Donor, FileSharer } from './donors';
import { chunksByDelta } from './from-deltas';

export interface Assembly extends CallOptions {
  /** A staging folder. It may hold the unfinished work of an earlier run, on this version or another. */
  root: string;
  tree: VersionIndex;
  entries: TreeEntry[];
  donors: Donor[];
  known: KnownFiles;
  /** Hash the files that are taken whole, even known ones. */
  rehash: boolean;
  deltas: StoredDeltas | undefined;
  /** Deletes the abandoned downloads among the donors. */
  dropLeftovers(): Promise<unknown>;
  fetch(chunks: number[], checkedByCaller: (chunk: number) => boolean): AsyncIterable<BorrowedChunk>;
}

export interface Assembled extends Pick<FileSharer, 'linkedInPlace'> {
  /** Of content and of deltas. */
  fetchedBytes: number;
}

/** Builds a verified, durable version in a staging folder. */
export async function assemble(assembly: Assembly): Promise<Assembled> {
  const { root, tree, entries, donors, known, signal } = assembly;
  const writer = new ChunkWriter(root, tree, signal);
  const sharer = await FileSharer.of(donors, known, assembly.rehash);
  let fetchedBytes: number;
  let written: ChunkedFile[];
  try {
    written = await layOut(assembly, sharer, writer);
    if (lackOfRoom(root, writer.diskBytes)) await assembly.dropLeftovers();
    const lack = lackOfRoom(root, writer.diskBytes);
    if (lack) throw lack;
    for (const donor of donors) await copyChunks(donor, tree, writer, signal);
    await assembly.dropLeftovers();
    fetchedBytes = await download(assembly, writer);
    await writer.finish();
  } catch (error) {
    await writer.abandon();
    throw error;
  }
  // Links come last, so that nothing is ever written through one.
  for (const entry of entries) {
    if (entry.kind === 'symlink') createEntry(entry.path, () => fs.symlinkSync(entry.target, `${root}/${entry.path}`));
    await breathe(signal);
  }
  const flushed = entries.filter(({ kind }) => kind !== 'symlink').map(({ path }) => path);
  const [, lost] = await both(
    signal,
    () => flushTree(root, flushed),
    (signal) => findDamage(root, entries, { signal }),
  );
  if (lost.length > 0) throw purged(root);
  for (const file of written) {
    known.addOwn(file, `${root}/${file.path}`);
    await breathe(signal);
  }
  return { fetchedBytes, linkedInPlace: sharer.linkedInPlace };
}

async function download(assembly: Assembly, writer: ChunkWriter): Promise<number> {
  const { tree: index, donors, deltas, signal } = assembly;
  const { wants, missingBytes } = writer;
  const advance = track(assembly, 'download', missingBytes);
  const write = async (chunks: AsyncIterable<BorrowedChunk>): Promise<void> => {
    for await (const { chunk, bytes } of chunks) {
      await writer.put(chunk, bytes);
      advance(bytes.length);
    }
  };
  let fetchedBytes = 0;
  const onFetched = (bytes: number): void => {
    fetchedBytes += bytes;
  };
  if (deltas) await write(chunksByDelta(deltas, { index, donors, wants, missingBytes, onFetched, signal }));
  onFetched(writer.missingBytes);
  await write(assembly.fetch(writer.missing(), writer.checksLater));
  return fetchedBytes;
}

/** Makes the folders, takes the files that are here or can be shared, and returns those that it asks the writer for. */
async function layOut(assembly: Assembly, sharer: FileSharer, writer: ChunkWriter): Promise<ChunkedFile[]> {
  const { root, tree, entries, signal } = assembly;
  const own: ChunkedFile[] = [];
  const kept = await pruneStaging(root, entries);
  for (const entry of entries) {
    const path = `${root}/${entry.path}`;
    if (entry.kind === 'directory' && !kept.has(entry.path)) createEntry(entry.path, () => makeFolder(path));
    if (entry.kind === 'file') {
      const resumed = kept.has(entry.path) && (await resumeFile(tree, entry, path, writer, signal));
      const isShared = !resumed && (await sharer.share(entry, path, signal));
      if (!resumed && !isShared) writer.want(entry);
      // A resumed file that is whole may be a link to one that is in use.
      if (!isShared && resumed !== 'whole') own.push(entry);
    }
    await breathe(signal);
  }
  return own;
}

/** Returns the paths that stay. They come from the folder's own listing, so a name that only looks equal is not one. */
async function pruneStaging(root: string, entries: TreeEntry[]): Promise<Set<string>> {
  const kept = new Set<string>();
  await walk(root, async (path, found) => {
    const kind = findEntry(entries, path)?.kind;
    const fits = (kind === 'directory' && found.isDirectory()) || (kind === 'file' && found.isFile());
    if (fits) kept.add(path);
    else await removeTree(`${root}/${path}`);
    return fits;
  });
  return kept;
}

/** False if nothing of the file could be used; it is then gone. */
async function resumeFile(
  tree: Tree,
  file: ChunkedFile,
  path: string,
  writer: ChunkWriter,
  signal?: AbortSignal,
): Promise<'whole' | 'in part' | false> {
  const stats = fs.lstatSync(path);
  const sealed = (stats.mode & 0o222) === 0;
  if (sealed && hasShapeOf(file, stats, path) && (await hasContentOf(file, path, signal))) return 'whole';
  // A sealed file may be a link to one of the live version's, and is never written to.
  const isOwn = stats.uid === (process.geteuid?.() ?? stats.uid);
  const open = !sealed && isOwn && stats.nlink === 1 && ((stats.mode & 0o100) !== 0) === file.executable;
  if (!open || file.chunks.length < 2) {
    await removeTree(path);
    return false;
  }
  if (stats.size > file.size) fs.truncateSync(path, file.size);
  const present = new Set<number>();
  for (const { chunk, offset, size } of chunksOf(tree, file)) {
    const bytes = offset + size <= stats.size ? await readIfReadable(path, offset, size) : undefined;
    if (bytes && tree.chunks.matches(chunk, bytes)) present.add(offset);
    await breathe(signal);
  }
  writer.want(file, { present, size: Math.min(stats.size, file.size) });
  return 'in part';
}

/** Asked before the download, so that a worker short of space neither fills its disk nor fetches again and again. */
function lackOfRoom(root: string, neededBytes: number): SnapsetError | undefined {
  const { bavail, bfree, bsize, blocks } = fs.statfsSync(root);
  const freeBytes = (process.geteuid?.() === 0 ? bfree : bavail) * bsize;
  // Some network and FUSE file systems report no size at all.
  if (blocks === 0 || neededBytes <= freeBytes) return undefined;
  const [needed, free] = [Math.ceil(neededBytes / MIB), Math.floor(freeBytes / MIB)];
  return new SnapsetError(
    'disk',
    `No space for the new version in ${quote(root)}: it needs ${needed} MiB, and ${free} MiB is free`,
    {
      hint: 'Free some space on that disk.',
    },
  );
}

export function purged(path: string): SnapsetError {
  return new SnapsetError('disk', `Something removed files from ${quote(path)} while they were being written`, {
    hint: 'Try again, and keep cleaners away from this folder.',
  });
}
