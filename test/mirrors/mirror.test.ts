import fs from 'node:fs';
import * as snapset from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { keysOf, prefixesOf } from '../support/datasets';
import { down, gate, isPackRead } from '../support/fleet';
import { cloneOf, expectWhole, mirroredKeys, namedStore } from '../support/mirrors';
import { filesAtStep, LAYOUTS } from '../support/series';
import { once } from '../support/spy-store';
import { items } from '../support/trees';
import { pullAndCheck } from '../support/updates';

const { keygen, log, mirror, publish, pull, status, tag, untag, verify } = snapset;
const isManifestWrite = ({ method, key }) => method === 'put' && key === 'manifest.json';

async function mirrored(options = {}) {
  const [origin, copy] = [namedStore('origin'), namedStore('copy')];
  const release = (step) => publish(items(filesAtStep(step)), origin, { keep: 1, grace: 0, ...options });
  const first = await release(1);
  await mirror(origin, copy);
  return { origin, copy, release, first };
}

test.each(LAYOUTS)(
  'in the %s layout, it follows its origin key for key, and sends only what changed',
  async (layout) => {
    const sign = `${tempDir()}/key`;
    await keygen(sign);
    const { origin, copy, release } = await mirrored({ layout, sign, keep: 2 });
    const dir = tempDir();
    for (const step of [2, 3, 4]) {
      await tag(origin, 'latest', `before-${step}`);
      if (step === 4) await untag(origin, 'before-2');
      const { uploadedBytes } = await release(step);
      origin.reset();
      await mirror(origin, copy);
      expect(origin.bytes.down).toBeLessThan(uploadedBytes + 40_000);
      expect(await mirroredKeys(copy)).toEqual(await mirroredKeys(origin));
      await pullAndCheck(copy, filesAtStep(step), dir, { trust: `${sign}.pub` });
    }
    await expectWhole(copy);
    expect(await log(copy, { all: true })).toEqual(await log(origin, { all: true }));

    for (const store of [origin, copy]) store.reset();
    expect(await mirror(origin, copy)).toMatchObject({ changed: false });
    expect(copy.writes()).toEqual([]);
    expect(origin.calls.length + copy.calls.length).toBeLessThanOrEqual(10);
  },
);

test('it is whole whichever write is the last, and the next run finishes the work', async () => {
  const { origin, copy: start, release } = await mirrored({ layout: 'shared' });
  await tag(origin, 'latest', 'old');
  await mirror(origin, start);
  await untag(origin, 'old');
  await release(2);
  await tag(origin, 'latest', 'new');
  await publish(items({ n: 'other' }), origin, { full: true });
  let allowed = 0;
  for (let isDone = false; !isDone; allowed++) {
    const copy = await cloneOf(start, 'copy');
    copy.before = () => copy.writes().length > allowed && down();
    isDone = await mirror(origin, copy, { attempts: 1 }).then(Boolean, () => false);
    copy.before = () => {};
    await expectWhole(copy);
    await mirror(origin, copy);
    expect(await mirroredKeys(copy)).toEqual(await mirroredKeys(origin));
  }
  expect(allowed).toBeGreaterThan(8);
});

test('it goes on to the next version if the origin collects the one that it is copying', async () => {
  const { origin, copy, release } = await mirrored();
  await release(2);
  origin.before = once(isPackRead, () => publish(items({ n: 'newer' }), origin.inner, { full: true }));
  await mirror(origin, copy);
  await pullAndCheck(copy, { n: 'newer' });
  await mirror(origin, copy);
  expect(await mirroredKeys(copy)).toEqual(await mirroredKeys(origin));
});

test('a slow command undoes nothing that a quicker one has done', async () => {
  const { origin, copy, release } = await mirrored();
  await release(2);
  const [arrived, released] = [gate(), gate()];
  copy.before = once(isManifestWrite, () => arrived.open() ?? released.opened);
  const slow = mirror(origin, copy);
  await arrived.opened;
  const newest = await release(3);
  await mirror(origin, copy);
  released.open();
  await slow;
  expect(await prefixesOf(copy)).toEqual([newest.prefix]);
  await pullAndCheck(copy, filesAtStep(3));
});

test('it refuses another dataset, a dataset that can be changed, and an origin that is behind', async () => {
  const { origin, copy, release } = await mirrored();
  const [backup, other] = [await cloneOf(origin, 'backup'), namedStore('other')];
  await publish(items({ n: 'other' }), other);
  const unfinished = await cloneOf(other, 'unfinished', (key) => key !== 'manifest.json');
  await release(2);
  await mirror(origin, copy);
  for (const [from, to, problem] of [
    [origin, other, 'another dataset'],
    [origin, unfinished, 'another dataset'],
    [other, copy, 'another dataset'],
    [copy, origin, 'is not a mirror'],
    [origin, origin, 'is not a mirror'],
    [backup, copy, 'never goes back'],
  ]) {
    to.reset();
    await expect(mirror(from, to)).rejects.toMatchObject({
      code: 'conflict',
      message: expect.stringContaining(problem),
    });
    expect(to.writes()).toEqual([]);
  }
});

test('a mirror refuses every change, and names its origin', async () => {
  const { origin, copy } = await mirrored();
  const changes = [
    () => publish(items({ n: '2' }), copy),
    () => publish(items(filesAtStep(1)), copy),
    () => snapset.copy(origin, copy, { channel: 'other' }),
    () => snapset.beginDraft(copy),
    () => snapset.promote(copy, 'latest', { to: 'other' }),
    () => snapset.rollback(copy),
    () => snapset.pin(copy),
    () => snapset.removeChannel(copy, 'latest'),
    () => snapset.rollout(copy, 'latest'),
    () => snapset.gc(copy),
    () => tag(copy, 'latest', 'v1'),
    () => untag(copy, 'v1'),
  ];
  copy.reset();
  for (const change of changes) await expect(change()).rejects.toThrow('is a mirror of memory://origin');
  expect(copy.writes()).toEqual([]);
});

test('status at each end names the other, and a mirror of a mirror names the first origin', async () => {
  const { origin, copy, release } = await mirrored();
  expect((await status(origin)).mirrors).toMatchObject([{ url: copy.url, isCurrent: true }]);
  await release(2);
  expect((await status(origin)).mirrors).toMatchObject([{ url: copy.url, isCurrent: false }]);
  const inside = namedStore('inside');
  await mirror(copy, inside);
  expect((await status(inside)).mirrorOf).toMatchObject({ url: origin.url });
  expect(await mirror(origin, inside)).toMatchObject({ changed: true });
});

test("neither dataset may be inside the other's own folders", async () => {
  const origin = tempDir();
  const link = `${tempDir()}/link`;
  await publish(items({ n: '1' }), origin);
  fs.symlinkSync(`${origin}/versions`, link);
  const keys = await keysOf(origin, '');
  const folders = ['versions', 'versions/x', 'tags/x', 'history/x', 'consumers/x/y'];
  for (const inside of [...folders.map((folder) => `${origin}/${folder}`), `${link}/x`]) {
    await expect(mirror(origin, inside)).rejects.toThrow('which that dataset needs for itself');
    await expect(mirror(inside, origin)).rejects.toThrow('which that dataset needs for itself');
  }
  expect(await keysOf(origin, '')).toEqual(keys);
  await expect(mirror(namedStore('a'), namedStore('a/tags/x'))).rejects.toMatchObject({ code: 'invalid_input' });
  expect(await mirror(origin, `${origin}/versions-copy`)).toMatchObject({ changed: true });
});

test('a hint that advises no change stays as it is on a mirror, whatever words it has', async () => {
  const { copy } = await mirrored({ channel: 'published' });
  await expect(pull(copy, tempDir())).rejects.toMatchObject({ hint: 'The channels are: published.' });
});

test('damage to a mirror is no reason to publish, and a repair mends it', async () => {
  const { origin, copy } = await mirrored();
  const pack = (await keysOf(copy)).find((key) => key.includes('/packs/'));
  const { body, stamp } = await copy.inner.get(pack, {});
  await copy.inner.put(pack, body[0].fill(7, 0, 9), { stamp });
  const errors = [
    await pull(copy, tempDir()).catch((error) => error),
    await pull(copy, tempDir(), { channel: 'absent' }).catch((error) => error),
  ];
  expect(errors).toMatchObject([
    { code: 'integrity', hint: expect.stringContaining('--repair') },
    { code: 'not_found' },
  ]);
  for (const { hint } of errors) expect(hint).not.toMatch(/publish/i);
  expect(await verify(copy)).toMatchObject({ ok: false, remedy: expect.stringContaining('--repair') });
  await mirror(origin, copy, { repair: true });
  await expectWhole(copy);
});

test('damage at the origin is not passed on', async () => {
  const { origin, copy, release } = await mirrored({ keep: 5 });
  const { prefix } = await publish(items({ n: 'damaged' }), origin);
  const [pack] = await keysOf(origin, `${prefix}/packs/`);
  const { body, stamp } = await origin.inner.get(pack, {});
  await origin.inner.put(pack, body[0].fill(7, 0, 3), { stamp });
  await expect(mirror(origin, copy)).rejects.toMatchObject({ code: 'integrity' });
  await pullAndCheck(copy, filesAtStep(1));
  await release(2);
  expect((await mirror(origin, copy)).warnings).toEqual([expect.stringContaining('is left out')]);
  await expectWhole(copy);
});

test.each([
  ['the packs', (key) => !key.includes('/packs/')],
  ['the manifest', (key) => key !== 'manifest.json'],
])('a copy by another tool that lacks %s says that they may not have arrived yet', async (_name, hasArrived) => {
  const { origin, copy } = await mirrored();
  for (const source of [origin, copy]) {
    const { hint } = await pull(await cloneOf(source, 'synced', hasArrived), tempDir()).catch((error) => error);
    expect(hint).toContain('may not have arrived yet');
    expect(hint).not.toMatch(/publish/i);
  }
});

test('with `follow`, it outlasts an outage, and tells of each change once', async () => {
  const { origin, copy } = await mirrored();
  const [updates, errors, stop] = [[], [], new AbortController()];
  const following = mirror(origin, copy, {
    ...{ follow: true, interval: '5ms', attempts: 1, signal: stop.signal },
    onUpdate: (result) => updates.push(result),
    onError: (error) => errors.push(error),
  }).catch((error) => error);
  await until(() => updates.length === 1);
  origin.before = down;
  await until(() => errors.length > 0);
  const { version } = await publish(items({ n: '2' }), origin.inner);
  origin.before = () => {};
  await until(() => updates.length === 2);
  stop.abort();
  expect(await following).toMatchObject({ code: 'aborted' });
  expect([updates, errors]).toMatchObject([[{ changed: false }, { versions: [version] }], [{ code: 'unreachable' }]]);
});

test.each(['origin', 'stick'])(
  'a half-made copy of the %s costs a mirror no tag, and the rest follows',
  async (name) => {
    const { origin, copy } = await mirrored();
    const stick = namedStore('stick');
    const source = { origin, stick }[name];
    const tagNames = async () => (await snapset.tags(copy)).map((each) => each.name).sort();
    await tag(origin, 'latest', 'old');
    await mirror(origin, copy);
    await tag(origin, 'latest', 'new');
    await mirror(origin, stick);
    for (const hasArrived of [(key) => !key.startsWith('tags/'), (key) => !/^tags.*index$/.test(key)]) {
      expect((await mirror(await cloneOf(source, 'half', hasArrived), copy)).warnings).toContainEqual(
        expect.stringContaining('arrived there yet'),
      );
      expect(await tagNames()).toEqual(['old']);
    }
    await mirror(await cloneOf(source, 'half'), copy);
    expect(await tagNames()).toEqual(['new', 'old']);

    await untag(origin, 'old');
    await mirror(origin, stick);
    await mirror(await cloneOf(source, 'whole'), copy, { repair: source === origin });
    expect(await tagNames()).toEqual(['new']);
  },
);

test('an error about the origin gives no advice about the mirror, and a repair mends the history', async () => {
  const { origin, copy } = await mirrored();
  expect((await mirror(namedStore('empty'), copy).catch((error) => error)).hint).not.toContain('This is a mirror');
  const [record] = await keysOf(copy, 'history/');
  await copy.inner.put(record, Buffer.from('{'), {});
  await mirror(origin, copy, { repair: true });
  const recordIn = async (store) => JSON.parse((await store.inner.get(record, {})).body[0]);
  expect(await recordIn(copy)).toEqual(await recordIn(origin));
});

test("a tag's record that is damaged on the way is read again", async () => {
  const { origin, copy } = await mirrored();
  await tag(origin, 'latest', 'v1', { message: 'right' });
  origin.after = ({ method, key }, result) => {
    if (method !== 'get' || !key.endsWith('tag.json')) return;
    result.body[0].write('wrong', result.body[0].indexOf('right'));
    origin.after = () => {};
  };
  await mirror(origin, copy);
  expect(await snapset.tags(copy)).toMatchObject([{ message: 'right' }]);
});
