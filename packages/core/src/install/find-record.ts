import { SnapsetError, throwIfAborted } from '../errors';
import { indexFromDeltas } from '../format/delta/index-delta';
import type { Version } from '../format/manifest';
import type { Folder } from '../local/folder';
import { loadRecord, localName, readIndexBytes, readTarget, type Target, type VersionRecord } from '../local/record';
import type { ReliableStore } from '../stores/reliable-store';
import type { StoredDeltas } from '../transfer/read/stored-deltas';
import { readIndex, verifiedIndex } from '../transfer/read/stored-version';

interface Places {
  folder: Folder;
  seed: Folder | undefined;
  /** This is undefined for a start with no network. */
  store: ReliableStore | undefined;
  deltas?: StoredDeltas;
  signal?: AbortSignal;
}

/** With the index from a local record if one has it, or can be made into it. `isOnDisk`: its own record is whole. */
export async function findRecord(
  target: Target,
  { folder, seed, store, deltas, signal }: Places,
): Promise<VersionRecord & { isOnDisk: boolean }> {
  const { version } = target;
  const recordsOf = (id: string): string[] => [folder, seed].flatMap((each) => each?.recordsOf(id) ?? []);
  const own = folder.recordPath(localName(target));
  for (const path of new Set([own, ...recordsOf(version.id)])) {
    if (readTarget(path)?.version.index.sha256 !== version.index.sha256) continue;
    const record = await loadRecord(path, signal);
    if (record?.target.version.index.sha256 === version.index.sha256)
      return { ...record, target, isOnDisk: path === own };
  }
  if (!store) throw incomplete();
  const [before] = version.deltas?.indexFrom ? recordsOf(version.deltas.indexFrom) : [];
  const made = deltas && before ? await indexByDelta(deltas, version, before, signal) : undefined;
  const { index, indexBytes } = made ?? (await readIndex(store, version, signal));
  return { target, index, indexBytes, isOnDisk: false };
}

/** Makes the version's index out of the one in the local record at `recordPath`. Returns undefined if anything fails. */
async function indexByDelta(
  deltas: StoredDeltas,
  version: Version,
  recordPath: string,
  signal?: AbortSignal,
): Promise<Omit<VersionRecord, 'target'> | undefined> {
  try {
    const [before, catalogue] = await Promise.all([readIndexBytes(recordPath), deltas.catalogue()]);
    const indexBytes = await indexFromDeltas(before, catalogue.index, version.index.size, signal);
    return { indexBytes, index: await verifiedIndex(indexBytes, version, signal) };
  } catch {
    throwIfAborted(signal);
    return undefined;
  }
}

export function incomplete(): SnapsetError {
  return new SnapsetError('not_found', 'The local version is incomplete', {
    hint: 'It is fetched again once the store answers.',
  });
}
