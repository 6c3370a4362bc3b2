import { setTimeout as delay } from 'node:timers/promises';
import { type SnapsetError, toSnapsetError } from '@snapset/core';

const MIN_REST_MS = 900;
/** A page waits this long for a fresh answer, and then gets the last one. */
const PATIENCE_MS = 400;

/** The last answer to one question to the store. It is asked again only while a page wants it, and once for all pages. */
export class Reading<T> {
  last: { value: T; askedAt: number } | undefined;
  /** Why the last attempt failed, if it did. */
  error: SnapsetError | undefined;
  private running: { since: number; ended: Promise<void> } | undefined;
  private restUntil = 0;

  constructor(private readonly read: () => Promise<T>) {}

  get waitingForMs(): number {
    return this.running ? performance.now() - this.running.since : 0;
  }

  async refresh(): Promise<void> {
    if (!this.running && performance.now() >= this.restUntil)
      this.running = { since: performance.now(), ended: this.run() };
    if (this.running && this.waitingForMs < PATIENCE_MS) await Promise.race([this.running.ended, delay(PATIENCE_MS)]);
  }

  private async run(): Promise<void> {
    const askedAt = Date.now();
    try {
      this.last = { value: await this.read(), askedAt };
      this.error = undefined;
    } catch (error) {
      this.error = toSnapsetError(error);
    }
    this.restUntil = performance.now() + MIN_REST_MS;
    this.running = undefined;
  }
}
