// What snapset asks of the machine: cores, the main thread, the event loop and memory.
import { BUCKET } from '../services/provision';
import { assertSame, remove, samples, scratch, sources, withServer } from './harness';
import { measure } from './measure';
import { secs, table, verdicts } from './report';
import { SNAPSET } from './tools';
import * as work from './workloads';

const STEPS = ['publish', 'pull'];
const [NODE, CLI] = SNAPSET;

/** With `isUpdate`, into the folder of the last round trip. */
async function roundTrip(name, source, url, { before = [], isUpdate = false } = {}) {
  const target = scratch('pulled');
  if (!isUpdate) remove(target, scratch('store'), scratch('cache'));
  for (const words of [
    ['publish', source, url],
    ['pull', url, target],
  ]) {
    const run = await measure([...before, NODE, '-r', './test/bench/main-thread.cjs', CLI, ...words, '-q']);
    samples.add(`${name} ${words[0]}`, { ...run, ...JSON.parse(run.stdout) });
  }
  return `${target}/current`;
}

async function checkedRoundTrip(name, source, url, options) {
  assertSame(await roundTrip(name, source, url, options), work.digestOf(source), name);
}

async function eventLoop(name, url) {
  remove(scratch('pulled'));
  const { stdout } = await measure([NODE, 'test/bench/event-loop.cjs', url, scratch('pulled')]);
  samples.add(`${name} event loop`, JSON.parse(stdout));
}

export async function startUp(rounds) {
  for (let run = 0; run < 7 * rounds.length; run++) {
    samples.add('bare node', await measure([NODE, '-e', '0']));
    samples.add('--help', await measure([...SNAPSET, '--help']));
  }
  const m = samples.medians();
  const rows = ['bare node', '--help'].map((name) => [name, `${Math.round(1000 * m[name].seconds)} ms`]);
  return table(['Start-up', 'Time'], rows);
}

export async function cores(rounds) {
  for (const _round of rounds)
    for (const cpus of ['0', '0,1'])
      await checkedRoundTrip(`cores ${cpus}`, sources.weights(), scratch('store'), { before: ['taskset', '-c', cpus] });
  const m = samples.medians();
  return verdicts(
    STEPS.map((step) => {
      const [one, two] = ['0', '0,1'].map((cpus) => m[`cores ${cpus} ${step}`].seconds);
      const measured = `${(one / two).toFixed(2)}x (${secs(one)}, ${secs(two)})`;
      return [`Weights on a directory store, ${step}: two cores 1.6x as fast as one`, measured, one / two >= 1.6];
    }),
  );
}

export async function eventLoops(rounds) {
  const names = ['small', 'weights'];
  await withServer(async () => {
    for (const name of names) {
      for (const [store, url] of Object.entries({ s3: `s3://${BUCKET}/${name}`, directory: scratch('store') })) {
        await roundTrip(`${name} ${store}`, sources[name](), url);
        for (const _round of rounds) await eventLoop(`${name} ${store}`, url);
      }
    }
  });
  const loops = Object.entries(samples.medians()).filter(([name]) => name.endsWith('event loop'));
  return verdicts(
    loops.map(([name, { p99Ms, maxMs, idleP99Ms, idleMaxMs }]) => [
      `${name}: p99 under 10 ms, and no pause over 50 ms`,
      `${p99Ms.toFixed(1)} and ${maxMs.toFixed(0)} ms; an idle process beside it, ${idleP99Ms.toFixed(1)} and ${idleMaxMs.toFixed(0)} ms`,
      p99Ms < 10 && maxMs <= 50,
    ]),
  );
}

export async function largeFiles(rounds) {
  const huge = work.writeRandomFile(scratch('huge'), 10 * work.GIB);
  await withServer(async () => {
    for (const round of rounds) await roundTrip('1 GiB', sources.large(), `s3://${BUCKET}/large-${round}`);
  });
  // Once: these rows are about memory and one thread's time, which vary little.
  await withServer(() => checkedRoundTrip('10 GiB', huge, `s3://${BUCKET}/huge`));
  remove(huge, scratch('pulled'));
  const m = samples.medians();
  return verdicts(
    STEPS.flatMap((step) => {
      const [one, ten] = [m[`1 GiB ${step}`], m[`10 GiB ${step}`]];
      const peaks = [one, ten].map(({ peakMiB }) => Math.round(peakMiB));
      return [
        [
          `Main thread, ${step}: at most 1 s a GiB`,
          `${one.mainSeconds.toFixed(2)} s for 1 GiB, start-up included; ${(ten.mainSeconds / 10).toFixed(2)} s a GiB for 10`,
          ten.mainSeconds <= 10,
        ],
        [
          `Peak memory, ${step}: under 384 MiB, and within 15% from 1 to 10 GiB`,
          `${peaks.join(' and ')} MiB`,
          Math.max(...peaks) < 384 && peaks[1] <= 1.15 * peaks[0],
        ],
      ];
    }),
  );
}

/** Once each: a million files take minutes. */
export async function manyFiles() {
  const counts = [100_000, 1_000_000];
  await withServer(async () => {
    for (const count of counts) {
      const [source, url] = [work.writeRecords(scratch('records'), count), `s3://${BUCKET}/records-${count}`];
      await roundTrip(`${count} cold`, source, url);
      work.changeOnePercent(source);
      await checkedRoundTrip(`${count} update`, source, url, { isUpdate: true });
      remove(source, scratch('pulled'));
    }
  });
  const m = samples.medians();
  return verdicts(
    ['cold', 'update']
      .flatMap((phase) => STEPS.map((step) => `${phase} ${step}`))
      .map((what) => {
        const [few, many] = counts.map((count) => m[`${count} ${what}`]);
        const [factor, cell] = [
          many.seconds / few.seconds,
          (run) => `${secs(run.seconds)}, ${Math.round(run.peakMiB)} MiB`,
        ];
        return [
          `A million files, ${what}: under 1.5 GiB, and at most 12x the time of 100,000`,
          `${factor.toFixed(1)}x (${cell(many)}; against ${cell(few)})`,
          factor <= 12 && many.peakMiB < 1536,
        ];
      }),
  );
}
