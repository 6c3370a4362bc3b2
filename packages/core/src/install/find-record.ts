import { SnapsetError } from '../errors';
import type { Folder } from '../local/folder';
import { loadRecord, localName, readTarget, type Target, type VersionRecord } from '../local/record';
import type { ReliableStore } from '../stores/reliable-store';
import { indexByDelta } from '../transfer/read/delta-source';
import type { StoredDeltas } from '../transfer/read/stored-deltas';
import { openVersion } from '../transfer/read/stored-version';

interface Places {
  folder: Folder;
  seed: Folder | undefined;
  /** Undefined for a start with no network. */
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
  const { index, indexBytes } = made ?? (await openVersion(store, version, signal));
  return { target, index, indexBytes, isOnDisk: false };
}

export function incomplete(): SnapsetError {
  return new SnapsetError('not_found', 'The local version is incomplete', {
    hint: 'It is fetched again once the store answers.',
  });
}
