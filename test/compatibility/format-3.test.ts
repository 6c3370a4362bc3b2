import { gc, publish, pull, status, verify, verifyFolder } from '@snapset/snapset';
import { prefixesOf } from '../support/datasets';
import { table } from '../support/edits';
import { fixtureOf } from '../support/fixtures';
import { spyStore } from '../support/spy-store';
import { items, noise } from '../support/trees';
import { pullAndCheck } from '../support/updates';

function filesAt(step) {
  const model = noise(400_000);
  for (let at = 0; at < model.length; at += 5000) model.fill(step, at, at + step);
  return { 'model.bin': model, [`day-${step}.csv`]: `step ${step}\n${table(800)}` };
}

test('it opens whole, and its full copy outlasts a collection', async () => {
  const { store, trust } = fixtureOf(3);
  expect(await gc(store)).toMatchObject({ deletedPrefixes: [] });
  expect(await status(store)).toMatchObject({ layout: 'delta' });
  await pullAndCheck(spyStore(store), filesAt(3), undefined, { trust });
  await pullAndCheck(spyStore(store), filesAt(5), undefined, { trust, channel: 'next' });
  for (const version of ['latest', 'next']) expect(await verify(store, { version })).toMatchObject({ ok: true });
});

test("the consumer's folder is whole, and catches up by a chain of deltas", async () => {
  const { store, dir, trust } = fixtureOf(3);
  expect(await verifyFolder(dir)).toMatchObject({ ok: true });
  expect(await pullAndCheck(spyStore(store), filesAt(3), dir, { trust })).toBeLessThan(4000);
  expect(await pull(store, dir, { trust, channel: 'next' })).toMatchObject({ changed: true });
});

test.each(['delta', 'packed'])('it can be built on in the %s layout', async (layout) => {
  const { store } = fixtureOf(3);
  const { prefix, uploadedBytes } = await publish(items(filesAt(6)), store, { layout, channel: 'other' });
  expect(await prefixesOf(store)).toContain(prefix);
  expect(uploadedBytes < 10_000).toBe(layout === 'delta');
  await pullAndCheck(spyStore(store), filesAt(6), undefined, { channel: 'other' });
});
