import { sha256 } from './hash';
import { KIB, MAX_CHUNK_BYTES } from './limits';

/** A file up to this size is one chunk. */
export const MIN_CHUNK_BYTES = 128 * KIB;

/** Seventeen zero bits come every 128 KiB on average, which with the minimum makes chunks of about 256 KiB. */
function isCut(gear: number): boolean {
  return gear >>> (32 - 17) === 0;
}

// Changing this table breaks no stored version, but ends reuse against all of them.
const GEAR = Int32Array.from({ length: 256 }, (_, byte) => sha256(`snapset-gear-${byte}`).readInt32LE(0));

/**
 * Rolls the gear four bytes at a time, and returns where it stopped: before the four that hold a boundary, or near `end`.
 * This is the hottest loop of a publish. Nothing may follow it here, or V8 throws its compiled code away at each call.
 */
function rollWords(state: { gear: number }, words: DataView, from: number, end: number): number {
  const table = GEAR;
  let gear = state.gear | 0;
  let at = from | 0;
  for (const last = (end - 4) | 0; at <= last; at += 4) {
    const word = words.getInt32(at, true);
    const first = ((gear << 1) + (table[word & 255] as number)) | 0;
    if (isCut(first)) break;
    const second = ((first << 1) + (table[(word >> 8) & 255] as number)) | 0;
    if (isCut(second)) break;
    const third = ((second << 1) + (table[(word >> 16) & 255] as number)) | 0;
    if (isCut(third)) break;
    gear = ((third << 1) + (table[word >>> 24] as number)) | 0;
    if (isCut(gear)) break;
    state.gear = gear;
  }
  return at;
}

/** Rolls the gear over a range of `bytes`. Returns the position just past the first boundary, or -1. */
function roll(state: { gear: number }, bytes: Uint8Array, from: number, end: number): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = rollWords(state, words, from, end); at < end; at++) {
    state.gear = ((state.gear << 1) + (GEAR[bytes[at] as number] as number)) | 0;
    if (isCut(state.gear)) return at + 1;
  }
  return -1;
}

/** Finds content-defined boundaries with a gear hash. They do not depend on how the bytes are fed in. */
export class Chunker {
  private state = { length: 0, gear: 0 };

  /** Where in `bytes` the current chunk ends, looking from `start`; -1 if it goes on past them. */
  nextCut(bytes: Uint8Array, start: number): number {
    const { state } = this;
    const limit = start + MAX_CHUNK_BYTES - state.length;
    const end = Math.min(bytes.length, limit);
    const found = roll(state, bytes, start + Math.max(MIN_CHUNK_BYTES - state.length, 0), end);
    const cut = found < 0 && end === limit ? end : found;
    if (cut < 0) state.length += end - start;
    else this.state = { length: 0, gear: 0 };
    return cut;
  }
}
