import { z } from 'zod';
import { breathe } from '../runtime/pace';
import { ChunkTable } from './chunk-table';
import { Column } from './column';
import { EMPTY_SHA256 } from './hash';
import { damagedIndex, FrameReader } from './index-frames';
import { packName } from './keys';
import * as limits from './limits';
import { Placement } from './placement';
import { type ChunkedFile, filesOf, sumOf, type TreeEntry, versionId } from './tree';
import { treeProblem } from './tree-rules';
import { fileObject, type IndexedObject, layoutSchema, type VersionIndex } from './version-index';

const upTo = (most: number): z.ZodNumber => z.number().int().min(0).max(most);
const blockSize = upTo(limits.MAX_BLOCK_BYTES).min(1);

const headerSchema = z.object({
  layout: layoutSchema,
  packs: upTo(limits.MAX_OBJECTS),
  chunks: upTo(limits.MAX_CHUNKS),
  references: upTo(limits.MAX_CHUNKS),
  entries: upTo(limits.MAX_ENTRIES),
});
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
const referenceSchema = z.number().int();
const entrySchema = z.union([
  z.tuple([z.enum(['f', 'x']), z.string(), upTo(limits.MAX_CHUNKS)]),
  z.tuple([z.literal('d'), z.string()]),
  z.tuple([z.literal('l'), z.string(), z.string()]),
]);
const frameSchema = z.array(z.unknown()).min(1);

/** Parses an index that nobody vouches for. What it returns is safe to write into a folder. */
export async function decodeIndex(bytes: Buffer, signal?: AbortSignal): Promise<VersionIndex> {
  const reader = new SectionReader(bytes, signal);
  const [header] = parse(z.tuple([headerSchema]), await reader.nextFrame(), 'its header is malformed or past a limit');

  const packs: IndexedObject[] = [];
  await reader.section(packSchema, header.packs, (size) => {
    const sha256 = reader.nextHash().toString('hex');
    return packs.push({ name: packName(sha256), size, sha256 });
  });
  const { chunks, placement, objectEnds } = await readBlocks(reader, header.chunks);
  const entries = await readEntries(reader, header, chunks);
  reader.assertEnd();

  const problem = await treeProblem(entries);
  if (problem) throw damagedIndex(problem.message);
  const objects = header.layout === 'packed' ? packs : filesOf(entries).map(fileObject);
  for (let object = 0; object < objectEnds.length; object++) {
    if (objectEnds.get(object) > (objects[object]?.size ?? 0)) throw damagedIndex('a block lies outside its object');
  }
  return { id: await versionId(entries), layout: header.layout, entries, chunks, objects, placement };
}

class SectionReader extends FrameReader {
  constructor(
    bytes: Buffer,
    private readonly signal?: AbortSignal,
  ) {
    super(bytes);
  }

  /** Feeds rows to `accept`, which returns how many items it now has, until that is `count`. */
  async section<T>(schema: z.ZodType<T>, count: number, accept: (row: T) => number): Promise<void> {
    for (let have = 0; have < count; ) {
      for (const row of parse(frameSchema, await this.nextFrame(), 'a frame is empty')) {
        have = accept(parse(schema, row, 'a row is malformed or past a limit'));
        if (have > count) throw damagedIndex('it has more rows than its header states');
        await breathe(this.signal);
      }
    }
  }
}

function parse<T>(schema: z.ZodType<T>, value: unknown, problem: string): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0];
  throw damagedIndex(`${problem} (${[issue?.path.at(-1), issue?.message].join(' ').trim()})`);
}

async function readBlocks(
  reader: SectionReader,
  count: number,
): Promise<{ chunks: ChunkTable; placement: Placement; objectEnds: Column }> {
  const chunks = new ChunkTable();
  const placement = new Placement();
  const objectEnds = new Column();
  let object = 0;
  await reader.section(blockSchema, count, ([step, gap, storedSize, rawSize, gapsAndSizes]) => {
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
      const expected = chunks.count;
      if (chunks.add(reader.nextHash(), size) !== expected) throw damagedIndex('a chunk is listed twice');
      placement.place(expected, block, start);
      end = start + size;
    }
    return chunks.count;
  });
  return { chunks, placement, objectEnds };
}

async function readEntries(
  reader: SectionReader,
  counts: { references: number; entries: number },
  chunks: ChunkTable,
): Promise<TreeEntry[]> {
  const references: number[] = [];
  await reader.section(referenceSchema, counts.references, (step) => {
    const chunk = (references.at(-1) ?? -1) + 1 + step;
    if (chunk < 0 || chunk >= chunks.count) throw damagedIndex('a file refers to a chunk that is not listed');
    return references.push(chunk);
  });

  let taken = 0;
  const fileEntry = (path: string, executable: boolean, chunkCount: number): ChunkedFile => {
    const own = references.slice(taken, taken + chunkCount);
    taken += chunkCount;
    if (taken > references.length) throw damagedIndex('a file has more chunks than are listed');
    const hash = own.length > 1 ? reader.nextHash() : own[0] === undefined ? undefined : chunks.hashOf(own[0]);
    const size = sumOf(own, (chunk) => chunks.sizeOf(chunk));
    return { kind: 'file', path, executable, size, sha256: hash?.toString('hex') ?? EMPTY_SHA256, chunks: own };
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
