// In the delta layout, decides when the deltas have grown enough to pay for a new full copy. All pure.
import type { FullCopy, Version, VersionLocation } from '../format/manifest';
import { chunkTest, sumOf, usedChunks } from '../format/tree';
import { type IndexedObject, storedBytesOf, type VersionIndex } from '../format/version-index';
import type { CopySource } from './fill';

/** A version borrows from all of its full copy's lenders. Past this many, a new full copy merges them. */
const MAX_LENDERS = 8;
/** A full copy stays whole in the store for as long as any of it is used. */
const MIN_USED_SHARE = 0.5;

/** The full copy that a version's deltas start from, and how much has been built on it before. */
export interface FullCopySource extends CopySource {
  entry: FullCopy;
}

/** What a version built on this one would start from. Undefined if that version should be a full copy itself. */
export function fullCopyAfter(version: Version, { placement }: VersionIndex): FullCopy | undefined {
  if (placement.hasDeltas) return version.fullCopy?.isOutgrown ? undefined : version.fullCopy;
  if (version.layout === 'files' || (version.lenders?.length ?? 0) > MAX_LENDERS) return undefined;
  return { version: locationOf(version), versions: 0, addedBytes: 0 };
}

/** The manifest's entry for a version that has deltas from `fullCopy`. `before` is the version that it follows. */
export function fullCopyEntry(
  index: VersionIndex,
  fullCopy: FullCopySource,
  before: VersionIndex | undefined,
): FullCopy {
  const { placement, chunks: table } = index;
  const used = usedChunks(index);
  const storedBytes = (chunks: number[]): number => sumOf(chunks, (chunk) => storedBytesOf(index, chunk));
  const isInFullCopy = chunkTest(fullCopy.index, table);
  const isOld = chunkTest(before, table);
  const added = storedBytes(used.filter((chunk) => !isOld(chunk) && !isInFullCopy(chunk)));
  const versions = fullCopy.entry.versions + 1;
  const addedBytes = fullCopy.entry.addedBytes + added;

  // A new full copy uploads the chunks that are deltas now, and they will compress about as their bases did.
  const renewalBytes = sumOf(used, (chunk) => {
    const base = placement.baseOf(chunk)?.chunks[0];
    return base === undefined ? 0 : table.sizeOf(chunk) * placement.compressionOf(base);
  });
  // The average cost of a version, counting the full copy, falls for as long as the next one costs less than that average.
  const costsMoreThanAverage = added >= (renewalBytes + addedBytes) / (versions + 1);
  const usedBytes = storedBytes(placement.withBases(used).filter(isInFullCopy));
  const wholeBytes = sumOf(fullCopy.index.objects, ({ size }) => size);
  const isOutgrown = costsMoreThanAverage || usedBytes < MIN_USED_SHARE * wholeBytes;
  return { version: fullCopy.entry.version, versions, addedBytes, isOutgrown: isOutgrown || undefined };
}

/** The packs that the next publish may read: this version's, and all of its full copy's. */
export function packsToKeep(index: VersionIndex, fullCopy: CopySource | undefined): IndexedObject[] {
  return index.placement.hasDeltas && fullCopy ? [...index.objects, ...fullCopy.index.objects] : index.objects;
}

function locationOf({ id, prefix, index, layout, files, bytes, lenders }: Version): VersionLocation {
  return { id, prefix, index, layout, files, bytes, lenders };
}
