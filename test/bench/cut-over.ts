// npm run bench:cut-over: how far apart 20 consumer processes that poll every 5 s make a scheduled switch.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { publish } from '@snapset/snapset';
import { isolateEnvironment } from '../services/credentials';
import { startFauxqs } from '../services/emulators';
import { BUCKET, createBucket } from '../services/provision';
import { median } from './measure';

const [WORKERS, ROUNDS] = [20, 5];

isolateEnvironment();
const server = await startFauxqs();
process.env.AWS_ENDPOINT_URL = server.url;
await createBucket(server.url);
const url = `s3://${BUCKET}/cut-over`;
const scratch = fs.mkdtempSync(join(os.tmpdir(), 'snapset-bench-'));
const release = (n, options = {}) => publish([{ path: 'n', content: `${n}` }], url, options);

await release(0);
const workers = Array.from({ length: WORKERS }, (_, n) => {
  const args = ['dist/cli.cjs', 'watch', url, join(scratch, `${n}`), '--interval', '5s', '--json'];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  return { child, lines: createInterface({ input: child.stdout })[Symbol.asyncIterator]() };
});
async function nextSwitch({ lines }) {
  for (;;) {
    const event = JSON.parse((await lines.next()).value);
    if (event.type === 'switch') return Date.parse(event.at);
  }
}

try {
  await Promise.all(workers.map(nextSwitch));
  const spreads = [];
  for (let round = 1; round <= ROUNDS; round++) {
    const { activateAt } = await release(round, { activateIn: '10s' });
    const delays = (await Promise.all(workers.map(nextSwitch))).map((at) => at - Date.parse(activateAt));
    spreads.push(Math.max(...delays) - Math.min(...delays));
    console.log(`First switch ${Math.min(...delays)} ms after the set time, last ${Math.max(...delays)} ms`);
  }
  console.log(
    `Spread over ${WORKERS} workers: median ${median(spreads)} ms, worst ${Math.max(...spreads)} ms, of ${ROUNDS} cut-overs`,
  );
} finally {
  await Promise.all(workers.map(({ child }) => child.kill() && once(child, 'exit')));
  await server.stop();
  fs.rmSync(scratch, { recursive: true, force: true });
}
