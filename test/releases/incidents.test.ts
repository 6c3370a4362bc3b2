// A command that is typed in an incident never makes it worse.
import * as core from '@snapset/core';
import { keysOf } from '../support/datasets';
import { BAD_NEWS, failOn, leaveStanding, onceIn, paperWorld } from '../support/rollouts';
import { editManifest, isCommit, once } from '../support/spy-store';
import { items, noise } from '../support/trees';

const short = (id) => id.slice(0, 12);

/** `latest` has had "stable" and then "current". `next` has a version that fails on every worker. */
async function incident() {
  const world = await paperWorld(3, { behave: onceIn(failOn) });
  const { version: current } = await world.publish('current', { keep: 9 });
  const standing = () => leaveStanding((stop) => world.fleet.rollout('next', stop));
  const fail = () => world.fleet.rollout('next').catch((error) => error);
  const patch = (name, options) => core.publish(world.dataset(), items({ [name]: name }), { patch: true, ...options });
  return { ...world, current, standing, fail, patch };
}

describe('rollback', () => {
  test('refuses the version that is rolling out, by channel or by id', async () => {
    const { dataset, next, channel, standing } = await incident();
    await standing();
    for (const version of ['next', next])
      await expect(core.rollback(dataset(), { version })).rejects.toThrow('the version that it is rolling out');
    expect((await channel()).rollout.state).toBe('running');
  });

  test('refuses the version whose rollout has just failed', async () => {
    const { dataset, next, fail } = await incident();
    await fail();
    await expect(core.rollback(dataset(), { version: next })).rejects.toThrow('has been rolled back already');
  });

  test("refuses another channel's version that this one never had", async () => {
    const { dataset } = await incident();
    await expect(core.rollback(dataset(), { version: 'next' })).rejects.toMatchObject({
      code: 'invalid_input',
      hint: expect.stringContaining('--channel next'),
    });
  });

  test.each([{}, { pin: true }])(
    'with %j is refused just after an automatic one, unless it says what it means',
    async (options) => {
      const { dataset, stable, current, fail, channel } = await incident();
      await fail();
      await expect(core.rollback(dataset(), options)).rejects.toMatchObject({ code: 'conflict' });
      expect((await channel()).version).toBe(current);
      expect(await core.rollback(dataset(), { ...options, expect: current })).toMatchObject({ version: stable });
    },
  );

  test('goes further back an hour after an automatic one', async () => {
    const { store, dataset, stable, fail } = await incident();
    await fail();
    await editManifest(store, ({ channels }) => {
      channels.latest.rollout.end.at = new Date(Date.now() - 61 * 60_000).toISOString();
    });
    expect(await core.rollback(dataset())).toMatchObject({ version: stable });
  });

  test('says what still waits, and unpin --discard drops it', async () => {
    const { dataset, publish, stable, channel } = await incident();
    const { version } = await publish('scheduled', { activateIn: '1h' });
    await core.pin(dataset());
    expect((await core.rollback(dataset())).warnings).toEqual([
      expect.stringContaining(`${short(version)} still waits`),
    ]);
    expect(await core.unpin(dataset(), { discard: true })).toMatchObject({ version: stable, discarded: version });
    expect(await channel()).toMatchObject({
      version: stable,
      held: undefined,
      pinned: undefined,
      scheduled: undefined,
    });
  });
});

describe('a patch on a version that is withdrawn', () => {
  test('stops waiting when the rollout fails, however many patches lie between', async () => {
    const { dataset, current, channel, standing, fail, patch } = await incident();
    await standing();
    for (let n = 0; n < 12; n++) await patch(`prices ${n}`);
    expect((await fail()).hint).toContain('which was rolled back, so it no longer waits');
    expect(await channel()).toMatchObject({ version: current, held: undefined, pinned: undefined });
    expect(await core.unpin(dataset())).toMatchObject({ version: current });
  });

  test('stops waiting at a rollback, and the next patch is laid over the version that is live', async () => {
    const { dataset, stable, patch } = await incident();
    await core.pin(dataset());
    await patch('first');
    expect((await core.rollback(dataset())).warnings).toEqual([expect.stringContaining('no longer waits')]);
    expect(await patch('second')).toMatchObject({ previous: stable });
  });

  test('warns when it is promoted from another channel', async () => {
    const { dataset, next, fail, patch } = await incident();
    await fail();
    await patch('prices', { channel: 'next' });
    const { warnings } = await core.promote(dataset(), 'next', { to: 'latest' });
    expect(warnings).toEqual([expect.stringContaining(`rolled back from ${short(next)}`)]);
  });
});

test('whatever releases a version whose rollout failed says so, and why', async () => {
  const { dataset, fail } = await incident();
  await fail();
  expect((await fail()).hint).toMatch(/failed before.*it is <b>bad/);
  const { warnings } = await core.promote(dataset(), 'next', { to: 'latest' });
  expect(warnings).toEqual([expect.stringContaining(BAD_NEWS)]);
});

test('promote says when it has created a channel', async () => {
  const { dataset } = await incident();
  expect(await core.promote(dataset(), 'next', { to: 'lastest' })).toMatchObject({ created: true });
  expect(await core.promote(dataset(), 'next', { to: 'latest' })).toMatchObject({ created: undefined });
});

test.each([
  [2, 'rollback'],
  [1, undefined],
])("with keep %i, publishes to another channel leave a channel's rollback target as %s", async (keep, reason) => {
  const { dataset, publish, stable } = await incident();
  for (const n of ['a', 'b', 'c']) await publish(n, { channel: 'next', keep, grace: 0 });
  const { versions } = await core.status(dataset());
  expect(versions.find(({ version }) => version === stable)?.retainedBy).toBe(reason);
});

test('the rollback target outlasts a rollout, which may fail', async () => {
  const { dataset, publish, stable, current, standing, fail } = await incident();
  await standing();
  for (const n of ['a', 'b', 'c']) await publish(n, { channel: 'other', keep: 2, grace: 0 });
  await fail();
  expect(await core.rollback(dataset(), { expect: current })).toMatchObject({ version: stable });
});

test('a publish that began before a purge does not carry the purged bytes past it', async () => {
  const { store, dataset } = await paperWorld(0);
  const secret = noise(2000, 1);
  const data = noise(600_000, 2);
  await core.publish(dataset(), items({ data, secret }));
  store.before = once(
    (call) => isCommit(call, 'slow'),
    () => core.publish(dataset(), items({ data }), { full: true }),
  );
  await core.publish(dataset(), items({ data, today: 'x' }), { message: 'slow' });
  await core.gc(dataset(), { keep: 1, grace: 0 });
  const holders = [];
  for (const key of await keysOf(store)) {
    const { body } = await store.inner.get(key, {});
    if (Buffer.from(body[0]).includes(secret)) holders.push(key);
  }
  expect(holders).toEqual([]);
});

test('a rollback withdraws every version that it passes over', async () => {
  const { dataset, stable, publish, patch, channel } = await incident();
  await patch('on-current');
  await core.rollback(dataset(), { version: stable, pin: true });
  expect((await publish('current')).warnings).toEqual([expect.stringContaining('unpin does not release it')]);
  await core.unpin(dataset());
  expect((await channel()).version).toBe(stable);
});

test('--again is refused while a switch is scheduled', async () => {
  const { dataset, current, publish } = await incident();
  await publish('later', { activateIn: '1h' });
  for (const reference of ['latest', current])
    await expect(core.promote(dataset(), reference, { to: 'latest', again: true })).rejects.toThrow('scheduled');
});

describe('a warning is given for', () => {
  test('a patch on a version that was rolled back, even after a fix', async () => {
    const { dataset, current, publish, patch } = await incident();
    await core.promote(dataset(), current, { to: 'canary' });
    await patch('extra', { channel: 'canary' });
    await core.rollback(dataset());
    await publish('fix');
    const { warnings } = await core.promote(dataset(), 'canary', { to: 'latest' });
    expect(warnings).toEqual([expect.stringContaining(`was rolled back from ${short(current)}, and`)]);
  });

  test('a version that another channel was rolled back from while it waited', async () => {
    const { dataset, publish } = await incident();
    await core.pin(dataset());
    const { version } = await publish('bad', { channel: 'next' });
    await core.promote(dataset(), version, { to: 'latest' });
    await core.rollback(dataset(), { channel: 'next' });
    expect((await core.unpin(dataset())).warnings).toEqual([
      `The channel "next" was rolled back from ${short(version)}`,
    ]);
  });

  test('a version from before a purge, and a later patch on one', async () => {
    const { dataset, current, publish, patch } = await incident();
    const warnings = [expect.stringContaining('from before a --full publish')];
    await core.promote(dataset(), current, { to: 'canary' });
    await publish('clean', { full: true });
    expect(await core.rollback(dataset())).toMatchObject({ warnings });
    expect(await publish('clean')).toMatchObject({ warnings: [] });
    await patch('extra', { channel: 'canary' });
    expect(await core.promote(dataset(), 'canary', { to: 'latest' })).toMatchObject({ warnings });
  });
});
