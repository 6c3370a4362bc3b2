// Which destinations `mirror` may write to, and what it may delete there. All pure.
import { invalidInput, quote, SnapsetError } from '../errors';
import { idOfPrefix, PROBE_ID } from '../format/keys';
import { channelOf, type Manifest } from '../format/manifest';
import { fingerprintOfState } from '../format/mirror';
import { isClaimedAfter, isDated, unnamed } from '../manifest/claims';

/** A manifest, and where it was read. */
export interface Side {
  url: string;
  manifest: Manifest;
}

const START_ANEW = 'Mirror to another URL, or delete that copy with `snapset delete` and mirror again.';

/** The origin's revision that a destination has. A former origin has none, since it has counted on by itself. */
export function mirroredRevision(destination: Manifest | undefined): number {
  return destination?.mirror?.revision ?? 0;
}

/** Fails unless the destination is a mirror of this dataset, or the origin that the dataset took over from. */
export function assertIsMirrorOf(origin: Side, { url, manifest }: Side): void {
  if (manifest.dataset !== origin.manifest.dataset) throw holdsAnother(url);
  if (manifest.isBeingDeleted)
    throw invalidInput(`${url} is being deleted`, 'Let `snapset delete` finish, or run it again.');
  const fingerprint = fingerprintOfState(manifest);
  if (manifest.mirror?.hasOwnChanges) {
    throw conflict(
      `${url} has changes from before it was frozen that ${origin.url} never got, and mirroring would erase them`,
      `See \`snapset log\` and \`snapset tags\` there, and keep what you need with \`snapset copy\`. ${START_ANEW}`,
    );
  }
  if (manifest.mirror) {
    if (manifest.mirror.fingerprint === fingerprint) return;
    throw conflict(
      `A release of snapset before 0.3.0 has changed the mirror ${url}, and mirroring would undo that`,
      `See \`snapset log\` there, and make the change at the origin. ${START_ANEW}`,
    );
  }
  const { takenOver } = origin.manifest;
  const hasTakenOverToo = manifest.takenOver !== undefined && manifest.takenOver.mirror === takenOver?.mirror;
  if (takenOver?.fingerprint === fingerprint && !hasTakenOverToo) return;
  throw conflict(
    `${url} has this dataset, but is not a mirror: it can be changed, and mirroring would undo any change`,
    manifest.takenOver && origin.manifest.mirror
      ? 'Nothing was changed. It has taken over, so it is now the one to mirror from.'
      : 'Nothing was changed. The origin comes first, and then the mirror. A new mirror needs a URL with no dataset.',
  );
}

/** Fails if the destination has a release that the origin does not follow from. */
export function assertIsNotAhead(origin: Side, { url, manifest }: Side): void {
  const { revision, writes, sequenceFloor = 0 } = origin.manifest;
  const behindBy = revision - mirroredRevision(manifest);
  const isAhead = Object.entries(manifest.channels).some(
    ([name, { release }]) => release.sequence > (channelOf(origin.manifest, name)?.release.sequence ?? sequenceFloor),
  );
  const isOwnRevision = manifest.revision === manifest.mirror?.revision;
  const hasForked = isOwnRevision && behindBy < writes.length && !writes.includes(manifest.writes.at(-1) ?? '');
  if (behindBy >= 0 && !isAhead && !hasForked) return;
  throw conflict(
    `${url} has changes that ${origin.url} lacks, and a mirror never goes back`,
    `Nothing was changed. If a cache or another mirror is behind, try again later. If not: ${START_ANEW}`,
  );
}

/** For a destination with no manifest: a first mirror that was killed leaves only prefixes of this dataset. */
export function assertHasNoOtherVersions(origin: Manifest, url: string, listed: string[]): void {
  const isForeign = (prefix: string): boolean => idOfPrefix(prefix) !== PROBE_ID && !isDated(origin, prefix);
  if (unnamed(listed, origin).some(isForeign)) throw holdsAnother(url);
}

/**
 * The destination's prefixes that the origin has retired, and so can never name again. `listed` must be from before the
 * origin's manifest was read: another `mirror` may be copying a newer version. If that manifest came through a cache or
 * from a mirror, it may be old all the same, and then a prefix has to show that it is not newer.
 */
export function retiredPrefixes(
  listed: string[],
  origin: Manifest,
  { before, mayBeOld }: { before: Manifest | undefined; mayBeOld: boolean },
): string[] {
  const wasNamed = (prefix: string): boolean => before !== undefined && unnamed([prefix], before).length === 0;
  const isOlder = (prefix: string): boolean =>
    isDated(origin, prefix) ? !isClaimedAfter(origin, prefix) : !mayBeOld || wasNamed(prefix);
  return unnamed(listed, origin).filter(isOlder);
}

function holdsAnother(url: string): SnapsetError {
  return conflict(`${quote(url)} holds another dataset`, `Nothing was changed. ${START_ANEW}`);
}

function conflict(message: string, hint: string): SnapsetError {
  return new SnapsetError('conflict', message, { hint });
}
