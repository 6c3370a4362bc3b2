import { quote } from '../errors';
import { idOfPrefix, shortId } from '../format/keys';
import { channelOf, type Manifest, type Version, versionAt } from '../format/manifest';
import { runningRollout } from '../format/rollout';
import { isScheduled, timesPostponed, tipOf, versionWithId } from './lookup';
import { isFromBeforePurge, purgesBefore } from './purges';
import { failedRolloutOf, newPartsOf, pastRollbacks, withdrawnPartOf } from './withdrawals';

/** One release in place of another is a correction. More is a schedule that the publishes outrun. */
const SUSPECT_POSTPONEMENTS = 2;

/** Warnings of what a change did besides what was asked for. `version` is the one that was offered to the channel. */
export function sideEffectsOf(
  before: Manifest,
  after: Manifest,
  now: number,
  asked: { channel: string; version?: string; activateAt?: Date },
): string[] {
  const { channel, version, activateAt } = asked;
  const old = channelOf(before, channel)?.release;
  const current = channelOf(after, channel)?.release;
  const oldKey = old?.signature?.key;
  const newKey = current?.signature?.key;
  const warnings: string[] = [];
  if (old && isScheduled(old, now) && old.version !== current?.version)
    warnings.push(`The switch to ${shortId(old.version)} at ${old.activateAt} is off`);
  if (oldKey && newKey && oldKey !== newKey) {
    const outgoing = current && isScheduled(current, now) ? channelOf(after, channel)?.outgoing : undefined;
    const liveKey = outgoing?.signature?.key ?? newKey;
    const meanwhile =
      liveKey === newKey ? '' : `. Until the switch they must also trust ${liveKey}, which signed the live version`;
    warnings.push(`The signing key changed from ${oldKey} to ${newKey}; workers must trust the new one${meanwhile}`);
  }
  const waited = channelOf(before, channel)?.held;
  if (waited && !channelOf(after, channel)?.held && hasBegunRollout(before, after, channel, waited.prefix))
    warnings.push(`${shortId(idOfPrefix(waited.prefix))} no longer waits for unpin`);
  if (!channelOf(before, channel)?.pinned) warnings.push(...leftPinnedWarnings(after, channel));
  if (activateAt && activateAt.getTime() <= now)
    warnings.push(`${activateAt.toISOString()} has passed, so the release is not delayed`);
  if (version) warnings.push(...withdrawnWarnings(before, after, channel, version));
  const arriving = version ?? (current?.version === old?.version ? undefined : current?.version);
  if (arriving) warnings.push(...purgeWarnings(before, after, channel, arriving));
  return [...warnings, ...postponementWarnings(after, channel, now)];
}

/** For a version that was offered to the channel, though it, or the one that it patches, was taken back before. */
function withdrawnWarnings(before: Manifest, after: Manifest, channel: string, id: string): string[] {
  const version = versionWithId(after, id);
  if (!version || channelOf(before, channel)?.release.version === id) return [];
  const withdrawn = withdrawnPartOf(before, channel, version);
  const what = rolledBackText({ channel, id: withdrawn ?? id }, id);
  if (withdrawn && tipOf(after, channel)?.id !== id)
    return [`${what}, so unpin does not release it. To run it after all, promote it once the pin is off`];
  const failed = failedRolloutOf(before, channel, id);
  if (failed) {
    const how = failed.rollout?.step === 'failed' ? 'failed' : `was aborted by ${quote(failed.by)}`;
    return [`A rollout of ${shortId(id)} ${how} before, at ${failed.at}${failed.message ? `: ${failed.message}` : ''}`];
  }
  if (withdrawn) return withdrawn === id ? [] : [what];
  const parts = newPartsOf(before, channel, version);
  const past = pastRollbacks(before).findLast((each) => parts.includes(shortId(each.id)));
  return past ? [rolledBackText(past, id)] : [];
}

function rolledBackText(from: { channel: string; id: string }, offered: string): string {
  const text = `The channel ${quote(from.channel)} was rolled back from ${shortId(from.id)}`;
  return from.id === offered ? text : `${text}, and ${shortId(offered)} is a patch that contains its files`;
}

/** For a channel that goes from a version published since a purge to one from before it, or to a patch on such a one. */
function purgeWarnings(before: Manifest, after: Manifest, channel: string, id: string): string[] {
  const served = channelOf(before, channel)?.release;
  const version = versionWithId(after, id);
  if (!served || !version) return [];
  const purgesThen = purgesBefore(before, versionAt(before, served));
  const isOlder = (part: string): boolean => {
    const newestCopy = after.versions.findLast((each) => shortId(each.id) === part);
    return newestCopy !== undefined && purgesBefore(after, newestCopy) < purgesThen;
  };
  if (!newPartsOf(before, channel, version).some(isOlder)) return [];
  return [`${shortId(id)} has files from before a --full publish, so it may bring back what that was meant to purge`];
}

/** For the version that `--base` names. Its packs may be carried over, and its deltas can give away what they replace. */
export function baseWarnings(manifest: Manifest | undefined, base: Version | undefined): string[] {
  if (!manifest || !base || !isFromBeforePurge(manifest, base)) return [];
  return [
    `The base ${shortId(base.id)} is from before a --full publish, so the new version may keep what that was meant to purge`,
  ];
}

/** After a rollback, for a patch that waited and was dropped with the version under it. */
export function droppedPatchWarnings(before: Manifest, after: Manifest, channel: string): string[] {
  const waited = channelOf(before, channel)?.held;
  const version = waited && versionAt(before, waited);
  const withdrawn = version && withdrawnPartOf(after, channel, version);
  if (!withdrawn || withdrawn === version.id || tipOf(after, channel)?.id === version.id) return [];
  return [
    `${shortId(version.id)} is a patch on ${shortId(withdrawn)}, which was rolled back, so it no longer waits. ` +
      'Publish the patch again',
  ];
}

/** After a rollback. A pin that a rollout left has a warning of its own. */
export function stillWaitingWarnings(manifest: Manifest, channel: string): string[] {
  const { held, pinned } = channelOf(manifest, channel) ?? {};
  if (!held || pinned?.byRollout) return [];
  const time = held.activateAt ? `, for ${held.activateAt}` : '';
  return [
    `${shortId(idOfPrefix(held.prefix))} still waits, and unpin would release it${time}. \`unpin --discard\` drops it`,
  ];
}

function hasBegunRollout(before: Manifest, after: Manifest, channel: string, otherThan: string): boolean {
  const old = runningRollout(channelOf(before, channel));
  const current = runningRollout(channelOf(after, channel));
  return !old && current !== undefined && current.release.prefix !== otherThan;
}

export function leftPinnedWarnings(manifest: Manifest, channel: string): string[] {
  const { held, pinned } = channelOf(manifest, channel) ?? {};
  if (!held || !pinned?.byRollout) return [];
  return [
    `${shortId(idOfPrefix(held.prefix))} was published during the rollout, so the channel is pinned. ` +
      'Release it with unpin, drop it with `unpin --discard`, or begin another rollout',
  ];
}

export function postponementWarnings(manifest: Manifest, channel: string, now: number): string[] {
  const times = timesPostponed(manifest, channel, now);
  if (times < SUSPECT_POSTPONEMENTS) return [];
  return [
    `Nothing new is going live on the channel ${quote(channel)}: ${times} scheduled releases in a row were replaced ` +
      'before their time. Publish less often, or shorten --activate-in',
  ];
}
