// npm run simulate -- [--seeds 1000] [--from 1] [--trace] [--until KIND] [--only releases|rollouts|drafts|fleets|mirrors]
// It prints one JSON summary. It stops at the first seed that breaks a rule, or that breaks one of that kind.
// Each seed plays releases, every fifth also drafts, and every tenth rollouts, fleets and mirrors.
// With --only, each seed plays just that.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { paceBy } from '@snapset/core';
import { fullFolders, simulateDisk } from './disk';
import { DraftScenario } from './draft-scenario';
import { FleetScenario } from './fleet-scenario';
import { MirrorScenario } from './mirror-scenario';
import { RolloutScenario } from './rollout-scenario';
import { Scenario } from './scenario';
import { EPOCH, Violation } from './world';

const options = {
  seeds: { type: 'string', default: '1000' },
  from: { type: 'string', default: '1' },
  trace: { type: 'boolean' },
  until: { type: 'string' },
  only: { type: 'string' },
};
const KINDS = {
  releases: { Kind: Scenario, every: 1 },
  rollouts: { Kind: RolloutScenario, every: 10 },
  drafts: { Kind: DraftScenario, every: 5 },
  fleets: { Kind: FleetScenario, every: 10 },
  mirrors: { Kind: MirrorScenario, every: 10 },
};
const { values: flags } = parseArgs({ options });
if (flags.only && !Object.hasOwn(KINDS, flags.only)) throw new Error(`--only takes ${Object.keys(KINDS).join(', ')}`);

// With these, and small files, no work waits for the thread pool or the real clock, so the order of everything
// follows from the seed.
let scenario: Scenario | RolloutScenario | DraftScenario | FleetScenario | MirrorScenario;
simulateDisk(() => EPOCH + scenario.world.time);
paceBy({ elapsed: () => 0 });
await import('mime-types');

const scratch = fs.mkdtempSync(`${fs.existsSync('/dev/shm') ? '/dev/shm' : os.tmpdir()}/snapset-simulation-`);
const summary = { seeds: 0, steps: 0, counts: {} };
const traces = createHash('sha256');
for (let seed = Number(flags.from); summary.seeds < Number(flags.seeds); seed++) {
  for (const [name, { every }] of Object.entries(KINDS))
    if (flags.only ? flags.only === name : seed % every === 0) await play(name, seed);
  summary.seeds++;
  if (flags.until ? summary.failed?.[flags.until] : summary.failed) break;
}
fs.rmSync(scratch, { recursive: true });
console.log(JSON.stringify({ ...summary, fingerprint: traces.digest('hex').slice(0, 16) }));

async function play(name, seed) {
  scenario = new KINDS[name].Kind(seed, `${scratch}/${seed}`, flags.trace);
  try {
    await scenario.run();
  } catch (error) {
    const [kind, message] = error instanceof Violation ? [error.kind, error.message] : ['exception', error.stack];
    summary.failed ??= {};
    summary.failed[kind] ??= { seed, only: name, message, seeds: 0 };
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
