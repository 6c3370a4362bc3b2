import type { Manifest } from '../format/manifest';
import type { Dataset } from '../manifest/dataset';
import type { ObjectCopier } from '../transfer/write/object-copier';

/** How much a pass compares. Each mode does all that the one before it does. */
export type PassMode =
  // It copies what the two manifests show to be new.
  | 'changes'
  // If there is anything to copy, it compares the tags too, even though the origin's have not changed.
  | 'changes-and-tags'
  // It looks for every object in the mirror.
  | 'recheck'
  // It reads every object in the mirror, and replaces the damaged ones.
  | 'repair';

/** One pass of `mirror`. */
export interface Pass {
  origin: Dataset;
  mirror: Dataset;
  copier: ObjectCopier;
  /** The origin's manifest. */
  manifest: Manifest;
  /** The mirror's manifest when the pass began. */
  before: Manifest | undefined;
  /** The mirror's prefixes when the pass began. */
  listed: string[];
  mode: PassMode;
  warnings: string[];
  signal: AbortSignal | undefined;
}

export function checksEveryObject({ mode }: Pass): boolean {
  return mode === 'recheck' || mode === 'repair';
}
