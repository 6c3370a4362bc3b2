import fs from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { launch } from '../support/cli';
import { FAULTS } from './store';

/** Each takes one safeguard out of the real source, as it is bundled. */
const MUTATIONS = {
  'the claim check': ['manifest/claims.ts', 'if (hasClaim(manifest, prefix)) return;', 'return;'],
  'the list-then-read order': [
    'gc/collect.ts',
    'forEachParallel(unnamed(listed, after)',
    'forEachParallel(unnamed(await listPrefixes(dataset, signal), after)',
  ],
  'the write-id read-back': [
    'manifest/swap.ts',
    "if (writes.includes(next.writes.at(-1) as string)) return 'landed';",
    '',
  ],
  'the chunk check': ['read/read-chunks.ts', 'if (!sound) throw', 'if (false) throw'],
};

async function simulate(args, mutation?) {
  const outfile = resolve(`test/.cache/simulation-${(mutation ?? 'sound').replaceAll(' ', '-')}.mjs`);
  const [file, safeguard, replacement] = MUTATIONS[mutation] ?? [];
  const setup = (bundler) =>
    bundler.onLoad({ filter: new RegExp(`core/src/${file}$`) }, ({ path }) => {
      const source = fs.readFileSync(path, 'utf8');
      if (!source.includes(safeguard)) throw new Error(`${file} no longer contains: ${safeguard}`);
      return { contents: source.replace(safeguard, replacement), loader: 'ts' };
    });
  const plugins = mutation ? [{ name: 'mutation', setup }] : [];
  await build({
    entryPoints: ['test/simulation/main.ts'],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    plugins,
  });
  const { stdout, stderr } = await launch(process.execPath, [outfile, ...args]).ended;
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('the promises hold under every kind of fault, and a run replays exactly', async () => {
  const run = await simulate(['--seeds', '100']);
  expect(run.failed).toBeUndefined();
  expect(Object.keys(run.faults).sort()).toEqual(FAULTS.toSorted());
  expect(await simulate(['--seeds', '100'])).toEqual(run);
});

test.each(Object.keys(MUTATIONS))('without %s, it finds a violation', async (mutation) => {
  expect((await simulate(['--seeds', '1000'], mutation)).failed).toMatchObject({ violation: true });
});
