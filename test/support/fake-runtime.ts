import { Dataset } from '@snapset/core';
import { systemRuntime } from '../../packages/core/src/runtime/runtime';

/** A dataset whose wall clock the test sets. A timer fires when the clock passes it, or on real time. */
export function withClock(store) {
  const timers = new Set();
  const clock = {
    now: Date.parse('2030-01-01T00:00:00Z'),
    advance(ms) {
      clock.now += ms;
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
  const runtime = { ...systemRuntime, now: () => clock.now, setTimer };
  // A minute of fake time must not look like a stalled request.
  return { clock, dataset: () => new Dataset({ store, runtime, retry: { attempts: 1, stallTimeoutMs: 1e9 } }) };
}
