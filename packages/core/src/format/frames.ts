// The container of an index and of a catalogue of deltas: sections of JSON rows, in compressed frames.
// Hashes follow a frame's JSON as plain bytes: they do not compress, and as text they would be most of an index.
import * as z from 'zod';
import { batchesOf } from '../runtime/concurrency';
import { yieldToEventLoop } from '../runtime/pace';
import { decodeBlock, encodeBlock } from './codec';
import { HASH_BYTES, HASH_WORDS } from './hash';
import { KIB, MIB } from './limits';

const HEAD_BYTES = 12;
const MAX_JSON_BYTES = MIB;
/** The size of a frame, counting its JSON and its hashes. */
const FRAME_BYTES = { least: 32 * KIB, spread: 64 * KIB, most: 256 * KIB };
const QUALITY = 5;
const ENCODES_AHEAD = 8;
/** The first rows take 30 µs each, before V8 has compiled the code for them. */
const ROWS_PER_YIELD = 128;
const ROWS_WORTH_COMPILING = 512;

const oneHash = new Int32Array(HASH_WORDS);
const oneHashBytes = Buffer.from(oneHash.buffer);

export const upTo = (most: number): z.ZodNumber => z.number().int().min(0).max(most);

/** Lays out sections one after another. Await `drain` whenever `row` returns true. */
export class FrameWriter {
  private readonly parts: (Buffer | Promise<Buffer>)[] = [];
  private rows: string[] = [];
  private hashes = new Int32Array(64 * HASH_WORDS);
  private hashWords = 0;
  private hashWordsBefore = 0;
  private length = 0;

  constructor(magic: string) {
    this.raw(Buffer.from(magic));
  }

  /** Adds a hash to the next row. */
  hash(hex: string): void {
    oneHashBytes.write(hex, 'hex');
    this.hashFrom(oneHash, 0);
  }

  hashFrom(words: Int32Array, start: number): void {
    if (this.hashWords === this.hashes.length) {
      const larger = new Int32Array(2 * this.hashWords);
      larger.set(this.hashes);
      this.hashes = larger;
    }
    for (let word = 0; word < HASH_WORDS; word++) this.hashes[this.hashWords++] = words[start + word] as number;
  }

  /** Returns whether that filled a frame. */
  row(json: string): boolean {
    this.rows.push(json);
    const rowBytes = json.length + 1 + (this.hashWords - this.hashWordsBefore) * 4;
    this.hashWordsBefore = this.hashWords;
    this.length += rowBytes;
    if (this.length < FRAME_BYTES.least) return false;
    const isFull = this.length >= FRAME_BYTES.most || mix(json) < rowBytes / FRAME_BYTES.spread;
    if (isFull) this.endFrame();
    return isFull;
  }

  /** No frame holds rows of two sections, so this also ends each of those. */
  endFrame(): void {
    if (this.rows.length === 0) return;
    const hashes = Buffer.from(this.hashes.slice(0, this.hashWords).buffer);
    this.parts.push(encodeFrame(Buffer.from(`[${this.rows.join(',')}]`), hashes));
    this.rows = [];
    this.hashWords = 0;
    this.hashWordsBefore = 0;
    this.length = 0;
  }

  raw(bytes: Buffer): void {
    this.parts.push(bytes);
  }

  /** Lets the thread pool compress a few frames while the next is filled. */
  async drain(): Promise<void> {
    await this.parts.at(-ENCODES_AHEAD);
    await yieldToEventLoop();
  }

  async finish(): Promise<Buffer> {
    this.endFrame();
    return Buffer.concat(await Promise.all(this.parts));
  }
}

/**
 * Maps a row's text into [0, 1). That decides if it ends a frame, so that a new row changes one frame and not all
 * after it.
 */
function mix(json: string): number {
  let mixed = 0;
  for (let at = 0; at < json.length; at++) mixed = Math.imul(mixed ^ json.charCodeAt(at), 0x9e3779b1) + 1;
  return (mixed >>> 0) / 2 ** 32;
}

async function encodeFrame(raw: Buffer, hashes: Buffer): Promise<Buffer> {
  const stored = await encodeBlock(raw, QUALITY);
  const head = Buffer.alloc(HEAD_BYTES);
  head.writeUInt32BE(stored.length, 0);
  head.writeUInt32BE(raw.length, 4);
  head.writeUInt32BE(hashes.length / HASH_BYTES, 8);
  return Buffer.concat([head, stored, hashes]);
}

const frameSchema = z.custom<unknown[]>((rows) => Array.isArray(rows) && rows.length > 0);

/** Inflates one frame at a time, so that memory follows the rows accepted and not what the input claims. */
export class FrameReader {
  private at = 0;
  private hashAt = 0;
  private hashesEnd = 0;

  constructor(
    readonly bytes: Buffer,
    private readonly what: { name: string; damaged(problem: string): Error },
    private readonly signal?: AbortSignal,
  ) {}

  /** Passes over `text` if it comes next. */
  skips(text: string): boolean {
    const isNext = this.bytes.toString('latin1', this.at, this.at + text.length) === text;
    if (isNext) this.at += text.length;
    return isNext;
  }

  async header<T>(schema: z.ZodType<T>): Promise<T> {
    return this.parse(z.tuple([schema]), await this.nextFrame(), 'its header is malformed or past a limit')[0];
  }

  /** Feeds rows to `accept`, which returns how many items it now has, until that is `count`. */
  async section<T>(rowSchema: z.ZodType<T>, count: number, accept: (row: T) => number): Promise<void> {
    // Compiled, a schema is ten times as fast, once the millisecond that it takes has paid.
    const schema = count > ROWS_WORTH_COMPILING ? z.compile(z.array(rowSchema)) : z.array(rowSchema);
    for (let have = 0; have < count; ) {
      const rows = this.parse(frameSchema, await this.nextFrame(), 'a frame is empty');
      for (const some of batchesOf(rows, ROWS_PER_YIELD)) {
        await yieldToEventLoop(this.signal);
        have = this.feed(some, schema, accept);
        if (have > count) throw this.what.damaged('it has more rows than its header states');
      }
    }
  }

  /** Passes over a section that has this many hashes, without inflating it. */
  skipSection(hashCount: number): void {
    for (let seen = 0; seen < hashCount; ) {
      const head = this.take(HEAD_BYTES);
      this.take(head.readUInt32BE(0) + head.readUInt32BE(8) * HASH_BYTES);
      seen += head.readUInt32BE(8);
    }
  }

  /** Where in `bytes` the frame's next hash is. */
  nextHashAt(): number {
    if (this.hashAt === this.hashesEnd) throw this.what.damaged('a frame has too few hashes');
    this.hashAt += HASH_BYTES;
    return this.hashAt - HASH_BYTES;
  }

  nextHashHex(): string {
    const start = this.nextHashAt();
    return this.bytes.toString('hex', start, start + HASH_BYTES);
  }

  take(length: number): Buffer {
    if (this.at + length > this.bytes.length) throw this.what.damaged('it is cut short');
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  assertEnd(): void {
    this.assertHashesTaken();
    if (this.at !== this.bytes.length) throw this.what.damaged('it goes on past its last entry');
  }

  private feed<T>(rows: unknown[], schema: z.ZodType<T[]>, accept: (row: T) => number): number {
    let have = 0;
    for (const row of this.parse(schema, rows, 'a row is malformed or past a limit')) have = accept(row);
    return have;
  }

  private async nextFrame(): Promise<unknown> {
    this.assertHashesTaken();
    const head = this.take(HEAD_BYTES);
    const storedSize = head.readUInt32BE(0);
    const rawSize = head.readUInt32BE(4);
    if (rawSize > MAX_JSON_BYTES || storedSize > rawSize) throw this.what.damaged('a frame states a false size');
    const raw = await decodeBlock(this.take(storedSize), rawSize, this.what.name);
    this.hashAt = this.at;
    this.take(head.readUInt32BE(8) * HASH_BYTES);
    this.hashesEnd = this.at;
    try {
      return JSON.parse(raw.toString());
    } catch {
      throw this.what.damaged('a frame is not JSON');
    }
  }

  private assertHashesTaken(): void {
    if (this.hashAt !== this.hashesEnd) throw this.what.damaged('a frame has too many hashes');
  }

  private parse<T>(schema: z.ZodType<T>, value: unknown, problem: string): T {
    const parsed = schema.safeParse(value);
    if (parsed.success) return parsed.data;
    const issue = parsed.error.issues[0];
    throw this.what.damaged(`${problem} (${[issue?.path.at(-1), issue?.message].join(' ').trim()})`);
  }
}
