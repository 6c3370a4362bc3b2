// These read the history and the log, which every release of snapset writes, so they hold whoever moved the channel.
import { shortId } from '../format/keys';
import { channelOf, type Manifest, type Version } from '../format/manifest';
import type { Release } from '../format/release';
import { HISTORY_LENGTH } from './lookup';

function movesOf(manifest: Manifest, channel: string): Manifest['log'] {
  return manifest.log.filter((entry) => entry.channel === channel && !entry.held);
}

/**
 * Whether a release that the channel no longer serves was rolled back, cancelled or replaced before its time. If not,
 * it was merely overtaken by a newer one, or is too old for the manifest to tell.
 */
export function wasWithdrawn(manifest: Manifest, name: string, release: Release): boolean {
  const channel = channelOf(manifest, name);
  // A channel that was removed took its history with it.
  if (!channel || channel.release.sequence <= release.sequence) return false;
  const state = release.wave && stateOfRollout(manifest, name, release.wave.salt);
  if (state !== undefined && state !== 'completed') return state !== 'running';
  const movesSince = channel.release.sequence - release.sequence;

  const moves = movesOf(manifest, name);
  const position = moves.findLastIndex(({ version }) => version === release.version);
  const successor = position >= 0 || movesSince <= moves.length ? moves[position + 1] : undefined;
  if (successor?.action === 'rollback') return true;
  const { activateAt } = moves[position] ?? release;
  if (successor && activateAt && Date.parse(successor.at) < Date.parse(activateAt)) return true;

  // The log is shared by all channels, and may not reach back. A version that is overtaken goes on the history.
  const historyReaches = movesSince <= HISTORY_LENGTH && release.sequence > (manifest.sequenceFloor ?? 0);
  const isLiveAgain = channel.release.version === release.version && !channel.release.activateAt;
  return historyReaches && !isLiveAgain && !channel.history.includes(release.version);
}

/** `running`, or the last step that was recorded of it. Undefined if it is too long ago to tell. */
export function stateOfRollout(manifest: Manifest, name: string, salt: string): string | undefined {
  const { rollout } = channelOf(manifest, name) ?? {};
  if (rollout?.release.wave.salt === salt) return rollout.end?.outcome ?? 'running';
  return manifest.log.findLast((entry) => entry.rollout?.salt === salt)?.rollout?.step;
}

/** The ids that the channel has been rolled back from since it last moved forward. A pin does not keep them. */
export function rolledBackIds(manifest: Manifest, name: string): string[] {
  const channel = channelOf(manifest, name);
  const ids = new Set(channel?.rolledBack);
  const moves = movesOf(manifest, name);
  for (let move = moves.pop(), before = moves.at(-1); move && before; move = moves.pop(), before = moves.at(-1)) {
    if (move.version === before.version) continue;
    if (move.action !== 'rollback') break;
    ids.add(before.version);
  }
  return [...ids].filter((id) => id !== channel?.release.version);
}

/** The id that the channel was rolled back from, if the version is that one or a patch that has its files. */
export function withdrawnPartOf(manifest: Manifest, name: string, version: Version): string | undefined {
  const parts = newPartsOf(manifest, name, version);
  return rolledBackIds(manifest, name).findLast((id) => parts.includes(shortId(id)));
}

/** The short ids of a version and of those that it patches, without what the channel's own version has already. */
export function newPartsOf(manifest: Manifest, name: string, { id, patchOf = [] }: Version): string[] {
  const served = patchOf.lastIndexOf(shortId(channelOf(manifest, name)?.release.version ?? ''));
  return [...patchOf.slice(served + 1), shortId(id)];
}

/** Each version that a channel was rolled back from and has not had since, as far back as the log goes. */
export function pastRollbacks(manifest: Manifest): { channel: string; id: string }[] {
  return Object.keys(manifest.channels).flatMap((channel) => {
    const ids = new Set<string>();
    let before: string | undefined;
    for (const { action, version, rollout } of movesOf(manifest, channel)) {
      if (action === 'rollback') for (const id of [before, rollout?.version]) if (id) ids.add(id);
      ids.delete(version);
      before = version;
    }
    return [...new Set([...ids, ...rolledBackIds(manifest, channel)])].map((id) => ({ channel, id }));
  });
}

/** The log's entry for the last rollout of this version to the channel, if that did not succeed. */
export function failedRolloutOf(manifest: Manifest, name: string, id: string): Manifest['log'][number] | undefined {
  const last = manifest.log.findLast(({ channel, rollout }) => channel === name && rollout?.version === id);
  return last?.action === 'rollback' ? last : undefined;
}
