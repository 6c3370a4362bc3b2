// What each step of a rollout does to the manifest, as pure functions. Each one but a roll call takes a sequence
// number, so that to a worker the manifest from before it is an old one.
import { rolloutPin } from '../format/guards';
import { isoTime, type Manifest, type Version, versionAt } from '../format/manifest';
import { firstSequenceOf, type Wave } from '../format/release';
import { isLastWave, type Rollout, type RolloutEnd } from '../format/rollout';
import { type Act, type LogDetails, logged, moveBack, moveChannel, releaseWaiting, setChannel } from './channels';
import { requireChannel } from './lookup';
import { mayReleaseWaiting, withVersionSigned } from './signing';
import { assertVouchedFor } from './wave-release';

export interface Terms extends Pick<Rollout, 'bakeMs' | 'timeoutMs' | 'maxFailures' | 'maxLost' | 'hasGate'> {
  waves: string[];
}

export type Failures = Pick<Rollout, 'failed' | 'lost' | 'failures'>;

/** A new wave, or more members for the current one. */
export interface Opening extends Failures, Pick<Rollout, 'excused' | 'pollMs'> {
  wave: Wave;
}

export function beginRollout(
  manifest: Manifest,
  now: number,
  act: Act,
  { version, terms, opening }: { version: Version; terms: Terms; opening: Opening },
): Manifest {
  const channel = requireChannel(manifest, act.channel);
  const { wave, ...evidence } = opening;
  const rollout: Rollout = {
    release: { sequence: channel.release.sequence + 1, version: version.id, prefix: version.prefix, wave },
    stable: channel.release,
    ...terms,
    waves: terms.waves.map((size) => ({ size })),
    startedAt: isoTime(now),
    by: act.by,
    rollCall: 0,
    ...evidence,
  };
  const free = setChannel(manifest, now, act.channel, { ...channel, pinned: undefined, held: undefined });
  const begun = moveForWave(withVersionSigned(free, version, act.key), now, act, rollout, opening);
  return logged(begun, now, 'rollout', act, version.id, detailsOf(rollout, 'begun'));
}

export function openWave(manifest: Manifest, now: number, act: Act, rollout: Rollout, opening: Opening): Manifest {
  const moved = moveForWave(manifest, now, act, rollout, opening);
  if (opening.wave.number < rollout.waves.length) return moved;
  return logged(moved, now, 'rollout', act, rollout.release.version, detailsOf(rollout, 'last wave'));
}

function moveForWave(manifest: Manifest, now: number, act: Act, before: Rollout, opening: Opening): Manifest {
  const { wave, ...evidence } = opening;
  const waves = before.waves.map((each, at) =>
    at + 1 === wave.number ? { ...each, bound: wave.bound, openedAt: each.openedAt ?? isoTime(now) } : each,
  );
  const rollout = { ...before, ...evidence, waves, release: { ...before.release, wave } };
  if (!isLastWave(rollout)) {
    const version = versionAt(manifest, rollout.stable);
    return moveChannel(manifest, now, { ...act, version, repeats: firstSequenceOf(rollout.stable), rollout });
  }
  const channel = { ...requireChannel(manifest, act.channel), rolledBack: undefined };
  const move = { ...act, version: versionAt(manifest, rollout.release), repeats: rollout.release.repeats, rollout };
  return moveChannel(setChannel(manifest, now, act.channel, channel), now, move);
}

export function callRoll(manifest: Manifest, now: number, { channel }: Act, rollout: Rollout): Manifest {
  return withRollout(manifest, now, channel, { ...rollout, rollCall: rollout.rollCall + 1 });
}

/** What was published meanwhile goes live, as at `unpin`. If the key did not offer it, it keeps waiting under a pin. */
export function completeRollout(manifest: Manifest, now: number, act: Act, rollout: Rollout, reason: string): Manifest {
  assertVouchedFor(manifest, act);
  const ended = withEnd(manifest, now, act, rollout, { outcome: 'completed', reason });
  const details = detailsOf(rollout, 'completed');
  const done = logged(ended, now, 'rollout', { ...act, message: reason }, rollout.release.version, details);
  const { held } = requireChannel(done, act.channel);
  if (!held) return done;
  if (!mayReleaseWaiting(done, act)) return pinnedByRollout(done, now, act.channel, rollout);
  const why = { ...act, message: 'It waited for the rollout' };
  return logged(releaseWaiting(done, now, why), now, 'unpin', why, versionAt(done, held).id);
}

export function failRollout(manifest: Manifest, now: number, act: Act, rollout: Rollout, reason: string): Manifest {
  assertVouchedFor(manifest, act);
  const version = versionAt(manifest, rollout.stable);
  const next = rollBackRollout(manifest, now, { ...act, version }, rollout, { outcome: 'failed', reason });
  return logged(next, now, 'rollback', act, version.id, detailsOf(rollout, 'failed'));
}

/** What was published meanwhile may well have the same fault, so it goes on waiting, under a pin. */
export function rollBackRollout(
  manifest: Manifest,
  now: number,
  move: Act & { version: Version },
  rollout: Rollout,
  end: Pick<RolloutEnd, 'outcome' | 'reason'>,
): Manifest {
  const repeats = move.version.prefix === rollout.stable.prefix ? firstSequenceOf(rollout.stable) : undefined;
  const ended = withEnd(manifest, now, move, rollout, end);
  const moved = moveBack(ended, now, { ...move, repeats }, rollout.release.version);
  return requireChannel(moved, move.channel).held ? pinnedByRollout(moved, now, move.channel, rollout) : moved;
}

function pinnedByRollout(manifest: Manifest, now: number, name: string, rollout: Rollout): Manifest {
  const channel = requireChannel(manifest, name);
  return setChannel(manifest, now, name, { ...channel, pinned: channel.pinned ?? rolloutPin(rollout, isoTime(now)) });
}

export function detailsOf({ release }: Rollout, step: 'begun' | 'last wave' | RolloutEnd['outcome']): LogDetails {
  return { rollout: { salt: release.wave.salt, version: release.version, step } };
}

function withEnd(
  manifest: Manifest,
  now: number,
  { channel, by }: Act,
  rollout: Rollout,
  end: Pick<RolloutEnd, 'outcome' | 'reason'>,
): Manifest {
  const failureCount = rollout.failed.length + (rollout.lost?.length ?? 0);
  return withRollout(manifest, now, channel, {
    ...rollout,
    failureCount: failureCount > rollout.failures.length ? failureCount : undefined,
    release: { ...rollout.release, wave: { ...rollout.release.wave, members: undefined } },
    excused: [],
    failed: [],
    lost: undefined,
    end: { at: isoTime(now), by, ...end },
  });
}

function withRollout(manifest: Manifest, now: number, name: string, rollout: Rollout): Manifest {
  return setChannel(manifest, now, name, { ...requireChannel(manifest, name), rollout });
}
