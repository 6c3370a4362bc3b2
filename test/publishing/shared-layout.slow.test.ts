import fs from 'node:fs';
import { createConsumer, gc, publish, pull, readFile, rollback, status, verify } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { keysOf, prefixesOf } from '../support/datasets';
import { isPackRead } from '../support/fleet';
import { seededRandom } from '../support/random';
import { editManifest, isCommit, manifestOf, once, spyStore } from '../support/spy-store';
import { currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const model = noise(MIB);
const storedIn = async (store) =>
  (await store.inner.list('versions/', {})).objects.reduce((sum, { size }) => sum + size, 0);

async function expectWhole(store, spec) {
  const dir = tempDir();
  await pull(store, dir);
  expect(currentTree(dir)).toEqual(readTree(writeTree(spec)));
  expect(await verify(store)).toMatchObject({ ok: true });
}

/** A shared dataset whose second version borrows the model from its first, which is retired. */
async function borrowing(store = spyStore()) {
  const release = (spec, options = {}) => publish(items(spec), store, options);
  const first = await release({ model, config: '1' }, { layout: 'shared', keep: 1, grace: 0 });
  const second = await release({ model, config: '2' });
  return { store, release, first, second };
}

test('a pack stays where it was, with its first stamp, until nothing borrows it', async () => {
  const { store, release, first, second } = await borrowing();
  expect(second).toMatchObject({
    layout: 'shared',
    copiedObjects: 0,
    gc: { retired: [first.version], deletedPrefixes: [] },
  });
  expect(await manifestOf(store)).toMatchObject({ format: 2, versions: [{ lenders: [{ prefix: first.prefix }] }] });
  expect(await status(store)).toMatchObject({ storedBytes: await storedIn(store) });
  await expectWhole(store, { model, config: '2' });
  expect(await release({ model, config: '2' })).toMatchObject({ changed: false });
  const third = await release({ config: '3' });
  expect(await prefixesOf(store)).toEqual([third.prefix]);
});

test("a borrowed pack with the borrower's stamp is refused", async () => {
  const { store, first, second } = await borrowing();
  const key = (await keysOf(store)).find((each) => each.startsWith(`${first.prefix}/packs/`));
  const { body, stamp } = await store.get(key, {});
  await store.put(key, body[0], { stamp: { ...stamp, version: second.version } });
  expect(await verify(store)).toMatchObject({ problems: [{ problem: expect.stringContaining('wrong stamp') }] });
});

test('an index that borrows from a prefix which the manifest would let go is refused', async () => {
  const { store } = await borrowing();
  await editManifest(store, ({ versions }) => delete versions[0].lenders);
  await expect(readFile(store, 'model')).rejects.toThrow('the manifest does not list');
});

test('publishing the same tree repairs a version whose lender has lost a pack', async () => {
  const { store, release, first } = await borrowing();
  await store.delete(
    (await keysOf(store)).filter((key) => key.startsWith(`${first.prefix}/packs/`)),
    {},
  );
  expect(await release({ model, config: '2' })).toMatchObject({ changed: true });
  await expectWhole(store, { model, config: '2' });
});

test.each([[[]], [[({ candidate }) => candidate.readFile('model')]]])(
  'a publish whose lender is collected before its commit starts over (validators: %p)',
  async (validate) => {
    const { store, release, first } = await borrowing();
    const isLastUpload = ({ method, key }) => method === 'put' && key.endsWith('/index');
    store.before = once(validate.length > 0 ? isLastUpload : (call) => isCommit(call, 'mine'), () =>
      publish(items({ other: 'other' }), store.inner),
    );
    await release({ model, config: '3' }, { message: 'mine', validate });
    expect(await prefixesOf(store)).not.toContain(first.prefix);
    await expectWhole(store, { model, config: '3' });
  },
);

test('a version that lives on as a lender, and has lost its own, is called collected', async () => {
  const [{ store, release }, added] = [await borrowing(), noise(MIB, 'added')];
  await release({ model, added });
  store.before = once(isPackRead, () => publish(items({ added }), store.inner));
  expect(await verify(store)).toMatchObject({ ok: true, files: 1 });
});

test('a lender that is mostly dead gives up its live packs, by copy', async () => {
  const [store, kept] = [spyStore(), noise(17 * MIB, 'kept')];
  await publish(items({ kept, more: noise(18 * MIB) }), store, { layout: 'shared', keep: 1, grace: 0 });
  const { prefix, copiedObjects } = await publish(items({ kept }), store);
  expect([await prefixesOf(store), copiedObjects]).toEqual([[prefix], 2]);
  await expectWhole(store, { kept });
});

test.each([
  ['one file', 1],
  ['any file', 400],
])('through 200 small updates of %s, requests and storage stay small', async (_name, choices) => {
  const [store, random] = [spyStore(), seededRandom(3)];
  const spec = Object.fromEntries(Array.from({ length: 400 }, (_, n) => [`f${n}`, noise(20_000, n)]));
  await publish(items(spec), store, { layout: 'shared', keep: 3, grace: 0 });
  const fresh = await storedIn(store);
  const overBudget = [];
  for (let update = 1; update <= 200; update++) {
    const change = { [`f${random.below(choices)}`]: noise(20_000, `update ${update}`) };
    Object.assign(spec, change);
    store.reset();
    await publish(items(spec), store);
    const forHistory = store.calls.filter(({ key }) => `${key}`.startsWith('history/')).length;
    expect(forHistory).toBe(2);
    expect(store.calls.length - forHistory).toBeLessThanOrEqual(25);
    if ((await storedIn(store)) > 1.5 * fresh) overBudget.push(update);
  }
  // When the first copy is at last rewritten, it stays beside the new one until its last borrower is retired.
  expect(overBudget).toEqual(choices === 1 ? [] : [overBudget[0], overBudget[0] + 1]);
  expect(await storedIn(store)).toBeLessThan(1.5 * fresh);
  await expectWhole(store, spec);
});

test('after many large additions, a small update still copies nothing', async () => {
  const store = spyStore();
  await publish(items({ config: '0' }), store, { layout: 'shared', keep: 1, grace: 0 });
  for (let n = 1; n <= 6; n++) {
    await publish(items({ [`part ${'abcdef'[n - 1]}`]: noise(9 * MIB, n) }), store, { patch: true });
    for (const config of [`${n}`, `${n} again`])
      expect(await publish(items({ config }), store, { patch: true })).toMatchObject({ copiedObjects: 0 });
    expect((await prefixesOf(store)).length).toBeLessThanOrEqual(5);
  }
  expect(await verify(store)).toMatchObject({ ok: true, files: 7 });
});

test('a dataset goes from packed to shared and back with no upload, and returns to format 1', async () => {
  const store = spyStore();
  const formats = [];
  for (const layout of ['packed', 'shared', 'packed']) {
    const { uploadedObjects } = await publish(items({ model }), store, { layout });
    formats.push([(await manifestOf(store)).format, uploadedObjects]);
  }
  await gc(store, { keep: 1, grace: 0 });
  expect([...formats, (await manifestOf(store)).format]).toEqual([[1, 2], [2, 1], [2, 1], 1]);
  expect(await prefixesOf(store)).toHaveLength(1);
  await expectWhole(store, { model });
});

test('a rollback finds the lenders of the version before', async () => {
  const { store, release } = await borrowing();
  await release({ other: 'other' }, { keep: 2 });
  await rollback(store);
  await expectWhole(store, { model, config: '2' });
});

describe('the first shared publish', () => {
  const report = (store, name, more = {}) => {
    const body = { format: 1, name, channel: 'other', at: new Date().toISOString(), heartbeatMs: 60_000, ...more };
    return store.inner.put(`consumers/${name}.json`, Buffer.from(JSON.stringify(body)), {});
  };
  const refusal = { code: 'rejected', message: expect.stringContaining('too old to read: "old"') };

  test.each([{}, { dryRun: true }])(
    'is refused while an older worker reports, before any write (%j)',
    async (options) => {
      const store = spyStore();
      await publish(items({ model }), store);
      await report(store, 'old');
      store.reset();
      await expect(publish(items({ model }), store, { ...options, layout: 'shared' })).rejects.toMatchObject(refusal);
      expect(store.writes()).toEqual([]);
    },
  );

  test('is refused if one starts during the upload', async () => {
    const store = spyStore();
    await publish(items({ n: '1' }), store);
    store.before = once(
      ({ key }) => key.includes('/packs/'),
      () => report(store, 'old'),
    );
    await expect(publish(items({ model }), store, { layout: 'shared' })).rejects.toMatchObject(refusal);
    expect(await manifestOf(store)).toMatchObject({ format: 1, layout: 'packed', claims: [] });
  });

  test('goes ahead beside new, stopped and silent workers', async () => {
    const store = spyStore();
    await publish(items({ n: '1' }), store);
    await stopped(createConsumer({ url: store, dir: tempDir(), report: 'new' })).start();
    await until(async () => (await status(store)).workers.length === 1);
    await report(store, 'stopped', { stopped: true });
    await report(store, 'silent', { at: new Date(Date.now() - 600_000).toISOString() });
    expect(await publish(items({ model }), store, { layout: 'shared' })).toMatchObject({ changed: true });
  });
});

describe('the packed layout', () => {
  test('carries packs in a directory without a second copy on disk', async () => {
    const url = tempDir();
    await publish(items({ model }), url);
    const reads = jest.spyOn(fs, 'read');
    const { copiedObjects, suggestion } = await publish(items({ model, more: '1' }), url);
    expect([copiedObjects, suggestion, reads.mock.calls.length]).toEqual([1, undefined, 0]);
    reads.mockRestore();
    await gc(url, { keep: 1, grace: 0 });
    await expectWhole(url, { model, more: '1' });
  });

  test('suggests the shared one when most of a publish is copies', async () => {
    const [store, large] = [spyStore(), noise(260 * MIB)];
    await publish(items({ large }), store);
    const { suggestion } = await publish(items({ more: '1' }), store, { patch: true });
    expect(suggestion).toContain('--layout shared');
  });
});
