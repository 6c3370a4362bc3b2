import { integrityError } from '../../errors';
import { decodeIndex } from '../../format/decode-index';
import { sha256HexPaced } from '../../format/hash';
import { folderOfPrefix, INDEX_NAME, idOfPrefix, shortId } from '../../format/keys';
import type { VersionLocation } from '../../format/manifest';
import { totalsOf } from '../../format/tree';
import { type IndexedObject, lendersOf, type VersionIndex } from '../../format/version-index';
import type { Expectation } from '../../stores/expectation';
import type { ReliableStore } from '../../stores/reliable-store';

/** A version's index, and the prefix to read its bytes from. */
export interface StoredVersion {
  prefix: string;
  index: VersionIndex;
}

export interface LoadedVersion extends StoredVersion {
  indexBytes: Buffer;
}

export function keyOf({ prefix }: { prefix: string }, { name, lender }: IndexedObject): string {
  return `${lender === undefined ? prefix : folderOfPrefix(prefix) + lender}/${name}`;
}

/** A borrowed pack keeps its first stamp, which names the version of its own prefix. */
export function expectationOf(
  { prefix }: { prefix: string },
  { size, sha256, lender = prefix }: Omit<IndexedObject, 'name'>,
  signal?: AbortSignal,
): Expectation {
  return { size, stamp: { version: idOfPrefix(lender), sha256 }, signal };
}

export function fetchIndexBytes(store: ReliableStore, version: VersionLocation, signal?: AbortSignal): Promise<Buffer> {
  const { size, sha256 } = version.index;
  const expected = expectationOf(version, { size, sha256 }, signal);
  return store.read(`${version.prefix}/${INDEX_NAME}`, 0, Buffer.allocUnsafe(size), expected);
}

/** The first links of the hash chain: the manifest vouches for the index, and the index must yield the id. */
export async function verifiedIndex(
  bytes: Buffer,
  version: VersionLocation,
  signal?: AbortSignal,
): Promise<VersionIndex> {
  const name = `The index of version ${shortId(version.id)}`;
  if ((await sha256HexPaced(bytes)) !== version.index.sha256) throw integrityError(`${name} does not match its hash`);
  const index = await decodeIndex(bytes, signal);
  if (index.id !== version.id) throw integrityError(`${name} lists another version`);
  const totals = totalsOf(index.entries);
  if (totals.files !== version.files || totals.bytes !== version.bytes) {
    throw integrityError(`${name} disagrees with the manifest on its size`);
  }
  // The collector goes by the manifest alone.
  if (!lendersOf(index).every((lender) => version.lenders?.some(({ prefix }) => prefix === lender)))
    throw integrityError(`${name} borrows from a prefix that the manifest does not list`);
  return index;
}

export async function readIndex(
  store: ReliableStore,
  version: VersionLocation,
  signal?: AbortSignal,
): Promise<LoadedVersion> {
  const indexBytes = await fetchIndexBytes(store, version, signal);
  return { prefix: version.prefix, index: await verifiedIndex(indexBytes, version, signal), indexBytes };
}
