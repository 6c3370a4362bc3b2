import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { Readable } from 'node:stream';
import { createMemoryStore } from '@snapset/core';
import { gc, ls, publish, pull, SnapsetError, status } from '@snapset/snapset';
import { manifestStoreOf } from '../../packages/snapset/src/testing';
import { tempDir } from '../support/cleanup';
import { prefixesOf } from '../support/datasets';
import { editManifest, isCommit, manifestOf, once, spyStore } from '../support/spy-store';
import { currentText, currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const pathsIn = async (store) => (await ls(store)).entries.map(({ path }) => path);
const failure = (code) => new SnapsetError(code, 'injected', { hint: '' });

describe('sources', () => {
  test('a folder, and the same files from text, buffers and streams, have one id', async () => {
    const big = noise(2 * MIB);
    const { version } = await publish(writeTree({ 'a/b': 'text', big, run: { executable: 'x' } }), createMemoryStore());
    async function* source() {
      yield { path: 'run', content: new TextEncoder().encode('x'), executable: true };
      yield { path: 'big', content: Readable.from([big.subarray(0, 1000), big.subarray(1000)]) };
      yield { path: 'a/b', content: 'text' };
    }
    const [store, dir] = [createMemoryStore(), tempDir()];
    expect(await publish(source(), store)).toMatchObject({ version, files: 3 });
    await pull(store, dir);
    expect(fs.readFileSync(`${dir}/current/big`).equals(big)).toBe(true);
  });

  test('a generator may use one buffer for every file', async () => {
    function* source() {
      const scratch = Buffer.alloc(1);
      for (const path of ['a', 'b']) yield { path, content: scratch.fill(path) };
    }
    expect((await publish(source(), createMemoryStore())).version).toBe(
      (await publish(items({ a: 'a', b: 'b' }), createMemoryStore())).version,
    );
  });

  test('an abort ends a publish whose stream has stalled, and every stream is closed', async () => {
    const controller = new AbortController();
    const [stalled, unread] = [new Readable({ read: () => controller.abort() }), Readable.from(['x'])];
    await expect(
      publish(items({ stalled, unread }), createMemoryStore(), { signal: controller.signal }),
    ).rejects.toMatchObject({ code: 'aborted' });
    expect([stalled.destroyed, unread.destroyed]).toEqual([true, true]);
  });

  test('a stream that has been read already is refused, and not published as an empty file', async () => {
    async function* generated() {
      yield 'text';
    }
    for (const source of [items({ a: Readable.from(['text']) }), items({ a: generated() })]) {
      await publish(source, createMemoryStore(), { dryRun: true });
      await expect(publish(source, createMemoryStore())).rejects.toMatchObject({
        message: expect.stringContaining('read or closed already'),
      });
    }
    await expect(publish(items({ a: Readable.from([{}]) }), createMemoryStore())).rejects.toMatchObject({
      code: 'invalid_input',
    });
  });

  test('an abort does not wait for a validator that never ends', async () => {
    const controller = new AbortController();
    const validate = () => new Promise(() => controller.abort());
    await expect(
      publish(items({ a: '1' }), createMemoryStore(), { validate, signal: controller.signal }),
    ).rejects.toMatchObject({ code: 'aborted' });
  });

  test('arguments the wrong way round write nothing into the source', async () => {
    const [url, source] = [tempDir(), writeTree({ a: '1' })];
    await publish(source, url);
    await expect(publish(url, source)).rejects.toMatchObject({ hint: 'Give the source first, and then the URL.' });
    expect(fs.readdirSync(source)).toEqual(['a']);
  });

  test('a bad pattern fails before the commit', async () => {
    const store = spyStore();
    await expect(publish(items({ a: '1' }), store, { patch: true, remove: '' })).rejects.toMatchObject({
      code: 'invalid_input',
    });
    expect(store.writes()).toEqual([]);
  });

  test('a single file keeps its name', async () => {
    const store = createMemoryStore();
    await publish(`${writeTree({ 'model.bin': 'x', other: 'y' })}/model.bin`, store);
    expect(await pathsIn(store)).toEqual(['model.bin']);
  });

  test.each([
    [{ include: '*.json' }, ['a.json', 'sub', 'sub/b.json']],
    [{ include: '/a.json' }, ['a.json']],
    [{ include: 'sub/', exclude: '*.tmp' }, ['sub', 'sub/b.json', 'sub/part[1].csv']],
    [{ include: 'sub/part[1].csv' }, ['sub', 'sub/part[1].csv']],
    [{ exclude: ['sub', '.*'] }, ['a.json']],
  ])('globs %j', async (options, expected) => {
    const spec = { 'a.json': '1', '.git/x': '2', 'sub/b.json': '3', 'sub/c.tmp': '4', 'sub/part[1].csv': '5' };
    for (const source of [writeTree(spec), items(spec)]) {
      const store = createMemoryStore();
      await publish(source, store, options);
      expect(await pathsIn(store)).toEqual(expected);
    }
  });

  test('--follow-symlinks publishes what links point at', async () => {
    const outside = writeTree({ 'folder/file': 'far' });
    const [store, dir] = [createMemoryStore(), tempDir()];
    await publish(writeTree({ link: { link: `${outside}/folder` } }), store, { followSymlinks: true });
    await pull(store, dir);
    expect(currentTree(dir)).toEqual(readTree(writeTree({ 'link/file': 'far' })));
  });

  test('an empty source needs allowEmpty, and comes back empty', async () => {
    const [store, dir] = [createMemoryStore(), tempDir()];
    await expect(publish(tempDir(), store)).rejects.toMatchObject({
      code: 'invalid_input',
      hint: expect.stringContaining('--allow-empty'),
    });
    await publish(tempDir(), store, { allowEmpty: true });
    await pull(store, dir);
    expect(currentTree(dir)).toEqual([]);
  });

  const withEntry = (make) => () => {
    const root = writeTree({ ok: 'x' });
    make(root);
    return root;
  };
  test.each([
    [
      'a link that leaves the tree',
      () => writeTree({ bad: { link: '../x' } }),
      /"bad".*leaves the tree.*--follow-symlinks/,
    ],
    ['an absolute link', () => writeTree({ bad: { link: '/etc/hostname' } }), /"bad".*leaves the tree/],
    [
      'a link that leaves by way of another',
      () => writeTree({ 'a/up': { link: '..' }, bad: { link: 'a/up/..' } }),
      /"bad".*leaves the tree/,
    ],
    ['a link that dangles', () => writeTree({ bad: { link: 'nothing' } }), /"bad".*dangles.*--follow-symlinks/],
    ['a loop of links', () => writeTree({ bad: { link: 'bad' } }), /"bad".*loops/],
    ['a pipe', withEntry((root) => execFileSync('mkfifo', [`${root}/bad`])), /"bad" is a pipe/],
    ['a missing source', () => '/no/such/source', /does not exist/],
    ['a path given twice', () => [...items({ bad: '1' }), ...items({ bad: '2' })], /"bad" appears twice/],
    ['a file that is also a folder', () => items({ bad: '1', 'bad/b': '2' }), /"bad" appears twice/],
    ['a path that climbs', () => items({ '../bad': '1' }), /"..\/bad"/],
    [
      'a stream that fails',
      () => items({ a: Readable.from(['x']), bad: fs.createReadStream('/no/such/file') }),
      /"bad" failed/,
    ],
    // Other systems refuse to create such a name.
    ...(process.platform === 'linux'
      ? [
          [
            'a name that is not UTF-8',
            withEntry((root) => fs.writeFileSync(Buffer.from(`${root}/bad\xff`, 'latin1'), '')),
            /"bad.*not UTF-8/,
          ],
        ]
      : []),
  ])('%s stops the publish before any write', async (_name, source, pattern) => {
    const store = spyStore();
    const error = await publish(source(), store).catch((thrown) => thrown);
    expect(error.code).toBe('invalid_input');
    expect(`${error.message} ${error.hint}`).toMatch(pattern);
    expect(store.writes()).toEqual([]);
  });

  test('a dataset inside its source is refused, unless it is excluded', async () => {
    const source = writeTree({ a: '1' });
    await expect(publish(source, `${source}/store`)).rejects.toMatchObject({
      message: expect.stringContaining('inside the source'),
    });
    expect(await publish(source, `${source}/store`, { exclude: 'store' })).toMatchObject({ files: 1 });
  });

  test.each([
    ['is rewritten at its size', (root) => fs.writeFileSync(`${root}/a`, 'AFTER!'), 'a'],
    ['grows', (root) => fs.appendFileSync(`${root}/a`, 'more'), 'a'],
    ['is deleted', (root) => fs.rmSync(`${root}/a`), 'a'],
    ['appears', (root) => fs.writeFileSync(`${root}/b`, 'late'), 'b'],
  ])('a file that %s meanwhile moves no channel and leaves nothing', async (_name, change, path) => {
    const [store, source] = [spyStore(), writeTree({ a: 'before' })];
    const first = await publish(items({ other: 'x' }), store);
    store.before = once(
      ({ method }) => method === 'put',
      () => change(source),
    );
    await expect(publish(source, store)).rejects.toMatchObject({
      code: 'source_changed',
      message: expect.stringContaining(`"${path}"`),
    });
    expect(await status(store)).toMatchObject({ channels: [{ version: first.version }], claims: [] });
    expect(await prefixesOf(store)).toEqual([first.prefix]);
  });
});

describe('the protocol', () => {
  test('a dry run, and the same tree again, write nothing', async () => {
    const store = spyStore();
    expect(await publish(items({ a: '1' }), store, { dryRun: true })).toMatchObject({ changed: true, newBytes: 1 });
    expect(store.writes()).toEqual([]);
    await publish(items({ a: '1' }), store);
    store.reset();
    expect(await publish(items({ a: '1' }), store)).toMatchObject({ changed: false });
    expect(store.writes()).toEqual([]);
  });

  test('A, B and A again use three prefixes', async () => {
    const store = createMemoryStore();
    for (const a of ['A', 'B', 'A']) await publish(items({ a }), store);
    expect(await prefixesOf(store)).toHaveLength(3);
  });

  test('expect takes "none", and the start of an id', async () => {
    const store = createMemoryStore();
    const { version } = await publish(items({ a: '1' }), store, { expect: 'none' });
    await expect(publish(items({ a: '1' }), store, { expect: 'none' })).rejects.toMatchObject({ code: 'conflict' });
    await expect(publish(items({ a: '2' }), store, { expect: 'nonsense' })).rejects.toMatchObject({
      code: 'invalid_input',
    });
    expect(await publish(items({ a: '2' }), store, { expect: version.slice(0, 8) })).toMatchObject({
      previous: version,
    });
  });

  test('a commit whose reply is lost is found, even behind a later one', async () => {
    const store = spyStore();
    store.after = once(
      (call) => isCommit(call, 'mine'),
      async () => {
        await publish(items({ a: 'theirs' }), store.inner);
        throw failure('unreachable');
      },
    );
    expect(await publish(items({ a: 'mine' }), store, { message: 'mine' })).toMatchObject({
      changed: true,
      sequence: 1,
    });
    expect((await manifestOf(store)).log).toHaveLength(2);
  });

  test('a commit whose outcome cannot be learned says so, and deletes nothing', async () => {
    const store = spyStore();
    let down = false;
    store.before = (call) => {
      if (down) throw failure('unreachable');
      down = isCommit(call, 'mine');
    };
    store.after = () => down && Promise.reject(failure('unreachable'));
    await expect(publish(items({ a: 'mine' }), store, { message: 'mine', attempts: 2 })).rejects.toMatchObject({
      code: 'outcome_unknown',
    });
    const dir = tempDir();
    await pull(store.inner, dir);
    expect(currentText(dir, 'a')).toBe('mine');
  });

  test('an abort during the commit waits for its outcome', async () => {
    const [store, controller] = [spyStore(), new AbortController()];
    store.before = (call) => isCommit(call, 'mine') && controller.abort();
    expect(await publish(items({ a: '1' }), store, { message: 'mine', signal: controller.signal })).toMatchObject({
      live: true,
    });
  });

  test('a publisher whose claim was collected starts over under a fresh prefix', async () => {
    const store = spyStore();
    await publish(items({ a: 'first' }), store);
    store.after = once(
      ({ method, key }) => method === 'put' && key.endsWith('/index'),
      async () => {
        await editManifest(store, (manifest) =>
          Object.assign(manifest.claims[0], { expiresAt: '2000-01-01T00:00:00Z' }),
        );
        expect(await gc(store.inner)).toMatchObject({ expiredClaims: 1, deletedObjects: 2 });
      },
    );
    await publish(items({ a: 'second' }), store);
    const dir = tempDir();
    await pull(store, dir);
    expect(currentText(dir, 'a')).toBe('second');
  });

  test('a failed collection is a warning', async () => {
    const store = spyStore();
    await publish(items({ a: '1' }), store, { keep: 1, grace: 0 });
    store.before = ({ method }) => method === 'delete' && Promise.reject(failure('access_denied'));
    expect(await publish(items({ a: '2' }), store)).toMatchObject({
      live: true,
      warnings: [expect.stringContaining('not collected')],
    });
  });

  test('with the manifest lost or unreadable, nothing is deleted and no new one is started', async () => {
    const store = spyStore();
    await publish(items({ a: '1' }), store);
    for (const damage of [
      () => store.inner.put('manifest.json', Buffer.from('{'), {}),
      () => store.inner.delete(['manifest.json']),
    ]) {
      await damage();
      store.reset();
      await expect(gc(store)).rejects.toBeInstanceOf(SnapsetError);
      await expect(publish(items({ a: '2' }), store)).rejects.toMatchObject({ code: 'integrity' });
      expect(store.writes()).toEqual([]);
    }
  });

  test('writers keep fields that they do not know, and refuse a newer format', async () => {
    const store = createMemoryStore();
    await publish(items({ a: '1' }), store);
    await editManifest(store, (manifest) => {
      for (const part of [manifest, manifest.policy, manifest.channels.latest, manifest.versions[0]]) part.later = 1;
    });
    await publish(items({ a: '2' }), store, { keep: 5 });
    const later = { later: 1 };
    expect(await manifestOf(store)).toMatchObject({
      ...later,
      policy: later,
      channels: { latest: later },
      versions: [later, {}],
    });
    await editManifest(store, (manifest) => Object.assign(manifest, { format: 4 }));
    await expect(pull(store, tempDir())).rejects.toMatchObject({ code: 'unsupported', hint: 'Upgrade snapset.' });
  });

  test('a full manifest gives up the oldest versions that only the grace period holds', async () => {
    const store = createMemoryStore();
    for (let n = 0; n < 60; n++)
      await publish(items({ n: `${n}` }), store, {
        message: 'm'.repeat(2000),
        labels: { n: `${n}`, pad: 'x'.repeat(4000) },
      });
    const manifest = await manifestOf(store);
    expect(JSON.stringify(manifest).length).toBeLessThanOrEqual(256 * 1024);
    expect(manifest.versions.map(({ labels }) => Number(labels.n))).toEqual(
      [...Array(60).keys()].slice(-manifest.versions.length),
    );
    expect(manifest.versions.length).toBeLessThan(60);
    expect(await prefixesOf(store)).toHaveLength(manifest.versions.length);
  });

  test('a store that ignores conditions is refused, unless the manifest is elsewhere', async () => {
    const inner = createMemoryStore();
    const careless = { ...inner, put: (key, body, { stamp }) => inner.put(key, body, { stamp }) };
    await expect(publish(items({ a: '1' }), careless)).rejects.toMatchObject({
      code: 'unsupported',
      hint: expect.stringContaining('--manifest dynamodb://'),
    });
    expect((await inner.list('', {})).objects).toEqual([]);
    const manifest = manifestStoreOf(createMemoryStore());
    await publish(items({ a: '1' }), careless, { manifest });
    expect(await pull(careless, tempDir(), { manifest })).toMatchObject({ changed: true });
    await expect(pull(careless, tempDir())).rejects.toMatchObject({ message: expect.stringContaining('custom store') });
  });

  test('a misspelt option is an error', async () => {
    await expect(publish(items({ a: '1' }), createMemoryStore(), { expected: 'none' })).rejects.toMatchObject({
      message: expect.stringContaining('"expected"'),
    });
  });
});
