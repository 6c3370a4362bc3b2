import { runInNewContext } from 'node:vm';

const HEAP_AFTER_MS = 2000;
const HEAP_FLAGS = ['--heap-growing-percent=25', '--semi-space-growth-factor=1', '--expose-gc'];

/**
 * On a large machine V8 lets garbage grow to several times what is in use, which for a million files is gigabytes, and
 * doubles its young generation in any long run. Not at once: once a flag has changed, Node compiles its own modules
 * afresh, and a short command would feel that.
 */
export function keepHeapTight(): void {
  const tighten = async (): Promise<void> => {
    const { setFlagsFromString } = await import('node:v8');
    for (const flag of HEAP_FLAGS) setFlagsFromString(flag);
    // Each collection sets the limit for the next, and the last one did so under the old rules.
    runInNewContext('globalThis.gc?.()');
  };
  setTimeout(tighten, HEAP_AFTER_MS).unref();
}

/** How much bytecode a function runs before it is optimized. Later releases of V8 decide that in another way. */
const NODE_20_COMPILER_FLAG = '--interrupt-budget=2000000';

/**
 * A large transfer calls a hundred functions a few thousand times each, and optimizing those takes a tenth of its CPU for
 * no gain. The flag is set once the first worker thread has started, so that neither it nor a small job is slowed.
 */
export function optimizeOnlyHotCode(): void {
  if (!process.versions.node.startsWith('20.')) return;
  const setFlag = async (): Promise<void> => (await import('node:v8')).setFlagsFromString(NODE_20_COMPILER_FLAG);
  process.once('worker', (worker) => worker.once('message', setFlag));
}
