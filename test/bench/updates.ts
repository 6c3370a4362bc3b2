// What an update costs: on real pairs of versions, and as the set around a small change grows.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { BUCKET } from '../services/provision';
import { seededRandom } from '../support/random';
import { assertSame, compareTools, compareUpdate, remove, samples, scratch, tools, withServer } from './harness';
import { measure } from './measure';
import { bytes, secs, table, verdicts } from './report';
import { SNAPSET, snapsetWith } from './tools';
import * as work from './workloads';

const { GIB, MIB } = work;
const STEPS = ['publish', 'pull'];
/** So that each publish also collects a version, as it does in a steady state. */
const STEADY = ['--keep', '2', '--grace', '0s'];

const PAIRS = {
  'geoip-country': () => ['5.0.202609230144', '5.0.202609260156'].map((at) => unpacked(`geoip-country@${at}`)),
  'browser-compat-data': () => ['8.1.8', '8.1.9'].map((at) => unpacked(`@mdn/browser-compat-data@${at}`)),
  'bf16 weights': () => [0, 0.016].map((share) => work.writeWeights(scratch(`weights-${share}`), 128 * MIB, { share })),
};
const unpacked = (spec) => work.writePackage(scratch(spec.replace(/\W/g, '-')), spec);

export async function realPairs(rounds) {
  const pairs = Object.entries(PAIRS).map(([name, write]) => [name, ...write()]);
  await withServer(async (proxy) => {
    for (const round of rounds)
      for (const [name, original, next] of pairs)
        await compareUpdate(proxy, { round, name, original, change: (source) => work.copyChanges(next, source) });
  });
  const m = samples.medians();
  const wire = ({ up, down }) => up + down;
  const cell = (run) => `${bytes(wire(run))} (${secs(run.seconds)})`;
  const rows = pairs.flatMap(([name]) =>
    STEPS.map((step) => [
      `${name}, ${step}`,
      ...Object.keys(tools).map((tool) => cell(m[`${name} update ${step} ${tool}`])),
    ]),
  );
  const targets = pairs.map(([name]) => {
    const [update, cold] = ['update', 'cold'].map((phase) => wire(m[`${name} ${phase} pull snapset`]));
    const measured = `${((100 * update) / cold).toFixed(1)}% of ${bytes(cold)}`;
    return [`${name}: an update is at most 5% of a cold pull`, measured, update <= 0.05 * cold];
  });
  return `${table(['Update: on the wire (time)', ...Object.keys(tools)], rows)}\n\n${verdicts(targets)}`;
}

export async function onePercent(rounds, original) {
  const { restic: _restic, ...chosen } = tools;
  const source = scratch('source');
  fs.cpSync(original, source, { recursive: true });
  const changes = [...Array(2 * rounds.length + 1)].map(() => ['update', work.changeOnePercent]);
  await withServer((proxy) => compareTools(proxy, { name: '1%', source, chosen, phases: [['cold'], ...changes] }));
  remove(source);
  const m = samples.medians();
  const cell = ({ up, down, seconds }) => `${bytes(up + down)} (${seconds.toFixed(2)} s)`;
  const rows = STEPS.map((step) => [step, ...Object.keys(chosen).map((tool) => cell(m[`1% update ${step} ${tool}`]))]);
  const [ours, rclone] = [m['1% update pull snapset'], m['1% update pull rclone']];
  const shareOf = ({ up, down }) => (100 * (up + down)) / work.bytesUnder(original);
  const [share, published] = [shareOf(ours), shareOf(m['1% update publish snapset'])];
  const targets = [
    ['1% changed, publish: at most 2% of the tree on the wire', `${published.toFixed(2)}%`, published <= 2],
    ['1% changed, pull: at most 0.7% of the tree on the wire', `${share.toFixed(2)}%`, share <= 0.7],
    [
      '1% changed, pull: faster than rclone',
      `${(ours.seconds / rclone.seconds).toFixed(2)}x its time`,
      ours.seconds < rclone.seconds,
    ],
  ];
  return `${table(['1% of 10,000 files: on the wire (time)', ...Object.keys(chosen)], rows)}\n\n${verdicts(targets)}`;
}

export async function insertion(rounds, original) {
  const name = '1 KiB inserted';
  for (const round of rounds)
    await withServer((proxy) =>
      compareUpdate(proxy, { round, name, original, change: work.insertInTheMiddle, large: true }),
    );
  const m = samples.medians();
  const cell = ({ up, down, seconds }) => `${bytes(up + down)} (${secs(seconds)})`;
  const rows = STEPS.map((step) => [
    step,
    ...Object.keys(tools).map((tool) => cell(m[`${name} update ${step} ${tool}`])),
  ]);
  const targets = STEPS.map((step) => {
    const { up, down } = m[`${name} update ${step} snapset`];
    return [`${name}, ${step}: at most 4 MiB on the wire`, bytes(up + down), up + down <= 4 * MIB];
  });
  return `${table([`${name} in 1 GiB: on the wire (time)`, ...Object.keys(tools)], rows)}\n\n${verdicts(targets)}`;
}

/** Eight large files and a small one, which changes again and again, with a run in between that finds no change. */
async function changeOneFile(proxy, name, size, chosen, rounds) {
  const source = scratch('source');
  for (let part = 0; part < 8; part++) work.writeRandomFile(source, size / 8, { name: `part-${part}.bin`, seed: part });
  // Each of another size: s5cmd would miss a change within the second of the last.
  let length = 2000;
  const change = () => fs.writeFileSync(`${source}/config.json`, randomBytes(length++).toString('hex'));
  const repeats = [...Array(2 * rounds.length + 1)].flatMap(() => [['changed', change], ['unchanged']]);
  await compareTools(proxy, {
    name,
    source,
    chosen,
    large: true,
    phases: [['cold', change], ['first', change], ...repeats],
  });
  remove(source);
}

function setsReport(sizes, names, most) {
  const m = samples.medians();
  const works = [...['changed', 'unchanged'].flatMap((phase) => STEPS.map((step) => `${phase} ${step}`)), 'restart'];
  const run = (size, what, tool) => m[`${size} ${what} ${tool}`];
  const cell = (what, tool) => sizes.map((size) => run(size, what, tool)?.seconds.toFixed(2) ?? '-').join(' / ');
  const targets = works.map((what) => {
    const [small, large] = sizes.map((size) => run(size, what, 'shared').seconds);
    return [
      `${what}: ${sizes[1]} in at most ${most}x the time of ${sizes[0]}`,
      `${(large / small).toFixed(2)}x`,
      large <= most * small,
    ];
  });
  const rows = works.map((what) => [what, ...names.map((tool) => cell(what, tool))]);
  return `${table([`Seconds: ${sizes.join(' / ')}`, ...names], rows)}\n\n${verdicts(targets)}`;
}

export async function setsOnCeph(rounds) {
  const { s5cmd, rclone } = tools;
  const chosen = { shared: snapsetWith(['--layout', 'shared', ...STEADY]), packed: snapsetWith(STEADY), s5cmd, rclone };
  await withServer(async (proxy) => {
    await changeOneFile(proxy, '32 MiB', 32 * MIB, chosen, rounds);
    await changeOneFile(proxy, '2 GiB', 2 * GIB, chosen, rounds);
  });
  const most = Math.max(...samples.byName.get('2 GiB changed publish shared').map(({ requests }) => requests));
  const requests = verdicts([['Shared layout: at most 25 requests for that publish', `at most ${most}`, most <= 25]]);
  return `${setsReport(['32 MiB', '2 GiB'], Object.keys(chosen), 1.5)}\n\n${requests}`;
}

export async function setsInADirectory(rounds) {
  const noProxy = { requests: [], takeCounts: () => ({}) };
  const chosen = { shared: snapsetWith(['--layout', 'shared', ...STEADY], () => scratch('pulled', 'store')) };
  await changeOneFile(noProxy, 'directory, 32 MiB', 32 * MIB, chosen, rounds);
  await changeOneFile(noProxy, 'directory, 16 GiB', 16 * GIB, chosen, rounds);
  return setsReport(['directory, 32 MiB', 'directory, 16 GiB'], ['shared'], 2.5);
}

export async function storageAfterManyUpdates() {
  const { publish } = createRequire(resolve('package.json'))('./dist/index.cjs');
  const source = work.writeSourceFiles(scratch('source'), 2000);
  const [paths, random] = [work.filesUnder(source), seededRandom(1)];
  const options = { layout: 'shared', keep: 3, grace: 0 };
  let peak = 0;
  for (let update = 0; update <= 200; update++) {
    fs.appendFileSync(`${source}/${random.pick(paths)}`, `\n// ${update}\n`);
    await publish(source, scratch('aged'), options);
    peak = Math.max(peak, work.bytesUnder(scratch('aged', 'versions')));
  }
  await publish(source, scratch('fresh'), options);
  const [aged, fresh] = ['aged', 'fresh'].map((name) => work.bytesUnder(scratch(name, 'versions')));
  remove(source, scratch('aged'), scratch('fresh'));
  const measured = `${(aged / fresh).toFixed(2)}x of ${bytes(fresh)}, and at most ${(peak / fresh).toFixed(2)}x on the way`;
  return verdicts([['Shared layout: storage after 200 small updates, at most 1.5x', measured, aged <= 1.5 * fresh]]);
}

export async function rewrittenFile(rounds) {
  const sources = [1, 2].map((seed) => work.writeRandomFile(scratch(`rewritten-${seed}`), GIB, { seed }));
  const flags = { with: [], without: ['--no-deltas'] };
  await withServer(async (proxy) => {
    const url = `s3://${BUCKET}/rewritten`;
    // Over and over, each replaces the other, with the order of the two kinds of run turned about.
    const kinds = rounds.flatMap((round) => (round % 2 ? ['with', 'without'] : ['without', 'with']));
    for (const [at, kind] of [undefined, ...kinds].entries()) {
      proxy.takeCounts();
      const words = [
        'publish',
        sources[at % 2],
        url,
        '--rehash',
        '--keep',
        '1',
        '--grace',
        '0s',
        ...(flags[kind] ?? []),
      ];
      const run = await measure([...SNAPSET, ...words]);
      if (kind) samples.add(`rewritten ${kind}`, { ...run, ...proxy.takeCounts() });
    }
  });
  remove(...sources);
  const { 'rewritten with': looking, 'rewritten without': not } = samples.medians();
  const measured = `${secs(looking.seconds)} against ${secs(not.seconds)}; it reads ${bytes(looking.down - not.down)} more`;
  return verdicts([
    ['1 GiB rewritten: looking for a delta adds at most 5%', measured, looking.seconds <= 1.05 * not.seconds],
  ]);
}

/** One worker follows each step of a 4 GiB file, one misses a step, and one starts from nothing. */
export async function deltaMemory() {
  const source = scratch('source');
  const url = scratch('store');
  const run = async (name, ...words) => samples.add(`4 GiB: ${name}`, await measure([...SNAPSET, ...words]));
  const pull = (name, folder) => run(name, 'pull', url, scratch(folder), '--local-grace', '0s');
  const publish = (name, share, layout) => {
    work.writeWeights(source, 4 * GIB, { share });
    return run(name, 'publish', source, url, '--layout', layout);
  };
  await publish('the first publish', 0, 'shared');
  await pull('the first pull', 'close');
  await pull('the first pull', 'behind');
  await publish('a publish with deltas', 0.016, 'shared');
  await pull('a pull of one step', 'close');
  remove(scratch('close'));
  await publish('a publish in the delta layout', 0.008, 'delta');
  const digest = work.digestOf(source);
  for (const [name, folder] of [
    ['a pull of two steps', 'behind'],
    ['a cold pull in the delta layout', 'cold'],
  ]) {
    await pull(name, folder);
    assertSame(scratch(folder, 'current'), digest, name);
    remove(scratch(folder));
  }
  remove(source, url, scratch('cache'));
  const runs = Object.entries(samples.medians()).filter(([name]) => name.startsWith('4 GiB: '));
  return verdicts(
    runs.map(([name, { peakMiB, seconds }]) => [
      `${name}, under 384 MiB`,
      `${Math.round(peakMiB)} MiB, in ${secs(seconds)}`,
      peakMiB < 384,
    ]),
  );
}
