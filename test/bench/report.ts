import { MIB } from './workloads';

const TOOLS = ['snapset', 's5cmd', 'rclone', 'restic'];
const WORKS = { small: '10,000 files', large: '1 GiB file' };
const UPDATES = { small: '1% of the files changed', large: '1 KiB inserted' };
const STEPS = ['publish', 'pull'];

export const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
export const secs = (value) => `${value.toFixed(1)} s`;
export const bytes = (count) => (count < MIB ? `${Math.round(count / 1024)} KiB` : `${(count / MIB).toFixed(1)} MiB`);
const wire = ({ up, down }) => bytes(up + down);
const each = (row) => Object.keys(WORKS).flatMap((work) => STEPS.map((step) => row(work, step)));

export function peersReport(m, treeBytes) {
  const cold = (work, step, cell) => [
    `${WORKS[work]}, cold ${step}`,
    ...TOOLS.map((tool) => cell(m[`${work} cold ${step} ${tool}`])),
  ];
  const update = (work, step, cell) => [
    `${UPDATES[work]}, ${step}`,
    ...TOOLS.map((tool) => cell(m[`${work} update ${step} ${tool}`])),
  ];
  const targets = STEPS.flatMap((step) => {
    const time = (work, tool) => m[`${work} cold ${step} ${tool}`].seconds;
    const factor = Math.min(time('small', 's5cmd'), time('small', 'rclone')) / time('small', 'snapset');
    const { requests } = m[`small cold ${step} snapset`];
    const inserted = m[`large update ${step} snapset`];
    const ratio = (work, tool) => `${(time(work, 'snapset') / time(work, tool)).toFixed(2)}x its time`;
    return [
      [`10,000 files, ${step}: 10x the faster of s5cmd and rclone`, `${factor.toFixed(1)}x`, factor >= 10],
      [
        `10,000 files, ${step}: faster than restic`,
        ratio('small', 'restic'),
        time('small', 'snapset') < time('small', 'restic'),
      ],
      [`10,000 files, ${step}: at most 30 requests`, requests, requests <= 30],
      [`1 GiB, ${step}: as fast as s5cmd`, ratio('large', 's5cmd'), time('large', 'snapset') <= time('large', 's5cmd')],
      [`1 KiB inserted, ${step}: at most 4 MiB on the wire`, wire(inserted), inserted.up + inserted.down <= 4 * MIB],
    ];
  });
  return [
    `The 10,000 files are ${bytes(treeBytes)}.`,
    table(
      ['Time (requests)', ...TOOLS],
      each((work, step) => cold(work, step, (run) => `${secs(run.seconds)} (${run.requests})`)),
    ),
    table(
      ['On the wire (time)', ...TOOLS],
      each((work, step) => update(work, step, (run) => `${wire(run)} (${secs(run.seconds)})`)),
    ),
    table(
      ['CPU time', ...TOOLS],
      each((work, step) => cold(work, step, (run) => secs(run.cpuSeconds))),
    ),
    verdicts(targets),
  ].join('\n\n');
}

export function scaleReport(m) {
  const peak = (name) => Math.round(m[name].peakMiB);
  const targets = STEPS.flatMap((step) => {
    const [one, ten, cloud] = [
      peak(`1 GiB directory ${step}`),
      peak(`10 GiB directory ${step}`),
      peak(`1 GiB s3 ${step}`),
    ];
    const factor = m[`100k ${step}`].seconds / m[`10k ${step}`].seconds;
    return [
      [
        `Peak memory, ${step}: under 384 MiB, and flat`,
        `${one} MiB for 1 GiB, ${ten} MiB for 10 GiB; ${cloud} MiB for 1 GiB on S3`,
        Math.max(one, ten, cloud) < 384 && ten < one * 1.25,
      ],
      [
        `100,000 files, ${step}: at most 12x the time of 10,000`,
        `${factor.toFixed(1)}x (${secs(m[`100k ${step}`].seconds)})`,
        factor <= 12,
      ],
      [`100,000 files, ${step}: under 512 MiB`, `${peak(`100k ${step}`)} MiB`, peak(`100k ${step}`) < 512],
    ];
  });
  for (const [name, label] of [
    ['10k', WORKS.small],
    ['1 GiB s3', WORKS.large],
  ]) {
    const { p99Ms, maxMs } = m[`${name} event loop`];
    targets.push([
      `Event loop during a pull of the ${label}: p99 under 20 ms`,
      `${p99Ms.toFixed(1)} ms (longest ${maxMs.toFixed(0)} ms)`,
      p99Ms < 20,
    ]);
  }
  return verdicts(targets);
}

export function verdicts(targets) {
  return table(
    ['Target', 'Measured', ''],
    targets.map(([target, measured, met]) => [target, measured, met ? 'met' : '**missed**']),
  );
}

/** Four panels of bars, each on its own scale. */
export function chart(m) {
  const panels = each((work, step) => ({
    title: `${WORKS[work]}, cold ${step}`,
    times: TOOLS.map((tool) => m[`${work} cold ${step} ${tool}`].seconds),
  }));
  const shapes = panels.flatMap(({ title, times }, panel) => {
    const [left, top] = [20 + (panel % 2) * 380, 30 + (panel >> 1) * 140];
    const bars = times.map((time, row) => {
      const [y, width] = [top + 12 + row * 24, Math.round((230 * time) / Math.max(...times))];
      const bar = `<rect x="${left + 62}" y="${y}" width="${width}" height="17" fill="${row === 0 ? '#1f6feb' : '#afb8c1'}"/>`;
      return `<text x="${left}" y="${y + 13}">${TOOLS[row]}</text>${bar}<text x="${left + 68 + width}" y="${y + 13}">${secs(time)}</text>`;
    });
    return [`<text x="${left}" y="${top}" font-weight="bold">${title}</text>`, ...bars];
  });
  const open =
    '<svg xmlns="http://www.w3.org/2000/svg" width="780" height="295" font-family="sans-serif" font-size="13" fill="#1f2328">';
  return [
    open,
    '<title>Median seconds; shorter is better</title>',
    '<rect width="780" height="295" fill="#fff"/>',
    ...shapes,
    '</svg>\n',
  ].join('\n');
}
