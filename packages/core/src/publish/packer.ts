import { createHash } from 'node:crypto';
import { encodeBlock } from '../format/codec';
import { packName } from '../format/keys';
import { KIB, MAX_CHUNKS_PER_BLOCK, MAX_PACK_BYTES } from '../format/limits';
import type { IndexedObject } from '../format/version-index';
import type { VerifiedChunk } from '../read/read-chunks';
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

/** The same chunks in the same order always give the same packs, which is what lets a killed publish resume. */
export async function* packChunks(chunks: AsyncIterable<VerifiedChunk>, signal?: AbortSignal): AsyncGenerator<Pack> {
  const encoded = mapAhead(groupIntoBlocks(chunks), { concurrency: ENCODES_AHEAD, signal }, async (group) => {
    const raw = group.length === 1 ? (group[0] as VerifiedChunk).bytes : Buffer.concat(group.map(({ bytes }) => bytes));
    return { stored: await encodeBlock(raw), rawSize: raw.length, chunks: group.map(({ chunk }) => chunk) };
  });
  let pack: OpenPack | undefined;
  for await (const { stored, rawSize, chunks: members } of encoded) {
    if (pack && pack.size + stored.length > MAX_PACK_BYTES) {
      yield pack.close();
      pack = undefined;
    }
    pack ??= new OpenPack();
    pack.add(stored, rawSize, members);
  }
  if (pack) yield pack.close();
}

class OpenPack {
  size = 0;
  private readonly body = Buffer.allocUnsafe(MAX_PACK_BYTES);
  private readonly hash = createHash('sha256');
  private readonly blocks: PackedBlock[] = [];

  add(stored: Buffer, rawSize: number, chunks: number[]): void {
    this.blocks.push({ offset: this.size, storedSize: stored.length, rawSize, chunks });
    this.hash.update(stored);
    this.size += stored.copy(this.body, this.size);
  }

  close(): Pack {
    const sha256 = this.hash.digest('hex');
    return {
      name: packName(sha256),
      sha256,
      size: this.size,
      body: this.body.subarray(0, this.size),
      blocks: this.blocks,
    };
  }
}

async function* groupIntoBlocks(chunks: AsyncIterable<VerifiedChunk>): AsyncGenerator<VerifiedChunk[]> {
  let group: VerifiedChunk[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if (group.length === MAX_CHUNKS_PER_BLOCK || (size > 0 && size + chunk.bytes.length > TARGET_BLOCK_BYTES)) {
      yield group;
      [group, size] = [[], 0];
    }
    group.push(chunk);
    size += chunk.bytes.length;
  }
  if (size > 0) yield group;
}
