// Cold transfers, side by side with the peers.
import fs from 'node:fs';
import { compareTools, samples, sources, tools, withServer } from './harness';
import { measure, median } from './measure';
import { bytes, chart, rankedCells, secs, spread, table, verdicts } from './report';
import { LAST_RELEASE } from './tools';
import * as work from './workloads';

const STEPS = ['publish', 'pull'];
const WORKS = {
  small: '10,000 files',
  weights: '1 GiB of weights',
  large: '1 GiB of random bytes',
  limited: '1 GiB at 4 MB/s a connection',
  linked: '1 GiB over a link of 100 MB/s',
};
const LINK_BYTES_PER_SECOND = 100e6;

export async function coldTransfers(rounds, chartPath) {
  const { restic: _restic, ...chosen } = tools;
  const { rclone: _rclone, ...fewer } = chosen;
  const phases = [['cold']];
  for (const round of rounds) {
    await withServer(async (proxy) => {
      await compareTools(proxy, { round, phases, name: 'small', source: sources.small() });
      // By turns, so that neither always meets the fresher server.
      for (const name of round % 2 === 0 ? ['weights', 'large'] : ['large', 'weights'])
        await compareTools(proxy, { round, phases, chosen, name, source: sources[name](), large: true });
    });
    const limited = { round, phases, chosen: fewer, name: 'limited', large: true, limited: true };
    await withServer((proxy) => compareTools(proxy, { ...limited, source: sources.large() }), { bytesPerSecond: 4e6 });
    const linked = { round, phases, chosen: fewer, name: 'linked', large: true, source: sources.large() };
    await withServer((proxy) => compareTools(proxy, linked), {
      bytesPerSecond: LINK_BYTES_PER_SECOND,
      isOneLink: true,
    });
    samples.add(
      'hash pass',
      await measure([process.execPath, 'test/bench/hash-pass.cjs', `${sources.large()}/model.bin`]),
    );
  }
  const m = samples.medians();
  const lines = Object.entries(WORKS).flatMap(([name, title]) =>
    STEPS.map((step) => ({
      title: `${title}, ${step}`,
      runs: Object.keys(tools).map((tool) => [tool, m[`${name} cold ${step} ${tool}`]]),
      rounds: (tool) => samples.values(`${name} cold ${step} ${tool}`, 'durableSeconds'),
    })),
  );
  if (chartPath)
    fs.writeFileSync(
      chartPath,
      chart(lines.map((line) => ({ ...line, runs: line.runs.filter(([tool]) => tool !== LAST_RELEASE) }))),
    );
  const peers = Object.keys(tools).filter((tool) => tool !== LAST_RELEASE);
  const tableOf = (head, cell) =>
    table(
      [head, ...Object.keys(tools)],
      lines.map(({ title, runs }) => [title, ...runs.map(([, run]) => (run ? cell(run) : ''))]),
    );
  return [
    `The 10,000 files are ${bytes(work.bytesUnder(sources.small()))}. A pull's time is until it is on disk.`,
    table(
      ['Seconds: median (range)', ...peers],
      lines.map(({ title, rounds }) => [title, ...rankedCells(peers.map(rounds))]),
    ),
    tableOf('Time (requests)', (run) => `${secs(run.durableSeconds)} (${run.requests})`),
    tableOf('Time without the flush', (run) => secs(run.seconds)),
    tableOf('CPU time (peak memory)', (run) => `${secs(run.cpuSeconds)} (${Math.round(run.peakMiB)} MiB)`),
    tableOf('User CPU time', (run) => secs(run.userSeconds)),
    verdicts(oneFileTargets(m)),
    verdicts(STEPS.flatMap((step) => targetsOf((name, tool) => m[`${name} cold ${step} ${tool}`], step))),
  ].join('\n\n');
}

/** For one file of 1 GiB. A hash pass is a bare Node process that reads and hashes the file. */
function oneFileTargets(m) {
  const compare = (title, isMet, name, key, unit, digits = 2) => {
    const valuesOf = (tool) => samples.values(`${name} ${tool}`, key).map((value) => value / unit);
    const before = LAST_RELEASE in tools ? `; ${LAST_RELEASE}: ${spread(valuesOf(LAST_RELEASE), digits)}` : '';
    return [title, spread(valuesOf('snapset'), digits) + before, isMet(valuesOf('snapset'))];
  };
  const medianAtMost = (limit) => (values) => median(values) <= limit;
  const userCpu = (step) =>
    compare(
      `User CPU of a ${step}, as a share of ${LAST_RELEASE}'s: at most 0.8`,
      medianAtMost(0.8),
      `large cold ${step}`,
      'userSeconds',
      m[`large cold ${step} ${LAST_RELEASE}`].userSeconds,
    );
  return [
    compare(
      'The wait before the first upload: at most 1.3 hash passes',
      medianAtMost(1.3),
      'large cold publish',
      'firstUploadSeconds',
      m['hash pass'].seconds,
    ),
    compare(
      'A publish over 100 MB/s: at most 1.15x what the link needs',
      medianAtMost(1.15),
      'linked cold publish',
      'seconds',
      work.GIB / LINK_BYTES_PER_SECOND,
    ),
    ...(LAST_RELEASE in tools ? STEPS.map(userCpu) : []),
    compare(
      'Peak memory of that publish: under 384 MiB in every round',
      (values) => Math.max(...values) < 384,
      'large cold publish',
      'peakMiB',
      1,
      0,
    ),
  ];
}

function targetsOf(runOf, step) {
  const ours = (name) => runOf(name, 'snapset');
  const against = (name, most, theirs) => {
    const ratio = ours(name).seconds / theirs;
    return [`${WORKS[name]}, ${step}: at most ${most}x s5cmd`, `${ratio.toFixed(2)}x`, ratio <= most];
  };
  const under = (name, most) => [
    `${WORKS[name]}, ${step}: under ${most} MiB`,
    `${Math.round(ours(name).peakMiB)} MiB`,
    ours(name).peakMiB < most,
  ];
  const { seconds, requests } = ours('small');
  const factor = Math.min(runOf('small', 's5cmd').seconds, runOf('small', 'rclone').seconds) / seconds;
  const ofRestic = seconds / runOf('small', 'restic').seconds;
  return [
    [`10,000 files, ${step}: 10x the faster of s5cmd and rclone`, `${factor.toFixed(1)}x`, factor >= 10],
    [`10,000 files, ${step}: faster than restic`, `${ofRestic.toFixed(2)}x its time`, ofRestic < 1],
    [`10,000 files, ${step}: at most 30 requests`, requests, requests <= 30],
    ...['weights', 'large'].flatMap((name) => [
      against(name, step === 'publish' ? 1.15 : 1.1, runOf(name, 's5cmd').durableSeconds),
      under(name, 384),
    ]),
    against('limited', 1.3, runOf('limited', 's5cmd').seconds),
    under('limited', 768),
  ];
}
