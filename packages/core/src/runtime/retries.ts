import { SnapsetError } from '../errors';
import { backoff, type Runtime, sleep } from './runtime';

/** The bound on every loop in a call that tries again, from the innermost out. A consumer itself never gives up. */
export const RETRY_LIMITS = {
  /** At one request, unless the caller sets `attempts`. Sending a swap until its fate is known takes as many. */
  attempts: 8,
  /** Of those, that end in silence, which is slow to detect. */
  stalls: 3,
  /** On a file: each one costs its holder a retry, and nothing else. */
  brokenLocks: 20,
  /** Of one change to the manifest. Every lost round is someone else's progress, so this bounds rivals, not a wait. */
  swapRounds: 500,
  /** Of the test for conditional writes. A lost reply or a collector can make a sound store fail one. */
  probeRounds: 3,
  /** Of a retained version that seems damaged: the bytes may have been spoiled on the way. */
  readsOfDamage: 3,
  /** Of a read whose version was collected, or withdrawn, under it. */
  restarts: 50,
  /** Of a publish whose channel moved under it. Each is another publisher's commit. */
  rebases: 100,
  /** Of a publish. More points at a clock, and not at bad luck. */
  lostClaims: 2,
  /** That a store's `Retry-After` can make anything wait. */
  retryAfterMs: 60_000,
} as const;

/** How long the store asked to be left alone, if it did. */
export function askedRestMs(error: unknown): number {
  return Math.min((error instanceof SnapsetError && error.retryAfterMs) || 0, RETRY_LIMITS.retryAfterMs);
}

export function pause(runtime: Runtime, failures: number, signal?: AbortSignal, after?: unknown): Promise<void> {
  return sleep(runtime, askedRestMs(after) + backoff(runtime, failures, 50, 3000), signal);
}
