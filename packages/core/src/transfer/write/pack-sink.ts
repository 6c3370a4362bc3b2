import { Column } from '../../format/column';
import type { Compression } from '../../format/compressor';
import { packName } from '../../format/keys';
import { KIB, MAX_CHUNKS_PER_BLOCK, MAX_PACK_BYTES } from '../../format/limits';
import { sumOf } from '../../format/tree';
import type { VersionIndex } from '../../format/version-index';
import { copyBytes } from '../../runtime/bytes';
import { type Items, mapAhead } from '../../runtime/concurrency';
import type { ChunkSupply } from './chunk-supply';
import type { ChunkGroup } from './hash-files';
import type { PrefixWriter } from './prefix-writer';

const TARGET_BLOCK_BYTES = 256 * KIB;
/** A batch that is still this large once it is compressed becomes a pack as it lies, with no copy. */
const PACK_BY_ITSELF_BYTES = (MAX_PACK_BYTES * 3) / 4;
const MAX_BATCH_CHUNKS = 4096;

/** The objects of a version, and where in them each chunk is. */
export type Placed = Pick<VersionIndex, 'objects' | 'placement'>;

export interface PackSettings {
  writer: PrefixWriter;
  supply: ChunkSupply;
  compression: Compression;
  /** Chunks for which this differs share no block. */
  mayHaveDelta(chunk: number): boolean;
  /** Hears of the bytes of content that are now in the prefix. */
  advance(bytes: number): void;
  signal: AbortSignal;
}

interface RawBlock {
  rawSize: number;
  chunks: number[];
}

/** Up to a pack's worth of blocks, which are loaded and compressed together. */
interface Batch {
  blocks: RawBlock[];
  rawSize: number;
  chunkCount: number;
  /** It is allocated early only for chunks that come with their bytes, which are listed in `present`. */
  buffer?: Buffer;
  present: Set<number>;
}

/** Compressed blocks, one after another from the start of `body`. */
interface Packed {
  body: Buffer;
  blocks: (RawBlock & { offset: number; storedSize: number })[];
  /** Set once the body is to be a pack. */
  sha256?: string;
}

/**
 * Takes a stream of chunks, and stores them in a prefix as packs. The same chunks in the same order always give the
 * same packs, which is what lets a killed publish resume.
 */
export class PackSink {
  constructor(
    private readonly settings: PackSettings,
    /** Gets each new pack, and the place of each chunk. */
    private readonly placed: Placed,
  ) {}

  /** A chunk that comes again is stored once. `maxBytes` is a bound on the size of all the chunks, which keeps the buffers of a small job small. */
  write(groups: Items<ChunkGroup>, maxBytes: number): Promise<void> {
    const { writer, supply, advance, signal } = this.settings;
    const batches = mapAhead(this.batchesOf(groups), { concurrency: supply.concurrency, signal }, (batch, signal) =>
      this.compress(batch, signal),
    );
    const sizeOf = ({ body }: Packed): number => body.length;
    return writer.uploading(
      this.packsOf(batches, maxBytes),
      sizeOf,
      signal,
      async ({ body, blocks, sha256 }, signal) => {
        const pack = { name: packName(sha256), size: body.length, sha256 };
        this.place(this.placed.objects.push(pack) - 1, blocks);
        await writer.putPack(pack, body, signal);
        advance(sumOf(blocks, (block) => block.rawSize));
      },
    );
  }

  private async *batchesOf(groups: Items<ChunkGroup>): AsyncGenerator<Batch> {
    const { writer, supply, mayHaveDelta, advance } = this.settings;
    const isTaken = new Column();
    const newBatch = (): Batch => ({ blocks: [], rawSize: 0, chunkCount: 0, present: new Set() });
    let batch = newBatch();
    for await (const { chunks, bytes } of groups) {
      for (const [at, chunk] of chunks.entries()) {
        const size = supply.scan.chunks.sizeOf(chunk);
        if (isTaken.get(chunk)) {
          advance(size);
          continue;
        }
        isTaken.set(chunk, 1);
        if (batch.rawSize + size > MAX_PACK_BYTES || batch.chunkCount === MAX_BATCH_CHUNKS) {
          yield batch;
          batch = newBatch();
        }
        let offset = batch.rawSize;
        for (const piece of bytes?.[at] ?? []) {
          batch.buffer ??= writer.runner.buffers.take(MAX_PACK_BYTES);
          offset += copyBytes(piece, batch.buffer, offset);
          batch.present.add(chunk);
        }
        const last = batch.blocks.at(-1);
        const fitsLast =
          last !== undefined &&
          last.chunks.length < MAX_CHUNKS_PER_BLOCK &&
          last.rawSize + size <= TARGET_BLOCK_BYTES &&
          mayHaveDelta(chunk) === mayHaveDelta(last.chunks[0] as number);
        const block = fitsLast ? last : { rawSize: 0, chunks: [] };
        if (!fitsLast) batch.blocks.push(block);
        block.chunks.push(chunk);
        block.rawSize += size;
        batch.rawSize += size;
        batch.chunkCount++;
      }
    }
    if (batch.chunkCount > 0) yield batch;
  }

  private async compress(batch: Batch, signal: AbortSignal): Promise<Packed> {
    const { writer, supply, compression } = this.settings;
    const { runner } = writer;
    const raw = batch.buffer?.subarray(0, batch.rawSize) ?? runner.buffers.take(batch.rawSize);
    const chunks = batch.blocks.flatMap((block) => block.chunks);
    await supply.load(chunks, raw, signal, batch.present);
    const rawSizes = batch.blocks.map(({ rawSize }) => rawSize);
    const storedSizes = await runner.run('compressBlocks', { rawSizes, compression }, raw);
    let size = 0;
    const blocks = batch.blocks.map((block, at) => {
      const storedSize = storedSizes[at] as number;
      size += storedSize;
      return { ...block, storedSize, offset: size - storedSize };
    });
    const packed = { body: raw.subarray(0, size), blocks };
    return size >= PACK_BY_ITSELF_BYTES ? this.seal(packed) : packed;
  }

  /** Gathers the batches that shrank into packs of full size. */
  private async *packsOf(batches: AsyncIterable<Packed>, maxBytes: number): AsyncGenerator<Required<Packed>> {
    const { buffers } = this.settings.writer.runner;
    let open: (Packed & { size: number }) | undefined;
    for await (const { body, blocks, sha256 } of batches) {
      if (sha256) {
        yield { body, blocks, sha256 };
        continue;
      }
      for (const block of blocks) {
        if (open && open.size + block.storedSize > MAX_PACK_BYTES) {
          yield await this.seal({ ...open, body: open.body.subarray(0, open.size) });
          open = undefined;
        }
        open ??= { body: buffers.take(Math.min(MAX_PACK_BYTES, maxBytes)), blocks: [], size: 0 };
        open.blocks.push({ ...block, offset: open.size });
        open.size += copyBytes(body.subarray(block.offset, block.offset + block.storedSize), open.body, open.size);
      }
      buffers.give(body);
    }
    if (open) yield await this.seal({ ...open, body: open.body.subarray(0, open.size) });
  }

  private async seal({ body, blocks }: Packed): Promise<Required<Packed>> {
    return { body, blocks, sha256: await this.settings.writer.runner.run('hashBytes', undefined, body) };
  }

  private place(object: number, blocks: Packed['blocks']): void {
    const { placement } = this.placed;
    for (const { chunks, ...extent } of blocks) {
      const block = placement.addBlock({ object, ...extent });
      let start = 0;
      for (const chunk of chunks) {
        placement.place(chunk, block, start);
        start += this.settings.supply.scan.chunks.sizeOf(chunk);
      }
    }
  }
}
