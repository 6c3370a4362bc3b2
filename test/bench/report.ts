import { median } from './measure';
import { MIB } from './workloads';

export const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
export const secs = (value) => `${value.toFixed(1)} s`;
export const bytes = (count) => (count < MIB ? `${Math.round(count / 1024)} KiB` : `${(count / MIB).toFixed(1)} MiB`);

export function verdicts(targets) {
  return table(
    ['Target', 'Measured', ''],
    targets.map(([target, measured, met]) => [target, measured, met ? 'met' : '**missed**']),
  );
}

/** Panels of bars, two abreast, each on its own scale. */
export function chart(lines) {
  const shapes = [];
  let top = 30;
  for (const [panel, { title, runs }] of lines.entries()) {
    const times = runs.filter(([, run]) => run).map(([tool, run]) => [tool, run.durableSeconds]);
    const [left, longest] = [20 + (panel % 2) * 380, Math.max(...times.map(([, time]) => time))];
    shapes.push(`<text x="${left}" y="${top}" font-weight="bold">${title}</text>`);
    for (const [row, [tool, time]] of times.entries()) {
      const [y, width] = [top + 10 + row * 22, Math.round((230 * time) / longest)];
      const bar = `<rect x="${left + 62}" y="${y}" width="${width}" height="16" fill="${row === 0 ? '#1f6feb' : '#afb8c1'}"/>`;
      shapes.push(
        `<text x="${left}" y="${y + 13}">${tool}</text>${bar}<text x="${left + 68 + width}" y="${y + 13}">${secs(time)}</text>`,
      );
    }
    if (panel % 2 === 1) top += 40 + 22 * times.length;
  }
  const size = `width="780" height="${top - 15}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#1f2328">`,
    '<title>Median seconds; shorter is better</title>',
    `<rect ${size} fill="#fff"/>`,
    ...shapes,
    '</svg>\n',
  ].join('\n');
}

/** The median of some rounds, with their range. */
export function spread(values, digits = 1) {
  const [low, middle, high] = [Math.min(...values), median(values), Math.max(...values)].map((value) =>
    value.toFixed(digits),
  );
  return `${middle} (${low}–${high})`;
}

/** A cell for each tool. One is marked as the fastest only if its slowest round beat the fastest round of every other. */
export function rankedCells(valuesByTool) {
  const isWinner = (own) => valuesByTool.every((other) => other === own || Math.max(...own) < Math.min(...other));
  return valuesByTool.map((values) =>
    values.length === 0 ? '' : isWinner(values) ? `**${spread(values)}**` : spread(values),
  );
}
