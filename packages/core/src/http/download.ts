import http from 'node:http';
import https from 'node:https';
import { Duplex } from 'node:stream';
import type { DirectSocket } from './direct-socket';
import { GAUGE, type Gauge } from './gauge';
import { ReplyReader } from './reply-reader';

/**
 * One GET. Node writes the request and parses the answer, except for a body of a stated length. That is read
 * straight from the connection, since the parser's copies and garbage would take four times the CPU.
 */
export class Download {
  readonly reply: Promise<http.IncomingMessage>;
  private readonly sent: http.ClientRequest;
  /** What Node takes for the connection. */
  private readonly wire = new Duplex({
    write: (bytes, _encoding, done) => {
      this.socket.write(bytes);
      done();
    },
    read: () =>
      void this.nextForParser().then(
        (bytes) => this.wire.push(bytes ?? null),
        (error) => this.wire.destroy(error),
      ),
  });
  /** Resolves only if the parser is to get more than the first head. */
  private readonly parsesOn: Promise<void>;
  private isHeadRead = false;
  /** One of the two is set once the answer is there. */
  private directBytesLeft: number | undefined;
  private parsedBody: ReplyReader | undefined;

  constructor(
    private readonly socket: DirectSocket,
    url: URL,
    { path, headers }: { path: string; headers: Record<string, string> },
    private readonly gauge: Gauge,
  ) {
    const isSecure = url.protocol === 'https:';
    this.wire.on('error', () => {}); // The request gets it, for as long as it matters.
    this.sent = (isSecure ? https : http).get(url, {
      path,
      headers: { connection: 'keep-alive', ...headers },
      defaultPort: isSecure ? 443 : 80,
      createConnection: () => this.wire,
    });
    this.reply = new Promise((resolve, reject) => this.sent.on('error', reject).once('response', resolve));
    this.parsesOn = new Promise((resolve) => {
      let hadInterimHead = false;
      this.sent.once('information', () => {
        hadInterimHead = true;
        resolve();
      });
      this.sent.once('response', (reply) => {
        this.directBytesLeft = hadInterimHead ? undefined : statedLengthOf(reply);
        if (this.directBytesLeft !== undefined) return;
        this.parsedBody = new ReplyReader(reply, gauge);
        resolve();
      });
    });
  }

  /** Returns how much it filled: less only at the end. */
  async read(into: Buffer): Promise<number> {
    if (this.directBytesLeft === undefined) return (this.parsedBody as ReplyReader).read(into);
    const count = Math.min(into.length, this.directBytesLeft);
    const isWhole = await this.socket.fill(into.subarray(0, count), (bytes) => {
      this.gauge[GAUGE.received] = (this.gauge[GAUGE.received] as number) + bytes;
    });
    if (!isWhole) throw Object.assign(new Error('aborted'), { code: 'ECONNRESET' });
    this.directBytesLeft -= count;
    return count;
  }

  /** Returns whether the connection can serve another request. If not, it is closed. */
  end(): boolean {
    const isReusable = this.directBytesLeft === 0 && this.sent.shouldKeepAlive && this.socket.isClean;
    this.sent.destroy();
    if (!isReusable) this.socket.destroy();
    return isReusable;
  }

  private async nextForParser(): Promise<Buffer | undefined> {
    if (this.isHeadRead) return this.parsesOn.then(() => this.socket.readSome());
    this.isHeadRead = true;
    return this.socket.readHead();
  }
}

function statedLengthOf({ statusCode, headers }: http.IncomingMessage): number | undefined {
  const length = Number(headers['content-length']);
  // These two have no body, whatever they state.
  const isPlain = statusCode !== 204 && statusCode !== 304 && headers['transfer-encoding'] === undefined;
  return isPlain && Number.isSafeInteger(length) ? length : undefined;
}
