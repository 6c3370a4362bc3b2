import { hasCode, integrityError } from '../errors';
import { decodeIndex } from '../format/decode-index';
import { sha256HexPaced } from '../format/hash';
import { INDEX_NAME, shortId } from '../format/keys';
import type { Version } from '../format/manifest';
import { totalsOf } from '../format/tree';
import type { IndexedObject, VersionIndex } from '../format/version-index';
import type { Dataset } from '../manifest/dataset';
import type { Expectation } from '../stores/reliable-store';

/** A version's index, and the prefix to read its bytes from. */
export interface StoredVersion {
  prefix: string;
  index: VersionIndex;
}

const READ_ATTEMPTS = 3;
const ATTEMPTS_WHILE_MOVING = 50;

export function expectationOf(id: string, object: Omit<IndexedObject, 'name'>, signal?: AbortSignal): Expectation {
  return { size: object.size, stamp: { version: id, sha256: object.sha256 }, signal };
}

export function fetchIndexBytes(dataset: Dataset, version: Version, signal?: AbortSignal): Promise<Buffer> {
  const into = Buffer.allocUnsafe(version.index.size);
  return dataset.objects.read(
    `${version.prefix}/${INDEX_NAME}`,
    0,
    into,
    expectationOf(version.id, version.index, signal),
  );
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

export async function openVersion(dataset: Dataset, version: Version, signal?: AbortSignal): Promise<StoredVersion> {
  const index = await verifiedIndex(await fetchIndexBytes(dataset, version, signal), version, signal);
  return { prefix: version.prefix, index };
}

/**
 * Runs `read`, which starts from the manifest, again if an object is missing or wrong. While versions keep coming and
 * going, the likely cause is a collector and not damage, so only failures with nothing else changing count in full.
 */
export async function withRereads<T>(
  dataset: Dataset,
  signal: AbortSignal | undefined,
  read: () => Promise<T>,
): Promise<T> {
  let retained: string | undefined;
  for (let attempt = 1, inARow = 0; ; attempt++) {
    try {
      return await read();
    } catch (error) {
      if (!hasCode(error, 'integrity') || attempt === ATTEMPTS_WHILE_MOVING) throw error;
      const copy = await dataset.readOnce(signal).catch(() => undefined);
      const now = copy?.manifest.versions.map(({ prefix }) => prefix).join();
      [inARow, retained] = [now === retained ? inARow + 1 : 1, now];
      if (inARow === READ_ATTEMPTS) throw error;
      await dataset.requests.pause(inARow + 2, signal);
    }
  }
}
