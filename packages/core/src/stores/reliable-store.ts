import { createHash } from 'node:crypto';
import { errorAdvisingChange, hasCode, integrityError, quote, SnapsetError, unreachable } from '../errors';
import { MIB, UPLOAD_SLICE_BYTES } from '../format/limits';
import { copyOf, isShared } from '../runtime/bytes';
import { batchesOf } from '../runtime/concurrency';
import type { Runtime } from '../runtime/runtime';
import { storeBelow } from './below';
import { BodyReader, piecesOf } from './body';
import { type Capabilities, capabilitiesOf } from './capabilities';
import { assertAsExpected, type Expectation } from './expectation';
import { readOnly } from './http';
import type { SizedGetOptions, StoreCopyOptions } from './http-fields';
import type { Requests } from './requests';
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

/** Called once no attempt can read a body any more, so that its buffer may be used again. */
type Release = () => void;

export interface SmallObject {
  body: Buffer;
  etag?: string;
  stamp?: Stamp;
}

/** An object store with retries, stall detection, paging and the checks that every read needs. */
export class ReliableStore {
  readonly url: string;
  readonly capabilities: Capabilities;
  readonly takesParts: boolean;
  readonly runtime: Runtime;
  readonly traffic: Traffic;
  /** The bytes of objects that the requests which have ended took from the store. */
  downloadedBytes = 0;
  private readonly uploadProgress: (() => string) | undefined;
  private hasHonouredRange = false;

  constructor(
    private readonly raw: ObjectStore,
    private readonly requests: Requests,
  ) {
    this.url = raw.url;
    this.runtime = requests.runtime;
    this.traffic = requests.traffic;
    this.capabilities = capabilitiesOf(raw);
    this.uploadProgress = this.capabilities.usesNetwork ? () => this.traffic.uploads.mark() : undefined;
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
    if (this.capabilities.isReadOnly) throw readOnly(this.url);
  }

  keyProblem(key: string): string | undefined {
    return this.raw.keyProblem?.(key);
  }

  watch(key: string, onChange: () => void): (() => void) | undefined {
    return this.raw.watch?.(key, onChange);
  }

  /** Whether a request failed because it got no answer in time. */
  isStall(error: SnapsetError): boolean {
    return this.requests.stalls.has(error);
  }

  /** For a caller of `open`, whose next attempt may go on from where the last one stopped. */
  retrying<T>(signal: AbortSignal | undefined, attempt: () => Promise<T>): Promise<T> {
    return this.requests.retryInTurn(signal, attempt);
  }

  /** One attempt at a range of an object whose size is known. The caller has to close the reader. */
  async open(key: string, range: ByteRange, expected: Expectation): Promise<BodyReader> {
    const attempt = this.requests.begin(expected);
    const expectedBytes = range.end - range.start;
    const isWhole = expectedBytes === expected.size;
    const options: SizedGetOptions = { range: isWhole ? undefined : range, expectedBytes, signal: attempt.signal };
    try {
      const found = await attempt.step(this.raw.get(key, options));
      if (typeof found === 'string') throw this.missing(key);
      assertAsExpected(this.name(key), found, expected);
      if (found.offset > range.start) throw unreachable(this.url, `wrong range of ${quote(key)}`);
      return new BodyReader(found, attempt, this.traffic, {
        cutShortError: () => this.cutShort(key, found),
        onClose: (bytes) => {
          this.downloadedBytes += bytes;
        },
      });
    } catch (error) {
      attempt.end(false);
      throw error;
    }
  }

  /** Fills `buffer` from an object whose size is known. */
  async read(key: string, start: number, buffer: Buffer, expected: Expectation): Promise<Buffer> {
    await this.readWith(key, { start, end: start + buffer.length }, expected, (body) => body.readAt(start, buffer));
    return buffer;
  }

  /** The SHA-256 of a whole object. */
  hashOf(key: string, expected: Expectation): Promise<string> {
    const buffer = Buffer.allocUnsafe(Math.min(expected.size, MIB));
    return this.readWith(key, { start: 0, end: expected.size }, expected, async (body) => {
      const hash = createHash('sha256');
      for (let position = 0; position < expected.size; position += buffer.length) {
        const piece = buffer.subarray(0, expected.size - position);
        await body.readAt(position, piece);
        hash.update(piece);
      }
      return hash.digest('hex');
    });
  }

  private readWith<T>(
    key: string,
    range: ByteRange,
    expected: Expectation,
    read: (body: BodyReader) => Promise<T>,
  ): Promise<T> {
    return this.retrying(expected.signal, async () => {
      const body = await this.open(key, range, expected);
      try {
        const result = await read(body);
        await body.finish();
        return result;
      } finally {
        body.close();
      }
    });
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

  put(key: string, body: Uint8Array, options: PutOptions, release?: Release): Promise<{ etag: string } | 'conflict'> {
    return this.sendBody(body, options.signal, release, (body, signal) =>
      this.raw.put(key, body, { ...options, signal }),
    );
  }

  /** False if the key is taken. On a store with no conditions, the last writer wins instead. */
  async putIfAbsent(key: string, body: Uint8Array, options: WriteOptions): Promise<boolean> {
    const written = await this.put(key, body, { ...options, condition: 'absent' }).catch((error) => {
      if (hasCode(error, 'unsupported')) return this.put(key, body, options);
      throw error;
    });
    return written !== 'conflict';
  }

  /** For a write that its caller must not have repeated blindly, or would rather replace with a newer one. */
  putOnce(key: string, body: Uint8Array, options: PutOptions): Promise<{ etag: string } | 'conflict'> {
    const plan = { signal: options.signal, progress: this.uploadProgress, heldMs: this.capabilities.writeIntervalMs };
    return this.requests.once(plan, (signal) => this.raw.put(key, body, { ...options, signal }));
  }

  /** With `mustWait`, a copy that the store reports as pending is waited for, since the caller cannot upload instead. */
  copy(
    from: string,
    to: string,
    options: WriteOptions & { size: number },
    { mustWait = false } = {},
  ): Promise<'copied' | 'missing'> {
    let signsOfLife = 0;
    const waiting: StoreCopyOptions = mustWait ? { onPending: () => signsOfLife++ } : {};
    const progress = mustWait ? () => `${signsOfLife}` : undefined;
    const plan = { signal: options.signal, bytes: options.size / COPY_SPEEDUP, progress };
    return this.requests.send(plan, (signal) => this.raw.copy(from, to, { ...options, ...waiting, signal }));
  }

  async startUpload(key: string, options: WriteOptions & { size: number }): Promise<Upload> {
    const start = this.raw.startUpload?.bind(this.raw);
    if (!start) {
      throw new SnapsetError('unsupported', `${this.url} cannot take a large file in parts`, {
        hint: 'Use the packed layout, or give the store a `startUpload` method.',
      });
    }
    const { requests } = this;
    // This request is not aborted, because an upload that it had started could then never be cleaned up.
    const upload = await requests.send({}, (signal) => start(key, { ...options, signal }));
    return {
      putPart: (part, call: RequestOptions & { release?: Release }) =>
        this.sendBody(part.body, call.signal, call.release, (body, signal) =>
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

  /** Makes a request that has a body, with retries. */
  private async sendBody<T>(
    given: Uint8Array,
    signal: AbortSignal | undefined,
    release: Release | undefined,
    request: (body: Uint8Array, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const { releasesBodies, usesNetwork, writeIntervalMs } = this.capabilities;
    const body = isShared(given) && !releasesBodies ? copyOf(given) : given;
    if (body !== given) release?.();
    // The network keeps a large body to the rate limit as it writes it.
    if (!usesNetwork || body.length <= UPLOAD_SLICE_BYTES) await this.traffic.pace(body.length, signal);
    const attempts: Promise<T>[] = [];
    const plan = { signal, bytes: body.length, progress: this.uploadProgress, heldMs: writeIntervalMs };
    const result = await this.requests.send(plan, (signal) => {
      const attempt = request(body, signal);
      attempts.push(attempt);
      return attempt;
    });
    // An attempt that was given up may still be reading the body.
    if (body === given) void Promise.allSettled(attempts).then(release);
    return result;
  }

  private missing(key: string): SnapsetError {
    const { message, hint } = integrityError(`The object ${this.name(key)} is missing`);
    const onCopy = 'If another tool is still copying the dataset here, the object may not have arrived yet.';
    return errorAdvisingChange('integrity', message, { hint: `${onCopy} ${hint}` });
  }

  private cutShort(key: string, found: StoredObject): SnapsetError {
    // A store that gave the right size and then less has a bad connection; with no size, the object may be short.
    if (found.size !== undefined) return unreachable(this.url, `the body of ${quote(key)} was cut short`);
    const { message, hint } = integrityError(`${this.name(key)} is cut short`);
    return errorAdvisingChange('integrity', message, { hint, transient: true });
  }

  private name(key: string): string {
    return quote(`${this.url}/${key}`);
  }
}
