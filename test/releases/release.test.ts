import * as core from '@snapset/core';
import { gc, log, pin, promote, publish, readFile, removeChannel, rollback, status, unpin } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { cli, json } from '../support/cli';
import { prefixesOf } from '../support/datasets';
import { isCommit, once, spyStore } from '../support/spy-store';
import { items, MIB, noise, writeTree } from '../support/trees';

async function history(...values) {
  const store = spyStore();
  const ids = {};
  const release = async (n, options = {}) => {
    const result = await publish(items({ n }), store, options);
    ids[n] = result.version;
    return result;
  };
  for (const n of values) await release(n, { keep: 10 });
  const served = async (version = 'latest') => (await readFile(store, 'n', { version })).toString();
  return { store, ids, release, served };
}

describe('channels', () => {
  test('each rollback goes further back, under a higher sequence number', async () => {
    const { store, served, release } = await history('1', '2', '3');
    expect(await rollback(store)).toMatchObject({ sequence: 4 });
    expect(await served()).toBe('2');
    await release('4');
    await rollback(store);
    expect(await served()).toBe('2');
    await rollback(store);
    expect(await served()).toBe('1');
    await expect(rollback(store)).rejects.toMatchObject({ code: 'not_found' });
  });

  test('a rollback can name a version, and to the current one changes nothing', async () => {
    const { store, ids, served } = await history('1', '2', '3');
    await rollback(store, { version: ids[1].slice(0, 8).toUpperCase() });
    expect(await served()).toBe('1');
    expect(await rollback(store, { version: ids[1] })).toMatchObject({ changed: false });
  });

  test('none can name a version that a collector retired between its read and its swap', async () => {
    for (const act of [(store, id) => promote(store, id, { to: 'other' }), (store) => rollback(store)]) {
      const { store, ids } = await history('1', '2');
      store.before = once(
        ({ method }) => method === 'put',
        () => gc(store.inner, { keep: 1, grace: 0 }),
      );
      await expect(act(store, ids[1])).rejects.toMatchObject({ code: 'not_found' });
      expect((await status(store)).channels).toMatchObject([{ version: ids[2] }]);
    }
  });

  test('a pin holds publishes and promotions; the collector spares the newest; unpin releases it', async () => {
    const { store, served, release } = await history('1');
    await pin(store);
    await release('2', { keep: 1, grace: 0 });
    await release('3', { channel: 'canary' });
    expect(await promote(store, 'canary', { to: 'latest' })).toMatchObject({ live: false, pinned: true });
    await release('4', { channel: 'canary' });
    expect(await served()).toBe('1');
    await unpin(store);
    expect(await served()).toBe('3');
  });

  test('unpin does not bring back the version that was rolled back', async () => {
    const { store, served } = await history('good', 'bad');
    await rollback(store, { pin: true });
    await unpin(store);
    expect(await served()).toBe('good');
  });

  test('patches pile up behind a pin', async () => {
    const { store } = await history('1');
    await pin(store);
    for (const name of ['a', 'b']) await publish(items({ [name]: name }), store, { patch: true });
    await unpin(store);
    expect((await status(store)).versions[0]).toMatchObject({ files: 3, channels: ['latest'] });
  });

  test('a channel that is removed and made again goes on from its sequence number', async () => {
    const { store, release } = await history('1', '2');
    await removeChannel(store, 'latest');
    expect(await release('3')).toMatchObject({ sequence: 3 });
    expect(await release('4', { channel: 'constructor' })).toMatchObject({ live: true });
    expect(await log(store, { channel: 'latest', limit: 2 })).toMatchObject([
      { action: 'publish' },
      { action: 'remove-channel' },
    ]);
  });

  test('the command says plainly that a pinned publish is not live', async () => {
    const url = tempDir();
    await publish(items({ n: '1' }), url);
    await pin(url);
    expect((await cli(['publish', writeTree({ n: '2' }), url])).stdout).toContain('Not live: latest is pinned');
    expect((await cli(['log', url])).stdout).toContain('publish (held by the pin)');
    expect((await cli(['status', url])).stdout).toContain('latest (waiting)');
  });
});

describe('gates', () => {
  test('a validator sees the candidate in the store, the current version and their diff', async () => {
    const { store, ids, release } = await history('1');
    const seen = [];
    const validate = async ({ candidate, current, diff }) =>
      seen.push(
        `${await candidate.readFile('n')}`,
        `${await current.readFile('n')}`,
        diff.changed[0].path,
        (await status(store)).channels[0].version,
      );
    await release('2', { validate });
    expect(seen).toEqual(['2', '1', 'n', ids[1]]);
  });

  test.each([() => false, () => Promise.reject(new Error('too few rows'))])(
    'a failure moves no channel and leaves nothing',
    async (validate) => {
      const { store, served, release } = await history('1');
      await expect(release('2', { validate })).rejects.toMatchObject({ code: 'rejected' });
      expect(await served()).toBe('1');
      expect(await prefixesOf(store)).toHaveLength(1);
    },
  );

  test('validators run again if the channel moves before the commit', async () => {
    const { store, release } = await history('1');
    store.before = once(
      (call) => isCommit(call, 'mine'),
      () => publish(items({ n: 'theirs' }), store.inner),
    );
    const judged = [];
    await release('2', {
      message: 'mine',
      validate: async ({ current }) => judged.push(`${await current.readFile('n')}`),
    });
    expect(judged).toEqual(['1', 'theirs']);
  });

  test.each([
    [{ a: 'x'.repeat(100), b: 'x'.repeat(100), c: 'x'.repeat(100) }, /3 files.*40% fewer/],
    [{ a: '', b: '', c: '', d: '', e: 'x'.repeat(79) }, /79 bytes.*21% fewer/],
  ])('max-shrink counts files and bytes', async (shrunk, pattern) => {
    const store = spyStore();
    const tree = (names) => items(Object.fromEntries([...names].map((name) => [name, name.repeat(20)])));
    await publish(tree('abcde'), store, { maxShrink: '20%' });
    await expect(publish(items(shrunk), store, { maxShrink: '20%' })).rejects.toMatchObject({
      code: 'rejected',
      message: expect.stringMatching(pattern),
    });
    expect(await publish(tree('abcd'), store, { maxShrink: 0.2 })).toMatchObject({ live: true });
    await expect(publish(tree('a'), store, { maxShrink: '20' })).rejects.toMatchObject({ code: 'invalid_input' });
  });

  test('--validate gets its values through the environment, and never as shell text', async () => {
    const [url, scratch] = [tempDir(), tempDir()];
    const source = writeTree({ n: '1' }, `${scratch}/$(touch spliced); x`);
    const command = 'printf "%s|%s|%s" "$(cat "$SNAPSET_SOURCE/n")" "$SNAPSET_FILES" "$SNAPSET_VERSION"';
    const { stdout, stderr } = await cli(['publish', source, url, '--validate', command, '--json'], { cwd: scratch });
    expect(stderr).toBe(`1|1|${JSON.parse(stdout).version}`);
    const other = writeTree({ n: '2' });
    expect(await cli(['publish', other, url, '--validate', 'exit 3'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--validate exited with 3'),
    });
    expect(await cli(['publish', other, url, '--validate', 'sleep 600', '--command-timeout', '50ms'])).toMatchObject({
      code: 1,
    });
    expect(await json('log', url)).toHaveLength(1);
  });
});

test("cat fetches only its file's ranges, and follows links", async () => {
  const store = spyStore();
  await publish(
    writeTree({ a: noise(3 * MIB, 1), 'd/b': noise(500_000, 2), c: noise(3 * MIB, 3), link: { link: 'd' } }),
    store,
  );
  store.reset();
  expect((await readFile(store, './link/b')).equals(noise(500_000, 2))).toBe(true);
  expect(store.bytes.down).toBeLessThan(510_000);
  await expect(readFile(store, 'nothing')).rejects.toMatchObject({ code: 'not_found' });
  await expect(readFile(store, 'd')).rejects.toMatchObject({ code: 'invalid_input' });
});

test('doctor gives a remedy for each thing that a store cannot do', async () => {
  const inner = core.createMemoryStore();
  const refuse = () => Promise.reject(new core.SnapsetError('unsupported', 'no', { hint: '' }));
  const poor = {
    ...inner,
    put: (key, body) => inner.put(key, body, {}),
    get: (key) => inner.get(key, {}),
    copy: refuse,
  };
  const { ok, findings } = await core.doctor(new core.Dataset({ store: poor }));
  expect(ok).toBe(false);
  expect(findings.filter(({ remedy }) => remedy).map(({ check, result }) => `${check}: ${result}`)).toEqual([
    'metadata: warn',
    'ranges: warn',
    'copy: warn',
    'conditional writes: fail',
  ]);
});

test.each([
  [{ a: 'xx' }, { a: 'xxx' }, '50%', undefined],
  [{ a: 'xx' }, { a: 'xxxx' }, '50%', 'it has 4 bytes where the current one has 2, 100% more'],
  [{ a: 'xx' }, { a: 'x', b: 'x' }, 0.5, 'it has 2 files where the current one has 1, 100% more'],
  [{ a: 'xx' }, { a: 'xxxxxx' }, '200%', undefined],
  [{ a: 'xx' }, { a: 'x' }, '0%', undefined],
  [{ a: '' }, { a: 'x' }, '900%', 'it has 1 bytes where the current one has 0'],
])('from %j to %j, --max-growth %j refuses with: %s', async (before, after, maxGrowth, refusal) => {
  const store = spyStore();
  const { version } = await publish(items(before), store, { maxGrowth: '0%' });
  const outcome = await publish(items(after), store, { maxGrowth }).catch((error) => error);
  expect(outcome.message?.replace(/^.*?: /, '')).toBe(refusal);
  expect((await status(store)).channels[0].version).toBe(refusal ? version : outcome.version);
});
