import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { type Mark, settlesAt } from '../../disk/file-mark';
import { bestEffort, lstatIfPresent, namesIn } from '../../disk/files';
import { removeAbandonedTemps } from '../../disk/replace-if';
import { MAX_CACHE_BYTES, readStatCache, type StatCache, writeStatCache } from '../../disk/stat-cache';
import type { ChunkTable } from '../../format/chunk-table';
import { HASH_BYTES, sha256Hex } from '../../format/hash';
import type { ChunkedFile } from '../../format/tree';
import type { Runtime } from '../../runtime/runtime';
import { cacheFolderFor } from './cache-folder';
import type { LocalIdentity, Source } from './source';

const MAX_SOURCES = 256;
const NAME_PATTERN = /^[0-9a-f]{32}\.scan$/;
const CHUNK_ROW_BYTES = HASH_BYTES + 4;

export interface CacheSettings {
  rehash: boolean;
  full: boolean;
}

/** Takes a chunk's size, and its hash from `start` of `bytes`. */
type AddChunk = (bytes: Buffer, size: number, start: number) => void;

/** The publisher's stat cache for one source: each file's hash and then, if it has several, its chunks' hashes and sizes. */
export class ScanCache {
  private readonly knownAtFirst: number;
  private recalled = 0;

  private constructor(
    private readonly path: string,
    private readonly known: StatCache,
    private readonly runtime: Runtime,
  ) {
    this.knownAtFirst = known.size;
  }

  /** Undefined for a source that is not local, or if there is no place for the cache. */
  static async open({ local }: Source, settings: CacheSettings, runtime: Runtime): Promise<ScanCache | undefined> {
    const path = local && pathFor(local);
    if (path === undefined) return undefined;
    return new ScanCache(path, isUsableAt(path, settings) ? await readStatCache(path) : new Map(), runtime);
  }

  /** Whether an earlier publish left one that this may go by. */
  static isUsable(local: LocalIdentity, settings: CacheSettings): boolean {
    const path = pathFor(local);
    return path !== undefined && isUsableAt(path, settings);
  }

  has(mark: Mark | undefined): boolean {
    return mark !== undefined && this.known.has(mark);
  }

  /** Returns the hash of a file that it has. */
  recall(mark: Mark, size: number, addChunk: AddChunk): string {
    const value = this.known.get(mark) as string;
    this.recalled++;
    const bytes = Buffer.from(value, 'latin1');
    const sizes = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (bytes.length === HASH_BYTES) addChunk(bytes, size, 0);
    for (let at = HASH_BYTES; at < bytes.length; at += CHUNK_ROW_BYTES)
      addChunk(bytes, sizes.getUint32(at + HASH_BYTES), at);
    return bytes.toString('hex', 0, HASH_BYTES);
  }

  /** Ask before a file is read: if not, a write in the same tick as the last one would go unseen. */
  isSettled(mark: Mark | undefined): boolean {
    const now = this.runtime.now();
    return mark !== undefined && settlesAt(mark, now) <= now;
  }

  /** Once every file has been looked up. */
  release(): void {
    this.known.clear();
  }

  /** Only once the source is known not to have changed since the look that gave the marks. */
  async save(
    files: Iterable<[Mark, ChunkedFile]>,
    table: ChunkTable,
    { hasNews }: { hasNews: boolean },
  ): Promise<void> {
    const { path } = this;
    const folder = dirname(path);
    const seconds = this.runtime.now() / 1000;
    if (!hasNews && this.recalled >= this.knownAtFirst && this.knownAtFirst > 0)
      return bestEffort(() => fs.utimesSync(path, seconds, seconds));
    bestEffort(() => fs.mkdirSync(folder, { recursive: true, mode: 0o700 }));
    if (!(await writeStatCache(path, rowsOf(files, table), 0o600))) return this.discard();
    await removeAbandonedTemps(folder).catch(() => {});
    bestEffort(() => trim(folder, path));
  }

  discard(): void {
    bestEffort(() => fs.unlinkSync(this.path));
  }
}

function* rowsOf(files: Iterable<[Mark, ChunkedFile]>, table: ChunkTable): Generator<[Mark, string]> {
  for (const [mark, file] of files) {
    const chunks = file.chunks.length > 1 ? file.chunks : [];
    const bytes = Buffer.allocUnsafe(HASH_BYTES + chunks.length * CHUNK_ROW_BYTES);
    let at = bytes.write(file.sha256, 'hex');
    for (const chunk of chunks) at = bytes.writeUInt32BE(table.sizeOf(chunk), at + table.hashOf(chunk).copy(bytes, at));
    yield [mark, bytes.toString('latin1')];
  }
}

function pathFor(local: LocalIdentity): string | undefined {
  const folder = cacheFolderFor(local);
  return folder && join(folder, `${sha256Hex(JSON.stringify(local)).slice(0, 32)}.scan`);
}

function isUsableAt(path: string, { rehash, full }: CacheSettings): boolean {
  if (rehash || full) return false;
  const stats = bestEffort(() => lstatIfPresent(path));
  if (!stats?.isFile()) return false;
  // Whoever can write it decides what is published.
  return stats.uid === (process.geteuid?.() ?? stats.uid) && (stats.mode & 0o022) === 0;
}

/** Deletes the caches that were used longest ago, until the rest fit. */
function trim(folder: string, own: string): void {
  const caches = namesIn(folder)
    .filter((name) => NAME_PATTERN.test(name))
    .map((name) => join(folder, name))
    .map((path) => ({ path, stats: lstatIfPresent(path) }))
    .map(({ path, stats }) => ({
      path,
      size: stats?.size ?? 0,
      usedAt: path === own ? Infinity : (stats?.mtimeMs ?? 0),
    }))
    .sort((a, b) => b.usedAt - a.usedAt);
  let bytes = 0;
  for (const [rank, { path, size }] of caches.entries()) {
    bytes += size;
    if (rank >= MAX_SOURCES || bytes > MAX_CACHE_BYTES) fs.rmSync(path, { force: true });
  }
}
