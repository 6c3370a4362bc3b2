import { isDeepStrictEqual } from 'node:util';
import type { Manifest, Version } from '../format/manifest';
import type { Tree } from '../format/tree';
import type { Layout } from '../format/version-index';
import type { Work } from '../transfer/context';
import type { PrefixWriter } from '../transfer/write/prefix-writer';
import type { LocalIdentity } from '../transfer/write/source';
import type { DeltaWriter } from './deltas/delta-writer';
import type { EarlierVersions } from './earlier-versions';
import type { CopySource, Filled } from './fill';
import type { FullCopySource } from './full-copy';

/** A claimed prefix, and the means to fill it. */
export interface Destination {
  layout: Layout;
  writer: PrefixWriter;
  /** The version to copy or borrow from. */
  base: CopySource | undefined;
  /** In the delta layout, what chunks may be stored as deltas from. Without it, this version is a full copy. */
  fullCopy: FullCopySource | undefined;
  /** One for each version that workers may update from. */
  deltas: DeltaWriter[];
  warnings: string[];
  signal: AbortSignal;
}

/** What a publication commits: a scanned source, or the parts of a draft. */
export interface Content {
  tree: Tree;
  /** What it is built on, if it has no choice. */
  builtOn?: Pick<Destination, 'base' | 'fullCopy'>;
  /** The `--base` of a draft. */
  namedBase?: Version;
  /** For a copy of a stored version: what that version says of itself, in place of the publish's message and labels. */
  description?: Pick<Version, 'message' | 'labels' | 'signatures'>;
  /** Where it was read from, if that is a local folder. */
  source?: LocalIdentity;
  /** The version that a patch was laid over. */
  patched?: Tree;
  /** What filling asks of this machine. */
  workAgainst(base: Tree | undefined): Work;
  fill(destination: Destination): Promise<Filled>;
  /** Fails if what it was read from has changed since. */
  confirm?(signal: AbortSignal | undefined): Promise<void>;
  /** A further change, for the swap that commits it or finds that the channel has it. */
  conclude?(manifest: Manifest, version: Version): Manifest;
}

/** Runs for each attempt. `under` is what a patch is laid over. */
export type ReadContent = (
  under: Version | undefined,
  earlier: EarlierVersions,
  manifest?: Manifest,
) => Promise<Content>;

/** False if the content is a copy that has a message, labels or a signature which the version lacks. */
export function hasDescription(version: Version, { description = {} }: Content): boolean {
  const { message = version.message, labels = {}, signatures = [] } = description;
  return (
    message === version.message &&
    Object.entries(labels).every(([key, value]) => version.labels?.[key] === value) &&
    signatures.every((signature) => version.signatures?.some((own) => isDeepStrictEqual(own, signature)))
  );
}
