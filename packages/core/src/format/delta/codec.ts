// A delta makes a target out of a base, by edits. Each moves to a place in the base, copies bytes from there, changes
// the next ones in place, and inserts new ones.
import { copyBytes } from '../../runtime/bytes';
import type { ByteWriter } from './byte-stream';
import { EditReader } from './edit-reader';
import { Matcher } from './matcher';
import { assertAllRead, openStreams, packStreams, type Streams, withWriters } from './streams';

/** Just before a match at the same shift, so few bytes are values that changed in place, however unlike they look. */
const CHANGED_VALUES_BYTES = 8;
/** Copying this much takes about as long as the call itself. */
const COPY_AHEAD_BYTES = 16 * 1024;
/** A loop copies this much in less time than a call does. */
const MAX_LOOPED_BYTES = 128;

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
export function encodeDelta(base: Buffer, target: Buffer, shift: number): Promise<Delta> {
  return withWriters(async (streams) => {
    const lastShift = findEdits(base, target, shift, streams);
    return { bytes: await packStreams(streams), shift: lastShift };
  });
}

/** Writes the edits to the streams, and returns the shift of the last long copy. */
export function findEdits(base: Buffer, target: Buffer, guess: number, streams: Streams<ByteWriter>): number {
  const { jumps, copied, changed, inserted, differences, insertions } = streams;
  const matcher = new Matcher(base, target);
  let lastShift = guess;
  let shiftBefore = 0;
  for (let match = { start: 0, shift: guess }; match.start < target.length; ) {
    const { start, shift } = match;
    const gap = start + matcher.lengthAt(start, shift);
    match = matcher.next(gap, shift);
    const inBase = gap + shift < 0 ? gap : Math.max(Math.min(match.start, base.length - shift), gap);
    const alikeEnd = endOfLikeness(base, target, shift, gap, inBase);
    const changedEnd = match.shift === shift && match.start - alikeEnd <= CHANGED_VALUES_BYTES ? inBase : alikeEnd;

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
  applyEdits(new EditReader(streams, base.length, target.length), base, target);
  assertAllRead(streams);
}

function applyEdits(edit: EditReader, base: Buffer, target: Buffer): void {
  const { differences, insertions } = edit;
  // Values that change in place leave many short copies at one shift. So a copy runs on over them, a window at a time.
  let copiedUntil = 0;
  let copiedShift = 0;
  while (edit.next()) {
    const { start, copyEnd, changeEnd, end, shift } = edit;
    const isSameShift = shift === copiedShift;
    if (changeEnd > start && (!isSameShift || changeEnd > copiedUntil)) {
      const from = isSameShift ? Math.max(start, copiedUntil) : start;
      copiedUntil = Math.min(changeEnd + (isSameShift ? COPY_AHEAD_BYTES : 0), target.length, base.length - shift);
      copiedShift = shift;
      copyBytes(base.subarray(from + shift, copiedUntil + shift), target, from);
    }
    for (let at = copyEnd, from = edit.differencesAt; at < changeEnd; at++)
      target[at] = (target[at] as number) + (differences[from++] as number);
    if (end - changeEnd > MAX_LOOPED_BYTES)
      copyBytes(insertions.subarray(edit.insertionsAt, edit.insertionsAt + end - changeEnd), target, changeEnd);
    else for (let at = changeEnd, from = edit.insertionsAt; at < end; at++) target[at] = insertions[from++] as number;
  }
}
