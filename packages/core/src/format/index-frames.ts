import { integrityError } from '../errors';
import { CODEC, decodeBlock, encodeBlock } from './codec';
import { HASH_BYTES } from './hash';
import { FORMAT, KIB, MIB } from './limits';

// Hashes follow a frame's JSON as plain bytes: they do not compress, and as text they would be most of an index.

const MAGIC = Buffer.from(`snapset-index ${FORMAT} ${CODEC}\n`);
const FRAME_HEAD_BYTES = 12;
const MAX_FRAME_JSON_BYTES = MIB;
const TARGET_FRAME_JSON_BYTES = 64 * KIB;
const TARGET_FRAME_HASHES = 1024;
const INDEX_QUALITY = 5;

export interface Row {
  value: unknown;
  hashes?: Buffer[];
}

export function damagedIndex(problem: string): Error {
  return integrityError(`The index is not valid: ${problem}`);
}

/** Lays out sections one after another. No frame holds rows of two sections. */
export async function writeFrames(sections: Iterable<Row>[]): Promise<Buffer> {
  const parts: Buffer[] = [MAGIC];
  let rows: string[] = [];
  let hashes: Buffer[] = [];
  let length = 0;
  const flush = async (): Promise<void> => {
    if (rows.length === 0) return;
    const raw = Buffer.from(`[${rows.join(',')}]`);
    const stored = await encodeBlock(raw, INDEX_QUALITY);
    const head = Buffer.alloc(FRAME_HEAD_BYTES);
    head.writeUInt32BE(stored.length, 0);
    head.writeUInt32BE(raw.length, 4);
    head.writeUInt32BE(hashes.length, 8);
    parts.push(Buffer.concat([head, stored, ...hashes]));
    [rows, hashes, length] = [[], [], 0];
  };
  for (const section of sections) {
    for (const row of section) {
      const json = JSON.stringify(row.value);
      rows.push(json);
      length += json.length + 1;
      if (row.hashes) hashes.push(...row.hashes);
      if (length >= TARGET_FRAME_JSON_BYTES || hashes.length >= TARGET_FRAME_HASHES) await flush();
    }
    await flush();
  }
  return Buffer.concat(parts);
}

/** Inflates one frame at a time, so that memory follows the rows accepted and not what the input claims. */
export class FrameReader {
  private at = MAGIC.length;
  private hashes: Buffer = Buffer.alloc(0);

  constructor(private readonly bytes: Buffer) {
    if (!bytes.subarray(0, MAGIC.length).equals(MAGIC)) throw damagedIndex('it names an unknown format or codec');
  }

  async nextFrame(): Promise<unknown> {
    this.assertHashesTaken();
    const head = this.take(FRAME_HEAD_BYTES);
    const [storedSize, rawSize] = [head.readUInt32BE(0), head.readUInt32BE(4)];
    if (rawSize > MAX_FRAME_JSON_BYTES || storedSize > rawSize) throw damagedIndex('a frame states a false size');
    const raw = await decodeBlock(this.take(storedSize), rawSize, 'the index');
    this.hashes = this.take(head.readUInt32BE(8) * HASH_BYTES);
    try {
      return JSON.parse(raw.toString());
    } catch {
      throw damagedIndex('a frame is not JSON');
    }
  }

  nextHash(): Buffer {
    if (this.hashes.length === 0) throw damagedIndex('a frame has too few hashes');
    const hash = this.hashes.subarray(0, HASH_BYTES);
    this.hashes = this.hashes.subarray(HASH_BYTES);
    return hash;
  }

  assertEnd(): void {
    this.assertHashesTaken();
    if (this.at !== this.bytes.length) throw damagedIndex('it goes on past its last entry');
  }

  private assertHashesTaken(): void {
    if (this.hashes.length > 0) throw damagedIndex('a frame has too many hashes');
  }

  private take(length: number): Buffer {
    if (this.at + length > this.bytes.length) throw damagedIndex('it is cut short');
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }
}
