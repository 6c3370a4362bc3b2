// A trainer publishes each step of a model, and workers follow it: closely, or after missing some steps.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { basename } from 'node:path';
import { BUCKET } from '../services/provision';
import { assertSame, compareUpdate, remove, samples, scratch, tools, withServer } from './harness';
import { measure, median } from './measure';
import { bytes, table, verdicts } from './report';
import { SNAPSET } from './tools';
import * as work from './workloads';

const STEPS = 30;
const GAPS = [1, 2, 5, 10];
const percent = (part, whole) => `${((100 * part) / whole).toFixed(1)}%`;
const times = (a, b) => `${(a / b).toFixed(2)}x`;
const wire = ({ up, down }) => up + down;

/** `given` are folders of real checkpoints, `step-0` to `step-30`: one at a learning rate of 1e-6, and one at 5e-5. */
export async function checkpoints(rounds, given: string[] = []) {
  const [slow, fast] = [1e-6, 5e-5].map(
    (rate, at) => given[at] ?? work.writeTraining(scratch(`rate-${rate}`), 64 * work.MIB, { rate, steps: STEPS }),
  );
  const reports = [];
  await withServer(async (proxy) => {
    reports.push(await skippedSteps(proxy, slow, rounds));
    reports.push(await otherRoutes(proxy, slow));
  });
  await withServer(async (proxy) => reports.push(await deltaLayout(proxy, slow, 0.1, rounds)));
  await withServer(async (proxy) => reports.push(await deltaLayout(proxy, fast, 0.35, rounds)));
  return reports.join('\n\n');
}

/** Runs one command, and adds its traffic and its JSON result to its times. */
async function snapset(proxy, ...words) {
  proxy.takeCounts();
  const run = await measure([...SNAPSET, ...words, '--json']);
  return { ...run, ...proxy.takeCounts(), result: JSON.parse(run.stdout) };
}

/** Pulls into a copy of `worker`, or into an empty folder, once in each round. Returns the run with the median CPU time. */
async function pulls(proxy, url, { worker, expected, rounds = [0] }) {
  const runs = [];
  for (const _round of rounds) {
    const dir = scratch('pulled-copy');
    if (worker) execFileSync('cp', ['-a', worker, dir]);
    runs.push(await snapset(proxy, 'pull', url, dir));
    assertSame(`${dir}/current`, work.digestOf(expected), `${url} at ${basename(expected)}`);
    remove(dir);
  }
  const middle = median(runs.map(({ userSeconds }) => userSeconds));
  return runs.find(({ userSeconds }) => userSeconds === middle);
}

function patchBytes(from, to) {
  const model = (folder) => `${folder}/model.safetensors`;
  execFileSync('zstd', ['-qf', `--patch-from=${model(from)}`, model(to), '-o', scratch('patch')], { stdio: 'ignore' });
  return fs.statSync(scratch('patch')).size;
}

async function skippedSteps(proxy, root, rounds) {
  const url = `s3://${BUCKET}/steps`;
  const last = Math.max(...GAPS);
  const size = work.bytesUnder(`${root}/step-0`);
  const publishes = [];
  for (let step = 0; step <= last; step++) {
    publishes.push(await snapset(proxy, 'publish', `${root}/step-${step}`, url));
    if (GAPS.includes(last - step)) await snapset(proxy, 'pull', url, scratch(`behind-${last - step}`));
  }
  const { s5cmd, restic } = tools;
  const change = (source) => work.copyChanges(`${root}/step-${last}`, source);
  const rows = [];
  const targets = [];
  let oneStep: { userSeconds: number };
  for (const gap of GAPS) {
    const run = await pulls(proxy, url, { worker: scratch(`behind-${gap}`), expected: `${root}/step-${last}`, rounds });
    oneStep ??= run;
    const deltas = publishes.slice(-gap).reduce((sum, { result }) => sum + result.download.updateBytes, 0);
    const original = `${root}/step-${last - gap}`;
    if (gap === 1)
      await compareUpdate(proxy, { name: 'step', original, change, chosen: { s5cmd, restic }, large: true });
    const peers = ['s5cmd', 'restic'].map((tool) => bytes(wire(samples.medians()[`step update pull ${tool}`])));
    const patch = bytes(patchBytes(original, `${root}/step-${last}`));
    rows.push([gap, `${bytes(wire(run))} (${run.userSeconds.toFixed(2)} s)`, ...peers, patch]);
    if (gap === 1) continue;
    targets.push(
      [`${gap} behind: at most 1.2x the sum of the deltas`, times(wire(run), deltas), wire(run) <= 1.2 * deltas],
      [
        `${gap} behind: at most twice the CPU of one step`,
        times(run.userSeconds, oneStep.userSeconds),
        run.userSeconds <= 2 * oneStep.userSeconds,
      ],
    );
  }
  remove(...GAPS.map((gap) => scratch(`behind-${gap}`)));
  const down = Math.max(...publishes.slice(1).map((run) => run.down));
  targets.push([
    'With the previous checkpoint on disk, the publisher downloads under 1%',
    percent(down, size),
    down < 0.01 * size,
  ]);
  const sent = ['s5cmd', 'restic'].map(
    (tool) => `${tool} ${bytes(wire(samples.medians()[`step update publish ${tool}`]))}`,
  );
  const head = [
    `Steps behind, of ${bytes(size)}: on the wire (user CPU)`,
    'snapset',
    's5cmd',
    'restic',
    'zstd --patch-from',
  ];
  const publisher = `The publisher moves, at each step: snapset ${bytes(wire(publishes.at(-1)))}, ${sent.join(', ')}.`;
  return `${table(head, rows)}\n\n${publisher}\n\n${verdicts(targets)}`;
}

/** Each route leads a worker from step 0 to step 2. */
async function otherRoutes(proxy, root) {
  const step = (number) => `${root}/step-${number}`;
  const routes = {
    direct: (url) => snapset(proxy, 'publish', step(2), url),
    async 'By way of another channel, after a rejected candidate was collected'(url) {
      for (const number of [1, 2])
        await snapset(proxy, 'publish', step(number), url, '--channel', 'next', '--keep', '1', '--grace', '0s');
      await snapset(proxy, 'promote', url, 'next', '--to', 'latest');
    },
    async 'From a draft'(url) {
      const { draft } = (await snapset(proxy, 'draft', 'begin', url)).result;
      const { receipt } = (await snapset(proxy, 'draft', 'add', step(2), url, '--draft', draft, '--part', '0')).result;
      await snapset(proxy, 'draft', 'commit', url, '--draft', draft, '--receipt', receipt);
    },
  };
  const moved = [];
  for (const [name, publish] of Object.entries(routes)) {
    const url = `s3://${BUCKET}/route-${moved.length}`;
    await snapset(proxy, 'publish', step(0), url);
    await snapset(proxy, 'pull', url, scratch('worker'));
    await publish(url);
    moved.push([name, wire(await pulls(proxy, url, { worker: scratch('worker'), expected: step(2) }))]);
    remove(scratch('worker'));
  }
  const [[, direct], ...others] = moved;
  return verdicts(
    others.map(([name, count]) => [
      `${name}: within twice a direct delta of ${bytes(direct)}`,
      times(count, direct),
      count <= 2 * direct,
    ]),
  );
}

/** The trainer overwrites its checkpoint, so the publisher has nothing but its cache. */
async function deltaLayout(proxy, root, maxShare, rounds) {
  const url = `s3://${BUCKET}/delta-layout`;
  const source = scratch('source');
  const size = work.bytesUnder(`${root}/step-0`);
  const publishStep = (step) => {
    fs.cpSync(`${root}/step-${step}`, source, { recursive: true });
    return snapset(proxy, 'publish', source, url, '--layout', 'delta', '--keep', '3', '--grace', '0s');
  };
  const total = { traffic: 0, stored: 0, peakStored: 0, fullCopies: 0 };
  let plain: { up: number; down: number; userSeconds: number };
  let worst = { coldBytes: 0, bytes: 0, cpu: 0 };
  for (let step = 0; step < STEPS; step++) {
    const { result, stdout: _stdout, ...run } = await publishStep(step);
    samples.add(`${basename(root)} step ${step}`, { ...run, coldBytes: result.download.coldBytes });
    total.traffic += wire(run);
    total.stored += result.uploadedBytes + result.copiedBytes;
    total.peakStored = Math.max(total.peakStored, total.stored);
    total.stored -= result.gc.deletedBytes;
    total.fullCopies += Number(result.uploadedBytes > 0.9 * size);
    // A cold pull costs most just before a new full copy, so most steps need not be measured.
    const { coldBytes } = result.download;
    if (step > 0 && step < STEPS - 1 && coldBytes < 1.02 * worst.coldBytes) continue;
    const cold = await pulls(proxy, url, { expected: source, rounds: step === 0 ? rounds : [0] });
    plain ??= cold;
    worst = {
      coldBytes: Math.max(worst.coldBytes, coldBytes),
      bytes: Math.max(worst.bytes, wire(cold) / wire(plain)),
      cpu: Math.max(worst.cpu, cold.userSeconds / plain.userSeconds),
    };
  }
  remove(scratch('cache'));
  const fresh = await publishStep(STEPS);
  await pulls(proxy, url, { expected: source });
  remove(source, scratch('cache'));
  const name = `--layout delta, ${basename(root)}`;
  const traffic = `${percent(total.traffic, STEPS * size)}, with ${total.fullCopies} in full`;
  return verdicts([
    [
      `${name}: the publisher's traffic is at most ${100 * maxShare}% of ${STEPS} copies`,
      traffic,
      total.traffic <= maxShare * STEPS * size,
    ],
    [
      'The same, from a fresh machine: it downloads the base once',
      `${times(fresh.down, size)} the model`,
      fresh.down <= 1.5 * size,
    ],
    ['A cold pull: at most 1.5x the bytes of a plain one', `${worst.bytes.toFixed(2)}x`, worst.bytes <= 1.5],
    ['A cold pull: at most twice the CPU of a plain one', `${worst.cpu.toFixed(2)}x`, worst.cpu <= 2],
    ['Storage: at most 2.5 copies at any time', times(total.peakStored, size), total.peakStored <= 2.5 * size],
  ]);
}
