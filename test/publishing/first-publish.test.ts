// With no earlier version to reuse, large files are only hashed before the upload, and are cut while it runs.
import fs from 'node:fs';
import { publish, pull, verify } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { isCommit, manifestOf, once, putManifest, spyStore } from '../support/spy-store';
import { currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const block = noise(3 * MIB);
const FILES = {
  a: 'small',
  model: Buffer.concat([block, block, noise(6 * MIB + 5, 2)]),
  twin: block,
  z: noise(5 * MIB, 3),
};
const isPack = ({ method, key }) => method === 'put' && key.includes('/packs/');
const packsOf = (store) =>
  store.calls
    .filter(isPack)
    .map(({ key }) => key.slice(-64))
    .sort();

test('it stores the packs that a scan of everything would, with each repeated chunk once', async () => {
  const source = writeTree(FILES);
  const [first, patched] = [spyStore(), spyStore()];
  const progress = [];
  const result = await publish(source, first, { onProgress: (each) => progress.push(each) });
  // A patch always cuts its files before the upload.
  await publish(source, patched, { patch: true });
  expect(packsOf(first)).toEqual(packsOf(patched));
  expect(result.newBytes).toBeLessThan(16 * MIB);
  expect(progress.at(-1).bytes).toBe(progress.at(-1).totalBytes);
  const dir = tempDir();
  await pull(first, dir);
  expect(currentTree(dir)).toEqual(readTree(source));
});

test.each([0, 5 * MIB])('a change at byte %d between the hash and the cut stops it', async (offset) => {
  const content = noise(5 * MIB + 1);
  const store = spyStore();
  store.before = once(
    ({ method, key }) => method === 'put' && key === 'manifest.json',
    () => content[offset]++,
  );
  await expect(publish(items({ content }), store)).rejects.toMatchObject({ code: 'source_changed' });
});

test('it starts over if its claim is lost', async () => {
  const store = spyStore();
  store.before = once(isPack, async () => putManifest(store, { ...(await manifestOf(store)), claims: [] }));
  await publish(items(FILES), store, { message: 'm' });
  expect(store.calls.filter((call) => isCommit(call, 'm')).length).toBeGreaterThan(0);
  expect(await verify(store)).toMatchObject({ ok: true, files: 4 });
});

describe('while it runs', () => {
  function publishDuring(change) {
    const source = writeTree({ model: noise(MIB) });
    const store = spyStore();
    fs.utimesSync(`${source}/model`, 1000, 1000);
    store.before = once(isPack, () => change(`${source}/model`));
    return publish(source, store);
  }

  test('a backup may link the source, and set the modes that it has', async () => {
    const change = (path) => {
      fs.linkSync(path, `${tempDir()}/backup`);
      fs.chmodSync(path, 0o644);
    };
    expect(await publishDuring(change)).toMatchObject({ changed: true });
  });

  test('a new executable bit, or a write whose time is put back, still stops it', async () => {
    await expect(publishDuring((path) => fs.chmodSync(path, 0o755))).rejects.toMatchObject({ code: 'source_changed' });
    const rewrite = (path) => {
      fs.writeFileSync(path, noise(MIB, 'other'));
      fs.utimesSync(path, 1000, 1000);
    };
    await expect(publishDuring(rewrite)).rejects.toMatchObject({ code: 'source_changed' });
  });
});

test('a path is published only if a worker has room for it', async () => {
  const pathOf = (length) => `${'d'.repeat(99)}/`.repeat(38).padEnd(length, 'f');
  const store = spyStore();
  await expect(publish(items({ [pathOf(3841)]: 'x' }), store)).rejects.toThrow('longer than 3840 bytes');
  await publish(items({ [pathOf(3840)]: 'x' }), store);
  expect(await pull(store, tempDir())).toMatchObject({ files: 1 });
});
