import fs from 'node:fs';
import { createConsumer, publish, pull } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { down } from '../support/fleet';
import { manifestOf, putManifest, spyStore } from '../support/spy-store';
import { currentText, currentTree, flipByte, items, readTree, writeTree } from '../support/trees';

const read = (snapshot) => fs.readFileSync(snapshot.path('n'), 'utf8');
const served = (consumer) => consumer.use((value) => value);

async function setUp(options = {}) {
  const [store, dir, events] = [spyStore(), tempDir(), []];
  const release = (n) => publish(items({ n, 'sub/same': 'same' }), store.inner);
  const create = (more = {}) =>
    stopped(
      createConsumer({
        url: store,
        dir,
        load: read,
        interval: '1h',
        localGrace: 0,
        attempts: 1,
        onEvent: (event) => events.push(event),
        ...options,
        ...more,
      }),
    );
  const first = await release('1');
  const consumer = create();
  await consumer.start();
  await consumer.refresh();
  return { store, dir, events, release, create, consumer, first };
}

test('an idle poll is one conditional request, and a consumer never writes to the store', async () => {
  const { store, consumer, release } = await setUp();
  await release('2');
  await consumer.refresh();
  expect(store.writes()).toEqual([]);
  store.reset();
  await consumer.refresh();
  expect(store.calls).toMatchObject([
    { method: 'get', key: 'manifest.json', options: { ifNoneMatch: expect.any(String) } },
  ]);
});

test('a version stays loaded and on disk until its last use ends', async () => {
  const unloaded = [];
  const { dir, consumer, release, first } = await setUp({ unload: (value) => unloaded.push(value) });
  await consumer.use(async (value, snapshot) => {
    await release('2');
    await consumer.refresh();
    await pull(await otherStoreWith('3'), dir, { localGrace: 0 });
    expect([value, read(snapshot), await served(consumer), unloaded]).toEqual(['1', '1', '2', []]);
  });
  await consumer.refresh();
  expect(unloaded).toEqual(['1']);
  expect(fs.readdirSync(`${dir}/versions`)).not.toContain(first.version);
  await consumer.stop();
  expect(unloaded).toEqual(['1', '2']);
  await expect(served(consumer)).rejects.toMatchObject({ code: 'not_ready' });
});

async function otherStoreWith(n) {
  const store = spyStore();
  await publish(items({ n }), store);
  return store;
}

test('a replaced version stays on disk for the local grace period', async () => {
  const { dir, consumer, release } = await setUp({ localGrace: '1h' });
  await release('2');
  await consumer.refresh();
  await consumer.refresh();
  expect(fs.readdirSync(`${dir}/versions`)).toHaveLength(2);
});

test('if load throws, the old version stays, and the retry downloads nothing', async () => {
  let broken = true;
  const load = (snapshot) =>
    read(snapshot) === '2' && broken ? Promise.reject(new Error('bad model')) : read(snapshot);
  const { store, dir, consumer, release } = await setUp({ load });
  const { version } = await release('2');
  expect((await consumer.refresh()).lastError).toMatchObject({
    code: 'rejected',
    version,
    message: expect.stringContaining('bad model'),
  });
  expect([await served(consumer), currentText(dir, 'n')]).toEqual(['1', '1']);
  store.reset();
  broken = false;
  expect(await consumer.refresh()).toMatchObject({ version, lastError: undefined });
  expect(store.calls.map(({ key }) => key)).toEqual(['manifest.json']);
});

test('a worker restarted during an outage starts from its last good version, and catches up', async () => {
  const { store, consumer, create, release } = await setUp();
  await consumer.stop();
  await release('2');
  store.before = down;
  const restarted = create({ interval: '20ms' });
  await restarted.start();
  expect(await served(restarted)).toBe('1');
  expect(restarted.status().lastError.code).toBe('unreachable');
  store.before = () => {};
  await until(async () => (await served(restarted)) === '2');
});

test('a load that fails once during an outage is tried again', async () => {
  const { store, consumer, create } = await setUp();
  await consumer.stop();
  store.before = down;
  let tries = 0;
  const restarted = create({ interval: '10ms', load: () => ++tries > 1 || Promise.reject(new Error('not yet')) });
  await restarted.start();
  expect(tries).toBe(2);
});

test('stop does not wait for a load that hangs, and unloads it if it ever ends', async () => {
  const unloaded = [];
  let finish;
  const load = (snapshot) =>
    read(snapshot) === '1'
      ? '1'
      : new Promise((resolve) => {
          finish = resolve;
        });
  const { consumer, release } = await setUp({ load, unload: (value) => unloaded.push(value) });
  await release('2');
  void consumer.refresh();
  await until(() => finish);
  await consumer.stop();
  finish('late');
  await until(() => unloaded.length === 2);
  expect(unloaded).toEqual(['1', 'late']);
});

test('a store that hangs does not hold up a restart', async () => {
  const { store, consumer, create } = await setUp();
  await consumer.stop();
  store.before = () => new Promise(() => {});
  const restarted = create({ stallTimeout: '1h' });
  await restarted.start();
  expect(await served(restarted)).toBe('1');
});

test('a restart does not serve a damaged version, and start() can be given up', async () => {
  const { store, dir, consumer, create, events } = await setUp();
  await consumer.stop();
  flipByte(`${dir}/current/n`);
  store.before = down;
  const [restarted, controller] = [create(), new AbortController()];
  const starting = restarted.start({ signal: controller.signal }).catch((error) => error);
  await restarted.refresh();
  controller.abort();
  expect(await starting).toMatchObject({ code: 'aborted', message: expect.stringContaining('down') });
  expect(events.filter(({ type }) => type === 'switch')).toHaveLength(1);
});

test.each([
  ['the whole folder', (dir) => fs.rmSync(dir, { recursive: true })],
  ['versions/', (dir) => fs.rmSync(`${dir}/versions`, { recursive: true })],
  ['.snapset/', (dir) => fs.rmSync(`${dir}/.snapset`, { recursive: true })],
  ['the link', (dir) => fs.rmSync(`${dir}/current`)],
  ['one file', (dir) => fs.rmSync(`${dir}/current/n`)],
  ['one folder', (dir) => fs.rmSync(`${dir}/current/sub`, { recursive: true })],
  ['the content of a file', (dir) => flipByte(`${dir}/current/n`) ?? fs.utimesSync(`${dir}/current/n`, 1, 1)],
])('if %s is lost, the version is fetched again', async (_name, purge) => {
  const { store, dir, consumer, release } = await setUp();
  const whole = currentTree(dir);
  purge(dir);
  expect((await consumer.refresh()).lastError).toBeUndefined();
  expect(currentTree(dir)).toEqual(whole);
  await consumer.stop();

  purge(dir);
  await pull(store, dir);
  expect(currentTree(dir)).toEqual(whole);
  const { version } = await release('2');
  await pull(store, dir, { localGrace: 0 });
  expect(fs.readdirSync(`${dir}/versions`)).toEqual([version]);
});

test('an older manifest is ignored, by a running consumer and by a later one', async () => {
  const { store, dir, consumer, release, events } = await setUp();
  const old = await manifestOf(store);
  const { version } = await release('2');
  await consumer.refresh();
  await putManifest(store, old);
  fs.rmSync(`${dir}/current`);
  expect(await consumer.refresh()).toMatchObject({ version });
  expect([currentText(dir, 'n'), events.at(-1)]).toEqual([
    '2',
    { type: 'warning', message: expect.stringContaining('older manifest') },
  ]);
  await consumer.stop();
  expect(await pull(store, dir)).toMatchObject({
    version,
    changed: false,
    warnings: [expect.stringContaining('older manifest')],
  });
});

test('a dataset that was created anew is followed, although its sequence is lower', async () => {
  const { dir, consumer, release } = await setUp();
  await release('2');
  await consumer.refresh();
  await consumer.stop();
  await pull(await otherStoreWith('anew'), dir);
  expect(currentText(dir, 'n')).toBe('anew');
});

test('nothing that the consumer did not create is deleted or overwritten', async () => {
  const { store, dir, consumer, release, first } = await setUp();
  const foreign = {
    'notes.txt': '1',
    'versions/mine/a': '2',
    [`versions/${'a'.repeat(64)}/b`]: '3',
    [`versions/${first.version}/sub/cache.pyc`]: '4',
  };
  writeTree(foreign, dir);
  await release('2');
  await consumer.refresh();
  await consumer.refresh();
  for (const [path, text] of Object.entries(foreign)) expect(fs.readFileSync(`${dir}/${path}`, 'utf8')).toBe(text);
  expect(fs.readdirSync(`${dir}/versions/${first.version}`)).toEqual(['sub']);

  for (const current of ['a file', null, { link: '/somewhere' }]) {
    const taken = writeTree({ current });
    const before = readTree(taken);
    await expect(pull(store, taken)).rejects.toMatchObject({
      code: 'invalid_input',
      message: expect.stringContaining('did not make it'),
    });
    expect(readTree(taken)).toEqual(before);
  }
});

test('a listener or an unload that throws is a warning', async () => {
  const { consumer, release, events } = await setUp({ unload: () => Promise.reject(new Error('unload')) });
  consumer.on('switch', () => Promise.reject(new Error('listener')));
  await release('2');
  await consumer.refresh();
  expect(await served(consumer)).toBe('2');
  expect(
    events
      .filter(({ type }) => type === 'warning')
      .map(({ message }) => message.split(': ')[1])
      .sort(),
  ).toEqual(['listener', 'unload']);
});

test('a snapshot gives no path outside itself', async () => {
  const { consumer } = await setUp();
  await expect(consumer.use((_value, snapshot) => snapshot.path('../other'))).rejects.toMatchObject({
    code: 'invalid_input',
  });
});
