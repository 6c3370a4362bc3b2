import { isSharedArrayBuffer } from 'node:util/types';

/** Copies as much as fits, and returns that count. To or from shared memory, `copy` and `set` take ten times as long. */
export function copyBytes(from: Uint8Array, to: Buffer, at = 0): number {
  const count = Math.min(from.length, to.length - at);
  if (count > 0) to.fill(from, at, at + count);
  return Math.max(count, 0);
}

/** The copy has memory of its own, which is never shared. */
export function copyOf(bytes: Uint8Array): Buffer {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  copyBytes(bytes, copy);
  return copy;
}

export function isShared({ buffer }: Uint8Array): boolean {
  return isSharedArrayBuffer(buffer);
}

export function asBuffer(view: Uint8Array): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

/** Fills buffers of any size from pieces of any size. */
export class PieceReader {
  private rest: Uint8Array = new Uint8Array();

  constructor(
    private readonly pieces: AsyncIterator<Uint8Array>,
    private readonly onPiece?: (bytes: number) => unknown,
  ) {}

  /** Returns how much it filled: less only at the end. */
  async read(into: Buffer): Promise<number> {
    let have = 0;
    while (have < into.length) {
      if (this.rest.length === 0) {
        const next = await this.pieces.next();
        if (next.done) break;
        this.rest = next.value;
        await this.onPiece?.(this.rest.length);
      }
      const count = copyBytes(this.rest, into, have);
      this.rest = this.rest.subarray(count);
      have += count;
    }
    return have;
  }
}
