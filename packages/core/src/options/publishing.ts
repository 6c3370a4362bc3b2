import { ACT, ACTIVATION, CHANNEL, COMMAND_TIMEOUT, DRY_RUN, MANIFEST, RETENTION, WHO_AND_WHY } from './common';
import type { OptionTable } from './option';
import { TRUST } from './reading';

const CONTENT_CHECKS = {
  allowEmpty: { kind: 'switch', help: 'Accept a source with no files' },
  require: {
    kind: 'list',
    value: 'path',
    help: 'Refuse a source that lacks this path, such as _SUCCESS. It counts even if it is excluded',
  },
} as const satisfies OptionTable;

const SOURCE = {
  include: {
    kind: 'list',
    value: 'glob',
    needsOne: true,
    help: 'Publish only what matches',
    details: 'See [Globs](#globs).',
  },
  exclude: { kind: 'list', value: 'glob', help: 'Leave out what matches' },
  followSymlinks: {
    kind: 'switch',
    help: 'Publish what links point at, in place of the links',
    details: 'Otherwise a link must be relative, and must resolve inside the source.',
  },
  ...CONTENT_CHECKS,
  rehash: {
    kind: 'switch',
    help: 'Hash every file, even one whose times show no change',
    details: 'This ignores the [stat cache](reliability.md#what-the-stat-caches-assume).',
  },
  compress: {
    kind: 'choice',
    value: 'level',
    choices: ['fast', 'max'],
    default: 'fast',
    help: 'How hard to compress what is uploaded',
    details:
      '`fast` compresses only what shrinks by about a third. `max` stores the least, slowly; add `--full` to apply it to what is stored already.',
  },
} as const satisfies OptionTable;

const LAYOUT = {
  layout: {
    kind: 'choice',
    value: 'layout',
    choices: ['packed', 'shared', 'delta', 'files'],
    laterDefault: 'packed',
    isRemembered: true,
    help: 'How the version is stored. The dataset remembers it',
    details: 'See [Layouts](stores.md#layouts).',
  },
} as const satisfies OptionTable;

const DELTAS = {
  deltas: {
    kind: 'switch',
    default: true,
    help: 'Store deltas from earlier versions',
    details:
      'Without [deltas](deltas.md), no old file is read, and workers fetch whole chunks. In the delta layout, a new version is then a full copy.',
  },
  cacheSize: {
    kind: 'size',
    min: 0,
    default: '20GiB',
    help: 'In the delta layout, the size limit of the local cache that deltas are made from. 0 turns the cache off',
    details: "See [The publisher's cache](deltas.md#what-the-publisher-reads).",
  },
} as const satisfies OptionTable;

export const JOB = {
  owner: {
    kind: 'text',
    min: 0,
    max: 200,
    help: 'Whom to ask about the dataset, such as a team. The dataset remembers it, and empty text removes it',
  },
  dueEvery: {
    kind: 'duration',
    help: 'Count the dataset as overdue when no publish has run for this long. The dataset remembers it, and 0s removes it',
    details:
      'A publish that finds no change counts too. See [Monitoring](monitoring.md#notice-a-job-that-has-stopped).',
  },
} as const satisfies OptionTable;

const COMMIT = {
  ...ACT,
  labels: { kind: 'labels', flag: 'label', value: 'key=value', help: 'Labels for the version' },
  expect: {
    kind: 'text',
    value: 'version',
    help: 'Commit only if this is the newest version of the channel, or "none" if the channel must not exist',
    details: 'A version that is scheduled, or that waits for `unpin`, counts as the newest.',
  },
  validate: {
    kind: 'list',
    value: 'command',
    absentFrom: ['library'],
    help: 'Run this after the upload and before the commit. If it fails, no channel moves',
  },
  ...COMMAND_TIMEOUT,
  maxShrink: {
    kind: 'share',
    max: 1,
    help: 'Refuse a version whose file count or size falls by more than this, such as 20%',
  },
  maxGrowth: {
    kind: 'share',
    help: 'Refuse a version whose file count or size rises by more than this, such as 50%',
  },
  ...ACTIVATION,
  ...RETENTION,
  ...JOB,
  gc: { kind: 'switch', default: true, help: 'Collect garbage after the commit' },
  dryRun: { ...DRY_RUN.dryRun, details: 'Validators do not run.' },
} as const satisfies OptionTable;

export const PUBLISH = {
  ...CHANNEL,
  ...SOURCE,
  patch: {
    kind: 'switch',
    help: "Lay the source over the channel's version, or over the one that --base names",
    details:
      'Without `--base`, if another publish lands first, the patch is laid over that one. A patch on a scheduled version inherits its time.',
  },
  base: {
    kind: 'text',
    value: 'version',
    help: "Build on this version, and not on the channel's: --patch is laid over it, and workers that have it get deltas too",
    details:
      'It is a channel, a tag, an id, or the start of an id. See [Deltas](deltas.md#which-versions-a-worker-can-update-from).',
  },
  remove: {
    kind: 'list',
    value: 'glob',
    help: 'With --patch, drop these paths, counted from the root',
    details: 'The source may then be an empty folder.',
  },
  full: {
    kind: 'switch',
    help: 'Hash and upload everything, reuse nothing from earlier versions, and store no deltas',
    details: 'This is how to [purge removed bytes](operations.md#purge-bytes-that-should-not-have-been-published).',
  },
  ...DELTAS,
  ...LAYOUT,
  ...MANIFEST,
  ...COMMIT,
} as const satisfies OptionTable;

const FROM = {
  fromProfile: { kind: 'text', value: 'name', help: 'AWS: another profile for the dataset to copy from' },
  fromEndpointUrl: { kind: 'text', value: 'url', help: 'S3: another endpoint for the dataset to copy from' },
  fromConnectionString: { kind: 'text', isSecret: true, help: 'Azure: another account for the dataset to copy from' },
} as const satisfies OptionTable;

export const COPY = {
  ...TRUST,
  ...FROM,
  ...CHANNEL,
  require: { ...SOURCE.require, help: 'Refuse a version that lacks this path, such as _SUCCESS' },
  compress: SOURCE.compress,
  base: { ...PUBLISH.base, help: 'Also store deltas from this version of the destination' },
  full: PUBLISH.full,
  ...DELTAS,
  ...LAYOUT,
  ...MANIFEST,
  ...COMMIT,
} as const satisfies OptionTable;

export const MIRROR = {
  follow: { kind: 'switch', help: 'Keep the mirror up to date, until stopped' },
  interval: { kind: 'positiveDuration', default: '10s', help: 'With --follow, the time between polls' },
  takeOver: {
    kind: 'switch',
    help: 'Make the mirror writable, and freeze the origin if it can be reached',
    details: 'See [Take over](mirrors.md#take-over).',
  },
  repair: { kind: 'switch', help: 'Read every object of the mirror, and replace those that are missing or damaged' },
  reportToOrigin: {
    kind: 'switch',
    default: true,
    help: 'Leave a report at the origin',
    details: 'With the report, `status` there lists this mirror. It is left only if you may write there.',
  },
  ...FROM,
  ...MANIFEST,
} as const satisfies OptionTable;

export const DELETE = {
  confirm: {
    kind: 'text',
    value: 'name',
    help: "The dataset's name, which is the last part of its URL. It is required, except in a dry run",
  },
  withTags: {
    kind: 'switch',
    help: "Delete a mirror's tags too. In any other dataset, remove them with `untag` first",
  },
  ...DRY_RUN,
} as const satisfies OptionTable;

export const GC = { ...RETENTION, ...DRY_RUN } as const satisfies OptionTable;

export const DRAFT = {
  draft: { kind: 'text', value: 'id', isRequired: true, help: "The draft's id" },
} as const satisfies OptionTable;

export const BEGIN_DRAFT = {
  lifetime: {
    kind: 'positiveDuration',
    default: '6h',
    help: 'The draft must be committed within this time, and is collected afterwards',
  },
  channel: {
    kind: 'channel',
    default: 'latest',
    help: "Parts upload only what this channel's version lacks, and the commit moves it by default",
  },
  base: {
    kind: 'text',
    value: 'version',
    laterDefault: "the channel's version",
    help: 'Parts upload only what this version lacks, and store deltas from it too',
  },
  full: { kind: 'switch', help: 'Parts upload everything, and reuse nothing from earlier versions' },
  ...LAYOUT,
  by: WHO_AND_WHY.by,
  ...MANIFEST,
} as const satisfies OptionTable;

export const ADD_PART = {
  ...DRAFT,
  part: {
    kind: 'text',
    value: 'name',
    isRequired: true,
    help: 'Any short text that is the same for every attempt at this part, such as the number of its partition',
  },
  ...SOURCE,
  ...DELTAS,
} as const satisfies OptionTable;

export const COMMIT_DRAFT = {
  ...DRAFT,
  receipt: {
    kind: 'list',
    value: 'receipt',
    absentFrom: ['library', 'python'],
    help: 'Take exactly this attempt at a part, as `draft add` printed it',
  },
  receipts: {
    kind: 'receiptsFile',
    flag: 'receipts-file',
    value: 'file',
    absentFrom: ['library'],
    help: 'The receipts of all the parts that are not omitted, one on each line. With - they are read from stdin',
  },
  parts: {
    kind: 'integer',
    min: 1,
    help: 'How many parts the draft must have, not counting omitted ones. Required if there are no receipts',
  },
  omit: { kind: 'list', value: 'part', help: 'Leave out this part, such as one that clashes with another' },
  channel: { kind: 'channel', laterDefault: "the draft's", help: 'The channel' },
  ...CONTENT_CHECKS,
  ...COMMIT,
} as const satisfies OptionTable;
