import type { KeyObject } from 'node:crypto';
import { invalidInput, quote } from '../errors';
import { shortId } from '../format/keys';
import { type Channel, channelOf, isoTime, type Manifest, type Release, type Version } from '../format/manifest';
import { signRelease } from '../format/signature';
import { isScheduled, liveRelease } from './lookup';
import { markSuperseded } from './retention';

const LOG_ENTRIES = 50;
const LOG_MESSAGE_LENGTH = 200;
const HISTORY_LENGTH = 10;

/** Who changes which channel, and why. */
export interface Act {
  channel: string;
  by: string;
  message?: string;
  key?: KeyObject;
}

export interface Move extends Act {
  version: Version;
  activateAt?: string;
}

export function assertCanMove(manifest: Manifest | undefined, { channel, key }: Act): void {
  if (key || !channelOf(manifest, channel)?.release.signature) return;
  throw invalidInput(
    `The channel ${quote(channel)} is signed, and its workers would refuse an unsigned release`,
    'Pass --sign KEYFILE. To stop signing, remove the channel first.',
  );
}

/** Points a channel at a version, under the next sequence number, pinned or not. */
export function moveChannel(manifest: Manifest, now: number, move: Move): Manifest {
  assertCanMove(manifest, move);
  const { version, key } = move;
  const before = channelOf(manifest, move.channel);
  const live = before && liveRelease(before, now);
  const release: Release = {
    sequence: (before?.release.sequence ?? manifest.sequenceFloor ?? 0) + 1,
    version: version.id,
    prefix: version.prefix,
    activateAt: isScheduled(move, now) ? move.activateAt : undefined,
  };
  if (key) release.signature = signRelease({ dataset: manifest.dataset, channel: move.channel, release, version }, key);

  // A release that is still scheduled put the live version on the history already, and never gets there itself.
  const earlier = (before?.history ?? []).slice(0, before?.outgoing && live === before.outgoing ? -1 : undefined);
  const history = live && (live.version !== version.id || release.activateAt) ? [...earlier, live.version] : earlier;
  return setChannel(manifest, now, move.channel, {
    ...before,
    release,
    outgoing: release.activateAt ? live : undefined,
    history: history.slice(-HISTORY_LENGTH),
  });
}

/** Moves the channel or, while it is pinned, holds the version for `unpin`. */
export function offerToChannel(manifest: Manifest, now: number, move: Move): Manifest {
  const channel = channelOf(manifest, move.channel);
  if (!channel?.pinned) return moveChannel(manifest, now, move);
  // The same content is no change to workers, so a repair or a new key goes through a pin.
  if (channel.release.version === move.version.id) {
    return moveChannel(setChannel(manifest, now, move.channel, { ...channel, held: undefined }), now, move);
  }
  assertCanMove(manifest, move);
  const held = { prefix: move.version.prefix, activateAt: move.activateAt };
  return setChannel(manifest, now, move.channel, { ...channel, held });
}

export function setChannel(manifest: Manifest, now: number, name: string, channel: Channel): Manifest {
  return markSuperseded({ ...manifest, channels: { ...manifest.channels, [name]: channel } }, now);
}

export function logged(manifest: Manifest, now: number, action: string, act: Act, version: string): Manifest {
  const message = act.message?.slice(0, LOG_MESSAGE_LENGTH).toWellFormed();
  const { live, pinned, activateAt } = standingOf(manifest, now, act.channel, version);
  const standing = { activateAt, pinned: pinned || undefined, held: (pinned && !live) || undefined };
  const entry = { at: isoTime(now), by: act.by, action, channel: act.channel, version, message, ...standing };
  return { ...manifest, log: [...manifest.log, entry].slice(-LOG_ENTRIES) };
}

/** What a change did besides what was asked for. */
export function sideEffectsOf(
  before: Manifest | undefined,
  after: Manifest | undefined,
  now: number,
  asked: { channel: string; activateAt?: Date },
): string[] {
  const [old, current] = [before, after].map((manifest) => channelOf(manifest, asked.channel)?.release);
  const [oldKey, newKey] = [old?.signature?.key, current?.signature?.key];
  return [
    old &&
      isScheduled(old, now) &&
      old.version !== current?.version &&
      `The switch to ${shortId(old.version)} at ${old.activateAt} is off`,
    oldKey &&
      newKey &&
      oldKey !== newKey &&
      `The signing key changed from ${oldKey} to ${newKey}; workers must trust the new one`,
    asked.activateAt &&
      asked.activateAt.getTime() <= now &&
      `${asked.activateAt.toISOString()} has passed, so the release is not delayed`,
  ].filter((warning) => typeof warning === 'string');
}

/** Whether workers get a version now, and if not, why. */
export interface Standing {
  live: boolean;
  /** The channel is pinned; `unpin` releases the newest version offered meanwhile. */
  pinned: boolean;
  /** When it goes live, if that is scheduled. */
  activateAt?: string;
  sequence?: number;
}

export function standingOf(manifest: Manifest | undefined, now: number, name: string, id: string): Standing {
  const channel = channelOf(manifest, name);
  if (!channel) return { live: false, pinned: false };
  const { release } = channel;
  return {
    live: liveRelease(channel, now)?.version === id,
    pinned: channel.pinned !== undefined,
    activateAt: release.version === id && isScheduled(release, now) ? release.activateAt : undefined,
    sequence: release.sequence,
  };
}
