// A command does what its operator meant, or says that it did not. Races are in channel-states.slow.test.ts.
import * as core from '@snapset/core';
import { publish } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { cli } from '../support/cli';
import { MINUTE, world } from '../support/fleet';
import { editManifest, manifestOf } from '../support/spy-store';
import { items, writeTree } from '../support/trees';

const KEEP = { keep: 20 };
const liveOf = async (dataset) => (await core.status(dataset())).channels[0].version;

test('a patch on a scheduled version, or a full copy of it, inherits its time and says so', async () => {
  const { dataset, release } = await world(KEEP);
  const { activateAt } = await release('tomorrow', { activateIn: '1d' });
  const inherits = {
    live: false,
    activateAt,
    warnings: expect.arrayContaining([expect.stringContaining('inherits that schedule')]),
  };
  expect(await release('tomorrow', { full: true })).toMatchObject(inherits);
  expect(await core.publish(dataset(), items({ fix: '1' }), { patch: true })).toMatchObject(inherits);
  expect(await core.publish(dataset(), items({ fix: '2' }), { patch: true, activateIn: 0 })).toMatchObject({
    live: true,
  });
});

test('the same tree, or the channel promoted to itself, takes a new time with no upload', async () => {
  const { dataset, release } = await world(KEEP);
  await release('new', { activateIn: '5m' });
  expect(await release('new', { activateIn: '1h' })).toMatchObject({
    changed: true,
    uploadedBytes: 0,
    activateAt: '2030-01-01T01:00:00.000Z',
  });
  expect(await core.promote(dataset(), 'latest', { to: 'latest', activateIn: '2h' })).toMatchObject({
    activateAt: '2030-01-01T02:00:00.000Z',
  });
  expect(await release('new', { activateIn: 0 })).toMatchObject({ live: true });
});

test('publishes that outrun their delay are loud in the result and in status, until one goes live', async () => {
  const { clock, dataset, release } = await world(KEEP);
  const loud = expect.arrayContaining([expect.stringMatching(/Nothing new is going live.*2 scheduled releases/)]);
  const results = [];
  for (const n of ['1', '2', '3']) {
    results.push(await release(n, { activateIn: '5m' }));
    clock.advance(4 * MINUTE);
  }
  expect(results.map(({ warnings }) => warnings)).toEqual([[], [expect.stringContaining('is off')], loud]);
  expect(await core.status(dataset())).toMatchObject({ channels: [{ postponed: 2 }], warnings: loud });
  clock.advance(MINUTE);
  expect(await core.status(dataset())).toMatchObject({ channels: [{ postponed: undefined }], warnings: [] });

  const url = tempDir();
  for (const n of ['1', '2']) await publish(items({ n }), url, { activateIn: '1h' });
  expect((await cli(['publish', writeTree({ n: '3' }), url, '--activate-in', '1h'])).stderr).toContain('Nothing new');
  expect((await cli(['status', url])).stdout).toMatch(/Warning: Nothing new.*postponed 2 times/s);
});

describe('unpin does not release what was rolled back', () => {
  const warned = { warnings: [expect.stringContaining('unpin does not release it')] };

  test.each([
    ['rollback --pin', (dataset) => core.rollback(dataset(), { pin: true })],
    ['rollback, then pin', (dataset) => core.rollback(dataset()).then(() => core.pin(dataset()))],
  ])('after %s, however often the job publishes it again', async (_name, withdraw) => {
    const { dataset, release, old } = await world(KEEP);
    const bad = await release('bad');
    await withdraw(dataset);
    for (let n = 0; n < 55; n++)
      expect(await core.promote(dataset(), bad.version, { to: 'latest' })).toMatchObject(warned);
    expect(await release('bad')).toMatchObject({ live: false, ...warned });
    await core.unpin(dataset());
    expect(await liveOf(dataset)).toBe(old.version);
    expect(await core.promote(dataset(), bad.version, { to: 'latest' })).toMatchObject({ live: true });
  });

  test('and the bad tree does not displace a fix that is waiting', async () => {
    const { dataset, release } = await world(KEEP);
    await release('bad');
    await core.rollback(dataset(), { pin: true });
    const fix = await release('fix');
    await release('bad');
    expect(await core.unpin(dataset())).toMatchObject({ version: fix.version, live: true });
  });

  test('even if 0.1.0 did the rollback, and kept the bad tree for unpin', async () => {
    const { store, dataset, release, old } = await world(KEEP);
    const { prefix } = await release('bad');
    await core.rollback(dataset(), { pin: true });
    await editManifest(store, ({ channels }) =>
      Object.assign(channels.latest, { rolledBack: undefined, held: { prefix } }),
    );
    expect(await core.unpin(dataset())).toMatchObject({ version: old.version, ...warned });
    expect((await manifestOf(store)).channels.latest.held).toBeUndefined();
  });
});

test('rollback and promote take --expect', async () => {
  const url = tempDir();
  const [good, bad] = [await publish(items({ n: 'good' }), url), await publish(items({ n: 'bad' }), url)];
  const exitOf = async (...args) => (await cli(args)).code;
  expect(await exitOf('rollback', url, '--expect', good.version)).toBe(3);
  expect(await exitOf('rollback', url, '--expect', bad.version.slice(0, 8))).toBe(0);
  expect(await exitOf('promote', url, bad.version, '--to', 'latest', '--expect', 'none')).toBe(3);
  expect(await exitOf('promote', url, bad.version, '--to', 'canary', '--expect', 'none')).toBe(0);
});
