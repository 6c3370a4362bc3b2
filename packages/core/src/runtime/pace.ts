import { throwIfAborted } from '../errors';

const SLICE_MS = 3;
let sliceStart = 0;
let turn: Promise<void> | undefined;

/**
 * Await this in a loop of short synchronous steps. Small files are several times faster to handle synchronously
 * than through the thread pool; giving the event loop a turn every few milliseconds keeps the host responsive.
 */
export function breathe(signal?: AbortSignal): Promise<void> | undefined {
  throwIfAborted(signal);
  if (performance.now() - sliceStart < SLICE_MS) return undefined;
  turn ??= new Promise((resolve) => {
    setImmediate(() => {
      turn = undefined;
      sliceStart = performance.now();
      resolve();
    });
  });
  return turn;
}
