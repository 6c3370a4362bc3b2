const SMALLEST_BYTES = 4096;

/**
 * The garbage collector does not count shared memory, and would let it pile up. So shared buffers keep an ordinary one of
 * the same size alive, which is counted. It is never touched, so it takes no real memory.
 */
const countedStandIns = new WeakMap<ArrayBufferLike, Buffer>();
/** Each new stand-in may cost a full collection, so one stands for many buffers. */
const MIN_STAND_IN_BYTES = 64 * 1024 * 1024;
let uncountedBytes = 0;

/**
 * A pool of buffers that every thread can use. Transferring an ordinary buffer to a thread would work too, but after the
 * first such transfer V8 makes every loop over bytes slower, the application's as well.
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

function allocate(size: number): SharedArrayBuffer {
  const memory = new SharedArrayBuffer(size);
  uncountedBytes += size;
  if (uncountedBytes < MIN_STAND_IN_BYTES) return memory;
  countedStandIns.set(memory, Buffer.allocUnsafeSlow(uncountedBytes));
  uncountedBytes = 0;
  return memory;
}
