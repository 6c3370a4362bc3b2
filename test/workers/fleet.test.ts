import fs from 'node:fs';
import * as core from '@snapset/core';
import { createConsumer, publish, serveStatus } from '@snapset/snapset';
import { afterTest, stopped, tempDir } from '../support/cleanup';
import { cli, startCli, until } from '../support/cli';
import { keysOf } from '../support/datasets';
import { down, MINUTE, world } from '../support/fleet';
import { once, spyStore } from '../support/spy-store';
import { currentText, flipByte, items } from '../support/trees';

describe('a scheduled release', () => {
  test('is loaded ahead, and switched to at its time with no poll', async () => {
    const { store, clock, release, worker } = await world();
    const early = await worker();
    expect(await release('new', { activateIn: '5m' })).toMatchObject({
      live: false,
      activateAt: '2030-01-01T00:05:00.000Z',
    });
    await early.refresh();
    const joined = await worker();
    for (const consumer of [early, joined])
      expect([await consumer.served(), consumer.loads]).toEqual(['old', ['old', 'new']]);

    store.before = down;
    clock.advance(5 * MINUTE - 1);
    await early.refresh();
    expect(await early.served()).toBe('old');
    clock.advance(1);
    for (const consumer of [early, joined]) await until(async () => (await consumer.served()) === 'new');
    store.before = () => {};
    expect(early.loads).toEqual(['old', 'new']);
    expect((await worker()).loads).toEqual(['new']);

    clock.advance(-MINUTE);
    await early.refresh();
    expect(await early.served()).toBe('new');
  });

  test('is cancelled by a rollback, however long the poll interval', async () => {
    const { clock, dataset, release, worker } = await world();
    const consumer = await worker();
    await release('new', { activateAt: '2030-01-01 01:05+01:00' });
    expect((await consumer.refresh()).staged).toMatchObject({ activateAt: '2030-01-01T00:05:00.000Z' });
    await core.rollback(dataset());
    clock.advance(5 * MINUTE - 400);
    await until(() => !consumer.status().staged);
    clock.advance(MINUTE);
    expect(await consumer.refresh()).toMatchObject({ counts: { switches: 1 } });
    expect(await consumer.served()).toBe('old');
  });

  test('that is replaced, or pinned, never goes live; no collector, however fast its clock, takes the outgoing version', async () => {
    const { clock, dataset, release, worker } = await world();
    await release('never', { activateIn: '5m' });
    await release('new', { activateIn: '10m' });
    await core.pin(dataset());
    clock.advance(6 * MINUTE);
    await core.unpin(dataset());
    clock.advance(60 * MINUTE);
    await core.gc(dataset());
    clock.advance(-60 * MINUTE);
    expect((await worker()).loads).toEqual(['old', 'new']);
    clock.advance(4 * MINUTE);
    expect((await release('next')).gc.retired).toHaveLength(2);
  });

  test('that was purged while it waited is not switched to', async () => {
    const { store, clock, release, worker } = await world();
    const dir = tempDir();
    const consumer = await worker({ dir });
    const { version } = await release('new', { activateIn: '5m' });
    await consumer.refresh();
    store.before = down;
    fs.rmSync(`${dir}/versions/${version}/n`);
    clock.advance(5 * MINUTE);
    await until(() => !consumer.status().staged);
    expect(currentText(dir, 'n')).toBe('old');
    store.before = () => {};
    await consumer.refresh();
    expect(currentText(dir, 'n')).toBe('new');
  });

  test('is cancelled by removing its channel, which is the only way for a first release', async () => {
    const { dataset, release, worker } = await world();
    const consumer = await worker();
    await release('new', { activateIn: '5m' });
    await consumer.refresh();
    await core.removeChannel(dataset(), 'latest');
    expect(await consumer.refresh()).toMatchObject({ staged: undefined, lastError: { code: 'not_found' } });
    await release('first', { activateIn: '5m' });
    for (const act of [core.pin, core.rollback])
      await expect(act(dataset())).rejects.toMatchObject({ hint: expect.stringContaining('remove the channel') });
  });

  test('of the content that is live already does not block a later rollback', async () => {
    const { clock, dataset, release } = await world();
    const { previous } = await release('a', { keep: 9 });
    for (const n of ['b', 'a']) await release(n, { activateIn: '5m' });
    clock.advance(5 * MINUTE);
    expect(await core.rollback(dataset())).toMatchObject({ version: previous, changed: true });
  });

  test('needs a time with a zone', async () => {
    const { release } = await world();
    await expect(release('new', { activateAt: '2030-01-01T09:00' })).rejects.toMatchObject({
      message: expect.stringContaining('zone'),
    });
  });
});

describe('reports', () => {
  test('a silent worker turns stale, stops sparing its version, and in the end is forgotten', async () => {
    const { store, clock, dataset, release, worker } = await world();
    await worker({ report: '../w' });
    await until(async () => (await core.status(dataset())).workers[0]?.state === 'current');
    expect(await keysOf(store, 'consumers/')).toEqual(['consumers/%2e.%2fw.json']);
    store.before = ({ method, key }) => method === 'put' && key.startsWith('consumers/') && down();
    expect((await release('new')).gc.retired).toEqual([]);
    clock.advance(4 * MINUTE);
    expect((await core.status(dataset())).workers).toMatchObject([{ name: '../w', state: 'stale' }]);
    expect((await core.gc(dataset())).retired).toHaveLength(1);
    clock.advance(25 * 60 * MINUTE);
    expect(await core.gc(dataset())).toMatchObject({ deletedReports: ['../w'] });
    expect(await keysOf(store, 'consumers/')).toEqual([]);
  });

  test('a version that a report names is spared even if it is superseded during the collection', async () => {
    const { store, dataset, release, worker } = await world();
    await worker({ report: 'w' });
    await until(async () => (await core.status(dataset())).workers[0]?.state === 'current');
    await store.put(`versions/${'a'.repeat(64)}-${'b'.repeat(16)}/index`, Buffer.from('orphan'), {});
    // The memory store dates objects by the real clock, which is years behind this one.
    store.after = (_call, result) =>
      result?.objects?.map((object) => Object.assign(object, { modifiedAt: Date.parse('2030-01-01') }));
    store.before = once(
      ({ method, key }) => method === 'put' && key === 'manifest.json',
      () => release('new', { gc: false }),
    );
    expect(await core.gc(dataset())).toMatchObject({ retired: [], deletedObjects: 1 });
  });

  test('the heartbeat keeps an idle worker live, and junk beside the reports hides nothing', async () => {
    const { store, clock, dataset, worker } = await world();
    await store.put('consumers/junk.json', Buffer.from('{'), {});
    await worker({ report: 'w' });
    await until(async () => (await core.status(dataset())).workers[0]?.state === 'current');
    clock.advance(10 * MINUTE);
    await until(async () => (await core.status(dataset())).workers[0].reportedAt === '2030-01-01T00:10:00.000Z');
  });

  test.each([down, () => new Promise(() => {})])(
    'a report that fails or hangs never stops a consumer',
    async (fault) => {
      const { store, release, worker } = await world();
      store.before = ({ method, key }) => method === 'put' && key.startsWith('consumers/') && fault();
      const consumer = await worker({ report: 'w' });
      await release('new');
      expect((await consumer.refresh()).lastError).toBeUndefined();
      expect(await consumer.served()).toBe('new');
    },
  );
});

test('/healthz fails past the staleness limit, while /readyz goes on passing', async () => {
  const { store, clock, worker } = await world();
  const consumer = await worker({ maxStaleness: '1h' });
  const server = await serveStatus(consumer, 0);
  afterTest(() => server.close());
  const codes = () =>
    Promise.all(['readyz', 'healthz'].map(async (path) => (await fetch(`${server.url}/${path}`)).status));
  expect(await codes()).toEqual([200, 200]);
  store.before = down;
  clock.advance(61 * MINUTE);
  await consumer.refresh();
  expect(await codes()).toEqual([200, 503]);
  expect(await (await fetch(`${server.url}/metrics`)).text()).toContain('snapset_failing{channel="latest"} 1\n');
});

test('watch listens on loopback, polls on SIGHUP, and notices a directory store at once', async () => {
  const [url, dir] = [`${tempDir()}/store`, tempDir()];
  const watcher = startCli(['watch', url, dir, '--json', '--interval', '1h', '--listen', '0']);
  await until(() => watcher.events('waiting').length);
  const [{ url: address }] = watcher.events('listening');
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect((await fetch(`${address}/readyz`)).status).toBe(503);

  // The store's folder did not exist at the last poll, so nothing but the signal can bring this one.
  await publish(items({ n: '1' }), url);
  watcher.child.kill('SIGHUP');
  await until(() => watcher.events('switch').length === 1);
  const { version } = await publish(items({ n: '2' }), url);
  await until(() => watcher.events('switch').length === 2);
  expect(currentText(dir, 'n')).toBe('2');
  expect(await (await fetch(`${address}/metrics`)).text()).toContain(
    `snapset_version_info{channel="latest",version="${version}"} 1\n`,
  );
  expect(await watcher.stop()).toMatchObject({ code: 0 });

  expect(await cli(['verify', dir])).toMatchObject({ code: 0 });
  flipByte(`${dir}/current/n`);
  expect(await cli(['verify', dir])).toMatchObject({
    code: 4,
    stdout: expect.stringContaining('n: missing or changed'),
  });
});

test('a version that fails to load is retried by itself, with back-off', async () => {
  const store = spyStore();
  await publish(items({ n: '1' }), store);
  let tries = 0;
  const load = () => ++tries > 3 || Promise.reject(new Error('not yet'));
  const consumer = stopped(createConsumer({ url: store, dir: tempDir(), interval: '10ms', load }));
  store.reset();
  await consumer.start();
  expect(store.calls.filter(({ key }) => key.includes('/packs/'))).toHaveLength(1);
  expect(consumer.status().counts.errors).toBe(3);
});
