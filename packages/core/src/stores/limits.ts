import { abortable } from '../runtime/concurrency';
import { type Runtime, sleep } from '../runtime/runtime';

/** An idle spell earns no more than this much of a burst. */
const BURST_MS = 50;
/** Under a rate limit, no more connections than can each keep this pace: a server hangs up on one that seems dead. */
const MIN_BYTES_PER_SECOND = 256 * 1024;
/** One transfer makes at most this many requests at once. Each holds a buffer, so many datasets get no more together. */
export const MAX_REQUESTS = 256;

export interface LimitSettings {
  /** Requests for objects at once. Polls and reports wait for none. */
  concurrency?: number;
  /** Bytes a second, up and down together. */
  maxRate?: number;
}

/** The limits on requests and on bytes, for one dataset or for all those of a host. */
export class Limits {
  /** What the user allows, if the user has said. */
  readonly maxRequests: number | undefined;
  readonly maxRate: number | undefined;
  private readonly underWayByUser = new Map<object, number>();
  private underWay = 0;
  private readonly waiting = new Set<() => void>();
  private paidUntil = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly runtime: Runtime,
    { concurrency, maxRate }: LimitSettings = {},
  ) {
    const affordable = maxRate && Math.min(Math.ceil(maxRate / MIN_BYTES_PER_SECOND), concurrency ?? MAX_REQUESTS);
    this.maxRequests = affordable ?? concurrency;
    this.maxRate = maxRate;
  }

  /** Waits for a turn, and returns the function that ends it. */
  async enter(user: object, signal?: AbortSignal): Promise<() => void> {
    while (!this.hasRoomFor(user)) {
      let wake = (): void => {};
      const woken = new Promise<void>((resolve) => {
        wake = resolve;
      });
      this.waiting.add(wake);
      await abortable(woken, signal).finally(() => this.waiting.delete(wake));
    }
    this.count(user, 1);
    return () => {
      this.count(user, -1);
      for (const wake of this.waiting) wake();
    };
  }

  /** Resolves once the rate allows for this many more bytes. */
  pace(bytes: number, signal?: AbortSignal): Promise<void> | undefined {
    if (this.maxRate === undefined) return undefined;
    const now = this.runtime.elapsed();
    this.paidUntil = Math.max(this.paidUntil, now - BURST_MS) + (1000 * bytes) / this.maxRate;
    return this.paidUntil > now ? sleep(this.runtime, this.paidUntil - now, signal) : undefined;
  }

  /** Each user may always have one request, or a store that hangs would take every turn from the others. */
  private hasRoomFor(user: object): boolean {
    const byDefault = this.underWayByUser.size > 1 ? MAX_REQUESTS : Number.POSITIVE_INFINITY;
    return !this.underWayByUser.has(user) || this.underWay < (this.maxRequests ?? byDefault);
  }

  private count(user: object, change: number): void {
    const own = (this.underWayByUser.get(user) ?? 0) + change;
    if (own > 0) this.underWayByUser.set(user, own);
    else this.underWayByUser.delete(user);
    this.underWay += change;
  }
}
