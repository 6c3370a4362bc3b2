import { integrityError } from '../../errors';

export function damagedDelta(problem: string): Error {
  return integrityError(`A delta is not valid: ${problem}`);
}

/** Bytes and small numbers, one after another. A number takes seven bits a byte, lowest first. */
export class ByteWriter {
  private buffer = Buffer.allocUnsafe(256);
  length = 0;

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  number(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.byte(rest | 0x80);
    this.byte(rest);
  }

  /** The lowest bit is the sign. */
  signed(value: number): void {
    this.number(value < 0 ? -2 * value - 1 : 2 * value);
  }

  byte(value: number): void {
    if (this.length === this.buffer.length) this.grow(1);
    this.buffer[this.length++] = value;
  }

  append(source: Buffer, start: number, end: number): void {
    if (this.length + end - start > this.buffer.length) this.grow(end - start);
    this.length += source.copy(this.buffer, this.length, start, end);
  }

  private grow(by: number): void {
    const larger = Buffer.allocUnsafe(Math.max(this.length + by, this.length * 2));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}

/** Reads what a `ByteWriter` wrote, or what someone made up. */
export class ByteReader {
  private at = 0;

  constructor(readonly bytes: Buffer) {}

  get isDone(): boolean {
    return this.at === this.bytes.length;
  }

  /** Reads a number, which is below 2 ** 28. */
  number(): number {
    const byte = this.bytes[this.at];
    // Most numbers take one byte. This part is kept small, so that V8 inlines it.
    if (byte === undefined || byte >= 0x80) return this.longNumber();
    this.at++;
    return byte;
  }

  private longNumber(): number {
    let value = 0;
    for (let bits = 0; bits < 28; bits += 7) {
      const byte = this.bytes[this.skip(1)] as number;
      value |= (byte & 0x7f) << bits;
      if (byte < 0x80) return value;
    }
    throw damagedDelta('a number is too large');
  }

  signed(): number {
    const value = this.number();
    return (value >>> 1) ^ -(value & 1);
  }

  /** Returns where the skipped bytes start. */
  skip(length: number): number {
    if (this.at + length > this.bytes.length) throw damagedDelta('it is cut short');
    this.at += length;
    return this.at - length;
  }
}
