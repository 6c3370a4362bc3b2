// npm run bench -- [--rounds 3] [--only peers|scale] [--chart docs/performance.svg]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { startCeph } from '../services/ceph';
import { isolateEnvironment } from '../services/credentials';
import { BUCKET, createBucket } from '../services/provision';
import { startProxy } from '../services/proxy';
import { measure, Samples } from './measure';
import { chart, peersReport, scaleReport } from './report';
import { loadTools, SNAPSET } from './tools';
import * as work from './workloads';

const { values: flags } = parseArgs({
  options: { rounds: { type: 'string', default: '3' }, only: { type: 'string' }, chart: { type: 'string' } },
});
if (flags.only && !['peers', 'scale'].includes(flags.only)) throw new Error('--only takes peers or scale');
const scratch = fs.mkdtempSync(join(os.tmpdir(), 'snapset-bench-'));
const remove = (path) => fs.rmSync(path, { recursive: true, force: true });
process.on('exit', () => remove(scratch));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const tools = loadTools();
isolateEnvironment();
process.env.RESTIC_PASSWORD = 'benchmark';
const samples = new Samples();

/** A fresh Ceph each time: it keeps its data in memory, and frees deleted objects only hours later. */
async function withServer(run) {
  const ceph = await startCeph();
  const proxy = await startProxy(ceph.url, { latencyMs: 25 });
  try {
    await createBucket(ceph.url);
    process.env.AWS_ENDPOINT_URL = proxy.url;
    // Ceph creates its pools at the first plain and the first multipart write, which takes it over a second.
    const warmUp = work.writeRandomFile(join(scratch, 'warm-up'), 16 * work.MIB);
    await measure([...SNAPSET, 'publish', warmUp, `s3://${BUCKET}/warm-up`, '--layout', 'files']);
    remove(warmUp);
    await run(proxy);
  } finally {
    await proxy.stop();
    await ceph.stop();
  }
}

function assertSame(folder, digest, what) {
  if (work.digestOf(folder) !== digest) throw new Error(`${what}: the result differs from the source`);
}

async function comparePeers(proxy, round, name, original, change) {
  const source = join(scratch, 'source');
  fs.cpSync(original, source, { recursive: true });
  // Each round starts with another tool, so that none always meets the emptiest server.
  const names = Object.keys(tools);
  const order = names.map((_, at) => names[(at + round) % names.length]);
  for (const phase of ['cold', 'update']) {
    if (phase === 'update') change(source);
    const digest = work.digestOf(source);
    for (const step of ['publish', 'pull']) {
      for (const tool of order) {
        const folders = {
          source,
          target: join(scratch, 'pulled', tool),
          cache: join(scratch, 'pulled', `${tool}-${step}-cache`),
        };
        const job = {
          ...folders,
          endpoint: proxy.url,
          remote: `${BUCKET}/${name}-${tool}`,
          large: name === 'large',
          update: phase === 'update',
        };
        if (phase === 'cold' && step === 'publish' && tools[tool].prepare) await measure(tools[tool].prepare(job));
        proxy.takeCounts();
        const run = await measure(tools[tool][step](job));
        samples.add(`${name} ${phase} ${step} ${tool}`, { ...run, ...proxy.takeCounts() });
        if (step === 'pull') assertSame(tools[tool].result(job), digest, `${name} ${phase} ${tool}`);
      }
    }
  }
  for (const folder of [source, join(scratch, 'pulled')]) remove(folder);
}

async function roundTrip(name, source, url, { eventLoop = false } = {}) {
  const target = join(scratch, 'pulled');
  samples.add(`${name} publish`, await measure([...SNAPSET, 'publish', source, url]));
  samples.add(`${name} pull`, await measure([...SNAPSET, 'pull', url, target]));
  assertSame(`${target}/current`, work.digestOf(source), name);
  remove(target);
  if (eventLoop)
    samples.add(
      `${name} event loop`,
      JSON.parse((await measure([process.execPath, 'test/bench/event-loop.cjs', url, target])).stdout),
    );
  for (const folder of [target, join(scratch, 'store')]) remove(folder);
}

const rounds = [...Array(Number(flags.rounds)).keys()];
const small = work.writeSourceFiles(join(scratch, 'small'), 10_000);
const large = work.writeRandomFile(join(scratch, 'large'), work.GIB);
const treeBytes = work.bytesUnder(small);
const versions = Object.entries(tools).map(([name, tool]) => {
  const [command, ...args] = tool.version();
  return `${name} ${/\d+\.\d+\.\d+/.exec(execFileSync(command, args, { encoding: 'utf8' }))}`;
});
console.log(`${os.cpus().length} cores of ${os.cpus()[0].model}; Node ${process.version}; ${versions.join(', ')}`);
console.log(`Medians of ${rounds.length}. The 10,000 files are ${(treeBytes / work.MIB).toFixed(1)} MiB.\n`);

if (flags.only !== 'scale') {
  for (const round of rounds) {
    await withServer(async (proxy) => {
      await comparePeers(proxy, round, 'small', small, work.changeOnePercent);
      await comparePeers(proxy, round, 'large', large, work.insertInTheMiddle);
    });
  }
  console.log(`${peersReport(samples.medians(), treeBytes)}\n`);
  if (flags.chart) fs.writeFileSync(flags.chart, chart(samples.medians()));
}

if (flags.only !== 'peers') {
  const many = work.writeDistinctCopies(join(scratch, 'many'), small, 10);
  await withServer(async () => {
    for (const round of rounds) {
      await roundTrip('10k', small, `s3://${BUCKET}/10k-${round}`, { eventLoop: true });
      await roundTrip('100k', many, `s3://${BUCKET}/100k-${round}`);
      await roundTrip('1 GiB s3', large, `s3://${BUCKET}/large-${round}`, { eventLoop: true });
    }
  });
  // Once each: these rows are about memory, which varies little.
  await roundTrip('1 GiB directory', large, join(scratch, 'store'));
  await roundTrip(
    '10 GiB directory',
    work.writeRandomFile(join(scratch, 'huge'), 10 * work.GIB),
    join(scratch, 'store'),
  );
  console.log(scaleReport(samples.medians()));
}
