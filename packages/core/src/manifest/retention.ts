import { type Channel, isoTime, type Manifest, prefixesOf, type Version } from '../format/manifest';
import { runningRollout } from '../format/rollout';
import { liveRelease } from './lookup';

export interface PolicyChange {
  keep?: number;
  grace?: number;
}

/**
 * Why a version is retained; of several reasons, the first of these.
 *
 * - `channel`: a channel serves it, has it scheduled, is rolling it out or back to it, or keeps it for `unpin`.
 * - `keep`: it is one of the newest.
 * - `worker`: a live report names its id, and this is the newest prefix of that id.
 * - `rollback`: it is where a channel's `rollback` would go. With a `keep` of 1, that counts only in its grace period.
 * - `grace`: it was superseded less than the grace period ago.
 */
export type RetentionReason = 'channel' | 'keep' | 'worker' | 'rollback' | 'grace';

/** Whether a worker uses the version with this id, or might for all that is known. */
export type IsUsed = (id: string) => boolean;

export function withPolicy(manifest: Manifest, { keep, grace }: PolicyChange): Manifest {
  const policy = { ...manifest.policy, keep: keep ?? manifest.policy.keep, graceMs: grace ?? manifest.policy.graceMs };
  const same = policy.keep === manifest.policy.keep && policy.graceMs === manifest.policy.graceMs;
  return same ? manifest : { ...manifest, policy };
}

function namedByChannels(manifest: Manifest): Set<string> {
  return new Set(Object.values(manifest.channels).flatMap(prefixesOf));
}

/** Starts the grace period of each version that no channel names any more, and ends that of one named again. */
export function markSuperseded(manifest: Manifest, now: number): Manifest {
  const named = namedByChannels(manifest);
  const mark = (version: Version): Version => ({
    ...version,
    supersededAt: named.has(version.prefix) ? undefined : (version.supersededAt ?? isoTime(now)),
  });
  return { ...manifest, versions: manifest.versions.map(mark) };
}

/** Where `rollback` goes once any schedule or rollout has been called off. Until then, the channel names its target. */
function idBeforeLive(channel: Channel, now: number): string | undefined {
  const live = runningRollout(channel)?.stable ?? liveRelease(channel, now);
  return channel.history.findLast((id) => id !== live?.version);
}

/** The one rule of retention: for the collector, a full manifest and `status`. Undefined for a version that may go. */
export function whyRetained(
  manifest: Manifest,
  now: number,
  isUsed: IsUsed,
): (version: Version) => RetentionReason | undefined {
  const { keep, graceMs } = manifest.policy;
  const named = namedByChannels(manifest);
  const kept = new Set(manifest.versions.slice(-keep));
  const newestById = new Map(manifest.versions.map((version) => [version.id, version]));
  const rollbackTargets = new Set(Object.values(manifest.channels).map((channel) => idBeforeLive(channel, now)));
  return (version) => {
    const { id, prefix, supersededAt } = version;
    const isNewestOfId = newestById.get(id) === version;
    if (named.has(prefix)) return 'channel';
    if (kept.has(version)) return 'keep';
    if (isNewestOfId && isUsed(id)) return 'worker';
    const isRollbackTarget = isNewestOfId && rollbackTargets.has(id);
    if (isRollbackTarget && keep > 1) return 'rollback';
    // With no grace, a writer whose clock runs ahead must not buy its versions some.
    if (graceMs === 0 || !supersededAt || Date.parse(supersededAt) + graceMs <= now) return undefined;
    return isRollbackTarget ? 'rollback' : 'grace';
  };
}

/**
 * The manifest without expired claims and versions past retention; the same object if there are none.
 * It never touches a channel: a collector whose clock runs ahead would take a cut-over for done, and retire the
 * version that workers still run. So an outgoing version stays until its channel moves again.
 */
export function retire(manifest: Manifest, now: number, isUsed: IsUsed): Manifest {
  const versions = manifest.versions.filter(whyRetained(manifest, now, isUsed));
  const claims = manifest.claims.filter((claim) => Date.parse(claim.expiresAt) > now);
  const same = versions.length === manifest.versions.length && claims.length === manifest.claims.length;
  return same ? manifest : { ...manifest, claims, versions };
}
