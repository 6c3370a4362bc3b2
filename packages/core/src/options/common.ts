import type { OptionTable } from './option';

export const CHANNEL = {
  channel: {
    kind: 'channel',
    default: 'latest',
    help: 'The channel',
    details: 'A name has up to 64 letters, digits, `.`, `_` and `-`.',
  },
} as const satisfies OptionTable;

export const WHO_AND_WHY = {
  message: { kind: 'text', short: 'm', min: 0, max: 2000, help: 'The reason, to record in the log' },
  by: { kind: 'text', value: 'name', max: 200, laterDefault: 'user@host', help: 'The name to record in the log' },
} as const satisfies OptionTable;

export const ACT = {
  ...WHO_AND_WHY,
  sign: {
    kind: 'privateKey',
    isSecret: true,
    help: 'Sign the release with this Ed25519 private key',
    details: 'A channel that is signed cannot be moved without one.',
  },
} as const satisfies OptionTable;

export const ACTIVATION = {
  activateIn: { kind: 'duration', help: 'Workers download at once, and all switch this long after the commit' },
  activateAt: {
    kind: 'time',
    help: 'Workers download at once, and all switch at this time, such as 2030-01-31T09:00:00Z',
  },
} as const satisfies OptionTable;

export const RETENTION = {
  keep: {
    kind: 'integer',
    min: 1,
    max: 200,
    laterDefault: 3,
    isRemembered: true,
    help: 'Retain this many of the newest versions. The dataset remembers it',
  },
  grace: {
    kind: 'duration',
    laterDefault: '15m',
    isRemembered: true,
    help: 'Retain a replaced version this long. The dataset remembers it',
  },
} as const satisfies OptionTable;

export const DRY_RUN = {
  dryRun: { kind: 'switch', help: 'Show what would happen, and change nothing' },
} as const satisfies OptionTable;

export const COMMAND_TIMEOUT = {
  commandTimeout: {
    kind: 'positiveDuration',
    default: '10m',
    absentFrom: ['library'],
    help: 'How long one of your commands may run',
  },
} as const satisfies OptionTable;

/** The library takes this among the options of every call. */
export const MANIFEST = {
  manifest: {
    kind: 'text',
    value: 'url',
    absentFrom: ['library'],
    help: 'Keep the manifest in dynamodb://TABLE. This is needed only when the dataset is created',
  },
} as const satisfies OptionTable;

export const OUTPUT = {
  json: {
    kind: 'switch',
    absentFrom: ['library', 'python'],
    help: 'Print JSON',
    details:
      'It is one value, except that `watch` and `log --follow` print one line for each event. A failure is `{"error": {"code", "message", "hint"}}`.',
  },
  quiet: {
    kind: 'switch',
    short: 'q',
    absentFrom: ['library', 'python'],
    help: 'Print no progress, and no summary of what was done',
    details: 'Warnings and errors are still printed.',
  },
} as const satisfies OptionTable;
