// Follows bytes back through a chain of deltas, without making any version in between. A delta either inserts a byte, or
// adds a difference to one of its base. So the output starts as zeros, and each delta and the oldest base add their share.
import { damagedDelta } from './byte-stream';
import type { EditReader } from './edit-reader';

/** The `length` bytes at `from`, in a delta's target or in a file, belong at `to` in the output. */
export interface WantedRange {
  from: number;
  length: number;
  to: number;
}

/**
 * Adds what one delta contributes to these ranges of its target. Returns the ranges of its base that are still to be added,
 * and fails if there are more than `maxRanges`.
 */
export function traceDelta(edit: EditReader, wanted: WantedRange[], output: Buffer, maxRanges: number): WantedRange[] {
  const waiting = wanted.toSorted((a, b) => b.from - a.from);
  const inBase: WantedRange[] = [];
  const open: OpenRange[] = [];
  while ((open.length > 0 || waiting.length > 0) && edit.next()) {
    if (edit.end === edit.start) continue;
    for (let next = waiting.at(-1); next && next.from < edit.end; next = waiting.at(-1)) {
      open.push({ start: next.from, end: next.from + next.length, toOutput: next.to - next.from, last: undefined });
      waiting.pop();
    }
    let stillOpen = 0;
    for (let at = 0; at < open.length; at++) {
      const range = open[at] as OpenRange;
      addEdit(edit, range, output, inBase);
      if (range.end > edit.end) open[stillOpen++] = range;
    }
    if (stillOpen < open.length) open.length = stillOpen;
    if (inBase.length > maxRanges) throw damagedDelta('it has too many edits');
  }
  return inBase;
}

/** A wanted range that the edits have reached. */
interface OpenRange {
  start: number;
  end: number;
  /** A position in the output, less that in the target. */
  toOutput: number;
  /** The last range of the base that it needed. Edits in place all lengthen that one. */
  last: WantedRange | undefined;
}

function addEdit(edit: EditReader, range: OpenRange, output: Buffer, inBase: WantedRange[]): void {
  const { copyEnd, changeEnd, differences, insertions } = edit;
  const { toOutput, last } = range;
  const start = Math.max(range.start, edit.start);
  const end = Math.min(range.end, edit.end);
  const baseEnd = Math.min(end, changeEnd);
  if (baseEnd > start) {
    const from = start + edit.shift;
    const to = start + toOutput;
    if (last !== undefined && last.from + last.length === from && last.to + last.length === to)
      last.length += baseEnd - start;
    else {
      range.last = { from, length: baseEnd - start, to };
      inBase.push(range.last);
    }
  }
  const toDifferences = edit.differencesAt - copyEnd;
  for (let at = Math.max(start, copyEnd); at < baseEnd; at++)
    output[at + toOutput] = (output[at + toOutput] as number) + (differences[at + toDifferences] as number);
  const toInsertions = edit.insertionsAt - changeEnd;
  for (let at = Math.max(start, changeEnd); at < end; at++)
    output[at + toOutput] = (output[at + toOutput] as number) + (insertions[at + toInsertions] as number);
}

/** Adds byte to byte, modulo 256, four at a time. */
export function addBytes(source: DataView, output: DataView, { from, length, to }: WantedRange): void {
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    const a = source.getInt32(from + at, true);
    const b = output.getInt32(to + at, true);
    // The top bit of each byte is added apart, so that no carry reaches the next byte.
    output.setInt32(to + at, ((a & 0x7f7f7f7f) + (b & 0x7f7f7f7f)) ^ ((a ^ b) & ~0x7f7f7f7f), true);
  }
  for (; at < length; at++) output.setUint8(to + at, output.getUint8(to + at) + source.getUint8(from + at));
}
