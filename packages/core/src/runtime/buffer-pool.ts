export type Buffers = Pick<BufferPool, 'take' | 'give'>;

/**
 * Large buffers, used again. Each fresh one costs its page faults, and every 64 MiB of them a full garbage
 * collection: together about a third of the time of a large transfer.
 */
export class BufferPool {
  private readonly free = new Set<ArrayBufferLike>();

  constructor(private readonly size: number) {}

  /** A length that would waste most of a pooled buffer gets a plain one. */
  take(length: number): Buffer {
    if (length > this.size || length * 4 <= this.size) return Buffer.allocUnsafeSlow(length);
    const [memory = Buffer.allocUnsafeSlow(this.size).buffer] = this.free;
    this.free.delete(memory);
    return Buffer.from(memory, 0, length);
  }

  /** Give back only what came from a pool, and nothing will touch again. Not giving back is always safe. */
  give(view: Uint8Array): void {
    if (view.buffer.byteLength === this.size) this.free.add(view.buffer);
  }
}
