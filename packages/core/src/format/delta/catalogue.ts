// What deltas a version has, and where. docs/format.md describes the rows.
import * as z from 'zod';
import { CODEC } from '../codec';
import { FrameReader, FrameWriter, upTo } from '../frames';
import { packName } from '../keys';
import * as limits from '../limits';
import { sumOf, type Tree } from '../tree';
import type { IndexedObject } from '../version-index';
import { damagedDelta } from './byte-stream';

const MAGIC = `snapset-deltas 1 ${CODEC}\n`;

export const MAX_TARGET_BYTES = 8 * limits.MIB;
const MAX_BASE_BYTES = 16 * limits.MIB;
/** So that what a worker reads from its disk follows the size of the version, whatever a catalogue says. */
export const MAX_BASE_FACTOR = 16;

/** The part of an earlier file, or index, that a delta starts from. */
export interface BaseRange {
  offset: number;
  length: number;
}

export interface IndexDelta {
  /** The length of the part of the index that this delta makes. */
  length: number;
  base: BaseRange;
  bytes: Buffer;
}

/** Makes some neighbouring chunks of a file. */
export interface FileDelta {
  /** The file's place among the entries, and the chunks' among its own. */
  entry: number;
  firstChunk: number;
  chunkCount: number;
  /** Any local file with this hash will do. */
  base: BaseRange & { sha256: string };
  size: number;
}

export interface PlacedDelta extends FileDelta {
  chunks: number[];
  /** The total length of the chunks. */
  length: number;
  object: IndexedObject;
  start: number;
}

export interface Catalogue {
  index: IndexDelta[];
  /**
   * These are in the order of the entries. Their bytes fill `packs`, and then the start of the catalogue's own pack.
   */
  files: FileDelta[];
  packs: IndexedObject[];
}

export async function encodeCatalogue({ index, files, packs }: Catalogue): Promise<Buffer> {
  const frames = new FrameWriter(MAGIC);
  frames.row(JSON.stringify({ index: index.length, packs: packs.length, files: files.length }));
  frames.endFrame();
  for (const { length, base, bytes } of index)
    frames.row(JSON.stringify([length, base.offset, base.length, bytes.length]));
  frames.endFrame();
  for (const { bytes } of index) frames.raw(bytes);
  for (const { size, sha256 } of packs) {
    frames.hash(sha256);
    frames.row(`${size}`);
  }
  frames.endFrame();
  let previous = { entry: -1, end: 0 };
  for (const { entry, firstChunk, chunkCount, base, size } of files) {
    const isNewFile = entry !== previous.entry;
    if (isNewFile) frames.hash(base.sha256);
    const skipped = firstChunk - (isNewFile ? 0 : previous.end);
    const row = [entry - previous.entry, skipped, chunkCount, base.offset, base.length, size];
    if (frames.row(JSON.stringify(row))) await frames.drain();
    previous = { entry, end: firstChunk + chunkCount };
  }
  return frames.finish();
}

const offset = upTo(limits.MAX_VERSION_BYTES);
const baseLength = upTo(MAX_BASE_BYTES);
const headerSchema = z.object({
  index: upTo(limits.MAX_INDEX_BYTES / MAX_TARGET_BYTES),
  packs: upTo(limits.MAX_OBJECTS),
  files: upTo(limits.MAX_CHUNKS),
});
const indexRowSchema = z.tuple([upTo(MAX_TARGET_BYTES), offset, baseLength, upTo(MAX_TARGET_BYTES)]);
const fileRowSchema = z.tuple([
  upTo(limits.MAX_ENTRIES),
  upTo(limits.MAX_CHUNKS),
  upTo(limits.MAX_CHUNKS).min(1),
  offset,
  baseLength,
  upTo(MAX_TARGET_BYTES).min(1),
]);

/** Reads a catalogue that nobody vouches for, in two steps: its files make sense only once the index is known. */
export class CatalogueReader {
  private constructor(
    private readonly reader: FrameReader,
    private readonly counts: z.infer<typeof headerSchema>,
    readonly index: IndexDelta[],
  ) {}

  static async open(bytes: Buffer, signal?: AbortSignal): Promise<CatalogueReader> {
    const reader = new FrameReader(bytes, { name: 'the catalogue of deltas', damaged: damagedDelta }, signal);
    if (!reader.skips(MAGIC)) throw damagedDelta('it names an unknown format or codec');
    const counts = await reader.header(headerSchema);
    const rows: z.infer<typeof indexRowSchema>[] = [];
    await reader.section(indexRowSchema, counts.index, (row) => rows.push(row));
    const index = rows.map(([length, offset, baseLength, size]) => ({
      length,
      base: { offset, length: baseLength },
      bytes: reader.take(size),
    }));
    return new CatalogueReader(reader, counts, index);
  }

  /** Call it once. `own` is the pack that ends with the catalogue, if one does. No two deltas make the same part of a file. */
  async files(tree: Tree, own?: IndexedObject): Promise<PlacedDelta[]> {
    const { reader, counts } = this;
    const objects: IndexedObject[] = [];
    await reader.section(upTo(limits.MAX_PACK_BYTES), counts.packs, (size) => {
      const sha256 = reader.nextHashHex();
      return objects.push({ name: packName(sha256), size, sha256 });
    });
    if (own) objects.push(own);

    const deltas: PlacedDelta[] = [];
    let pack = 0;
    let start = 0;
    await reader.section(fileRowSchema, counts.files, ([step, skipped, chunkCount, offset, baseLength, size]) => {
      const last = deltas.at(-1);
      const entry = (last?.entry ?? -1) + step;
      const sibling = step === 0 ? last : undefined;
      const firstChunk = skipped + (sibling ? sibling.firstChunk + sibling.chunkCount : 0);
      const file = tree.entries[entry];
      if (file?.kind !== 'file' || firstChunk + chunkCount > file.chunks.length)
        throw damagedDelta('it makes what the version does not have');
      const chunks = file.chunks.slice(firstChunk, firstChunk + chunkCount);
      const length = sumOf(chunks, (chunk) => tree.chunks.sizeOf(chunk));
      if (length > MAX_TARGET_BYTES || size > length || baseLength > MAX_BASE_FACTOR * length)
        throw damagedDelta('it is past a limit');
      if (start === objects[pack]?.size) [pack, start] = [pack + 1, 0];
      const object = objects[pack];
      if (!object || start + size > object.size) throw damagedDelta('it lies outside its object');
      const base = { sha256: sibling?.base.sha256 ?? reader.nextHashHex(), offset, length: baseLength };
      start += size;
      return deltas.push({
        entry,
        firstChunk,
        chunkCount,
        base,
        size,
        chunks,
        length,
        object,
        start: start - size,
      });
    });
    reader.assertEnd();
    return deltas;
  }
}
