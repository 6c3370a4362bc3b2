import { buildSimulation } from './run';
import { STORE_FAULTS } from './store';

const ALSO = ['restart', 'outage', 'full disk', 'lost file', 'slow load', 'failing load', 'hanging load'];
const STORAGE = ['borrowing', 'deltas'];
const WORK = ['publish', 'promote', 'rollback', 'pin', 'unpin', 'pull', 'switch', 'fixed version', 'eviction'];

test('the rules hold under every kind of fault', async () => {
  const run = await (await buildSimulation('sound'))('--seeds', '100');
  expect(run.failed).toBeUndefined();
  expect(Object.keys(run.counts)).toEqual(expect.arrayContaining([...STORE_FAULTS, ...ALSO, ...STORAGE, ...WORK]));
});

test('a run replays exactly', async () => {
  const simulate = await buildSimulation('sound');
  expect(await simulate('--seeds', '20')).toEqual(await simulate('--seeds', '20'));
});
