// Where an install gets the chunks that no local version has: from deltas where that is cheaper, and from the store.
import { cheapestPath } from '../format/delta/path';
import type { Manifest } from '../format/manifest';
import { locate } from '../format/tag';
import type { Folder } from '../local/folder';
import { idOfLocalName, localName, type Target, type VersionRecord } from '../local/record';
import type { ReliableStore } from '../stores/reliable-store';
import { DeltaChain } from '../transfer/read/delta-chain';
import { DeltaSource } from '../transfer/read/delta-source';
import { LocalChunks } from '../transfer/read/local-chunks';
import { pathIfPresent, type ReusableVersion } from '../transfer/read/local-source';
import { StoreSource } from '../transfer/read/store-source';
import { localIndexBytes } from './find-record';
import { reusableNames } from './reusable-versions';

/** The deltas that lead to the target, from a version on this disk if possible. This makes no request. */
export function chainTo(
  store: ReliableStore,
  manifest: Manifest | undefined,
  target: Target,
  { folder, seed, signal }: { folder: Folder; seed: Folder | undefined; signal?: AbortSignal },
): DeltaChain | undefined {
  const localIds = reusableNames(folder, seed, localName(target)).map(({ other }) => idOfLocalName(other));
  const path = cheapestPath(manifest?.versions ?? [], target.version, localIds);
  if (path.length === 0) return undefined;
  return new DeltaChain(store, path, (id) => localIndexBytes({ folder, seed }, id), signal);
}

/** Close `store` afterwards. */
export function remoteSources(
  store: ReliableStore,
  { target, index }: VersionRecord,
  parts: { chain: DeltaChain | undefined; reusable: ReusableVersion[]; workFolder: string; signal?: AbortSignal },
): { deltas: DeltaSource | undefined; store: StoreSource } {
  const { chain, workFolder, signal } = parts;
  const reusable = parts.reusable.filter(({ unfinished }) => !unfinished);
  const local = new LocalChunks(
    reusable.map(({ root, tree }) => ({ tree, pathOf: (file) => pathIfPresent(root, file) })),
  );
  // Local versions have given their chunks already, but they may also have the bases of the delta layout.
  const copies = index.placement.hasDeltas && reusable.length > 0 ? { chunks: local } : {};
  return {
    deltas:
      chain && new DeltaSource({ chain, index, isWhole: target.include.length === 0, reusable, local, workFolder }),
    store: new StoreSource(store, { prefix: locate(target).prefix, index }, signal, copies),
  };
}
