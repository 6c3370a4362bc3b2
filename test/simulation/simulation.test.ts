import { DRAFT_EVENTS } from './draft-scenario';
import { FLEET_EVENTS } from './fleet-scenario';
import { FLAWS } from './rollout-scenario';
import { buildSimulation } from './run';
import { STORE_FAULTS } from './store';

const ALSO = ['restart', 'outage', 'full disk', 'lost file', 'slow load', 'failing load', 'hanging load'];
const STORAGE = ['borrowing', 'deltas', 'stored as a delta', 'deltas from two versions'];
const WORK = ['publish', 'promote', 'rollback', 'pin', 'unpin', 'pull', 'switch', 'fixed version', 'eviction'];

test('the rules hold under every kind of fault', async () => {
  const run = await (await buildSimulation('sound'))('--seeds', '100', '--only', 'releases');
  expect(run.failed).toBeUndefined();
  expect(Object.keys(run.counts)).toEqual(expect.arrayContaining([...STORE_FAULTS, ...ALSO, ...STORAGE, ...WORK]));
});

test('rollouts end as they should, with controllers that die and race', async () => {
  const run = await (await buildSimulation('sound'))('--seeds', '25', '--only', 'rollouts');
  expect(run.failed).toBeUndefined();
  const controllers = ['killed controller', 'racing controller', 'resumed rollout'];
  expect(Object.keys(run.counts)).toEqual(
    expect.arrayContaining([...FLAWS, ...controllers, 'rollout completed', 'rollout failed']),
  );
});

test('drafts commit whole or not at all, with parts that die, repeat and come late', async () => {
  const run = await (await buildSimulation('sound'))('--seeds', '100', '--only', 'drafts');
  expect(run.failed).toBeUndefined();
  expect(Object.keys(run.counts)).toEqual(expect.arrayContaining(DRAFT_EVENTS));
});

test('rollouts and signatures hold on a fleet whose pods come and go', async () => {
  const run = await (await buildSimulation('sound'))('--seeds', '54', '--only', 'fleets');
  expect(run.failed).toBeUndefined();
  expect(FLEET_EVENTS.filter((event) => !run.counts[event])).toEqual([]);
});

test('a run replays exactly', async () => {
  const simulate = await buildSimulation('sound');
  expect(await simulate('--seeds', '20')).toEqual(await simulate('--seeds', '20'));
});
