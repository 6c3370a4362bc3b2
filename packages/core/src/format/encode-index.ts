import { FrameWriter } from './frames';
import { HASH_WORDS } from './hash';
import type { DeltaBase } from './placement';
import { filesOf, sumOf, usedChunks } from './tree';
import { formatOf, indexMagic, lendersOf, mayBorrow, type VersionIndex } from './version-index';

/** Writes the chunks that the entries use and their bases, renumbered in storage order. docs/format.md describes the rows. */
export async function encodeIndex(index: VersionIndex): Promise<Buffer> {
  const { layout, entries, objects, placement } = index;
  const ordered = placement.withBases(usedChunks(index)).sort(placement.storageOrder);
  const renumbered = new Int32Array(index.chunks.count);
  for (let number = 0; number < ordered.length; number++) renumbered[ordered[number] as number] = number;
  const deltas = layout === 'delta' ? ordered.filter((chunk) => placement.baseOf(chunk)) : undefined;
  const lenders = mayBorrow(layout) ? lendersOf(index) : undefined;
  // In the files layout the objects are the files, so listing them again would say nothing.
  const packs = layout === 'files' ? [] : objects;
  const references = sumOf(filesOf(entries), (file) => file.chunks.length);
  const header = {
    layout,
    lenders,
    packs: packs.length,
    chunks: ordered.length,
    deltas: deltas?.length,
    references,
    entries: entries.length,
  };

  const frames = new FrameWriter(indexMagic(formatOf(layout)));
  frames.row(JSON.stringify(header));
  frames.endFrame();
  for (const { size, sha256, lender = '' } of packs) {
    frames.hash(sha256);
    if (frames.row(lenders ? `[${size},${lenders.indexOf(lender) + 1}]` : `${size}`)) await frames.drain();
  }
  frames.endFrame();
  const previous = { object: 0, end: 0, next: 0 };
  while (previous.next < ordered.length) if (writeBlock(frames, index, ordered, previous)) await frames.drain();
  frames.endFrame();
  await writeDeltas(frames, index, deltas ?? [], renumbered);
  frames.endFrame();
  await writeReferences(frames, index, renumbered);
  frames.endFrame();
  await writeEntries(frames, index);
  return frames.finish();
}

/** `previous` says where the last block ended: in the store, and among the chunks. */
function writeBlock(
  frames: FrameWriter,
  { placement, chunks }: VersionIndex,
  ordered: number[],
  previous: { object: number; end: number; next: number },
): boolean {
  let at = previous.next;
  const number = placement.blockNumberOf(ordered[at] as number);
  const { object, offset, storedSize, rawSize } = placement.block(number);
  let gapsAndSizes = '';
  for (let end = 0; at < ordered.length && placement.blockNumberOf(ordered[at] as number) === number; at++) {
    const chunk = ordered[at] as number;
    gapsAndSizes += `${at > previous.next ? ',' : ''}${placement.startOf(chunk) - end},${chunks.sizeOf(chunk)}`;
    frames.hashFrom(chunks.hashes, chunk * HASH_WORDS);
    end = placement.startOf(chunk) + chunks.sizeOf(chunk);
  }
  const gap = object === previous.object ? offset - previous.end : offset;
  const step = object - previous.object;
  previous.object = object;
  previous.end = offset + storedSize;
  previous.next = at;
  return frames.row(`[${step},${gap},${storedSize},${rawSize},[${gapsAndSizes}]]`);
}

async function writeDeltas(
  frames: FrameWriter,
  { placement }: VersionIndex,
  deltas: number[],
  renumbered: Int32Array,
): Promise<void> {
  let previous = -1;
  let previousBase = 0;
  for (const chunk of deltas) {
    const { chunks, start, length } = placement.baseOf(chunk) as DeltaBase;
    const steps: number[] = [];
    for (const base of chunks) {
      steps.push((renumbered[base] as number) - previousBase);
      previousBase = renumbered[base] as number;
    }
    const number = renumbered[chunk] as number;
    if (frames.row(JSON.stringify([number - previous - 1, start, length, steps]))) await frames.drain();
    previous = number;
  }
}

async function writeReferences(frames: FrameWriter, index: VersionIndex, renumbered: Int32Array): Promise<void> {
  let expected = 0;
  for (const file of filesOf(index.entries)) {
    for (const chunk of file.chunks) {
      const number = renumbered[chunk] as number;
      if (frames.row(`${number - expected}`)) await frames.drain();
      expected = number + 1;
    }
  }
}

async function writeEntries(frames: FrameWriter, index: VersionIndex): Promise<void> {
  for (const entry of index.entries) {
    let row: unknown[] = ['d', entry.path];
    if (entry.kind === 'symlink') row = ['l', entry.path, entry.target];
    if (entry.kind === 'file') row = [entry.executable ? 'x' : 'f', entry.path, entry.chunks.length];
    if (entry.kind === 'file' && entry.chunks.length > 1) frames.hash(entry.sha256);
    if (frames.row(JSON.stringify(row))) await frames.drain();
  }
}
