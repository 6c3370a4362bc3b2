// In the delta layout, a publisher keeps the packs that its next deltas start from, so that it need not download them.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { bestEffort, lstatIfPresent, namesIn, readRange, removeTree } from '../../disk/files';
import { tempPathIn } from '../../disk/replace-if';
import { integrityError, quote } from '../../errors';
import { sha256Hex } from '../../format/hash';
import { KIB, MIB } from '../../format/limits';
import { sumOf } from '../../format/tree';
import type { IndexedObject } from '../../format/version-index';
import { boundedQueue } from '../../runtime/concurrency';
import type { ReliableStore } from '../../stores/reliable-store';
import type { Runner } from '../context';
import { expectationOf, keyOf, type StoredVersion } from '../read/stored-version';
import { cacheFolderFor } from './cache-folder';
import type { LocalIdentity } from './source';

/** The cache never takes the last of a disk, which the job that is publishing may need. */
const MIN_FREE_BYTES = 1024 * MIB;
/** Fetching a smaller pack takes one short request. */
const MIN_PACK_BYTES = 128 * KIB;
const PARALLEL_READS = 2;

export interface PackCacheSettings {
  source: LocalIdentity | undefined;
  /** Each line of versions has a folder of its own: a channel, or one part of its drafts. */
  line: string[];
  /** The most that all the folders may hold together. */
  maxBytes: number;
}

export class PackCache {
  /** The packs that this publish has checked or written, by hash. One that there was no room for has no path. */
  private readonly paths = new Map<string, Promise<string | undefined>>();
  private readonly inTurn = boundedQueue(PARALLEL_READS);
  private usage: { bytes: number; otherFolders: string[] } | undefined;

  private constructor(
    private readonly store: ReliableStore,
    private readonly folder: string,
    private readonly maxBytes: number,
  ) {}

  /** Undefined if there is no place for it. This touches no file. */
  static at(store: ReliableStore, { source, line, maxBytes }: PackCacheSettings): PackCache | undefined {
    const root = cacheFolderFor(source);
    const name = [store.url, JSON.stringify(line)].map((text) => sha256Hex(text).slice(0, 16)).join('-');
    return root === undefined ? undefined : new PackCache(store, join(root, 'packs', name), maxBytes);
  }

  /** The path of a verified copy of the pack. It is downloaded if it is not here, and there is room for it. */
  pathOf(
    stored: StoredVersion,
    pack: IndexedObject,
    runner: Runner,
    signal?: AbortSignal,
  ): Promise<string | undefined> {
    if (pack.size < MIN_PACK_BYTES || stored.index.layout === 'files') return Promise.resolve(undefined);
    const known = this.paths.get(pack.sha256);
    // A download belongs to whoever asked first, and may have been cancelled. Others then go to the store themselves.
    if (known) return known.catch(() => undefined);
    const finding = this.inTurn(() => this.checkOrFetch(stored, pack, runner, signal));
    this.paths.set(pack.sha256, finding);
    return finding;
  }

  /** Takes a pack that is being uploaded. */
  async keep(pack: IndexedObject, body: Uint8Array): Promise<void> {
    if (pack.size >= MIN_PACK_BYTES && this.reserve(pack.size)) await this.write(pack, body);
  }

  /** Deletes this line's other packs, and whatever is over the bound. */
  async keepOnly(packs: IndexedObject[]): Promise<void> {
    const wanted = new Set(packs.map(({ sha256 }) => sha256));
    const paths = pathsIn(this.folder);
    if (paths.length === 0) return;
    for (const path of paths) if (!wanted.has(basename(path))) await removeTree(path).catch(() => {});
    this.usage = undefined;
    // The bound may have been lowered.
    for (const path of pathsIn(this.folder)) if (!this.reserve(0)) this.drop(path);
    bestEffort(() => fs.rmdirSync(this.folder));
  }

  /** For a purge: deletes what every line of this dataset has here. */
  async forgetDataset(): Promise<void> {
    for (const folder of this.foldersOfDataset()) await removeTree(folder).catch(() => {});
  }

  private drop(path: string): void {
    const stats = bestEffort(() => lstatIfPresent(path));
    if (this.usage && stats?.nlink === 1) this.usage.bytes -= stats.size;
    bestEffort(() => fs.unlinkSync(path));
  }

  private foldersOfDataset(): string[] {
    const [dataset] = basename(this.folder).split('-');
    return pathsIn(dirname(this.folder)).filter((folder) => basename(folder).startsWith(`${dataset}-`));
  }

  /** Channels often share a full copy. Hard links let each line drop it in its own time, and take no more disk. */
  private linkFromOtherLine({ sha256 }: IndexedObject): void {
    const found = this.foldersOfDataset()
      .map((folder) => join(folder, sha256))
      .find((path) => fs.existsSync(path));
    if (found === undefined) return;
    bestEffort(() => fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 }));
    bestEffort(() => fs.linkSync(found, join(this.folder, sha256)));
  }

  private async checkOrFetch(
    stored: StoredVersion,
    pack: IndexedObject,
    runner: Runner,
    signal?: AbortSignal,
  ): Promise<string | undefined> {
    const path = join(this.folder, pack.sha256);
    const buffer = runner.buffers.take(pack.size);
    const isRight = async (): Promise<boolean> => (await runner.run('hashBytes', undefined, buffer)) === pack.sha256;
    if (!bestEffort(() => lstatIfPresent(path))) this.linkFromOtherLine(pack);
    const local = await readRange(path, 0, pack.size, buffer).catch(() => undefined);
    let isHere = local?.length === pack.size && (await isRight());
    if (!isHere && this.reserve(pack.size)) {
      const key = keyOf(stored, pack);
      await this.store.read(key, 0, buffer, expectationOf(stored, pack, signal));
      if (!(await isRight())) throw integrityError(`${quote(key)} does not match its hash`);
      isHere = await this.write(pack, buffer);
    }
    runner.buffers.give(buffer);
    return isHere ? path : undefined;
  }

  private async write({ sha256 }: IndexedObject, body: Uint8Array): Promise<boolean> {
    const temp = tempPathIn(this.folder);
    try {
      await fs.promises.writeFile(temp, body, { mode: 0o600 });
      fs.renameSync(temp, join(this.folder, sha256));
      return true;
    } catch {
      bestEffort(() => fs.unlinkSync(temp));
      return false;
    }
  }

  /**
   * Makes room at the cost of the other lines, the one that was written longest ago first. This line's own packs stay:
   * they are read in order, so to drop the oldest would be to drop each just before it is needed again.
   */
  private reserve(bytes: number): boolean {
    const hasRoom = (): boolean => {
      this.usage ??= usageAround(this.folder);
      const { usage } = this;
      while (usage.bytes + bytes > this.maxBytes) {
        const oldest = usage.otherFolders.shift();
        if (oldest === undefined) return false;
        for (const path of pathsIn(oldest)) this.drop(path);
        bestEffort(() => fs.rmdirSync(oldest));
      }
      if (bytes === 0) return true;
      fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      const { bavail, bsize, blocks } = fs.statfsSync(this.folder);
      // Some network and FUSE file systems report no size at all.
      if (blocks > 0 && bavail * bsize - bytes < MIN_FREE_BYTES) return false;
      usage.bytes += bytes;
      return true;
    };
    return bestEffort(hasRoom) ?? false;
  }
}

function usageAround(own: string): { bytes: number; otherFolders: string[] } {
  const folders = pathsIn(dirname(own));
  const writtenAt = (folder: string): number => lstatIfPresent(folder)?.mtimeMs ?? 0;
  const otherFolders = folders.filter((folder) => folder !== own).sort((a, b) => writtenAt(a) - writtenAt(b));
  return { bytes: sumOf(folders, sizeOfFolder), otherFolders };
}

function sizeOfFolder(folder: string): number {
  return sumOf(pathsIn(folder), sizeOfFile);
}

/** Each link to a file counts for its share. */
function sizeOfFile(path: string): number {
  const stats = bestEffort(() => lstatIfPresent(path));
  return stats ? stats.size / stats.nlink : 0;
}

function pathsIn(folder: string): string[] {
  return (bestEffort(() => namesIn(folder)) ?? []).map((name) => join(folder, name));
}
