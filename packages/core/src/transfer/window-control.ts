// Decides how many transfers to have in flight. It probes a larger size, and keeps it if throughput follows.
// Sizes are counted in full packs, and times in milliseconds.

const FIRST_SIZE = 8;
const MIN_SIZE = 0.25;
export const FIRST_SAMPLE_MS = 200;
const MAX_SAMPLE_MS = 3000;
const FIRST_REST_MS = 2000;
const MAX_REST_MS = 30_000;
/** The best rate is lowered after each failed probe, because connections may have become slower since. */
const BEST_RATE_DECAY = 0.9;
/** A smaller gain than this is taken for no gain. */
const MIN_GAIN = 1.05;
/** If more concurrency did not help, shrink by 20%. The next probe can restore it. */
const SHRINK_FACTOR = 0.8;
/** Failures that are closer together than this count as one. */
const SHRINK_INTERVAL_MS = 500;

export interface WindowState {
  size: number;
  maxSize: number;
  /** The size before the probe that is under way, if there is one. */
  sizeBeforeProbe?: number;
  /** A probe has to beat this, and not just the last sample, or chance would ratchet the size up. */
  bestRate: number;
  /** The last probe ended the growth. A gain after that is most often chance, so it has to show twice. */
  isSteady: boolean;
  unconfirmedGain?: number;
  /** How long the next sample should last. */
  sampleMs: number;
  /** No sample is taken before this time. */
  restUntil: number;
  /** How long to rest after the next probe that fails. */
  restMs: number;
  shrunkAt: number;
}

/** `load` is the part of the window that is in use. */
export type WindowEvent = { now: number; load: number } & (
  | { type: 'failure' }
  | { type: 'sample'; rate: number; growth: number }
);

export function initialWindow(maxSize: number): WindowState {
  return {
    size: Math.min(FIRST_SIZE, maxSize),
    maxSize,
    bestRate: 0,
    isSteady: false,
    sampleMs: FIRST_SAMPLE_MS,
    restUntil: 0,
    restMs: FIRST_REST_MS,
    shrunkAt: Number.NEGATIVE_INFINITY,
  };
}

/** Returns the same state if the event changes nothing. */
export function nextWindow(state: WindowState, event: WindowEvent): WindowState {
  const { now, load } = event;
  const { size, sizeBeforeProbe: before } = state;
  const settled = { ...state, sizeBeforeProbe: undefined, unconfirmedGain: undefined, restUntil: now };
  if (event.type === 'failure') {
    if (now - state.shrunkAt < SHRINK_INTERVAL_MS) return state;
    const half = Math.max(Math.min(size, load) / 2, MIN_SIZE);
    return { ...settled, size: half, bestRate: 0, isSteady: false, shrunkAt: now, restUntil: now + FIRST_REST_MS };
  }

  const bestRate = Math.max(state.bestRate, event.rate);
  const larger = Math.min(Math.max(size * event.growth, load + 1), state.maxSize);
  const probing = { ...settled, bestRate, size: larger, sizeBeforeProbe: larger > size ? size : undefined };
  if (before === undefined) return { ...probing, unconfirmedGain: state.unconfirmedGain };

  const gain = Math.min(event.rate / state.bestRate, state.unconfirmedGain ?? Number.POSITIVE_INFINITY);
  if (state.isSteady && state.unconfirmedGain === undefined && gain >= MIN_GAIN)
    return { ...settled, size: before, unconfirmedGain: gain };
  // To go on growing, at least half of the growth has to show as throughput.
  if (!(gain < (1 + size / before) / 2)) return { ...probing, isSteady: false };
  return {
    ...settled,
    // If less shows, the window keeps twice as much as did.
    size: gain < MIN_GAIN ? Math.max(before * SHRINK_FACTOR, Math.min(before, FIRST_SIZE)) : before * (2 * gain - 1),
    bestRate: bestRate * BEST_RATE_DECAY,
    isSteady: true,
    restUntil: now + state.restMs,
    restMs: Math.min(2 * state.restMs, MAX_REST_MS),
    // The size is about right, and the transfer is long. A longer sample is less often lucky.
    sampleMs: Math.min(state.restMs / 2, MAX_SAMPLE_MS),
  };
}
