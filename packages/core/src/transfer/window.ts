// Runs transfers side by side, and measures their throughput for the controller that decides how many.
import { MAX_PACK_BYTES } from '../format/limits';
import { forEachParallel, type Items, type Task } from '../runtime/concurrency';
import type { Runtime } from '../runtime/runtime';
import { MAX_REQUESTS } from '../stores/limits';
import type { Traffic } from '../stores/traffic';
import { FIRST_SAMPLE_MS, initialWindow, nextWindow, type WindowEvent, type WindowState } from './window-control';

const CHECK_INTERVAL_MS = 50;
/** New connections carry nothing at first, and then fill the buffers on their way in one rush. */
const WARM_UP_MS = 100;
/** Where a window's worth takes longer than this, waiting for each transfer to end would take most of the job. */
const SLOW_MS = 1200;

export interface WindowRules<T> {
  /** An item's share of the window, where a full pack is 1. */
  shareOf(item: T): number;
  maxSize: number;
  /** The bytes that the transfers under way have moved so far, where that can be known. */
  partialBytes?(): number;
  signal?: AbortSignal;
}

/** At first, 32 small requests are in flight. */
export function shareOfBytes(bytes: number): number {
  return Math.min(Math.max(bytes / MAX_PACK_BYTES, 1 / 4), 1);
}

/** Runs transfers in any order. It takes the next item only when the last has found room. */
export function inWindow<T>(
  { runtime, traffic }: { runtime: Runtime; traffic: Traffic },
  items: Items<T>,
  rules: WindowRules<T>,
  task: Task<T, void>,
): Promise<void> {
  const window = new Window(runtime, traffic, rules);
  async function* admitted(): AsyncGenerator<T> {
    for await (const item of items) {
      await window.enter(rules.shareOf(item));
      yield item;
    }
  }
  return forEachParallel(
    admitted(),
    { concurrency: Number.POSITIVE_INFINITY, signal: rules.signal },
    async (item, signal) => {
      const share = rules.shareOf(item);
      try {
        await task(item, signal);
      } finally {
        window.leave(share);
      }
    },
  );
}

class Window {
  private state: WindowState;
  /** The shares of the transfers that are under way, and of those that have finished. */
  private load = 0;
  private finished = 0;
  private requests = 0;
  private failuresSeen: number;
  private sample: { at: number; moved: number; finished: number; checkAt: number } | undefined;
  private fullSince: number | undefined;
  private wake = (): void => {};

  constructor(
    private readonly runtime: Runtime,
    private readonly traffic: Traffic,
    private readonly rules: Pick<WindowRules<unknown>, 'maxSize' | 'partialBytes'>,
  ) {
    this.state = initialWindow(rules.maxSize);
    this.failuresSeen = traffic.transientFailures;
  }

  async enter(share: number): Promise<void> {
    while (!this.hasRoomFor(share)) {
      await new Promise<void>((resolve) => {
        const cancel = this.runtime.setTimer(CHECK_INTERVAL_MS, resolve);
        this.wake = () => resolve(cancel());
      });
    }
    this.load += share;
    this.requests++;
  }

  leave(share: number): void {
    this.load -= share;
    this.requests--;
    this.finished += share;
    this.wake();
  }

  private hasRoomFor(share: number): boolean {
    if (this.traffic.transientFailures > this.failuresSeen)
      this.apply({ type: 'failure', now: this.runtime.elapsed(), load: this.load });
    this.failuresSeen = this.traffic.transientFailures;
    if (this.requests >= (this.traffic.maxRequests ?? MAX_REQUESTS)) return false;
    // Measure only while the window is full. Otherwise its size is not what holds the transfer back.
    if (this.isTooSmallFor(share)) this.measure();
    return !this.isTooSmallFor(share);
  }

  private isTooSmallFor(share: number): boolean {
    return this.requests > 0 && this.load + share > this.state.size + 1e-6;
  }

  private measure(): void {
    const { size, maxSize, sizeBeforeProbe, restUntil, sampleMs } = this.state;
    const now = this.runtime.elapsed();
    const isDraining = this.requests > 1 && this.isTooSmallFor(0);
    if (now < restUntil || isDraining || (size >= maxSize && !sizeBeforeProbe)) return;
    this.fullSince ??= now;
    if (now < this.fullSince + WARM_UP_MS) return;
    this.sample ??= { at: now, moved: this.moved(), finished: this.finished, checkAt: now + FIRST_SAMPLE_MS };
    const { sample, load } = this;
    const hasTurnedOver = this.finished - sample.finished >= load && now >= sample.at + sampleMs;
    if (now < sample.checkAt && !hasTurnedOver) return;
    // Check less and less often, since asking how far the uploads have got costs milliseconds.
    sample.checkAt = now + 2 * (now - sample.at);
    const rate = (this.moved() - sample.moved) / (now - sample.at);
    const isSlow = rate > 0 && load / rate > SLOW_MS;
    if (isSlow || hasTurnedOver) this.apply({ type: 'sample', now, load, rate, growth: isSlow ? 2 : 1.5 });
  }

  private apply(event: WindowEvent): void {
    const next = nextWindow(this.state, event);
    if (next === this.state) return;
    this.state = next;
    this.sample = undefined;
    this.fullSince = undefined;
  }

  private moved(): number {
    return this.finished + (this.rules.partialBytes?.() ?? 0) / MAX_PACK_BYTES;
  }
}
