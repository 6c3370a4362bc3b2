// A worker that has missed some versions follows the deltas between them.
import fs from 'node:fs';
import { keygen, promote, publish, pull, verify } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { grown, nudged, revised, table, weights } from '../support/edits';
import { editManifest, manifestOf, spyStore } from '../support/spy-store';
import { flipByte, items, MIB, noise } from '../support/trees';
import { pullAndCheck, trainingSteps } from '../support/updates';

const STEPS = trainingSteps(6);

/** A worker that has the first version, and a store that has them all. `deltaBytes` is the sum of the single updates. */
async function behind(versions, { publishing = {}, pulling = {} } = {}) {
  const store = spyStore();
  const dir = tempDir();
  const results = [];
  for (const files of versions) {
    results.push(await publish(items(files), store, publishing));
    if (results.length === 1) await pull(store, dir, pulling);
  }
  const deltaBytes = results.slice(1).reduce((sum, { download }) => sum + download.updateBytes, 0);
  return { store, dir, results, deltaBytes, coldBytes: results.at(-1).download.coldBytes };
}

test.each(['packed', 'shared', 'delta', 'files'])(
  'in the %s layout, five steps cost the sum of their deltas',
  async (layout) => {
    const { store, dir, deltaBytes, coldBytes } = await behind(STEPS, { publishing: { layout } });
    expect(deltaBytes).toBeLessThan(0.1 * coldBytes);
    expect(await pullAndCheck(store, STEPS.at(-1), dir)).toBeLessThanOrEqual(1.2 * deltaBytes);
    expect(fs.readdirSync(`${dir}/.snapset/staging`)).toEqual([]);
  },
);

const rows = table(60_000);
const random = noise(MIB);
test.each([
  [
    'names that carry dates',
    (day) => ({ [`day=${day}/rows.csv`]: [1, 2, 3].slice(0, day).reduce((bytes, seed) => revised(bytes, seed), rows) }),
  ],
  [
    'a file that grows all over',
    (day) => ({
      data: [30_000, 41_000, 52_000].slice(0, day).reduce((bytes, every) => grown(bytes, every, 100), random),
    }),
  ],
  [
    'a file that changes in one step only',
    (day) => ({ data: day > 1 ? nudged(random, 0.001) : random, rows: revised(rows, day) }),
  ],
  [
    'a change that is undone',
    (day) => ({ data: day === 1 ? nudged(random, 0.001) : random, rows: revised(rows, day) }),
  ],
  [
    'rows that are appended, and then edited',
    (day) => ({ rows: revised(Buffer.concat([rows, table(1 + 200 * day, 'more')]), day) }),
  ],
])('a chain passes through %s', async (_name, filesOf) => {
  const versions = [0, 1, 2, 3].map(filesOf);
  const { store, dir, deltaBytes, coldBytes } = await behind(versions);
  const bytes = await pullAndCheck(store, versions.at(-1), dir);
  expect(bytes).toBeLessThanOrEqual(1.2 * deltaBytes);
  expect(bytes).toBeLessThan(0.15 * coldBytes);
});

test('a chain passes through versions that have no deltas, and may end in one', async () => {
  const versions = [STEPS[0], STEPS[1], { ...STEPS[1], note: 'only this' }, STEPS[2], { ...STEPS[2], added: '!' }];
  const { store, dir, deltaBytes } = await behind(versions);
  expect(await pullAndCheck(store, versions.at(-1), dir)).toBeLessThanOrEqual(1.2 * deltaBytes);
});

test('a chunk that came with no delta is fetched, and the deltas around it still serve', async () => {
  const model = weights(4 * MIB);
  const longer = Buffer.concat([nudged(model, 0.005), noise(MIB, 'added')]);
  const versions = [{ model }, { model: longer }, { model: nudged(longer, 0.005, 2) }];
  const { store, dir, deltaBytes } = await behind(versions);
  expect(await pullAndCheck(store, versions[2], dir)).toBeLessThan(1.2 * deltaBytes);
});

test('a chain that costs more than the chunks is not taken', async () => {
  const versions = trainingSteps(7, { modelBytes: MIB, share: 0.5 }).map((files) => ({ model: files['model.bin'] }));
  const { store, dir, deltaBytes, coldBytes } = await behind(versions);
  expect(deltaBytes).toBeGreaterThan(coldBytes);
  expect(await pullAndCheck(store, versions.at(-1), dir)).toBeLessThan(1.001 * coldBytes);
});

test('with --include and --trust, only the deltas of the included file are fetched', async () => {
  const key = `${tempDir()}/key`;
  await keygen(key);
  const pulling = { include: 'rows.csv', trust: `${key}.pub` };
  const steps = trainingSteps(4, { share: 0.05 });
  const { store, dir, deltaBytes } = await behind(steps, { publishing: { sign: key }, pulling });
  expect(await pullAndCheck(store, { 'rows.csv': steps[3]['rows.csv'] }, dir, pulling)).toBeLessThan(0.1 * deltaBytes);
});

test('the index of a set of many files comes by its deltas too', async () => {
  const many = Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [`${n % 50}/${n}`, `${n}`]));
  const versions = [0, 1, 2].map((step) => ({ ...many, rows: STEPS[step]['rows.csv'] }));
  const { store, dir } = await behind(versions);
  store.reset();
  await pull(store, dir);
  expect(store.calls.filter(({ key }) => key.endsWith('/index'))).toEqual([]);
  expect(await verify(store)).toMatchObject({ ok: true });
});

test.each([
  ['a step has been collected', ({ store, results }) => store.delete([`${results[2].prefix}/index`], {})],
  [
    'a delta in the middle is damaged',
    async ({ store, results }) => {
      const key = `${results[2].prefix}/packs/${(await manifestOf(store)).versions[2].deltas.sha256}`;
      const [bytes] = (await store.get(key, {})).body;
      await store.inner.put(key, Buffer.from(bytes).fill(7, 200, 400), {});
    },
  ],
  [
    'the manifest leads the chain in a circle',
    ({ store }) => editManifest(store, ({ versions }) => Object.assign(versions[3].deltas, { from: versions[4].id })),
  ],
  [
    'the local file is damaged',
    ({ dir }) => {
      fs.chmodSync(`${dir}/current/model.bin`, 0o644);
      flipByte(`${dir}/current/model.bin`, MIB);
    },
  ],
])('the result is right when %s', async (_name, spoil) => {
  const state = await behind(STEPS);
  await spoil(state);
  expect(await pullAndCheck(state.store, STEPS.at(-1), state.dir)).toBeLessThan(1.1 * state.coldBytes);
});

test('a publish to another channel stores deltas from latest, which outlive a rejected candidate', async () => {
  const { store, dir, results } = await behind([STEPS[0]]);
  const toNext = { channel: 'next', keep: 1, grace: 0 };
  const rejected = await publish(items(STEPS[1]), store, toNext);
  const { download } = await publish(items(STEPS[2]), store, toNext);
  expect(download.updates.map(({ version }) => version)).toEqual([rejected.version, results[0].version]);
  expect((await manifestOf(store)).versions).toHaveLength(2);
  await promote(store, 'next', { to: 'latest' });
  expect(await pullAndCheck(store, STEPS[2], dir)).toBe(download.updates[1].bytes);
  expect(download.updates[1].bytes).toBeLessThan(0.03 * download.coldBytes);
});

test('after a purge on another channel, no delta from latest gives its bytes away', async () => {
  const { store } = await behind([STEPS[0]]);
  const purged = await publish(items(STEPS[1]), store, { channel: 'next', full: true });
  await publish(items(STEPS[2]), store, { channel: 'next' });
  const { deltas, moreDeltas } = (await manifestOf(store)).versions.at(-1);
  expect(deltas.from).toBe(purged.version);
  expect(moreDeltas).toBeUndefined();
});
