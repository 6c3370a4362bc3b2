import { FLEET_EVENTS } from './fleet-scenario';
import { FLAWS } from './rollout-scenario';
import { playUntilMet } from './run';

test('rollouts end as they should, with controllers that die and race', async () => {
  const controllers = ['killed controller', 'racing controller', 'resumed rollout'];
  const events = [...FLAWS, ...controllers, 'rollout completed', 'rollout failed'];
  expect(await playUntilMet('rollouts', 25, events)).toEqual({ unmet: [] });
}, 300_000);

test('rollouts and signatures hold on a fleet whose pods come and go', async () => {
  expect(await playUntilMet('fleets', 54, FLEET_EVENTS)).toEqual({ unmet: [] });
}, 300_000);
