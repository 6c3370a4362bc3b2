import { SnapsetError } from '../errors';
import { locate } from '../format/tag';
import type { Folder } from '../local/folder';
import { loadRecord, localName, readIndexBytes, readTarget, type Target, type VersionRecord } from '../local/record';
import type { ReliableStore } from '../stores/reliable-store';
import type { DeltaChain } from '../transfer/read/delta-chain';
import { fetchIndexBytes, verifiedIndex } from '../transfer/read/stored-version';

interface Folders {
  folder: Folder;
  seed: Folder | undefined;
}

interface Places extends Folders {
  /** This is undefined for a start with no network. */
  store: ReliableStore | undefined;
  chain?: DeltaChain;
  signal?: AbortSignal;
}

/** With the index from a local record if one has it, or can be made into it. `isOnDisk`: its own record is whole. */
export async function findRecord(
  target: Target,
  { folder, seed, store, chain, signal }: Places,
): Promise<VersionRecord & { isOnDisk: boolean }> {
  const { version } = target;
  const own = folder.recordPath(localName(target));
  for (const path of new Set([own, ...recordsOf({ folder, seed }, version.id)])) {
    if (readTarget(path)?.version.index.sha256 !== version.index.sha256) continue;
    const record = await loadRecord(path, signal);
    if (record?.target.version.index.sha256 === version.index.sha256)
      return { ...record, target, isOnDisk: path === own };
  }
  if (!store) throw incomplete();
  const indexBytes = (await chain?.indexOf(version)) ?? (await fetchIndexBytes(store, locate(target), signal));
  return { target, index: await verifiedIndex(indexBytes, version, signal), indexBytes, isOnDisk: false };
}

/** The encoded index of a version in this folder or in the seed. It has not been checked. */
export async function localIndexBytes(folders: Folders, id: string): Promise<Buffer | undefined> {
  const [path] = recordsOf(folders, id);
  return path === undefined ? undefined : readIndexBytes(path);
}

function recordsOf({ folder, seed }: Folders, id: string): string[] {
  return [folder, seed].flatMap((each) => each?.recordsOf(id) ?? []);
}

export function incomplete(): SnapsetError {
  return new SnapsetError('not_found', 'The local version is incomplete', {
    hint: 'It is fetched again once the store answers.',
  });
}
