import http from 'node:http';
import { Duplex } from 'node:stream';
import type { DirectSocket } from './direct-socket';
import { connectionReset, headOf, MessageReader, responseTo } from './message-reader';
import { countReceived, type RequestProgress } from './request-progress';
import type { Exchange, ResponseHead } from './transport';

/**
 * One GET. Node writes the request and parses the response, except for a body of a stated length. That is read
 * straight from the connection, since the parser's copies and garbage would take four times the CPU.
 */
export class DirectDownload implements Exchange {
  readonly head: Promise<ResponseHead>;
  private readonly request: http.ClientRequest;
  /** Node takes this for the connection. */
  private readonly parserSide = new Duplex({
    write: (bytes, _encoding, done) => {
      this.socket.write(bytes);
      done();
    },
    read: () =>
      void this.nextForParser().then(
        (bytes) => this.parserSide.push(bytes ?? null),
        (error) => this.parserSide.destroy(error),
      ),
  });
  /** Resolves only if the parser is to get more than the first head. */
  private readonly parserContinues: Promise<void>;
  private isHeadRead = false;
  /** One of these two is set once the head has arrived. */
  private directBytesLeft = Number.NaN;
  private parsedBody: MessageReader | undefined;

  constructor(
    private readonly socket: DirectSocket,
    options: http.RequestOptions,
    private readonly progress: RequestProgress,
    /** Takes the connection back if it can serve another request. */
    private readonly onReusable: (socket: DirectSocket) => void,
  ) {
    this.parserSide.on('error', () => {}); // The request gets the error, for as long as it matters.
    const headers = { connection: 'keep-alive', ...options.headers };
    this.request = http.get({ ...options, headers, createConnection: () => this.parserSide });
    this.head = responseTo(this.request).then(headOf);
    this.parserContinues = new Promise((resolve) => {
      let hadInterimHead = false;
      this.request.once('information', () => {
        hadInterimHead = true;
        resolve();
      });
      this.request.once('response', (response) => {
        if (!hadInterimHead) this.directBytesLeft = statedLengthOf(response);
        if (this.directBytesLeft >= 0) return;
        this.parsedBody = new MessageReader(response, progress);
        resolve();
      });
    });
  }

  async fill(into: Buffer): Promise<number> {
    if (this.parsedBody) return this.parsedBody.fill(into);
    const count = Math.min(into.length, this.directBytesLeft);
    const isWhole = await this.socket.fill(into.subarray(0, count), (bytes) => countReceived(this.progress, bytes));
    if (!isWhole) throw connectionReset('aborted');
    this.directBytesLeft -= count;
    return count;
  }

  async next(): Promise<Buffer | undefined> {
    if (this.parsedBody) return this.parsedBody.next();
    if (this.directBytesLeft === 0) return undefined;
    const piece = await this.socket.readSome(this.directBytesLeft);
    if (!piece) throw connectionReset('aborted');
    countReceived(this.progress, piece.length);
    this.directBytesLeft -= piece.length;
    return piece;
  }

  close(): void {
    const isReusable = this.directBytesLeft === 0 && this.request.shouldKeepAlive && this.socket.isClean;
    this.request.destroy();
    if (isReusable) this.onReusable(this.socket);
    else this.socket.destroy();
  }

  private async nextForParser(): Promise<Buffer | undefined> {
    if (this.isHeadRead) return this.parserContinues.then(() => this.socket.readSome());
    this.isHeadRead = true;
    return this.socket.readHead();
  }
}

/** NaN if the length of the body is not stated. */
function statedLengthOf({ statusCode, headers }: http.IncomingMessage): number {
  const length = Number(headers['content-length']);
  // These two have no body, whatever they state.
  const isPlain = statusCode !== 204 && statusCode !== 304 && headers['transfer-encoding'] === undefined;
  return isPlain && Number.isSafeInteger(length) ? length : Number.NaN;
}
