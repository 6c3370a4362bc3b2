import type { KeyObject } from 'node:crypto';
import { invalidInput, quote } from '../errors';
import { withLogEntry } from '../format/history';
import { type Channel, channelOf, isoTime, type Manifest, type Version, versionAt } from '../format/manifest';
import type { Release } from '../format/release';
import { type Rollout, runningRollout } from '../format/rollout';
import { isOutgoingVouchedFor, signOutgoing, signRelease } from '../format/signature';
import { HISTORY_LENGTH, isScheduled, liveRelease, newestRelease, requireChannel } from './lookup';
import { markSuperseded } from './retention';
import {
  hasSignedRelease,
  mayReleaseWaiting,
  signWaiting,
  waitingNotSigned,
  withSignerNoted,
  withVersionSigned,
} from './signing';
import { assertVouchedFor, inStepWith } from './wave-release';
import { rolledBackIds, withdrawnPartOf } from './withdrawals';

const LOG_MESSAGE_LENGTH = 200;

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
  repeats?: number;
  /** The channel's rollout from now on, if that is not as it was. */
  rollout?: Rollout;
}

export function assertCanMove(manifest: Manifest | undefined, { channel, key }: Act): void {
  if (key || !channelOf(manifest, channel)?.release.signature) return;
  throw invalidInput(
    `The channel ${quote(channel)} is signed, and its workers would refuse an unsigned release`,
    'Pass --sign KEYFILE. To stop signing, remove the channel first.',
  );
}

export function needsSigning(manifest: Manifest, { channel, key }: Act): boolean {
  return key !== undefined && !hasSignedRelease(manifest, channel, requireChannel(manifest, channel).release, key);
}

/** Points a channel at a version, under the next sequence number, pinned or not. */
export function moveChannel(manifest: Manifest, now: number, move: Move): Manifest {
  assertCanMove(manifest, move);
  assertVouchedFor(manifest, move);
  const { version, key } = move;
  const before = channelOf(manifest, move.channel);
  const live = before && liveRelease(before, now);
  const release: Release = {
    sequence: Math.max((before?.release.sequence ?? manifest.sequenceFloor ?? 0) + 1, before?.nextSequence ?? 0),
    version: version.id,
    prefix: version.prefix,
    activateAt: isScheduled(move, now) ? move.activateAt : undefined,
    repeats: move.repeats,
  };
  if (key) release.signature = signRelease({ dataset: manifest.dataset, channel: move.channel, release, version }, key);
  // It replaces a release that never went live. Trusting workers that switched early need proof of that to come back.
  if (key && release.signature && release.activateAt && before && live && live === before.outgoing) {
    const subject = { dataset: manifest.dataset, channel: move.channel, outgoing: live };
    // Nothing that a forger put there gets signed.
    if (isOutgoingVouchedFor({ ...subject, release: before.release }, [key]))
      release.signature.outgoing = signOutgoing({ ...subject, release }, key);
  }

  // A release that is still scheduled put the live version on the history already, and never gets there itself.
  const earlier = (before?.history ?? []).slice(0, before?.outgoing && live === before.outgoing ? -1 : undefined);
  const history = live && (live.version !== version.id || release.activateAt) ? [...earlier, live.version] : earlier;
  const running = move.rollout ?? runningRollout(before);
  // What waits is signed for its place behind one release, so a signature that was good has to move with the channel.
  const renewsWaiting = before?.held && key && mayReleaseWaiting(manifest, move);
  const held =
    before?.held && renewsWaiting ? signWaiting(manifest, before.held, release.sequence, move) : before?.held;
  const signed = withVersionSigned(withSignerNoted(manifest, live, move), version, key);
  return setChannel(signed, now, move.channel, {
    ...before,
    release,
    nextSequence: undefined,
    held,
    rollout: running ? inStepWith(manifest, release, running, move) : before?.rollout,
    outgoing: release.activateAt ? live : undefined,
    history: history.slice(-HISTORY_LENGTH),
  });
}

/** Moves the channel or, while it is pinned or rolling out, keeps the version waiting. */
export function offerToChannel(manifest: Manifest, now: number, move: Move): Manifest {
  const channel = channelOf(manifest, move.channel);
  if (!channel) return moveChannel(manifest, now, move);
  const changed = (fields: Partial<Channel>): Manifest =>
    setChannel(manifest, now, move.channel, { ...channel, ...fields });
  const isSameContent = channel.release.version === move.version.id;
  if (isSameContent) {
    // That is no change to workers, so a repair or a new key goes through a pin, and what is live has no time to wait for.
    const isPending = isScheduled(channel.release, now);
    const activateAt = isPending && !channel.pinned ? move.activateAt : channel.release.activateAt;
    return moveChannel(changed({ held: undefined }), now, { ...move, activateAt });
  }
  if (!isHolding(channel)) return moveChannel(changed({ rolledBack: undefined }), now, move);
  assertCanMove(manifest, move);
  if (newestRelease(channel).prefix === move.version.prefix) return changed({ held: undefined });
  if (withdrawnPartOf(manifest, move.channel, move.version))
    return changed({ rolledBack: rolledBackIds(manifest, move.channel) });
  const waiting = { prefix: move.version.prefix, activateAt: move.activateAt };
  const held = signWaiting(manifest, waiting, channel.release.sequence, move);
  return withVersionSigned(changed({ held }), move.version, move.key);
}

function isHolding(channel: Channel): boolean {
  return channel.pinned !== undefined || runningRollout(channel) !== undefined;
}

/** Moves the channel to a version, and withdraws what came after that. `from` is the id that was at fault. */
export function moveBack(manifest: Manifest, now: number, move: Move, from: string): Manifest {
  const before = requireChannel(manifest, move.channel);
  const { id } = move.version;
  // The version rolled back from leaves the history, so that a second rollback cannot return to it.
  const isCancellation = before.release.version === id && !before.release.activateAt;
  const position = isCancellation ? -1 : before.history.lastIndexOf(id);
  const history = position < 0 ? before.history : before.history.slice(0, position);
  const passedOver = before.history.slice(history.length);
  const rolledBack = [...rolledBackIds(manifest, move.channel), ...passedOver, before.release.version, from].filter(
    (other, at, all) => other !== id && all.lastIndexOf(other) === at,
  );
  const moved = moveChannel(manifest, now, move);
  const channel = { ...requireChannel(moved, move.channel), history, rolledBack: rolledBack.slice(-HISTORY_LENGTH) };
  return withoutWithdrawnWaiting(setChannel(moved, now, move.channel, channel), now, move.channel);
}

function withoutWithdrawnWaiting(manifest: Manifest, now: number, name: string): Manifest {
  const { held, ...channel } = requireChannel(manifest, name);
  const isWithdrawn = held && withdrawnPartOf(manifest, name, versionAt(manifest, held));
  return isWithdrawn ? setChannel(manifest, now, name, channel) : manifest;
}

/** Offers the version that waits. An older release may have left one waiting that the channel was rolled back from. */
export function releaseWaiting(before: Manifest, now: number, act: Act): Manifest {
  const manifest = withoutWithdrawnWaiting(before, now, act.channel);
  const { held, ...channel } = requireChannel(manifest, act.channel);
  if (!held) return manifest;
  if (!mayReleaseWaiting(manifest, act)) throw waitingNotSigned(manifest, act);
  const move = { ...act, version: versionAt(manifest, held), activateAt: held.activateAt };
  return offerToChannel(setChannel(manifest, now, act.channel, channel), now, move);
}

export function setChannel(manifest: Manifest, now: number, name: string, channel: Channel): Manifest {
  return markSuperseded({ ...manifest, channels: { ...manifest.channels, [name]: channel } }, now);
}

export type LogDetails = Pick<Manifest['log'][number], 'files' | 'bytes' | 'rollout'>;

export function logged(
  manifest: Manifest,
  now: number,
  action: string,
  act: Act,
  version: string,
  details?: LogDetails,
): Manifest {
  const message = act.message?.slice(0, LOG_MESSAGE_LENGTH).toWellFormed();
  const { live, pinned, activateAt } = standingOf(manifest, now, act.channel, version);
  const hasPin = channelOf(manifest, act.channel)?.pinned !== undefined;
  const standing = { activateAt, pinned: hasPin || undefined, held: (pinned && !live) || undefined };
  const entry = { at: isoTime(now), by: act.by, action, channel: act.channel, version, message };
  return withLogEntry(manifest, { ...entry, ...standing, ...details });
}

/** Whether workers get a version now, and if not, why. */
export interface Standing {
  live: boolean;
  /** The channel holds what it is offered, until `unpin` or the success of its rollout releases the newest. */
  pinned: boolean;
  /** The version that the channel is rolling out. */
  rollingOut?: string;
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
    pinned: isHolding(channel),
    rollingOut: runningRollout(channel)?.release.version,
    activateAt: release.version === id && isScheduled(release, now) ? release.activateAt : undefined,
    sequence: release.sequence,
  };
}
