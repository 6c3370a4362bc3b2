import fs from 'node:fs';
import { FLEET_MUTANTS } from './fleet-mutants';
import { MIRROR_MUTANTS } from './mirror-mutants';
import { DRAFT_MUTANTS, MUTANTS, ROLLOUT_MUTANTS } from './mutants';
import { buildSimulation } from './run';

// Only a short cut: the seed that found each one last time. RECORD_SEEDS=1 brings them up to date.
const HINTS = 'test/simulation/mutant-seeds.json';
const hints = JSON.parse(fs.readFileSync(HINTS, 'utf8'));

afterAll(() => {
  if (process.env.RECORD_SEEDS) fs.writeFileSync(HINTS, `${JSON.stringify(hints, null, 2)}\n`);
});

test.each([...MUTANTS, ...ROLLOUT_MUTANTS, ...DRAFT_MUTANTS, ...FLEET_MUTANTS, ...MIRROR_MUTANTS])(
  'without $safeguard, the simulation finds: $violation',
  async ({ safeguard, violation, edits, flags }) => {
    const simulate = await buildSimulation(safeguard, edits);
    const search = async (from, seeds) =>
      (await simulate('--from', `${from}`, '--seeds', `${seeds}`, '--until', violation, ...flags)).failed ?? {};
    const hinted = await search(hints[safeguard] ?? 1, 1);
    const failed = hinted[violation] ? hinted : await search(1, 1500);
    expect(Object.keys(failed)).toContain(violation);
    hints[safeguard] = failed[violation].seed;
  },
  600_000,
);
