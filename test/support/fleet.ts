import fs from 'node:fs';
import * as core from '@snapset/core';
import { stopped, tempDir } from './cleanup';
import { withClock } from './fake-runtime';
import { spyStore } from './spy-store';
import { items } from './trees';

export const MINUTE = 60_000;
export const down = () => Promise.reject(new core.SnapsetError('unreachable', 'down', { hint: '' }));
export const never = () => new Promise(() => {});
export const textOf = (snapshot) => fs.readFileSync(snapshot.path('n'), 'utf8');
export const isPackRead = ({ method, key }) => method === 'get' && key.includes('/packs/');

/** A promise to hold a request or a load on, and the way to let it go. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { opened, open };
}

/** A dataset that has the version "old", on a clock that the test sets, and workers that poll only when told to. */
export async function world(first = { keep: 1, grace: 0 }) {
  const store = spyStore();
  const { clock, dataset } = withClock(store);
  const release = (n, options = {}) => core.publish(dataset(), items({ n }), options);
  const newWorker = ({ load = textOf, dir = tempDir(), ...options } = {}) => {
    const [loads, events] = [[], []];
    const consumer = new core.PollingConsumer(dataset(), {
      dir,
      interval: '10d',
      load: (snapshot, context) => loads.push(textOf(snapshot)) && load(snapshot, context),
      onEvent: (event) => events.push(event),
      ...options,
    });
    const heard = (type) => events.filter((event) => event.type === type);
    return Object.assign(stopped(consumer), { dir, loads, heard, served: () => consumer.use((value) => value) });
  };
  const worker = async (options = {}) => {
    const consumer = newWorker(options);
    await consumer.start();
    await consumer.refresh();
    return consumer;
  };
  const workers = async () => (await core.status(dataset())).workers;
  const old = await release('old', first);
  return { store, clock, dataset, release, newWorker, worker, workers, old };
}
