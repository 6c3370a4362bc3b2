import { throwIfAborted } from '../errors';
import type { Runtime } from './runtime';
import { nextTurn, systemRuntime } from './system';

const SLICE_MS = 3;
let clock: Pick<Runtime, 'elapsed'> = systemRuntime;
let sliceStart = 0;
let turn: Promise<void> | undefined;

/** A process has one event loop, so pacing has one clock, and not one for each dataset. */
export function paceBy(other: Pick<Runtime, 'elapsed'>): void {
  clock = other;
}

let isOwnThread = false;

/** For a worker thread, whose event loop is not the application's. */
export function allowBlocking(): void {
  isOwnThread = true;
}

/** If so, a synchronous call is best at any size. Node's own thread pool is small, and the application needs it. */
export function mayBlock(): boolean {
  return isOwnThread;
}

/**
 * Await this in a loop of short synchronous steps. Small files are several times faster to handle synchronously
 * than through the thread pool; giving the event loop a turn every few milliseconds keeps the host responsive.
 */
export function yieldToEventLoop(signal?: AbortSignal): Promise<void> | undefined {
  throwIfAborted(signal);
  if (clock.elapsed() - sliceStart < SLICE_MS) return undefined;
  turn ??= nextTurn().then(() => {
    turn = undefined;
    sliceStart = clock.elapsed();
  });
  return turn;
}
