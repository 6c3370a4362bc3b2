import { mirror, pin, publish, pull } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { keysOf } from '../support/datasets';
import { down } from '../support/fleet';
import { cloneOf, expectWhole, namedStore } from '../support/mirrors';
import { currentText, items } from '../support/trees';

const TAKE_OVER = { takeOver: true, attempts: 1 };

/** The mirror has the first release, and a worker has the second. */
async function withLaggingMirror() {
  const [origin, copy, dir] = [namedStore('origin'), namedStore('copy'), tempDir()];
  await publish(items({ n: '1' }), origin, { layout: 'shared' });
  await mirror(origin, copy);
  await publish(items({ n: '2' }), origin);
  await pull(origin, dir);
  return { origin, copy, dir };
}

const isWritable = async (store) =>
  pin(await cloneOf(store, store.url.slice('memory://'.length))).then(Boolean, () => false);

test('it loses nothing, freezes the origin, and can be done again the other way', async () => {
  const { origin, copy, dir } = await withLaggingMirror();
  expect(await mirror(origin, copy, TAKE_OVER)).toMatchObject({ takenOver: { isOriginFrozen: true }, warnings: [] });
  expect(await pull(copy, dir)).toMatchObject({ changed: false });
  await expect(publish(items({ n: 'lost' }), origin)).rejects.toThrow('is a mirror of memory://copy');
  await publish(items({ n: '3' }), copy);
  await mirror(copy, origin);
  await pull(origin, dir);
  expect(currentText(dir, 'n')).toBe('3');

  await mirror(copy, origin, TAKE_OVER);
  expect([await isWritable(origin), await isWritable(copy)]).toEqual([true, false]);
  await expectWhole(origin);
});

test('whichever write is the last, at most one copy can be changed, and the same command finishes the work', async () => {
  for (let allowed = 0, isDone = false; !isDone; allowed++) {
    const { origin, copy, dir } = await withLaggingMirror();
    const stores = [origin, copy];
    for (const store of stores) {
      store.reset();
      store.before = ({ method }) =>
        method === 'put' && stores.flatMap((each) => each.writes()).length > allowed && down();
    }
    isDone = await mirror(origin, copy, TAKE_OVER).then(Boolean, () => false);
    for (const store of stores) store.before = () => {};
    expect([await isWritable(origin), await isWritable(copy)]).not.toEqual([true, true]);
    await mirror(origin, copy, TAKE_OVER);
    expect([await isWritable(origin), await isWritable(copy)]).toEqual([false, true]);
    expect(await pull(copy, dir)).toMatchObject({ changed: false });
  }
});

test('of two mirrors, only one can take over', async () => {
  const { origin, copy } = await withLaggingMirror();
  const other = namedStore('other');
  await mirror(origin, other);
  await Promise.allSettled([copy, other].map((each) => mirror(origin, each, TAKE_OVER)));
  expect((await Promise.all([origin, copy, other].map(isWritable))).filter(Boolean)).toHaveLength(1);
});

test('without its origin, it warns, and workers that are ahead take its next release', async () => {
  const { origin, copy, dir } = await withLaggingMirror();
  origin.before = down;
  expect(await mirror(origin, copy, TAKE_OVER)).toMatchObject({
    takenOver: { isOriginFrozen: false },
    warnings: [expect.stringContaining('is not frozen'), expect.stringContaining('--again')],
  });
  await publish(items({ n: '3' }), copy);
  await pull(copy, dir);
  expect(currentText(dir, 'n')).toBe('3');

  origin.before = () => {};
  await expect(mirror(origin, copy)).rejects.toMatchObject({ code: 'conflict' });
  expect(await mirror(origin, copy, TAKE_OVER)).toMatchObject({
    takenOver: { isOriginFrozen: true },
    warnings: [expect.stringContaining('never got')],
  });
  expect(await isWritable(origin)).toBe(false);
  await expect(mirror(copy, origin)).rejects.toThrow('would erase them');
});

test('a mistyped URL, or a backup, is not taken for the origin', async () => {
  const { origin, copy } = await withLaggingMirror();
  const unreachable = Object.assign(namedStore('orign'), { before: down });
  for (const from of [namedStore('orign'), unreachable, await cloneOf(origin, 'backup')])
    await expect(mirror(from, copy, TAKE_OVER)).rejects.toThrow('is not the origin');
  expect(await isWritable(copy)).toBe(false);
});

test('objects that the mirror has lost are copied again before it takes over', async () => {
  const { origin, copy } = await withLaggingMirror();
  await mirror(origin, copy);
  await copy.inner.delete((await keysOf(copy)).filter((key) => key.includes('/packs/')));
  await mirror(origin, copy, TAKE_OVER);
  await expectWhole(copy);
});
