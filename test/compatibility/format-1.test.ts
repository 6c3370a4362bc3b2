import { createMemoryStore } from '@snapset/core';
import {
  createConsumer,
  log,
  publish,
  pull,
  SnapsetError,
  status,
  unpin,
  verify,
  verifyFolder,
} from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { fixtureOf } from '../support/fixtures';
import { currentText, currentTree, items, noise, readTree, writeTree } from '../support/trees';

const LATEST = {
  'config.json': '{"threshold": 0.7}\n',
  'bin/run': { executable: '#!/bin/sh\n' },
  'bin/config': { link: '../config.json' },
  'table.bin': noise(2000),
  empty: '',
};
const CANARY = {
  ...LATEST,
  'empty folder': null,
  '\uE000': 'sorts before',
  '😀': 'sorts after',
  'large.txt': Buffer.alloc(2_500_000, 'three chunks\n'),
};
const PLAIN = { 'day=1/part.csv': 'a,b\n1,2\n' };
const IDS = {
  latest: '8d2813a8e281c47a7ec118850f6fd667ef64d97a559a0999692acf76662f3eb1',
  canary: 'ac0b86a41625eaa087f1c2c073d19d3bf7399867782301957e596a7d968ef104',
  plain: '2cc5ed98c942be50e6292ac8b5289a70afe3cbde03758e7b2f237ce2f50c97fa',
};

test.each(Object.entries({ latest: LATEST, canary: CANARY, plain: PLAIN }))(
  'the channel %s opens whole, and its tree still gets its id',
  async (channel, spec) => {
    const [{ store }, source, dir] = [fixtureOf(1), writeTree(spec), tempDir()];
    expect(await pull(store, dir, { channel })).toMatchObject({ version: IDS[channel] });
    expect(currentTree(dir)).toEqual(readTree(source));
    expect(await verify(store, { version: channel })).toMatchObject({ ok: true });
    expect(await publish(source, createMemoryStore())).toMatchObject({ version: IDS[channel] });
  },
);

test('its history, pin, schedule and report are read, and it can be written to', async () => {
  const { store } = fixtureOf(1);
  expect(await status(store)).toMatchObject({
    channels: [
      { name: 'latest', sequence: 2 },
      { name: 'canary', scheduled: { activateAt: '2999-01-01T00:00:00.000Z' } },
      { name: 'plain', pinned: { by: 'fixture' } },
    ],
    workers: [{ name: 'worker/1', state: 'stopped', version: IDS.latest }],
  });
  expect((await log(store)).at(-1)).toMatchObject({ message: 'first', labels: { job: '1' } });
  await unpin(store, { channel: 'plain' });
  await publish(items({ more: '!' }), store, { channel: 'plain', patch: true });
  const dir = tempDir();
  await pull(store, dir, { channel: 'plain' });
  expect(currentTree(dir)).toEqual(readTree(writeTree({ ...PLAIN, held: 'held', more: '!' })));
});

test("the consumer's folder starts with no store, is trusted, and needs no download", async () => {
  const { store, dir, trust } = fixtureOf(1);
  expect(await verifyFolder(dir)).toMatchObject({ ok: true, version: IDS.latest });
  const down = {
    ...createMemoryStore(),
    url: store.url,
    get: () => Promise.reject(new SnapsetError('unreachable', 'down', { hint: '' })),
  };
  const consumer = stopped(createConsumer({ url: down, dir, trust, attempts: 1 }));
  await consumer.start();
  expect(currentText(dir, 'bin/config')).toBe(LATEST['config.json']);
  expect(await pull(store, dir, { trust })).toMatchObject({ changed: false, sequence: 2 });
});

test('chunk boundaries have not moved, which would end reuse against every stored version', async () => {
  const store = createMemoryStore();
  const bytes = noise(3_000_000);
  await publish(items({ bytes }), store);
  expect(
    (await publish(items({ bytes: Buffer.concat([Buffer.from('!'), bytes, Buffer.from('!')]) }), store)).newBytes,
  ).toBe(141809);
});
