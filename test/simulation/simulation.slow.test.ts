import { DRAFT_EVENTS } from './draft-scenario';
import { FLEET_EVENTS } from './fleet-scenario';
import { FLAWS } from './rollout-scenario';
import { buildSimulation, playUntilMet } from './run';

test('rollouts end as they should, with controllers that die and race', async () => {
  const controllers = ['killed controller', 'racing controller', 'resumed rollout'];
  const events = [...FLAWS, ...controllers, 'rollout completed', 'rollout failed'];
  expect(await playUntilMet('rollouts', 25, events)).toEqual({ unmet: [] });
}, 300_000);

test('rollouts and signatures hold on a fleet whose pods come and go', async () => {
  expect(await playUntilMet('fleets', 54, FLEET_EVENTS)).toEqual({ unmet: [] });
}, 300_000);

test('drafts commit whole or not at all, with parts that die, repeat and come late', async () => {
  expect(await playUntilMet('drafts', 100, DRAFT_EVENTS)).toEqual({ unmet: [] });
}, 300_000);

test('a run replays exactly', async () => {
  const simulate = await buildSimulation('sound');
  expect(await simulate('--seeds', '20')).toEqual(await simulate('--seeds', '20'));
});
