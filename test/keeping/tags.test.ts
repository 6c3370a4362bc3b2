import * as core from '@snapset/core';
import {
  createConsumer,
  diff,
  gc,
  keygen,
  ls,
  promote,
  publish,
  pull,
  readFile,
  rollback,
  status,
  tag,
  tags,
  untag,
  verify,
} from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { keysOf, prefixesOf } from '../support/datasets';
import { withClock } from '../support/fake-runtime';
import { down, gate } from '../support/fleet';
import { filesAtStep, LAYOUTS } from '../support/series';
import { editManifest, manifestOf, once, spyStore } from '../support/spy-store';
import { currentText, items } from '../support/trees';
import { pullAndCheck } from '../support/updates';

const ONLY_THE_NEWEST = { keep: 1, grace: 0 };
const isRecordWrite = ({ method, key }) => method === 'put' && key.endsWith('tag.json');

/** The tag `v1` names a version that has been collected since. */
async function withCollectedTag(options = {}) {
  const store = spyStore();
  const first = await publish(items({ n: '1' }), store, { ...ONLY_THE_NEWEST, ...options });
  await tag(store, first.version, 'v1', options);
  const second = await publish(items({ n: '2' }), store, options);
  expect(await prefixesOf(store)).toEqual([second.prefix]);
  return { store, first, second };
}

test.each(LAYOUTS)(
  'in the %s layout, a tag needs nothing outside itself, and can be released again',
  async (layout) => {
    const store = spyStore();
    for (const step of [1, 2]) await publish(items(filesAtStep(step)), store, { layout, ...ONLY_THE_NEWEST });
    store.reset();
    const { version } = await tag(store, 'latest', 'kept');
    expect(store.bytes.up).toBeLessThan(20_000);
    await publish(items({ other: 'files' }), store, { full: true });
    expect(await prefixesOf(store)).toHaveLength(1);

    for (const name of ['kept', version.slice(0, 8)])
      await pullAndCheck(store, filesAtStep(2), undefined, { version: name });
    expect(await verify(store, { version: 'kept' })).toMatchObject({ ok: true });

    const { warnings } = await promote(store, 'kept', { to: 'latest' });
    expect(warnings).toContainEqual(expect.stringContaining('from before a --full publish'));
    await untag(store, 'kept');
    expect(await keysOf(store, 'tags/')).toEqual([]);
    await pullAndCheck(store, filesAtStep(2));
    await publish(items(filesAtStep(3)), store);
    await pullAndCheck(store, filesAtStep(3));
  },
);

test('a tag is accepted wherever a version is', async () => {
  const { store, first } = await withCollectedTag();
  expect(await ls(store, { version: 'v1' })).toMatchObject({ version: first.version });
  expect(String(await readFile(store, 'n', { version: 'v1' }))).toBe('1');
  expect(await diff(store, { from: 'v1', to: 'latest' })).toMatchObject({ changed: [{ path: 'n' }] });
  const consumer = stopped(createConsumer({ url: store, dir: tempDir(), version: 'v1' }));
  await consumer.start();
  expect(await consumer.use((snapshot) => snapshot.version)).toBe(first.version);

  await expect(publish(items({ n: '3' }), store, { expect: 'v1' })).rejects.toMatchObject({ code: 'conflict' });
  await publish(items({ more: 'x' }), store, { patch: true, base: 'v1', channel: 'patched' });
  expect(String(await readFile(store, 'n', { channel: 'patched' }))).toBe('1');
  expect(await rollback(store, { version: 'v1' })).toMatchObject({ version: first.version });
});

test('a tag never moves, and shares its name with no channel', async () => {
  const { store, first } = await withCollectedTag();
  const conflict = { code: 'conflict' };
  await expect(tag(store, 'latest', 'v1')).rejects.toMatchObject(conflict);
  expect(await tag(store, first.version, 'v1')).toMatchObject({ changed: false });
  await expect(publish(items({ n: '3' }), store, { channel: 'v1' })).rejects.toMatchObject(conflict);
  await expect(promote(store, 'latest', { to: 'v1' })).rejects.toMatchObject(conflict);
  await promote(store, 'latest', { to: 'canary' });
  await expect(tag(store, 'latest', 'canary')).rejects.toMatchObject(conflict);
  expect(await tags(store)).toMatchObject([{ name: 'v1', version: first.version }]);
});

test.each(['', 'latest', '../up', 'a/b', '.hidden', 'x'.repeat(65), 'ab'.repeat(32)])(
  'the name %j is refused',
  async (name) => {
    const store = spyStore();
    await publish(items({ n: '1' }), store);
    store.reset();
    await expect(tag(store, 'latest', name)).rejects.toMatchObject({ code: 'invalid_input' });
    await expect(untag(store, name)).rejects.toMatchObject({ code: 'invalid_input' });
    expect(store.writes()).toEqual([]);
  },
);

test('of two commands that want one name, one wins, and the other leaves nothing', async () => {
  const store = spyStore();
  const [a, b] = [await publish(items({ n: 'a' }), store), await publish(items({ n: 'b' }), store)];
  const [arrived, released] = [gate(), gate()];
  store.before = once(isRecordWrite, () => arrived.open() ?? released.opened);
  const slow = tag(store, a.version, 'v1').catch((error) => error);
  await arrived.opened;
  await tag(store, b.version, 'v1');
  released.open();
  expect(await slow).toMatchObject({ code: 'conflict' });
  expect((await keysOf(store, 'tags/')).filter((key) => key.includes(a.version))).toEqual([]);
  expect(String(await readFile(store, 'n', { version: 'v1' }))).toBe('b');
});

test('the copy of a command that failed is counted, and collected after a day', async () => {
  const store = spyStore();
  const { clock, dataset } = withClock(store);
  await core.publish(dataset(), items({ n: '1' }));
  store.before = (call) => isRecordWrite(call) && down();
  await expect(core.tag(dataset(), 'latest', 'v1')).rejects.toMatchObject({ code: 'unreachable' });
  await core.gc(dataset());
  expect((await core.status(dataset())).warnings).toEqual([expect.stringContaining('partly made or removed: "v1"')]);
  clock.advance(25 * 3_600_000);
  await core.gc(dataset());
  expect(await keysOf(store, 'tags/')).toEqual([]);
});

test('tags take no room in the manifest, cost a publish and a poll nothing, and are counted by status', async () => {
  const { store } = await withCollectedTag();
  const cost = async (n) => {
    store.reset();
    await publish(items({ n }), store);
    await pull(store, tempDir());
    await gc(store);
    return { calls: store.calls.length, ofTags: store.calls.filter(({ key }) => String(key).startsWith('tags/')) };
  };
  const withOne = await cost('3');
  const before = JSON.stringify((await manifestOf(store)).tags).length;
  for (let n = 0; n < 30; n++) await tag(store, 'latest', `t${n}`);
  expect(JSON.stringify((await manifestOf(store)).tags).length).toBeLessThanOrEqual(before + 1);
  expect(await cost('4')).toEqual({ calls: withOne.calls, ofTags: [] });

  const { objects } = await store.inner.list('tags/', {});
  const storedBytes = objects.reduce((sum, { size }) => sum + size, 0);
  expect((await status(store)).tags).toEqual({ count: 31, storedBytes });
});

test('a trusting worker takes a signed tag, and not one that was made anew without the key', async () => {
  const sign = `${tempDir()}/key`;
  await keygen(sign);
  const { store, second } = await withCollectedTag({ sign });
  const [dir, trust] = [tempDir(), `${sign}.pub`];
  await pull(store, dir, { version: 'v1', trust });
  await untag(store, 'v1');
  expect((await tag(store, second.version, 'v1')).warnings).toEqual([expect.stringContaining('--sign')]);
  await expect(pull(store, dir, { version: 'v1', trust })).rejects.toMatchObject({ code: 'signature' });
  expect(currentText(dir, 'n')).toBe('1');
});

test('a damaged record is named, hides no other tag, and can be removed', async () => {
  const { store } = await withCollectedTag();
  await tag(store, 'latest', 'v2');
  await store.inner.put('tags/v1/tag.json', Buffer.from('{'), {});
  const warnings = [];
  expect(await tags(store, { onWarning: (text) => warnings.push(text) })).toMatchObject([{ name: 'v2' }]);
  expect(warnings).toEqual([expect.stringContaining('"v1" is damaged')]);
  await expect(pull(store, tempDir(), { version: 'v1' })).rejects.toMatchObject({ code: 'integrity' });
  await untag(store, 'v1');
  expect(await keysOf(store, 'tags/v1/')).toEqual([]);
  await expect(untag(store, 'v1')).rejects.toMatchObject({ code: 'not_found' });
});

test('a tag that is made while a channel of its name is first published wins, and the publish fails', async () => {
  const store = spyStore();
  await publish(items({ n: '1' }), store);
  const validate = async () => void (await tag(store, 'latest', 'x'));
  await expect(publish(items({ n: '2' }), store, { channel: 'x', validate })).rejects.toMatchObject({
    code: 'conflict',
  });
  expect((await status(store)).channels).toMatchObject([{ name: 'latest' }]);
});

test('if an older release has given a channel the name of a tag, `channel` still means the channel', async () => {
  const { store } = await withCollectedTag();
  await editManifest(store, ({ channels }) => Object.assign(channels, { v1: channels.latest }));
  expect(String(await readFile(store, 'n', { channel: 'v1' }))).toBe('2');
  expect(String(await readFile(store, 'n', { version: 'v1' }))).toBe('1');
});

test('a tag works under a manifest that does not know of it, as after a restore', async () => {
  const { store, first } = await withCollectedTag();
  await editManifest(store, (manifest) => delete manifest.tags);
  expect((await status(store)).tags).toMatchObject({ count: 1 });
  expect(await pull(store, tempDir(), { version: 'v1' })).toMatchObject({ version: first.version });
  expect(await promote(store, 'v1', { to: 'latest' })).toMatchObject({ version: first.version });
});

test("signing a tag makes its version's id trusted, while that is retained and afterwards", async () => {
  const [store, sign] = [spyStore(), `${tempDir()}/key`];
  await keygen(sign);
  const { version } = await publish(items({ n: '1' }), store, ONLY_THE_NEWEST);
  await tag(store, version, 'a-unsigned');
  await tag(store, version, 'signed', { sign });
  for (const n of ['1', '2']) {
    await publish(items({ n }), store);
    expect(await pull(store, tempDir(), { version, trust: `${sign}.pub` })).toMatchObject({ version });
  }
});

test('tagging what a purge left behind gives a warning, and damage to a tag is no reason to publish', async () => {
  const store = spyStore();
  const { version } = await publish(items({ n: 'secret' }), store);
  await publish(items({ n: '2' }), store, { full: true });
  expect((await tag(store, version, 'v1')).warnings).toEqual([expect.stringContaining('meant to purge')]);
  await store.inner.delete((await keysOf(store, 'tags/')).filter((key) => key.includes('/packs/')));
  await expect(readFile(store, 'n', { version: 'v1' })).rejects.toMatchObject({
    hint: expect.stringContaining('remove the tag'),
  });
});

test('a tag that is about to be finished cannot be removed from under its record', async () => {
  const store = spyStore();
  await publish(items({ n: '1' }), store);
  let refusal;
  store.before = once(isRecordWrite, async () => {
    refusal = await untag(store, 'v1').catch((error) => error);
  });
  await tag(store, 'latest', 'v1');
  expect(refusal).toMatchObject({ code: 'conflict' });
  expect(await verify(store, { version: 'v1' })).toMatchObject({ ok: true });
});

test("a damaged read of a tag's record does not get its copy deleted", async () => {
  const store = spyStore();
  await publish(items({ n: '1' }), store);
  store.after = ({ method, key }, result) => {
    if (method === 'get' && key.endsWith('tag.json') && result.body)
      result.body[0].write('0000', result.body[0].indexOf('"copy":"') + 8);
  };
  await tag(store, 'latest', 'v1');
  store.after = () => {};
  expect(await verify(store, { version: 'v1' })).toMatchObject({ ok: true });
});
