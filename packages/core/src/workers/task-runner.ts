import { KIB, MIB } from '../format/limits';
import { serialQueue } from '../runtime/concurrency';
import { type InputOf, type Memory, type OutputOf, runTask, type TaskName } from '../transfer/tasks';
import { defaultThreads, thisMachine } from './machine';
import { mayHaveThreads, startThreads, type Thread } from './pool';
import { SharedBuffers } from './shared-buffers';

/** A thread takes as long to start as it does to handle about this much. */
const WORTH_THREADS_BYTES = 24 * MIB;
const BYTES_A_FILE = 16 * KIB;

/** The buffers come from the crew's own. */
export type Run = <Name extends TaskName>(
  name: Name,
  input: InputOf<Name>,
  ...buffers: Buffer[]
) => Promise<OutputOf<Name>>;

/** Tasks that run in order, in one place, and remember things from one to the next. */
export interface Lane {
  run: Run;
  close(): void;
}

export interface Staffing {
  /** Undefined for the default. */
  threads: number | undefined;
  leaveACore: boolean;
}

export interface Work {
  bytes: number;
  files: number;
}

export function isWorthThreads({ bytes, files }: Work): boolean {
  return bytes + files * BYTES_A_FILE >= WORTH_THREADS_BYTES;
}

let lastLane = 0;

/** Runs the tasks of one piece of work: on worker threads if that pays and they can start, and otherwise on this one. */
export class Crew {
  /** How many tasks can run at once. */
  readonly size: number;
  readonly buffers = new SharedBuffers();
  private readonly wanted: number;
  private readonly manners: { isPolite: boolean };
  private threads: Promise<Thread[]> | undefined;

  constructor({ threads, leaveACore }: Staffing, work: Work) {
    const pays = isWorthThreads(work) && mayHaveThreads();
    this.wanted = pays ? (threads ?? defaultThreads(thisMachine(), { leaveACore })) : 0;
    this.manners = { isPolite: leaveACore };
    this.size = Math.max(this.wanted, 1);
    if (this.wanted > 0) this.threads = startThreads(this.wanted, this.manners);
  }

  /** Ahead of the crew that will need them. Threads belong to the process, and not to one crew. */
  static startThreadsFor(staffing: Staffing, work: Work): void {
    void new Crew(staffing, work).hasThreads();
  }

  async hasThreads(): Promise<boolean> {
    return (await this.running()).length > 0;
  }

  readonly run: Run = async (name, input, ...buffers) => {
    const thread = leastBy(await this.running(), ({ load }) => load);
    const output = thread ? thread.run(name, input, buffers) : runTask(name, input, buffers, {});
    return output as Promise<OutputOf<typeof name>>;
  };

  lane(): Lane {
    const [id, inTurn] = [++lastLane, serialQueue()];
    const memory: Memory = {};
    let isClosed = false;
    const chosen = this.running().then((threads) => {
      const thread = leastBy(threads, ({ openLanes }) => openLanes);
      if (thread) thread.openLanes++;
      return thread;
    });
    return {
      async run(name, input, ...buffers) {
        if (isClosed) throw new Error('the work was given up');
        const thread = await chosen;
        const here = (): Promise<unknown> => runTask(name, input, buffers, memory);
        return (thread ? thread.run(name, input, buffers, id) : inTurn(here)) as Promise<OutputOf<typeof name>>;
      },
      close() {
        if (!isClosed) void chosen.then((thread) => (thread ? thread.closeLane(id) : memory.close?.()));
        isClosed = true;
      },
    };
  }

  /** Threads end during a long wait for the network, and are then started again. */
  private async running(): Promise<Thread[]> {
    const known = this.threads;
    const threads = (await known) ?? [];
    if (threads.every(({ isAlive }) => isAlive)) return threads;
    if (this.threads === known) this.threads = startThreads(this.wanted, this.manners);
    return this.running();
  }
}

function leastBy(threads: Thread[], load: (thread: Thread) => number): Thread | undefined {
  let least = threads[0];
  for (const thread of threads) if (least && load(thread) < load(least)) least = thread;
  return least;
}
