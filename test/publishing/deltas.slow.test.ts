import fs from 'node:fs';
import { pin, publish, pull, SnapsetError, unpin, verify } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { keysOf } from '../support/datasets';
import { grown, nudged, revised, table, weights } from '../support/edits';
import { editManifest, manifestOf, spyStore } from '../support/spy-store';
import { currentTree, flipByte, items, MIB, noise, readTree, writeTree } from '../support/trees';

const [model, rows] = [weights(2 * MIB), table(50_000)];
const FIRST = { 'model.bin': model, 'rows.csv': rows, note: 'first' };
const SECOND = { 'model.bin': nudged(model, 0.016), 'rows.csv': revised(rows), note: 'second' };

async function bytesDown(store, action) {
  store.reset();
  await action();
  return store.bytes.down;
}

/** A worker that has `before`, and a store that has `after` too. */
async function updating(before = FIRST, after = SECOND, { first = {}, second = {}, follow = {} } = {}) {
  const [store, dir] = [spyStore(), tempDir()];
  await publish(items(before), store, first);
  await pull(store, dir, follow);
  store.reset();
  const result = await publish(items(after), store, second);
  const readByPublisher = store.bytes.down;
  const update = async (expected = after, into = dir, options = follow) => {
    const down = await bytesDown(store, () => pull(store, into, options));
    expect(currentTree(into)).toEqual(readTree(writeTree(expected)));
    return down;
  };
  const { deltas } = (await manifestOf(store)).versions.at(-1);
  return { store, dir, result, update, readByPublisher, deltas, key: `${result.prefix}/packs/${deltas?.sha256}` };
}

test.each(['packed', 'shared', 'files'])('in the %s layout, an update costs what publish said', async (layout) => {
  const { store, result, update } = await updating(FIRST, SECOND, { first: { layout } });
  const [down, cold] = [await update(), await update(SECOND, tempDir())];
  expect(down).toBeLessThan(0.02 * cold);
  // Each read the manifest as well.
  const manifest = await bytesDown(store, () => store.get('manifest.json', {}));
  expect(result).toMatchObject({
    warnings: [],
    download: { updateBytes: down - manifest, coldBytes: cold - manifest },
  });
  expect(await verify(store)).toMatchObject({ ok: true });
});

describe('what gains', () => {
  const large = noise(40 * MIB);
  const sparse = () => nudged(large, 0.0001);
  const smallFiles = (edit) => Object.fromEntries([...Array(300).keys()].map((n) => [`${n}.csv`, edit(table(100, n))]));
  test.each([
    ['a large file, in place', large, sparse, 0.002],
    ['one that grew all over, by more than a window', large, () => grown(large, 20_000, 2000), 0.1],
    ['one with a new start', large, () => Buffer.concat([noise(9 * MIB, 'new'), sparse()]), 0.4],
    ['one that lost its start', large, () => sparse().subarray(13 * MIB), 0.002],
    ['one with a new end', large, () => Buffer.concat([sparse(), noise(9 * MIB, 'new')]), 0.25],
    [
      'one with a longer header and every value changed',
      model,
      () => Buffer.concat([noise(8), nudged(model, 0.99)]),
      0.4,
    ],
    ['one with a few rows added', rows, () => Buffer.concat([rows, table(10, 'more')]), 0.005],
  ])('%s', async (_name, before, after, share) => {
    const { result, update } = await updating({ data: before }, { data: after() });
    expect(await update()).toBeLessThan(share * result.download.coldBytes);
  });

  test.each([
    ['a date in its name', { 'day=16/rows.csv': rows }, { 'day=17/rows.csv': revised(rows) }],
    ['a random id', { 'part-0-9f3c.csv': rows }, { 'part-0-41ab.csv': revised(rows) }],
    ['another name', { 'old.csv': rows }, { 'new.csv': revised(rows) }],
    ['its predecessor still there', { 'v1.csv': rows }, { 'v1.csv': rows, 'v2.csv': revised(rows) }],
    ['many small ones like it', smallFiles((bytes) => bytes), smallFiles((bytes) => `changed\n${bytes}`)],
  ])('a file with %s', async (_name, before, after) => {
    const { result, update } = await updating(before, after);
    expect(await update()).toBeLessThan(0.1 * result.download.coldBytes);
  });

  test('an index', async () => {
    const many = Object.fromEntries([...Array(6000).keys()].map((n) => [`${n % 50}/${n}`, `${n}`]));
    const { store, result, update } = await updating(many, { ...many, '0/added': 'added' });
    const { size } = (await manifestOf(store)).versions.at(-1).index;
    expect(await update()).toBeLessThan(size / 8);
    expect(store.calls.map(({ key }) => key)).not.toContain(`${result.prefix}/index`);
  });

  test('a worker with --include, which fetches no delta of another file', async () => {
    const { update } = await updating(FIRST, SECOND, { follow: { include: '*.csv' } });
    expect(await update({ 'rows.csv': SECOND['rows.csv'] })).toBeLessThan(8000);
  });

  test('one that starts from a seed, or is two behind with the same old files', async () => {
    const [store, seed] = [spyStore(), tempDir()];
    await publish(items(FIRST), store);
    await pull(store, seed);
    await publish(items({ ...FIRST, note: 'between' }), store);
    const { download } = await publish(items(SECOND), store);
    for (const [dir, options] of [
      [tempDir(), { seed }],
      [seed, {}],
    ])
      expect(await bytesDown(store, () => pull(store, dir, options))).toBeLessThan(0.02 * download.coldBytes);
  });

  test('a pinned channel, whose workers never had what waited before', async () => {
    const [store, dir] = [spyStore(), tempDir()];
    await publish(items(FIRST), store);
    await pull(store, dir);
    await pin(store);
    await publish(items({ ...FIRST, 'model.bin': nudged(model, 0.016, 2) }), store);
    const { download } = await publish(items(SECOND), store);
    await unpin(store);
    expect(await bytesDown(store, () => pull(store, dir))).toBeLessThan(0.02 * download.coldBytes);
  });
});

describe('where none would pay', () => {
  const parts = (count, size, seed) =>
    Object.fromEntries([...Array(count).keys()].map((n) => [`${n}.bin`, noise(size, `${seed} ${n}`)]));
  test('a file that was rewritten is only sampled', async () => {
    const { deltas, readByPublisher } = await updating(parts(1, 64 * MIB, 'a'), parts(1, 64 * MIB, 'b'));
    expect(deltas).toBeUndefined();
    expect(readByPublisher).toBeLessThan(8 * MIB);
  });

  test('so are many such files, and they cost another type of file nothing', async () => {
    const [before, after] = [parts(320, MIB / 4, 'a'), parts(320, MIB / 4, 'b')];
    const { readByPublisher, update } = await updating({ ...before, rows }, { ...after, rows: revised(rows) });
    expect(readByPublisher).toBeLessThan(36 * MIB);
    expect(await update()).toBeLessThan(80.1 * MIB);
  });

  test.each([{ deltas: false }, { full: true }])('with %j there are none, and no old file is read', async (second) => {
    const { deltas, readByPublisher, result, update } = await updating(FIRST, SECOND, { second });
    expect(deltas).toBeUndefined();
    expect(readByPublisher).toBeLessThan(10_000);
    expect(await update()).toBeGreaterThan(0.99 * result.download.coldBytes);
  });
});

describe('the pull succeeds without a delta', () => {
  const many = Object.fromEntries([...Array(500).keys()].map((n) => [`d/${n}`, `${n}`]));
  const rewrite = async ({ store, key }, change) => {
    const { body, stamp } = await store.get(key, {});
    await store.put(key, change(Buffer.from(body[0])), { stamp });
  };
  const failing =
    (code) =>
    ({ store, key }) => {
      store.before = (call) =>
        call.key === key && Promise.reject(new SnapsetError(code, 'no', { hint: '', transient: false }));
    };
  const restate =
    (change) =>
    ({ store }) =>
      editManifest(store, ({ versions }) => Object.assign(versions.at(-1).deltas, change));
  test.each([
    ['that is missing', ({ store, key }) => store.delete([key], {})],
    ['that is denied', failing('access_denied')],
    ['that cannot be reached', failing('unreachable')],
    ['that is cut short', (setting) => rewrite(setting, (bytes) => bytes.subarray(1))],
    ['whose entry is nonsense', restate({ sha256: 7 })],
    ['whose catalogue claims a terabyte', restate({ size: 2 ** 40 })],
    [
      'whose pack is larger than any publisher makes',
      async (setting) => {
        const { start, size } = setting.deltas;
        const padding = Buffer.alloc(8 * MIB);
        await rewrite(setting, (bytes) => Buffer.concat([bytes.subarray(0, start), padding, bytes.subarray(start)]));
        await restate({ start: start + padding.length, size: size + padding.length })(setting);
      },
    ],
    ['whose base is damaged', ({ dir }) => flipByte(`${dir}/current/model.bin`, 5)],
    ['whose base is gone', ({ dir }) => fs.rmSync(`${dir}/current/rows.csv`)],
    ['whose base has lost its record', ({ dir }) => fs.rmSync(`${dir}/.snapset/records`, { recursive: true })],
  ])('%s', async (_name, spoil) => {
    const setting = await updating({ ...FIRST, ...many }, { ...SECOND, ...many });
    expect(setting.deltas.indexFrom).toBeDefined();
    await spoil(setting);
    expect(await setting.update()).toBeGreaterThan(setting.result.download.updateBytes + 50_000);
  });

  test('that has any byte changed, and verify says so', async () => {
    const [before, after] = [table(1000), revised(table(1000), 3)].map((data) => ({ data, ...many }));
    const setting = await updating(before, after);
    const { store, key, dir, deltas, update } = setting;
    for (let at = 0; at < deltas.size; at += Math.ceil(deltas.size / 12)) {
      const flip = () => rewrite(setting, (bytes) => bytes.fill(bytes[at] ^ 4, at, at + 1));
      await flip();
      await update(after, tempDir(), { seed: dir });
      const problem = expect.stringContaining('Only deltas are affected');
      expect(await verify(store)).toMatchObject({ problems: [{ path: key.slice(key.indexOf('packs/')), problem }] });
      await flip();
    }
  });
});

test('a previous version whose packs cannot be read costs the deltas, and not the publish', async () => {
  const store = spyStore();
  await publish(items(FIRST), store);
  await store.delete(
    (await keysOf(store)).filter((key) => key.includes('/packs/')),
    {},
  );
  expect(await publish(items(SECOND), store)).toMatchObject({ warnings: [expect.stringContaining('no deltas')] });
  expect(await verify(store)).toMatchObject({ ok: true });
});

test.each(['packed', 'shared', 'files'])('--full leaves just what a first publish would (%s)', async (layout) => {
  const { store, deltas } = await updating(FIRST, SECOND, { first: { layout, keep: 1, grace: 0 } });
  const fresh = spyStore();
  await Promise.all([publish(items(SECOND), store, { full: true }), publish(items(SECOND), fresh, { layout })]);
  const namesIn = async (each) => (await keysOf(each)).map((key) => key.split('/').slice(2).join('/'));
  expect(deltas).toBeDefined();
  expect(await namesIn(store)).toEqual(await namesIn(fresh));
});
