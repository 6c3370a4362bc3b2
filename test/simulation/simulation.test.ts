import { MIRROR_EVENTS } from './mirror-scenario';
import { playUntilMet } from './run';
import { STORE_FAULTS } from './store';

const ALSO = ['restart', 'outage', 'full disk', 'lost file', 'slow load', 'failing load', 'hanging load'];
const STORAGE = ['borrowing', 'deltas', 'stored as a delta', 'deltas from two versions'];
const WORK = ['publish', 'promote', 'rollback', 'pin', 'unpin', 'pull', 'switch', 'fixed version', 'eviction'];

test('the rules hold under every kind of fault', async () => {
  expect(await playUntilMet('releases', 50, [...STORE_FAULTS, ...ALSO, ...STORAGE, ...WORK])).toEqual({ unmet: [] });
});

test('a mirror stays whole through kills and outages, and workers fall back to it', async () => {
  expect(await playUntilMet('mirrors', 12, MIRROR_EVENTS)).toEqual({ unmet: [] });
});
