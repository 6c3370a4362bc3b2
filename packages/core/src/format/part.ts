// A part's objects are under `files/` and `packs/`, since older collectors delete no other kind of key.
import { integrityError } from '../errors';
import { decodeIndex } from './decode-index';
import { encodeIndex } from './encode-index';
import { sha256Hex, sha256HexPaced } from './hash';
import { escapeName, fileObjectName, unescapeName } from './keys';
import { MAX_INDEX_BYTES } from './limits';
import type { VersionIndex } from './version-index';

export const PARTS_FOLDER = fileObjectName('parts/');
const PART_SUFFIX = '.part';

const HEAD = /^snapset-part 1 ([0-9a-f]{16}) ([0-9a-f]{64})\n$/;
const HEAD_BYTES = 'snapset-part 1 '.length + 16 + 1 + 64 + 1;
export const MAX_PART_BYTES = HEAD_BYTES + MAX_INDEX_BYTES;

export interface Part {
  /** Random. Two attempts at one part may run at once, and must not write one file in pieces under the same key. */
  attempt: string;
  /** Its packs are in the draft's prefix, or are borrowed from the draft's base. */
  index: VersionIndex;
}

export function partObjectName(name: string): string {
  return `${PARTS_FOLDER}${escapeName(name)}${PART_SUFFIX}`;
}

/** Undefined for an object that is not a part. */
export function nameOfPart(objectName: string): string | undefined {
  const name = unescapeName(objectName.slice(PARTS_FOLDER.length, -PART_SUFFIX.length));
  return name && partObjectName(name) === objectName ? name : undefined;
}

/** Where a file waits for the commit in the files layout. `identity` is its hash and its content type. */
export function partFileName(attempt: string, identity: string): string {
  return fileObjectName(`${attempt}/${sha256Hex(identity)}`);
}

/** Where the catalogue of an attempt's deltas from an earlier version waits for the commit. */
export function partCatalogueName(attempt: string, from: string): string {
  return fileObjectName(`${attempt}/deltas-${from}`);
}

/** Undefined for an object that is not such a catalogue. */
export function attemptOfCatalogue(objectName: string): string | undefined {
  return /^files\/([0-9a-f]{16})\/deltas-/.exec(objectName)?.[1];
}

/** It carries its own hash, since no manifest vouches for it. */
export async function encodePart({ attempt, index }: Part): Promise<Buffer> {
  const bytes = await encodeIndex(index);
  return Buffer.concat([Buffer.from(`snapset-part 1 ${attempt} ${await sha256HexPaced(bytes)}\n`), bytes]);
}

export async function decodePart(stored: Buffer, signal?: AbortSignal): Promise<Part> {
  const [, attempt, sha256] = HEAD.exec(stored.toString('latin1', 0, HEAD_BYTES)) ?? [];
  const bytes = stored.subarray(HEAD_BYTES);
  if (!attempt || (await sha256HexPaced(bytes)) !== sha256) throw integrityError('Its index does not match its hash');
  return { attempt, index: await decodeIndex(bytes, signal, { isPart: true }) };
}
