import type { Manifest, Version } from '../format/manifest';
import type { Tree } from '../format/tree';
import type { Layout } from '../format/version-index';
import type { Work } from '../transfer/context';
import type { PrefixWriter } from '../transfer/write/prefix-writer';
import type { DeltaWriter } from './deltas/delta-writer';
import type { EarlierVersions } from './earlier-versions';
import type { CopySource, Filled } from './fill';

/** A claimed prefix, and the means to fill it. */
export interface Destination {
  layout: Layout;
  writer: PrefixWriter;
  base: CopySource | undefined;
  deltas: DeltaWriter | undefined;
  signal: AbortSignal;
}

/** What a publication commits: a scanned source, or the parts of a draft. */
export interface Content {
  tree: Tree;
  /** What it copies or borrows from, if it has no choice. */
  base?: CopySource;
  /** What filling asks of this machine. */
  workAgainst(base: Tree | undefined): Work;
  fill(destination: Destination): Promise<Filled>;
  /** Fails if what it was read from has changed since. */
  confirm?(signal: AbortSignal | undefined): Promise<void>;
  /** A further change, for the swap that commits it or finds that the channel has it. */
  conclude?(manifest: Manifest, version: Version): Manifest;
}

/** Runs for each attempt. `tip` is the channel's newest version. */
export type ReadContent = (tip: Version | undefined, earlier: EarlierVersions, manifest?: Manifest) => Promise<Content>;
