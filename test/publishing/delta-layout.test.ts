import fs from 'node:fs';
import {
  addPart,
  beginDraft,
  commitDraft,
  gc,
  openVersion,
  publish,
  pull,
  readFile,
  rollback,
  status,
  verify,
} from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { keysOf, prefixesOf } from '../support/datasets';
import { grown, nudged, table, weights } from '../support/edits';
import { setEnv } from '../support/mocks';
import { manifestOf, once, spyStore } from '../support/spy-store';
import { flipByte, items, MIB, noise } from '../support/trees';
import { bytesFetched, pullAndCheck, trainingSteps } from '../support/updates';

const STEPS = trainingSteps(5);
const MODEL_BYTES = 2 * MIB;
const LEAN = { layout: 'delta', keep: 1, grace: 0 };

beforeEach(() => setEnv({ XDG_CACHE_HOME: tempDir() }));

async function trained(count, options = LEAN, store = spyStore()) {
  const results = [];
  for (const files of STEPS.slice(0, count)) results.push(await publish(items(files), store, options));
  return { store, results, first: results[0], last: results.at(-1) };
}

function cachedPacks() {
  const root = `${process.env.XDG_CACHE_HOME}/snapset/packs`;
  const paths = fs.existsSync(root) ? fs.readdirSync(root, { recursive: true }).map((path) => `${root}/${path}`) : [];
  return paths.filter((path) => fs.statSync(path).isFile());
}

test('a step uploads only deltas, and its full copy outlives its own version', async () => {
  const { store, first, last } = await trained(4);
  expect(last.uploadedBytes).toBeLessThan(0.04 * MODEL_BYTES);
  expect(await manifestOf(store)).toMatchObject({ format: 3, versions: [{ lenders: [{ prefix: first.prefix }] }] });
  expect(await prefixesOf(store)).toEqual([first.prefix, last.prefix].sort());
  expect(await pullAndCheck(store, STEPS[3])).toBeLessThan(1.1 * first.download.coldBytes);
  expect(await verify(store)).toMatchObject({ ok: true });
  expect((await status(store)).storedBytes).toBe(first.uploadedBytes + last.uploadedBytes);
  expect(await publish(items(STEPS[3]), store)).toMatchObject({ changed: false });
});

test('a worker that has the full copy needs only the deltas, though the steps between have gone', async () => {
  const { store } = await trained(1);
  const dir = tempDir();
  await pull(store, dir);
  for (const files of STEPS.slice(1)) await publish(items(files), store);
  expect(await pullAndCheck(store, STEPS[4], dir)).toBeLessThan(0.04 * MODEL_BYTES);
});

test('a cold pull of many small files, some of them deltas, fetches no block twice', async () => {
  const store = spyStore();
  const filesAt = (step) =>
    Object.fromEntries(
      Array.from({ length: 600 }, (_, n) => [`${n}.csv`, `${n % 3 === 0 ? step : 0}\n${table(150, n)}`]),
    );
  const first = await publish(items(filesAt(0)), store, LEAN);
  const second = await publish(items(filesAt(1)), store);
  expect(second.uploadedBytes).toBeLessThan(0.1 * first.uploadedBytes);
  expect(await pullAndCheck(store, filesAt(1))).toBeLessThan(1.15 * first.uploadedBytes);
});

test('a range costs its own delta and the chunks under it', async () => {
  const { store } = await trained(3);
  const version = await openVersion(store);
  const read = () => version.read('model.bin', { offset: MIB, length: 1500 });
  expect(await bytesFetched(store, read)).toBeLessThan(MIB);
  expect(await read()).toEqual(STEPS[2]['model.bin'].subarray(MIB, MIB + 1500));
  await version.close();
  expect(await readFile(store, 'rows.csv', { range: '-99' })).toEqual(STEPS[2]['rows.csv'].subarray(-99));
});

test('a patch keeps the deltas under it, and a validator reads through them', async () => {
  const { store } = await trained(3);
  const validate = async ({ candidate }) => (await candidate.readFile('model.bin')).equals(STEPS[2]['model.bin']);
  const { uploadedBytes } = await publish(items({ note: 'patched' }), store, { patch: true, validate });
  expect(uploadedBytes).toBeLessThan(0.03 * MODEL_BYTES);
  await pullAndCheck(store, { ...STEPS[2], note: 'patched' });
});

test('a patch on another channel reads none of the model under it', async () => {
  const { store } = await trained(2);
  setEnv({ XDG_CACHE_HOME: tempDir() });
  const patch = () =>
    publish(items({ adapter: noise(1000) }), store, { patch: true, base: 'latest', channel: 'tuned' });
  expect(await bytesFetched(store, patch)).toBeLessThan(0.01 * MODEL_BYTES);
  await pullAndCheck(store, { ...STEPS[1], adapter: noise(1000) }, tempDir(), { channel: 'tuned' });
});

test.each([
  ['blanked', (bytes) => bytes.map((byte, at) => (at % 5000 < 4000 ? 0 : byte))],
  ['removed', (bytes) => bytes.filter((_, at) => at % 5000 < 2500)],
])('where much has been %s, a cold pull does not pay for the old bytes', async (_name, change) => {
  const store = spyStore();
  const files = { data: change(noise(2 * MIB)) };
  await publish(items({ data: noise(2 * MIB) }), store, LEAN);
  await publish(items(files), store);
  const plain = await publish(items(files), spyStore());
  expect(await pullAndCheck(store, files)).toBeLessThan(1.5 * plain.download.coldBytes);
});

test('a publish whose full copy is collected before its commit starts over', async () => {
  const { store, first } = await trained(2);
  const replaceAll = () => publish(items({ other: '1' }), store.inner, { deltas: false, layout: 'packed' });
  store.after = once(({ method, key }) => method === 'put' && key.endsWith('/index'), replaceAll);
  await publish(items(STEPS[2]), store, { layout: 'delta' });
  expect(await prefixesOf(store)).not.toContain(first.prefix);
  await pullAndCheck(store, STEPS[2]);
});

test('a rollback serves a version that is stored as deltas', async () => {
  const { store } = await trained(4, { ...LEAN, keep: 2 });
  await rollback(store);
  await gc(store);
  await pullAndCheck(store, STEPS[2]);
});

test('deltas that have grown give way to a new full copy, and the old one is collected', async () => {
  const store = spyStore();
  const steps = [{ model: weights(MIB) }];
  for (let step = 1; step < 12; step++)
    steps.push({ model: grown(steps.at(-1).model, 3000 + 7 * step, 120).subarray(0, MIB) });
  const results = [];
  for (const files of steps) {
    results.push(await publish(items(files), store, LEAN));
    expect(await pullAndCheck(store, files)).toBeLessThan(1.5 * results[0].download.coldBytes);
  }
  const fullCopies = results.filter(({ uploadedBytes }) => uploadedBytes > MIB);
  expect(fullCopies.length).toBeGreaterThanOrEqual(2);
  expect(fullCopies.length).toBeLessThanOrEqual(3);
  expect(await prefixesOf(store)).not.toContain(results[0].prefix);
});

test('content that gains nothing by deltas is stored as in the shared layout, with few lenders', async () => {
  const store = spyStore();
  const files = { model: weights(MIB) };
  for (let n = 0; n < 14; n++)
    await publish(items(Object.assign(files, { [`day-${n}`]: noise(20_000, n) })), store, LEAN);
  const [{ lenders, fullCopy }] = (await manifestOf(store)).versions;
  expect(lenders.length).toBeLessThanOrEqual(4);
  expect(fullCopy).toBeUndefined();
  await pullAndCheck(store, files);
});

test('a purge leaves nothing of the versions before, in the store or in the cache', async () => {
  const { store } = await trained(3);
  const before = cachedPacks();
  const { prefix } = await publish(items(STEPS[3]), store, { full: true });
  expect(await prefixesOf(store)).toEqual([prefix]);
  expect(before.length).toBeGreaterThan(0);
  expect(before.filter((path) => fs.existsSync(path))).toEqual([]);
  await pullAndCheck(store, STEPS[3]);
});

test.each([
  ['packed', 1],
  ['files', 1],
  ['shared', 2],
])('a patch can take the dataset back to the %s layout, and to format %i', async (layout, format) => {
  const { store } = await trained(3);
  await publish(items({ note: 'back' }), store, { layout, patch: true });
  expect(await manifestOf(store)).toMatchObject({ format });
  expect(cachedPacks()).toEqual([]);
  await pullAndCheck(store, { ...STEPS[2], note: 'back' });
});

test('the parts of a draft upload only deltas, and a part that has not changed uploads none', async () => {
  const { store } = await trained(2);
  const parts = [{ 'model.bin': STEPS[2]['model.bin'] }, { 'rows.csv': STEPS[1]['rows.csv'] }];
  const { draft } = await beginDraft(store);
  const added = [];
  for (const [part, files] of parts.entries())
    added.push(await addPart(items(files), store, { draft, part: `${part}` }));
  expect(added[0].uploadedBytes).toBeLessThan(0.03 * MODEL_BYTES);
  expect(added[1].uploadedBytes).toBeLessThan(0.003 * MODEL_BYTES);
  const commit = { draft, receipts: added.map(({ receipt }) => receipt) };
  await commitDraft(store, commit);
  expect(await commitDraft(store, commit)).toMatchObject({ changed: false, layout: 'delta' });
  await pullAndCheck(store, { ...parts[0], ...parts[1] });
  expect((await publish(items(STEPS[3]), store)).uploadedBytes).toBeLessThan(0.04 * MODEL_BYTES);
  await pullAndCheck(store, STEPS[3]);
});

describe("the publisher's cache", () => {
  const fetchedFor = (store, step, options = {}) =>
    bytesFetched(store, () => publish(items(STEPS[step]), store, options));

  test('has the full copy, and is filled again by one download', async () => {
    const { store, first } = await trained(2);
    expect(await fetchedFor(store, 2)).toBeLessThan(0.03 * MODEL_BYTES);
    setEnv({ XDG_CACHE_HOME: tempDir() });
    expect(await fetchedFor(store, 3)).toBeLessThan(1.05 * first.uploadedBytes);
    expect(await fetchedFor(store, 4)).toBeLessThan(0.03 * MODEL_BYTES);
    await pullAndCheck(store, STEPS[4]);
  });

  test('is shared by channels, and shrinks with its bound', async () => {
    const { store } = await trained(2);
    expect(await fetchedFor(store, 2, { channel: 'next' })).toBeLessThan(0.03 * MODEL_BYTES);
    await fetchedFor(store, 3, { cacheSize: 0 });
    expect(cachedPacks()).toEqual([]);
  });

  test('is not believed when it is damaged', async () => {
    const { store } = await trained(2);
    for (const path of cachedPacks()) flipByte(path, 1000);
    expect(await fetchedFor(store, 2)).toBeGreaterThan(MODEL_BYTES);
    await pullAndCheck(store, STEPS[2]);
  });

  test('stays within its bound, at the cost of other datasets first', async () => {
    const [older, newer] = ['older', 'newer'].map((url) => Object.assign(spyStore(), { url }));
    for (const store of [older, newer])
      await publish(items({ model: weights(MIB, store.url) }), store, { ...LEAN, cacheSize: '1.5MiB' });
    expect(cachedPacks()).toHaveLength(1);
    const changed = items({ model: nudged(weights(MIB, 'newer'), 0.005) });
    expect(await bytesFetched(newer, () => publish(changed, newer))).toBeLessThan(0.01 * MIB);
  });
});

describe('damage in the store', () => {
  const packsOf = async (url, prefix) =>
    (await keysOf(url)).filter((key) => key.startsWith(`${prefix}/packs/`)).map((key) => `${url}/${key}`);

  test.each(['first', 'last'])(
    'to the %s version fails a pull and a verify, and a full publish mends it',
    async (which) => {
      const state = await trained(3, LEAN, tempDir());
      const url = state.store;
      for (const path of await packsOf(url, state[which].prefix)) flipByte(path, 500);
      const dir = tempDir();
      await expect(pull(url, dir, { attempts: 1 })).rejects.toMatchObject({ code: 'integrity' });
      expect(fs.existsSync(`${dir}/current`)).toBe(false);
      expect(await verify(url)).toMatchObject({ ok: false });
      await publish(items(STEPS[2]), url, { full: true });
      expect(await verify(url)).toMatchObject({ ok: true });
    },
  );

  test.each([
    ['missing', (path) => fs.rmSync(path)],
    ['damaged', (path) => flipByte(path, 500)],
  ])('a publisher that finds its full copy %s writes a new one', async (_name, spoil) => {
    const { store: url, first } = await trained(2, LEAN, tempDir());
    for (const path of await packsOf(url, first.prefix)) spoil(path);
    setEnv({ XDG_CACHE_HOME: tempDir() });
    await publish(items(STEPS[2]), url);
    expect(await verify(url)).toMatchObject({ ok: true });
  });
});
