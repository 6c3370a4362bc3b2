import { createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import { quote, SnapsetError } from '../errors';
import { sha256Hex } from './hash';
import type { Release, Version } from './manifest';

/** A release, with the rest of what its signature covers. */
export interface Signable {
  dataset: string;
  channel: string;
  release: Release;
  version: Version;
}

/** Names a key pair, given either half. */
export function fingerprintOf(key: KeyObject): string {
  const publicKey = key.type === 'public' ? key : createPublicKey(key);
  return sha256Hex(publicKey.export({ type: 'spki', format: 'der' })).slice(0, 16);
}

/** No field can hold a newline, so no two releases share a statement. */
function statement({ dataset, channel, release, version }: Signable): Buffer {
  const fields = [dataset, channel, release.sequence, release.activateAt ?? '', release.version, version.index.sha256];
  return Buffer.from(['snapset-release-1', ...fields].join('\n'));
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

export function untrusted(
  message: string,
  hint = 'Find out who wrote the manifest, then publish again with --sign.',
): SnapsetError {
  return new SnapsetError('signature', message, { hint });
}
