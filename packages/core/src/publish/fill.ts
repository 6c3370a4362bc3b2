import type { Tree } from '../format/tree';
import type { VersionIndex } from '../format/version-index';
import type { StoredVersion } from '../read/stored-version';
import type { ChunkSupply } from './chunk-supply';
import type { PrefixWriter } from './prefix-writer';

/** A version to copy from, and the names of its objects that a listing showed at their right size. */
export interface CopySource extends StoredVersion {
  present: Set<string>;
}

/** What each layout needs to fill a prefix. */
export interface Fill {
  tree: Tree;
  writer: PrefixWriter;
  supply: ChunkSupply;
  base: CopySource | undefined;
  /** Reports the bytes of content that are now in the prefix. */
  advance(bytes: number): void;
  signal: AbortSignal;
}

export type Filled = Pick<VersionIndex, 'objects' | 'placement'>;
