import { createHash } from 'node:crypto';
import { integrityError, quote, SnapsetError, unreachable } from '../errors';
import { MIB } from '../format/limits';
import { Errand, isWorthAnErrand } from '../http/thread-transport';
import { batchesOf } from '../runtime/concurrency';
import type { Runtime } from '../runtime/runtime';
import { SharedBuffers } from '../workers/shared-buffers';
import type { Crew } from '../workers/task-runner';
import { storeBelow } from './below';
import { Body, piecesOf } from './body';
import { assertAsExpected, type Expectation } from './expectation';
import { HttpStore, readOnly } from './http';
import type { Attempt, Requests } from './requests';
import { type StoreTraits, sendBody } from './send-body';
import type { Traffic } from './traffic';
import type {
  ByteRange,
  ListedObject,
  ListOptions,
  ObjectStore,
  PutOptions,
  RequestOptions,
  Stamp,
  StoredObject,
  Upload,
  WriteOptions,
} from './types';

const DELETE_BATCH = 250;
/** A copy inside a store runs at least this many times faster than the slowest upload. */
const COPY_SPEEDUP = 16;

type SmallRead = RequestOptions & { ifNoneMatch?: string; limit?: number };

export interface SmallObject {
  body: Buffer;
  etag?: string;
  stamp?: Stamp;
}

/** An object store with retries, stall detection, paging and the checks that every read needs. */
export class ReliableStore {
  readonly url: string;
  readonly isReadOnly: boolean;
  readonly takesParts: boolean;
  readonly runtime: Runtime;
  readonly traffic: Traffic;
  private hasHonouredRange = false;

  constructor(
    private readonly raw: ObjectStore,
    private readonly requests: Requests,
    private readonly traits: StoreTraits = {},
  ) {
    this.url = raw.url;
    this.runtime = requests.runtime;
    this.traffic = requests.traffic;
    this.isReadOnly = raw instanceof HttpStore;
    this.takesParts = raw.startUpload !== undefined;
  }

  /** Another store, under the same policy. */
  wrap(other: ObjectStore): ReliableStore {
    return new ReliableStore(other, this.requests.to(other.url));
  }

  /** The adapter itself, with no retries, for what is under `folder`. */
  below(folder: string, signal?: AbortSignal): ObjectStore {
    return storeBelow(this.raw, folder, signal);
  }

  assertWritable(): void {
    if (this.isReadOnly) throw readOnly(this.url);
  }

  keyProblem(key: string): string | undefined {
    return this.raw.keyProblem?.(key);
  }

  watch(key: string, onChange: () => void): (() => void) | undefined {
    return this.raw.watch?.(key, onChange);
  }

  deliveredBytes(): number {
    return this.traits.deliveredBytes?.() ?? 0;
  }

  /** For a caller of `receive`, whose attempt may go on from where the last one stopped. */
  retrying<T>(signal: AbortSignal | undefined, attempt: () => Promise<T>): Promise<T> {
    return this.requests.retryInTurn(signal, attempt);
  }

  /** The SHA-256 of a whole object. */
  hashOf(key: string, expected: Expectation): Promise<string> {
    return this.retrying(expected.signal, async () => {
      const hash = createHash('sha256');
      for await (const piece of this.stream(key, { start: 0, end: expected.size }, expected)) hash.update(piece);
      return hash.digest('hex');
    });
  }

  /** Fills `buffer` from an object whose size is known. */
  read(key: string, start: number, buffer: Buffer, expected: Expectation): Promise<Buffer> {
    return this.retrying(expected.signal, async () => {
      const range = { start, end: start + buffer.length };
      await this.receiveBy(undefined, key, range, expected, (body) => body.readAt(start, buffer));
      return buffer;
    });
  }

  /** One attempt at a range, piece by piece. Yields exactly the range, even if the server sends the whole object. */
  async *stream(key: string, range: ByteRange, expected: Expectation): AsyncGenerator<Uint8Array> {
    const attempt = this.requests.begin(expected);
    let completed = false;
    try {
      const found = await this.open(key, range, expected, attempt);
      let position = found.offset;
      for await (const piece of piecesOf(found, attempt)) {
        const wanted = piece.subarray(Math.max(range.start - position, 0), range.end - position);
        position += piece.length;
        if (wanted.length > 0) yield wanted;
        await this.traffic.pace(piece.length, expected.signal);
        if (position > range.end) return;
      }
      if (position < range.end) throw this.cutShort(key, found);
      completed = true;
    } finally {
      attempt.end(completed);
    }
  }

  /** One attempt at a range, which `use` reads into the crew's buffers. */
  async receive(
    key: string,
    range: ByteRange,
    expected: Expectation,
    crew: Crew,
    use: (body: Body) => Promise<void>,
  ): Promise<void> {
    const isErrand = await isWorthAnErrand(range.end - range.start, crew, this.traffic);
    return this.receiveBy(isErrand ? crew : undefined, key, range, expected, use);
  }

  /** With a crew, as an errand. */
  private async receiveBy(
    crew: Crew | undefined,
    key: string,
    range: ByteRange,
    expected: Expectation,
    use: (body: Body) => Promise<void>,
  ): Promise<void> {
    const attempt = this.requests.begin({
      signal: expected.signal,
      progress: crew && (() => `${errand?.receivedBytes}`),
    });
    const errand: Errand | undefined = crew && new Errand(crew, attempt.signal);
    let completed = false;
    try {
      const found = await this.open(key, range, expected, attempt);
      const body = new Body(
        found,
        { attempt, errand, traffic: this.traffic },
        crew?.buffers ?? new SharedBuffers(),
        () => this.cutShort(key, found),
      );
      await use(body);
      completed = await body.isAtEnd();
    } finally {
      errand?.end();
      attempt.end(completed);
    }
  }

  /** A whole object of unknown size, such as a report. */
  readSmall(key: string, options: SmallRead): Promise<SmallObject | 'missing' | 'unchanged'> {
    return this.retrying(options.signal, () => this.readSmallOnce(key, options));
  }

  async readSmallOnce(
    key: string,
    { ifNoneMatch, signal, limit = MIB }: SmallRead,
  ): Promise<SmallObject | 'missing' | 'unchanged'> {
    const attempt = this.requests.begin({ signal });
    let completed = false;
    try {
      const found = await attempt.step(this.raw.get(key, { ifNoneMatch, signal: attempt.signal }));
      completed = typeof found === 'string';
      if (typeof found === 'string') return found;
      const received: Uint8Array[] = [];
      let length = 0;
      for await (const piece of piecesOf(found, attempt)) {
        length += piece.length;
        if (length > limit) throw integrityError(`${this.name(key)} is larger than the limit of ${limit} bytes`);
        received.push(piece);
      }
      if (length < (found.size ?? 0)) throw this.cutShort(key, found);
      completed = true;
      return { body: Buffer.concat(received), etag: found.etag, stamp: found.stamp };
    } finally {
      attempt.end(completed);
    }
  }

  /** Some static servers answer every request with the whole object. */
  async honoursRanges(key: string, signal?: AbortSignal): Promise<boolean> {
    this.hasHonouredRange ||= ((await this.peek(key, 1, signal))?.offset ?? 1) === 1;
    return this.hasHonouredRange;
  }

  /** One object as a listing would give it, for whoever may not list. */
  async describe(key: string, signal?: AbortSignal): Promise<ListedObject | undefined> {
    const found = await this.peek(key, 0, signal);
    return found && { key, size: found.size ?? 0, etag: found.etag };
  }

  /** Asks for one byte, and reads none. */
  private peek(key: string, start: number, signal?: AbortSignal): Promise<Omit<StoredObject, 'body'> | undefined> {
    return this.retrying(signal, async () => {
      const attempt = this.requests.begin({ signal });
      try {
        const found = await attempt.step(
          this.raw.get(key, { range: { start, end: start + 1 }, signal: attempt.signal }),
        );
        return typeof found === 'string' ? undefined : found;
      } finally {
        attempt.end(false);
      }
    });
  }

  put(key: string, body: Uint8Array, options: PutOptions, crew?: Crew): Promise<{ etag: string } | 'conflict'> {
    return sendBody(this.requests, this.traits, { body, crew, signal: options.signal }, (body, signal) =>
      this.raw.put(key, body, { ...options, signal }),
    );
  }

  /** For a write that its caller must not have repeated blindly, or would rather replace with a newer one. */
  putOnce(key: string, body: Uint8Array, options: PutOptions): Promise<{ etag: string } | 'conflict'> {
    return this.requests.once({ signal: options.signal, progress: this.traits.uploadProgress }, (signal) =>
      this.raw.put(key, body, { ...options, signal }),
    );
  }

  copy(from: string, to: string, options: WriteOptions & { size: number }): Promise<'copied' | 'missing'> {
    const plan = { signal: options.signal, bytes: options.size / COPY_SPEEDUP };
    return this.requests.send(plan, (signal) => this.raw.copy(from, to, { ...options, signal }));
  }

  async startUpload(key: string, options: WriteOptions & { size: number }, crew?: Crew): Promise<Upload> {
    const start = this.raw.startUpload?.bind(this.raw);
    if (!start) {
      throw new SnapsetError('unsupported', `${this.url} cannot take a large file in parts`, {
        hint: 'Use the packed layout, or give the store a `startUpload` method.',
      });
    }
    const { requests } = this;
    // Not abortable: an upload that started behind an abandoned request could never be aborted.
    const upload = await requests.send({}, (signal) => start(key, { ...options, signal }));
    return {
      putPart: (part, call) =>
        sendBody(requests, this.traits, { body: part.body, crew, signal: call.signal }, (body, signal) =>
          upload.putPart({ ...part, body }, { signal }),
        ),
      complete: (call) =>
        requests.send({ ...call, bytes: options.size / COPY_SPEEDUP }, (signal) => upload.complete({ signal })),
      abort: (call) => requests.send(call, (signal) => upload.abort({ signal })),
    };
  }

  async list(folder: string, options: Omit<ListOptions, 'cursor'>): Promise<ListedObject[]> {
    const found = new Map<string, ListedObject>();
    const cursors = new Set<string | undefined>();
    let cursor: string | undefined;
    do {
      if (cursors.has(cursor)) throw unreachable(this.url, 'its listing goes round in a circle');
      cursors.add(cursor);
      const page = await this.requests.send(options, (signal) => this.raw.list(folder, { ...options, cursor, signal }));
      for (const object of page.objects) if (object.key.startsWith(folder)) found.set(object.key, object);
      cursor = page.cursor;
    } while (cursor !== undefined);
    return [...found.values()];
  }

  /** Folders go last, deepest first: some stores refuse to delete one that is not empty. */
  async delete(keys: string[], options: RequestOptions): Promise<void> {
    const folders = keys.filter((key) => key.endsWith('/')).sort((a, b) => b.length - a.length);
    const ordered = [...keys.filter((key) => !key.endsWith('/')), ...folders];
    for (const batch of batchesOf(ordered, DELETE_BATCH)) {
      await this.requests.send(options, (signal) => this.raw.delete(batch, { signal }));
    }
  }

  private async open(key: string, range: ByteRange, expected: Expectation, attempt: Attempt): Promise<StoredObject> {
    const whole = range.start === 0 && range.end === expected.size;
    const found = await attempt.step(this.raw.get(key, { range: whole ? undefined : range, signal: attempt.signal }));
    if (typeof found === 'string') throw integrityError(`The object ${this.name(key)} is missing`);
    assertAsExpected(this.name(key), found, expected);
    if (found.offset > range.start) throw unreachable(this.url, `wrong range of ${quote(key)}`);
    return found;
  }

  private cutShort(key: string, found: StoredObject): SnapsetError {
    // A store that gave the right size and then less has a bad connection; with no size, the object may be short.
    if (found.size !== undefined) return unreachable(this.url, `the body of ${quote(key)} was cut short`);
    const { message, hint } = integrityError(`${this.name(key)} is cut short`);
    return new SnapsetError('integrity', message, { hint, transient: true });
  }

  private name(key: string): string {
    return quote(`${this.url}/${key}`);
  }
}
