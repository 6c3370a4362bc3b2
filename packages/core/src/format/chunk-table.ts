import { randomInt } from 'node:crypto';
import { Column } from './column';
import { HASH_BYTES, sha256 } from './hash';

// An index chooses its own hashes, so a fixed slot function would let it pile them all into one slot.
const SLOT_SALT = randomInt(2 ** 31);

/** The distinct chunks of a tree, numbered in the order added, and found by hash. */
export class ChunkTable {
  private hashes = Buffer.alloc(16 * HASH_BYTES);
  private readonly sizes = new Column();
  /** Open addressing. A slot holds a chunk number plus one. */
  private slots = new Uint32Array(32);

  get count(): number {
    return this.sizes.length;
  }

  sizeOf(chunk: number): number {
    return this.sizes.get(chunk);
  }

  hashOf(chunk: number): Buffer {
    return this.hashes.subarray(chunk * HASH_BYTES, (chunk + 1) * HASH_BYTES);
  }

  matches(chunk: number, bytes: Uint8Array): boolean {
    return bytes.length === this.sizeOf(chunk) && sha256(bytes).equals(this.hashOf(chunk));
  }

  find(hash: Buffer): number | undefined {
    const stored = this.slots[this.slotFor(hash)];
    return stored ? stored - 1 : undefined;
  }

  /** The chunk's number: a new one, or the one it already has. */
  add(hash: Buffer, size: number): number {
    const known = this.find(hash);
    if (known !== undefined) return known;
    const chunk = this.count;
    if (chunk * HASH_BYTES === this.hashes.length) this.grow();
    hash.copy(this.hashes, chunk * HASH_BYTES);
    this.sizes.push(size);
    this.slots[this.slotFor(hash)] = chunk + 1;
    return chunk;
  }

  private slotFor(hash: Buffer): number {
    let mixed = SLOT_SALT;
    for (let at = 0; at < HASH_BYTES; at += 4) {
      mixed = Math.imul(mixed ^ hash.readInt32LE(at), 0x9e3779b1);
      mixed ^= mixed >>> 15;
    }
    const mask = this.slots.length - 1;
    for (let slot = mixed & mask; ; slot = (slot + 1) & mask) {
      const stored = this.slots[slot];
      if (!stored || hash.compare(this.hashes, (stored - 1) * HASH_BYTES, stored * HASH_BYTES) === 0) return slot;
    }
  }

  private grow(): void {
    this.hashes = Buffer.concat([this.hashes], this.hashes.length * 2);
    this.slots = new Uint32Array(this.slots.length * 2);
    for (let chunk = 0; chunk < this.count; chunk++) this.slots[this.slotFor(this.hashOf(chunk))] = chunk + 1;
  }
}
