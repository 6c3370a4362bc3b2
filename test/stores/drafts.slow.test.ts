import { abortDraft, addPart, commitDraft, publish, pull, status, verify } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { COMBINATIONS, freshUrl, prefixesOf } from '../support/datasets';
import { draftOf } from '../support/drafts';
import { currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const ODD = 'é/100% +';
const PARTS = { 0: { 'a/model.bin': noise(300_000), empty: '' }, [ODD]: { 'a/ünï 100%+.json': '{}' } };
const WHOLE = { ...PARTS[0], ...PARTS[ODD] };

describe.each(COMBINATIONS)('$name', ({ url: fresh, manifest }) => {
  test.each(manifest ? ['packed'] : ['packed', 'shared', 'files'])('takes drafts in the %s layout', async (layout) => {
    const [url, dir] = [fresh(), tempDir()];
    const first = await draftOf(url, PARTS, { manifest, layout });
    expect((await status(url)).drafts).toMatchObject([{ draft: first.draft, parts: ['0', ODD] }]);
    await commitDraft(url, { draft: first.draft, parts: 2, keep: 1, grace: 0 });

    const [second, abandoned] = await Promise.all([
      draftOf(url, { ...PARTS, more: { more: '!' } }),
      draftOf(url, { x: { x: 'x' } }),
    ]);
    expect(second.added[0].uploadedBytes).toBeLessThan(1000);
    await abortDraft(url, { draft: abandoned.draft });
    await commitDraft(url, { draft: second.draft, parts: 3 });
    expect(await prefixesOf(url)).toHaveLength(layout === 'shared' ? 2 : 1);
    expect(await verify(url)).toMatchObject({ ok: true });
    await pull(url, dir);
    expect(currentTree(dir)).toEqual(readTree(writeTree({ ...WHOLE, more: '!' })));
  });
});

test.each(Object.keys(freshUrl))('on %s, two attempts at once upload one large file', async (name) => {
  const [url, large] = [freshUrl[name](), noise(9 * MIB)];
  const { draft } = await draftOf(url, {}, { layout: 'files' });
  const attempts = await Promise.all([1, 2].map(() => addPart(items({ large }), url, { draft, part: 'p' })));
  expect(attempts.map(({ changed }) => changed).sort()).toEqual([false, true]);
  const { version } = await commitDraft(url, { draft, parts: 1 });
  expect(await publish(items({ large }), url)).toMatchObject({ version, changed: false });
  expect(await verify(url)).toMatchObject({ ok: true });
});
