import { createPrivateKey, createPublicKey } from 'node:crypto';
import { sha256 } from './trees';

// A fixed Ed25519 key, so that a signed run replays too.
const der = Buffer.from(`302e020100300506032b657004220420${sha256('simulation')}`, 'hex');
const privateKey = createPrivateKey({ key: der, format: 'der', type: 'pkcs8' });
export const KEYS = { privateKey, publicKey: createPublicKey(privateKey) };
