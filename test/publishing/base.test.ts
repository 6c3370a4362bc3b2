// --base names what a patch and the deltas build on, and the old bytes come from this disk where they can.
import fs from 'node:fs';
import { addPart, beginDraft, commitDraft, gc, keygen, ls, promote, publish, pull } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { cli } from '../support/cli';
import { keysOf } from '../support/datasets';
import { nudged, weights } from '../support/edits';
import { setEnv } from '../support/mocks';
import { manifestOf, spyStore } from '../support/spy-store';
import { flipByte, items, MIB, noise, writeTree } from '../support/trees';
import { bytesFetched, pullAndCheck, trainingSteps } from '../support/updates';

const STEPS = trainingSteps(3);
const pathsIn = async (store, version) => (await ls(store, { version })).entries.map(({ path }) => path);

beforeEach(() => setEnv({ XDG_CACHE_HOME: tempDir() }));

describe('a patch', () => {
  test('to a channel that does not exist warns, and names --base', async () => {
    const store = spyStore();
    expect(await publish(items({ model: '1' }), store, { patch: true })).toMatchObject({ warnings: [] });
    const { warnings } = await publish(items({ adapter: '1' }), store, { patch: true, channel: 'tuned' });
    expect(warnings).toEqual([expect.stringContaining('with --base latest')]);
  });

  test('lies over its base, whatever its own channel has', async () => {
    const store = spyStore();
    await publish(items({ model: '1', old: '1' }), store);
    const options = { patch: true, base: 'latest', channel: 'tuned' };
    await publish(items({ first: '1' }), store, options);
    expect(await publish(items({ second: '1' }), store, { ...options, remove: 'old' })).toMatchObject({ warnings: [] });
    expect(await pathsIn(store, 'tuned')).toEqual(['model', 'second']);
    expect(await publish(items({ second: '1' }), store, { ...options, remove: 'old' })).toMatchObject({
      changed: false,
    });
  });

  test("is not signed over a stranger's version, unless its id is named", async () => {
    const store = spyStore();
    const sign = `${tempDir()}/key`;
    await keygen(sign);
    const { version } = await publish(items({ model: '1' }), store);
    const options = { patch: true, channel: 'tuned', sign };
    await expect(
      publish(items({ a: '1' }), store, { ...options, base: 'latest', expect: 'none' }),
    ).rejects.toMatchObject({
      code: 'signature',
      hint: expect.stringContaining(`--base ${version.slice(0, 12)}`),
    });
    expect(await publish(items({ a: '1' }), store, { ...options, base: version })).toMatchObject({ files: 2 });
  });
});

test('a base that does not exist is refused, and nothing is written', async () => {
  const store = spyStore();
  await expect(beginDraft(store, { base: 'latest' })).rejects.toMatchObject({ code: 'not_found' });
  expect(store.writes()).toEqual([]);
  await publish(items({ n: '1' }), store);
  store.reset();
  await expect(publish(items({ n: '2' }), store, { base: 'other' })).rejects.toMatchObject({ code: 'not_found' });
  expect(store.writes()).toEqual([]);
});

test('a base from before a purge gets a warning', async () => {
  const store = spyStore();
  const { version: base } = await publish(items({ secret: '1' }), store);
  await publish(items({ n: '1' }), store, { full: true });
  const warnings = [expect.stringContaining('from before a --full publish')];
  expect(await publish(items({ n: '2' }), store, { base })).toMatchObject({ warnings });
  expect(await beginDraft(store, { base })).toMatchObject({ warnings });
});

test('publish says what a worker will download from each version', async () => {
  const url = tempDir();
  const ids = [];
  for (const files of STEPS.slice(0, 2)) ids.push((await publish(items(files), url)).version.slice(0, 12));
  const { stdout } = await cli(['publish', writeTree(STEPS[2]), url, '--base', ids[0]]);
  expect(stdout).toMatch(
    new RegExp(`KiB to update from ${ids[1]}, [\\d.]+ KiB to update from ${ids[0]}, or [\\d.]+ MiB from nothing`),
  );
});

describe('the old bytes', () => {
  test.each(['packed', 'shared', 'delta', 'files'])(
    'come from the previous checkpoint, in the %s layout',
    async (layout) => {
      const store = spyStore();
      const dir = tempDir();
      const options = { layout, cacheSize: 0 };
      await publish(writeTree(STEPS[0]), store, options);
      await pull(store, dir);
      expect(await bytesFetched(store, () => publish(writeTree(STEPS[1]), store, options))).toBeLessThan(
        0.01 * 2 * MIB,
      );
      expect(await pullAndCheck(store, STEPS[1], dir)).toBeLessThan(0.02 * 2 * MIB);
    },
  );

  test('are checked, so damage that leaves no trace in the times costs one chunk', async () => {
    const store = spyStore();
    const dir = tempDir();
    const first = writeTree(STEPS[0]);
    fs.utimesSync(`${first}/model.bin`, 1000, 1000);
    await publish(first, store, { layout: 'delta', cacheSize: 0 });
    await pull(store, dir);
    flipByte(`${first}/model.bin`, MIB);
    fs.utimesSync(`${first}/model.bin`, 1000, 1000);
    const bytes = await bytesFetched(store, () => publish(writeTree(STEPS[1]), store, { cacheSize: 0 }));
    expect(bytes).toBeGreaterThan(128 * 1024);
    expect(bytes).toBeLessThan(1.5 * MIB);
    await pullAndCheck(store, STEPS[1]);
  });
});

describe('the parts of a draft store deltas', () => {
  const shards = (step, { size = MIB / 2, share = 0.005 } = {}) =>
    [0, 1, 2].map((shard) => {
      const filesOf = (kind) => {
        const bytes = weights(size, `${kind} ${shard}`);
        return [`step-${step}/${kind}/shard-${shard}.bin`, step === 0 ? bytes : nudged(bytes, share, step)];
      };
      return Object.fromEntries(['model', 'optimizer'].map(filesOf));
    });
  const whole = (parts) => Object.assign({}, ...parts);

  async function commitParts(store, parts, options = {}, beforeCommit = () => {}) {
    const { draft } = await beginDraft(store, options);
    const receipts = [];
    for (const [part, files] of parts.entries())
      receipts.push((await addPart(items(files), store, { draft, part: `${part}` })).receipt);
    await beforeCommit();
    return commitDraft(store, { draft, receipts });
  }

  test.each(['packed', 'shared', 'delta', 'files'])(
    'in the %s layout, though their files alternate and their names change',
    async (layout) => {
      const store = spyStore();
      const dir = tempDir();
      await commitParts(store, shards(0), { layout });
      await pull(store, dir);
      const { download, warnings } = await commitParts(store, shards(1), { channel: 'next' });
      await promote(store, 'next', { to: 'latest' });
      expect(warnings).toEqual([]);
      expect(await pullAndCheck(store, whole(shards(1)), dir)).toBe(download.updateBytes);
      expect(download.updateBytes).toBeLessThan(0.02 * download.coldBytes);
    },
  );

  test('and the commit copies large ones inside the store', async () => {
    const store = spyStore();
    const dir = tempDir();
    const model = weights(8 * MIB);
    await publish(items({ model }), store);
    await pull(store, dir);
    const files = { model: nudged(model, 0.3) };
    const { download } = await commitParts(store, [files, { note: '' }], {}, () => store.reset());
    expect(store.bytes.down).toBeLessThan(MIB / 8);
    expect(await pullAndCheck(store, { ...files, note: '' }, dir)).toBe(download.updateBytes);
    expect(download.updateBytes).toBeLessThan(4 * MIB);
  });

  test('from the base that `draft begin` names', async () => {
    const store = spyStore();
    const dir = tempDir();
    const { version } = await publish(items(whole(shards(0))), store);
    await pull(store, dir);
    await publish(items({ other: '1' }), store);
    const { download } = await commitParts(store, shards(1), { base: version });
    expect(await pullAndCheck(store, whole(shards(1)), dir)).toBeLessThan(0.02 * download.coldBytes);
  });
});

describe.each(['packed', 'shared', 'delta'])('after a purge in the %s layout', (layout) => {
  const secret = noise(200, 'secret');
  const model = weights(MIB);
  const cleaned = { model: nudged(model, 0.001), added: '!' };
  const ways = {
    'a publish': (store) => publish(items(cleaned), store, { channel: 'canary' }),
    async 'a draft'(store) {
      const { draft } = await beginDraft(store, { channel: 'canary' });
      const { receipt } = await addPart(items(cleaned), store, { draft, part: '0' });
      await commitDraft(store, { draft, receipts: [receipt] });
    },
  };

  test.each(Object.keys(ways))('%s to a channel that still has the old version takes nothing from it', async (way) => {
    const store = spyStore();
    await publish(items({ model, secret }), store, { layout });
    await promote(store, 'latest', { to: 'canary' });
    await publish(items({ model }), store, { full: true });
    await ways[way](store);
    const { deltas, moreDeltas } = (await manifestOf(store)).versions.at(-1);
    expect(deltas.from).toBe((await ls(store)).version);
    expect(moreDeltas).toBeUndefined();
    await gc(store, { keep: 1, grace: 0 });
    for (const key of await keysOf(store))
      expect(Buffer.from((await store.get(key, {})).body[0]).includes(secret)).toBe(false);
  });
});
