import { createHash } from 'node:crypto';
import { encodeBlock } from '../format/codec';
import { packName } from '../format/keys';
import { KIB, MAX_BLOCK_BYTES, MAX_CHUNKS_PER_BLOCK, MAX_PACK_BYTES } from '../format/limits';
import type { IndexedObject } from '../format/version-index';
import type { BorrowedChunk } from '../read/read-chunks';
import { BufferPool } from '../runtime/buffer-pool';
import { mapAhead } from '../runtime/concurrency';

const TARGET_BLOCK_BYTES = 256 * KIB;
const ENCODES_AHEAD = 4;

export interface PackedBlock {
  offset: number;
  storedSize: number;
  rawSize: number;
  chunks: number[];
}

export interface Pack extends IndexedObject {
  body: Buffer;
  blocks: PackedBlock[];
}

interface Packing {
  bodies: BufferPool;
  /** Chunks of two kinds never share a block. */
  kindOf(chunk: number): unknown;
  signal?: AbortSignal;
}

/** The same chunks in the same order always give the same packs, which is what lets a killed publish resume. */
export async function* packChunks(
  chunks: AsyncIterable<BorrowedChunk>,
  totalBytes: number,
  { bodies, kindOf, signal }: Packing,
): AsyncGenerator<Pack> {
  const scratch = new BufferPool(MAX_BLOCK_BYTES);
  const newBlock = (): Buffer => scratch.take(Math.min(MAX_BLOCK_BYTES, totalBytes));
  const encoded = mapAhead(
    groupIntoBlocks(chunks, newBlock, kindOf),
    { concurrency: ENCODES_AHEAD, signal },
    async (block) => ({
      ...block,
      stored: await encodeBlock(block.raw),
    }),
  );
  let pack: OpenPack | undefined;
  for await (const { raw, stored, members } of encoded) {
    if (pack && pack.size + stored.length > MAX_PACK_BYTES) {
      yield pack.close();
      pack = undefined;
    }
    pack ??= new OpenPack(bodies.take(Math.min(MAX_PACK_BYTES, totalBytes)));
    pack.add(stored, raw.length, members);
    scratch.give(raw);
  }
  if (pack) yield pack.close();
}

class OpenPack {
  size = 0;
  private readonly hash = createHash('sha256');
  private readonly blocks: PackedBlock[] = [];

  constructor(private readonly body: Buffer) {}

  add(stored: Buffer, rawSize: number, chunks: number[]): void {
    this.blocks.push({ offset: this.size, storedSize: stored.length, rawSize, chunks });
    this.hash.update(stored);
    this.size += stored.copy(this.body, this.size);
  }

  close(): Pack {
    const { size, blocks } = this;
    const sha256 = this.hash.digest('hex');
    return { name: packName(sha256), sha256, size, blocks, body: this.body.subarray(0, size) };
  }
}

async function* groupIntoBlocks(
  chunks: AsyncIterable<BorrowedChunk>,
  newBlock: () => Buffer,
  kindOf: Packing['kindOf'],
): AsyncGenerator<{ raw: Buffer; members: number[] }> {
  let buffer = newBlock();
  let members: number[] = [];
  let size = 0;
  for await (const { chunk, bytes } of chunks) {
    const isFull = members.length === MAX_CHUNKS_PER_BLOCK || size + bytes.length > TARGET_BLOCK_BYTES;
    if (size > 0 && (isFull || kindOf(chunk) !== kindOf(members[0] as number))) {
      yield { raw: buffer.subarray(0, size), members };
      [buffer, members, size] = [newBlock(), [], 0];
    }
    members.push(chunk);
    size += bytes.copy(buffer, size);
  }
  if (size > 0) yield { raw: buffer.subarray(0, size), members };
}
