import { KIB } from '../format/limits';

const SMALLEST_BYTES = 4 * KIB;

/** The garbage collector does not count shared memory, and would let it pile up. It counts this, which is never touched. */
const ballast = new WeakMap<ArrayBufferLike, Buffer>();

/**
 * Buffers that every thread can use, used again. Moving a plain one to a thread would do too, but after the first such
 * move V8 makes every loop over bytes slower, the application's as well.
 */
export class SharedBuffers {
  private readonly free = new Map<number, ArrayBufferLike[]>();
  private readonly taken = new WeakSet<ArrayBufferLike>();

  take(length: number): Buffer {
    const size = 2 ** Math.ceil(Math.log2(Math.max(length, SMALLEST_BYTES)));
    const memory = this.free.get(size)?.pop() ?? new SharedArrayBuffer(size);
    if (!ballast.has(memory)) ballast.set(memory, Buffer.allocUnsafeSlow(size));
    this.taken.add(memory);
    return Buffer.from(memory, 0, length);
  }

  /** Give back only what nothing will touch again. Not giving back is always safe. */
  give({ buffer: memory }: Uint8Array): void {
    if (!this.taken.delete(memory)) return;
    const free = this.free.get(memory.byteLength) ?? [];
    free.push(memory);
    this.free.set(memory.byteLength, free);
  }
}

export function isShared({ buffer }: Uint8Array): boolean {
  return ballast.has(buffer);
}
