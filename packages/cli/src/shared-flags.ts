import type { Flag } from './define';

export const CHANNEL: Flag = ['--channel <name>', 'the channel (default: latest)'];
export const MANIFEST: Flag = [
  '--manifest <url>',
  'keep the manifest in dynamodb://TABLE; needed at the first publish only',
];
export const DRY_RUN: Flag = ['--dry-run', 'show what would happen, and change nothing'];
export const COMMAND_TIMEOUT: Flag = [
  '--command-timeout <duration>',
  'how long one of your commands may run (default: 10m)',
];

export const WHO_AND_WHY: Flag[] = [
  ['-m, --message <text>', 'why, for the log'],
  ['--by <name>', 'who, for the log (default: user@host)'],
];

export const ACT: Flag[] = [...WHO_AND_WHY, ['--sign <keyfile>', 'sign the release with this private key']];

export const ACTIVATION: Flag[] = [
  ['--activate-in <duration>', 'workers download now, and all switch this much later'],
  ['--activate-at <time>', 'the same, at a time such as 2030-01-31T09:00:00Z'],
];

export const RETENTION: Flag[] = [
  ['--keep <n>', 'retain this many of the newest versions, from now on (at first: 3)', 'integer'],
  ['--grace <duration>', 'retain a superseded version this long, from now on (at first: 15m)'],
];
