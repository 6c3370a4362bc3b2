import type { ClientRequest, IncomingMessage } from 'node:http';
import { finished } from 'node:stream';
import { copyBytes } from '../runtime/bytes';
import { countReceived, type RequestProgress } from './request-progress';
import type { ResponseHead } from './transport';

/** Reads a body that Node parses. Iterating over it would cost a promise, and often a copy, for each 64 KiB. */
export class MessageReader {
  private unread: Buffer = Buffer.alloc(0);
  private ending: { error?: Error | null } | undefined;
  private onChange = (): void => {};

  constructor(
    private readonly message: IncomingMessage,
    progress: RequestProgress,
  ) {
    message.on('data', (piece: Buffer) => {
      countReceived(progress, piece.length);
      this.unread = piece;
      this.onChange();
      if (this.unread.length > 0) message.pause();
    });
    finished(message, (error) => {
      this.ending = { error };
      this.onChange();
    });
  }

  async fill(into: Buffer): Promise<number> {
    let filled = 0;
    await this.readUntil(() => {
      const count = copyBytes(this.unread, into, filled);
      this.unread = this.unread.subarray(count);
      filled += count;
      return filled === into.length;
    });
    return filled;
  }

  async next(): Promise<Buffer | undefined> {
    let piece: Buffer | undefined;
    await this.readUntil(() => {
      if (this.unread.length > 0) piece = this.unread;
      this.unread = this.unread.subarray(this.unread.length);
      return piece !== undefined;
    });
    return piece;
  }

  /** Calls `take` whenever bytes arrive, until it returns true or the body ends. */
  private readUntil(take: () => boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      this.onChange = () => {
        const hasEnough = take();
        if (!hasEnough && !this.ending) return;
        this.onChange = () => {};
        if (!hasEnough && this.ending?.error) reject(this.ending.error);
        else resolve();
      };
      this.onChange();
      // Read on even if that was enough: reaching the end is what frees the connection for another request.
      if (this.unread.length === 0) this.message.resume();
    });
  }
}

/** Rejects whenever the request ends with no response. After a 101, Node closes it with no error. */
export function responseTo(request: ClientRequest): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    request.on('error', reject).once('response', resolve);
    request.once('close', () => reject(connectionReset('the connection closed with no answer')));
  });
}

export function connectionReset(message: string): Error {
  return Object.assign(new Error(message), { code: 'ECONNRESET' });
}

export function headOf({ statusCode = 0, headers }: IncomingMessage): ResponseHead {
  return {
    statusCode,
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, `${value}`])),
  };
}
