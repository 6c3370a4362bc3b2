import fs from 'node:fs';
import { beginDraft, createConsumer, deleteDataset, mirror, publish, pull, tag, untag } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { keysOf } from '../support/datasets';
import { down } from '../support/fleet';
import { spyStore } from '../support/spy-store';
import { items } from '../support/trees';

const CONFIRMED = { confirm: 'memory:', attempts: 1 };

test('it needs the name, and a dry run changes nothing', async () => {
  const url = `${tempDir()}/ranker`;
  await publish(items({ n: '1' }), url);
  const keys = await keysOf(url, '');
  for (const confirm of [undefined, 'other'])
    await expect(deleteDataset(url, { confirm })).rejects.toMatchObject({ code: 'invalid_input' });
  const planned = await deleteDataset(url, { dryRun: true });
  expect([planned.deletedObjects, await keysOf(url, '')]).toEqual([keys.length - 1, keys]);
  expect(await deleteDataset(url, { confirm: 'ranker' })).toEqual({ ...planned, dryRun: false });
  expect(fs.readdirSync(url)).toEqual([]);
});

test('it refuses while a worker reports, or a tag exists', async () => {
  const store = spyStore();
  await publish(items({ n: '1' }), store);
  await tag(store, 'latest', 'v1');
  const worker = stopped(createConsumer({ url: store, dir: tempDir(), report: 'pod-1' }));
  await worker.start();
  await until(async () => (await keysOf(store, 'consumers/')).length > 0);
  await expect(deleteDataset(store, CONFIRMED)).rejects.toThrow('Workers still report to memory:: "pod-1"');
  await worker.stop();
  await expect(deleteDataset(store, { ...CONFIRMED, withTags: true })).rejects.toThrow('has tags: "v1"');
  await untag(store, 'v1');
  await beginDraft(store);
  await deleteDataset(store, CONFIRMED);
  expect(await keysOf(store, '')).toEqual([]);
});

test("it leaves others' keys, and datasets inside its folders", async () => {
  const url = `${tempDir()}/ranker`;
  const { prefix } = await publish(items({ n: '1' }), url);
  const inside = ['small', 'tags/small', 'history/small', 'consumers/small', 'versions/small'].map(
    (path) => `${url}/${path}`,
  );
  for (const each of inside) await publish(items({ n: 'inner' }), each);
  const foreign = ['notes.txt', 'consumers/list.json', 'history/2029.json', `${prefix}/README`];
  for (const key of foreign) fs.writeFileSync(`${url}/${key}`, '{}');
  await deleteDataset(url, { confirm: 'ranker' });
  for (const each of inside) expect(await pull(each, tempDir())).toMatchObject({ changed: true });
  expect((await keysOf(url, '')).filter((key) => !key.includes('small/'))).toEqual(foreign.sort());
});

test("someone else's tag.json is no tag, and neither `mirror` nor `delete` removes it", async () => {
  const origin = `${tempDir()}/origin`;
  const copy = `${tempDir()}/copy`;
  const foreign = 'tags/blue/tag.json';
  await publish(items({ n: '1' }), origin);
  for (const url of [origin, copy]) {
    fs.mkdirSync(`${url}/tags/blue`, { recursive: true });
    fs.writeFileSync(`${url}/${foreign}`, '{"colour":"blue"}');
  }
  await deleteDataset(origin, { confirm: 'origin' });
  expect(await keysOf(origin, '')).toEqual([foreign]);

  const other = tempDir();
  await publish(items({ n: '1' }), other);
  await mirror(other, copy);
  await deleteDataset(copy, { confirm: 'copy', withTags: true });
  expect(await keysOf(copy, '')).toEqual([foreign]);
});

test.each([
  ['a damaged record', (store) => store.inner.put('tags/v1/tag.json', Buffer.from('{'), {})],
  [
    'no copy',
    async (store) =>
      store.inner.delete(
        (await keysOf(store, 'tags/')).filter((key) => !key.endsWith('tag.json')),
        {},
      ),
  ],
])('a tag with %s still keeps the dataset', async (_name, damage) => {
  const store = spyStore();
  await publish(items({ n: '1' }), store);
  await tag(store, 'latest', 'v1');
  await damage(store);
  await expect(deleteDataset(store, CONFIRMED)).rejects.toThrow('has tags: "v1"');
});

test('once it has begun, the dataset refuses changes until the same command finishes the work', async () => {
  const store = spyStore();
  await publish(items({ n: '1' }), store);
  store.before = ({ method, key }) => method === 'delete' && key[0].startsWith('versions/') && down();
  await expect(deleteDataset(store, CONFIRMED)).rejects.toMatchObject({ code: 'unreachable' });
  store.before = () => {};
  await expect(publish(items({ n: '2' }), store)).rejects.toThrow('is being deleted');
  await deleteDataset(store, CONFIRMED);
  expect(await keysOf(store, '')).toEqual([]);
  expect(await publish(items({ n: '2' }), store)).toMatchObject({ changed: true });
});

test('a mirror with tags is deleted only when that is asked for, and its origin stays', async () => {
  const [origin, copy] = [`${tempDir()}/origin`, `${tempDir()}/copy`];
  await publish(items({ n: '1' }), origin);
  await tag(origin, 'latest', 'v1');
  await mirror(origin, copy);
  await expect(deleteDataset(copy, { confirm: 'copy' })).rejects.toMatchObject({
    hint: expect.stringContaining('--with-tags'),
  });
  await deleteDataset(copy, { confirm: 'copy', withTags: true });
  expect(await keysOf(copy, '')).toEqual([]);
  expect(await pull(origin, tempDir(), { version: 'v1' })).toMatchObject({ changed: true });
});

test('a publish that is under way learns that the dataset has been deleted', async () => {
  const store = spyStore();
  await publish(items({ n: '1' }), store);
  const validate = async () => void (await deleteDataset(store, CONFIRMED));
  await expect(publish(items({ n: '2' }), store, { validate, attempts: 2 })).rejects.toThrow('has just been deleted');
  expect(await keysOf(store, '')).not.toContain('manifest.json');
});
