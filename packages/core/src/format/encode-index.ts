import { type Row, writeFrames } from './frames';
import { filesOf, sumOf, usedChunks } from './tree';
import { formatOf, indexMagic, lendersOf, type VersionIndex } from './version-index';

/** Writes the chunks that the entries use, renumbered in storage order. docs/format.md describes the rows. */
export function encodeIndex(index: VersionIndex): Promise<Buffer> {
  const ordered = usedChunks(index).sort(index.placement.storageOrder);
  const lenders = index.layout === 'shared' ? lendersOf(index) : undefined;
  const header = {
    layout: index.layout,
    lenders,
    // In the files layout the objects are the files, so listing them again would say nothing.
    packs: index.layout === 'files' ? 0 : index.objects.length,
    chunks: ordered.length,
    references: sumOf(filesOf(index.entries), (file) => file.chunks.length),
    entries: index.entries.length,
  };
  return writeFrames([
    Buffer.from(indexMagic(formatOf(index.layout))),
    [{ value: header }],
    packRows(index, lenders),
    blockRows(index, ordered),
    referenceRows(index, ordered),
    entryRows(index),
  ]);
}

function* packRows(index: VersionIndex, lenders: string[] | undefined): Generator<Row> {
  if (index.layout === 'files') return;
  for (const { size, sha256, lender = '' } of index.objects)
    yield { value: lenders ? [size, lenders.indexOf(lender) + 1] : size, hashes: [Buffer.from(sha256, 'hex')] };
}

function* blockRows({ placement, chunks }: VersionIndex, ordered: number[]): Generator<Row> {
  let previous = { object: 0, end: 0 };
  for (let at = 0; at < ordered.length; ) {
    const number = placement.blockNumberOf(ordered[at] as number);
    const { object, offset, storedSize, rawSize } = placement.block(number);
    const gapsAndSizes: number[] = [];
    const hashes: Buffer[] = [];
    for (let end = 0; at < ordered.length && placement.blockNumberOf(ordered[at] as number) === number; at++) {
      const chunk = ordered[at] as number;
      gapsAndSizes.push(placement.startOf(chunk) - end, chunks.sizeOf(chunk));
      hashes.push(chunks.hashOf(chunk));
      end = placement.startOf(chunk) + chunks.sizeOf(chunk);
    }
    const gap = object === previous.object ? offset - previous.end : offset;
    yield { value: [object - previous.object, gap, storedSize, rawSize, gapsAndSizes], hashes };
    previous = { object, end: offset + storedSize };
  }
}

function* referenceRows(index: VersionIndex, ordered: number[]): Generator<Row> {
  const renumbered = new Uint32Array(index.chunks.count);
  for (const [number, chunk] of ordered.entries()) renumbered[chunk] = number;
  let expected = 0;
  for (const file of filesOf(index.entries)) {
    for (const chunk of file.chunks) {
      const number = renumbered[chunk] as number;
      yield { value: number - expected };
      expected = number + 1;
    }
  }
}

function* entryRows(index: VersionIndex): Generator<Row> {
  for (const entry of index.entries) {
    if (entry.kind === 'directory') yield { value: ['d', entry.path] };
    else if (entry.kind === 'symlink') yield { value: ['l', entry.path, entry.target] };
    else {
      const hashes = entry.chunks.length > 1 ? [Buffer.from(entry.sha256, 'hex')] : undefined;
      yield { value: [entry.executable ? 'x' : 'f', entry.path, entry.chunks.length], hashes };
    }
  }
}
