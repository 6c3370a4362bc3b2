import { SnapsetError } from '../errors';

const throttled = new WeakSet<SnapsetError>();

/** For a request that the store turned away unperformed. Unlike other transient failures, it leaves no write in doubt. */
export function throttledError(message: string, hint: string, retryAfterMs?: number): SnapsetError {
  const error = new SnapsetError('unreachable', message, { hint, retryAfterMs });
  throttled.add(error);
  return error;
}

export function wasThrottled(error: unknown): boolean {
  return error instanceof SnapsetError && throttled.has(error);
}
