import { abortedError } from '../errors';
import { onAbort } from './abort';
import { childController } from './concurrency';
import type { Presence } from './presence';

/** Time, chance and process identity, injected so that one seed can replay a whole run. */
export interface Runtime {
  /** Wall-clock milliseconds. Decides when things expire, never whether data is safe. */
  now(): number;
  /** Milliseconds on a clock that is never set. For waits, which a corrected wall clock must not stretch. */
  elapsed(): number;
  /** Calls back once after `ms`. Returns a function that cancels it. */
  setTimer(ms: number, callback: () => void): () => void;
  /** A number in [0, 1). */
  random(): number;
  /** Sixteen hex digits that nobody else will draw. */
  token(): string;
  presence: Presence;
}

export function sleep(runtime: Runtime, ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(abortedError(signal));
    const stopListening = onAbort(signal, () => {
      cancel();
      if (signal) reject(abortedError(signal));
    });
    const cancel = runtime.setTimer(ms, () => {
      stopListening();
      resolve();
    });
  });
}

/** Runs `task` every `ms`, never overlapping. The returned function stops it and waits for a run in progress. */
export function repeat(runtime: Runtime, ms: number, task: () => void | Promise<void>): () => Promise<void> {
  let stopped = false;
  let running: Promise<void> | undefined;
  const run = async (): Promise<void> => {
    await task();
    if (!stopped) cancel = runtime.setTimer(ms, tick);
  };
  const tick = (): void => {
    running = run();
  };
  let cancel = runtime.setTimer(ms, tick);
  return async () => {
    stopped = true;
    cancel();
    await running;
  };
}

/** Runs `work` with a signal that aborts after `ms`, or with `parent`. */
export async function withDeadline<T>(
  runtime: Runtime,
  ms: number,
  parent: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const { controller, detach } = childController(parent);
  const cancel = runtime.setTimer(ms, () => controller.abort());
  try {
    return await work(controller.signal);
  } finally {
    cancel();
    detach();
  }
}

/** Doubles from `firstMs` up to `mostMs`, then takes a random half to whole of that so that a crowd spreads out. */
export function backoff(chance: Pick<Runtime, 'random'>, failures: number, firstMs: number, mostMs: number): number {
  return Math.min(firstMs * 2 ** (failures - 1), mostMs) * (0.5 + chance.random() / 2);
}
