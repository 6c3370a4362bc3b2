import type { Tree } from '../format/tree';
import type { IndexedObject } from '../format/version-index';
import type { StoredVersion } from '../transfer/read/stored-version';
import type { PackSettings, Placed } from '../transfer/write/pack-sink';

/** A version to copy or borrow from. */
export interface CopySource extends StoredVersion {
  /** Whether a listing showed one of its objects, at its right size. */
  isPresent(object: IndexedObject): boolean;
  /** The size of everything in the version's own prefix and in each of its lenders. */
  storedBytes: Map<string, number>;
}

/** What each layout needs to fill a prefix. */
export interface Fill extends PackSettings {
  tree: Tree;
  base: CopySource | undefined;
}

export type Filled = Placed;
