import { invalidInput, quote } from '../errors';
import { shortId } from '../format/keys';
import { type Channel, channelOf, type Manifest, versionAt } from '../format/manifest';
import { runningRollout } from '../format/rollout';
import { shapeOf } from '../input/option-shapes';
import { channelName, parseOptions } from '../input/options';
import { type ActivationOptions, type ActOptions, activationTime, assertOneActivation } from '../input/release-options';
import { type Act, moveChannel, needsSigning, offerToChannel, releaseWaiting, setChannel } from '../manifest/channels';
import { commandHint } from '../manifest/command-hint';
import type { Dataset } from '../manifest/dataset';
import { assertExpected } from '../manifest/expect';
import { isScheduled, liveRelease, referencedChannel, requireChannel, resolveVersion, tipOf } from '../manifest/lookup';
import { markSuperseded } from '../manifest/retention';
import { assertHasSigned, signWaiting } from '../manifest/signing';
import { ACT, PIN, PROMOTE, UNPIN } from '../options';
import { apply, commandOptions, type ReleaseResult } from './apply';
import { isPinnedOnPurpose, nothingLive, withPin } from './pins';
import { resolveTags } from './tag-references';

// docs/protocol.md has the table of what each of these does in each state of a channel.

export interface ChannelOptions extends ActOptions {
  // Generated from the table of options: CHANNEL
  /** The channel. Default: `latest`. */
  channel?: string;
  // End of the generated part.
  signal?: AbortSignal;
}

export interface PromoteOptions extends Omit<ChannelOptions, 'channel'>, ActivationOptions {
  // Generated from the table of options: PROMOTE without ACT, ACTIVATION
  /** The channel to move. It is created if it does not exist. */
  to: string;
  /** Go ahead only if this is the newest version of that channel, or "none" if the channel must not exist. */
  expect?: string;
  /** If the channel has this version already, release it anew, so that workers which gave it up try it again. */
  again?: boolean;
  // End of the generated part.
}

export interface UnpinOptions extends ChannelOptions {
  // Generated from the table of options: UNPIN without PIN
  /** Drop the version that waits, in place of releasing it. */
  discard?: boolean;
  // End of the generated part.
}

export async function promote(dataset: Dataset, given: string, options: PromoteOptions): Promise<ReleaseResult> {
  const parsed = parseOptions({ ...shapeOf(PROMOTE), ...commandOptions }, options);
  assertOneActivation(parsed);
  const warnings: string[] = [];
  const words = { ...parsed, channel: parsed.to, version: given };
  const settings = await resolveTags(dataset, await dataset.manifest(parsed.signal), words, warnings);
  const reference = settings.version;
  // Promoting a channel to itself signs it anew or gives its schedule a new time, and leaves its pin alone.
  const itself = (manifest: Manifest): Channel | undefined =>
    reference === settings.channel ? referencedChannel(manifest, reference) : undefined;
  return apply(
    dataset,
    settings,
    {
      action: 'promote',
      followsRead: true,
      meaning: (manifest, now) => itself(manifest)?.release.version ?? resolveVersion(manifest, reference, now).id,
      step(manifest, now, act) {
        assertExpected(manifest, now, settings);
        const asked = activationTime(settings, now);
        const channel = channelOf(manifest, act.channel);
        const version = resolveVersion(manifest, reference, now);
        if (settings.again && channel) assertCanReleaseAgain(channel, now, act);
        // Workers that refuse a stranger's release look as if they needed --again.
        if (settings.again && itself(manifest))
          assertHasSigned(manifest, version, act, `run ${commandHint('promote', act, shortId(version.id), '--again')}`);
        if (channel && (itself(manifest) || (settings.again && version.id === channel.release.version))) {
          const { release } = channel;
          const activateAt = isScheduled(release, now) ? (asked ?? release.activateAt) : release.activateAt;
          const again = { ...act, version: versionAt(manifest, release), activateAt };
          const differs = settings.again || needsSigning(manifest, act) || activateAt !== release.activateAt;
          return { version: release.version, next: differs ? moveChannel(manifest, now, again) : undefined };
        }
        const settled =
          channel?.release.prefix === version.prefix && !channel.held && !isScheduled(channel.release, now);
        if (settled && !needsSigning(manifest, act)) return { version: version.id };
        const next = offerToChannel(manifest, now, { ...act, version, activateAt: asked });
        return { version: version.id, next, offered: version.id };
      },
    },
    warnings,
  );
}

function assertCanReleaseAgain(channel: Channel, now: number, act: Act): void {
  const name = `The channel ${quote(act.channel)}`;
  if (runningRollout(channel)) throw invalidInput(`${name} is rolling out`, 'Let that end, or roll it back.');
  if (isScheduled(channel.release, now)) {
    const hint = `Wait for its time, or cancel it with ${commandHint('rollback', act)}.`;
    throw invalidInput(`${name} has a release scheduled, so --again cannot release its live version`, hint);
  }
}

export async function pin(dataset: Dataset, options: ChannelOptions = {}): Promise<ReleaseResult> {
  const settings = parseOptions({ ...shapeOf(PIN), ...commandOptions }, options);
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
      const version = versionAt(manifest, live);
      assertHasSigned(manifest, version, act, `run ${commandHint('rollback', act, shortId(version.id), '--pin')}`);
      const moved = moveChannel(manifest, now, { ...act, version });
      const waiting = { prefix: release.prefix, activateAt: release.activateAt };
      const { sequence } = requireChannel(moved, act.channel).release;
      const held = needsSigning(manifest, act) ? waiting : signWaiting(moved, waiting, sequence, act);
      return { version: live.version, next: withPin(moved, now, act, { held }) };
    },
  });
}

export async function unpin(dataset: Dataset, options: UnpinOptions = {}): Promise<ReleaseResult> {
  const settings = parseOptions({ ...shapeOf(UNPIN), ...commandOptions }, options);
  return apply(dataset, settings, {
    action: 'unpin',
    meaning: (manifest) => tipOf(manifest, settings.channel)?.id,
    step(manifest, now, act) {
      const { pinned, ...channel } = requireChannel(manifest, act.channel);
      if (settings.discard && channel.held) {
        const next = setChannel(manifest, now, act.channel, { ...channel, held: undefined });
        return { version: channel.release.version, next, discarded: versionAt(manifest, channel.held).id };
      }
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
  const settings = parseOptions(
    { ...shapeOf(ACT), ...commandOptions, channel: channelName },
    { ...options, channel: name },
  );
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
