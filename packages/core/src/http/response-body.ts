import { Readable } from 'node:stream';
import { PieceReader } from '../runtime/bytes';
import { PROGRESS, type RequestProgress } from './request-progress';
import type { Exchange } from './transport';

/** A stream, as the SDKs expect. A reader that has buffers of its own calls `fill` instead, which copies nothing. */
export class ResponseBody extends Readable {
  /** Set once the body has been read as a stream, which may hold bytes that the exchange no longer has. */
  private streamReader: PieceReader | undefined;
  private isStreaming = false;

  constructor(
    private readonly exchange: Exchange,
    private readonly progress: RequestProgress,
    /** NaN if the response does not state its length. */
    private bytesLeft: number,
  ) {
    super();
    this.on('error', () => {}); // Its reader gets the error. A body that was abandoned must not crash the process.
    this.count(0);
  }

  get receivedBytes(): number {
    return this.progress[PROGRESS.received] as number;
  }

  /** Returns how much it filled, which is less only at the end. */
  async fill(into: Buffer): Promise<number> {
    if (this.isStreaming) {
      this.streamReader ??= new PieceReader(this[Symbol.asyncIterator]());
      return this.streamReader.read(into);
    }
    if (this.bytesLeft === 0) return 0;
    const filled = await this.exchange.fill(into);
    this.count(filled, { isEnd: filled < into.length });
    return filled;
  }

  override _read(): void {
    this.isStreaming = true;
    if (this.bytesLeft === 0) return void this.push(null);
    this.exchange.next().then(
      (piece) => {
        this.count(piece?.length ?? 0, { isEnd: !piece });
        this.push(piece ?? null);
      },
      (error) => this.destroy(error),
    );
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.exchange.close();
    done(error);
  }

  private count(bytes: number, { isEnd = false } = {}): void {
    this.bytesLeft = isEnd ? 0 : this.bytesLeft - bytes;
    if (this.bytesLeft === 0) this.exchange.close();
  }
}

/** Reads a body that should be short, and stops at `maxBytes`. Reading it to its end keeps the connection open. */
export async function readStart(body: AsyncIterable<Uint8Array>, maxBytes: number): Promise<Buffer> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const piece of body) {
    pieces.push(piece);
    length += piece.length;
    if (length > maxBytes) break;
  }
  return Buffer.concat(pieces, Math.min(length, maxBytes));
}
