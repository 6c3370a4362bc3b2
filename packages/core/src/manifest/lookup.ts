import { errorAdvisingChange, invalidInput, quote, SnapsetError } from '../errors';
import { shortId } from '../format/keys';
import { type Channel, channelOf, type Manifest, type Version, versionAt } from '../format/manifest';
import { TAKE_OVER_GAP } from '../format/mirror';
import type { Release } from '../format/release';
import { runningRollout } from '../format/rollout';

/** A whole id, or enough of its start that it cannot be a slip of the finger. */
const ID_START = /^[0-9a-f]{4,64}$/;

const ID_LENGTH = 64;

export const HISTORY_LENGTH = 10;

export function requireChannel(manifest: Manifest, name: string): Channel {
  const channel = channelOf(manifest, name);
  if (channel) return channel;
  throw missingChannel(manifest, name);
}

export function nothingPublished(url: string): SnapsetError {
  const message = `Nothing has been published to ${url}`;
  if (url.endsWith('/manifest.json'))
    return new SnapsetError('not_found', message, { hint: 'Leave /manifest.json off the URL.' });
  return errorAdvisingChange('not_found', message, { hint: 'Check the URL, or publish to it first.' });
}

export function missingChannel(manifest: Manifest, name: string, { mayBeTag = false } = {}): SnapsetError {
  const names = Object.keys(manifest.channels);
  const message = mayBeTag
    ? `There is no channel or tag called ${quote(name)}`
    : `The channel ${quote(name)} does not exist`;
  if (names.length === 0) return errorAdvisingChange('not_found', message, { hint: 'Publish to it first.' });
  return new SnapsetError('not_found', message, { hint: `The channels are: ${names.join(', ')}.` });
}

export function isScheduled(release: { activateAt?: string }, now: number): boolean {
  return release.activateAt !== undefined && Date.parse(release.activateAt) > now;
}

/** What a channel serves at `now`: nothing, if its very first release is still scheduled. */
export function liveRelease(channel: Channel, now: number): Release | undefined {
  return isScheduled(channel.release, now) ? channel.outgoing : channel.release;
}

/** Where `rollback` goes. Before a cut-over that is the live version. After it, the same content would be no way back. */
export function previousId(channel: Channel, now: number): string | undefined {
  const { release, history } = channel;
  const earlier = history.findLast((id) => isScheduled(release, now) || id !== release.version);
  return runningRollout(channel)?.stable.version ?? earlier;
}

/** What `rollback` withdraws. */
export function newestRelease(channel: Channel): Release {
  return runningRollout(channel)?.release ?? channel.release;
}

/** How many scheduled releases in a row were replaced before their time, up to the one that is scheduled now. */
export function timesPostponed(manifest: Manifest, name: string, now: number): number {
  const channel = channelOf(manifest, name);
  if (!channel || !isScheduled(channel.release, now)) return 0;
  const lastLive = channel.outgoing?.sequence ?? manifest.sequenceFloor ?? 0;
  const skipped = Math.max(channel.release.sequence - lastLive - 1, 0);
  return manifest.takenOver ? skipped % TAKE_OVER_GAP : skipped;
}

/**
 * The channel's newest version, live or not. Publishers build on it and compare with it. In a rollout it has two, so
 * to a publisher of the stable one's `id`, nothing has changed either.
 */
export function tipOf(manifest: Manifest | undefined, name: string, id?: string): Version | undefined {
  const channel = channelOf(manifest, name);
  if (!manifest || !channel) return undefined;
  const { held, release } = channel;
  return versionAt(manifest, held ?? (release.version === id ? release : newestRelease(channel)));
}

/** If several prefixes have the id, this gives the newest, which may be a repair of the others. */
export function versionWithId(manifest: Manifest, id: string): Version | undefined {
  return manifest.versions.findLast((version) => version.id === id);
}

export function isIdStart(text: string): boolean {
  return ID_START.test(text.toLowerCase());
}

/** The channel that a reference means. Anyone who can publish can name a channel, so none may pass for an id. */
export function referencedChannel(manifest: Manifest, reference: string): Channel | undefined {
  const channel = channelOf(manifest, reference);
  if (!channel || !isIdStart(reference)) return channel;
  if (reference.length === ID_LENGTH) return undefined;
  const ids = [...manifest.versions.map(({ id }) => id), ...manifest.log.map(({ version }) => version)];
  const id = ids.find((each) => each.startsWith(reference.toLowerCase()));
  if (id === undefined) return channel;
  throw invalidInput(
    `${quote(reference)} is both the name of a channel and the start of the id ${id}`,
    'Give the whole id of the version that you mean.',
  );
}

/** `reference` is a channel, an id, or an unambiguous start of an id. */
export function resolveVersion(manifest: Manifest, reference: string, now: number): Version {
  const channel = referencedChannel(manifest, reference);
  if (channel) return versionAt(manifest, liveRelease(channel, now) ?? channel.release);
  const matches = (id: string): boolean => isIdStart(reference) && id.startsWith(reference.toLowerCase());
  const matching = manifest.versions.filter(({ id }) => matches(id));
  const ids = [...new Set(matching.map(({ id }) => id))];
  if (ids.length > 1) {
    throw invalidInput(`${quote(reference)} is the start of ${ids.map(shortId).join(' and ')}`, 'Give more of the id.');
  }
  const version = matching.at(-1);
  if (version) return version;
  const gone = manifest.log.find((entry) => matches(entry.version))?.version;
  const problem = gone
    ? `Version ${shortId(gone)} has been collected`
    : `No channel, tag or retained version is called ${quote(reference)}`;
  throw new SnapsetError('not_found', problem, {
    hint: 'Give a channel, a tag, or at least four digits of an id from `snapset status`.',
  });
}

/** The version that `--base` names. */
export function namedBase(
  manifest: Manifest | undefined,
  reference: string | undefined,
  now: number,
): Version | undefined {
  if (reference === undefined) return undefined;
  if (manifest) return resolveVersion(manifest, reference, now);
  throw new SnapsetError('not_found', `The base ${quote(reference)} does not exist: nothing has been published here`, {
    hint: 'Check the URL, or leave out --base.',
  });
}
