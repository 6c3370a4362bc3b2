import type { Compression } from '../format/compressor';
import type { Tree } from '../format/tree';
import type { IndexedObject, VersionIndex } from '../format/version-index';
import type { StoredVersion } from '../transfer/read/stored-version';
import type { ChunkSupply } from '../transfer/write/chunk-supply';
import type { PrefixWriter } from '../transfer/write/prefix-writer';
import type { Crew } from '../workers/task-runner';

/** A version to copy or borrow from. */
export interface CopySource extends StoredVersion {
  /** Whether a listing showed one of its objects, at its right size. */
  isPresent(object: IndexedObject): boolean;
  /** By prefix, its own and its lenders': the size of all that is in it. */
  storedBytes: Map<string, number>;
}

/** What each layout needs to fill a prefix. */
export interface Fill {
  tree: Tree;
  writer: PrefixWriter;
  supply: ChunkSupply;
  crew: Crew;
  compression: Compression;
  base: CopySource | undefined;
  /** Whether a delta may make this chunk, so that a worker need not fetch it. */
  mayHaveDelta(chunk: number): boolean;
  /** Reports the bytes of content that are now in the prefix. */
  advance(bytes: number): void;
  signal: AbortSignal;
}

export type Filled = Pick<VersionIndex, 'objects' | 'placement'>;
