import * as z from 'zod';
import { SnapsetError } from '../errors';
import {
  DELTA_FORMAT,
  FORMAT,
  MAX_ENTRIES,
  MAX_INDEX_BYTES,
  MAX_LENDERS,
  MAX_VERSION_BYTES,
  NEWEST_FORMAT,
} from './limits';
import { count, hash, prefix, releaseSchema, signatureSchema, time, token } from './release';
import { rolloutSchema, runningRollout } from './rollout';
import { formatOf, layoutSchema } from './version-index';

// Every object is loose: a writer keeps the fields that a later release added.

export const DEFAULT_CHANNEL = 'latest';
export const CHANNEL_PATTERN = /^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$/;

const MAX_DELTA_SETS = 8;

const channelSchema = z.looseObject({
  release: releaseSchema,
  /** What the channel serves until `release.activateAt`. */
  outgoing: releaseSchema.optional(),
  /** Ids that were live before, oldest first: where `rollback` goes. */
  history: z.array(hash),
  /** `byRollout`: nobody asked for it, so it does not stop the next rollout. */
  pinned: z.looseObject({ at: time, by: z.string(), byRollout: z.boolean().optional() }).optional(),
  /** Ids that it was rolled back from since it last moved forward. */
  rolledBack: z.array(hash).optional(),
  /** The newest publish while pinned or rolling out: it waits for `unpin`, or for the rollout. */
  held: z.looseObject({ prefix, activateAt: time.optional(), signature: signatureSchema.optional() }).optional(),
  /** The one that is running, or the last. */
  rollout: rolloutSchema.optional(),
  /** The sequence number of the next release, after a take-over that could not learn how far the origin had got. */
  nextSequence: count.optional(),
  /** See guards.ts. */
  guards: z.string().optional(),
});

/** All that is needed to read a version. */
const locationSchema = z.looseObject({
  id: hash,
  prefix,
  index: z.looseObject({ sha256: hash, size: count.min(1).max(MAX_INDEX_BYTES) }),
  layout: layoutSchema,
  files: count.max(MAX_ENTRIES),
  bytes: count.max(MAX_VERSION_BYTES),
  /** The size of all that its own prefix holds. */
  storedBytes: count.optional(),
  /** The earlier prefixes that it borrows packs from. Each stays named for as long as this version does. */
  lenders: z
    .array(z.looseObject({ prefix, storedBytes: count }))
    .max(MAX_LENDERS)
    .optional(),
});

/** The deltas from one earlier version. Their catalogue is in this pack, from `start` to its end. */
const deltaSetSchema = z.looseObject({
  sha256: hash,
  size: count,
  start: count,
  /** The id of the earlier version. */
  from: hash.optional(),
  /** The same id, if the catalogue also has a delta from that version's index. */
  indexFrom: hash.optional(),
  /** All that a worker downloads if it has that version. */
  updateBytes: count.optional(),
});

const fullCopySchema = z.looseObject({
  version: locationSchema,
  /** How many versions have been built on it, up to this one, and the size of what they added to the store. */
  versions: count,
  addedBytes: count,
  /** The next version should be a new full copy. */
  isOutgrown: z.boolean().optional(),
});

export const versionSchema = locationSchema.extend({
  /** Short cuts for workers that have an earlier version. Nothing depends on them, so a damaged entry is none. */
  deltas: deltaSetSchema.optional().catch(undefined),
  /** The same from other versions. They have a field of their own, because 0.2.0 knows of only one set. */
  moreDeltas: z.array(deltaSetSchema).max(MAX_DELTA_SETS).optional().catch(undefined),
  /** The versions that it follows with no deltas, so that a chain of deltas can still pass through it. */
  updatesWithoutDeltas: z
    .array(z.looseObject({ from: hash, updateBytes: count }))
    .max(MAX_DELTA_SETS)
    .optional()
    .catch(undefined),
  /** In the delta layout, the version that has the bases of its chunks. Only publishers need this: readers have the index. */
  fullCopy: fullCopySchema.optional().catch(undefined),
  createdAt: time,
  by: z.string(),
  message: z.string().optional(),
  labels: z.record(z.string(), z.string()).optional(),
  /** One for each key that has published or named it. Absent if it is from a release that signed no versions. */
  signatures: z.array(signatureSchema).optional(),
  /** For a patch, the short ids of the nearest versions that it was laid over, oldest first. */
  patchOf: z.array(z.string()).optional(),
  /** When the last channel stopped naming it. */
  supersededAt: time.optional(),
  /** The dataset's `purges` once this version was committed. */
  purges: count.optional(),
  /** The worker whose report last kept it from being retired. */
  sparedFor: z.string().optional(),
});

export const logEntrySchema = z.looseObject({
  /** Its place in the history, from 1. Older releases give none, and the next writer adds it. */
  number: count.optional(),
  at: time,
  by: z.string(),
  action: z.string(),
  channel: z.string(),
  version: hash,
  message: z.string().optional(),
  activateAt: time.optional(),
  pinned: z.boolean().optional(),
  held: z.boolean().optional(),
  /** The size of what was published, which outlives the version. */
  files: count.optional(),
  bytes: count.optional(),
  /** The rollout that this began, took to its last wave, or ended. */
  rollout: z.looseObject({ salt: z.string(), version: hash, step: z.string() }).optional(),
});

const claimSchema = z.looseObject({
  prefix,
  expiresAt: time,
  by: z.string(),
  /** The prefix takes a draft's parts. They leave out what `base` has. */
  draft: z
    .looseObject({
      id: z.string(),
      begunAt: time,
      channel: z.string().regex(CHANNEL_PATTERN),
      layout: layoutSchema,
      base: versionSchema.optional(),
      /** The base was named, so workers may have it, and the parts store deltas from it. */
      isBaseNamed: z.boolean().optional(),
      full: z.boolean().optional(),
      /** The dataset's `purges` when the draft began. */
      purges: count.optional(),
    })
    .optional(),
  /** The prefix belongs to the base of this draft, and is claimed only to keep it from collectors. */
  baseOf: z.string().optional(),
});

const endedDraftSchema = z.looseObject({
  id: z.string(),
  /** Absent if it was aborted. */
  commit: z
    .looseObject({
      version: hash,
      channel: z.string(),
      parts: count,
      /** The hash of the names of the parts that it left out, if any. */
      omitted: hash.optional(),
      /** The hash of the receipts of the attempts that it took. */
      receipts: hash.optional(),
      /** The delta layout is recorded as `shared` with `isDelta`, because this entry may outlast format 3. */
      layout: layoutSchema,
      isDelta: z.boolean().optional(),
      files: count,
      bytes: count,
    })
    .optional(),
});

/** A tag's copy that is being made or deleted. If its command is killed, a collector finds the copy by this entry. */
const pendingTagSchema = z.looseObject({
  name: z.string().regex(CHANNEL_PATTERN),
  copy: token,
  expiresAt: time,
  /** Set once the attempt may write its record. On a store that may ignore conditions, no other may until then. */
  reservedUntil: time.optional(),
});

const mirrorSchema = z.looseObject({
  id: token,
  /** The URL of the dataset that can be changed. */
  origin: z.string(),
  /** The origin's revision. The manifest's own is the same, unless a collector of an older release has raised it. */
  revision: count,
  mirroredAt: time,
  /** The `fingerprintOfState` at that time, which shows whether an older release has changed the mirror since. */
  fingerprint: z.string(),
  /** The `homeOf` the URL that `mirror` wrote to. Under any other URL, this is a copy that another tool has made. */
  home: z.string().optional(),
  /** The `fingerprintOfNames` of the origin's tags, if the mirror is known to have exactly those. */
  tagNames: z.string().optional(),
  /** Set on a frozen origin that has changes which its successor never got. Mirroring to it would erase them. */
  hasOwnChanges: z.boolean().optional(),
  /** Set on an origin that has been frozen: the id of the mirror that takes over from it. */
  successor: token.optional(),
});

export const manifestSchema = z.looseObject({
  format: count.min(FORMAT).max(NEWEST_FORMAT),
  dataset: z.string().regex(/^[0-9a-f]{32}$/),
  revision: count.min(1),
  /** One id for each recent revision, newest last. */
  writes: z.array(z.string()),
  policy: z.looseObject({ keep: count.min(1), graceMs: count }),
  layout: layoutSchema,
  owner: z.string().optional(),
  /** How often a publish has to run. While this is set, every publish sets `lastRunAt`, even if nothing has changed. */
  dueEveryMs: count.optional(),
  /** When `dueEveryMs` was set. The time counts from here until the first run, which removes this. */
  dueSince: time.optional(),
  lastRunAt: time.optional(),
  /** The highest sequence of any removed channel, so that a name used again goes on from there. */
  sequenceFloor: count.optional(),
  /** How many `--full` publishes have been committed. Work that began before one must not carry old packs past it. */
  purges: count.optional(),
  channels: z.record(z.string().regex(CHANNEL_PATTERN), channelSchema),
  /** Oldest first. */
  versions: z.array(versionSchema),
  claims: z.array(claimSchema),
  /** The last few, oldest first, so that a commit or an abort can be repeated. */
  endedDrafts: z.array(endedDraftSchema).optional(),
  log: z.array(logEntrySchema),
  /** The highest number that a log entry has been given. */
  lastLogNumber: count.optional(),
  /** Tags are stored apart. Mirrors and workers look at them again only when `changes` has risen. */
  tags: z.looseObject({ changes: count, pending: z.array(pendingTagSchema).optional() }).optional(),
  /** The `homeOf` the URL that it was written through, by which a copy at another URL is recognised. */
  home: z.string().optional(),
  /** Set if the dataset is a mirror, which refuses changes. */
  mirror: mirrorSchema.optional(),
  /** The last take-over: the id that this dataset had as a mirror, and the state that it took over. */
  takenOver: z.looseObject({ mirror: token, at: time, fingerprint: z.string() }).optional(),
  isBeingDeleted: z.boolean().optional(),
  /** Saves collectors from reading reports. */
  reports: z
    .looseObject({
      /** Every report that the store dates before this was found dead. */
      deadBefore: time.optional(),
      /** Until then one collecting worker reads the reports, and the others leave it. */
      turnUntil: time.optional(),
    })
    .optional(),
});

export type Manifest = z.infer<typeof manifestSchema>;
export type Channel = z.infer<typeof channelSchema>;
export type Waiting = NonNullable<Channel['held']>;
export type Version = z.infer<typeof versionSchema>;
export type VersionLocation = z.infer<typeof locationSchema>;
export type DeltaSet = z.infer<typeof deltaSetSchema>;
export type FullCopy = z.infer<typeof fullCopySchema>;
export type StoredLogEntry = z.infer<typeof logEntrySchema>;
export type PendingTag = z.infer<typeof pendingTagSchema>;
export type Claim = z.infer<typeof claimSchema>;
export type EndedDraft = z.infer<typeof endedDraftSchema>;

export function deltaSetsOf({ deltas, moreDeltas = [] }: Version): DeltaSet[] {
  return deltas ? [deltas, ...moreDeltas] : moreDeltas;
}

/** The format stays up for as long as any version needs it: an older collector would delete the lenders. */
export function formatNeededBy(manifest: Manifest): number {
  // 0.2.0 reads the layouts of drafts too, and would take one that it does not know for damage.
  const hasDeltaDraft = manifest.claims.some(
    ({ draft }) => draft?.layout === 'delta' || draft?.base?.layout === 'delta',
  );
  return hasDeltaDraft
    ? DELTA_FORMAT
    : Math.max(...[manifest, ...manifest.versions].map(({ layout }) => formatOf(layout)));
}

export function channelOf(manifest: Manifest | undefined, name: string): Channel | undefined {
  // A channel may be called `constructor`.
  return manifest && Object.hasOwn(manifest.channels, name) ? manifest.channels[name] : undefined;
}

export function prefixesOf(channel: Channel): string[] {
  const rollout = runningRollout(channel);
  const all = [channel.release, channel.outgoing, channel.held, rollout?.release, rollout?.stable];
  return all.flatMap((named) => (named ? [named.prefix] : []));
}

/** The version that a channel's release, or what waits for `unpin`, names. */
export function versionAt(manifest: Manifest, named: { prefix: string }): Version {
  const version = manifest.versions.find((candidate) => candidate.prefix === named.prefix);
  if (!version) throw unreadable(`a channel names ${named.prefix}, which is not a retained version`);
  return version;
}

export function isoTime(ms: number): string {
  return new Date(ms).toISOString();
}

export function unreadable(problem: string, cause?: unknown): SnapsetError {
  return new SnapsetError('integrity', `The manifest is not valid: ${problem}`, {
    hint: 'Check that the URL names a snapset dataset; if it does, see "A lost manifest" in docs/reliability.md.',
    cause,
  });
}
