import { createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import { quote, SnapsetError } from '../errors';
import { sha256Hex } from './hash';
import type { Version } from './manifest';
import type { Release } from './release';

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

/** No field can hold a newline, so no two releases share a statement. */
function statement({ dataset, channel, release, version }: Signable): Buffer {
  const fields = [dataset, channel, release.sequence, release.activateAt ?? '', release.version, version.index.sha256];
  const { wave } = release;
  const lines = wave
    ? ['snapset-wave-1', ...fields, wave.salt, wave.number, wave.bound]
    : ['snapset-release-1', ...fields];
  return Buffer.from(lines.join('\n'));
}

export function signRelease(subject: Signable, key: KeyObject): NonNullable<Release['signature']> {
  return { key: fingerprintOf(key), value: sign(null, statement(subject), key).toString('base64') };
}

export function verifyRelease(subject: Signable, trusted: KeyObject[]): void {
  const { signature, sequence } = subject.release;
  const name = `Release ${sequence} of the channel ${quote(subject.channel)}`;
  if (!signature) throw untrusted(`${name} is not signed`, 'Publish or promote it with --sign.');
  const key = trusted.find((candidate) => fingerprintOf(candidate) === signature.key);
  if (!key) {
    throw untrusted(
      `${name} is signed by the key ${quote(signature.key)}, which is not trusted`,
      'If that key is yours, add it with --trust.',
    );
  }
  if (!verify(null, statement(subject), key, Buffer.from(signature.value, 'base64'))) {
    throw untrusted(`${name} has a signature that was made for something else`);
  }
}

/** A scheduled release, and what its channel serves until then. */
interface Succession {
  dataset: string;
  channel: string;
  release: Release;
  outgoing: Release;
}

function successionStatement({ dataset, channel, release, outgoing }: Succession): Buffer {
  return Buffer.from(['snapset-outgoing-1', dataset, channel, release.sequence, outgoing.sequence].join('\n'));
}

export function signOutgoing(subject: Succession, key: KeyObject): string {
  return sign(null, successionStatement(subject), key).toString('base64');
}

/** Whether no release between the two ever went live: there is none, or one of the keys says so. */
export function isOutgoingVouchedFor(subject: Succession, keys: KeyObject[]): boolean {
  const { release, outgoing } = subject;
  if (outgoing.sequence === release.sequence - 1) return true;
  const signature = Buffer.from(release.signature?.outgoing ?? '', 'base64');
  return keys.some((key) => verify(null, successionStatement(subject), key, signature));
}

export function untrusted(
  message: string,
  hint = 'Find out who wrote the manifest, then publish again with --sign.',
): SnapsetError {
  return new SnapsetError('signature', message, { hint });
}
