import { KIB, MIB } from '../format/limits';

const SMALLEST_BYTES = 4 * KIB;

/** The garbage collector does not count shared memory, and would let it pile up. It counts this, which is never touched. */
const ballast = new WeakMap<ArrayBufferLike, Buffer | undefined>();
/** Each new ballast may cost a full collection, so one stands for many buffers. */
const LEAST_BALLAST_BYTES = 64 * MIB;
let uncountedBytes = 0;

/**
 * Buffers that every thread can use, used again. Moving a plain one to a thread would do too, but after the first such
 * move V8 makes every loop over bytes slower, the application's as well.
 */
export class SharedBuffers {
  private readonly free = new Map<number, ArrayBufferLike[]>();
  private readonly taken = new WeakSet<ArrayBufferLike>();

  take(length: number): Buffer {
    const size = 2 ** Math.ceil(Math.log2(Math.max(length, SMALLEST_BYTES)));
    const memory = this.free.get(size)?.pop() ?? allocate(size);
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

function allocate(size: number): SharedArrayBuffer {
  const memory = new SharedArrayBuffer(size);
  uncountedBytes += size;
  const isDue = uncountedBytes >= LEAST_BALLAST_BYTES;
  ballast.set(memory, isDue ? Buffer.allocUnsafeSlow(uncountedBytes) : undefined);
  if (isDue) uncountedBytes = 0;
  return memory;
}
