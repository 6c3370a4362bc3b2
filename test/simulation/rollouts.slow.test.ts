import { FLEET_EVENTS } from './fleet-scenario';
import { FLAWS } from './rollout-scenario';
import { buildSimulation } from './run';

test('rollouts end as they should, with controllers that die and race', async () => {
  const run = await (await buildSimulation('sound'))('--seeds', '25', '--only', 'rollouts');
  expect(run.failed).toBeUndefined();
  const controllers = ['killed controller', 'racing controller', 'resumed rollout'];
  expect(Object.keys(run.counts)).toEqual(
    expect.arrayContaining([...FLAWS, ...controllers, 'rollout completed', 'rollout failed']),
  );
});

test('rollouts and signatures hold on a fleet whose pods come and go', async () => {
  const run = await (await buildSimulation('sound'))('--seeds', '54', '--only', 'fleets');
  expect(run.failed).toBeUndefined();
  expect(FLEET_EVENTS.filter((event) => !run.counts[event])).toEqual([]);
});
