import * as z from 'zod';
import { invalidInput, quote, SnapsetError } from '../errors';
import { shortId } from '../format/keys';
import { type Channel, channelOf, isoTime, type Manifest, type Version, versionAt } from '../format/manifest';
import { runningRollout } from '../format/rollout';
import { callOptions, channelName, channelOption, flagOption, parseOptions, textOption } from '../input/options';
import {
  type ActivationOptions,
  type ActOptions,
  activationOptions,
  activationTime,
  actOptions,
  assertOneActivation,
} from '../input/release-options';
import {
  type Act,
  moveBack,
  moveChannel,
  needsSigning,
  offerToChannel,
  releaseWaiting,
  setChannel,
} from '../manifest/channels';
import type { Dataset } from '../manifest/dataset';
import { assertExpected } from '../manifest/expect';
import {
  isScheduled,
  liveRelease,
  newestRelease,
  previousId,
  requireChannel,
  resolveVersion,
  tipOf,
  versionWithId,
} from '../manifest/lookup';
import { markSuperseded } from '../manifest/retention';
import { detailsOf, rollBackRollout } from '../manifest/rollouts';
import { apply, type ReleaseResult } from './apply';

// docs/format.md has the table of what each of these does in each state of a channel.

export interface ChannelOptions extends ActOptions {
  /** Default: `latest`. */
  channel?: string;
  signal?: AbortSignal;
}

export interface PromoteOptions extends Omit<ChannelOptions, 'channel'>, ActivationOptions {
  /** The channel to move. It is created if need be. */
  to: string;
  /** Go ahead only if this is the newest version of `to`; `none` if that must not exist yet. */
  expect?: string;
}

export interface RollbackOptions extends ChannelOptions {
  /** Default: the version that the channel served before. Rolling back again goes further back. */
  version?: string;
  /** Also pin the channel, so that the next publish does not undo the rollback. */
  pin?: boolean;
  /** Go ahead only if this is the version to be withdrawn, or the one that waits for `unpin`. */
  expect?: string;
}

const common = { ...actOptions, signal: callOptions.signal };
const expect = textOption.optional();

export async function promote(dataset: Dataset, reference: string, options: PromoteOptions): Promise<ReleaseResult> {
  const parsed = parseOptions({ ...common, ...activationOptions, to: channelName, expect }, options);
  assertOneActivation(parsed);
  const settings = { ...parsed, channel: parsed.to };
  // Promoting a channel to itself signs it anew or gives its schedule a new time, and leaves its pin alone.
  const itself = (manifest: Manifest): Channel | undefined =>
    reference === settings.channel ? channelOf(manifest, reference) : undefined;
  return apply(dataset, settings, {
    action: 'promote',
    meaning: (manifest, now) => itself(manifest)?.release.version ?? resolveVersion(manifest, reference, now).id,
    step(manifest, now, act) {
      assertExpected(manifest, now, settings);
      const asked = activationTime(settings, now);
      const channel = channelOf(manifest, act.channel);
      if (channel && itself(manifest)) {
        const { release } = channel;
        const activateAt = isScheduled(release, now) ? (asked ?? release.activateAt) : release.activateAt;
        const again = { ...act, version: versionAt(manifest, release), activateAt };
        const differs = needsSigning(channel, act) || activateAt !== release.activateAt;
        return { version: release.version, next: differs ? moveChannel(manifest, now, again) : undefined };
      }
      const version = resolveVersion(manifest, reference, now);
      const settled = channel?.release.prefix === version.prefix && !channel.held && !isScheduled(channel.release, now);
      if (settled && !needsSigning(channel, act)) return { version: version.id };
      const next = offerToChannel(manifest, now, { ...act, version, activateAt: asked });
      return { version: version.id, next, offered: version.id };
    },
  });
}

export async function rollback(dataset: Dataset, options: RollbackOptions = {}): Promise<ReleaseResult> {
  const settings = parseOptions(
    { ...common, channel: channelOption, version: z.string().optional(), pin: flagOption, expect },
    options,
  );
  return apply(dataset, settings, {
    action: 'rollback',
    meaning(manifest, now) {
      if (settings.version !== undefined) return resolveVersion(manifest, settings.version, now).id;
      const channel = requireChannel(manifest, settings.channel);
      return [newestRelease(channel).version, previousId(channel, now)];
    },
    step(manifest, now, act) {
      const before = requireChannel(manifest, act.channel);
      const withdrawn = newestRelease(before).version;
      assertExpected(manifest, now, settings, withdrawn);
      const version =
        settings.version === undefined
          ? previousVersion(manifest, before, act, now)
          : resolveVersion(manifest, settings.version, now);
      const pinned = settings.pin && !isPinnedOnPurpose(before) ? withPin(manifest, now, act) : undefined;
      const rollout = runningRollout(before);
      if (rollout) {
        const end = { outcome: 'aborted', reason: act.message?.slice(0, 200).toWellFormed() ?? 'Rolled back' } as const;
        const next = rollBackRollout(pinned ?? manifest, now, { ...act, version }, rollout, end);
        return { version: version.id, next, details: detailsOf(rollout, 'aborted') };
      }
      if (withdrawn === version.id && !isScheduled(before.release, now)) return { version: version.id, next: pinned };
      return { version: version.id, next: moveBack(pinned ?? manifest, now, { ...act, version }, withdrawn) };
    },
  });
}

function isPinnedOnPurpose({ pinned }: Channel): boolean {
  return pinned !== undefined && !pinned.byRollout;
}

function withPin(manifest: Manifest, now: number, { channel, by }: Act, fields?: Partial<Channel>): Manifest {
  const pinned = { at: isoTime(now), by };
  return setChannel(manifest, now, channel, { ...requireChannel(manifest, channel), ...fields, pinned });
}

export async function pin(dataset: Dataset, options: ChannelOptions = {}): Promise<ReleaseResult> {
  const settings = parseOptions({ ...common, channel: channelOption }, options);
  return apply(dataset, settings, {
    action: 'pin',
    meaning: (manifest, now) => liveRelease(requireChannel(manifest, settings.channel), now)?.version,
    step(manifest, now, act) {
      const before = requireChannel(manifest, act.channel);
      const { release } = before;
      if (isPinnedOnPurpose(before)) return { version: release.version };
      // A pinned channel must not cut over, so a scheduled release waits for `unpin` like any publish.
      const live = liveRelease(before, now);
      if (!live) throw nothingLive(act);
      if (live === release) return { version: live.version, next: withPin(manifest, now, act) };
      const held = { prefix: release.prefix, activateAt: release.activateAt };
      const moved = moveChannel(manifest, now, { ...act, version: versionAt(manifest, live) });
      return { version: live.version, next: withPin(moved, now, act, { held }) };
    },
  });
}

export async function unpin(dataset: Dataset, options: ChannelOptions = {}): Promise<ReleaseResult> {
  const settings = parseOptions({ ...common, channel: channelOption }, options);
  return apply(dataset, settings, {
    action: 'unpin',
    meaning: (manifest) => tipOf(manifest, settings.channel)?.id,
    step(manifest, now, act) {
      const { pinned, ...channel } = requireChannel(manifest, act.channel);
      if (!pinned) return { version: channel.release.version };
      const unpinned = setChannel(manifest, now, act.channel, channel);
      if (runningRollout(channel)) return { version: channel.release.version, next: unpinned };
      const next = releaseWaiting(unpinned, now, act);
      const offered = channel.held && versionAt(manifest, channel.held).id;
      return { version: requireChannel(next, act.channel).release.version, next, offered };
    },
  });
}

/** Its workers keep the version that they have, and report that the channel is gone. */
export async function removeChannel(
  dataset: Dataset,
  name: string,
  options: Omit<ChannelOptions, 'channel' | 'sign'> = {},
): Promise<ReleaseResult> {
  const settings = parseOptions({ ...common, channel: channelName }, { ...options, channel: name });
  return apply(dataset, settings, {
    action: 'remove-channel',
    meaning: (manifest) => requireChannel(manifest, name).release.version,
    step(manifest, now) {
      const channel = requireChannel(manifest, name);
      const { release, pinned } = channel;
      if (runningRollout(channel))
        throw invalidInput(`The channel ${quote(name)} is rolling out`, 'Let that end, or roll it back.');
      if (pinned) throw invalidInput(`The channel ${quote(name)} is pinned`, 'Unpin it first.');
      const { [name]: _removed, ...channels } = manifest.channels;
      const sequenceFloor = Math.max(manifest.sequenceFloor ?? 0, release.sequence);
      return { version: release.version, next: markSuperseded({ ...manifest, channels, sequenceFloor }, now) };
    },
  });
}

function nothingLive({ channel }: Act): SnapsetError {
  return invalidInput(
    `The channel ${quote(channel)} has only a scheduled release, and no version to stay on`,
    'To cancel that release, remove the channel.',
  );
}

function previousVersion(manifest: Manifest, channel: Channel, act: Act, now: number): Version {
  if (!liveRelease(channel, now)) throw nothingLive(act);
  const id = previousId(channel, now);
  const version = id === undefined ? undefined : versionWithId(manifest, id);
  if (version) return version;
  const problem = id ? `its previous version, ${shortId(id)}, has been collected` : 'it has no earlier version';
  throw new SnapsetError('not_found', `Cannot roll back the channel ${quote(act.channel)}: ${problem}`, {
    hint: 'Name a version from `snapset status`, or publish the old files again.',
  });
}
