// A delta makes a target out of a base, by edits. Each moves to a place in the base, copies bytes from there, changes
// the next ones in place, and inserts new ones. Each field has a stream of its own, since like compresses with like.
import { decodeBlock, encodeBlock } from '../codec';
import { sumOf } from '../tree';
import { ByteReader, ByteWriter, damagedDelta } from './byte-stream';
import { Matcher } from './matcher';

const STREAMS = ['jumps', 'copied', 'changed', 'inserted', 'differences', 'insertions'] as const;
type Streams<T> = Record<(typeof STREAMS)[number], T>;

/** Between two matches at one shift, so few bytes are one value that changed. */
const ONE_VALUE_BYTES = 4;
/** Small streams can afford the slower one. */
const QUALITY = { small: 6, smallBytes: 128 * 1024, large: 2 };

export interface Delta {
  bytes: Buffer;
  /** The shift of its last long copy: where to look for what follows the target. */
  shift: number;
}

/** `fullBytes` is what a worker would download without it. */
export function isWorthwhile(deltaBytes: number, fullBytes: number): boolean {
  return deltaBytes <= (fullBytes * 2) / 3;
}

/** `shift` is a guess at where in the base the target starts. */
export async function encodeDelta(base: Buffer, target: Buffer, shift: number): Promise<Delta> {
  const streams = takeWriters();
  const lastShift = findEdits(base, target, shift, streams);
  const raws = STREAMS.map((name) => streams[name].bytes);
  const stored = await Promise.all(
    raws.map((raw) => encodeBlock(raw, raw.length <= QUALITY.smallBytes ? QUALITY.small : QUALITY.large)),
  );
  const head = new ByteWriter();
  for (const [at, raw] of raws.entries()) {
    head.number(raw.length);
    head.number((stored[at] as Buffer).length);
  }
  const bytes = Buffer.concat([head.bytes, ...stored]);
  spareWriters = new WeakRef(streams);
  return { bytes, shift: lastShift };
}

let spareWriters: WeakRef<Streams<ByteWriter>> | undefined;

/** The last delta's, if they are still there. New ones would live just long enough to wait for a full collection. */
function takeWriters(): Streams<ByteWriter> {
  const spare = spareWriters?.deref();
  spareWriters = undefined;
  for (const writer of Object.values(spare ?? {})) writer.length = 0;
  return spare ?? (Object.fromEntries(STREAMS.map((name) => [name, new ByteWriter()])) as Streams<ByteWriter>);
}

/** Writes them to the streams, and returns the shift of the last long copy. */
function findEdits(base: Buffer, target: Buffer, guess: number, streams: Streams<ByteWriter>): number {
  const { jumps, copied, changed, inserted, differences, insertions } = streams;
  const matcher = new Matcher(base, target);
  let lastShift = guess;
  let shiftBefore = 0;
  for (let match = { start: 0, shift: guess }; match.start < target.length; ) {
    const { start, shift } = match;
    const gap = start + matcher.lengthAt(start, shift);
    match = matcher.next(gap, shift);
    const isOneValue = match.shift === shift && match.start - gap <= ONE_VALUE_BYTES;
    const inBase = gap + shift < 0 ? gap : Math.max(Math.min(match.start, base.length - shift), gap);
    const changedEnd = isOneValue ? inBase : endOfLikeness(base, target, shift, gap, inBase);

    jumps.signed(shift - shiftBefore);
    copied.number(gap - start);
    changed.number(changedEnd - gap);
    inserted.number(match.start - changedEnd);
    for (let at = gap; at < changedEnd; at++) differences.byte((target[at] as number) - (base[at + shift] as number));
    if (changedEnd < match.start) insertions.append(target, changedEnd, match.start);
    if (changedEnd - start >= 128) lastShift = shift;
    shiftBefore = shift;
  }
  return lastShift;
}

/** Where the bytes stop being alike at this shift. With one in four equal, differences compress better than bytes. */
function endOfLikeness(base: Buffer, target: Buffer, shift: number, start: number, end: number): number {
  let best = start;
  let bestScore = 0;
  let score = 0;
  for (let at = start; at < end; at++) {
    score += target[at] === base[at + shift] ? 3 : -1;
    if (score <= bestScore) continue;
    best = at + 1;
    bestScore = score;
  }
  return best;
}

/** Fills `target`. Whatever `delta` holds, time and memory follow the target's length. The caller checks the result. */
export async function applyDelta(base: Buffer, delta: Buffer, target: Buffer): Promise<void> {
  const streams = await openStreams(delta, target.length);
  const { jumps, copied, changed, inserted, differences, insertions } = streams;
  let shift = 0;
  for (let at = 0; at < target.length; ) {
    shift += jumps.signed();
    const copyEnd = at + copied.number();
    const changeEnd = copyEnd + changed.number();
    const end = changeEnd + inserted.number();
    if (end > target.length) throw damagedDelta('it makes too much');
    if (changeEnd > at && (at + shift < 0 || changeEnd + shift > base.length))
      throw damagedDelta('it reads outside its base');
    if (copyEnd > at) base.copy(target, at, at + shift, copyEnd + shift);
    let from = differences.skip(changeEnd - copyEnd);
    for (at = copyEnd; at < changeEnd; at++)
      target[at] = (base[at + shift] as number) + (differences.bytes[from++] as number);
    from = insertions.skip(end - at);
    if (end > at) at += insertions.bytes.copy(target, at, from, from + end - at);
  }
  if (!STREAMS.every((name) => streams[name].isDone)) throw damagedDelta('it goes on past its end');
}

async function openStreams(delta: Buffer, targetLength: number): Promise<Streams<ByteReader>> {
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
