import { advisesChange, type ErrorCode, errorAdvisingChange, messageOf, SnapsetError } from '../errors';
import { KIB, MIB } from '../format/limits';
import type { Network, NetworkSettings } from '../http/network';
import type { HttpRunner } from '../http/thread-transport';
import type { Runtime } from '../runtime/runtime';
import { nextTurn, systemRuntime } from '../runtime/system';
import { type LimitSettings, Limits } from '../stores/limits';
import type { ReliableStore } from '../stores/reliable-store';
import { Traffic } from '../stores/traffic';
import { thisMachine, threadCount } from '../workers/machine';
import { WorkerPool } from '../workers/pool';
import { TaskRunner, type TaskSequence } from '../workers/task-runner';
import { threadScript } from './own-folder';
import { TASKS } from './tasks';

/** A thread takes as long to start as it does to handle about this much. */
const WORTH_THREADS_BYTES = 24 * MIB;
/** Handling a file, however small, takes as long as handling this many bytes. */
const BYTES_PER_FILE = 16 * KIB;

export type Runner = TaskRunner<typeof TASKS>;
export type Sequence = TaskSequence<typeof TASKS>;

/** The size of a job. */
export interface Work {
  bytes: number;
  files: number;
}

export interface TransferSettings extends LimitSettings, NetworkSettings {
  /** Limits that other contexts share, in place of `concurrency` and `maxRate`. */
  limits?: Limits;
  runtime?: Runtime;
  /** The most worker threads, if the user has said. */
  threads?: number;
  /** The transfers run beside an application, which should go first. */
  lowPriority?: boolean;
}

/** A store, and the means to move its bytes. A `Dataset` is one. */
export interface StoreAccess {
  objects: ReliableStore;
  transfer: TransferContext;
}

/** Threads belong to the process, and not to one context. */
const pool = new WorkerPool({
  findScript: threadScript,
  taskError: ({ message, hint, ...fields }) => {
    if (typeof hint !== 'string') return Object.assign(new Error(message), fields);
    const code = fields.code as ErrorCode;
    return advisesChange(fields)
      ? errorAdvisingChange(code, message, { hint })
      : new SnapsetError(code, message, { hint });
  },
  threadError: (cause) =>
    new SnapsetError('internal', `A worker thread ended: ${messageOf(cause)}`, {
      hint: 'Try again. If it keeps happening, give the process more memory, or pass --threads 0.',
      cause,
    }),
});

export function isWorthThreads({ bytes, files }: Work): boolean {
  return bytes + files * BYTES_PER_FILE >= WORTH_THREADS_BYTES;
}

/** The threads, connections and limits with which bytes are moved. */
export class TransferContext {
  readonly runtime: Runtime;
  readonly traffic: Traffic;
  private opening: Promise<Network> | undefined;
  private opened: Network | undefined;
  private hasUsedThreads = false;

  constructor(private readonly settings: TransferSettings = {}) {
    this.runtime = settings.runtime ?? systemRuntime;
    this.traffic = new Traffic(settings.limits ?? new Limits(this.runtime, settings));
  }

  /** A runner for one job, with buffers of its own. It has threads if the job is large enough to pay for them. */
  runnerFor(work: Work): Runner {
    const count = isWorthThreads(work) && pool.canStart ? this.threadCount() : 0;
    const lowPriority = this.settings.lowPriority ?? false;
    this.hasUsedThreads ||= count > 0;
    return new TaskRunner(TASKS, Math.max(count, 1), () => pool.start(count, { lowPriority }));
  }

  /** Starts the threads that a job will need, so that they are running when it begins. */
  prepareFor(work: Work): void {
    this.runnerFor(work);
  }

  /** The network is loaded on first use, so that a directory store does not pay for it. */
  network(): Promise<Network> {
    this.opening ??= this.openNetwork();
    return this.opening;
  }

  close(): void {
    this.opened?.close();
  }

  private threadCount(): number {
    return threadCount(thisMachine(), this.settings.threads, this.settings.lowPriority ?? false);
  }

  private async openNetwork(): Promise<Network> {
    // This takes two steps, since each stops the application for about 10 ms.
    await import('node:https');
    await nextTurn();
    const [{ Network }, { HTTP_TASKS }] = await Promise.all([
      import('../http/network'),
      import('../http/thread-tasks'),
    ]);
    const { traffic } = this;
    const findThreads = async (): Promise<HttpRunner | undefined> => {
      if (!this.hasUsedThreads) return undefined;
      const runner = new TaskRunner(HTTP_TASKS, 1, () => pool.running(this.threadCount()));
      return (await runner.hasThreads()) ? runner : undefined;
    };
    const pace = traffic.hasRateLimit ? (bytes: number) => traffic.pace(bytes) : undefined;
    this.opened = new Network(this.settings, { uploads: traffic.uploads, pace, findThreads });
    return this.opened;
  }
}
