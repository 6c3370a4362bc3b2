// The container of an index and of a catalogue of deltas: sections of JSON rows, in compressed frames.
// Hashes follow a frame's JSON as plain bytes: they do not compress, and as text they would be most of an index.
import { z } from 'zod';
import { mapAhead } from '../runtime/concurrency';
import { breathe } from '../runtime/pace';
import { decodeBlock, encodeBlock } from './codec';
import { HASH_BYTES } from './hash';
import { KIB, MIB } from './limits';

const HEAD_BYTES = 12;
const MAX_JSON_BYTES = MIB;
/** Of JSON and hashes together. */
const FRAME_BYTES = { least: 32 * KIB, spread: 64 * KIB, most: 256 * KIB };
const QUALITY = 5;
const ENCODES_AHEAD = 4;
const ROWS_A_BREATH = 512;

export interface Row {
  value: unknown;
  hashes?: Uint8Array[];
}

interface Frame {
  rows: string[];
  hashes: Uint8Array[];
}

export const upTo = (most: number): z.ZodNumber => z.number().int().min(0).max(most);

/** Lays out sections one after another. No frame holds rows of two sections, and a buffer is written as it is. */
export async function writeFrames(sections: (Iterable<Row> | Buffer)[]): Promise<Buffer> {
  const parts: Buffer[] = [];
  const encode = (frame: Frame | Buffer): Promise<Buffer> | Buffer => ('rows' in frame ? encodeFrame(frame) : frame);
  for await (const part of mapAhead(framesOf(sections), { concurrency: ENCODES_AHEAD }, encode)) parts.push(part);
  return Buffer.concat(parts);
}

function* framesOf(sections: (Iterable<Row> | Buffer)[]): Generator<Frame | Buffer> {
  for (const section of sections) {
    if (Buffer.isBuffer(section)) {
      yield section;
      continue;
    }
    let [frame, length]: [Frame, number] = [{ rows: [], hashes: [] }, 0];
    for (const { value, hashes } of section) {
      const json = JSON.stringify(value);
      const rowBytes = json.length + 1 + (hashes?.length ?? 0) * HASH_BYTES;
      frame.rows.push(json);
      if (hashes) for (const hash of hashes) frame.hashes.push(hash);
      length += rowBytes;
      if (length < FRAME_BYTES.most && (length < FRAME_BYTES.least || !endsFrame(json, rowBytes))) continue;
      yield frame;
      [frame, length] = [{ rows: [], hashes: [] }, 0];
    }
    if (frame.rows.length > 0) yield frame;
  }
}

/** The row's own text decides, so that one more row changes one frame, and a delta of the index stays small. */
function endsFrame(json: string, rowBytes: number): boolean {
  let mixed = 0;
  for (let at = 0; at < json.length; at++) mixed = Math.imul(mixed ^ json.charCodeAt(at), 0x9e3779b1) + 1;
  return (mixed >>> 0) / 2 ** 32 < rowBytes / FRAME_BYTES.spread;
}

async function encodeFrame({ rows, hashes }: Frame): Promise<Buffer> {
  const raw = Buffer.from(`[${rows.join(',')}]`);
  const stored = await encodeBlock(raw, QUALITY);
  const frame = Buffer.allocUnsafe(HEAD_BYTES + stored.length + hashes.length * HASH_BYTES);
  frame.writeUInt32BE(stored.length, 0);
  frame.writeUInt32BE(raw.length, 4);
  frame.writeUInt32BE(hashes.length, 8);
  frame.set(stored, HEAD_BYTES);
  for (const [at, hash] of hashes.entries()) frame.set(hash, HEAD_BYTES + stored.length + at * HASH_BYTES);
  return frame;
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
  async section<T>(schema: z.ZodType<T>, count: number, accept: (row: T) => number): Promise<void> {
    for (let have = 0; have < count; ) {
      const rows = this.parse(frameSchema, await this.nextFrame(), 'a frame is empty');
      for (let from = 0; from < rows.length; from += ROWS_A_BREATH) {
        for (const row of rows.slice(from, from + ROWS_A_BREATH)) {
          have = accept(this.parse(schema, row, 'a row is malformed or past a limit'));
          if (have > count) throw this.what.damaged('it has more rows than its header states');
        }
        await breathe(this.signal);
      }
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

  private async nextFrame(): Promise<unknown> {
    this.assertHashesTaken();
    const head = this.take(HEAD_BYTES);
    const [storedSize, rawSize] = [head.readUInt32BE(0), head.readUInt32BE(4)];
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
