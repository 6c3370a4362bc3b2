import { KIB, MAX_CHUNK_BYTES } from '../format/limits';

/** A multiple of every common block size. Smaller holes would cost more writes than they save. */
export const HOLE_BYTES = 16 * KIB;

const ZEROS = Buffer.alloc(MAX_CHUNK_BYTES);

export function zeros(length: number): Buffer {
  return ZEROS.subarray(0, length);
}

/** The parts of `bytes` that have to be written at `offset` of a file, if runs of zeros are left as holes. */
export function* withoutHoles(bytes: Buffer, offset: number): Generator<{ offset: number; bytes: Buffer }> {
  let start = 0;
  for (let at = (HOLE_BYTES - (offset % HOLE_BYTES)) % HOLE_BYTES; at + HOLE_BYTES <= bytes.length; at += HOLE_BYTES) {
    if (bytes[at] !== 0 || bytes.compare(ZEROS, 0, HOLE_BYTES, at, at + HOLE_BYTES) !== 0) continue;
    if (at > start) yield { offset: offset + start, bytes: bytes.subarray(start, at) };
    start = at + HOLE_BYTES;
  }
  if (start < bytes.length) yield { offset: offset + start, bytes: bytes.subarray(start) };
}
