// Each field of a delta's edits has a stream of its own, since like compresses with like.
import { decodeBlock, encodeBlock } from '../codec';
import { sumOf } from '../tree';
import { ByteReader, ByteWriter, damagedDelta } from './byte-stream';

const STREAMS = ['jumps', 'copied', 'changed', 'inserted', 'differences', 'insertions'] as const;
export type Streams<T> = Record<(typeof STREAMS)[number], T>;

/** Small streams can afford the slower one. */
const QUALITY = { small: 6, smallBytes: 128 * 1024, large: 2 };

const spareWriters: WeakRef<Streams<ByteWriter>>[] = [];

/** Lends writers that have been used before, if any are still there. New ones would live just long enough to wait for a full collection. */
export async function withWriters<T>(use: (streams: Streams<ByteWriter>) => Promise<T>): Promise<T> {
  const streams = spareWriters.pop()?.deref() ?? newWriters();
  for (const writer of Object.values(streams)) writer.length = 0;
  const result = await use(streams);
  spareWriters.push(new WeakRef(streams));
  return result;
}

function newWriters(): Streams<ByteWriter> {
  return Object.fromEntries(STREAMS.map((name) => [name, new ByteWriter()])) as Streams<ByteWriter>;
}

export function readersOf(streams: Streams<ByteWriter>): Streams<ByteReader> {
  return Object.fromEntries(STREAMS.map((name) => [name, new ByteReader(streams[name].bytes)])) as Streams<ByteReader>;
}

export async function packStreams(streams: Streams<ByteWriter>): Promise<Buffer> {
  const raws = STREAMS.map((name) => streams[name].bytes);
  const stored = await Promise.all(
    raws.map((raw) => encodeBlock(raw, raw.length <= QUALITY.smallBytes ? QUALITY.small : QUALITY.large)),
  );
  const head = new ByteWriter();
  for (const [at, raw] of raws.entries()) {
    head.number(raw.length);
    head.number((stored[at] as Buffer).length);
  }
  return Buffer.concat([head.bytes, ...stored]);
}

export async function openStreams(delta: Buffer, targetLength: number): Promise<Streams<ByteReader>> {
  const reader = new ByteReader(delta);
  const sizes = STREAMS.map((name) => ({ name, raw: reader.number(), stored: reader.number() }));
  // An edit takes fewer bytes to state than it copies, except for the first and the last.
  if (sumOf(sizes, ({ raw }) => raw) > 2 * targetLength + 64) throw damagedDelta('it inflates too far');
  const streams: Partial<Streams<ByteReader>> = {};
  for (const { name, raw, stored } of sizes) {
    if (stored > raw) throw damagedDelta('a stream states a false size');
    const start = reader.skip(stored);
    streams[name] = new ByteReader(await decodeBlock(delta.subarray(start, start + stored), raw, 'a delta'));
  }
  if (!reader.isDone) throw damagedDelta('it goes on past its end');
  return streams as Streams<ByteReader>;
}

export function assertAllRead(streams: Streams<ByteReader>): void {
  if (!STREAMS.every((name) => streams[name].isDone)) throw damagedDelta('it goes on past its end');
}
