import { encodeIndex } from '../format/encode-index';
import { sha256HexPaced } from '../format/hash';
import { INDEX_NAME } from '../format/keys';
import type { DeltaSet, Version } from '../format/manifest';
import { chunkTest, usedChunks } from '../format/tree';
import { lendersOf, type VersionIndex } from '../format/version-index';
import { both } from '../runtime/concurrency';
import type { Content, Destination } from './content';
import type { DeltaWriter } from './deltas/delta-writer';
import { fullCopyEntry } from './full-copy';

/** What a worker downloads of a version, with its index. */
export interface Download {
  /** One that has nothing. */
  coldBytes: number;
  /** One that has the first version in `updates`. */
  updateBytes?: number;
  /** One that has the version with this id: the channel's version before, then the `base`, then that of `latest`. */
  updates?: { version: string; bytes: number }[];
}

export interface WrittenVersion {
  index: VersionIndex;
  /** These fields go in the version's entry in the manifest. */
  stored: Pick<
    Version,
    'index' | 'storedBytes' | 'lenders' | 'deltas' | 'moreDeltas' | 'updatesWithoutDeltas' | 'fullCopy'
  >;
  download: Download;
}

/**
 * Fills a claimed prefix with a version's content, its deltas and its index. `updateFrom` are the versions that workers
 * are likely to have. `confirm` runs once the source has been read.
 */
export async function writeVersion(
  content: Content,
  destination: Destination,
  { updateFrom, confirm }: { updateFrom: VersionIndex[]; confirm(signal: AbortSignal): Promise<unknown> },
): Promise<WrittenVersion> {
  const { layout, writer, deltas, signal } = destination;
  const index: VersionIndex = { ...content.tree, layout, ...(await content.fill(destination)) };
  const bytes = await encodeIndex(index);
  const hashed = { sha256: await sha256HexPaced(bytes), size: bytes.length };
  const sets = new Map<DeltaWriter | undefined, DeltaSet | undefined>();
  const finishDeltas = async (signal: AbortSignal): Promise<void> => {
    for (const each of deltas) sets.set(each, await each.finish(bytes, signal));
  };
  const putIndex = (signal: AbortSignal): Promise<void> => writer.put({ name: INDEX_NAME, ...hashed }, bytes, signal);
  await both(signal, (signal) => both(signal, putIndex, finishDeltas), confirm);

  const used = usedChunks(index);
  const updates = updateFrom.map((old) => {
    const made = deltas.find((each) => each.old.index === old);
    const set = sets.get(made);
    const isOld = chunkTest(old, index.chunks);
    const wanted = used.filter((chunk) => !isOld(chunk) && !(set && made?.makes(chunk)));
    const fetched = index.placement.withBases(wanted).filter((chunk) => !isOld(chunk));
    const total = (set?.indexFrom ? 0 : bytes.length) + (set && made ? made.bytes : 0) + bytesToFetch(index, fetched);
    return { version: old.id, bytes: total, set };
  });
  const [first, ...more] = updates.flatMap(({ set, bytes }) => (set ? { ...set, updateBytes: bytes } : []));
  const without = updates.flatMap(({ set, version, bytes }) => (set ? [] : { from: version, updateBytes: bytes }));
  const storedBytes = writer.transfer.uploadedBytes + writer.transfer.copiedBytes;
  return {
    index,
    stored: {
      index: hashed,
      storedBytes,
      ...borrowingOf(index, destination),
      deltas: first,
      moreDeltas: more.length > 0 ? more : undefined,
      updatesWithoutDeltas: without.length > 0 ? without : undefined,
    },
    download: {
      coldBytes: bytes.length + bytesToFetch(index, index.placement.withBases(used)),
      updateBytes: updates[0]?.bytes,
      updates: updates.length > 0 ? updates.map(({ version, bytes }) => ({ version, bytes })) : undefined,
    },
  };
}

function borrowingOf(index: VersionIndex, { base, fullCopy }: Destination): Pick<Version, 'lenders' | 'fullCopy'> {
  const builtOn = index.placement.hasDeltas ? fullCopy : undefined;
  // The next publish may start a delta from any chunk of the full copy, so all of its prefixes have to stay.
  const prefixes = new Set([...lendersOf(index), ...(builtOn?.storedBytes.keys() ?? [])]);
  const sizeOf = (prefix: string): number => base?.storedBytes.get(prefix) ?? fullCopy?.storedBytes.get(prefix) ?? 0;
  const lenders = [...prefixes].map((prefix) => ({ prefix, storedBytes: sizeOf(prefix) }));
  return {
    lenders: lenders.length > 0 ? lenders : undefined,
    fullCopy: builtOn && fullCopyEntry(index, builtOn, base?.index),
  };
}

/** A compressed block comes whole, and a raw one by the chunk. Small gaps between them are not counted. */
function bytesToFetch({ placement, chunks: table }: VersionIndex, chunks: number[]): number {
  const counted = new Set<number>();
  let bytes = 0;
  for (const chunk of chunks) {
    const block = placement.blockNumberOf(chunk);
    if (placement.compressionOf(chunk) === 1) bytes += table.sizeOf(chunk);
    else if (!counted.has(block)) {
      counted.add(block);
      bytes += placement.block(block).storedSize;
    }
  }
  return bytes;
}
