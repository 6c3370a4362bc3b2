import { Uploads } from '../http/uploads';
import { abortable } from '../runtime/concurrency';
import { type Runtime, sleep } from '../runtime/runtime';

/** An idle spell earns no more than this much of a burst. */
const BURST_MS = 50;
/** Under a rate limit, no more connections than can each keep this pace: a server hangs up on one that seems dead. */
const MIN_BYTES_PER_SECOND = 256 * 1024;

export interface TrafficLimits {
  /** Requests for objects at once. Polls and reports wait for none. */
  concurrency?: number;
  /** Bytes a second, up and down together. */
  maxRate?: number;
}

/** What one call or one consumer may ask of the network, and how the network has been taking it. */
export class Traffic {
  /** How many attempts have failed in a way that may pass: throttling, time-outs, broken connections. */
  transientFailures = 0;
  readonly uploads = new Uploads();
  readonly maxRequests: number | undefined;
  private underWay = 0;
  private readonly waiting = new Set<() => void>();
  private paidUntil = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly runtime: Runtime,
    private readonly limits: TrafficLimits = {},
  ) {
    const { concurrency, maxRate } = limits;
    const affordable = maxRate && Math.min(Math.ceil(maxRate / MIN_BYTES_PER_SECOND), concurrency ?? 256);
    this.maxRequests = affordable ?? concurrency;
  }

  get hasRateLimit(): boolean {
    return this.limits.maxRate !== undefined;
  }

  /** Waits for a turn, and returns the function that ends it. */
  async enter(signal?: AbortSignal): Promise<() => void> {
    while (this.underWay >= (this.maxRequests ?? Number.POSITIVE_INFINITY)) {
      let wake = (): void => {};
      const woken = new Promise<void>((resolve) => {
        wake = resolve;
      });
      this.waiting.add(wake);
      await abortable(woken, signal).finally(() => this.waiting.delete(wake));
    }
    this.underWay++;
    return () => {
      this.underWay--;
      for (const wake of this.waiting) wake();
    };
  }

  /** Resolves once the rate allows for this many more bytes. */
  pace(bytes: number, signal?: AbortSignal): Promise<void> | undefined {
    const { maxRate } = this.limits;
    if (maxRate === undefined) return undefined;
    const now = this.runtime.elapsed();
    this.paidUntil = Math.max(this.paidUntil, now - BURST_MS) + (1000 * bytes) / maxRate;
    return this.paidUntil > now ? sleep(this.runtime, this.paidUntil - now, signal) : undefined;
  }
}
