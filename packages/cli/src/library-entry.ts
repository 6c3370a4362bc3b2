// All that a command needs to do its work. It is built into a file of its own: see library.ts.
export { parseOptions, positiveDurationOption, serialQueue } from '@snapset/core';
export * from '@snapset/snapset';
export { HookEnvironment } from './hook-environment';
export { Parent } from './parent';
export { serveUi } from './ui/server';
