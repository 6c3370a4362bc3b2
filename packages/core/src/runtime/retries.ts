import { SnapsetError } from '../errors';
import { backoff, type Runtime, sleep } from './runtime';

/** The bound on every loop in a call that tries again, from the innermost out. A consumer itself never gives up. */
export const RETRY_LIMITS = {
  /** How many of a request's attempts may end in silence, which is slow to detect. */
  stalls: 3,
  /** Rounds of attempts at a copy that the store throttles, before the object is uploaded instead. */
  copyRounds: 4,
  /** Writes that may be answered with a conflict though nothing is there. S3 does that in a race. */
  emptyConflicts: 8,
  /** Locks that may be broken on one file. Each costs its holder a retry, and nothing else. */
  brokenLocks: 20,
  /** Rounds of one change to the manifest. Every lost round is another writer's success, so this bounds the writers. */
  swapRounds: 500,
  /** Rounds in a row that the store may throttle while no other writer changes the manifest. */
  throttledSwaps: 20,
  /** Attempts at a report that the store throttles, before the next heartbeat has to bring it. */
  throttledReports: 4,
  /** Rounds of the test for conditional writes. A lost reply or a collector can make a sound store fail one. */
  probeRounds: 3,
  /** Reads of a retained version that seems damaged. The bytes may have been spoiled on the way. */
  readsOfDamage: 3,
  /** Restarts of a read whose version was collected or withdrawn meanwhile. */
  restarts: 50,
  /** Restarts of a publish whose channel moved meanwhile. Each is another publisher's commit. */
  rebases: 100,
  /** Claims that one publish may lose. More than this points at a clock, and not at bad luck. */
  lostClaims: 2,
  /** The longest wait that a store's `Retry-After` can ask for. */
  retryAfterMs: 60_000,
} as const;

/** How long the store asked to be left alone, if it did. */
export function retryAfterMsOf(error: unknown): number {
  return Math.min((error instanceof SnapsetError && error.retryAfterMs) || 0, RETRY_LIMITS.retryAfterMs);
}

export function pause(runtime: Runtime, failures: number, signal?: AbortSignal, after?: unknown): Promise<void> {
  return sleep(runtime, retryAfterMsOf(after) + backoff(runtime, failures, 50, 3000), signal);
}
