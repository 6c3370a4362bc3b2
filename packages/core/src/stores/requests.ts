import { abortedError, SnapsetError, throwIfAborted, unreachable } from '../errors';
import { KIB } from '../format/limits';
import { defaultValueOf } from '../input/option-shapes';
import { CONNECTION } from '../options';
import { childController } from '../runtime/concurrency';
import { pause, RETRY_LIMITS } from '../runtime/retries';
import type { Runtime } from '../runtime/runtime';
import type { Traffic } from './traffic';

export interface RetryPolicy {
  attempts: number;
  stallTimeoutMs: number;
}

export const DEFAULT_RETRY: RetryPolicy = {
  attempts: defaultValueOf(CONNECTION.attempts),
  stallTimeoutMs: defaultValueOf(CONNECTION.stallTimeout),
};

/**
 * A copy shows no progress, nor does an upload that a proxy has buffered or that goes through a client of the user's.
 * So the silence that they are allowed is enough for this rate, and for less on each further attempt.
 */
const SLOWEST_BYTES_PER_SECOND = 256 * KIB;

const CHECKS_PER_DEADLINE = 5;

export interface RequestPlan {
  signal?: AbortSignal;
  /** Bytes that must move before the store can answer. */
  bytes?: number;
  /** How long the store may hold the request back before it sends it. */
  heldMs?: number;
  /** Changes while bytes are moving. */
  progress?: () => string;
}

/** One attempt under a stall watchdog. */
export interface Attempt {
  signal: AbortSignal;
  /** Waits for one step, but no longer than the stall time-out and the caller's signal allow. */
  step<T>(pending: T | Promise<T>, progress?: RequestPlan['progress']): Promise<T>;
  /** Closes the connection if the attempt did not run to its end. Only the first call counts. */
  end(completed: boolean): void;
}

/** The one place that retries and that detects stalls. */
export class Requests {
  readonly stalls = new WeakSet<SnapsetError>();

  constructor(
    private readonly url: string,
    readonly runtime: Runtime,
    private readonly policy: RetryPolicy,
    readonly traffic: Traffic,
  ) {}

  /** The same policy, for another store. */
  to(url: string): Requests {
    return new Requests(url, this.runtime, this.policy, this.traffic);
  }

  begin({ signal, bytes = 0, heldMs = 0 }: RequestPlan): Attempt {
    throwIfAborted(signal);
    const { controller, detach } = childController(signal);
    const deadlineMs = heldMs + this.policy.stallTimeoutMs * (1 + bytes / (15 * SLOWEST_BYTES_PER_SECOND));
    let interrupt: ((error: unknown) => void) | undefined;
    controller.signal.addEventListener('abort', () => interrupt?.(abortedError(signal ?? controller.signal)));
    let hasEnded = false;
    return {
      signal: controller.signal,
      step: (pending, progress) =>
        new Promise((resolve, reject) => {
          const cancel = this.afterSilence(deadlineMs, progress, () => interrupt?.(this.stalled(deadlineMs)));
          const fail = (error: unknown): void => {
            cancel();
            reject(signal?.aborted ? abortedError(signal) : this.classify(error));
          };
          interrupt = fail;
          Promise.resolve(pending).then((value) => {
            cancel();
            resolve(value);
          }, fail);
          if (signal?.aborted) fail(undefined);
        }),
      end: (completed) => {
        detach();
        interrupt = undefined;
        if (!completed && !hasEnded) controller.abort();
        hasEnded = true;
      },
    };
  }

  async once<T>(plan: RequestPlan, request: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const attempt = this.begin(plan);
    let completed = false;
    try {
      const result = await attempt.step(request(attempt.signal), plan.progress);
      completed = true;
      return result;
    } finally {
      attempt.end(completed);
    }
  }

  /** Makes a request that is safe to repeat. */
  send<T>(plan: RequestPlan, request: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return this.retryInTurn(plan.signal, (number) =>
      this.once({ ...plan, bytes: (plan.bytes ?? 0) * number }, request),
    );
  }

  /** Each attempt counts against the limit on requests at once. */
  retryInTurn<T>(signal: AbortSignal | undefined, attempt: (number: number) => Promise<T>): Promise<T> {
    return this.retry(signal, async (number) => {
      const leave = await this.traffic.enter(signal);
      return attempt(number).finally(leave);
    });
  }

  async retry<T>(signal: AbortSignal | undefined, attempt: (number: number) => Promise<T>): Promise<T> {
    for (let number = 1, stalls = 0; ; number++) {
      try {
        return await attempt(number);
      } catch (error) {
        if (!(error instanceof SnapsetError) || !error.transient || number >= this.policy.attempts) throw error;
        if (this.stalls.has(error) && ++stalls >= RETRY_LIMITS.stalls) throw error;
        this.traffic.transientFailures++;
        await pause(this.runtime, number, signal, error);
      }
    }
  }

  /** Checks the progress only a few times in a deadline, so that a quick request never pays for it. */
  private afterSilence(ms: number, progress: RequestPlan['progress'], callback: () => void): () => void {
    if (!progress) return this.runtime.setTimer(ms, callback);
    let last = '';
    let silentChecks = 0;
    const check = (): void => {
      const mark = progress();
      silentChecks = mark === last ? silentChecks + 1 : 1;
      last = mark;
      if (silentChecks === CHECKS_PER_DEADLINE) callback();
      else cancel = this.runtime.setTimer(ms / CHECKS_PER_DEADLINE, check);
    };
    let cancel = this.runtime.setTimer(ms / CHECKS_PER_DEADLINE, check);
    return () => cancel();
  }

  private stalled(ms: number): SnapsetError {
    const error = unreachable(this.url, `no answer for ${Math.round(ms / 100) / 10} s`);
    this.stalls.add(error);
    return error;
  }

  /** What an adapter did not translate is most often a connection that broke in the middle of a body. */
  private classify(error: unknown): SnapsetError {
    return error instanceof SnapsetError ? error : unreachable(this.url, error);
  }
}
