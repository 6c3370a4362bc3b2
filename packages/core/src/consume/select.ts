// Which releases a consumer accepts: never an earlier one, and only signed ones if it trusts keys. All pure.
import { hasCode, SnapsetError } from '../errors';
import { channelOf, type Manifest, versionAt } from '../format/manifest';
import type { Release } from '../format/release';
import { isInWave, isLastWave, type Rollout, runningRollout } from '../format/rollout';
import {
  isOutgoingVouchedFor,
  isReleaseSignedBy,
  isStableVouchedFor,
  isTagSignedBy,
  isVersionSignedBy,
  untrusted,
  untrustedTag,
  untrustedVersion,
  verifyRelease,
} from '../format/signature';
import { tagReferenceSchema } from '../format/tag';
import { isLater, rankOf, type Target } from '../local/record';
import type { Seen } from '../local/seen-releases';
import { failedTrialOf, isSameDecision, type Trial } from '../local/trials';
import { isScheduled, missingChannel, resolveVersion } from '../manifest/lookup';
import { wasWithdrawn } from '../manifest/withdrawals';
import type { FollowedTag, Following } from './options';

/** What to run now, and what to have ready for a cut-over. */
export interface Wanted {
  live?: Target;
  next?: Target;
  /** If `live` is a rollout's version: what to run if that fails, for a worker that has nothing to go back to. */
  stable?: Target;
}

export type Selection =
  | ({ is: 'chosen' } & Wanted)
  /** Older than a manifest seen before. To a consumer that trusts keys, that is also an error. */
  | { is: 'old'; error?: SnapsetError }
  /** `wasRemoved`: it existed, so whatever it had scheduled is cancelled. */
  | { is: 'no channel'; error: SnapsetError; wasRemoved: boolean }
  /** `isNewer`: it may be a withdrawal, under a key that this consumer does not know. */
  | { is: 'refused'; error: SnapsetError; isNewer: boolean };

/** What a running consumer knows besides what its folder does. */
export interface Knowledge extends Seen {
  active?: Target;
  isChannelRemoved?: boolean;
}

export function select(manifest: Manifest, following: Following, seen: Knowledge, now: number): Selection {
  const { channel } = following;
  try {
    if (channel !== undefined) return selectRelease(manifest, following, channel, seen, now);
    return { is: 'chosen', live: selectVersion(manifest, following, following.version, seen, now) };
  } catch (error) {
    if (!(error instanceof SnapsetError)) throw error;
    const offered = channel === undefined ? 0 : (channelOf(manifest, channel)?.release.sequence ?? 0);
    return { is: 'refused', error, isNewer: offered > highestSeen(manifest, channel, seen) };
  }
}

function selectRelease(
  manifest: Manifest,
  following: Following,
  name: string,
  seen: Knowledge,
  now: number,
): Selection {
  const highest = highestSeen(manifest, name, seen);
  const channel = channelOf(manifest, name);
  if (!channel) {
    // Only a removal raises the floor to a number that was seen; an old manifest may also lack the channel.
    if ((manifest.sequenceFloor ?? 0) < highest) return { is: 'old' };
    return {
      is: 'no channel',
      error: missingChannel(manifest, name, { mayBeTag: following.named !== undefined }),
      wasRemoved: highest > 0,
    };
  }
  const { release, outgoing } = channel;
  const isTrusting = following.trust.length > 0;
  const newest = accept(manifest, following, name, release, seen);
  if (release.sequence < highest || (seen.isChannelRemoved && release.sequence === highest))
    return { is: 'old', error: isTrusting ? replayed(release, highest) : undefined };

  const running = [seen.current, seen.active].filter((target) => isOfChannel(target, manifest, name));
  // Once this folder has switched, a clock that steps back does not undo it.
  const hasSwitched = running.some((target) => !isLater(newest, target));
  const rollout = runningRollout(channel);
  if (rollout && !isLastWave(rollout)) {
    // A folder that has the new version keeps it, under any worker's name or none.
    const hasJoined = running.some((target) => target.release?.wave?.salt === rollout.release.wave.salt);
    if (hasJoined || isInWave(rollout, following.reportName))
      return { is: 'chosen', live: accept(manifest, following, name, rollout.release, seen), stable: newest };
  }
  if (rollout && isLastWave(rollout))
    return { is: 'chosen', live: newest, stable: stableOf(manifest, following, name, rollout, seen) };
  if (!isScheduled(release, now) || hasSwitched) return { is: 'chosen', live: newest };
  // The first signed release of a channel may be scheduled to follow an unsigned one.
  const live = outgoing && unlessUntrusted(() => accept(manifest, following, name, outgoing, seen));
  if (!outgoing || !live) return { is: 'chosen', next: newest };
  // The releases between the two were withdrawn, so a worker that switched to one of them comes back.
  const succession = { dataset: manifest.dataset, channel: name, release, outgoing };
  if (outgoing.sequence < release.sequence - 1 && (!isTrusting || isOutgoingVouchedFor(succession, following.trust)))
    live.outgoingOf = release.sequence;
  return { is: 'chosen', live: running.some((target) => isLater(target, live)) ? undefined : live, next: newest };
}

/** In the last wave the channel's own release is the new one, so the wave has to vouch for the stable one. */
function stableOf(
  manifest: Manifest,
  following: Following,
  channel: string,
  rollout: Rollout,
  seen: Seen,
): Target | undefined {
  const { trust } = following;
  const isVouchedFor =
    trust.length === 0 || isStableVouchedFor({ ...rollout, dataset: manifest.dataset, channel }, trust);
  return unlessUntrusted(() => {
    accept(manifest, following, channel, rollout.release, seen);
    const isCurrent = rollout.release.sequence === channelOf(manifest, channel)?.release.sequence;
    return isVouchedFor && isCurrent ? accept(manifest, following, channel, rollout.stable, seen) : undefined;
  });
}

/** Naming a version is going back on purpose, so sequence numbers do not apply. Signatures do. */
function selectVersion(manifest: Manifest, following: Following, reference: string, seen: Seen, now: number): Target {
  const { url, include, trust, tag } = following;
  const version = tag?.version ?? resolveVersion(manifest, reference, now);
  const target = {
    url,
    dataset: manifest.dataset,
    version,
    include,
    ...(tag && { tag: tagReferenceSchema.parse(tag) }),
  };
  if (trust.length === 0) return target;
  assertTrustedDataset(manifest.dataset, seen);
  if (tag && isProven(target, following)) return target;
  if (tag) throw tag.name === following.named ? untrustedTag(tag.name) : untrustedVersion(version);
  const offered = Object.entries(manifest.channels).flatMap(([channel, { release, outgoing }]) =>
    (outgoing ? [release, outgoing] : [release]).map((named) => ({ channel, release: named })),
  );
  // The folder's own comes first: it stays good when the channel moves on.
  const ofNewest = [proofOf(seen.current), ...offered].map((proof) => ({ ...target, proof }));
  // A signature covers one copy of a version, and `--full` may have made a newer one that no channel has yet.
  const ofEarlier = [
    { ...target, version: seen.current?.version ?? version, proof: proofOf(seen.current) },
    ...offered.map((proof) => ({ ...target, version: versionAt(manifest, proof.release), proof })),
  ].filter((candidate) => candidate.version.id === version.id);
  const copies = manifest.versions.filter(({ id }) => id === version.id).map((copy) => ({ ...target, version: copy }));
  const proven = [...ofNewest, ...ofEarlier, ...copies.toReversed()].find((candidate) =>
    isProven(candidate, following),
  );
  if (proven) return proven;
  throw untrustedVersion(version);
}

/** The tag that `--version` stood for when this folder, or its seed, was filled. It lets a worker start with no store. */
export function tagOnDisk({ url, named }: Following, { current, seeded }: Seen): FollowedTag | undefined {
  const found = [current?.url === url ? current : undefined, seeded].find(
    (target) => target?.tag && target.tag.name === named,
  );
  return found?.tag && { ...found.tag, version: found.version };
}

/**
 * The version in the folder, and then the seed's, for a start with no store. They get no more trust than the store's.
 * `dataset` is the id that a manifest has given, by which a copy of the dataset at another URL is recognised.
 */
export function selectOnDisk(
  following: Following,
  seen: Pick<Seen, 'current' | 'seeded' | 'trials'>,
  dataset?: string,
): Target[] {
  const { url, channel, version, include, trust } = following;
  const { seeded } = seen;
  const current = seen.current && unlessFailed(seen.current, seen.trials);
  const isOfDataset = current !== undefined && (current.url === url || current.dataset === dataset);
  const isOwn = isOfDataset && (channel === undefined || current.channel === channel);
  return [isOwn ? current : undefined, isLater(current, seeded) ? undefined : seeded]
    .filter((found) => found !== undefined)
    .filter((found) => version === undefined || found.version.id.startsWith(version.toLowerCase()))
    .map((found): Target => {
      const plain = { url, dataset: found.dataset, version: found.version, include };
      if (channel === undefined) return { ...plain, proof: proofOf(found), ...(found.tag && { tag: found.tag }) };
      return found.channel === channel ? { ...found, url, include } : { ...plain, channel };
    })
    .filter((target) => trust.length === 0 || isProven(target, following));
}

/** In place of a release that failed its probation, the one before it. */
function unlessFailed(target: Target, trials: Trial[]): Target {
  const previous = failedTrialOf(trials, target)?.previous;
  return previous ? { ...previous, insteadOf: rankOf(target) } : target;
}

/** Whether the channel still has this release, for any worker. */
export function isOffered(manifest: Manifest, target: Target): boolean {
  const channel = channelOf(manifest, target.channel ?? '');
  return [channel?.release, channel?.outgoing, runningRollout(channel)?.release].some(
    (release) => release && isSameDecision(target, { ...target, dataset: manifest.dataset, release }),
  );
}

/** Whether the manifest says that this release was rolled back, cancelled or replaced before its time. */
export function isWithdrawn(manifest: Manifest, { dataset, channel, release }: Target): boolean {
  return dataset === manifest.dataset && channel !== undefined && !!release && wasWithdrawn(manifest, channel, release);
}

export function notLiveYet({ release }: Target): SnapsetError {
  return new SnapsetError('not_found', `The channel has no version to serve until ${release?.activateAt}`, {
    hint: 'Wait until then, or name the version with --version.',
  });
}

function isOfChannel(target: Target | undefined, manifest: Manifest, channel: string | undefined): target is Target {
  return target?.release !== undefined && target.dataset === manifest.dataset && target.channel === channel;
}

function highestSeen(manifest: Manifest, channel: string | undefined, seen: Seen): number {
  const installed = [seen.current, seen.seeded].filter((target) => isOfChannel(target, manifest, channel));
  const ranks = installed.map((target) => Math.round(rankOf(target)));
  return Math.max(seen.sequences[`${manifest.dataset}/${channel}`] ?? 0, ...ranks);
}

function accept(manifest: Manifest, following: Following, channel: string, release: Release, seen: Seen): Target {
  const { url, include, trust } = following;
  const target = { url, dataset: manifest.dataset, channel, release, version: versionAt(manifest, release), include };
  if (trust.length === 0) return target;
  verifyRelease(target, trust);
  assertTrustedDataset(manifest.dataset, seen);
  return target;
}

/** A whole manifest copied from another dataset has signatures that verify, if one key signs both. */
function assertTrustedDataset(dataset: string, { trustedDataset = dataset }: Seen): void {
  if (trustedDataset === dataset) return;
  throw untrusted(
    'The manifest belongs to another dataset than the one this folder follows',
    'If the dataset was created anew on purpose, use a fresh folder.',
  );
}

function proofOf(target: Target | undefined): Target['proof'] {
  const { channel, release, proof } = target ?? {};
  return channel !== undefined && release?.signature ? { channel, release } : proof;
}

/** A version's own signature says nothing about channels, so it is proof only for a worker that has named the version. */
function isProven(target: Target, { trust, channel, named, tag }: Following): boolean {
  if (tag && tag.name === named)
    return isTagSignedBy({ ...tag, dataset: target.dataset, version: target.version }, trust);
  if (channel === undefined && isVersionSignedBy(target.version, trust)) return true;
  const proof = proofOf(target);
  return proof?.release.version === target.version.id && isReleaseSignedBy({ ...target, ...proof }, trust);
}

function unlessUntrusted<T>(check: () => T): T | undefined {
  try {
    return check();
  } catch (error) {
    if (hasCode(error, 'signature')) return undefined;
    throw error;
  }
}

function replayed({ sequence }: Release, seen: number): SnapsetError {
  return untrusted(
    `The manifest offers release ${sequence}, and this folder has seen ${seen}`,
    'A cache may be serving an old manifest; if not, it was replayed.',
  );
}
