import { randomInt } from 'node:crypto';
import { Column } from './column';
import { HASH_BYTES, HASH_WORDS, sha256 } from './hash';

// An index chooses its own hashes, so a fixed slot function would let it pile them all into one slot.
const SLOT_SALT = randomInt(2 ** 31);

/** The hash being looked for. Comparing words here is several times faster than a call into a buffer's methods. */
const sought = new Int32Array(HASH_WORDS);
const soughtBytes = new Uint8Array(sought.buffer);

/** The distinct chunks of a tree, numbered in the order added, and found by hash. */
export class ChunkTable {
  /** The hashes of all chunks, one after another. */
  hashes: Int32Array;
  private readonly sizes: Column;
  /** Open addressing. A slot holds a chunk number plus one. */
  private slots: Uint32Array;

  constructor(expected = 0) {
    const room = 2 ** Math.ceil(Math.log2(Math.max(expected, 16)));
    this.sizes = new Column(expected);
    this.hashes = new Int32Array(room * HASH_WORDS);
    this.slots = new Uint32Array(room * 2);
  }

  get count(): number {
    return this.sizes.length;
  }

  sizeOf(chunk: number): number {
    return this.sizes.get(chunk);
  }

  hashOf(chunk: number): Buffer {
    return Buffer.from(this.hashes.buffer, chunk * HASH_BYTES, HASH_BYTES);
  }

  /** The hashes of these chunks, one after another, in a new buffer. */
  hashesOf(chunks: number[]): Uint8Array {
    const words = new Int32Array(chunks.length * HASH_WORDS);
    for (let at = 0; at < words.length; at++)
      words[at] = this.hashes[
        (chunks[Math.floor(at / HASH_WORDS)] as number) * HASH_WORDS + (at % HASH_WORDS)
      ] as number;
    return new Uint8Array(words.buffer);
  }

  matches(chunk: number, bytes: Uint8Array): boolean {
    return bytes.length === this.sizeOf(chunk) && sha256(bytes).equals(this.hashOf(chunk));
  }

  /** This table's number for a chunk of another. */
  find(other: ChunkTable, theirs: number): number | undefined {
    const stored = this.slots[this.slotFor(other.hashes, theirs * HASH_WORDS)];
    return stored ? stored - 1 : undefined;
  }

  /** The number of the chunk whose hash is at `start` of `bytes`: a new one, or the one it already has. */
  add(bytes: Uint8Array, size: number, start = 0): number {
    for (let at = 0; at < HASH_BYTES; at++) soughtBytes[at] = bytes[start + at] as number;
    const chunk = this.count;
    if (chunk * HASH_WORDS === this.hashes.length) this.grow();
    const slot = this.slotFor(sought, 0);
    const stored = this.slots[slot];
    if (stored) return stored - 1;
    for (let word = 0; word < HASH_WORDS; word++) this.hashes[chunk * HASH_WORDS + word] = sought[word] as number;
    this.sizes.push(size);
    this.slots[slot] = chunk + 1;
    return chunk;
  }

  /** Like `add`, for a chunk of another table. */
  adopt(other: ChunkTable, theirs: number): number {
    return this.add(other.hashOf(theirs), other.sizeOf(theirs));
  }

  private slotFor(words: Int32Array, start: number): number {
    const { hashes, slots } = this;
    let mixed = SLOT_SALT;
    for (let word = 0; word < HASH_WORDS; word++) {
      mixed = Math.imul(mixed ^ (words[start + word] as number), 0x9e3779b1);
      mixed ^= mixed >>> 15;
    }
    const mask = slots.length - 1;
    for (let slot = mixed & mask; ; slot = (slot + 1) & mask) {
      const stored = slots[slot];
      if (!stored) return slot;
      let word = 0;
      while (word < HASH_WORDS && hashes[(stored - 1) * HASH_WORDS + word] === words[start + word]) word++;
      if (word === HASH_WORDS) return slot;
    }
  }

  private grow(): void {
    const larger = new Int32Array(this.hashes.length * 2);
    larger.set(this.hashes);
    this.hashes = larger;
    this.slots = new Uint32Array(this.slots.length * 2);
    for (let chunk = 0; chunk < this.count; chunk++) this.slots[this.slotFor(larger, chunk * HASH_WORDS)] = chunk + 1;
  }
}
