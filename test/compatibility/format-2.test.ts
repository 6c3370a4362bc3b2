import { gc, publish, pull, status, verify, verifyFolder } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { prefixesOf } from '../support/datasets';
import { table } from '../support/edits';
import { fixtureOf } from '../support/fixtures';
import { spyStore } from '../support/spy-store';
import { currentText, currentTree, items, noise, readTree, writeTree } from '../support/trees';

const LATEST = {
  ...Object.fromEntries([...Array(400).keys()].map((n) => [`small/${n}`, `${n}`])),
  'model.bin': noise(150_000),
  'rows.csv': `id,key,count\n${table(800)}`,
};
const IDS = {
  retired: '883ab003276940720d2c628143247e1356d150f87b50d7732261860483dc5cf6',
  latest: 'c7660b9b693dc5829c5aeffe300b5f6abbdbecab5a9a055a7dd4ae124010f8d0',
};

async function expectWhole(store, spec) {
  const dir = tempDir();
  await pull(store, dir);
  expect(currentTree(dir)).toEqual(readTree(writeTree(spec)));
  expect(await verify(store)).toMatchObject({ ok: true });
}

test('it opens whole, and its lender outlasts a collection', async () => {
  const { store } = fixtureOf(2);
  expect(await gc(store)).toMatchObject({ deletedPrefixes: [] });
  expect(await status(store)).toMatchObject({
    layout: 'shared',
    storedBytes: 213_021,
    versions: [{ version: IDS.latest }],
  });
  await expectWhole(store, LATEST);
});

test("the consumer's folder is whole, and updates by the deltas alone", async () => {
  const { store, dir } = fixtureOf(2);
  expect(await verifyFolder(dir)).toMatchObject({ ok: true, version: IDS.retired });
  const spy = spyStore(store);
  expect(await pull(spy, dir, { include: 'rows.csv' })).toMatchObject({ version: IDS.latest, fetchedBytes: 35 });
  expect(currentText(dir, 'rows.csv')).toBe(LATEST['rows.csv']);
  expect(spy.calls.filter(({ key }) => key.endsWith('/index'))).toEqual([]);
});

test.each([
  ['shared', 3],
  ['packed', 1],
])('it can be built on in the %s layout', async (layout, prefixes) => {
  const { store } = fixtureOf(2);
  await publish(items({ more: '!' }), store, { patch: true, layout });
  expect((await prefixesOf(store)).length).toBeLessThanOrEqual(prefixes);
  await expectWhole(store, { ...LATEST, more: '!' });
});
