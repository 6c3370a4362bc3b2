import { createPrivateKey, createPublicKey, KeyObject } from 'node:crypto';
import * as z from 'zod';
import { invalidInput, messageOf, quote } from '../errors';
import { pemBlocks, readPemFile } from './pem';

/** The path of a PEM file, PEM text, or a key from `node:crypto`. */
export type KeyInput = string | KeyObject;

export const keyOption = z.custom<KeyInput>(
  (value) => typeof value === 'string' || value instanceof KeyObject,
  'must be a path, PEM text or a KeyObject',
);

const MAKE_ONE = 'Make a pair with `snapset keygen`.';

export function loadPrivateKey(input: KeyInput): KeyObject {
  const [key, ...others] = loadKeys(input).filter(({ type }) => type === 'private');
  if (!key)
    throw invalidInput(`${describe(input)} is a public key`, 'Sign with the private key: the file without ".pub".');
  if (others.length > 0) throw invalidInput(`${describe(input)} holds several private keys`, 'Give one.');
  return key;
}

/** A file may hold several. */
export function loadPublicKeys(input: KeyInput): KeyObject[] {
  const keys = loadKeys(input);
  if (keys.every(({ type }) => type === 'public')) return keys;
  throw invalidInput(`${describe(input)} is a private key, which a worker should not hold`, 'Trust the ".pub" file.');
}

function loadKeys(input: KeyInput): KeyObject[] {
  const keys =
    typeof input === 'string' ? parsePem(isPemText(input) ? input : readText(input), describe(input)) : [input];
  if (keys.every((key) => key.asymmetricKeyType === 'ed25519')) return keys;
  throw invalidInput(`${describe(input)} is not an Ed25519 key`, MAKE_ONE);
}

function parsePem(text: string, name: string): KeyObject[] {
  const blocks = pemBlocks(text);
  if (blocks.length === 0) throw invalidInput(`${name} holds no PEM key`, MAKE_ONE);
  return blocks.map(({ label, der: key }) => {
    try {
      if (label === 'PUBLIC KEY') return createPublicKey({ key, format: 'der', type: 'spki' });
      return createPrivateKey({ key, format: 'der', type: 'pkcs8' });
    } catch (cause) {
      throw invalidInput(
        `${name} holds a ${quote(label)} that is damaged, encrypted or of another kind`,
        MAKE_ONE,
        cause,
      );
    }
  });
}

function readText(path: string): string {
  try {
    return readPemFile(path);
  } catch (cause) {
    throw invalidInput(`Cannot read the key file: ${messageOf(cause)}`, 'Check the path.', cause);
  }
}

function isPemText(text: string): boolean {
  return text.includes('-----BEGIN');
}

function describe(input: KeyInput): string {
  return typeof input === 'string' && !isPemText(input) ? `The key file ${quote(input)}` : 'The key';
}
