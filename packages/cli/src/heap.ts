import { runInNewContext } from 'node:vm';

const AFTER_MS = 2000;
const FLAGS = ['--heap-growing-percent=25', '--semi-space-growth-factor=1', '--expose-gc'];

/**
 * On a large machine V8 lets garbage grow to several times what is in use, which for a million files is gigabytes, and
 * doubles its young generation in any long run. Not at once: once a flag has changed, Node compiles its own modules
 * afresh, and a short command would feel that.
 */
export function keepHeapTight(): void {
  const tighten = async (): Promise<void> => {
    const { setFlagsFromString } = await import('node:v8');
    for (const flag of FLAGS) setFlagsFromString(flag);
    // Each collection sets the limit for the next, and the last one did so under the old rules.
    runInNewContext('globalThis.gc?.()');
  };
  setTimeout(tighten, AFTER_MS).unref();
}
