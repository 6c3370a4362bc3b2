// npm run bench -- [--rounds 3] [--only PART,…] [--chart docs/performance.svg]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { BUCKET } from '../services/provision';
import { assertSame, compareUpdate, remove, samples, scratch, tools, withServer } from './harness';
import { measure } from './measure';
import { chart, peersReport, scaleReport } from './report';
import { SNAPSET } from './tools';
import * as updates from './updates';
import * as work from './workloads';

const { values: flags } = parseArgs({
  options: { rounds: { type: 'string', default: '3' }, only: { type: 'string' }, chart: { type: 'string' } },
});
const rounds = [...Array(Number(flags.rounds)).keys()];

const made = new Map();
const once = (name, write) => () => made.get(name) ?? made.set(name, write(scratch(name))).get(name);
const small = once('small', (root) => work.writeSourceFiles(root, 10_000));
const large = once('large', (root) => work.writeRandomFile(root, work.GIB));

async function peers() {
  for (const round of rounds) {
    await withServer(async (proxy) => {
      await compareUpdate(proxy, { round, name: 'small', original: small(), change: work.changeOnePercent });
      await compareUpdate(proxy, {
        round,
        name: 'large',
        original: large(),
        change: work.insertInTheMiddle,
        large: true,
      });
    });
  }
  if (flags.chart) fs.writeFileSync(flags.chart, chart(samples.medians()));
  return peersReport(samples.medians(), work.bytesUnder(small()));
}

async function roundTrip(name, source, url, { eventLoop = false } = {}) {
  const target = scratch('pulled');
  samples.add(`${name} publish`, await measure([...SNAPSET, 'publish', source, url]));
  samples.add(`${name} pull`, await measure([...SNAPSET, 'pull', url, target]));
  assertSame(`${target}/current`, work.digestOf(source), name);
  remove(target);
  if (eventLoop)
    samples.add(
      `${name} event loop`,
      JSON.parse((await measure([process.execPath, 'test/bench/event-loop.cjs', url, target])).stdout),
    );
  remove(target, scratch('store'), scratch('cache'));
}

async function scale() {
  const many = work.writeDistinctCopies(scratch('many'), small(), 10);
  await withServer(async () => {
    for (const round of rounds) {
      await roundTrip('10k', small(), `s3://${BUCKET}/10k-${round}`, { eventLoop: true });
      await roundTrip('100k', many, `s3://${BUCKET}/100k-${round}`);
      await roundTrip('1 GiB s3', large(), `s3://${BUCKET}/large-${round}`, { eventLoop: true });
    }
  });
  // Once each: these rows are about memory, which varies little.
  await roundTrip('1 GiB directory', large(), scratch('store'));
  await roundTrip('10 GiB directory', work.writeRandomFile(scratch('huge'), 10 * work.GIB), scratch('store'));
  remove(many, scratch('huge'));
  return scaleReport(samples.medians());
}

const PARTS = {
  peers,
  pairs: () => updates.realPairs(rounds),
  'one-percent': () => updates.onePercent(rounds, small()),
  sets: () => updates.setsOnCeph(rounds),
  directory: () => updates.setsInADirectory(rounds),
  storage: updates.storageAfterManyUpdates,
  rewritten: () => updates.rewrittenFile(rounds),
  'delta-memory': updates.deltaMemory,
  scale,
};
const chosen = flags.only?.split(',') ?? Object.keys(PARTS);
if (!chosen.every((name) => Object.hasOwn(PARTS, name)))
  throw new Error(`--only takes ${Object.keys(PARTS).join(', ')}`);

const versions = Object.entries(tools).map(([name, tool]) => {
  const [command, ...args] = tool.version();
  return `${name} ${/\d+\.\d+\.\d+/.exec(execFileSync(command, args, { encoding: 'utf8' }))}`;
});
console.log(`${os.cpus().length} cores of ${os.cpus()[0].model}; Node ${process.version}; ${versions.join(', ')}`);
console.log(`${rounds.length} rounds.\n`);
for (const name of chosen) console.log(`${await PARTS[name]()}\n`);
