// A pool of worker threads. They start when they are first asked for, and end once they have been idle for a while.
import { Worker } from 'node:worker_threads';
import { afterIdle } from '../runtime/system';
import type { SerializedError, TaskRequest, WorkerRequest, WorkerResponse } from './messages';

const IDLE_MS = 2000;
// The application's own preloads and inspector are not meant for these threads. Tasks get their settings as input.
const WORKER_OPTIONS = { execArgv: [], env: {}, resourceLimits: { maxYoungGenerationSizeMb: 6 } };

export type Script = { path: string } | { source: string };

export interface PoolDefinition {
  /** The program that each thread runs, if there is one. It calls `serveTasks`. */
  findScript(): Script | undefined;
  /** Rebuilds the error that a task threw. */
  taskError(failure: SerializedError): Error;
  /** The error for the tasks that a thread had not finished when it ended. */
  threadError(cause: unknown): Error;
}

interface PendingTask {
  isWaiting: boolean;
  resolve(output: unknown): void;
  reject(error: Error): void;
}

export class Thread {
  /** Resolves to false if the thread could not start. */
  readonly ready: Promise<boolean>;
  /** The number of tasks that keep the thread busy or are queued for it. */
  load = 0;
  openSequences = 0;
  private readonly pending = new Map<number, PendingTask>();
  private lastId = 0;
  private endError: Error | undefined;
  private cancelIdleTimer = (): void => {};

  constructor(
    private readonly worker: Worker,
    private readonly definition: PoolDefinition,
  ) {
    this.ready = new Promise((resolve) => {
      worker.on('message', (response: WorkerResponse) => {
        if (response === 'ready') resolve(true);
        else this.settle(response);
        this.releaseIfIdle();
      });
      const end = (cause: unknown): void => {
        resolve(false);
        this.end(cause);
      };
      worker.on('error', end).on('exit', (code) => end(`it exited with ${code}`));
    });
  }

  get isAlive(): boolean {
    return this.endError === undefined;
  }

  run(task: Omit<TaskRequest, 'id'>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.endError) throw this.endError;
      const id = ++this.lastId;
      this.worker.postMessage({ id, ...task } satisfies WorkerRequest);
      this.pending.set(id, { isWaiting: task.isWaiting === true, resolve, reject });
      if (!task.isWaiting) this.load++;
      this.cancelIdleTimer();
      this.worker.ref();
    });
  }

  closeSequence(sequence: number): void {
    this.openSequences--;
    this.worker.postMessage({ closeSequence: sequence } satisfies WorkerRequest);
    this.releaseIfIdle();
  }

  private settle({ id, output, failure }: Exclude<WorkerResponse, 'ready'>): void {
    const task = this.pending.get(id);
    this.pending.delete(id);
    if (task && !task.isWaiting) this.load--;
    if (failure) task?.reject(this.definition.taskError(failure));
    else task?.resolve(output);
  }

  /** An idle thread must not keep the process alive. */
  private releaseIfIdle(): void {
    if (this.pending.size > 0) return;
    this.worker.unref();
    this.cancelIdleTimer();
    if (this.openSequences > 0) return;
    this.cancelIdleTimer = afterIdle(IDLE_MS, () => {
      if (this.openSequences > 0) return;
      this.end('it was idle');
      void this.worker.terminate();
    });
  }

  private end(cause: unknown): void {
    this.endError ??= this.definition.threadError(cause);
    for (const { reject } of this.pending.values()) reject(this.endError);
    this.pending.clear();
  }
}

export class WorkerPool {
  private readonly threads: Thread[] = [];
  private script: Script | undefined;
  private hasFailed = false;

  constructor(private readonly definition: PoolDefinition) {}

  /** Once a thread has failed to start, no other is tried. */
  get canStart(): boolean {
    this.script ??= this.definition.findScript();
    this.hasFailed ||= this.script === undefined;
    return !this.hasFailed;
  }

  /** Starts those of the first `count` threads that are not running, and returns the ones that then are. */
  start(count: number, workerData: { lowPriority: boolean }): Promise<Thread[]> {
    try {
      for (let at = 0; at < count && this.canStart; at++) {
        if (this.threads[at]?.isAlive) continue;
        this.threads[at] = new Thread(startWorker(this.script as Script, workerData), this.definition);
      }
    } catch {
      this.hasFailed = true;
    }
    return this.running(count);
  }

  /** Those of the first `count` threads that run. It waits for any that are starting. */
  async running(count: number): Promise<Thread[]> {
    const chosen = this.threads.slice(0, count);
    const started = await Promise.all(chosen.map(({ ready }) => ready));
    this.hasFailed ||= started.includes(false);
    return chosen.filter(({ isAlive }) => isAlive);
  }
}

function startWorker(script: Script, workerData: object): Worker {
  const options = { ...WORKER_OPTIONS, workerData };
  if ('path' in script) return new Worker(script.path, options);
  // Inside a function, since the variables of a bare script are globals, which are slow.
  return new Worker(`(function () {${script.source}\n})()`, { ...options, eval: true });
}
