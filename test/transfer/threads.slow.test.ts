import fs from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { isSharedArrayBuffer } from 'node:util/types';
import { CAPABILITIES, createMemoryStore, DirectoryStore, sha256Hex } from '@snapset/core';
import { mirror, publish, pull, verify, verifyFolder } from '@snapset/snapset';
import { build } from 'esbuild';
import { TICK_MS } from '../../packages/core/src/disk/file-mark';
import { tempDir } from '../support/cleanup';
import { CLI } from '../support/cli';
import { keysOf } from '../support/datasets';
import { nudged, table } from '../support/edits';
import { spyStore } from '../support/spy-store';
import { watchingThreads } from '../support/threads';
import { currentTree, flipByte, items, MIB, noise, readTree, VARIED, writeTree } from '../support/trees';

const LARGE = { ...VARIED, model: noise(26 * MIB), rows: table(100_000) };
const counting = (...args) => watchingThreads(args);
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
          expect(await counting(CLI, ...words, '-q', '--threads', `${threads}`)).toMatchObject({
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

test('a large source starts threads the first time, and none while its cache knows every file', async () => {
  const [source, url, env] = [writeTree(LARGE), tempDir(), { XDG_CACHE_HOME: tempDir() }];
  // A file written just before it is hashed is not cached.
  await delay(TICK_MS + 5);
  const run = () => watchingThreads([CLI, 'publish', source, url, '-q', '--threads', '2'], { env });
  expect([await run(), await run()]).toMatchObject([
    { code: 0, threads: 2 },
    { code: 0, threads: 0 },
  ]);
});

test('threads make nested folders, and the empty and large files in them', async () => {
  const nested = Array.from({ length: 2000 }, (_, n) => [`${n % 3}/${n % 600}/${n}/file`, n % 5 ? `record ${n}` : '']);
  const source = writeTree({ ...Object.fromEntries(nested), 'a/b/c/d/e/f/model': noise(2 * MIB) });
  const [url, dir] = [tempDir(), tempDir()];
  await publish(source, url);
  expect(await counting(CLI, 'pull', url, dir, '-q', '--threads', '3')).toMatchObject({ code: 0, threads: 3 });
  expect(currentTree(dir)).toEqual(readTree(source));
});

test('threads link the unchanged ones of many files, and a changed one is fetched again', async () => {
  const files = Object.fromEntries(Array.from({ length: 25_000 }, (_, n) => [`${n % 50}/${n}`, `record ${n}`]));
  const [url, dir] = [tempDir(), tempDir()];
  await publish(items(files), url);
  await pull(url, dir);
  const old = fs.realpathSync(`${dir}/current`);
  flipByte(`${old}/7/7`, 0);
  const { '9/9': moved, ...others } = files;
  await publish(items({ ...others, moved }), url);
  expect(await counting(CLI, 'pull', url, dir, '-q', '--threads', '2')).toMatchObject({ code: 0, threads: 2 });
  const inode = (path) => fs.statSync(path).ino;
  const unlinked = Object.keys(others).filter((path) => inode(`${dir}/current/${path}`) !== inode(`${old}/${path}`));
  expect([unlinked, inode(`${dir}/current/moved`)]).toEqual([['7/7'], inode(`${old}/9/9`)]);
  expect(await verifyFolder(dir)).toMatchObject({ ok: true });
});

test('damage that a thread finds is reported as on the calling one', async () => {
  const origin = tempDir();
  const url = tempDir();
  await publish(writeTree(LARGE), origin, { layout: 'files' });
  await mirror(origin, url);
  flipByte(`${url}/${(await keysOf(url)).find((key) => key.endsWith('/model'))}`, 9 * MIB);
  const outcome = await counting(CLI, 'pull', url, tempDir(), '-q', '--threads', '2');
  expect(outcome).toMatchObject({ code: 4, stderr: expect.stringContaining('does not match its hash'), threads: 2 });
  expect(outcome.stderr).toContain('This is a mirror');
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

test('where a thread dies as it starts, the calling one does the work', async () => {
  const [copy, source, url, dir] = [tempDir(), writeTree(LARGE), tempDir(), tempDir()];
  fs.cpSync('dist', copy, { recursive: true });
  fs.writeFileSync(`${copy}/snapset-thread.cjs`, 'throw new Error("no threads here")');
  for (const words of [
    ['publish', source, url],
    ['pull', url, dir],
  ])
    expect(await counting(`${copy}/cli.cjs`, ...words, '-q', '--threads', '2')).toMatchObject({
      code: 0,
      stderr: '',
      threads: 0,
    });
  expect(currentTree(dir)).toEqual(readTree(source));
});

test('the built library works under Jest, and a consumer repairs a large file that threads find damaged', async () => {
  const built = require('../../dist/index.cjs');
  const [source, url, dir] = [writeTree(LARGE), tempDir(), tempDir()];
  await built.publish(source, url, { threads: 2 });
  await built.pull(url, dir, { threads: 2 });
  flipByte(`${dir}/current/model`, 25 * MIB);
  expect((await built.verifyFolder(dir, { threads: 2 })).problems).toEqual([
    { path: 'model', problem: 'missing or changed' },
  ]);
  const consumer = built.createConsumer({ url, dir, threads: 1 });
  await consumer.start();
  await consumer.stop();
  expect(currentTree(dir)).toEqual(readTree(source));
});

test("a store of one's own gets plain bodies, which are its own to keep", async () => {
  const [store, bodies] = [createMemoryStore(), []];
  const put = store.put.bind(store);
  store.put = (key, body, options) => {
    if (key.includes('/packs/')) bodies.push([key.slice(-64), body]);
    return put(key, body, options);
  };
  await publish(items({ model: LARGE.model }), store, { concurrency: 1 });
  expect(bodies.map(([, body]) => [sha256Hex(body), isSharedArrayBuffer(body.buffer)])).toEqual(
    bodies.map(([name]) => [name, false]),
  );
  expect(bodies).toHaveLength(4);
});

test('help needs nothing but the front of the command', async () => {
  const copy = tempDir();
  fs.cpSync(CLI, `${copy}/cli.cjs`);
  expect(await counting(`${copy}/cli.cjs`, 'publish', '--help')).toMatchObject({ code: 0, stderr: '' });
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

test('the window of uploads does not grow on a directory, however slow each write is', async () => {
  const store = spyStore();
  store[CAPABILITIES] = { maxUploads: new DirectoryStore(tempDir())[CAPABILITIES].maxUploads };
  let [underWay, most] = [0, 0];
  store.before = ({ key }) => {
    if (!key.includes('/files/')) return undefined;
    most = Math.max(most, ++underWay);
    return delay(100).then(() => underWay--);
  };
  const files = Object.fromEntries(Array.from({ length: 600 }, (_, n) => [`${n}`, `record ${n}`]));
  await publish(items(files), store, { layout: 'files' });
  // A small file counts as a quarter of a pack.
  expect(most).toBe(32);
});
