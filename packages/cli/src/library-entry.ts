// All that a command needs to do its work. It is built into a file of its own: see library.ts.
export { allowForks, countExitAsDeath, parseOptions, positiveDurationOption, serialQueue } from '@snapset/core';
export * from '@snapset/snapset';
export { channelNames } from './channel-names';
export { HookEnvironment } from './hook-environment';
export { Parent } from './parent';
export { ParentGate } from './parent-gate';
export { serveUi } from './ui/server';
