import { invalidInput, quote, SnapsetError } from '../errors';
import { shortId } from '../format/keys';
import { type Channel, channelOf, type Manifest, type Release, type Version, versionAt } from '../format/manifest';

/** A whole id, or enough of its start that it cannot be a slip of the finger. */
const ID_START = /^[0-9a-f]{4,64}$/;

export function requireChannel(manifest: Manifest, name: string): Channel {
  const channel = channelOf(manifest, name);
  if (channel) return channel;
  const names = Object.keys(manifest.channels);
  throw new SnapsetError('not_found', `The channel ${quote(name)} does not exist`, {
    hint: names.length > 0 ? `The channels are: ${names.join(', ')}.` : 'Publish to it first.',
  });
}

export function isScheduled(release: { activateAt?: string }, now: number): boolean {
  return release.activateAt !== undefined && Date.parse(release.activateAt) > now;
}

/** What a channel serves at `now`: nothing, if its very first release is still scheduled. */
export function liveRelease(channel: Channel, now: number): Release | undefined {
  return isScheduled(channel.release, now) ? channel.outgoing : channel.release;
}

/** The channel's newest version, live or not. Publishers build on it and compare with it. */
export function tipOf(manifest: Manifest | undefined, name: string): Version | undefined {
  const channel = channelOf(manifest, name);
  return manifest && channel && versionAt(manifest, channel.held ?? channel.release);
}

/** Of several prefixes with one id, the newest: it may be the repair of the others. */
export function versionWithId(manifest: Manifest, id: string): Version | undefined {
  return manifest.versions.findLast((version) => version.id === id);
}

export function isIdStart(text: string): boolean {
  return ID_START.test(text.toLowerCase());
}

/** `reference` is a channel, an id, or an unambiguous start of an id. */
export function resolveVersion(manifest: Manifest, reference: string, now: number): Version {
  const channel = channelOf(manifest, reference);
  if (channel) return versionAt(manifest, liveRelease(channel, now) ?? channel.release);
  const matching = isIdStart(reference)
    ? manifest.versions.filter(({ id }) => id.startsWith(reference.toLowerCase()))
    : [];
  const ids = [...new Set(matching.map(({ id }) => id))];
  if (ids.length > 1) {
    throw invalidInput(`${quote(reference)} is the start of ${ids.map(shortId).join(' and ')}`, 'Give more of the id.');
  }
  const version = matching.at(-1);
  if (version) return version;
  throw new SnapsetError('not_found', `No channel or retained version is called ${quote(reference)}`, {
    hint: 'Give a channel, or at least four digits of an id from `snapset status`.',
  });
}
