import * as core from '@snapset/core';
import { isInWave } from '../../packages/core/src/format/rollout';
import { systemRuntime } from '../../packages/core/src/runtime/system';
import { manifestOf } from './spy-store';

/** A runtime on which every wait ends at once, and the clock jumps to its end. `onWait` runs before each long one. */
function hurriedRuntime(onWait, start) {
  let elapsed = 0;
  const setTimer = (ms, callback) => {
    // Those are watchdogs, which should not fire.
    if (ms > 10_000) return () => {};
    let isCancelled = false;
    Promise.resolve(ms >= 1000 && onWait()).then(() => {
      elapsed += ms;
      if (!isCancelled) callback();
    });
    return () => {
      isCancelled = true;
    };
  };
  return { ...systemRuntime, now: () => start + elapsed, elapsed: () => elapsed, setTimer };
}

/**
 * Workers that are nothing but their reports, and a controller on a hurried clock. Between its looks, each worker
 * does what a sound one would, and then `behave(report, rollout)` may change its report, or return false for silence.
 */
export function paperFleet(
  store,
  count,
  { heartbeatMs = 60_000, behave = () => {}, between = () => {}, startAt = Date.now() } = {},
) {
  const reports = new Map();
  const inner = store.inner ?? store;
  const step = async () => {
    const { release, rollout } = (await manifestOf(store)).channels.latest;
    const running = rollout?.end ? undefined : rollout;
    for (let n = 0; n < count; n++) {
      const name = `worker-${n}`;
      const isIn = running && isInWave(running, name);
      const report = {
        ...{ format: 1, name, channel: 'latest', heartbeatMs, startedAt: '2029-01-01T00:00:00.000Z' },
        version: (isIn ? running.release : release).version,
        answered:
          isIn && running.rollCall > 0 ? { salt: running.release.wave.salt, rollCall: running.rollCall } : undefined,
      };
      if (behave(report, isIn ? running : undefined) === false) continue;
      const [last, text, now] = [reports.get(name), JSON.stringify(report), runtime.now()];
      if (last?.text === text && (now < last.at + heartbeatMs || report.stopped)) continue;
      // The first heartbeats are spread out, as a real fleet's are.
      reports.set(name, { text, report, at: last ? now : now - (n * heartbeatMs) / count });
      const body = Buffer.from(JSON.stringify({ ...report, at: new Date(reports.get(name).at).toISOString() }));
      fleet.writes++;
      await inner.put(`consumers/${name}.json`, body, {});
    }
    await between(running);
  };
  const runtime = hurriedRuntime(step, startAt);
  const dataset = () => new core.Dataset({ store, runtime, retry: { attempts: 1 } });
  const fleet = {
    writes: 0,
    runtime,
    dataset,
    step,
    on: (id) => [...reports.values()].filter(({ report }) => report.version === id).map(({ report }) => report.name),
    rollout: (version, options = {}) => step().then(() => core.rollout(dataset(), version, { bake: '5s', ...options })),
  };
  return fleet;
}

/** Begins a rollout, and stops its controller at the first look that `stopAt` accepts. */
export async function leaveStanding(start, stopAt = () => true) {
  const controller = new AbortController();
  const onUpdate = (progress) => stopAt(progress) && controller.abort();
  await expect(start({ signal: controller.signal, onUpdate })).rejects.toMatchObject({ code: 'aborted' });
}
