import { createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import { errorAdvisingChange, quote, SnapsetError } from '../errors';
import { sha256Hex } from './hash';
import { shortId } from './keys';
import type { Version } from './manifest';
import type { Release, Signature } from './release';

/** A release, with the rest of what its signature covers. */
export interface Signable {
  dataset: string;
  channel: string;
  release: Release;
  version: Version;
}

/** Exporting a key takes as long as checking a signature, and a worker needs this at every poll. */
const fingerprints = new WeakMap<KeyObject, string>();

/** Names a key pair, given either half. */
export function fingerprintOf(key: KeyObject): string {
  const known = fingerprints.get(key);
  if (known) return known;
  const publicKey = key.type === 'public' ? key : createPublicKey(key);
  const fingerprint = sha256Hex(publicKey.export({ type: 'spki', format: 'der' })).slice(0, 16);
  fingerprints.set(key, fingerprint);
  return fingerprint;
}

/** What a key signs. The first field says what kind it is, and none can hold a newline, so no two share their text. */
type Statement = (string | number)[];

function signatureOf(statement: Statement, key: KeyObject): Signature {
  return { key: fingerprintOf(key), value: sign(null, Buffer.from(statement.join('\n')), key).toString('base64') };
}

function isSignedBy(statement: Statement, value: string | undefined, keys: KeyObject[]): boolean {
  if (value === undefined) return false;
  return keys.some((key) => verify(null, Buffer.from(statement.join('\n')), key, Buffer.from(value, 'base64')));
}

function keysNamedBy(signature: Signature | undefined, keys: KeyObject[]): KeyObject[] {
  return keys.filter((key) => fingerprintOf(key) === signature?.key);
}

function releaseStatement({ dataset, channel, release, version }: Signable): Statement {
  const fields = [dataset, channel, release.sequence, release.activateAt ?? '', release.version, version.index.sha256];
  const { wave } = release;
  return wave ? ['snapset-wave-1', ...fields, wave.salt, wave.number, wave.bound] : ['snapset-release-1', ...fields];
}

export function signRelease(subject: Signable, key: KeyObject): NonNullable<Release['signature']> {
  return signatureOf(releaseStatement(subject), key);
}

export function isReleaseSignedBy(subject: Signable, keys: KeyObject[]): boolean {
  const { signature } = subject.release;
  return isSignedBy(releaseStatement(subject), signature?.value, keysNamedBy(signature, keys));
}

export function verifyRelease(subject: Signable, trusted: KeyObject[]): void {
  if (isReleaseSignedBy(subject, trusted)) return;
  const { signature, sequence } = subject.release;
  const name = `Release ${sequence} of the channel ${quote(subject.channel)}`;
  if (!signature)
    throw errorAdvisingChange('signature', `${name} is not signed`, { hint: 'Publish or promote it with --sign.' });
  if (keysNamedBy(signature, trusted).length === 0) {
    throw untrusted(
      `${name} is signed by the key ${quote(signature.key)}, which is not trusted`,
      'If that key is yours, add it with --trust.',
    );
  }
  throw untrusted(`${name} has a signature that was made for something else`);
}

/** It names no dataset, channel or prefix, so it holds for every copy of the version. */
function versionStatement({ id, message, labels = {} }: Version): Statement {
  const sortedLabels = Object.entries(labels).sort(([a], [b]) => (a < b ? -1 : 1));
  return ['snapset-version-1', id, JSON.stringify(message ?? null), JSON.stringify(sortedLabels)];
}

export function signVersion(version: Version, key: KeyObject): Signature {
  return signatureOf(versionStatement(version), key);
}

export function isVersionSignedBy(version: Version, keys: KeyObject[]): boolean {
  return (version.signatures ?? []).some((signature) =>
    isSignedBy(versionStatement(version), signature.value, keysNamedBy(signature, keys)),
  );
}

/** A version's own signature does not say which name it was given, so a tag has one too. */
interface Naming {
  dataset: string;
  name: string;
  version: Version;
}

function tagStatement({ dataset, name, version }: Naming): Statement {
  return ['snapset-tag-1', dataset, name, version.id];
}

export function signTag(naming: Naming, key: KeyObject): Signature {
  return signatureOf(tagStatement(naming), key);
}

export function isTagSignedBy(naming: Naming & { signature?: Signature }, keys: KeyObject[]): boolean {
  return isSignedBy(tagStatement(naming), naming.signature?.value, keysNamedBy(naming.signature, keys));
}

export function untrustedTag(name: string): SnapsetError {
  return untrusted(
    `No trusted key has signed the tag ${quote(name)}`,
    "If you trust it, make it with `snapset tag --sign`. To rely on the version's own signature, give its id.",
  );
}

export function untrustedVersion({ id }: Version): SnapsetError {
  return errorAdvisingChange('signature', `No trusted key has signed version ${shortId(id)}`, {
    hint: 'If you trust it, promote it with --sign to a channel that no worker follows.',
  });
}

/** A version that waits for `unpin` or for a rollout, behind the channel's release with this sequence number. */
export interface Offer {
  dataset: string;
  channel: string;
  sequence: number;
  version: Version;
  activateAt?: string;
}

function offerStatement({ dataset, channel, sequence, activateAt = '', version }: Offer): Statement {
  return ['snapset-waiting-1', dataset, channel, sequence, activateAt, version.id, version.index.sha256];
}

export function signOffer(offer: Offer, key: KeyObject): Signature {
  return signatureOf(offerStatement(offer), key);
}

export function isOfferSignedBy(offer: Offer, signature: Signature | undefined, key: KeyObject): boolean {
  return isSignedBy(offerStatement(offer), signature?.value, [key]);
}

/** A scheduled release, and what its channel serves until then. */
interface Succession {
  dataset: string;
  channel: string;
  release: Release;
  outgoing: Release;
}

function successionStatement({ dataset, channel, release, outgoing }: Succession): Statement {
  return ['snapset-outgoing-1', dataset, channel, release.sequence, outgoing.sequence];
}

export function signOutgoing(subject: Succession, key: KeyObject): string {
  return signatureOf(successionStatement(subject), key).value;
}

/** Whether no release between the two ever went live: there is none, or one of the keys says so. */
export function isOutgoingVouchedFor(subject: Succession, keys: KeyObject[]): boolean {
  const { release, outgoing } = subject;
  if (outgoing.sequence === release.sequence - 1) return true;
  return isSignedBy(successionStatement(subject), release.signature?.outgoing, keys);
}

/** A wave's release, and the release that its rollout goes back to. */
interface WaveOverStable {
  dataset: string;
  channel: string;
  release: Release;
  stable: Release;
}

function stableStatement({ dataset, channel, release, stable }: WaveOverStable): Statement {
  return ['snapset-stable-1', dataset, channel, release.sequence, stable.sequence, stable.version];
}

/** This is apart from the wave's own signature, which 0.2.0 workers must still be able to check. */
export function signStable(subject: WaveOverStable, key: KeyObject): string {
  return signatureOf(stableStatement(subject), key).value;
}

/** A 0.2.0 controller does not sign this. Its stable release then has the wave's sequence number, or the one before. */
export function isStableVouchedFor(subject: WaveOverStable, keys: KeyObject[]): boolean {
  const { release, stable } = subject;
  const signature = release.signature?.stable;
  if (signature === undefined) return stable.sequence >= release.sequence - 1 && stable.version !== release.version;
  return isSignedBy(stableStatement(subject), signature, keys);
}

export function untrusted(
  message: string,
  hint = 'Find out who wrote the manifest, then publish again with --sign.',
): SnapsetError {
  return new SnapsetError('signature', message, { hint });
}
