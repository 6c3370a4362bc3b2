import * as core from '@snapset/core';
import { addPart, beginDraft, commitDraft, copy, listDatasets, mirror, publish, status } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { world } from '../support/fleet';
import { bucketWorld, HOUR } from '../support/listing';
import { items } from '../support/trees';

test('an unchanged publish keeps a dataset from being overdue, and makes no release', async () => {
  const { clock, publish, row, at } = bucketWorld();
  await publish('live', '1', { owner: 'search team', dueEvery: '1d' });
  await publish('dead', '1', { dueEvery: '1d' });
  const before = await at('live').manifest();
  clock.advance(23 * HOUR);
  expect(await publish('live', '1')).toMatchObject({ changed: false });
  expect((await row('dead')).overdue).toBe(false);
  clock.advance(HOUR);
  expect(await row('dead')).toMatchObject({ overdue: true, problems: ['overdue'] });
  expect(await row('live')).toMatchObject({
    owner: 'search team',
    overdue: false,
    dueEveryMs: 24 * HOUR,
    lastRunAt: '2030-01-01T23:00:00.000Z',
    publishedAt: '2030-01-01T00:00:00.000Z',
  });
  const after = await at('live').manifest();
  expect(after.channels).toEqual(before.channels);
  expect(after.log).toEqual(before.log);
  expect(after.versions).toEqual(before.versions);
});

test('a dry run, a refused publish, a rollback and a collection are no runs', async () => {
  const { clock, publish, row, at } = bucketWorld();
  await publish('a', '1', { dueEvery: '1h' });
  await publish('a', '2');
  clock.advance(2 * HOUR);
  await publish('a', '2', { dryRun: true });
  await expect(publish('a', '3', { validate: () => false })).rejects.toMatchObject({ code: 'rejected' });
  await core.rollback(at('a'));
  await core.gc(at('a'));
  expect(await row('a')).toMatchObject({ overdue: true, lastRunAt: '2030-01-01T00:00:00.000Z' });
  await publish('a', '4', { channel: 'next' });
  expect((await row('a')).overdue).toBe(false);
});

test('both settings can be changed and removed by an unchanged publish, which then writes nothing again', async () => {
  const { store, clock, publish, row } = bucketWorld();
  await publish('a', '1');
  await publish('a', '1', { owner: ' one ', dueEvery: '1h' });
  expect(await row('a')).toMatchObject({ owner: 'one', dueEveryMs: HOUR });
  await publish('a', '1', { dueEvery: '0s' });
  clock.advance(2 * HOUR);
  expect(await row('a')).toMatchObject({ owner: 'one', overdue: false });
  expect(await row('a')).not.toHaveProperty('lastRunAt');
  store.reset();
  await publish('a', '1', { owner: 'one' });
  expect(store.writes()).toEqual([]);
  await publish('a', '1', { owner: '' });
  expect((await row('a')).owner).toBeUndefined();
});

test("a draft's commit and a copy count as runs, a copy has its own owner, and a mirror has its origin's", async () => {
  const root = tempDir();
  const { draft } = await beginDraft(`${root}/drafted`);
  const { receipt } = await addPart(items({ n: '1' }), `${root}/drafted`, { draft, part: '0' });
  await commitDraft(`${root}/drafted`, { draft, receipts: [receipt], owner: 'spark', dueEvery: '1d' });
  await copy(`${root}/drafted`, `${root}/copied`, { dueEvery: '2d' });
  await mirror(`${root}/drafted`, `${root}/mirrored`);
  await publish(items({ n: '1' }), `${root}/drafted`);
  await mirror(`${root}/drafted`, `${root}/mirrored`);
  const [copied, drafted, mirrored] = (await listDatasets(root)).datasets;
  expect(copied).toMatchObject({ owner: undefined, dueEveryMs: 48 * HOUR, lastRunAt: expect.any(String) });
  expect(mirrored).toMatchObject({ owner: 'spark', lastRunAt: drafted.lastRunAt, mirrorOf: drafted.url });
  expect(await status(`${root}/drafted`)).toMatchObject({ owner: 'spark', overdue: false });
});

test('a worker takes a recorded run for no news, and gives the age of what it runs', async () => {
  const { clock, release, worker } = await world({ dueEvery: '1d' });
  const consumer = await worker();
  clock.advance(HOUR);
  await release('old');
  expect(await consumer.refresh()).toMatchObject({ publishedAt: '2030-01-01T00:00:00.000Z' });
  expect(consumer.loads).toEqual(['old']);
  await release('new');
  expect(await consumer.refresh()).toMatchObject({ publishedAt: '2030-01-01T01:00:00.000Z' });
});

test('configure changes the settings, and a new due time counts from when it was set', async () => {
  const { store, clock, publish, at } = bucketWorld();
  await expect(core.configure(at('a'), { owner: 'me' })).rejects.toMatchObject({ code: 'not_found' });
  await publish('a', '1', { channel: 'prod' });
  clock.advance(2 * HOUR);
  expect(await core.configure(at('a'), { dueEvery: '1h' })).toEqual({ dueEveryMs: HOUR, overdue: false });
  clock.advance(2 * HOUR);
  expect(await core.configure(at('a'), { owner: 'me' })).toEqual({ owner: 'me', dueEveryMs: HOUR, overdue: true });
  expect(await core.configure(at('a'), { dueEvery: '2h' })).toMatchObject({ dueEveryMs: 2 * HOUR, overdue: true });
  expect(await core.configure(at('a'), { dueEvery: '0s' })).toEqual({ owner: 'me', overdue: false });
  store.reset();
  await core.configure(at('a'), { owner: 'me' });
  expect(store.writes()).toEqual([]);
  await expect(core.configure(at('a'), {})).rejects.toThrow('No setting');
});

test('a change by a publisher that does not record its runs counts as a run', async () => {
  const { clock, publish, row, at, put } = bucketWorld();
  await publish('a', '1');
  await core.configure(at('a'), { dueEvery: '1h' });
  const { dueSince } = await at('a').manifest();
  clock.advance(2 * HOUR);
  await publish('a', '2');
  await put('a/manifest.json', JSON.stringify({ ...(await at('a').manifest()), dueSince, lastRunAt: undefined }));
  expect(await row('a')).toMatchObject({ overdue: false, lastRunAt: '2030-01-01T02:00:00.000Z' });
});

test('a job whose publishes have all been refused becomes overdue', async () => {
  const { clock, publish, row } = bucketWorld();
  const refused = () => publish('a', '1', { owner: 'me', dueEvery: '1h', validate: () => false });
  await expect(refused()).rejects.toMatchObject({ code: 'rejected' });
  expect((await row('a')).overdue).toBe(false);
  clock.advance(HOUR);
  await expect(refused()).rejects.toMatchObject({ code: 'rejected' });
  expect(await row('a')).toMatchObject({ owner: 'me', overdue: true, channels: [] });
  expect(await row('a')).not.toHaveProperty('lastRunAt');
});

test('a run that is dated in the future hides nothing, and the next run puts that right', async () => {
  const { clock, publish, row } = bucketWorld();
  clock.advance(1000 * HOUR);
  await publish('a', '1', { dueEvery: '1d' });
  clock.advance(-1000 * HOUR);
  expect((await row('a')).overdue).toBe(true);
  await publish('a', '1');
  expect(await row('a')).toMatchObject({ overdue: false, lastRunAt: '2030-01-01T00:00:00.000Z' });
});

test('an origin that a take-over has frozen is never overdue', async () => {
  const root = tempDir();
  await publish(items({ n: '1' }), `${root}/old`, { dueEvery: '1ms' });
  await mirror(`${root}/old`, `${root}/new`);
  await mirror(`${root}/old`, `${root}/new`, { takeOver: true });
  expect((await listDatasets(root)).datasets).toMatchObject([{ name: 'new', overdue: true }, { overdue: false }]);
});
