// Cold transfers, side by side with the peers.
import fs from 'node:fs';
import { compareTools, samples, sources, tools, withServer } from './harness';
import { bytes, chart, secs, table, verdicts } from './report';
import * as work from './workloads';

const STEPS = ['publish', 'pull'];
const WORKS = {
  small: '10,000 files',
  weights: '1 GiB of weights',
  large: '1 GiB of random bytes',
  limited: '1 GiB at 4 MB/s a connection',
};

export async function coldTransfers(rounds, chartPath) {
  const { snapset, s5cmd, rclone } = tools;
  const phases = [['cold']];
  for (const round of rounds) {
    await withServer(async (proxy) => {
      await compareTools(proxy, { round, phases, name: 'small', source: sources.small() });
      const chosen = { snapset, s5cmd, rclone };
      // By turns, so that neither always meets the fresher server.
      for (const name of round % 2 === 0 ? ['weights', 'large'] : ['large', 'weights'])
        await compareTools(proxy, { round, phases, chosen, name, source: sources[name](), large: true });
    });
    const limited = { round, phases, chosen: { snapset, s5cmd }, name: 'limited', large: true, limited: true };
    await withServer((proxy) => compareTools(proxy, { ...limited, source: sources.large() }), { bytesPerSecond: 4e6 });
  }
  const m = samples.medians();
  const lines = Object.entries(WORKS).flatMap(([name, title]) =>
    STEPS.map((step) => ({
      title: `${title}, ${step}`,
      runs: Object.keys(tools).map((tool) => [tool, m[`${name} cold ${step} ${tool}`]]),
    })),
  );
  if (chartPath) fs.writeFileSync(chartPath, chart(lines));
  const tableOf = (head, cell) =>
    table(
      [head, ...Object.keys(tools)],
      lines.map(({ title, runs }) => [title, ...runs.map(([, run]) => (run ? cell(run) : ''))]),
    );
  return [
    `The 10,000 files are ${bytes(work.bytesUnder(sources.small()))}. A pull's time is until it is on disk.`,
    tableOf('Time (requests)', (run) => `${secs(run.durableSeconds)} (${run.requests})`),
    tableOf('Time without the flush', (run) => secs(run.seconds)),
    tableOf('CPU time (peak memory)', (run) => `${secs(run.cpuSeconds)} (${Math.round(run.peakMiB)} MiB)`),
    verdicts(STEPS.flatMap((step) => targetsOf((name, tool) => m[`${name} cold ${step} ${tool}`], step))),
  ].join('\n\n');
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
