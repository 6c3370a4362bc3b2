// npm run simulate -- [--seeds 1000] [--from 1] [--trace]
// It prints one JSON summary, and stops at the first seed that breaks a promise.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { Scenario } from './scenario';
import { Violation } from './world';

const options = {
  seeds: { type: 'string', default: '1000' },
  from: { type: 'string', default: '1' },
  trace: { type: 'boolean' },
};
const { values: flags } = parseArgs({ options });

// Consumers write to a real folder. With these three, and small files, none of their work waits for the thread pool
// or the real clock, so the order of everything follows from the seed.
fs.fsync = (_fd, callback) => callback(null);
fs.promises.rm = async (path, how) => fs.rmSync(path, how);
performance.now = () => 0;
await import('mime-types');

const scratch = fs.mkdtempSync(`${fs.existsSync('/dev/shm') ? '/dev/shm' : os.tmpdir()}/snapset-simulation-`);
const summary = { seeds: 0, steps: 0, faults: {} };
const traces = createHash('sha256');
for (let seed = Number(flags.from); summary.seeds < Number(flags.seeds) && !process.exitCode; seed++) {
  const scenario = new Scenario(seed, scratch, flags.trace);
  try {
    await scenario.run();
  } catch (error) {
    summary.failed = {
      seed,
      violation: error instanceof Violation,
      message: error instanceof Violation ? error.message : error.stack,
    };
    process.exitCode = 1;
  }
  summary.seeds++;
  summary.steps += scenario.world.steps;
  for (const [fault, count] of Object.entries(scenario.store.injected))
    summary.faults[fault] = (summary.faults[fault] ?? 0) + count;
  traces.update(scenario.world.fingerprint());
  fs.rmSync(scratch, { recursive: true, force: true });
}
console.log(JSON.stringify({ ...summary, fingerprint: traces.digest('hex').slice(0, 16) }));
