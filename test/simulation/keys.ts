import { createPrivateKey, createPublicKey } from 'node:crypto';
import { sha256 } from './trees';

/** A fixed Ed25519 key, so that a signed run replays too. */
function keysFrom(text) {
  const der = Buffer.from(`302e020100300506032b657004220420${sha256(text)}`, 'hex');
  const privateKey = createPrivateKey({ key: der, format: 'der', type: 'pkcs8' });
  return { privateKey, publicKey: createPublicKey(privateKey) };
}

export const KEYS = keysFrom('simulation');
/** No worker trusts these. */
export const UNTRUSTED_KEYS = keysFrom('untrusted');
