import fs from 'node:fs';
import { createEntry } from '../disk/create-entry';
import { flushTree } from '../disk/durable';
import { readIfReadable, removeTree } from '../disk/files';
import { quote, SnapsetError } from '../errors';
import { MIB } from '../format/limits';
import { type ChunkedFile, chunksOf, findEntry, type Tree, type TreeEntry } from '../format/tree';
import type { VersionIndex } from '../format/version-index';
import { findDamage, hasShapeOf, walk } from '../local/audit';
import type { KnownFiles } from '../local/known-files';
import { both } from '../runtime/concurrency';
import { yieldToEventLoop } from '../runtime/pace';
import { type CallOptions, track } from '../runtime/progress';
import type { TransferContext } from '../transfer/context';
import { type Hashing, hasContentOf } from '../transfer/files/file-content';
import { FileSharer } from '../transfer/files/file-sharer';
import { FileSink } from '../transfer/files/file-sink';
import { Preallocation } from '../transfer/files/preallocation';
import { type Resumed, WantedChunks } from '../transfer/files/wanted-chunks';
import type { ChunkSource } from '../transfer/read/chunk-source';
import { LocalSource, type ReusableVersion } from '../transfer/read/local-source';

export interface Assembly extends CallOptions {
  /** A staging folder. It may hold the unfinished work of an earlier run, on this version or another. */
  root: string;
  tree: VersionIndex;
  entries: TreeEntry[];
  reusable: ReusableVersion[];
  known: KnownFiles;
  /** Hash the files that are taken whole, even known ones. */
  rehash: boolean;
  /** Where the chunks come from that no local version has, cheapest first. */
  remoteSources: ChunkSource[];
  /** Deletes the abandoned downloads among the reusable versions. */
  dropLeftovers(): Promise<unknown>;
  transfer: TransferContext;
}

export interface Assembled extends Pick<FileSharer, 'linkedInPlace'> {
  /** The size of the content and the deltas that came from the store. */
  fetchedBytes: number;
}

/** Builds a verified, durable version in a staging folder. */
export async function assemble(assembly: Assembly): Promise<Assembled> {
  const { root, tree, entries, reusable, known, rehash, signal } = assembly;
  const sharer = await FileSharer.of(reusable, entries, (file, names) =>
    known.checkShared(file, names, { rehash, signal }),
  );
  const { wanted, preallocation } = await layOut(assembly, sharer);
  if (lackOfRoom(root, wanted.diskBytes)) await assembly.dropLeftovers();
  const lack = lackOfRoom(root, wanted.diskBytes);
  if (lack) throw lack;
  const sink = new FileSink(assembly.transfer, root, tree, wanted, preallocation, signal);
  let fetchedBytes = 0;
  try {
    for (const local of reusable) await new LocalSource(local, tree).deliverTo(sink, { signal });
    await assembly.dropLeftovers();
    await yieldToEventLoop(signal);
    const advance = track(assembly, 'download', wanted.missingBytes);
    for (const source of assembly.remoteSources) fetchedBytes += await source.deliverTo(sink, { advance, signal });
    await sink.finish();
  } catch (error) {
    await sink.abandon();
    throw error;
  }
  const flushed: string[] = [];
  // Links come last, so that nothing is ever written through one.
  for (const entry of entries) {
    if (entry.kind === 'symlink') createEntry(entry.path, () => fs.symlinkSync(entry.target, `${root}/${entry.path}`));
    else flushed.push(entry.path);
    await yieldToEventLoop(signal);
  }
  const [, lost] = await both(
    signal,
    () => flushTree(root, flushed),
    (signal) => findDamage(root, entries, { signal }),
  );
  if (lost.length > 0) throw filesRemoved(root);
  for (const { file, mark } of sink.made) {
    known.addOwn(file, mark);
    await yieldToEventLoop(signal);
  }
  return { fetchedBytes, linkedInPlace: sharer.linkedInPlace };
}

/** Takes the files that are here or can be shared. Returns what is left to make and to write. */
async function layOut(
  { root, tree, entries, transfer, signal }: Assembly,
  sharer: FileSharer,
): Promise<{ wanted: WantedChunks; preallocation: Preallocation }> {
  const wanted = new WantedChunks(tree);
  const preallocation = new Preallocation(root);
  const kept = await pruneStaging(root, entries);
  const absent: ChunkedFile[] = [];
  for (const entry of entries) {
    const path = `${root}/${entry.path}`;
    if (entry.kind === 'directory' && !kept.has(entry.path)) preallocation.addFolder(entry.path);
    if (entry.kind === 'file') {
      const resumed = kept.has(entry.path) ? await resumeFile(tree, entry, path, { transfer, signal }) : undefined;
      if (typeof resumed === 'object') wanted.add(entry, resumed);
      if (!resumed) absent.push(entry);
    }
    await yieldToEventLoop(signal);
  }
  for (const file of await sharer.share(root, absent, preallocation, { transfer, signal })) {
    // A file of one chunk is made when that arrives.
    if (file.chunks.length !== 1) preallocation.addFile(file);
    wanted.add(file);
    await yieldToEventLoop(signal);
  }
  return { wanted, preallocation };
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

/**
 * Keeps what it can of a file from an earlier download. If nothing can be used, it deletes the file and returns
 * undefined.
 */
async function resumeFile(
  tree: Tree,
  file: ChunkedFile,
  path: string,
  hashing: Hashing,
): Promise<'whole' | Resumed | undefined> {
  const stats = fs.lstatSync(path);
  const sealed = (stats.mode & 0o222) === 0;
  if (sealed && hasShapeOf(file, stats, path) && (await hasContentOf(file, path, hashing))) return 'whole';
  // A sealed file may be a link to one of the live version's, and is never written to.
  const isOwn = stats.uid === (process.geteuid?.() ?? stats.uid);
  const open = !sealed && isOwn && stats.nlink === 1 && ((stats.mode & 0o100) !== 0) === file.executable;
  if (!open || file.chunks.length < 2) {
    await removeTree(path);
    return undefined;
  }
  if (stats.size !== file.size) fs.truncateSync(path, file.size);
  const present = new Set<number>();
  for (const { chunk, offset, size } of chunksOf(tree, file)) {
    const bytes = offset + size <= stats.size ? await readIfReadable(path, offset, size) : undefined;
    if (bytes && tree.chunks.matches(chunk, bytes)) present.add(offset);
    await yieldToEventLoop(hashing.signal);
  }
  return { present };
}

/** Asked before the download, so that a worker short of space neither fills its disk nor fetches again and again. */
function lackOfRoom(root: string, neededBytes: number): SnapsetError | undefined {
  const { bavail, bfree, bsize, blocks } = fs.statfsSync(root);
  const freeBytes = (process.geteuid?.() === 0 ? bfree : bavail) * bsize;
  // Some network and FUSE file systems report no size at all.
  if (blocks === 0 || neededBytes <= freeBytes) return undefined;
  const needed = Math.ceil(neededBytes / MIB);
  const free = Math.floor(freeBytes / MIB);
  return new SnapsetError(
    'disk',
    `No space for the new version in ${quote(root)}: it needs ${needed} MiB, and ${free} MiB is free`,
    {
      hint: 'Free some space on that disk.',
    },
  );
}

export function filesRemoved(path: string): SnapsetError {
  return new SnapsetError('disk', `Something removed files from ${quote(path)} while they were being written`, {
    hint: 'Try again, and keep cleaners away from this folder.',
  });
}
