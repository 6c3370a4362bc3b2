import { hasCode, messageOf } from '../../errors';
import { encodeCatalogue, type FileDelta } from '../../format/delta/catalogue';
import { deltasOfIndex } from '../../format/delta/index-delta';
import { shortId } from '../../format/keys';
import { MAX_PACK_BYTES } from '../../format/limits';
import type { DeltaSet } from '../../format/manifest';
import { type ChunkedFile, sumOf } from '../../format/tree';
import type { IndexedObject } from '../../format/version-index';
import type { LoadedVersion } from '../../transfer/read/stored-version';
import type { Fill } from '../fill';
import { DeltaPacks } from './delta-packs';
import { findDeltas } from './find-deltas';
import { type Pair, pairFiles } from './pairs';

/** Stores, in the new prefix, the deltas from an earlier version that pay. They are a short cut, and may all fail. */
export class DeltaWriter {
  private readonly files: FileDelta[] = [];
  private readonly packs: DeltaPacks;
  private readonly pairs: Pair[];
  private readonly isPaired: Uint8Array;
  private readonly isMade: Uint8Array;
  private hasFailed = false;

  constructor(
    private readonly fill: Pick<Fill, 'tree' | 'writer'> & { isPart?: boolean },
    readonly old: LoadedVersion,
    private readonly warnings: string[],
  ) {
    const { count } = fill.tree.chunks;
    this.packs = new DeltaPacks(fill.writer);
    this.isPaired = new Uint8Array(count);
    this.isMade = new Uint8Array(count);
    this.pairs = pairFiles(fill.tree, old.index, fill);
    for (const { file } of this.pairs) for (const chunk of file.chunks) this.isPaired[chunk] = 1;
  }

  /** The size of all that has been stored. */
  get bytes(): number {
    return sumOf(this.packs.packs, ({ size }) => size);
  }

  mayMake(chunk: number): boolean {
    return this.isPaired[chunk] === 1;
  }

  makes(chunk: number): boolean {
    return this.isMade[chunk] === 1;
  }

  writeFiles(fill: Fill): Promise<void> {
    return this.orWithout(async () => {
      const search = { old: this.old, pairs: this.pairs, task: 'makeDelta' } as const;
      for await (const { pair, firstChunk, chunks, base, bytes } of findDeltas(fill, search)) {
        const from = { ...base, sha256: pair.old.sha256 };
        const delta = { entry: pair.entry, firstChunk, chunkCount: chunks.length, base: from, size: bytes.length };
        await this.add(delta, bytes, fill.signal);
      }
    });
  }

  /** Takes a delta that was made elsewhere. Deltas must come in the order of the entries. */
  async add(delta: FileDelta, bytes: Buffer, signal: AbortSignal): Promise<void> {
    await this.packs.add(bytes, signal);
    this.list(delta);
  }

  /** Like `add`, for all the deltas of a pack that the store can copy. */
  async addPack(from: string, pack: IndexedObject, deltas: FileDelta[], signal: AbortSignal): Promise<void> {
    await this.packs.flush(signal);
    await this.fill.writer.copyOrFail(from, pack, signal);
    this.packs.packs.push(pack);
    for (const delta of deltas) this.list(delta);
  }

  /** For a part of a draft: stores the last pack, and returns a catalogue for the commit to read, if there are any deltas. */
  finishPart(signal: AbortSignal): Promise<Buffer | undefined> {
    return this.orWithout(async () => {
      await this.packs.flush(signal);
      return this.files.length > 0
        ? encodeCatalogue({ index: [], files: this.files, packs: this.packs.packs })
        : undefined;
    });
  }

  /** Adds the index's own delta, and writes the catalogue. Returns what the manifest says of them, if there are any. */
  finish(indexBytes: Buffer, signal: AbortSignal): Promise<DeltaSet | undefined> {
    return this.orWithout(async () => {
      const { files, packs, old } = this;
      const index = await deltasOfIndex(old.indexBytes, indexBytes, signal);
      if (index.length === 0 && files.length === 0) return undefined;
      const encode = (): Promise<Buffer> => encodeCatalogue({ index, files, packs: packs.packs });
      let catalogue = await encode();
      if (packs.unsentBytes > 0 && packs.unsentBytes + catalogue.length > MAX_PACK_BYTES) {
        await packs.flush(signal);
        catalogue = await encode();
      }
      const { offset: start } = await packs.add(catalogue, signal);
      await packs.flush(signal);
      const { sha256, size } = packs.packs.at(-1) as IndexedObject;
      return { sha256, size, start, from: old.index.id, indexFrom: index.length > 0 ? old.index.id : undefined };
    });
  }

  /** Runs a step that may fail. If it does, the version goes without these deltas, and a warning says so. */
  async orWithout<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return this.hasFailed ? undefined : await work();
    } catch (error) {
      if (hasCode(error, 'aborted', 'source_changed')) throw error;
      this.hasFailed = true;
      this.warnings.push(`There are no deltas from ${shortId(this.old.index.id)}: ${messageOf(error)}`);
      return undefined;
    }
  }

  private list(delta: FileDelta): void {
    const { entry, firstChunk, chunkCount } = delta;
    const file = this.fill.tree.entries[entry] as ChunkedFile;
    this.files.push(delta);
    for (const chunk of file.chunks.slice(firstChunk, firstChunk + chunkCount)) this.isMade[chunk] = 1;
  }
}
