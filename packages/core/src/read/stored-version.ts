import { integrityError } from '../errors';
import { decodeIndex } from '../format/decode-index';
import { sha256HexPaced } from '../format/hash';
import { INDEX_NAME, shortId } from '../format/keys';
import type { Version } from '../format/manifest';
import { totalsOf } from '../format/tree';
import type { IndexedObject, VersionIndex } from '../format/version-index';
import type { Expectation, ReliableStore } from '../stores/reliable-store';

/** A version's index, and the prefix to read its bytes from. */
export interface StoredVersion {
  prefix: string;
  index: VersionIndex;
}

export function expectationOf(id: string, object: Omit<IndexedObject, 'name'>, signal?: AbortSignal): Expectation {
  return { size: object.size, stamp: { version: id, sha256: object.sha256 }, signal };
}

export function fetchIndexBytes(store: ReliableStore, version: Version, signal?: AbortSignal): Promise<Buffer> {
  const into = Buffer.allocUnsafe(version.index.size);
  return store.read(`${version.prefix}/${INDEX_NAME}`, 0, into, expectationOf(version.id, version.index, signal));
}

/** The first links of the hash chain: the manifest vouches for the index, and the index must yield the id. */
export async function verifiedIndex(bytes: Buffer, version: Version, signal?: AbortSignal): Promise<VersionIndex> {
  const name = `The index of version ${shortId(version.id)}`;
  if ((await sha256HexPaced(bytes)) !== version.index.sha256) throw integrityError(`${name} does not match its hash`);
  const index = await decodeIndex(bytes, signal);
  if (index.id !== version.id) throw integrityError(`${name} lists another version`);
  const totals = totalsOf(index.entries);
  if (totals.files !== version.files || totals.bytes !== version.bytes) {
    throw integrityError(`${name} disagrees with the manifest on its size`);
  }
  return index;
}

export async function openVersion(
  store: ReliableStore,
  version: Version,
  signal?: AbortSignal,
): Promise<StoredVersion> {
  const index = await verifiedIndex(await fetchIndexBytes(store, version, signal), version, signal);
  return { prefix: version.prefix, index };
}
