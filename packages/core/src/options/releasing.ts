import { ACT, ACTIVATION, CHANNEL, COMMAND_TIMEOUT } from './common';
import type { OptionTable } from './option';

export const PROMOTE = {
  to: {
    kind: 'channel',
    value: 'channel',
    isRequired: true,
    help: 'The channel to move. It is created if it does not exist',
  },
  expect: {
    kind: 'text',
    value: 'version',
    help: 'Go ahead only if this is the newest version of that channel, or "none" if the channel must not exist',
  },
  again: {
    kind: 'switch',
    help: 'If the channel has this version already, release it anew, so that workers which gave it up try it again',
    details: 'It is refused during a rollout, and while a version is scheduled.',
  },
  ...ACT,
  ...ACTIVATION,
} as const satisfies OptionTable;

export const PIN = { ...CHANNEL, ...ACT } as const satisfies OptionTable;

export const UNPIN = {
  ...PIN,
  discard: { kind: 'switch', help: 'Drop the version that waits, in place of releasing it' },
} as const satisfies OptionTable;

export const ROLLBACK = {
  ...PIN,
  pin: { kind: 'switch', help: 'Also pin the channel, so that the next publish does not undo the rollback' },
  expect: {
    kind: 'text',
    value: 'version',
    help: 'Go ahead only if this is the version to roll back from, or the one that waits for `unpin`',
  },
} as const satisfies OptionTable;

/** A rollout that is resumed keeps the terms that it began with, so their defaults are applied later. */
export const ROLLOUT = {
  to: {
    kind: 'channel',
    value: 'channel',
    default: 'latest',
    help: 'The channel to move',
    details: 'It must have a live version, and workers that report.',
  },
  waves: {
    kind: 'waves',
    value: 'sizes',
    laterDefault: '1,10%,50%,100%',
    help: 'How many workers have the version after each wave: up to 20 counts or percentages, rising to 100%',
  },
  bake: {
    kind: 'duration',
    laterDefault: '5m',
    help: "How long a wave's workers must run the version with no error",
  },
  maxFailures: {
    kind: 'integer',
    min: 0,
    max: 1000,
    laterDefault: 0,
    help: 'How many workers may fail, in all waves together',
  },
  maxLost: {
    kind: 'countOrShare',
    value: 'n|percent',
    help: 'How many workers may fall silent after they began to load the version, as on spot nodes. Give a count, or a percentage of the fleet. Without it, they count against --max-failures',
  },
  timeout: {
    kind: 'positiveDuration',
    laterDefault: '10m',
    help: 'How long a worker has to start running the version, or to report after the bake',
    details: 'The store may also be unreachable for this long.',
  },
  gate: {
    kind: 'text',
    value: 'command',
    absentFrom: ['library', 'python'],
    help: "Run this after each wave's bake. Anything but success rolls back",
    details:
      'Use it to compare your own metrics, or to wait for an approval. It fails if it outlasts `--command-timeout`. Give it again when you resume. `-` [asks the parent program](python.md#a-gate-in-the-parent).',
  },
  ...COMMAND_TIMEOUT,
  ...ACT,
} as const satisfies OptionTable;

export const TAG = {
  message: { ...ACT.message, help: 'The reason, to show in the list of tags' },
  by: { ...ACT.by, help: 'The name to show in the list of tags' },
  sign: {
    kind: 'privateKey',
    isSecret: true,
    help: 'Sign the tag and its version with this Ed25519 private key',
    details: 'A worker with `--trust` accepts only a signed tag.',
  },
} as const satisfies OptionTable;
