import { generateKeyPairSync } from 'node:crypto';
import fs from 'node:fs';
import { createConsumer, publish, pull } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { down } from '../support/fleet';
import { manifestOf, putManifest, spyStore } from '../support/spy-store';
import { currentText, currentTree, flipByte, items, MIB, noise, readTree, writeTree } from '../support/trees';

const model = noise(4 * MIB);

async function baked() {
  const [store, built, seed] = [spyStore(), tempDir(), tempDir()];
  await publish(items({ n: 'older' }), store);
  const older = await manifestOf(store);
  await publish(items({ model, n: 'baked' }), store);
  await pull(store, built);
  fs.cpSync(built, seed, { recursive: true, verbatimSymlinks: true });
  return { store, seed, older };
}

test('a worker starts from its seed with no network, and its first update fetches only the difference', async () => {
  const { store, seed } = await baked();
  const [dir, before] = [tempDir(), readTree(seed)];
  await publish(items({ model, n: 'fresh' }), store);
  store.before = down;
  const consumer = stopped(createConsumer({ url: store, dir, seed, attempts: 1, interval: '1h' }));
  await consumer.start();
  expect(currentText(dir, 'n')).toBe('baked');
  expect(await pull(store, tempDir(), { seed, attempts: 1 })).toMatchObject({
    changed: true,
    warnings: [expect.stringContaining('Using local data')],
  });

  store.before = () => {};
  expect((await consumer.refresh()).counts.fetchedBytes).toBe('fresh'.length);
  expect(currentText(dir, 'n')).toBe('fresh');
  expect(await pull(store, tempDir(), { seed })).toMatchObject({ fetchedBytes: 'fresh'.length });
  expect(readTree(seed)).toEqual(before);
});

test('a damaged seed is never served, and still saves most of the download', async () => {
  const { store, seed } = await baked();
  const dir = tempDir();
  flipByte(`${seed}/current/model`, MIB);
  store.before = down;
  await expect(pull(store, dir, { seed, attempts: 1 })).rejects.toMatchObject({ code: 'unreachable' });
  store.before = () => {};
  expect((await pull(store, dir, { seed })).fetchedBytes).toBeLessThanOrEqual(MIB);
  expect(currentTree(dir)).toEqual(readTree(writeTree({ model, n: 'baked' })));
});

test('a manifest older than the seed is ignored, and a folder that is no seed is refused', async () => {
  const { store, seed, older } = await baked();
  const dir = tempDir();
  await putManifest(store, older);
  await pull(store, dir, { seed });
  expect(currentText(dir, 'n')).toBe('baked');
  await expect(pull(store, dir, { seed: writeTree({ a: '1' }) })).rejects.toMatchObject({ code: 'invalid_input' });
});

test('a seed of an earlier dataset does not tie a trusting folder to that one', async () => {
  const { privateKey: sign, publicKey: trust } = generateKeyPairSync('ed25519');
  const earlier = spyStore();
  const store = spyStore();
  const seed = tempDir();
  await publish(items({ n: 'seeded' }), earlier, { sign });
  await pull(earlier, seed, { trust });
  await publish(items({ n: 'live' }), store, { sign });
  store.before = down;
  const dir = tempDir();
  await pull(store, dir, { seed, trust, attempts: 1 });
  expect(currentText(dir, 'n')).toBe('seeded');
  store.before = () => {};
  await pull(store, dir, { seed, trust });
  expect(currentText(dir, 'n')).toBe('live');
});

test('a worker that is pointed at a lagging copy of its dataset starts from its own folder', async () => {
  const [origin, copy, dir] = [tempDir(), tempDir(), tempDir()];
  await publish(items({ n: 'one' }), origin);
  fs.cpSync(origin, copy, { recursive: true });
  await publish(items({ n: 'two' }), origin);
  await pull(origin, dir);
  await stopped(createConsumer({ url: copy, dir })).start();
  expect(currentText(dir, 'n')).toBe('two');
});
