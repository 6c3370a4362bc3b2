// npm run simulate -- [--seeds 1000] [--from 1] [--trace] [--until KIND] [--rollouts | --no-rollouts]
// It prints one JSON summary. It stops at the first seed that breaks a rule, or that breaks one of that kind.
// Every tenth seed also plays a rollout; with --rollouts, each seed plays only that.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { paceBy } from '@snapset/core';
import { fullFolders, simulateDisk } from './disk';
import { RolloutScenario } from './rollout-scenario';
import { Scenario } from './scenario';
import { EPOCH, Violation } from './world';

const options = {
  seeds: { type: 'string', default: '1000' },
  from: { type: 'string', default: '1' },
  trace: { type: 'boolean' },
  until: { type: 'string' },
  rollouts: { type: 'boolean' },
  'no-rollouts': { type: 'boolean' },
};
const ROLLOUT_EVERY = 10;
const { values: flags } = parseArgs({ options });

// With these, and small files, no work waits for the thread pool or the real clock, so the order of everything
// follows from the seed.
let scenario: Scenario | RolloutScenario;
simulateDisk(() => EPOCH + scenario.world.time);
paceBy({ elapsed: () => 0 });
await import('mime-types');

const scratch = fs.mkdtempSync(`${fs.existsSync('/dev/shm') ? '/dev/shm' : os.tmpdir()}/snapset-simulation-`);
const summary = { seeds: 0, steps: 0, counts: {} };
const traces = createHash('sha256');
for (let seed = Number(flags.from); summary.seeds < Number(flags.seeds); seed++) {
  if (!flags.rollouts) await play(Scenario, seed);
  if (flags.rollouts || (seed % ROLLOUT_EVERY === 0 && !flags['no-rollouts'])) await play(RolloutScenario, seed);
  summary.seeds++;
  if (flags.until ? summary.failed?.[flags.until] : summary.failed) break;
}
fs.rmSync(scratch, { recursive: true });
console.log(JSON.stringify({ ...summary, fingerprint: traces.digest('hex').slice(0, 16) }));

async function play(Kind, seed) {
  scenario = new Kind(seed, `${scratch}/${seed}`, flags.trace);
  try {
    await scenario.run();
  } catch (error) {
    const [kind, message] = error instanceof Violation ? [error.kind, error.message] : ['exception', error.stack];
    summary.failed ??= {};
    summary.failed[kind] ??= { seed, rollouts: Kind === RolloutScenario, message, seeds: 0 };
    summary.failed[kind].seeds++;
    process.exitCode = 1;
  }
  summary.steps += scenario.world.steps;
  for (const [what, count] of Object.entries(scenario.world.counts))
    summary.counts[what] = (summary.counts[what] ?? 0) + count;
  traces.update(scenario.world.fingerprint());
  fullFolders.clear();
  fs.rmSync(`${scratch}/${seed}`, { recursive: true, force: true });
}
