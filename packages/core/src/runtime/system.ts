// The only file here that may use the real clock, real timers or real chance. A lint rule sees to that.
import { randomBytes } from 'node:crypto';
import { processPresence } from './presence';
import type { Runtime } from './runtime';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const systemRuntime: Runtime = {
  now: () => Date.now(),
  elapsed: () => performance.now(),
  setTimer(ms, callback) {
    const timer = setTimeout(callback, Math.min(Math.max(ms, 0), LONGEST_TIMER_MS));
    return () => clearTimeout(timer);
  },
  random: () => Math.random(),
  token: () => randomBytes(8).toString('hex'),
  presence: processPresence,
};

/** Resolves once the event loop has seen to its timers and its I/O. One immediate may come before either. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

/** A timer that does not keep the process alive. Returns a function that cancels it. */
export function afterIdle(ms: number, callback: () => void): () => void {
  const timer = setTimeout(callback, ms).unref();
  return () => clearTimeout(timer);
}
