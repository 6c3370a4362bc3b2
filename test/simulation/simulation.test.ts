import fs from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { launch } from '../support/cli';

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

// Until the consumer and the release commands are rebuilt, this records that the checks can fail.
test('the checks find the known faults, and a run replays exactly', async () => {
  const run = await simulate(['--seeds', '100', '--keep-going']);
  const known = ['did not look again', 'called damaged', 'wrong channel', 'stopped polling', 'did not serve'];
  expect(Object.keys(run.failed)).toEqual(expect.arrayContaining(known));
  expect(await simulate(['--seeds', '100', '--keep-going'])).toEqual(run);
});
