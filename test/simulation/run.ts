import fs from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { launch } from '../support/cli';

/** Bundles the simulation, with `edits` (file, old text, new text, …) made to the source. Returns a way to run it. */
export async function buildSimulation(name, edits = []) {
  const outfile = resolve(`test/.cache/simulation-${name.replace(/\W+/g, '-')}.mjs`);
  const setup = (bundler) => {
    for (let at = 0; at < edits.length; at += 3) {
      const [file, safeguard, replacement] = edits.slice(at);
      bundler.onLoad({ filter: new RegExp(`core/src/${file}$`) }, ({ path }) => {
        const source = fs.readFileSync(path, 'utf8');
        if (!source.includes(safeguard)) throw new Error(`${file} no longer contains: ${safeguard}`);
        return { contents: source.replace(safeguard, replacement), loader: 'ts' };
      });
    }
  };
  await build({
    entryPoints: ['test/simulation/main.ts'],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    logLevel: 'error',
    plugins: [{ name: 'edits', setup }],
  });
  return async (...args) => {
    const { stdout, stderr } = await launch(process.execPath, [outfile, ...args]).ended;
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  };
}

/**
 * Plays `seeds` seeds of one kind, and up to three times as many more while some of `events` have not happened.
 * Any change to the source shifts what a seed draws, so a fixed number would miss a rare event now and then.
 */
export async function playUntilMet(only, seeds, events) {
  const simulate = await buildSimulation(`sound ${only}`);
  let unmet = events;
  for (let from = 1; from <= 4 * seeds && unmet.length > 0; from += seeds) {
    const { failed, counts } = await simulate('--only', only, '--from', `${from}`, '--seeds', `${seeds}`);
    if (failed) return { failed };
    unmet = unmet.filter((event) => !counts[event]);
  }
  return { unmet };
}
