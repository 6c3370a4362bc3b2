/**
 * Large buffers, used again. Each fresh one costs its page faults, and every 64 MiB of them a full garbage
 * collection: together about a third of the time of a large transfer.
 */
export class BufferPool {
  private readonly free: Buffer[] = [];
  private readonly lent = new WeakMap<ArrayBufferLike, Buffer>();

  constructor(private readonly size: number) {}

  /** A length that would waste most of a pooled buffer gets a plain one. */
  take(length: number): Buffer {
    if (length > this.size || length * 2 <= this.size) return Buffer.allocUnsafe(length);
    const buffer = this.free.pop() ?? Buffer.allocUnsafeSlow(this.size);
    this.lent.set(buffer.buffer, buffer);
    return buffer.subarray(0, length);
  }

  /** Give back only what nothing will touch again. Not giving back is always safe, as is giving what was not lent. */
  give(view: Uint8Array): void {
    const buffer = this.lent.get(view.buffer);
    this.lent.delete(view.buffer);
    if (buffer) this.free.push(buffer);
  }
}
