import { setTimeout as delay } from 'node:timers/promises';
import { type SnapsetError, toSnapsetError } from '@snapset/core';
import { errorFields } from '../text';
import type { Part, Problem } from './api';

const MIN_REST_MS = 900;
/** A page waits this long for a fresh answer, and then gets the last one. */
const PATIENCE_MS = 300;

/** The last answer to one question to the store. It is asked again only while a page wants it, and once for all pages. */
export class Reading<T> {
  last: { value: T; askedAt: number } | undefined;
  /** Why the last attempt failed, if it did. */
  error: SnapsetError | undefined;
  private running: { since: number; ended: Promise<void> } | undefined;
  private restUntil = 0;
  private mark: unknown;

  /** `restMs` is how long an answer is used before the question is asked again. */
  constructor(
    private readonly read: () => Promise<T>,
    private readonly restMs: number | ((tookMs: number) => number) = MIN_REST_MS,
  ) {}

  /** A `mark` that differs from the one before says that the answer may have changed, and ends the rest. */
  async refresh(mark?: unknown): Promise<void> {
    if (!this.running && (performance.now() >= this.restUntil || mark !== this.mark)) {
      this.mark = mark;
      this.running = { since: performance.now(), ended: this.run() };
    }
    if (this.running && this.waitingForMs < PATIENCE_MS) await Promise.race([this.running.ended, delay(PATIENCE_MS)]);
  }

  /** Why the last answer is not the present state. Retries can take a minute to fail, and the page says so long before. */
  problem(limitMs = Number.POSITIVE_INFINITY): Problem | undefined {
    if (this.error) return errorFields(this.error);
    if (this.waitingForMs > limitMs)
      return { code: 'slow', message: 'A request is taking too long', hint: 'This page goes on trying.' };
    // Nobody has asked for a while, so the last answer is old through no fault of the store.
    const restedMs = this.running && this.last ? this.running.since - this.restUntil : 0;
    return restedMs > limitMs ? { code: 'old', message: 'The store is being read again', hint: '' } : undefined;
  }

  part<U>(show: (value: T) => U, limitMs?: number): Part<U> {
    return { value: this.last && show(this.last.value), problem: this.problem(limitMs) };
  }

  private get waitingForMs(): number {
    return this.running ? performance.now() - this.running.since : 0;
  }

  private async run(): Promise<void> {
    const askedAt = Date.now();
    try {
      this.last = { value: await this.read(), askedAt };
      this.error = undefined;
    } catch (error) {
      this.error = toSnapsetError(error);
    }
    const restMs = typeof this.restMs === 'number' ? this.restMs : this.restMs(this.waitingForMs);
    this.restUntil = performance.now() + (this.error ? MIN_REST_MS : restMs);
    this.running = undefined;
  }
}
