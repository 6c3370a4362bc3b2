import { readRange } from '../disk/files';
import { MIB } from '../format/limits';
import type { Errand } from '../http/thread-transport';
import { PieceReader } from '../runtime/bytes';
import type { SharedBuffers } from '../workers/shared-buffers';
import type { Attempt } from './requests';
import type { Traffic } from './traffic';
import type { StoredObject } from './types';

/** A range of a local file. A reader that knows so needs no copy. */
export class FileBody implements AsyncIterable<Uint8Array> {
  constructor(
    readonly path: string,
    private readonly start: number,
    private readonly end: number,
  ) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    for (let at = this.start; at < this.end; at += MIB)
      yield await readRange(this.path, at, Math.min(MIB, this.end - at));
  }
}

/** The body of one attempt, read into the caller's buffers by the quickest way that the store allows. */
export class Body {
  /** Set if it is a local file, which a task may as well read for itself. */
  readonly path: string | undefined;
  private position: number;
  private readonly readNext: (into: Buffer) => Promise<number>;
  private readonly errand: Errand | undefined;
  private readonly reader: PieceReader | undefined;
  private ownBytes = 0;

  constructor(
    found: StoredObject,
    { attempt, errand, traffic }: { attempt: Attempt; errand?: Errand; traffic: Traffic },
    private readonly buffers: SharedBuffers,
    private readonly cutShort: () => Error,
  ) {
    const { body } = found;
    this.position = found.offset;
    if (errand?.hasUntouched(body)) {
      this.errand = errand;
      this.readNext = (into) => attempt.step(errand.read(into));
    } else if (body instanceof FileBody && !traffic.hasRateLimit) {
      this.path = body.path;
      this.readNext = async (into) => {
        const { length } = await attempt.step(readRange(body.path, this.position, into.length, into));
        this.ownBytes += length;
        return length;
      };
    } else {
      const reader = new PieceReader(piecesOf(found, attempt), (bytes) => {
        this.ownBytes += bytes;
        return traffic.pace(bytes, attempt.signal);
      });
      this.reader = reader;
      this.readNext = (into) => reader.read(into);
    }
  }

  receivedBytes(): number {
    return this.errand?.receivedBytes ?? this.ownBytes;
  }

  /** Fills the buffer from this position of the object. Positions only rise. */
  async readAt(position: number, into: Buffer): Promise<void> {
    while (this.position < position) {
      const unwanted = this.buffers.take(Math.min(position - this.position, MIB));
      await this.fill(unwanted);
      this.buffers.give(unwanted);
    }
    await this.fill(into);
  }

  /** Reading to the end is what frees a connection for another request. False if there is more. */
  async isAtEnd(): Promise<boolean> {
    return !this.reader || (await this.reader.read(Buffer.alloc(1))) === 0;
  }

  private async fill(into: Buffer): Promise<void> {
    if ((await this.readNext(into)) < into.length) throw this.cutShort();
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
