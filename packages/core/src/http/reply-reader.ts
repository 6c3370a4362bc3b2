import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream';
import { copyBytes } from '../runtime/bytes';
import { GAUGE, type Gauge } from './gauge';

/** Fills buffers from a reply's body. Iterating over it would cost a promise, and often a copy, for each 64 KiB. */
export class ReplyReader {
  private rest: Buffer = Buffer.alloc(0);
  private ending: { error?: Error | null } | undefined;
  private onNews = (): void => {};

  constructor(
    private readonly reply: IncomingMessage,
    gauge: Gauge,
  ) {
    reply.on('data', (piece: Buffer) => {
      gauge[GAUGE.received] = (gauge[GAUGE.received] as number) + piece.length;
      this.rest = piece;
      this.onNews();
      if (this.rest.length > 0) reply.pause();
    });
    finished(reply, (error) => {
      this.ending = { error };
      this.onNews();
    });
  }

  /** Returns how much it filled: less only at the end. */
  read(into: Buffer): Promise<number> {
    return new Promise((resolve, reject) => {
      let have = 0;
      this.onNews = () => {
        const count = copyBytes(this.rest, into, have);
        this.rest = this.rest.subarray(count);
        have += count;
        if (have < into.length && !this.ending) return;
        this.onNews = () => {};
        if (have < into.length && this.ending?.error) reject(this.ending.error);
        else resolve(have);
      };
      this.onNews();
      // Even if the buffer is full: reaching the end is what frees the connection for another request.
      if (this.rest.length === 0) this.reply.resume();
    });
  }
}
