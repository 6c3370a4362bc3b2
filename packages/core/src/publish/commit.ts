// What a publish does to the manifest, as pure functions.
import { quote } from '../errors';
import { shortId } from '../format/keys';
import { channelOf, DEFAULT_CHANNEL, type Manifest, type Version } from '../format/manifest';
import { activationTime } from '../input/release-options';
import { type Act, logged, needsSigning, offerToChannel } from '../manifest/channels';
import { withRun } from '../manifest/job';
import { isScheduled, newestRelease, referencedChannel, tipOf } from '../manifest/lookup';
import { withPolicy } from '../manifest/retention';
import { sideEffectsOf } from '../manifest/side-effects';
import { assertHasSigned, mayReleaseWaiting, withVersionSigned } from '../manifest/signing';
import type { PublishSettings } from './options';

const REMEMBERED_PATCH_BASES = 10;

export function actOf({ channel, by, message, sign }: PublishSettings): Act {
  return { channel, by, message, key: sign };
}

/** A patch passes on the files under it, which its publisher has named only by an id, in `base` or else in `expect`. */
export function assertMayPatch(manifest: Manifest, base: Version, settings: PublishSettings): void {
  const isNamed =
    settings.base === undefined ? settings.expect !== undefined : !referencedChannel(manifest, settings.base);
  const flag = settings.base === undefined ? '--expect' : '--base';
  if (!isNamed)
    assertHasSigned(manifest, base, actOf(settings), `name it as the patch's base with ${flag} ${shortId(base.id)}`);
}

/** However many patches wait on top of the channel's release, that one stays on the list: a rollback withdraws it. */
export function patchBases(manifest: Manifest, base: Version, { channel: name }: PublishSettings): string[] {
  const channel = channelOf(manifest, name);
  const released = channel && shortId(newestRelease(channel).version);
  const all = [...(base.patchOf ?? []), shortId(base.id)];
  return all.filter((id, at) => id === released || at >= all.length - REMEMBERED_PATCH_BASES);
}

/** Whoever patches a channel that does not exist most likely meant to start from another one. */
export function baselessPatchWarnings(
  manifest: Manifest | undefined,
  { patch, base, channel }: PublishSettings,
): string[] {
  const others = Object.keys(manifest?.channels ?? {});
  if (!patch || base !== undefined || channelOf(manifest, channel) || others.length === 0) return [];
  const likely = others.includes(DEFAULT_CHANNEL) ? DEFAULT_CHANNEL : others[0];
  return [
    `The channel ${quote(channel)} did not exist, so this version has only the files of the patch. ` +
      `To lay a patch over another channel's version, publish again with --base ${likely}`,
  ];
}

/** Records what a dataset remembers of any publish, changed or not. It returns the same object if nothing is new. */
export function withRemembered(manifest: Manifest, now: number, settings: PublishSettings): Manifest {
  return withRun(withPolicy(manifest, settings), now, settings);
}

/** Offers a retained version to the channel. */
export function release(
  manifest: Manifest,
  now: number,
  version: Version,
  settings: PublishSettings,
): { next: Manifest; warnings: string[] } {
  const asked = activationTime(settings, now);
  const inherited = asked === undefined ? inheritedTime(manifest, now, version, settings) : undefined;
  const move = { ...actOf(settings), version, activateAt: asked ?? inherited };
  const signed = withVersionSigned(withRemembered(manifest, now, settings), version, settings.sign);
  const offered = offerToChannel(signed, now, move);
  const next = logged(offered, now, 'publish', move, version.id, { files: version.files, bytes: version.bytes });
  const warnings = sideEffectsOf(manifest, next, now, { ...settings, version: version.id });
  if (inherited) {
    warnings.unshift(
      `This builds on a version that is scheduled for ${inherited}, and inherits that schedule. ` +
        'To release it now, add --activate-in 0s',
    );
  }
  return { next, warnings };
}

/** A patch on a scheduled version, or a new copy of it, holds files that must not go live any sooner. */
function inheritedTime(
  manifest: Manifest,
  now: number,
  version: Version,
  settings: PublishSettings,
): string | undefined {
  const channel = channelOf(manifest, settings.channel);
  const tip = channel?.held ?? channel?.release;
  const tipId = tipOf(manifest, settings.channel)?.id ?? '';
  const isPatchOnTip = settings.patch && (settings.base === undefined || version.patchOf?.includes(shortId(tipId)));
  const buildsOnTip = isPatchOnTip || tipId === version.id;
  return tip && buildsOnTip && isScheduled(tip, now) ? tip.activateAt : undefined;
}

/** Whether the channel's newest version, published again, needs a new release: for a new key, or a new time. */
export function needsReleaseAgain(manifest: Manifest, now: number, settings: PublishSettings): boolean {
  const channel = channelOf(manifest, settings.channel);
  if (!channel) return false;
  const { release, held } = channel;
  const hasNewKey = held ? !mayReleaseWaiting(manifest, actOf(settings)) : needsSigning(manifest, actOf(settings));
  const asked = activationTime(settings, now);
  const isWaiting = held !== undefined || isScheduled(release, now);
  return hasNewKey || (isWaiting && asked !== undefined && asked !== (held ?? release).activateAt);
}
