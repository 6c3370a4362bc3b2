// The process's worker threads. They start when work first pays for them, and end once they have been idle for a while.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { messageOf, SnapsetError } from '../errors';
import { afterIdle } from '../runtime/system';
import { ownFolder, THREAD_FILE } from '../transfer/own-folder';
import type { TaskName } from '../transfer/tasks';
import { type Answer, errorOf, type Order } from './messages';
import { isWaitingTask } from './task-kinds';

const IDLE_MS = 2000;
const WORKER_OPTIONS = {
  // The application's own preloads and inspector are not for these.
  execArgv: [],
  env: { NODE_TLS_REJECT_UNAUTHORIZED: process.env.NODE_TLS_REJECT_UNAUTHORIZED ?? '' },
  resourceLimits: { maxYoungGenerationSizeMb: 6 },
};

interface Pending {
  name: TaskName;
  resolve(output: unknown): void;
  reject(error: Error): void;
}

export class Thread {
  /** False if it could not start. */
  readonly ready: Promise<boolean>;
  /** The tasks that keep it busy, or wait for their turn. */
  load = 0;
  openLanes = 0;
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;
  private ended: Error | undefined;
  private cancelRetirement = (): void => {};

  constructor(private readonly worker: Worker) {
    this.ready = new Promise((resolve) => {
      worker.on('message', (answer: Answer) => {
        if (answer === 'ready') resolve(true);
        else this.settle(answer);
        this.restIfIdle();
      });
      const end = (cause: unknown): void => {
        resolve(false);
        this.end(cause);
      };
      worker.on('error', end).on('exit', (code) => end(`it exited with ${code}`));
    });
  }

  get isAlive(): boolean {
    return this.ended === undefined;
  }

  run(name: TaskName, input: unknown, buffers: Buffer[], lane?: number): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.ended) throw this.ended;
      const id = ++this.lastId;
      this.worker.postMessage({ id, name, input, buffers, lane } satisfies Order);
      this.pending.set(id, { name, resolve, reject });
      if (!isWaitingTask(name)) this.load++;
      this.cancelRetirement();
      this.worker.ref();
    });
  }

  closeLane(lane: number): void {
    this.openLanes--;
    this.worker.postMessage({ closeLane: lane } satisfies Order);
    this.restIfIdle();
  }

  private settle({ id, output, failure }: Exclude<Answer, 'ready'>): void {
    const pending = this.pending.get(id);
    this.pending.delete(id);
    if (pending && !isWaitingTask(pending.name)) this.load--;
    if (failure) pending?.reject(errorOf(failure));
    else pending?.resolve(output);
  }

  private restIfIdle(): void {
    if (this.pending.size > 0) return;
    this.worker.unref();
    this.cancelRetirement();
    if (this.openLanes > 0) return;
    this.cancelRetirement = afterIdle(IDLE_MS, () => {
      if (this.openLanes > 0) return;
      this.end('it was idle');
      void this.worker.terminate();
    });
  }

  private end(cause: unknown): void {
    this.ended ??= new SnapsetError('internal', `A worker thread ended: ${messageOf(cause)}`, {
      hint: 'Try again. If it keeps happening, give the process more memory, or pass --threads 0.',
      cause,
    });
    for (const { reject } of this.pending.values()) reject(this.ended);
    this.pending.clear();
  }
}

const threads: Thread[] = [];
let canStart: boolean | undefined;

export function mayHaveThreads(): boolean {
  canStart ??= ownFolder() !== undefined;
  return canStart;
}

/** The first `count` threads, once they run. Fewer, or none, if they cannot start; then none is tried again. */
export async function startThreads(count: number, { isPolite }: { isPolite: boolean }): Promise<Thread[]> {
  try {
    for (let at = 0; at < count && canStart; at++) {
      if (!threads[at]?.isAlive)
        threads[at] = new Thread(
          new Worker(join(ownFolder() as string, THREAD_FILE), { ...WORKER_OPTIONS, workerData: { isPolite } }),
        );
    }
  } catch {
    canStart = false;
  }
  const chosen = threads.slice(0, count);
  const started = await Promise.all(chosen.map(({ ready }) => ready));
  if (started.includes(false)) canStart = false;
  return chosen.filter(({ isAlive }) => isAlive);
}
