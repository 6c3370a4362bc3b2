// What every part of the benchmark shares: a scratch folder, a server, the samples, and a run of each tool in turn.
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { startCeph } from '../services/ceph';
import { isolateEnvironment } from '../services/credentials';
import { BUCKET, createBucket } from '../services/provision';
import { startProxy } from '../services/proxy';
import { measure, Samples, secondsToFlush } from './measure';
import { loadTools, SNAPSET } from './tools';
import * as work from './workloads';

const root = fs.mkdtempSync(join(os.tmpdir(), 'snapset-bench-'));
export const scratch = (...names) => join(root, ...names);
export const remove = (...paths) => {
  for (const path of paths) fs.rmSync(path, { recursive: true, force: true });
};
process.on('exit', () => remove(root));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

export const tools = loadTools();
isolateEnvironment();
Object.assign(process.env, { RESTIC_PASSWORD: 'benchmark', XDG_CACHE_HOME: scratch('cache') });
export const samples = new Samples();

const made = new Map();
const once = (name, write) => () => made.get(name) ?? made.set(name, write(scratch(name))).get(name);
/** Each is written when it is first asked for. */
export const sources = {
  small: once('small', (root) => work.writeSourceFiles(root, 10_000)),
  large: once('large', (root) => work.writeRandomFile(root, work.GIB)),
  weights: once('weights', (root) => {
    for (let seed = 0; seed < 8; seed++) work.writeWeights(root, work.GIB / 8, { name: `part-${seed}.bin`, seed });
    return root;
  }),
};

/** Ceph copies an object's head, and shares the rest. With its usual 4 MiB, the copies of a large set would not fit in memory. */
export const SMALL_HEADS = { rgw_max_chunk_size: work.MIB / 2 };

/** A fresh Ceph each time: it keeps its data in memory, and frees deleted objects only hours later. */
export async function withServer(run, { gateway = {}, ...link } = {}) {
  const ceph = await startCeph(gateway);
  const proxy = await startProxy(ceph.url, { latencyMs: 25, ...link });
  try {
    await createBucket(ceph.url);
    process.env.AWS_ENDPOINT_URL = proxy.url;
    // Ceph creates its pools at the first plain and the first multipart write, which takes it over a second.
    const warmUp = work.writeRandomFile(scratch('warm-up'), 16 * work.MIB);
    await measure([...SNAPSET, 'publish', warmUp, `s3://${BUCKET}/warm-up`, '--layout', 'files']);
    remove(warmUp);
    await run(proxy);
  } finally {
    await proxy.stop();
    await ceph.stop();
  }
}

export function assertSame(folder, digest, what) {
  if (work.digestOf(folder) !== digest) throw new Error(`${what}: the result differs from the source`);
}

/** Each tool publishes and pulls `source` once for each phase, after that phase's change. The first phase is cold. */
export async function compareTools(proxy, { name, source, phases, round = 0, chosen = tools, ...traits }) {
  // Each round starts with another tool, so that none always meets the emptiest server.
  const names = Object.keys(chosen);
  const order = names.map((_, at) => names[(at + round) % names.length]);
  for (const [at, [phase, change]] of phases.entries()) {
    change?.(source);
    const digest = at === 0 || at === phases.length - 1 ? work.digestOf(source) : undefined;
    for (const step of ['publish', 'pull']) {
      for (const toolName of order) {
        const tool = chosen[toolName];
        const job = {
          source,
          target: scratch('pulled', toolName),
          cache: scratch('pulled', `${toolName}-${step}-cache`),
          endpoint: proxy.url,
          remote: `${BUCKET}/${name}-${toolName}-${round}`.replaceAll(' ', '-'),
          ...traits,
          update: at > 0,
        };
        if (at === 0 && step === 'publish' && tool.prepare) await measure(tool.prepare(job));
        proxy.takeCounts();
        const run = await measure(tool[step](job));
        const startedAt = performance.now() - 1000 * run.seconds;
        const firstUpload = proxy.requests.find(({ method, url }) => method === 'PUT' && url.includes('/packs/'));
        const firstUploadSeconds = firstUpload ? (firstUpload.at - startedAt) / 1000 : 0;
        const durableSeconds = run.seconds + (step === 'pull' && !tool.flushes ? secondsToFlush(job.target) : 0);
        samples.add(`${name} ${phase} ${step} ${toolName}`, {
          ...run,
          durableSeconds,
          firstUploadSeconds,
          ...proxy.takeCounts(),
        });
        if (step !== 'pull') continue;
        if (digest) assertSame(tool.result(job), digest, `${name} ${phase} ${toolName}`);
        if (tool.restart && phase === 'unchanged') samples.add(`${name} restart ${toolName}`, await tool.restart(job));
      }
    }
  }
  remove(scratch('pulled'), scratch('cache'));
}

/** The same, cold and then after one change, on a copy of `original`. */
export async function compareUpdate(proxy, { original, change, ...rest }) {
  const source = scratch('source');
  fs.cpSync(original, source, { recursive: true });
  await compareTools(proxy, { ...rest, source, phases: [['cold'], ['update', change]] });
  remove(source);
}
