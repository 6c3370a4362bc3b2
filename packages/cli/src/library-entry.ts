// All that a command needs to do its work. It is built into a file of its own: see library.ts.
export { allowForks, workerFolderAt } from '@snapset/core';
export * from '@snapset/snapset';
export { channelNames } from './channel-names';
export { HookEnvironment } from './hook-environment';
export { ParentGate } from './parent-gate';
export { servePython } from './python/serve';
export { serveUi } from './ui/server';
export { userCommand } from './user-command';
export { watchMany } from './watch/watch-many';
export { watchOne } from './watch/watch-one';
