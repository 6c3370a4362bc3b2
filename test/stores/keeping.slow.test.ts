import { publish } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { cli, json } from '../support/cli';
import { COMBINATIONS, freshUrl, keysOf, open } from '../support/datasets';
import { expectWhole, mirroredKeys } from '../support/mirrors';
import { currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

describe.each(COMBINATIONS)('$name', ({ url: newUrl, manifest, flags }) => {
  test.each(['shared', 'files'])(
    'a tag in the %s layout crosses an air gap, and is copied and exported',
    async (layout) => {
      const [origin, stick, inside, production] = [newUrl(), freshUrl.directory(), newUrl(), newUrl()];
      const source = writeTree({
        'large & odd %20.bin': noise(9 * MIB),
        'page.html': 'hello',
        link: { link: 'page.html' },
      });
      const { version } = await publish(source, origin, { manifest, layout, keep: 1, grace: 0 });
      await json('tag', origin, 'latest', 'v1');
      await publish(items({ n: '2' }), origin);
      await json('mirror', origin, stick);
      await json('mirror', stick, inside, ...flags);
      expect(await mirroredKeys(inside)).toEqual(await mirroredKeys(origin));
      await expectWhole(inside);

      const [pulled, exported] = [tempDir(), tempDir()];
      expect(await json('copy', inside, production, 'v1', ...flags)).toMatchObject({ version });
      await json('pull', production, pulled);
      await json('export', inside, exported, 'v1');
      expect([currentTree(pulled), readTree(exported)]).toEqual([readTree(source), readTree(source)]);
    },
  );

  test('of several commands that want one name for a tag, one wins', async () => {
    const url = newUrl();
    const published = [];
    for (const n of ['1', '2', '3']) published.push(await publish(items({ n }), url, { manifest }));
    const codes = (await Promise.all(published.map(({ version }) => cli(['tag', url, version, 'v1'])))).map(
      ({ code }) => code,
    );
    expect(codes.toSorted()).toEqual([0, 3, 3]);
    expect(await json('tags', url)).toMatchObject([{ version: published[codes.indexOf(0)].version }]);
    await expectWhole(url);
  });

  test('a mirror takes over, and the origin is deleted with its manifest', async () => {
    const [origin, copy] = [newUrl(), newUrl()];
    const before = await publish(items({ n: '1' }), origin, { manifest });
    const { dataset } = await open(origin).manifest();
    expect(await json('mirror', origin, copy, '--take-over')).toMatchObject({ takenOver: { isOriginFrozen: true } });
    await publish(items({ n: '2' }), copy);
    expect((await json('log', copy)).at(-1)).toMatchObject({ version: before.version });

    await open(origin).objects.put('notes.txt', Buffer.from('mine'), {});
    await json('delete', origin, '--confirm', origin.split('/').at(-1));
    expect(await keysOf(origin, '')).toEqual(['notes.txt']);
    await publish(items({ n: 'anew' }), origin, { manifest });
    expect((await open(origin).manifest()).dataset).not.toBe(dataset);
  });
});
