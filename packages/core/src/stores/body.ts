import { readRange } from '../disk/files';
import { KIB, MIB } from '../format/limits';
import { ResponseBody } from '../http/response-body';
import { PieceReader } from '../runtime/bytes';
import type { Attempt } from './requests';
import type { Traffic } from './traffic';
import type { StoredObject } from './types';

const SKIP_BYTES = 256 * KIB;

/** A range of a local file. A reader that knows so needs no copy. */
export class FileBody implements AsyncIterable<Uint8Array> {
  receivedBytes = 0;

  constructor(
    readonly path: string,
    readonly start: number,
    readonly end: number,
  ) {}

  async fill(into: Buffer): Promise<number> {
    const position = this.start + this.receivedBytes;
    const { length } = await readRange(this.path, position, Math.min(into.length, this.end - position), into);
    this.receivedBytes += length;
    return length;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    for (let at = this.start; at < this.end; at += MIB)
      yield await readRange(this.path, at, Math.min(MIB, this.end - at));
  }
}

/** Reads the body of one attempt into the caller's buffers, by the quickest way that the store allows. */
export class BodyReader {
  /** Set if the body is a local file, which the caller may as well read for itself. */
  readonly path: string | undefined;
  /** The position in the object of the next byte. */
  position: number;
  private readonly fileBytes: number | undefined;
  private readonly fill: (into: Buffer) => Promise<number>;
  private readonly stopCounting: () => void;
  private readonly counter: { receivedBytes: number } = { receivedBytes: 0 };

  constructor(
    found: StoredObject,
    private readonly attempt: Attempt,
    traffic: Traffic,
    private readonly owner: { cutShortError(): Error; onClose(receivedBytes: number): void },
  ) {
    const { body } = found;
    this.position = found.offset;
    this.stopCounting = traffic.downloads.watch(this);
    // A rate limit needs small pieces, or the server would see long silences between bursts.
    if ((body instanceof ResponseBody || body instanceof FileBody) && !traffic.hasRateLimit) {
      this.counter = body;
      this.path = body instanceof FileBody ? body.path : undefined;
      this.fileBytes = body instanceof FileBody ? body.end - body.start : undefined;
      this.fill = (into) => attempt.step(body.fill(into), () => `${body.receivedBytes}`);
      return;
    }
    const reader = new PieceReader(piecesOf(found, attempt), (bytes) => {
      this.counter.receivedBytes += bytes;
      return traffic.pace(bytes, attempt.signal);
    });
    this.fill = (into) => reader.read(into);
  }

  get receivedBytes(): number {
    return this.counter.receivedBytes;
  }

  /** Fills the buffer from this position of the object, which must not be behind the reader's. */
  async readAt(position: number, into: Buffer): Promise<void> {
    const unwanted = this.position < position && Buffer.allocUnsafe(Math.min(position - this.position, SKIP_BYTES));
    while (unwanted && this.position < position) await this.readNext(unwanted.subarray(0, position - this.position));
    await this.readNext(into);
  }

  /** Call it after the last read. Reading to the end is what frees a connection for another request. */
  async finish(): Promise<void> {
    if (this.path || (await this.fill(Buffer.alloc(1))) === 0) this.attempt.end(true);
  }

  /** Closes the connection, unless `finish` has freed it. */
  close(): void {
    this.stopCounting();
    // A local file may have been read by its path, which this reader does not see.
    this.owner.onClose(this.fileBytes ?? this.receivedBytes);
    this.attempt.end(false);
  }

  private async readNext(into: Buffer): Promise<void> {
    if ((await this.fill(into)) < into.length) throw this.owner.cutShortError();
    this.position += into.length;
  }
}

export async function* piecesOf({ body }: StoredObject, attempt: Attempt): AsyncGenerator<Uint8Array> {
  const iterator = Symbol.asyncIterator in body ? body[Symbol.asyncIterator]() : body[Symbol.iterator]();
  for (;;) {
    const next = await attempt.step(iterator.next());
    if (next.done) return;
    yield next.value;
  }
}
