import { setMaxListeners } from 'node:events';
import pLimit from 'p-limit';
import { abortedError } from '../errors';
import { onAbort } from './abort';

/** A controller that also aborts with `parent`. `detach` must be called, or a long-lived parent collects listeners. */
export function childController(parent?: AbortSignal): { controller: AbortController; detach: () => void } {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return { controller, detach: onAbort(parent, () => controller.abort(parent?.reason)) };
}

export type Items<T> = Iterable<T> | AsyncIterable<T>;
export type Task<T, R> = (item: T, signal: AbortSignal) => R | Promise<R>;

export function* batchesOf<T>(items: T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

interface Parallelism<T> {
  concurrency: number;
  /** A second bound, on the sum over the items under way: bytes in memory, as a rule. */
  weight?: { of: (item: T) => number; most: number };
  signal?: AbortSignal;
}

/** Yields results in order, with a bounded number under way. Leaving early cancels the rest and waits for them. */
export async function* mapAhead<T, R>(items: Items<T>, options: Parallelism<T>, task: Task<T, R>): AsyncGenerator<R> {
  const { controller, detach } = childController(options.signal);
  const started: Promise<R>[] = [];
  const weights: number[] = [];
  let load = 0;
  const finished = new Set<Promise<R> | undefined>();
  const run = async (item: T): Promise<R> => task(item, controller.signal);
  try {
    for await (const item of items) {
      const result = run(item);
      // A failure is reported in its turn, below.
      result.then(() => started.includes(result) && finished.add(result)).catch(() => {});
      started.push(result);
      weights.push(options.weight?.of(item) ?? 0);
      load += weights.at(-1) as number;
      while (finished.delete(started[0]) || isFull(options, started.length, load)) {
        load -= weights.shift() as number;
        yield await (started.shift() as Promise<R>);
      }
    }
    while (started.length > 0) yield await (started.shift() as Promise<R>);
  } finally {
    detach();
    if (started.length > 0) controller.abort();
    await Promise.allSettled(started);
  }
}

/** Runs tasks in any order, taking an item only when there is room. The first failure cancels the rest. */
export async function forEachParallel<T>(items: Items<T>, options: Parallelism<T>, task: Task<T, void>): Promise<void> {
  const { controller, detach } = childController(options.signal);
  const failures: unknown[] = [];
  const fail = (error: unknown): void => {
    failures.push(error);
    controller.abort();
  };
  const running = new Set<Promise<void>>();
  let load = 0;
  // Not Promise.race, which keeps a reaction on every slow task for each fast one that ends beside it.
  let onRoom = (): void => {};
  const run = async (item: T): Promise<void> => task(item, controller.signal);
  try {
    for await (const item of items) {
      const weight = options.weight?.of(item) ?? 0;
      const done: Promise<void> = run(item)
        .catch(fail)
        .finally(() => {
          running.delete(done);
          load -= weight;
          onRoom();
        });
      running.add(done);
      load += weight;
      while (isFull(options, running.size, load)) {
        await new Promise<void>((resolve) => {
          onRoom = resolve;
        });
      }
      if (failures.length > 0) break;
    }
  } catch (error) {
    fail(error);
  }
  await Promise.all(running);
  detach();
  if (failures.length > 0) throw failures[0];
}

/** Like Promise.all for two tasks, except that a failure cancels the other one and waits for it. */
export async function both<A, B>(
  signal: AbortSignal | undefined,
  first: (signal: AbortSignal) => Promise<A>,
  second: (signal: AbortSignal) => Promise<B>,
): Promise<[A, B]> {
  const results: unknown[] = [];
  await forEachParallel([first, second].entries(), { concurrency: 2, signal }, async ([at, task], signal) => {
    results[at] = await task(signal);
  });
  return results as [A, B];
}

/** Stops waiting for the caller's own code as soon as `signal` aborts, whether or not that code notices. */
export function abortable<T>(pending: T | Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, () => signal && reject(abortedError(signal)));
    Promise.resolve(pending).then(resolve, reject).finally(stopListening);
  });
}

/** The caller's items, given up as soon as `signal` aborts, even if the next one never comes. */
export async function* untilAborted<T>(items: Items<T>, signal?: AbortSignal): AsyncGenerator<T> {
  const iterator = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  try {
    for (;;) {
      const next = await abortable(iterator.next(), signal);
      if (next.done) return;
      yield next.value;
    }
  } finally {
    // This is not awaited, because a stalled iterator would answer only after the item that it is stuck on.
    Promise.resolve(iterator.return?.()).catch(() => {});
  }
}

function isFull<T>({ concurrency, weight }: Parallelism<T>, count: number, load: number): boolean {
  return count >= concurrency || (weight !== undefined && load >= weight.most);
}

export type Queue = <R>(task: () => R | Promise<R>) => Promise<R>;

/** Starts tasks in the order given, with at most `concurrency` of them under way. */
export function boundedQueue(concurrency: number): Queue {
  return pLimit(concurrency);
}

/** Runs tasks one at a time, in the order given. */
export function serialQueue(): Queue {
  return boundedQueue(1);
}
