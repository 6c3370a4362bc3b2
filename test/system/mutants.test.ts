import { MUTANTS } from '../simulation/mutants';
import { buildSimulation } from '../simulation/run';

test.each(MUTANTS)(
  'without $safeguard, the simulation finds: $violation',
  async ({ safeguard, violation, edits }) => {
    const simulate = await buildSimulation(safeguard, edits);
    const { failed = {} } = await simulate('--seeds', '1500', '--until', violation);
    expect(Object.keys(failed)).toContain(violation);
  },
  600_000,
);
