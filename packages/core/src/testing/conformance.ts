import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { SnapsetError } from '../errors';
import { sha256Hex } from '../format/hash';
import { MAX_PACK_BYTES } from '../format/limits';
import type { GetOptions, ManifestStore, ObjectStore, Stamp, StoredObject } from '../stores/types';

/** One check. `run` throws if the store fails it. Each needs an empty store of its own. */
export interface ConformanceCase<Store> {
  name: string;
  run(store: Store): Promise<void>;
}

const RACERS = 32;
const FOLDER = `versions/${'a'.repeat(64)}-${'b'.repeat(16)}/`;
const text = (value: string): Buffer => Buffer.from(value);
const stampOf = (body: Uint8Array, digit = '1'): Stamp => ({ version: digit.repeat(64), sha256: sha256Hex(body) });

async function read(
  store: ObjectStore,
  key: string,
  options: GetOptions = {},
): Promise<StoredObject & { bytes: Buffer }> {
  const found = await store.get(key, options);
  assert.ok(typeof found === 'object', `${key} is ${found}`);
  const pieces: Uint8Array[] = [];
  for await (const piece of found.body) pieces.push(piece);
  return { ...found, bytes: Buffer.concat(pieces) };
}

async function keysIn(store: ObjectStore, folder: string, shallow = false): Promise<string[]> {
  const keys = new Set<string>();
  let cursor: string | undefined;
  do {
    const page = await store.list(folder, { shallow, cursor });
    for (const { key } of page.objects) if (shallow || !key.endsWith('/')) keys.add(key);
    cursor = page.cursor;
  } while (cursor !== undefined);
  return [...keys].sort();
}

/** One of many writers may win, and what is stored must be the winner's. */
async function race(
  write: (body: string) => Promise<unknown>,
  stored: () => Promise<string>,
  round: string,
): Promise<void> {
  // Ceph answers some losers with a 500. That leaves a write in doubt, which snapset settles by reading.
  const inDoubt = (error: unknown): string => {
    if (error instanceof SnapsetError && error.transient) return 'doubt';
    throw error;
  };
  const bodies = Array.from({ length: RACERS }, (_, racer) => `${round} ${racer}`);
  const outcomes = await Promise.all(bodies.map((body) => write(body).catch(inDoubt)));
  const winners = bodies.filter((_, racer) => typeof outcomes[racer] === 'object');
  assert.ok(winners.length <= 1, `${winners.length} of ${RACERS} writers won the ${round} race`);
  const possible = winners.length > 0 ? winners : bodies.filter((_, racer) => outcomes[racer] === 'doubt');
  assert.ok(possible.includes(await stored()), `what is stored after the ${round} race is not the winner's`);
}

/** What snapset needs of every object store. */
export const objectStoreCases: ConformanceCase<ObjectStore>[] = [
  {
    name: 'says that a key is missing',
    async run(store) {
      assert.equal(await store.get(`${FOLDER}index`, {}), 'missing');
      assert.deepEqual(await keysIn(store, 'versions/'), []);
    },
  },
  {
    name: 'returns the bytes, size and stamp that were put',
    async run(store) {
      for (const body of [Buffer.alloc(0), randomBytes(100), randomBytes(MAX_PACK_BYTES)]) {
        const key = `${FOLDER}files/${body.length}`;
        await store.put(key, body, { stamp: stampOf(body) });
        const found = await read(store, key);
        assert.ok(found.bytes.equals(body));
        assert.deepEqual([found.offset, found.size, { ...found.stamp }], [0, body.length, stampOf(body)]);
      }
    },
  },
  {
    name: 'reads a range',
    async run(store) {
      const body = randomBytes(300_000);
      await store.put(`${FOLDER}index`, body, { stamp: stampOf(body) });
      for (const [start, end] of [
        [0, 1],
        [1000, 200_000],
        [299_999, 300_000],
      ] as const) {
        const found = await read(store, `${FOLDER}index`, { range: { start, end } });
        assert.ok(found.bytes.equals(body.subarray(start, end)));
        assert.deepEqual([found.offset, found.size], [start, body.length]);
      }
    },
  },
  {
    name: 'keeps awkward names as they are',
    async run(store) {
      const keys = ['a b+c', '100%25 ?#&=', "it's <x>", 'ü/日本語/😀'].map((name) => `${FOLDER}files/${name}`);
      for (const key of keys) await store.put(key, text(key), {});
      assert.deepEqual(await keysIn(store, FOLDER), keys.toSorted());
      for (const key of keys) {
        assert.equal(await store.copy(key, `${key}2`, { size: text(key).length }), 'copied');
        assert.equal((await read(store, `${key}2`)).bytes.toString(), key);
      }
      await store.delete([...keys, ...keys.map((key) => `${key}2`)], {});
      assert.deepEqual(await keysIn(store, FOLDER), []);
    },
  },
  {
    name: 'copies with a new stamp, and says when the source is missing',
    async run(store) {
      const body = randomBytes(1000);
      await store.put(`${FOLDER}files/a`, body, { stamp: stampOf(body) });
      const options = { stamp: stampOf(body, '2'), size: body.length };
      assert.equal(await store.copy(`${FOLDER}files/a`, `${FOLDER}files/b`, options), 'copied');
      assert.deepEqual({ ...(await read(store, `${FOLDER}files/a`)).stamp }, stampOf(body));
      await store.delete([`${FOLDER}files/a`], {});
      const copy = await read(store, `${FOLDER}files/b`);
      assert.deepEqual([copy.bytes, { ...copy.stamp }], [body, options.stamp]);
      assert.equal(await store.copy(`${FOLDER}files/a`, `${FOLDER}files/c`, options), 'missing');
    },
  },
  {
    name: 'lists one level or all, and nothing from beside the folder',
    async run(store) {
      for (const key of ['versions/a/index', 'versions/a/packs/1', 'versions/b/index', 'versions2/x'])
        await store.put(key, text('abc'), {});
      assert.deepEqual(await keysIn(store, 'versions/', true), ['versions/a/', 'versions/b/']);
      assert.deepEqual(await keysIn(store, 'versions/a/'), ['versions/a/index', 'versions/a/packs/1']);
      assert.equal(
        (await store.list('versions/b/', {})).objects.find(({ key }) => key === 'versions/b/index')?.size,
        3,
      );
    },
  },
  {
    name: 'deletes keys, missing ones too, and leaves no folder behind',
    async run(store) {
      await store.put(`${FOLDER}packs/1`, text('a'), { stamp: stampOf(text('a')) });
      await store.delete([`${FOLDER}packs/1`, `${FOLDER}packs/2`, `${FOLDER}packs/`, FOLDER], {});
      assert.deepEqual(await keysIn(store, 'versions/', true), []);
    },
  },
];

/** For a store that has `startUpload`. */
export const uploadCases: ConformanceCase<ObjectStore>[] = [
  {
    name: 'joins parts that arrive out of order, and shows nothing before the end',
    async run(store) {
      const body = randomBytes(MAX_PACK_BYTES + 1000);
      const key = `${FOLDER}files/large`;
      const upload = await store.startUpload?.(key, { stamp: stampOf(body) });
      assert.ok(upload, 'the store has no startUpload');
      await upload.putPart({ number: 2, offset: MAX_PACK_BYTES, body: body.subarray(MAX_PACK_BYTES) }, {});
      await upload.putPart({ number: 1, offset: 0, body: body.subarray(0, MAX_PACK_BYTES) }, {});
      assert.equal(await store.get(key, {}), 'missing');
      await upload.complete({});
      const found = await read(store, key);
      assert.ok(found.bytes.equals(body));
      assert.deepEqual({ ...found.stamp }, stampOf(body));
    },
  },
  {
    name: 'leaves no object after an aborted upload',
    async run(store) {
      const upload = await store.startUpload?.(`${FOLDER}files/large`, {});
      assert.ok(upload, 'the store has no startUpload');
      await upload.putPart({ number: 1, offset: 0, body: randomBytes(1000) }, {});
      await upload.abort({});
      assert.deepEqual(await keysIn(store, FOLDER), []);
    },
  },
];

/** What snapset needs of a manifest store. Use `manifestStoreOf` to run these on an object store. */
export const manifestStoreCases: ConformanceCase<ManifestStore>[] = [
  {
    name: 'creates only what is absent, and swaps only from the current token',
    async run(store) {
      assert.equal(await store.read(undefined, {}), 'missing');
      const first = await store.swap(undefined, 'one', {});
      assert.ok(first !== 'conflict');
      assert.equal(await store.swap(undefined, 'two', {}), 'conflict');
      const second = await store.swap(first.token, 'thrée', {});
      assert.ok(second !== 'conflict');
      assert.equal(await store.swap(first.token, 'four', {}), 'conflict');
      assert.deepEqual({ ...((await store.read(undefined, {})) as object) }, { text: 'thrée', token: second.token });
    },
  },
  {
    name: 'answers "unchanged" only while it is',
    async run(store) {
      const first = await store.swap(undefined, 'one', {});
      assert.ok(first !== 'conflict');
      assert.equal(await store.read(first.token, {}), 'unchanged');
      await store.swap(first.token, 'two', {});
      const found = await store.read(first.token, {});
      assert.equal(typeof found === 'object' && found.text, 'two');
    },
  },
  {
    name: `has one winner in a ${RACERS}-way race`,
    async run(store) {
      const current = async (): Promise<{ text: string; token: string }> => {
        const found = await store.read(undefined, {});
        assert.ok(typeof found === 'object');
        return found;
      };
      const stored = async (): Promise<string> => (await current()).text;
      await race((body) => store.swap(undefined, body, {}), stored, 'create');
      const { token } = await current();
      await race((body) => store.swap(token, body, {}), stored, 'swap');
    },
  },
];
