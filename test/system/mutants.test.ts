import { MUTANTS, ROLLOUT_MUTANTS } from '../simulation/mutants';
import { buildSimulation } from '../simulation/run';

test.each([...MUTANTS, ...ROLLOUT_MUTANTS])(
  'without $safeguard, the simulation finds: $violation',
  async ({ safeguard, violation, edits, flags }) => {
    const simulate = await buildSimulation(safeguard, edits);
    const { failed = {} } = await simulate('--seeds', '1500', '--until', violation, ...flags);
    expect(Object.keys(failed)).toContain(violation);
  },
  600_000,
);
