import { DRAFT_EVENTS } from './draft-scenario';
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

test('drafts commit whole or not at all, with parts that die, repeat and come late', async () => {
  const run = await (await buildSimulation('sound'))('--seeds', '100', '--only', 'drafts');
  expect(run.failed).toBeUndefined();
  expect(Object.keys(run.counts)).toEqual(expect.arrayContaining(DRAFT_EVENTS));
});

test('a run replays exactly', async () => {
  const simulate = await buildSimulation('sound');
  expect(await simulate('--seeds', '20')).toEqual(await simulate('--seeds', '20'));
});
