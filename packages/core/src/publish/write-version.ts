import { encodeIndex } from '../format/encode-index';
import { sha256HexPaced } from '../format/hash';
import { INDEX_NAME } from '../format/keys';
import type { Version } from '../format/manifest';
import { usedChunks } from '../format/tree';
import { lendersOf, type VersionIndex } from '../format/version-index';
import { both } from '../runtime/concurrency';
import type { Content, Destination } from './content';

/** What a worker downloads of a version, with its index. */
export interface Download {
  /** One that has nothing. */
  coldBytes: number;
  /** One that has the channel's version before, if there is one. */
  updateBytes?: number;
}

export interface WrittenVersion {
  index: VersionIndex;
  /** These fields go in the version's entry in the manifest. */
  stored: Pick<Version, 'index' | 'storedBytes' | 'lenders' | 'deltas'>;
  download: Download;
}

/** Fills a claimed prefix with a version's content, its deltas and its index. `confirm` runs once the source has been read. */
export async function writeVersion(
  content: Content,
  destination: Destination,
  { had, confirm }: { had: VersionIndex | undefined; confirm(signal: AbortSignal): Promise<unknown> },
): Promise<WrittenVersion> {
  const { layout, writer, base, deltas, signal } = destination;
  const index: VersionIndex = { ...content.tree, layout, ...(await content.fill(destination)) };
  const bytes = await encodeIndex(index);
  const hashed = { sha256: await sha256HexPaced(bytes), size: bytes.length };
  const putBoth = (signal: AbortSignal): Promise<[unknown, Version['deltas']]> =>
    both(
      signal,
      (signal) => writer.put({ name: INDEX_NAME, ...hashed }, bytes, signal),
      async (signal) => deltas?.finish(bytes, signal),
    );
  const [[, catalogue]] = await both(signal, putBoth, confirm);

  const lenders = lendersOf(index).map((prefix) => ({ prefix, storedBytes: base?.storedBytes.get(prefix) ?? 0 }));
  const storedBytes = writer.transfer.uploadedBytes + writer.transfer.copiedBytes;
  const used = usedChunks(index);
  const isFetched = (chunk: number): boolean =>
    had?.chunks.find(index.chunks, chunk) === undefined && !(catalogue && deltas?.makes(chunk));
  const updateBytes =
    (catalogue?.indexFrom ? 0 : bytes.length) + (deltas?.bytes ?? 0) + bytesToFetch(index, used.filter(isFetched));
  return {
    index,
    stored: { index: hashed, storedBytes, lenders: lenders.length > 0 ? lenders : undefined, deltas: catalogue },
    download: { coldBytes: bytes.length + bytesToFetch(index, used), updateBytes: had && updateBytes },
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
