const AFTER_MS = 2000;

/**
 * On a large machine V8 lets garbage grow to several times what is in use, which for a million files is gigabytes.
 * Not at once: once a flag has changed, Node compiles its own modules afresh, and a short command would feel that.
 */
export function keepHeapTight(): void {
  setTimeout(async () => (await import('node:v8')).setFlagsFromString('--heap-growing-percent=25'), AFTER_MS).unref();
}
