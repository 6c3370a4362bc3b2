import fs from 'node:fs';
import { join } from 'node:path';
import {
  exactStat,
  isSameButForCtime,
  isSameButForTimes,
  type Mark,
  markOf,
  settlesAt,
  TICK_MS,
} from '../disk/file-mark';
import { bestEffort } from '../disk/files';
import { readStatCache, type StatCache, writeStatCache } from '../disk/stat-cache';
import type { FileEntry } from '../format/tree';
import { serialQueue } from '../runtime/concurrency';
import { type Runtime, sleep } from '../runtime/runtime';
import type { TransferContext } from '../transfer/context';
import { hasContentOf } from '../transfer/files/file-content';
import type { ContentCheck } from './audit';
import type { Folder } from './folder';

/** Records outlive files that others delete, so there is room for a few versions' worth, and the oldest go. */
const ROOM = { versions: 3, spare: 1024 };
const OPEN_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK;

const contentOf = ({ sha256 }: FileEntry): string => Buffer.from(sha256, 'hex').toString('latin1');

/**
 * The stat cache of a consumer's folder: the hash of each file that has not changed since it was verified.
 * Linking, unlinking and dating a file all change its ctime, so each looks before and records after.
 */
export class KnownFiles {
  private readonly path: string;
  private readonly runtime: Runtime;
  private records: StatCache = new Map();
  /** Changes that the file does not have yet. Other consumers of the folder write it too. */
  private unsaved = new Map<Mark, string | undefined>();
  private markOfFile: Mark | undefined;
  private mostFiles = 0;
  private settledAt = 0;
  private readonly inTurn = serialQueue();

  constructor(
    folder: Folder,
    private readonly transfer: TransferContext,
  ) {
    this.runtime = transfer.runtime;
    this.path = join(folder.work, 'stat-cache');
  }

  /** Takes in what other processes have recorded. `files`: how many the version at hand has. */
  refresh(files = 0): Promise<void> {
    this.mostFiles = Math.max(this.mostFiles, files);
    return this.inTurn(() => this.reload());
  }

  /** Hashes a file unless it is known. With `rehash`, in any case. */
  checker({ rehash = false, signal }: { rehash?: boolean; signal?: AbortSignal }): ContentCheck {
    return async (file, path, stats) => {
      const mark = markOf(stats);
      if (file.size === 0 || (!rehash && this.has(mark, file))) return true;
      const now = this.runtime.now();
      const isWhole = await hasContentOf(file, path, { transfer: this.transfer, signal });
      if (!isWhole) this.record(mark, undefined);
      else if (settlesAt(mark, now) <= now && isStill(path, mark)) this.record(mark, contentOf(file));
      return isWhole;
    };
  }

  /** For a verified, durable file that this process has just made, and has shown to nobody. */
  addOwn(file: FileEntry, mark: Mark): void {
    this.recordOwn(mark, contentOf(file));
  }

  /** Whether `to`, which was linked or cloned from `from` between these two marks, has the file's content. */
  async checkShared(
    file: FileEntry,
    { from, to, before, after }: { from: string; to: string; before: Mark; after: Mark },
    { rehash, signal }: { rehash: boolean; signal?: AbortSignal },
  ): Promise<boolean> {
    const isLink = isSameButForCtime(before, after);
    const isKnown = !rehash && this.has(before, file) && (isLink || isStill(from, before));
    if (isLink && isKnown && after !== before) this.forgetOutdated(before);
    else if (isLink) this.record(before, undefined);
    // The new name is what gets hashed: the old one could be swapped after a look at it.
    if (!isKnown && !(await hasContentOf(file, to, { transfer: this.transfer, signal }))) return false;
    if (isKnown || isStill(to, after)) this.recordOwn(after, contentOf(file));
    return true;
  }

  /** Runs `setTimes`, which must be synchronous. */
  whileDating<T>(path: string, setTimes: () => T): T {
    const before = exactStat(path);
    const result = setTimes();
    const after = exactStat(path);
    if (before && after) this.carry(markOf(before), markOf(after), isSameButForTimes);
    return result;
  }

  /** Call it before deleting a file. If the file is known and has other names, this does it, and returns true. */
  unlinkIfShared(path: string, before: fs.BigIntStats): boolean {
    const mark = markOf(before);
    if (!this.records.has(mark)) return false;
    const fd = before.nlink > 1 ? bestEffort(() => fs.openSync(path, OPEN_FLAGS)) : undefined;
    if (fd === undefined) {
      this.record(mark, undefined);
      return false;
    }
    try {
      fs.unlinkSync(path);
      this.carry(mark, markOf(fs.fstatSync(fd, { bigint: true })), isSameButForCtime);
      return true;
    } finally {
      fs.closeSync(fd);
    }
  }

  /** Resolves once the tick of this process's own changes is over, so that whatever happens next is seen. */
  async save(): Promise<void> {
    if (this.unsaved.size > 0) await this.inTurn(() => this.write());
    const leftMs = this.settledAt - this.runtime.now();
    this.settledAt = 0;
    if (leftMs > 0) await sleep(this.runtime, Math.min(leftMs, TICK_MS));
  }

  private has(mark: Mark, file: FileEntry): boolean {
    return this.records.get(mark) === contentOf(file);
  }

  private carry(before: Mark, after: Mark, isSameFile: (a: Mark, b: Mark) => boolean): void {
    const content = this.records.get(before);
    this.record(before, undefined);
    if (content !== undefined && isSameFile(before, after)) this.recordOwn(after, content);
  }

  /** Nobody waits out a tick of whole seconds: such a file is hashed at the next look. */
  private recordOwn(mark: Mark, content: string): void {
    const now = this.runtime.now();
    const settledAt = settlesAt(mark, now);
    if (settledAt > now + 2 * TICK_MS) return;
    this.settledAt = Math.max(this.settledAt, settledAt);
    this.record(mark, content);
  }

  private record(mark: Mark, content: string | undefined): void {
    if (content !== undefined) this.records.set(mark, content);
    else if (!this.records.delete(mark)) return;
    // One that was never saved needs no deleting, which also bounds this in a folder that cannot be written.
    if (content !== undefined || !this.unsaved.delete(mark)) this.unsaved.set(mark, content);
  }

  /** No file has this mark any more, so it does no harm if it comes back from another process's records. */
  private forgetOutdated(mark: Mark): void {
    this.records.delete(mark);
    this.unsaved.delete(mark);
  }

  private async reload(): Promise<void> {
    const mark = this.lookAtFile();
    if (mark === this.markOfFile) return;
    const records = await readStatCache(this.path);
    for (const [changed, content] of this.unsaved) {
      if (content === undefined) records.delete(changed);
      else records.set(changed, content);
    }
    this.records = records;
    this.markOfFile = mark;
  }

  private async write(): Promise<void> {
    await this.reload();
    const room = this.mostFiles > 0 ? ROOM.versions * this.mostFiles + ROOM.spare : this.records.size;
    for (const oldest of this.records.keys()) {
      if (this.records.size <= room) break;
      this.records.delete(oldest);
    }
    const saving = this.unsaved;
    this.unsaved = new Map();
    if (await writeStatCache(this.path, this.records)) this.markOfFile = this.lookAtFile();
    else this.unsaved = new Map([...saving, ...this.unsaved]);
  }

  private lookAtFile(): Mark | undefined {
    const stats = bestEffort(() => exactStat(this.path));
    return stats && markOf(stats);
  }
}

function isStill(path: string, mark: Mark): boolean {
  const stats = exactStat(path);
  return stats !== undefined && markOf(stats) === mark;
}
