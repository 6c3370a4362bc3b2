// The processes of a folder download each version once: one fetches it, and the others wait while it makes progress.
// The lock only saves bytes. Each process builds in a staging folder of its own, so two that both hold it do no harm.
import fs from 'node:fs';
import { basename, join } from 'node:path';
import * as z from 'zod';
import { bestEffort, ensureFolder, lstatIfPresent, namesIn } from '../disk/files';
import { systemCode } from '../errors';
import { childController } from '../runtime/concurrency';
import type { CallOptions, Progress } from '../runtime/progress';
import { type Runtime, repeat, sleep } from '../runtime/runtime';
import type { Folder } from './folder';
import { type Hold, type Holds, nameOfTag } from './holds';
import { parseLocalJson } from './record';

const POLL_MS = 100;
const MAX_HEARTBEAT_MS = 500;
/** A waiting process acts after this share of the stall time-out, so that it is downloading by the end of it. */
const PATIENCE_SHARE = 0.75;
/** A connection that only trickles never times out, and must not hold up the others. */
const MIN_PROGRESS_BYTES = 128 * 1024;

/** `<version>.<number>`. A process takes over by creating the next number, which only one can do. */
const LOCK_FILE_PATTERN = /^[^.]+\.(\d{1,15})$/;

const contentSchema = z.object({
  /** The tag of the owner's hold, which tells whether it still runs. */
  tag: z.string().regex(/^[\w-]+\.\w+$/),
  /** It rises for as long as the owner makes progress. */
  heartbeats: z.number(),
  bytes: z.number(),
  totalBytes: z.number(),
});

type Content = z.infer<typeof contentSchema>;

interface LockFile {
  path: string;
  number: number;
  modifiedAt: number;
  /** Undefined while it is being written. */
  content: Content | undefined;
}

interface LockParts extends CallOptions {
  folder: Folder;
  holds: Holds;
  hold: Hold;
  runtime: Runtime;
  stallTimeoutMs: number;
  traffic: { receivedBytes: number };
}

export class DownloadLock {
  isTaken = false;
  private readonly work: ReturnType<typeof childController>;
  private readonly own: Content;
  private path: string | undefined;
  private openRequests = 0;
  private atLastHeartbeat = { bytes: 0, receivedBytes: 0 };
  private stopHeartbeat: (() => unknown) | undefined;

  constructor(private readonly parts: LockParts) {
    this.work = childController(parts.signal);
    this.own = { tag: parts.hold.tag, heartbeats: 0, bytes: 0, totalBytes: 0 };
  }

  /** For the work that is done under the lock. The signal also aborts once this process has been overtaken. */
  get options(): Required<CallOptions> {
    const onProgress = (progress: Progress): void => {
      if (progress.phase === 'download') {
        this.own.bytes = progress.bytes;
        this.own.totalBytes = progress.totalBytes;
      }
      this.parts.onProgress?.(progress);
    };
    return { signal: this.work.controller.signal, onProgress };
  }

  /** Waits until no other process is making progress. It then takes the lock, if the version is absent or damaged. */
  async take({ isDamaged = false } = {}): Promise<void> {
    const { runtime, signal, onProgress, stallTimeoutMs } = this.parts;
    let last: { state: string; at: number } | undefined;
    for (;;) {
      const files = this.files();
      const live = files.filter((file) => !isAbandoned(file, this.parts.holds));
      const state = JSON.stringify(live.map(({ number, content }) => [number, content]));
      // The files' age counts only at first, since another machine's clock may have dated them.
      const age = last ? 0 : Math.max(runtime.now() - Math.max(...live.map(({ modifiedAt }) => modifiedAt)), 0);
      if (state !== last?.state) last = { state, at: runtime.elapsed() - age };
      const isStalled = runtime.elapsed() - last.at >= PATIENCE_SHARE * stallTimeoutMs;
      if (live.length === 0 || isStalled) {
        if ((!isDamaged && this.isInstalled()) || this.create((files.at(-1)?.number ?? 0) + 1)) return;
      } else {
        const { bytes = 0, totalBytes = 0 } = live.at(-1)?.content ?? {};
        if (totalBytes > 0) onProgress?.({ phase: 'download', bytes, totalBytes });
      }
      await sleep(runtime, POLL_MS, signal);
    }
  }

  /** Whether another process has finished the version meanwhile, which may be why this one's work failed. */
  wasOvertaken(): boolean {
    const hasLostFile = this.path !== undefined && contentOf(this.path)?.tag !== this.own.tag;
    return hasLostFile && this.isInstalled();
  }

  /** While `request` runs, only bytes that arrive count as progress. At other times, it is enough to be running. */
  async whileFetching<T>(request: Promise<T>): Promise<T> {
    this.openRequests++;
    try {
      return await request;
    } finally {
      this.openRequests--;
    }
  }

  /** Once the version is whole, the files of the stalled owners go too. That tells them to stop. */
  release({ isWhole }: { isWhole: boolean }): void {
    this.stopHeartbeat?.();
    this.work.detach();
    for (const { path, content } of this.isTaken ? this.files() : [])
      if (isWhole || content?.tag === this.own.tag) bestEffort(() => fs.unlinkSync(path));
  }

  /** Returns false if another process was quicker. Where no file can be made, this one downloads without a lock. */
  private create(number: number): boolean {
    const { folder, runtime, stallTimeoutMs } = this.parts;
    const path = join(folder.downloads, `${nameOfTag(this.own.tag)}.${number}`);
    bestEffort(() => ensureFolder(folder.downloads));
    try {
      this.write(path, 'wx');
      this.path = path;
      this.stopHeartbeat = repeat(runtime, Math.min(stallTimeoutMs / 10, MAX_HEARTBEAT_MS), () => this.heartbeat());
    } catch (error) {
      if (systemCode(error) !== 'EEXIST') bestEffort(() => fs.unlinkSync(path));
      // The next look would not find a lock that cannot be listed, and would try the same number for ever.
      else if (LOCK_FILE_PATTERN.test(basename(path)) && bestEffort(() => fs.readdirSync(folder.downloads)))
        return false;
    }
    this.isTaken = true;
    return true;
  }

  private heartbeat(): void {
    const { own, path = '' } = this;
    const { receivedBytes } = this.parts.traffic;
    const last = this.atLastHeartbeat;
    const hasFetched = own.bytes !== last.bytes || receivedBytes >= last.receivedBytes + MIN_PROGRESS_BYTES;
    if (this.wasOvertaken()) this.work.controller.abort();
    else if (this.openRequests === 0 || hasFetched) {
      this.atLastHeartbeat = { bytes: own.bytes, receivedBytes };
      own.heartbeats++;
      // The numbers only grow, so the new text covers the old. This flag does not bring back a file that has gone.
      bestEffort(() => this.write(path, 'r+'));
    }
  }

  private write(path: string, flag: 'wx' | 'r+'): void {
    const seconds = this.parts.runtime.now() / 1000;
    fs.writeFileSync(path, JSON.stringify(this.own), { flag });
    bestEffort(() => fs.utimesSync(path, seconds, seconds));
  }

  private isInstalled(): boolean {
    return bestEffort(() => lstatIfPresent(this.parts.folder.versionPath(nameOfTag(this.own.tag)))) !== undefined;
  }

  private files(): LockFile[] {
    return lockFilesIn(this.parts.folder, nameOfTag(this.own.tag));
  }
}

export function removeAbandonedLocks(folder: Folder, holds: Holds): void {
  for (const file of lockFilesIn(folder)) if (isAbandoned(file, holds)) bestEffort(() => fs.unlinkSync(file.path));
}

/** The files of one version, or of all, with the lowest number first. */
function lockFilesIn(folder: Folder, version?: string): LockFile[] {
  const names = bestEffort(() => namesIn(folder.downloads)) ?? [];
  return names
    .filter((name) => version === undefined || nameOfTag(name) === version)
    .flatMap((name) => {
      const path = join(folder.downloads, name);
      const number = LOCK_FILE_PATTERN.exec(name)?.[1];
      const stats = number === undefined ? undefined : bestEffort(() => lstatIfPresent(path));
      return stats ? [{ path, number: Number(number), modifiedAt: stats.mtimeMs, content: contentOf(path) }] : [];
    })
    .sort((a, b) => a.number - b.number);
}

function contentOf(path: string): Content | undefined {
  return bestEffort(() => parseLocalJson(contentSchema, fs.readFileSync(path, 'utf8')));
}

function isAbandoned({ content }: LockFile, holds: Holds): boolean {
  return content !== undefined && holds.stateOf(content.tag) !== 'held';
}
