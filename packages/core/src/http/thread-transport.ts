import { Readable } from 'node:stream';
import { KIB } from '../format/limits';
import { copyOf } from '../runtime/bytes';
import type { Crew, Lane } from '../workers/task-runner';
import type { Bundle } from './authorities';
import { GAUGE, newGauge } from './gauge';
import type { PlainRequest, ReplyHead } from './thread-tasks';

const COPIED_PIECE_BYTES = 64 * KIB;
/** For less, a thread would cost the calling one more than it saves. */
const LEAST_BYTES = 512 * KIB;

export interface Reply extends ReplyHead {
  body: Readable;
}

/** By the signal of its attempt, which is all that passes unchanged through a store and its SDK. */
const errands = new WeakMap<AbortSignal, Errand>();

export function errandOf(signal: AbortSignal | undefined): Errand | undefined {
  return signal && errands.get(signal);
}

/** The threads know nothing of a rate limit. */
export async function isWorthAnErrand(
  bytes: number,
  crew: Crew,
  { hasRateLimit }: { hasRateLimit: boolean },
): Promise<boolean> {
  return bytes >= LEAST_BYTES && !hasRateLimit && crew.hasThreads();
}

/**
 * An offer to make the request of one attempt on a worker thread, so that its bytes and their encryption stay off the
 * calling one. The adapter still signs the request and reads the answer. One that ignores the offer loses only time.
 */
export class Errand {
  readonly gauge = newGauge();
  /** The last reply's. It copies each piece; `read` is the quick way to the same bytes. */
  private body: Readable | undefined;
  private isTouched = false;
  private lane: Lane | undefined;

  constructor(
    private readonly crew: Crew,
    private readonly signal: AbortSignal,
  ) {
    errands.set(signal, this);
    signal.addEventListener('abort', () => this.end(), { once: true });
  }

  get receivedBytes(): number {
    return this.gauge[GAUGE.received] as number;
  }

  /** A second request, after a redirect, replaces the first. The body is in shared memory. */
  async send(request: PlainRequest, bundles: Bundle[], body?: Buffer): Promise<Reply> {
    this.signal.throwIfAborted();
    this.end();
    const lane = this.crew.lane();
    [this.lane, this.isTouched] = [lane, false];
    const head = await lane.run('sendRequest', { request, bundles, gauge: this.gauge }, ...(body ? [body] : []));
    this.body = Readable.from(head.headers['content-length'] === '0' ? [] : this.pieces(lane), { objectMode: false });
    this.body.on('error', () => {}); // Its reader gets the error; one that was abandoned must not crash the process.
    return { ...head, body: this.body };
  }

  /** Not if the adapter has looked into the body, or put a decoder behind it. */
  hasUntouched(body: unknown): boolean {
    return body === this.body && !this.isTouched;
  }

  /** Fills a shared buffer. Returns how much: less only at the end of the body. */
  read(into: Buffer): Promise<number> {
    this.signal.throwIfAborted();
    return (this.lane as Lane).run('receiveBody', undefined, into);
  }

  end(): void {
    this.lane?.close();
    this.lane = undefined;
  }

  private async *pieces(lane: Lane): AsyncGenerator<Buffer> {
    this.isTouched = true;
    const into = this.crew.buffers.take(COPIED_PIECE_BYTES);
    for (let count = into.length; count === into.length; ) {
      count = await lane.run('receiveBody', undefined, into);
      if (count > 0) yield copyOf(into.subarray(0, count));
    }
    this.crew.buffers.give(into);
  }
}
