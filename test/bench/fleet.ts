// What a rollout costs in requests. The controller is real; the workers are only their reports, on a hurried clock.
import * as core from '@snapset/core';
import { paperFleet } from '../support/rollouts';
import { spyStore } from '../support/spy-store';
import { table } from './report';

const WORKERS = 10_000;
const KEYS_A_PAGE = 1000;

export async function rolloutRequests() {
  const store = spyStore();
  const fleet = paperFleet(store, WORKERS);
  const release = (channel) => core.publish(fleet.dataset(), [{ path: 'n', content: channel }], { channel });
  await release('latest');
  await release('next');
  await fleet.step();
  const [startedAt, writesBefore] = [fleet.runtime.elapsed(), fleet.writes];
  const counts = {};
  const count = (what, amount = 1) => Object.assign(counts, { [what]: (counts[what] ?? 0) + amount });
  store.after = ({ method, key }, result) => {
    store.calls.length = 0;
    if (method === 'list') count('Controller: pages of listings', Math.ceil(result.objects.length / KEYS_A_PAGE));
    else
      count(
        `Controller: ${method === 'get' ? 'reads' : 'writes'} of ${key === 'manifest.json' ? 'the manifest' : 'reports'}`,
      );
  };
  await fleet.rollout('next', { bake: undefined });
  const seconds = (fleet.runtime.elapsed() - startedAt) / 1000;
  const heartbeats = Math.round((WORKERS * seconds) / 60);
  count('Workers: writes of reports', fleet.writes - writesBefore);
  count('Workers: what their heartbeats alone would be', heartbeats);
  return table(
    [`A default rollout to ${WORKERS} workers, which took ${Math.round(seconds / 60)} minutes`, 'Requests'],
    Object.entries(counts),
  );
}
