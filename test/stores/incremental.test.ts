import { openS3Client, S3Bucket, S3Store } from '@snapset/aws';
import { publish, pull, verify } from '@snapset/snapset';
import { BUCKET } from '../services/provision';
import { tempDir } from '../support/cleanup';
import { COMBINATIONS, freshUrl, network, prefixesOf } from '../support/datasets';
import { nudged } from '../support/edits';
import { currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const model = noise(12 * MIB);

test.each(COMBINATIONS)(
  '$name copies packs inside the store, and stamps them anew',
  async ({ url: fresh, manifest }) => {
    const url = fresh();
    await publish(items({ model, n: '1' }), url, { manifest, keep: 1, grace: 0 });
    const second = await publish(items({ n: '2' }), url, { patch: true });
    expect(second.copiedBytes).toBeGreaterThan(12 * MIB);
    expect(second.uploadedBytes).toBeLessThan(4096);
    expect(await prefixesOf(url)).toEqual([second.prefix]);
    expect(await verify(url)).toMatchObject({ ok: true });
    const dir = tempDir();
    await pull(url, dir);
    expect(currentTree(dir)).toEqual(readTree(writeTree({ model, n: '2' })));
  },
);

test.each(COMBINATIONS)('$name lends packs, and serves deltas', async ({ url: fresh, manifest }) => {
  const [url, dir, table] = [fresh(), tempDir(), noise(100_000, 'table')];
  const [before, after] = [table, nudged(table, 0.001)].map((edited) => ({
    model: model.subarray(0, MIB),
    table: edited,
  }));
  const first = await publish(items(before), url, { manifest, layout: 'shared', keep: 1, grace: 0 });
  await pull(url, dir);
  const second = await publish(items(after), url);
  expect([second.copiedObjects, await prefixesOf(url)]).toEqual([0, [first.prefix, second.prefix].sort()]);
  expect((await pull(url, dir)).fetchedBytes).toBeLessThan(1000);
  expect(currentTree(dir)).toEqual(readTree(writeTree(after)));
  expect(await verify(url)).toMatchObject({ ok: true });
  const purged = await publish(items(after), url, { full: true });
  expect(await prefixesOf(url)).toEqual([purged.prefix]);
});

test('S3 copies an object that is too large for one request in parts', async () => {
  const bucket = new S3Bucket(openS3Client(await network()), BUCKET, freshUrl.s3().split('/')[3], {});
  const store = new S3Store(bucket, 6 * MIB);
  await publish(items({ model, n: '1' }), store, { layout: 'files' });
  expect(await publish(items({ model, n: '2' }), store)).toMatchObject({ copiedBytes: model.length });
  expect(await verify(store)).toMatchObject({ ok: true });
});
