// How many transfers to have in flight. The window tries a larger size, and keeps it if throughput follows.
import { MAX_PACK_BYTES } from '../format/limits';
import { forEachParallel, type Items, type Task } from '../runtime/concurrency';
import type { Runtime } from '../runtime/runtime';
import type { Traffic } from '../stores/traffic';

// Sizes count in full packs, and a smaller request as a share of one.
const SIZE = { first: 8, least: 0.25 };
const MOST_REQUESTS = 256;
const LOOK_MS = 50;
/** New connections carry nothing at first, and then fill the buffers on their way in one rush. */
const WARM_UP_MS = 100;
const SAMPLE_MS = 200;
const LONGEST_SAMPLE_MS = 3000;
/** Where a window's worth takes longer than this, waiting for each to end would take most of a transfer. */
const SLOW_MS = 1200;
const REST_MS = { first: 2000, longest: 30_000 };
/** Connections may have become slower since the best rate. */
const FORGETTING = 0.9;
/** After a trial that gained nothing. What chance has added goes again, and the next trial tells if that was too much. */
const GIVING_BACK = { belowGain: 1.05, factor: 0.8 };
/** The failures of one moment are one sign. */
const SHRINK_EVERY_MS = 500;

export interface WindowRules<T> {
  /** An item's share of the window. */
  shareOf(item: T): number;
  /** The window's largest size. */
  most: number;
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
  private size: number;
  private load = 0;
  private count = 0;
  private finished = 0;
  private setbacks: number;
  private shrunkAt = Number.NEGATIVE_INFINITY;
  private restUntil = 0;
  private restMs = REST_MS.first;
  private sampleMs = SAMPLE_MS;
  private sample: { at: number; moved: number; finished: number; lookAt: number } | undefined;
  private fullSince: number | undefined;
  /** The size before, while a larger one is on trial. */
  private before: number | undefined;
  /** A trial has to beat this, and not just the last sample, or chance would ratchet the size up. */
  private bestRate = 0;
  /** The last trial has ended the growth. A gain after that is most often chance, and has to show twice. */
  private isSteady = false;
  private unconfirmedGain: number | undefined;
  private wake = (): void => {};

  constructor(
    private readonly runtime: Runtime,
    private readonly traffic: Traffic,
    private readonly rules: Pick<WindowRules<unknown>, 'most' | 'partialBytes'>,
  ) {
    this.size = Math.min(SIZE.first, rules.most);
    this.setbacks = traffic.setbacks;
  }

  async enter(share: number): Promise<void> {
    const mostRequests = this.traffic.mostRequests ?? MOST_REQUESTS;
    for (this.heedSetbacks(); this.count >= mostRequests || this.isTooSmallFor(share); this.heedSetbacks()) {
      if (this.count < mostRequests) this.measure();
      if (this.count < mostRequests && !this.isTooSmallFor(share)) break;
      await new Promise<void>((resolve) => {
        const cancel = this.runtime.setTimer(LOOK_MS, resolve);
        this.wake = () => resolve(cancel());
      });
    }
    this.load += share;
    this.count++;
  }

  leave(share: number): void {
    this.load -= share;
    this.count--;
    this.finished += share;
    this.wake();
  }

  private isTooSmallFor(share: number): boolean {
    return this.count > 0 && this.load + share > this.size + 1e-6;
  }

  private heedSetbacks(): void {
    if (this.traffic.setbacks === this.setbacks) return;
    this.setbacks = this.traffic.setbacks;
    const now = this.runtime.elapsed();
    if (now - this.shrunkAt < SHRINK_EVERY_MS) return;
    [this.shrunkAt, this.bestRate, this.isSteady, this.unconfirmedGain] = [now, 0, false, undefined];
    this.settleAt(Math.max(Math.min(this.size, this.load) / 2, SIZE.least), REST_MS.first);
  }

  /** Called only while the window is full: otherwise its size is not what holds the transfer back. */
  private measure(): void {
    const now = this.runtime.elapsed();
    const isDraining = this.count > 1 && this.isTooSmallFor(0);
    if (now < this.restUntil || isDraining || (this.size >= this.rules.most && !this.before)) return;
    this.fullSince ??= now;
    if (now < this.fullSince + WARM_UP_MS) return;
    this.sample ??= { at: now, moved: this.moved(), finished: this.finished, lookAt: now + SAMPLE_MS };
    const { sample } = this;
    const hasTurnedOver = this.finished - sample.finished >= this.load && now >= sample.at + this.sampleMs;
    if (now < sample.lookAt && !hasTurnedOver) return;
    // Ever less often, since a look at uploads costs milliseconds.
    sample.lookAt = now + 2 * (now - sample.at);
    const rate = (this.moved() - sample.moved) / (now - sample.at);
    const isSlow = rate > 0 && this.load / rate > SLOW_MS;
    if (isSlow || hasTurnedOver) this.judge(rate, isSlow ? 2 : 1.5);
  }

  private judge(rate: number, growth: number): void {
    const { before, size, unconfirmedGain } = this;
    const gain = Math.min(rate / this.bestRate, unconfirmedGain ?? Number.POSITIVE_INFINITY);
    if (before !== undefined) {
      const isInDoubt = this.isSteady && unconfirmedGain === undefined && gain >= GIVING_BACK.belowGain;
      this.unconfirmedGain = isInDoubt ? gain : undefined;
      if (isInDoubt) {
        this.settleAt(before, 0);
        return;
      }
    }
    this.bestRate = Math.max(this.bestRate, rate);
    if (before !== undefined && !this.judgeTrial(before, gain)) return;
    this.settleAt(Math.min(Math.max(size * growth, this.load + 1), this.rules.most), 0);
    if (this.size > size) this.before = size;
  }

  /** Returns whether to go on growing. */
  private judgeTrial(before: number, gain: number): boolean {
    // To go on, at least half of the growth has to show. If less does, the window keeps twice as much as showed.
    this.isSteady = gain < (1 + this.size / before) / 2;
    if (!this.isSteady) return true;
    this.bestRate *= FORGETTING;
    const less = Math.max(before * GIVING_BACK.factor, Math.min(before, SIZE.first));
    this.settleAt(gain < GIVING_BACK.belowGain ? less : before * (2 * gain - 1), this.restMs);
    // The size is about right, and the transfer is long. A longer sample is less often lucky.
    this.sampleMs = Math.min(this.restMs / 2, LONGEST_SAMPLE_MS);
    this.restMs = Math.min(2 * this.restMs, REST_MS.longest);
    return false;
  }

  private settleAt(size: number, restMs: number): void {
    [this.size, this.sample, this.before, this.fullSince] = [size, undefined, undefined, undefined];
    this.restUntil = this.runtime.elapsed() + restMs;
  }

  private moved(): number {
    return this.finished + (this.rules.partialBytes?.() ?? 0) / MAX_PACK_BYTES;
  }
}
