// A rollout's release goes with one sequence number of its channel, so whatever moves the channel issues it anew.
import { invalidInput, quote } from '../errors';
import { channelOf, type Manifest, versionAt } from '../format/manifest';
import type { Release } from '../format/release';
import { isLastWave, type Rollout, runningRollout } from '../format/rollout';
import {
  fingerprintOf,
  isStableVouchedFor,
  signRelease,
  signStable,
  untrusted,
  verifyRelease,
} from '../format/signature';
import { commandHint } from './command-hint';
import type { Signer } from './signing';

/** `release` is the channel's new one. */
export function inStepWith(manifest: Manifest, release: Release, rollout: Rollout, { channel, key }: Signer): Rollout {
  const { sequence } = release;
  const { version, prefix } = isLastWave(rollout) ? release : rollout.release;
  const { wave, repeats = sequence } = rollout.release;
  const issued: Rollout['release'] = { sequence, version, prefix, repeats, wave };
  const subject = { dataset: manifest.dataset, channel, release: issued, version: versionAt(manifest, issued) };
  const stable = isLastWave(rollout) ? rollout.stable : release;
  if (key) issued.signature = { ...signRelease(subject, key), stable: signStable({ ...subject, stable }, key) };
  return { ...rollout, release: issued, stable };
}

/** A controller signs with nobody watching, so it signs only what its key has signed before. */
export function assertVouchedFor(manifest: Manifest, { channel: name, key }: Signer): void {
  const channel = channelOf(manifest, name);
  const rollout = runningRollout(channel);
  if (!channel || !rollout || !key) return;
  if (channel.release.signature?.key !== fingerprintOf(key)) {
    throw invalidInput(
      `The rollout on the channel ${quote(name)} was not begun with this key`,
      `Use the same --sign as then, or end it with ${commandHint('rollback', { channel: name, key })}.`,
    );
  }
  for (const release of [channel.release, rollout.release, rollout.stable])
    verifyRelease({ dataset: manifest.dataset, channel: name, release, version: versionAt(manifest, release) }, [key]);
  if (!isStableVouchedFor({ ...rollout, dataset: manifest.dataset, channel: name }, [key]))
    throw untrusted(`The rollout on the channel ${quote(name)} has another stable version than it began with`);
}
