import fs from 'node:fs';
import { createEntry } from '../disk/create-entry';
import { flushTree } from '../disk/durable';
import { readIfReadable, removeTree } from '../disk/files';
import { integrityError, quote, SnapsetError } from '../errors';
import { MIB } from '../format/limits';
import { type ChunkedFile, chunksOf, findEntry, type Tree, type TreeEntry } from '../format/tree';
import type { VersionIndex } from '../format/version-index';
import { findDamage, hasShapeOf, walk } from '../local/audit';
import type { KnownFiles } from '../local/known-files';
import { both } from '../runtime/concurrency';
import { breathe } from '../runtime/pace';
import { type CallOptions, track } from '../runtime/progress';
import { type Hashing, hasContentOf } from '../transfer/files/file-content';
import { FileSharer } from '../transfer/files/file-sharer';
import { ChunkWriter } from '../transfer/files/file-sink';
import { Blanks } from '../transfer/files/preallocation';
import { type Resumed, WantedChunks } from '../transfer/files/wanted-chunks';
import { writeByDeltas } from '../transfer/read/delta-source';
import { wrongChunkHash } from '../transfer/read/read-chunks';
import type { TakePieces } from '../transfer/read/store-source';
import type { StoredDeltas } from '../transfer/read/stored-deltas';
import { Crew, type Staffing } from '../workers/task-runner';
import { copyChunks, type Donor } from './reusable-versions';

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
  staffing: Staffing;
  fetch(strands: number[][], crew: Crew, take: TakePieces): Promise<void>;
}

export interface Assembled extends Pick<FileSharer, 'linkedInPlace'> {
  /** Of content and of deltas. */
  fetchedBytes: number;
}

/** Builds a verified, durable version in a staging folder. */
export async function assemble(assembly: Assembly): Promise<Assembled> {
  const { root, tree, entries, donors, known, signal } = assembly;
  const sharer = await FileSharer.of(donors, entries, known, assembly.rehash);
  const { wanted, blanks } = await layOut(assembly, sharer);
  if (lackOfRoom(root, wanted.diskBytes)) await assembly.dropLeftovers();
  const lack = lackOfRoom(root, wanted.diskBytes);
  if (lack) throw lack;
  const crew = new Crew(assembly.staffing, { bytes: wanted.diskBytes, files: wanted.files.length });
  // The folders are made while the first requests are on their way.
  const writer = new ChunkWriter(root, tree, wanted, crew, blanks.make(crew, signal), signal);
  let fetchedBytes: number;
  try {
    for (const donor of donors) await copyChunks(donor, tree, writer, signal);
    await assembly.dropLeftovers();
    fetchedBytes = await download(assembly, writer);
    await writer.finish();
  } catch (error) {
    await writer.abandon();
    throw error;
  }
  const flushed: string[] = [];
  // Links come last, so that nothing is ever written through one.
  for (const entry of entries) {
    if (entry.kind === 'symlink') createEntry(entry.path, () => fs.symlinkSync(entry.target, `${root}/${entry.path}`));
    else flushed.push(entry.path);
    await breathe(signal);
  }
  const [, lost] = await both(
    signal,
    () => flushTree(root, flushed),
    (signal) => findDamage(root, entries, { signal }),
  );
  if (lost.length > 0) throw purged(root);
  for (const { file, mark } of writer.made) {
    known.addOwn(file, mark);
    await breathe(signal);
  }
  return { fetchedBytes, linkedInPlace: sharer.linkedInPlace };
}

async function download(assembly: Assembly, writer: ChunkWriter): Promise<number> {
  const { tree: index, donors, deltas, signal } = assembly;
  const { wanted } = writer;
  await breathe(signal);
  const advance = track(assembly, 'download', wanted.missingBytes);
  const deltaBytes = deltas ? await writeByDeltas(deltas, { index, donors, writer, advance, signal }) : 0;
  const fetchedBytes = deltaBytes + wanted.missingBytes;
  await assembly.fetch(wanted.strands(writer.crew.size), writer.crew, async (pieces, buffer, key) => {
    const { bytes, wrong, damage } = await writer.write({ pieces, buffer, name: quote(key), checkEach: false });
    if (wrong > 0) throw damage ? integrityError(damage) : wrongChunkHash(key);
    advance(bytes);
  });
  return fetchedBytes;
}

/** Takes the files that are here or can be shared. Returns what is left to make and to write. */
async function layOut(
  { root, tree, entries, staffing, signal }: Assembly,
  sharer: FileSharer,
): Promise<{ wanted: WantedChunks; blanks: Blanks }> {
  const [wanted, blanks] = [new WantedChunks(tree), new Blanks(root)];
  const kept = await pruneStaging(root, entries);
  const absent: ChunkedFile[] = [];
  for (const entry of entries) {
    const path = `${root}/${entry.path}`;
    if (entry.kind === 'directory' && !kept.has(entry.path)) blanks.addFolder(entry.path);
    if (entry.kind === 'file') {
      const resumed = kept.has(entry.path) ? await resumeFile(tree, entry, path, { staffing, signal }) : undefined;
      if (typeof resumed === 'object') wanted.add(entry, resumed);
      if (!resumed) absent.push(entry);
    }
    await breathe(signal);
  }
  for (const file of await sharer.share(root, absent, blanks, { staffing, signal })) {
    // A file of one chunk is made when that arrives.
    if (file.chunks.length !== 1) blanks.addFile(file);
    wanted.add(file);
    await breathe(signal);
  }
  return { wanted, blanks };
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

/** Undefined if nothing of the file could be used; it is then gone. */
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
    await breathe(hashing.signal);
  }
  return { present };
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
