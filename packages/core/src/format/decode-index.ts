import * as z from 'zod';
import { integrityError } from '../errors';
import { ChunkTable } from './chunk-table';
import { Column } from './column';
import { FrameReader, upTo } from './frames';
import { EMPTY_SHA256, HASH_BYTES } from './hash';
import { PREFIX_PATTERN, packName } from './keys';
import * as limits from './limits';
import { Placement } from './placement';
import { type ChunkedFile, filesOf, sumOf, type Tree, type TreeEntry, versionId } from './tree';
import { type Outline, type TreeRules, treeProblem } from './tree-rules';
import {
  fileObject,
  formatOf,
  type IndexedObject,
  indexMagic,
  layoutSchema,
  mayBorrow,
  type VersionIndex,
} from './version-index';

const blockSize = upTo(limits.MAX_BLOCK_BYTES).min(1);

const headerSchema = z.object({
  layout: layoutSchema,
  lenders: z.array(z.string().regex(PREFIX_PATTERN)).max(limits.MAX_LENDERS).default([]),
  packs: upTo(limits.MAX_OBJECTS),
  chunks: upTo(limits.MAX_CHUNKS),
  deltas: upTo(limits.MAX_CHUNKS).default(0),
  references: upTo(limits.MAX_CHUNKS),
  entries: upTo(limits.MAX_ENTRIES),
});
type Header = z.infer<typeof headerSchema>;
const packSchema = upTo(limits.MAX_PACK_BYTES);
const blockSchema = z.tuple([
  upTo(limits.MAX_OBJECTS),
  upTo(limits.MAX_VERSION_BYTES),
  blockSize,
  blockSize,
  z
    .array(upTo(limits.MAX_CHUNK_BYTES))
    .min(2)
    .max(2 * limits.MAX_CHUNKS_PER_BLOCK),
]);
const deltaSchema = z.tuple([
  upTo(limits.MAX_CHUNKS),
  upTo(limits.MAX_CHUNK_BYTES),
  upTo(limits.MAX_BASE_CHUNK_BYTES).min(1),
  z.array(z.number().int()).min(1).max(limits.MAX_BASE_CHUNKS),
]);
const referenceSchema = z.number().int();
const entrySchema = z.union([
  z.tuple([z.enum(['f', 'x']), z.string(), upTo(limits.MAX_CHUNKS)]),
  z.tuple([z.literal('d'), z.string()]),
  z.tuple([z.literal('l'), z.string(), z.string()]),
]);

type Blocks = { chunks: ChunkTable; placement: Placement; objectEnds: Column };

function damagedIndex(problem: string): Error {
  return integrityError(`The index is not valid: ${problem}`);
}

/** Parses an index that nobody vouches for. What it returns is safe to write into a folder. */
export async function decodeIndex(bytes: Buffer, signal?: AbortSignal, rules?: TreeRules): Promise<VersionIndex> {
  const { layout, packs, chunks, placement, objectEnds, entries } = await decodeSections(bytes, signal);
  const problem = await treeProblem(entries, rules);
  if (problem) throw damagedIndex(problem.message);
  const objects = layout === 'files' ? filesOf(entries).map(fileObject) : packs;
  for (let object = 0; object < objectEnds.length; object++) {
    if (objectEnds.get(object) > (objects[object]?.size ?? 0)) throw damagedIndex('a block lies outside its object');
  }
  return { id: await versionId(entries), layout, entries, chunks, objects, placement };
}

/** In half the time, for an index that `decodeIndex` has accepted before. */
export async function decodeContents(bytes: Buffer, signal?: AbortSignal): Promise<Omit<Tree, 'id'>> {
  const { entries, chunks } = await decodeSections(bytes, signal);
  return { entries, chunks };
}

async function decodeSections(
  bytes: Buffer,
  signal?: AbortSignal,
): Promise<Blocks & Pick<VersionIndex, 'layout' | 'entries'> & { packs: IndexedObject[] }> {
  const { reader, header } = await openIndex(bytes, signal);
  const packs = await readPacks(reader, header);
  const blocks = await readBlocks(reader, header.chunks);
  await readDeltas(reader, header.deltas, blocks);
  const entries = await readEntries(reader, header, blocks.chunks);
  reader.assertEnd();
  return { layout: header.layout, packs, ...blocks, entries };
}

/** The names alone, at a fraction of the cost. They have not been checked against the rules of a tree. */
export async function decodeOutline(bytes: Buffer): Promise<Outline[]> {
  const { reader, header } = await openIndex(bytes);
  reader.skipSection(header.packs);
  reader.skipSection(header.chunks);
  let deltas = 0;
  await reader.section(deltaSchema, header.deltas, () => ++deltas);
  let references = 0;
  await reader.section(referenceSchema, header.references, () => ++references);
  const entries: Outline[] = [];
  await reader.section(entrySchema, header.entries, (row) => {
    if (row[0] === 'd') return entries.push({ kind: 'directory', path: row[1] });
    if (row[0] === 'l') return entries.push({ kind: 'symlink', path: row[1], target: row[2] });
    if (row[2] > 1) reader.nextHashAt();
    return entries.push({ kind: 'file', path: row[1], size: 0 });
  });
  return entries;
}

async function openIndex(bytes: Buffer, signal?: AbortSignal): Promise<{ reader: FrameReader; header: Header }> {
  const reader = new FrameReader(bytes, { name: 'the index', damaged: damagedIndex }, signal);
  const format = [limits.FORMAT, limits.SHARED_FORMAT, limits.DELTA_FORMAT].find((known) =>
    reader.skips(indexMagic(known)),
  );
  if (format === undefined) throw damagedIndex('it names an unknown format or codec');
  const header = await reader.header(headerSchema);
  if (formatOf(header.layout) !== format) throw damagedIndex('its layout belongs to another format');
  if (header.deltas > 0 && header.layout !== 'delta') throw damagedIndex('its layout has no deltas');
  return { reader, header };
}

async function readPacks(reader: FrameReader, header: Header): Promise<IndexedObject[]> {
  const { layout, lenders } = header;
  const packs: IndexedObject[] = [];
  const schema: z.ZodType<[number, number]> = mayBorrow(layout)
    ? z.tuple([packSchema, upTo(lenders.length)])
    : packSchema.transform((size) => [size, 0]);
  await reader.section(schema, header.packs, ([size, lender]) => {
    const sha256 = reader.nextHashHex();
    return packs.push({ name: packName(sha256), size, sha256, lender: lenders[lender - 1] });
  });
  return packs;
}

async function readBlocks(reader: FrameReader, count: number): Promise<Blocks> {
  // Each takes a hash in the input, which bounds what a false count can cost.
  const expected = Math.min(count, Math.floor(reader.bytes.length / HASH_BYTES));
  const chunks = new ChunkTable(expected);
  const placement = new Placement(expected);
  const objectEnds = new Column();
  let object = 0;
  await reader.section(blockSchema, count, (row) => {
    // By number, since taking an array apart runs an iterator for each of a million rows.
    const { 0: step, 1: gap, 2: storedSize, 3: rawSize, 4: gapsAndSizes } = row;
    object += step;
    if (object >= limits.MAX_OBJECTS || storedSize > rawSize)
      throw damagedIndex('a block states a false size or place');
    const offset = objectEnds.get(object) + gap;
    objectEnds.set(object, offset + storedSize);
    const block = placement.addBlock({ object, offset, storedSize, rawSize });
    for (let at = 0, end = 0; at < gapsAndSizes.length; at += 2) {
      const start = end + (gapsAndSizes[at] as number);
      const size = gapsAndSizes[at + 1];
      if (!size || start + size > rawSize) throw damagedIndex('a chunk lies outside its block');
      const chunk = chunks.count;
      if (chunks.add(reader.bytes, size, reader.nextHashAt()) !== chunk) throw damagedIndex('a chunk is listed twice');
      placement.place(chunk, block, start);
      end = start + size;
    }
    return chunks.count;
  });
  return { chunks, placement, objectEnds };
}

/** A base is stored in full and has a bounded size, so no index can make one chunk cost more than a few reads. */
async function readDeltas(reader: FrameReader, count: number, { chunks, placement }: Blocks): Promise<void> {
  const isListed = (chunk: number): boolean => chunk >= 0 && chunk < chunks.count;
  const bases = new Set<number>();
  let chunk = -1;
  let base = 0;
  let have = 0;
  await reader.section(deltaSchema, count, ([skipped, start, length, steps]) => {
    chunk += skipped + 1;
    const own: number[] = [];
    for (const step of steps) {
      base += step;
      own.push(base);
      bases.add(base);
    }
    if (!isListed(chunk) || !own.every(isListed)) throw damagedIndex('a delta refers to a chunk that is not listed');
    const { storedSize, rawSize } = placement.block(placement.blockNumberOf(chunk));
    if (rawSize !== chunks.sizeOf(chunk) || storedSize === rawSize) throw damagedIndex('a delta states a false size');
    const size = sumOf(own, (each) => chunks.sizeOf(each));
    const usesBothEnds = start < chunks.sizeOf(own[0] as number) && start + length > size - chunks.sizeOf(base);
    if (size > limits.MAX_BASE_CHUNK_BYTES || start + length > size || !usesBothEnds)
      throw damagedIndex("a delta's base does not fit its chunks");
    placement.setBase(chunk, { chunks: own, start, length });
    return ++have;
  });
  for (const each of bases) if (placement.baseOf(each)) throw damagedIndex("a delta's base is itself a delta");
}

async function readEntries(
  reader: FrameReader,
  counts: { references: number; entries: number },
  chunks: ChunkTable,
): Promise<TreeEntry[]> {
  const references: number[] = [];
  await reader.section(referenceSchema, counts.references, (step) => {
    const chunk = (references[references.length - 1] ?? -1) + 1 + step;
    if (chunk < 0 || chunk >= chunks.count) throw damagedIndex('a file refers to a chunk that is not listed');
    return references.push(chunk);
  });

  let taken = 0;
  const fileEntry = (path: string, executable: boolean, chunkCount: number): ChunkedFile => {
    const own = references.slice(taken, taken + chunkCount);
    taken += chunkCount;
    if (taken > references.length) throw damagedIndex('a file has more chunks than are listed');
    const [first] = own;
    const ofOneChunk = (): string => (first === undefined ? EMPTY_SHA256 : chunks.hashOf(first).toString('hex'));
    const sha256 = own.length > 1 ? reader.nextHashHex() : ofOneChunk();
    const size = sumOf(own, (chunk) => chunks.sizeOf(chunk));
    return { kind: 'file', path, executable, size, sha256, chunks: own };
  };

  const entries: TreeEntry[] = [];
  let text = 0;
  await reader.section(entrySchema, counts.entries, (row) => {
    // Counted here as well as by the tree's rules, so that memory stops growing at the limit.
    text += Buffer.byteLength(row[1]) + (row[0] === 'l' ? Buffer.byteLength(row[2]) : 0);
    if (text > limits.MAX_LISTING_BYTES) throw damagedIndex('its paths take more than 256 MiB');
    if (row[0] === 'd') return entries.push({ kind: 'directory', path: row[1] });
    if (row[0] === 'l') return entries.push({ kind: 'symlink', path: row[1], target: row[2] });
    return entries.push(fileEntry(row[1], row[0] === 'x', row[2]));
  });
  if (taken !== references.length) throw damagedIndex('it lists chunks that belong to no file');
  return entries;
}
