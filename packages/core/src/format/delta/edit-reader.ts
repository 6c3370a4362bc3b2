import { type ByteReader, damagedDelta } from './byte-stream';
import type { Streams } from './streams';

/**
 * Steps through a delta's edits, and checks each against the bounds of the base and the target. The positions are in the
 * target: an edit copies from `start`, changes bytes from `copyEnd`, and inserts from `changeEnd` up to `end`.
 */
export class EditReader {
  start = 0;
  copyEnd = 0;
  changeEnd = 0;
  end = 0;
  /** A position in the base, less that in the target. */
  shift = 0;
  /** Where this edit's bytes start in `differences` and in `insertions`. */
  differencesAt = 0;
  insertionsAt = 0;
  readonly differences: Buffer;
  readonly insertions: Buffer;

  constructor(
    private readonly streams: Streams<ByteReader>,
    private readonly baseLength: number,
    private readonly targetLength: number,
  ) {
    this.differences = streams.differences.bytes;
    this.insertions = streams.insertions.bytes;
  }

  /** Returns false once the whole target has been made. */
  next(): boolean {
    const { streams, end: start } = this;
    if (start === this.targetLength) return false;
    const shift = this.shift + streams.jumps.signed();
    const copyEnd = start + streams.copied.number();
    const changeEnd = copyEnd + streams.changed.number();
    const end = changeEnd + streams.inserted.number();
    if (end > this.targetLength) throw damagedDelta('it makes too much');
    if (changeEnd > start && (start + shift < 0 || changeEnd + shift > this.baseLength))
      throw damagedDelta('it reads outside its base');
    this.differencesAt = streams.differences.skip(changeEnd - copyEnd);
    this.insertionsAt = streams.insertions.skip(end - changeEnd);
    this.start = start;
    this.copyEnd = copyEnd;
    this.changeEnd = changeEnd;
    this.end = end;
    this.shift = shift;
    return true;
  }
}
