import pLimit from 'p-limit';
import { flush } from '../../disk/durable';
import type { Mark } from '../../disk/file-mark';
import { throwIfAborted } from '../../errors';
import { MIB } from '../../format/limits';
import type { ChunkedFile } from '../../format/tree';
import type { Queue } from '../../runtime/concurrency';
import type { Runner, Sequence } from '../context';
import { wrongFileHash } from '../read/read-chunks';
import { HASH_READ_BYTES, HASH_STEP_BYTES } from './file-content';

/** The kernel starts writing back late. Asking early lets the disk work while the network does. */
const WRITE_BACK_BYTES = 32 * MIB;

interface FileProgress {
  /** Everything before this has been written, and everything before that hashed. */
  written: number;
  hashed: number;
  /** The ranges that were written out of turn: each one's end, by its start. */
  ahead: Map<number, number>;
  sequence?: Sequence;
  isHashing: boolean;
}

/**
 * Checks each file of several chunks against its own hash, which is what the id vouches for, and seals it.
 * It reads back what has been written, so chunks may arrive in any order, and none waits in memory for another.
 */
export class FileChecks {
  private readonly files = new Map<ChunkedFile, FileProgress>();
  private readonly running = new Set<Promise<void>>();
  private readonly failures: unknown[] = [];
  private readonly inTurn: Queue;
  private readonly unflushed = new Map<ChunkedFile, number>();
  private isFlushing = false;
  private isAbandoned = false;

  constructor(
    private readonly root: string,
    private readonly runner: Runner,
    private readonly onSealed: (file: ChunkedFile, mark: Mark) => void,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.inTurn = pLimit(2 * runner.size);
  }

  wrote(file: ChunkedFile, start: number, end: number): void {
    const progress = this.files.get(file) ?? { written: 0, hashed: 0, ahead: new Map(), isHashing: false };
    this.files.set(file, progress);
    const { ahead } = progress;
    ahead.set(start, end);
    for (let next = ahead.get(progress.written); next !== undefined; next = ahead.get(next)) {
      ahead.delete(progress.written);
      progress.written = next;
    }
    if (!progress.isHashing && isDue(file, progress)) this.start(this.hash(file, progress));
    if (file.size >= WRITE_BACK_BYTES) this.writeBack(file, end - start);
  }

  /** Call it once everything has been written. */
  async finish(): Promise<void> {
    await Promise.all(this.running);
    // The kernel reports a failed write-back once, so a later flush would succeed.
    if (this.failures.length > 0) throw this.failures[0];
    const [unfinished] = this.files.keys();
    if (unfinished) throw wrongFileHash(unfinished);
  }

  async abandon(): Promise<void> {
    this.isAbandoned = true;
    await Promise.all(this.running);
    for (const { sequence } of this.files.values()) sequence?.close();
  }

  private async hash(file: ChunkedFile, progress: FileProgress): Promise<void> {
    progress.isHashing = true;
    while (isDue(file, progress) && !this.isAbandoned) await this.inTurn(() => this.hashStep(file, progress));
    progress.isHashing = false;
  }

  private async hashStep(file: ChunkedFile, progress: FileProgress): Promise<void> {
    throwIfAborted(this.signal);
    const start = progress.hashed;
    const end = Math.min(progress.written, progress.hashed + HASH_STEP_BYTES);
    const isLast = end === file.size;
    if (!isLast) progress.sequence ??= this.runner.sequence();
    const window = this.runner.buffers.take(HASH_READ_BYTES);
    const range = { path: `${this.root}/${file.path}`, start, end, sha256: isLast ? file.sha256 : undefined };
    const mark = await (progress.sequence ?? this.runner).run('hashWritten', range, window);
    this.runner.buffers.give(window);
    progress.hashed = end;
    if (!isLast) return;
    progress.sequence?.close();
    this.files.delete(file);
    if (!mark) throw wrongFileHash(file);
    this.onSealed(file, mark);
  }

  private writeBack(file: ChunkedFile, bytes: number): void {
    const unflushed = (this.unflushed.get(file) ?? 0) + bytes;
    const isDue = unflushed >= WRITE_BACK_BYTES && !this.isFlushing;
    this.unflushed.set(file, isDue ? 0 : unflushed);
    if (!isDue) return;
    this.isFlushing = true;
    const flushed = flush(`${this.root}/${file.path}`).finally(() => {
      this.isFlushing = false;
    });
    this.start(flushed);
  }

  private start(work: Promise<void>): void {
    const running: Promise<void> = work
      .catch((error) => void this.failures.push(error))
      .finally(() => this.running.delete(running));
    this.running.add(running);
  }
}

function isDue({ size }: ChunkedFile, { written, hashed }: FileProgress): boolean {
  return written - hashed >= HASH_STEP_BYTES || (written === size && hashed < size);
}
