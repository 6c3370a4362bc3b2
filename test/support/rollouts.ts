import * as core from '@snapset/core';
import { isInWave } from '../../packages/core/src/format/rollout';
import { systemRuntime } from '../../packages/core/src/runtime/system';
import { manifestOf, spyStore } from './spy-store';
import { items } from './trees';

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
 * `names` is the fleet, and may be changed. With `isOld`, the reports are those of 0.2.0.
 */
export function paperFleet(
  store,
  count,
  { heartbeatMs = 60_000, behave = () => {}, between = () => {}, startAt = Date.now(), isOld = false } = {},
) {
  const names = Array.from({ length: count }, (_, n) => `worker-${n}`);
  const reports = new Map();
  const inner = store.inner ?? store;
  const soundReport = (name, release, running) => {
    const isIn = running && isInWave(running, name);
    const salt = running?.release.wave.salt;
    const report = {
      ...{ format: 1, name, channel: 'latest', heartbeatMs, startedAt: '2029-01-01T00:00:00.000Z' },
      version: (isIn ? running.release : release).version,
      answered: isIn && running.rollCall > 0 ? { salt, rollCall: running.rollCall } : undefined,
    };
    const rollout = running && { salt, isMember: isIn, hasTakenUp: isIn };
    return isOld ? report : { ...report, folder: `folder of ${name}`, rollout };
  };
  const step = async () => {
    const { release, rollout } = (await manifestOf(store)).channels.latest;
    const running = rollout?.end ? undefined : rollout;
    for (const [n, name] of [...names].entries()) {
      const report = soundReport(name, release, running);
      if (behave(report, running && isInWave(running, name) ? running : undefined) === false) continue;
      if (report.rollout && report.error?.version === running.release.version)
        report.rollout.failure = report.error.message;
      const last = reports.get(name);
      const text = JSON.stringify(report);
      const now = runtime.now();
      if (last?.report.stopped && report.stopped) continue;
      if (last?.text === text && now < last.at + heartbeatMs) continue;
      // The first heartbeats are spread out, as a real fleet's are.
      reports.set(name, { text, report, at: last || running ? now : now - (n * heartbeatMs) / count });
      const needsCopy = report.stopped && report.rollout?.hasTakenUp;
      const copies = needsCopy ? [{ ...report, name: `stopped-${fleet.writes}`, copyOf: report.name }] : [];
      for (const each of [report, ...copies]) {
        const body = Buffer.from(JSON.stringify({ ...each, at: new Date(reports.get(name).at).toISOString() }));
        fleet.writes++;
        await inner.put(`consumers/${each.name}.json`, body, {});
      }
    }
    await between(running);
  };
  const runtime = hurriedRuntime(step, startAt);
  const dataset = () => new core.Dataset({ store, runtime, retry: { attempts: 1 } });
  const liveReports = () => [...reports.values()].map(({ report }) => report).filter(({ stopped }) => !stopped);
  const fleet = {
    names,
    writes: 0,
    runtime,
    dataset,
    step,
    on: (id) => liveReports().flatMap(({ name, version }) => (version === id ? [name] : [])),
    rollout: (version, options = {}) => step().then(() => core.rollout(dataset(), version, { bake: '5s', ...options })),
  };
  return fleet;
}

/** The channel `latest` has a stable version and a paper fleet, and `next` has a new version. */
export async function paperWorld(count, how = {}, { sign } = {}) {
  const store = spyStore();
  const fleet = paperFleet(store, count, how);
  const publish = (n, options) => core.publish(fleet.dataset(), items({ n }), { sign, ...options });
  const stable = (await publish('stable')).version;
  const next = (await publish('next', { channel: 'next' })).version;
  const channel = async () => (await core.status(fleet.dataset())).channels.find(({ name }) => name === 'latest');
  return { store, fleet, publish, stable, next, channel, dataset: fleet.dataset };
}

/** For `behave`: changes only the reports of the workers that a wave has reached. */
export const onceIn = (change) => (report, rollout) => (rollout ? change(report, rollout) : undefined);

export const BAD_NEWS = 'it is <b>bad</b>';

/** Gives the report an error about the version that it runs. */
export function failOn(report) {
  return Object.assign(report, { error: { code: 'rejected', message: BAD_NEWS, version: report.version } });
}

/** Begins a rollout, and stops its controller at the first look that `stopAt` accepts. */
export async function leaveStanding(start, stopAt = () => true) {
  const controller = new AbortController();
  const onUpdate = (progress) => stopAt(progress) && controller.abort();
  await expect(start({ signal: controller.signal, onUpdate })).rejects.toMatchObject({ code: 'aborted' });
}
