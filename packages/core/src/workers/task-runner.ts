import { serialQueue } from '../runtime/concurrency';
import type { Thread } from './pool';
import { SharedBuffers } from './shared-buffers';

/** What the tasks of one sequence keep from one to the next. */
export interface SequenceState {
  close?(): void;
}

/** A task takes plain data and shared buffers, so that it runs alike on a worker thread and on the calling one. */
export type Tasks = Record<string, (input: never, buffers: Buffer[], state: never) => unknown>;

export type RunTask<T extends Tasks> = <Name extends keyof T & string>(
  name: Name,
  input: Parameters<T[Name]>[0],
  ...buffers: Buffer[]
) => Promise<Awaited<ReturnType<T[Name]>>>;

/** Tasks that run in order on one thread, and share their state. */
export interface TaskSequence<T extends Tasks> {
  run: RunTask<T>;
  close(): void;
}

export async function runTask(
  tasks: Tasks,
  { name, input, buffers }: { name: string; input: unknown; buffers: Buffer[] },
  state: SequenceState,
): Promise<unknown> {
  return (tasks[name] as Tasks[string])(input as never, buffers, state as never);
}

let lastSequence = 0;

/** Runs the tasks of one job on the least busy of its threads, or on the calling thread if it has none. */
export class TaskRunner<T extends Tasks> {
  readonly buffers = new SharedBuffers();
  private threads: Promise<Thread[]>;

  constructor(
    private readonly tasks: T,
    /** How many tasks can run at once. */
    readonly size: number,
    private readonly getThreads: () => Promise<Thread[]>,
  ) {
    this.threads = getThreads();
  }

  async hasThreads(): Promise<boolean> {
    return (await this.liveThreads()).length > 0;
  }

  readonly run: RunTask<T> = async (name, input, ...buffers): Promise<never> => {
    const thread = leastBy(await this.liveThreads(), ({ load }) => load);
    const task = { name, input, buffers };
    return (thread ? thread.run(task) : runTask(this.tasks, task, {})) as Promise<never>;
  };

  /** With `isWaiting`, the tasks spend their time waiting, so they do not hold up the other tasks of their thread. */
  sequence({ isWaiting = false } = {}): TaskSequence<T> {
    const sequence = ++lastSequence;
    const inOrder = serialQueue();
    const state: SequenceState = {};
    let isClosed = false;
    const chosen = this.liveThreads().then((threads) => {
      const thread = leastBy(threads, ({ openSequences }) => openSequences);
      if (thread) thread.openSequences++;
      return thread;
    });
    return {
      run: async (name, input, ...buffers): Promise<never> => {
        if (isClosed) throw new Error('the work was cancelled');
        const thread = await chosen;
        const task = { name, input, buffers, sequence, isWaiting };
        return (thread ? thread.run(task) : inOrder(() => runTask(this.tasks, task, state))) as Promise<never>;
      },
      close() {
        if (!isClosed) void chosen.then((thread) => (thread ? thread.closeSequence(sequence) : state.close?.()));
        isClosed = true;
      },
    };
  }

  /** Threads end during a long wait for the network, so they may have to be started again. */
  private async liveThreads(): Promise<Thread[]> {
    const known = this.threads;
    const threads = await known;
    if (threads.every(({ isAlive }) => isAlive)) return threads;
    if (this.threads === known) this.threads = this.getThreads();
    return this.liveThreads();
  }
}

function leastBy(threads: Thread[], load: (thread: Thread) => number): Thread | undefined {
  let least = threads[0];
  for (const thread of threads) if (least && load(thread) < load(least)) least = thread;
  return least;
}
