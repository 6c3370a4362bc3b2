import { Dataset } from '@snapset/core';
import { systemRuntime } from '../../packages/core/src/runtime/system';

/** A dataset whose wall clock the test sets. A timer fires when the clock passes it, or on real time. */
export function withClock(store) {
  const timers = new Set();
  let skipped = 0;
  const clock = {
    now: Date.parse('2030-01-01T00:00:00Z'),
    advance(ms) {
      clock.now += ms;
      skipped += Math.max(ms, 0);
      for (const timer of [...timers]) if (timer.at <= clock.now) timer.fire();
    },
  };
  const setTimer = (ms, callback) => {
    const cancel = () => timers.delete(timer) && cancelReal();
    const timer = { at: clock.now + ms, fire: () => cancel() ?? callback() };
    const cancelReal = systemRuntime.setTimer(ms, timer.fire);
    timers.add(timer);
    return cancel;
  };
  const runtime = {
    ...systemRuntime,
    now: () => clock.now,
    elapsed: () => systemRuntime.elapsed() + skipped,
    setTimer,
  };
  // A minute of fake time must not look like a stalled request.
  return { clock, dataset: () => new Dataset({ store, runtime, retry: { attempts: 1, stallTimeoutMs: 1e9 } }) };
}
