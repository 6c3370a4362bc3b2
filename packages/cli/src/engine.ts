// V8's settings for a command. None is set at once: after a flag has changed, Node compiles its own modules afresh, in
// each new thread too, and a short command would feel that.
import { runInNewContext } from 'node:vm';

const TIGHTEN_AFTER_MS = 2000;

/**
 * On a large machine V8 lets garbage grow to several times what is in use, which for a million files is gigabytes, and
 * doubles its young generation in any long run.
 */
export function keepHeapTight(): void {
  const tighten = async (): Promise<void> => {
    await setFlags('--heap-growing-percent=25', '--semi-space-growth-factor=1', '--expose-gc');
    // Each collection sets the limit for the next, and the last one did so under the old rules.
    runInNewContext('globalThis.gc?.()');
  };
  setTimeout(tighten, TIGHTEN_AFTER_MS).unref();
}

/** Node 20 has only a slow optimiser, which spent a tenth of a transfer's CPU on code that hardly runs. */
export function optimiseOnlyHotCode(): void {
  if (!process.version.startsWith('v20.')) return;
  let startingThreads = 0;
  process.on('worker', (worker) => {
    startingThreads++;
    worker.once('message', () => {
      if (--startingThreads === 0) void setFlags('--interrupt-budget=1500000');
    });
  });
}

async function setFlags(...flags: string[]): Promise<void> {
  const { setFlagsFromString } = await import('node:v8');
  for (const flag of flags) setFlagsFromString(flag);
}
