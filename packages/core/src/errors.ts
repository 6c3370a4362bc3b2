/** What went wrong, grouped by what the caller should do about it. The values are stable. */
export type ErrorCode =
  // Correct the call or the source.
  | 'invalid_input'
  | 'source_changed'
  | 'unsupported'
  // Someone else moved the channel: look, then try again.
  | 'conflict'
  // Do not trust what the store returned.
  | 'integrity'
  | 'signature'
  // Check the URL, the credentials or the network.
  | 'not_found'
  | 'unreachable'
  | 'access_denied'
  // Read the manifest before doing anything else: the commit may have happened.
  | 'outcome_unknown'
  // The version was turned down by a validator, or by `load`.
  | 'rejected'
  // Local conditions.
  | 'disk'
  | 'not_ready'
  | 'timeout'
  | 'aborted'
  | 'internal';

export interface SnapsetErrorOptions {
  /** What to do about it. */
  hint: string;
  cause?: unknown;
  /** The same request may succeed later. Default: true for `unreachable` alone. */
  transient?: boolean;
  /** How long the store asked to be left alone. snapset waits that long before it tries again, up to a minute. */
  retryAfterMs?: number;
}

const BRAND = Symbol.for('snapset.error');
/** It is a string, since a symbol cannot pass between threads. */
const ADVISES_CHANGE = 'advisesChange';

/** Every failure that snapset reports. Branch on `code`; show `message` and `hint`. */
export class SnapsetError extends Error {
  readonly code: ErrorCode;
  readonly hint: string;
  readonly transient: boolean;
  readonly retryAfterMs?: number;

  constructor(code: ErrorCode, message: string, options: SnapsetErrorOptions) {
    super(message, { cause: options.cause });
    this.name = 'SnapsetError';
    this.code = code;
    this.hint = options.hint;
    this.transient = options.transient ?? code === 'unreachable';
    this.retryAfterMs = options.retryAfterMs;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** `instanceof` holds even where the ESM and CommonJS builds meet in one process. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}

export function invalidInput(message: string, hint: string, cause?: unknown): SnapsetError {
  return new SnapsetError('invalid_input', message, { hint, cause });
}

/**
 * An error whose remedy is to change the dataset, as by publishing or promoting. A mirror would refuse that, so
 * `withAdviceForCopy` has to know. The mark is not enumerable, because it is no part of the public API.
 */
export function errorAdvisingChange(code: ErrorCode, message: string, options: SnapsetErrorOptions): SnapsetError {
  return Object.defineProperty(new SnapsetError(code, message, options), ADVISES_CHANGE, { value: true });
}

/** It takes an error, or the fields of one that a worker thread has sent. */
export function advisesChange(error: object): boolean {
  return ADVISES_CHANGE in error;
}

const MAX_NAMED = 5;

/** Quotes the first few names, and counts the rest. */
export function someOf(names: string[]): string {
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  return names.slice(0, MAX_NAMED).map(quote).join(', ') + more;
}

export function integrityError(message: string, cause?: unknown): SnapsetError {
  return errorAdvisingChange('integrity', message, {
    hint: 'Run `snapset verify` on the dataset; `snapset publish --full` replaces a damaged version.',
    cause,
  });
}

export function unreachable(url: string, cause: unknown, hint = 'Check the endpoint and the network.'): SnapsetError {
  return new SnapsetError('unreachable', `Cannot reach ${url}: ${messageOf(cause)}`, { hint, cause });
}

export function abortedError(signal: AbortSignal): SnapsetError {
  return new SnapsetError('aborted', 'Stopped before finishing', {
    hint: 'Run it again to resume.',
    cause: signal.reason,
  });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortedError(signal);
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is SnapsetError {
  return error instanceof SnapsetError && codes.includes(error.code);
}

/** Undefined if the store cannot do that, as over HTTP, or if the permissions do not allow it. */
export async function unlessRefused<T>(request: () => Promise<T>): Promise<T | undefined> {
  try {
    return await request();
  } catch (error) {
    if (hasCode(error, 'unsupported', 'access_denied')) return undefined;
    throw error;
  }
}

/** Undefined if what was read is damaged. */
export async function unlessDamaged<T>(read: () => Promise<T>): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (hasCode(error, 'integrity')) return undefined;
    throw error;
  }
}

/** The `code` of a Node.js system error, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  if (typeof error !== 'object' || error === null || error instanceof SnapsetError) return undefined;
  return 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function messageOf(error: unknown): string {
  if (typeof error !== 'object' || error === null || !('message' in error)) return String(error);
  // A refused dual-stack connection is an AggregateError with a code and no message.
  return String(error.message) || (systemCode(error) ?? String(error));
}

/** Users' text inside a message: delimited, on one line, and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 400 ? `${text.slice(0, 400)}…` : text);
}

const DISK_HINTS: Record<string, string> = {
  ENOSPC: 'Free some space on that disk.',
  EDQUOT: 'Free some space, or raise the disk quota.',
  EROFS: 'Use a folder on a writable file system.',
  EACCES: "Check the folder's owner and permissions.",
  EPERM: "Check the folder's owner and permissions.",
  EMFILE: 'Raise the limit on open files (ulimit -n).',
  ENAMETOOLONG: 'Use a folder with a shorter path.',
};

/** Gives a code and a hint to whatever was thrown. */
export function toSnapsetError(error: unknown): SnapsetError {
  if (error instanceof SnapsetError) return error;
  const code = systemCode(error);
  if (code !== undefined && /^E[A-Z]+$/.test(code)) {
    const hint = DISK_HINTS[code] ?? 'Check that path and its disk, then try again.';
    return new SnapsetError('disk', `Disk operation failed: ${messageOf(error)}`, { hint, cause: error });
  }
  return new SnapsetError('internal', messageOf(error), {
    hint: 'This is unexpected; report it with the stack trace (SNAPSET_DEBUG=1 prints it).',
    cause: error,
  });
}
