import { sha256 } from './hash';
import { KIB, MAX_CHUNK_BYTES } from './limits';

/** A file up to this size is one chunk. */
export const MIN_CHUNK_BYTES = 128 * KIB;

/** Seventeen zero bits come every 128 KiB on average, which with the minimum makes chunks of about 256 KiB. */
const CUT_SHIFT = 32 - 17;

// Changing this table breaks no stored version, but ends reuse against all of them.
const GEAR = Int32Array.from({ length: 256 }, (_, byte) => sha256(`snapset-gear-${byte}`).readInt32LE(0));

/** Finds content-defined boundaries with a gear hash. They do not depend on how the bytes are fed in. */
export class Chunker {
  private length = 0;
  private gear = 0;

  /** Where in `bytes` the current chunk ends, looking from `start`; -1 if it goes on past them. */
  nextCut(bytes: Uint8Array, start: number): number {
    const limit = start + MAX_CHUNK_BYTES - this.length;
    const end = Math.min(bytes.length, limit);
    let gear = this.gear;
    for (let at = start + Math.max(MIN_CHUNK_BYTES - this.length, 0); at < end; at++) {
      gear = ((gear << 1) + (GEAR[bytes[at] as number] as number)) | 0;
      if (gear >>> CUT_SHIFT === 0) return this.cut(at + 1);
    }
    if (end === limit) return this.cut(end);
    this.gear = gear;
    this.length += end - start;
    return -1;
  }

  private cut(at: number): number {
    this.length = 0;
    this.gear = 0;
    return at;
  }
}
