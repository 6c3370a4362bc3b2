import { quote } from '../errors';
import { idOfPrefix, shortId } from '../format/keys';
import { channelOf, type Manifest } from '../format/manifest';
import { runningRollout } from '../format/rollout';
import { isScheduled, timesPostponed } from './lookup';
import { rolledBackIds } from './withdrawals';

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
  const [old, current] = [before, after].map((manifest) => channelOf(manifest, channel)?.release);
  const [oldKey, newKey] = [old?.signature?.key, current?.signature?.key];
  const warnings: string[] = [];
  if (old && isScheduled(old, now) && old.version !== current?.version)
    warnings.push(`The switch to ${shortId(old.version)} at ${old.activateAt} is off`);
  if (oldKey && newKey && oldKey !== newKey)
    warnings.push(`The signing key changed from ${oldKey} to ${newKey}; workers must trust the new one`);
  const waited = channelOf(before, channel)?.held;
  if (waited && !channelOf(after, channel)?.held && hasBegunRollout(before, after, channel, waited.prefix))
    warnings.push(`${shortId(idOfPrefix(waited.prefix))} no longer waits for unpin`);
  if (!channelOf(before, channel)?.pinned) warnings.push(...leftPinnedWarnings(after, channel));
  if (activateAt && activateAt.getTime() <= now)
    warnings.push(`${activateAt.toISOString()} has passed, so the release is not delayed`);
  if (version && version !== current?.version && rolledBackIds(before, channel).includes(version)) {
    warnings.push(
      `The channel ${quote(channel)} was rolled back from ${shortId(version)}, so unpin does not release it. ` +
        'To run it after all, promote it once the pin is off',
    );
  }
  return [...warnings, ...postponementWarnings(after, channel, now)];
}

function hasBegunRollout(before: Manifest, after: Manifest, channel: string, otherThan: string): boolean {
  const [old, current] = [before, after].map((manifest) => runningRollout(channelOf(manifest, channel)));
  return !old && current !== undefined && current.release.prefix !== otherThan;
}

export function leftPinnedWarnings(manifest: Manifest, channel: string): string[] {
  const { held, pinned } = channelOf(manifest, channel) ?? {};
  if (!held || !pinned?.byRollout) return [];
  return [
    `${shortId(idOfPrefix(held.prefix))} was published during the rollout, so the channel is pinned. ` +
      'Release it with unpin, or begin another rollout',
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
