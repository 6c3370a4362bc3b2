import * as core from '@snapset/core';
import { withClock } from './fake-runtime';
import { spyStore } from './spy-store';
import { items } from './trees';

export const HOUR = 3_600_000;

/** A store for many datasets, on a clock that the test sets. */
export function bucketWorld() {
  const store = spyStore();
  const { clock, dataset: root } = withClock(store);
  const at = (name) => (name === '' ? root() : root().below(name));
  const publish = (name, n, options = {}) => core.publish(at(name), items({ n }), options);
  const put = (key, text) => store.inner.put(key, Buffer.from(text), {});
  const report = (name, worker, fields) => {
    const base = { format: 1, name: worker, channel: 'latest', heartbeatMs: 60_000, at: new Date(clock.now) };
    return put(`${name}/consumers/${worker}.json`, JSON.stringify({ ...base, ...fields }));
  };
  const list = async () => (await core.list(root())).datasets;
  const row = async (name) => (await list()).find((dataset) => dataset.name === name);
  return { store, clock, root, at, publish, put, report, list, row };
}
