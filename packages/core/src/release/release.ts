import { z } from 'zod';
import { invalidInput, quote, SnapsetError } from '../errors';
import { shortId } from '../format/keys';
import { type Channel, channelOf, isoTime, type Manifest, type Version, versionAt } from '../format/manifest';
import { fingerprintOf } from '../format/signature';
import { callOptions, channelName, channelOption, flagOption, parseOptions } from '../input/options';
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
  logged,
  moveChannel,
  offerToChannel,
  type Standing,
  setChannel,
  sideEffectsOf,
  standingOf,
} from '../manifest/channels';
import type { Dataset } from '../manifest/dataset';
import { isScheduled, liveRelease, requireChannel, resolveVersion, versionWithId } from '../manifest/lookup';
import { markSuperseded } from '../manifest/retention';
import { swapManifest } from '../manifest/swap';

// Each of these finds its version inside the swap, so none can name one that a collector has retired.

export interface ChannelOptions extends ActOptions {
  /** Default: `latest`. */
  channel?: string;
  signal?: AbortSignal;
}

export interface PromoteOptions extends Omit<ChannelOptions, 'channel'>, ActivationOptions {
  /** The channel to move. It is created if need be. */
  to: string;
}

export interface RollbackOptions extends ChannelOptions {
  /** Default: the version that the channel served before. Rolling back again goes further back. */
  version?: string;
  /** Also pin the channel, so that the next publish does not undo the rollback. */
  pin?: boolean;
}

export interface ReleaseResult extends Standing {
  channel: string;
  version: string;
  /** What the channel named before. */
  previous?: string;
  changed: boolean;
  warnings: string[];
}

const common = { ...actOptions, signal: callOptions.signal };

/** A step returns the version that it is about, and the next manifest unless there is nothing to do. */
type Step = (manifest: Manifest, now: number, act: Act) => { version: string; next?: Manifest };

export async function promote(dataset: Dataset, reference: string, options: PromoteOptions): Promise<ReleaseResult> {
  const settings = parseOptions({ ...common, ...activationOptions, to: channelName }, options);
  assertOneActivation(settings);
  return apply(dataset, 'promote', { ...settings, channel: settings.to }, (manifest, now, act) => {
    const version = resolveVersion(manifest, reference, now);
    const activateAt = activationTime(settings, now);
    const channel = channelOf(manifest, act.channel);
    // Promoting a channel to itself only signs it anew, and leaves its schedule and its pin alone.
    if (channel && reference === act.channel) {
      const { release } = channel;
      const again = { ...act, version: versionAt(manifest, release), activateAt: release.activateAt };
      return {
        version: release.version,
        next: needsSigning(channel, act) ? moveChannel(manifest, now, again) : undefined,
      };
    }
    const settled = channel?.release.prefix === version.prefix && !channel.held && !isScheduled(channel.release, now);
    if (settled && !needsSigning(channel, act)) return { version: version.id };
    return {
      version: version.id,
      next: offerToChannel(manifest, now, { ...act, version, activateAt: settled ? undefined : activateAt }),
    };
  });
}

export async function rollback(dataset: Dataset, options: RollbackOptions = {}): Promise<ReleaseResult> {
  const settings = parseOptions(
    { ...common, channel: channelOption, version: z.string().optional(), pin: flagOption },
    options,
  );
  return apply(dataset, 'rollback', settings, (manifest, now, act) => {
    const before = requireChannel(manifest, act.channel);
    const version =
      settings.version === undefined
        ? previousVersion(manifest, before, act, now)
        : resolveVersion(manifest, settings.version, now);
    const stays = before.release.version === version.id && !isScheduled(before.release, now);
    const moved = stays ? manifest : moveChannel(manifest, now, { ...act, version });
    // The version rolled back from leaves the history, so that a second rollback cannot return to it.
    const position = before.history.lastIndexOf(version.id);
    const history = stays || position < 0 ? before.history : before.history.slice(0, position);
    const pinned = before.pinned ?? (settings.pin ? { at: isoTime(now), by: act.by } : undefined);
    if (stays && pinned === before.pinned) return { version: version.id };
    return {
      version: version.id,
      next: setChannel(moved, now, act.channel, { ...requireChannel(moved, act.channel), history, pinned }),
    };
  });
}

export async function pin(dataset: Dataset, options: ChannelOptions = {}): Promise<ReleaseResult> {
  return apply(dataset, 'pin', parseOptions({ ...common, channel: channelOption }, options), (manifest, now, act) => {
    const before = requireChannel(manifest, act.channel);
    const { release } = before;
    if (before.pinned) return { version: release.version };
    // A channel that is held still must not cut over, so a scheduled release waits for `unpin` like any publish.
    const live = liveRelease(before, now);
    if (!live) throw nothingLive(act);
    const held = live === release ? undefined : { prefix: release.prefix, activateAt: release.activateAt };
    const moved = held ? moveChannel(manifest, now, { ...act, version: versionAt(manifest, live) }) : manifest;
    const pinned = { at: isoTime(now), by: act.by };
    return {
      version: live.version,
      next: setChannel(moved, now, act.channel, { ...requireChannel(moved, act.channel), pinned, held }),
    };
  });
}

export async function unpin(dataset: Dataset, options: ChannelOptions = {}): Promise<ReleaseResult> {
  return apply(dataset, 'unpin', parseOptions({ ...common, channel: channelOption }, options), (manifest, now, act) => {
    const { pinned, held, ...channel } = requireChannel(manifest, act.channel);
    if (!pinned) return { version: channel.release.version };
    const unpinned = setChannel(manifest, now, act.channel, channel);
    if (!held) return { version: channel.release.version, next: unpinned };
    const version = versionAt(manifest, held);
    return { version: version.id, next: moveChannel(unpinned, now, { ...act, version, activateAt: held.activateAt }) };
  });
}

/** Its workers keep the version that they have, and report that the channel is gone. */
export async function removeChannel(
  dataset: Dataset,
  name: string,
  options: Omit<ChannelOptions, 'channel' | 'sign'> = {},
): Promise<ReleaseResult> {
  const settings = parseOptions({ ...common, channel: channelName }, { ...options, channel: name });
  return apply(dataset, 'remove-channel', settings, (manifest, now) => {
    const { release, pinned } = requireChannel(manifest, name);
    if (pinned) throw invalidInput(`The channel ${quote(name)} is pinned`, 'Unpin it first.');
    const { [name]: _removed, ...channels } = manifest.channels;
    const sequenceFloor = Math.max(manifest.sequenceFloor ?? 0, release.sequence);
    return { version: release.version, next: markSuperseded({ ...manifest, channels, sequenceFloor }, now) };
  });
}

async function apply(
  dataset: Dataset,
  action: string,
  {
    channel,
    by,
    message,
    sign,
    signal,
    activateAt,
  }: z.output<z.ZodObject<typeof common>> & { channel: string; activateAt?: Date },
  step: Step,
): Promise<ReleaseResult> {
  const act = { channel, by, message, key: sign };
  let result: ReleaseResult | undefined;
  const change = (manifest: Manifest, now: number): Manifest | undefined => {
    const { version, next } = step(manifest, now, act);
    const previous = channelOf(manifest, channel)?.release.version;
    const warnings = next ? sideEffectsOf(manifest, next, now, { channel, activateAt }) : [];
    result = {
      channel,
      version,
      previous,
      warnings,
      changed: next !== undefined,
      ...standingOf(next ?? manifest, now, channel, version),
    };
    return next && logged(next, now, action, act, version);
  };
  await swapManifest(dataset, change, { signal });
  return result as ReleaseResult;
}

function needsSigning({ release }: Channel, { key }: Act): boolean {
  return key !== undefined && release.signature?.key !== fingerprintOf(key);
}

function nothingLive({ channel }: Act): SnapsetError {
  return invalidInput(
    `The channel ${quote(channel)} has only a scheduled release, and no version to stay on`,
    'To cancel that release, remove the channel.',
  );
}

function previousVersion(manifest: Manifest, channel: Channel, act: Act, now: number): Version {
  if (!liveRelease(channel, now)) throw nothingLive(act);
  // Before a cut-over the previous version is the live one. After it, the same content again would be no way back.
  const id = channel.history.findLast(
    (earlier) => isScheduled(channel.release, now) || earlier !== channel.release.version,
  );
  const version = id === undefined ? undefined : versionWithId(manifest, id);
  if (version) return version;
  const problem = id ? `its previous version, ${shortId(id)}, has been collected` : 'it has no earlier version';
  throw new SnapsetError('not_found', `Cannot roll back the channel ${quote(act.channel)}: ${problem}`, {
    hint: 'Name a version from `snapset status`, or publish the old files again.',
  });
}
