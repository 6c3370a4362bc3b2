// The source has no file for threads to run, so these go through the built package.
import fs from 'node:fs';
import { resolve } from 'node:path';
import { publish, pull, verify } from '@snapset/snapset';
import { build } from 'esbuild';
import { tempDir } from '../support/cleanup';
import { CLI, launch } from '../support/cli';
import { keysOf } from '../support/datasets';
import { nudged, table } from '../support/edits';
import { spyStore } from '../support/spy-store';
import { currentTree, flipByte, items, MIB, noise, readTree, VARIED, writeTree } from '../support/trees';

const LARGE = { ...VARIED, model: noise(26 * MIB), rows: table(100_000) };
const SPY = `let started = 0; process.on('worker', (worker) => worker.on('message', (said) => { started += said === 'ready'; }));
  process.on('exit', () => console.log(started));`;

/** Runs Node, and says how many threads it started. */
async function counting(...args) {
  const spy = `${writeTree({ 'spy.cjs': SPY })}/spy.cjs`;
  const { stdout, ...rest } = await launch(process.execPath, ['-r', spy, ...args]).ended;
  return { ...rest, threads: Number(stdout.trim().split('\n').at(-1)) };
}
const namesIn = async (url) => (await keysOf(url)).map((key) => key.split('/').slice(2).join('/')).sort();

test.each(['packed', 'files'])(
  'any number of threads stores the same objects, and pulls the same tree (%s)',
  async (layout) => {
    const [first, second] = [writeTree(LARGE), writeTree({ ...LARGE, model: nudged(LARGE.model, 0.001) })];
    const stored = [];
    for (const threads of [0, 3]) {
      const [url, dir] = [tempDir(), tempDir()];
      for (const source of [first, second]) {
        for (const words of [
          ['publish', source, url, '--layout', layout, '--rehash'],
          ['pull', url, dir],
        ])
          expect(await counting(CLI, ...words, '-q', '--threads', `${threads}`)).toEqual({
            code: 0,
            stderr: '',
            threads,
          });
        expect(currentTree(dir)).toEqual(readTree(source));
      }
      stored.push(await namesIn(url));
    }
    expect(stored[1]).toEqual(stored[0]);
  },
);

test('a small job starts none', async () => {
  expect(await counting(CLI, 'publish', writeTree({ a: noise(MIB) }), tempDir(), '--threads', '3')).toMatchObject({
    threads: 0,
  });
});

test('damage that a thread finds is reported as on the calling one', async () => {
  const url = tempDir();
  await publish(items(LARGE), url, { layout: 'files' });
  flipByte(`${url}/${(await keysOf(url)).find((key) => key.endsWith('/model'))}`, 9 * MIB);
  const outcome = await counting(CLI, 'pull', url, tempDir(), '-q', '--threads', '2');
  expect(outcome).toEqual({ code: 4, stderr: expect.stringContaining('does not match its hash'), threads: 2 });
});

describe('a program with a store of its own', () => {
  async function runs(from, bundleAs?) {
    const program = `import { publish, pull } from ${JSON.stringify(resolve(`dist/index.${from}`))};
      import { createMemoryStore } from ${JSON.stringify(resolve(`dist/testing.${from}`))};
      const [store, [source, dir]] = [createMemoryStore(), process.argv.slice(2)];
      publish(source, store, { threads: 2 }).then(() => pull(store, dir, { threads: 2 }));`;
    const [folder, source, dir] = [writeTree({ 'main.mjs': program }), writeTree(LARGE), tempDir()];
    const outfile = `${folder}/bundle.${bundleAs}`;
    const options = { bundle: true, platform: 'node', external: ['@aws-sdk/*', '@azure/*'], logLevel: 'error' };
    if (bundleAs) await build({ ...options, entryPoints: [`${folder}/main.mjs`], outfile });
    const outcome = await counting(bundleAs ? outfile : `${folder}/main.mjs`, source, dir);
    expect([outcome.code, outcome.stderr, currentTree(dir)]).toEqual([0, '', readTree(source)]);
    return outcome.threads;
  }

  test.each(['js', 'cjs'])('has threads from the .%s build, and works without them once bundled', async (from) => {
    expect([await runs(from), await runs(from, 'cjs')]).toEqual([2, 0]);
  });
});

test('--concurrency bounds the requests of every kind', async () => {
  const [store, dir] = [spyStore(), tempDir()];
  let [underWay, most] = [0, 0];
  store.before = ({ key }) => {
    if (key === 'manifest.json') return undefined;
    most = Math.max(most, ++underWay);
    return new Promise((done) => setTimeout(done, 5)).then(() => underWay--);
  };
  for (const model of [LARGE.model, nudged(LARGE.model, 0.001)]) {
    await publish(items({ model, rows: LARGE.rows }), store, { concurrency: 2 });
    await pull(store, dir, { concurrency: 2 });
  }
  expect(await verify(store, { concurrency: 2 })).toMatchObject({ ok: true });
  expect([most, fs.statSync(`${dir}/current/model`).size]).toEqual([2, LARGE.model.length]);
});
