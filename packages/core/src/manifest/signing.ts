// A key signs only what its holder named, or what it has signed before. These are the checks, as pure functions.
import type { KeyObject } from 'node:crypto';
import { quote, type SnapsetError } from '../errors';
import { shortId } from '../format/keys';
import { channelOf, type Manifest, type Version, versionAt, type Waiting } from '../format/manifest';
import type { Release } from '../format/release';
import { runningRollout } from '../format/rollout';
import {
  fingerprintOf,
  isOfferSignedBy,
  isReleaseSignedBy,
  isVersionSignedBy,
  type Offer,
  signOffer,
  signVersion,
  untrusted,
} from '../format/signature';
import { commandHint } from './command-hint';
import { requireChannel } from './lookup';

const MAX_VERSION_SIGNATURES = 4;

export interface Signer {
  channel: string;
  key?: KeyObject;
}

export function hasSignedRelease(manifest: Manifest, channel: string, release: Release, key: KeyObject): boolean {
  const version = versionAt(manifest, release);
  return isReleaseSignedBy({ dataset: manifest.dataset, channel, release, version }, [key]);
}

/** Whether the key has signed these files, as a version or in a release that a channel still has. */
export function hasSignedVersion(manifest: Manifest, id: string, key: KeyObject): boolean {
  if (manifest.versions.some((version) => version.id === id && isVersionSignedBy(version, [key]))) return true;
  return Object.entries(manifest.channels).some(([name, channel]) => {
    const rollout = runningRollout(channel);
    return [channel.release, channel.outgoing, rollout?.release, rollout?.stable].some(
      (release) => release?.version === id && hasSignedRelease(manifest, name, release, key),
    );
  });
}

/** For a version that the manifest chose, and the key's holder did not name. */
export function assertHasSigned(manifest: Manifest, version: Version, { key }: Signer, remedy: string): void {
  if (key && !hasSignedVersion(manifest, version.id, key)) throw neverSigned(version, remedy);
}

function neverSigned({ id, by }: Version, remedy: string): SnapsetError {
  return untrusted(
    `This key has never signed version ${shortId(id)}, which was published by ${quote(by)}`,
    `Nothing was changed. If you trust that version, ${remedy}.`,
  );
}

/** The first signature is the publisher's, and always stays. */
export function signedBy(version: Version, key: KeyObject | undefined): Version {
  if (!key || isVersionSignedBy(version, [key])) return version;
  const [first, ...later] = (version.signatures ?? []).filter((signature) => signature.key !== fingerprintOf(key));
  const newest = [...later, signVersion(version, key)].slice(1 - MAX_VERSION_SIGNATURES);
  return { ...version, signatures: first ? [first, ...newest] : newest };
}

export function withVersionSigned(manifest: Manifest, named: Version, key: KeyObject | undefined): Manifest {
  return withVersion(manifest, signedBy(versionAt(manifest, named), key));
}

/** A version from an older release has no list of signatures, and only its release showed who signed it. */
export function isFromOlderRelease(manifest: Manifest, id: string): boolean {
  return manifest.versions.every((version) => version.id !== id || version.signatures === undefined);
}

/** Keeps the version of a release that the key did not sign from passing for one of its own, once that release is gone. */
export function withSignerNoted(manifest: Manifest, release: Release | undefined, { channel, key }: Signer): Manifest {
  if (!release || !key || !isFromOlderRelease(manifest, release.version)) return manifest;
  if (hasSignedRelease(manifest, channel, release, key)) return manifest;
  return withVersion(manifest, { ...versionAt(manifest, release), signatures: [] });
}

function withVersion(manifest: Manifest, changed: Version): Manifest {
  const versions = manifest.versions.map((version) => (version.prefix === changed.prefix ? changed : version));
  return { ...manifest, versions };
}

function offerOf(manifest: Manifest, channel: string, waiting: Waiting, sequence: number): Offer {
  const version = versionAt(manifest, waiting);
  return { dataset: manifest.dataset, channel, sequence, version, activateAt: waiting.activateAt };
}

/** `sequence` is that of the release that it waits behind, so that the signature cannot be used again later. */
export function signWaiting(manifest: Manifest, waiting: Waiting, sequence: number, signer: Signer): Waiting {
  const { channel, key } = signer;
  return { ...waiting, signature: key && signOffer(offerOf(manifest, channel, waiting, sequence), key) };
}

/** Whether the signer may release what waits on its channel. With no key, it signs nothing. */
export function mayReleaseWaiting(manifest: Manifest, { channel, key }: Signer): boolean {
  const { held, release } = channelOf(manifest, channel) ?? {};
  if (!held || !release || !key) return true;
  return isOfferSignedBy(offerOf(manifest, channel, held, release.sequence), held.signature, key);
}

export function waitingNotSigned(manifest: Manifest, signer: Signer): SnapsetError {
  const { id, by } = versionAt(manifest, requireChannel(manifest, signer.channel).held as Waiting);
  return untrusted(
    `Version ${shortId(id)}, which was published by ${quote(by)}, was not signed with this key when it began to wait, so it keeps waiting`,
    `If you trust it, run ${commandHint('promote', signer, shortId(id))} and then unpin. ` +
      `If not, run ${commandHint('unpin', signer, '--discard')}.`,
  );
}
