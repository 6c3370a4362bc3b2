import { lstatIfPresent } from '../disk/files';
import { throwIfAborted } from '../errors';
import { KIB, MIB } from '../format/limits';
import { chunksOf, filesOf, sumOf, type Tree } from '../format/tree';
import type { Folder } from '../local/folder';
import { loadContents, localName, type VersionRecord } from '../local/record';
import { forEachParallel } from '../runtime/concurrency';
import { breathe } from '../runtime/pace';
import type { ChunkWriter, Delivery } from '../transfer/files/file-sink';

/** A local folder that should hold `tree`. Nothing is taken from it unchecked. */
export interface Donor {
  root: string;
  tree: Tree;
  /** Someone may still be writing to it, so its files cannot be shared. */
  unfinished?: boolean;
}

export type ContentsAt = (recordPath: string) => ReturnType<typeof loadContents>;

/** Each donor costs the parsing of its index, and older ones seldom add anything. */
const MAX_LOCAL_DONORS = 2;
const COPY_BATCH = { bytes: 4 * MIB, chunks: 256 };
const LARGE_INDEX_BYTES = 64 * KIB;

/** Starts on the record of `current`, which nearly every update needs, so that it is parsed while the store answers. */
export function donorReader(folder: Folder, name: string, signal?: AbortSignal): ContentsAt {
  const current = folder.currentName();
  const path =
    current !== undefined && !lstatIfPresent(folder.versionPath(name)) ? folder.recordPath(current) : undefined;
  const early = path === undefined ? undefined : loadContents(path, signal);
  early?.catch(() => {}); // Reported if it is asked for.
  return (asked) => (early && asked === path ? early : loadContents(asked, signal));
}

/** A damaged copy of the version itself, the versions used last, and the seed's. */
export async function localDonors(
  folder: Folder,
  seed: Folder | undefined,
  { target, index }: VersionRecord,
  contentsAt: ContentsAt,
): Promise<Donor[]> {
  const name = localName(target);
  const recent = folder.recordedNames().sort((a, b) => (folder.lastUsed(b) ?? 0) - (folder.lastUsed(a) ?? 0));
  const others = [...new Set([folder.currentName(), ...recent])].filter(
    (other) => other !== undefined && other !== name,
  );
  const places = others.slice(0, MAX_LOCAL_DONORS).map((other) => ({ from: folder, other }));
  if (seed) places.push({ from: seed, other: seed.currentName() });

  const own = folder.versionPath(name);
  const donors: Donor[] = lstatIfPresent(own) ? [{ root: own, tree: index }] : [];
  const whole: Donor[] = [];
  for (const { from, other } of places) {
    const isSecond = from === folder && whole.length > 0;
    if (isSecond && !isWorthParsing(target.version.index.size, index, whole)) continue;
    const record = other && (await contentsAt(from.recordPath(other)));
    if (!other || !record) continue;
    const donor = { root: from.versionPath(other), tree: record.tree };
    donors.push(donor);
    if (record.target.include.length === 0) whole.push(donor);
  }
  return donors;
}

/** Once the donors have all but a little, fetching that is quicker than parsing another large index. */
function isWorthParsing(indexBytes: number, tree: Tree, donors: Donor[]): boolean {
  if (indexBytes < LARGE_INDEX_BYTES) return true;
  const offered = new Set(donors.flatMap((donor) => filesOf(donor.tree.entries).map(({ sha256 }) => sha256)));
  return sumOf(filesOf(tree.entries), ({ sha256, size }) => (offered.has(sha256) ? 0 : size)) > 4 * indexBytes;
}

/** Copies from a donor the chunks that the writer still wants. */
export async function copyChunks(donor: Donor, tree: Tree, writer: ChunkWriter, signal?: AbortSignal): Promise<void> {
  const offered = new Map<number, number>();
  for (const chunk of writer.wanted.missing()) {
    const theirs = donor.tree.chunks.find(tree.chunks, chunk);
    if (theirs !== undefined) offered.set(theirs, chunk);
  }
  if (offered.size === 0) return;
  async function* batches(): AsyncGenerator<Delivery['pieces']> {
    let [pieces, bytes]: [Delivery['pieces'], number] = [[], 0];
    for (const file of filesOf(donor.tree.entries)) {
      for (const { chunk: theirs, offset, size } of chunksOf(donor.tree, file)) {
        const chunk = offered.get(theirs);
        if (chunk === undefined || !writer.wanted.wants(chunk)) continue;
        const from = `${donor.root}/${file.path}`;
        pieces.push({ from, start: offset, end: offset + size, rawSize: size, chunks: [{ chunk, start: 0 }] });
        bytes += size;
        if (bytes < COPY_BATCH.bytes && pieces.length < COPY_BATCH.chunks) continue;
        yield pieces;
        [pieces, bytes] = [[], 0];
      }
      await breathe(signal);
    }
    if (pieces.length > 0) yield pieces;
  }
  const { buffers } = writer.crew;
  await forEachParallel(batches(), { concurrency: 2 * writer.crew.size, signal }, async (pieces, signal) => {
    throwIfAborted(signal);
    const buffer = buffers.take(Math.max(...pieces.map(({ rawSize }) => rawSize)));
    await writer.write({ pieces, buffer, name: donor.root, checkEach: true });
    buffers.give(buffer);
  });
}
