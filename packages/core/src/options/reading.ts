import { CHANNEL, COMMAND_TIMEOUT, MANIFEST } from './common';
import type { OptionTable } from './option';

export const TRUST = {
  trust: {
    kind: 'publicKeys',
    needsOne: true,
    help: 'Accept only releases that one of these Ed25519 public keys has signed',
  },
} as const satisfies OptionTable;

const INCLUDE = {
  include: {
    kind: 'list',
    value: 'glob',
    needsOne: true,
    help: 'Fetch only the files that match',
    details: 'A link is fetched only if its target is too.',
  },
} as const satisfies OptionTable;

const MIRRORS = {
  fallback: {
    kind: 'list',
    value: 'url',
    help: "A mirror to follow while the dataset's own URL does not answer",
    details: 'See [Workers and mirrors](mirrors.md#workers-that-fall-back).',
  },
  via: {
    kind: 'list',
    value: 'url',
    help: 'A nearer source of bytes, such as a cache or a mirror. It never decides which version runs',
  },
  mirrorProfile: { kind: 'text', value: 'name', help: 'AWS: another profile for --fallback and --via' },
  mirrorEndpointUrl: { kind: 'text', value: 'url', help: 'S3: another endpoint for --fallback and --via' },
  mirrorConnectionString: { kind: 'text', isSecret: true, help: 'Azure: another account for --fallback and --via' },
  mirrorHeaders: {
    kind: 'headers',
    flag: 'mirror-header',
    value: 'header',
    isSecret: true,
    help: 'HTTP: a header for --fallback and --via',
    details: "They get those of `--header` only if the dataset's own URL is not an HTTP one.",
  },
} as const satisfies OptionTable;

export const EXPORT = { ...INCLUDE, ...TRUST } as const satisfies OptionTable;

export const PULL = {
  channel: { kind: 'channel', laterDefault: 'latest', help: 'The channel to follow' },
  version: {
    kind: 'text',
    value: 'version',
    help: 'Stay on one version, and follow no channel. It is a tag, an id, or the start of an id',
  },
  ...INCLUDE,
  seed: {
    kind: 'path',
    value: 'dir',
    help: "Another worker's folder, such as one in an image. Its files are reused, and are served if the store is unreachable",
    details: 'With it, `pull` succeeds with a warning when the store is unreachable.',
  },
  ...TRUST,
  localGrace: {
    kind: 'duration',
    default: '1m',
    help: 'How long a replaced version stays on disk, for readers of the `current` link',
  },
  maxSize: {
    kind: 'size',
    help: 'Refuse a version whose included files take more than this, such as 3GiB, before fetching them',
  },
  deleteForeign: {
    kind: 'switch',
    help: 'Delete an old version with whatever others have put in its folder, such as `__pycache__`',
    details: 'Otherwise those files stay, with one warning.',
  },
  rehash: {
    kind: 'switch',
    help: 'Hash each local file that a start or an update uses, even one whose times show no change',
    details: 'This repairs damage that only `verify` finds.',
  },
  ...MIRRORS,
} as const satisfies OptionTable;

export const WATCH = {
  ...PULL,
  interval: {
    kind: 'positiveDuration',
    default: '10s',
    help: 'The time between polls, give or take a tenth. It is less during a rollout',
    details: 'SIGHUP polls at once, and so does a change in a directory store that existed at the last poll.',
  },
  check: {
    kind: 'text',
    value: 'command',
    absentFrom: ['library'],
    help: 'Run this on a version before the switch. If it fails, the old version stays',
    details: 'It is tried again with back-off, and with no new download.',
  },
  exec: {
    kind: 'text',
    value: 'command',
    absentFrom: ['library'],
    help: 'Run this after each switch, including the first. It is retried until it succeeds',
    details: 'Until then the worker is `failing`, and still reports the version before.',
  },
  probe: {
    kind: 'text',
    value: 'command',
    absentFrom: ['library', 'python'],
    help: 'Run this every few seconds after a switch. If it keeps failing, go back to the last good version',
    details: 'See [A worker that goes back by itself](rollouts.md#a-worker-that-goes-back-by-itself).',
  },
  probation: {
    kind: 'positiveDuration',
    laterDefault: '5m',
    help: 'For this long after a switch, go back to the last good version if probes keep failing or the process dies three times. The default applies only with a probe or in a rollout',
  },
  probeGrace: {
    kind: 'duration',
    laterDefault: '15s',
    help: 'How long probes may fail with no pass in between. A short probation lowers the default to half its own length',
    details: 'Until the first pass after a start, the grace is the whole probation. With `0s`, one failure is enough.',
  },
  ...COMMAND_TIMEOUT,
  gc: { kind: 'switch', help: "Also collect the dataset's garbage, which needs a publisher's permissions" },
  listen: {
    kind: 'address',
    absentFrom: ['library'],
    help: 'Serve /readyz, /healthz, /metrics and POST /refresh. The default host is 127.0.0.1',
    details: 'See [Monitor a worker](monitoring.md#monitor-a-worker).',
  },
  maxStaleness: {
    kind: 'positiveDuration',
    help: 'Count as unhealthy after this long behind the channel, or out of touch with the store',
  },
  report: {
    kind: 'text',
    value: 'name',
    help: "Write this worker's status to the dataset under this name, and take part in waves",
    details: "No other worker may have the name. A worker with no name gets a rollout's version in the last wave.",
  },
  reportInterval: { kind: 'positiveDuration', default: '1m', help: 'The time between reports when nothing changes' },
  control: {
    kind: 'switch',
    absentFrom: ['library', 'python'],
    help: 'Let the parent program load and unload each version, by JSON lines on stdin and stdout',
    details: 'See the [control protocol](python.md#the-control-protocol). `--probe -` asks the parent too.',
  },
} as const satisfies OptionTable;

export const WATCH_CONFIG = {
  config: {
    kind: 'path',
    value: 'file',
    absentFrom: ['library', 'python'],
    help: 'Watch all the datasets in this YAML or JSON file, in place of a URL and a folder',
    details: 'SIGHUP reads it again. See [Many datasets on one host](hosts.md#many-datasets-in-one-process).',
  },
  dryRun: { kind: 'switch', absentFrom: ['library', 'python'], help: 'Check the file of --config, and start nothing' },
} as const satisfies OptionTable;

export const OPEN = {
  channel: { kind: 'channel', laterDefault: 'latest', help: 'The channel to read from' },
  version: { kind: 'text', value: 'version', absentFrom: ['library'], help: 'A version, in place of a channel' },
} as const satisfies OptionTable;

export const CAT = {
  ...OPEN,
  range: {
    kind: 'range',
    help: 'Only these bytes, counted from 0 as in HTTP: FIRST-LAST with both ends included, FIRST-, or -COUNT for the last ones. A range may end past the end of the file, but may not start there',
  },
} as const satisfies OptionTable;

export const LOG = {
  channel: { kind: 'channel', help: "Only this channel's entries" },
  limit: { kind: 'integer', short: 'n', min: 0, help: 'Only this many of the newest entries' },
  all: { kind: 'switch', help: 'The whole history, and not only the last 50 entries' },
  after: {
    kind: 'integer',
    value: 'number',
    help: 'Only the entries after the one with this number, however many',
    details: 'A follower that starts again gives the `number` of the last entry that it handled.',
  },
  at: {
    kind: 'time',
    help: 'For each channel, only the entry that released what it served at this time, such as 2030-01-31T09:00:00Z',
  },
} as const satisfies OptionTable;

export const FOLLOW_LOG = {
  ...LOG,
  follow: {
    kind: 'switch',
    absentFrom: ['library', 'python'],
    help: 'Print the entries oldest first, and then each new one once, until stopped',
    details: 'With `--json`, each is a line. With `-n 0`, it prints only new ones.',
  },
  interval: { kind: 'positiveDuration', default: '2s', help: 'With --follow, the time between polls' },
} as const satisfies OptionTable;

export const WAIT = {
  ...CHANNEL,
  consumers: { kind: 'integer', min: 1, default: 1, help: 'Also wait until there are at least this many live workers' },
  timeout: { kind: 'duration', default: '10m', help: 'Give up after this long, and name the workers that are behind' },
  interval: {
    kind: 'positiveDuration',
    default: '1s',
    absentFrom: ['command', 'python'],
    help: 'The time between polls of the reports',
  },
} as const satisfies OptionTable;

export const DOCTOR = {
  ...MANIFEST,
  thorough: {
    kind: 'switch',
    help: 'Also run the conformance cases, a race of writers and a whole round trip, in a scratch prefix',
    details: 'See [Which are safe](stores.md#which-are-safe).',
  },
} as const satisfies OptionTable;

export const LIST = {
  check: {
    kind: 'switch',
    absentFrom: ['library', 'python'],
    sharesVariable: true,
    help: 'Exit with 1 if a dataset is overdue or cannot be read, or if there is none',
  },
} as const satisfies OptionTable;

export const UI = {
  listen: {
    kind: 'address',
    absentFrom: ['library'],
    laterDefault: 'a free port on 127.0.0.1',
    help: 'Where to serve the page. Anyone who can reach it can read it',
  },
} as const satisfies OptionTable;
