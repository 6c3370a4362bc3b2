// What `status` says of a rollout.
import * as core from '@snapset/core';
import { systemRuntime } from '../../packages/core/src/runtime/system';
import { MINUTE } from '../support/fleet';
import { BAD_NEWS, failOn, leaveStanding, onceIn, paperWorld } from '../support/rollouts';
import { editManifest } from '../support/spy-store';

const isControllersReport = ({ method, key }) => method === 'put' && key.startsWith('consumers/rollouts/');
const denied = () => Promise.reject(new core.SnapsetError('access_denied', 'no', { hint: '' }));

/** The rollout, as a reader sees it whose clock is this far ahead of the fleet's. */
async function seenLater({ store, fleet }, ms) {
  const runtime = { ...systemRuntime, now: () => Math.max(fleet.runtime.now(), Date.now()) + ms };
  return (await core.status(new core.Dataset({ store, runtime }))).channels[0].rollout;
}

test('a long bake and a slow gate are not stalled, even to a clock that is 20 s ahead', async () => {
  const seen = [];
  let openGate;
  const between = async (running) => {
    if (!running) return;
    seen.push(await seenLater(world, 20_000));
    if (seen.filter(({ waitingFor }) => waitingFor === 'gate').length > 45) openGate();
  };
  const world = await paperWorld(1, { between });
  const gate = () =>
    new Promise((resolve) => {
      openGate = resolve;
    });
  await world.fleet.rollout('next', { waves: '100%', bake: '1m', timeout: '5s', gate });
  expect(new Set(seen.map(({ isStalled }) => isStalled))).toEqual(new Set([false]));
  expect(new Set(seen.map(({ waitingFor }) => waitingFor))).toEqual(new Set(['workers', 'bake', 'reports', 'gate']));
});

test.each([
  ['in a long bake', { bake: '1h' }, ({ stage }) => stage === 'baking'],
  ['at its gate', { gate: () => new Promise(() => {}) }, ({ atGate }) => atGate],
])('a controller that stops %s leaves a stalled rollout', async (_when, options, stopAt) => {
  const world = await paperWorld(2);
  await leaveStanding((more) => world.fleet.rollout('next', { ...options, ...more }), stopAt);
  expect(await seenLater(world, 0)).toMatchObject({ state: 'running', isStalled: false });
  const stalled = await seenLater(world, MINUTE);
  expect(stalled).toMatchObject({ state: 'running', isStalled: true });
  expect(stalled.bakeLeftMs).toBeUndefined();
});

test("the time left in a bake runs down, and a controller's slow clock is no stall", async () => {
  const world = await paperWorld(2, { startAt: Date.now() - 10 * MINUTE });
  let looks = 0;
  await leaveStanding(
    (options) => world.fleet.rollout('next', { bake: '1h', ...options }),
    ({ stage }) => stage === 'baking' && ++looks > 1,
  );
  const { isStalled, bakeLeftMs } = await seenLater(world, 10_000);
  expect(isStalled).toBe(false);
  expect(bakeLeftMs).toBeLessThanOrEqual(60 * MINUTE - 10_000);
  expect(bakeLeftMs).toBeGreaterThan(59 * MINUTE);
});

test('a controller that may not write its report tries once, and is stalled only after every time-out', async () => {
  const world = await paperWorld(2);
  world.store.before = (call) => isControllersReport(call) && denied();
  await leaveStanding(
    (options) => world.fleet.rollout('next', { bake: '5m', ...options }),
    ({ stage }) => stage === 'baking',
  );
  expect(world.store.calls.filter(isControllersReport)).toHaveLength(1);
  expect((await seenLater(world, 60 * MINUTE)).isStalled).toBeUndefined();
  expect((await seenLater(world, 75 * MINUTE)).isStalled).toBe(true);
});

test('a completed rollout says what became of its version, and `delete` removes its report', async () => {
  const { fleet, store, channel, dataset, publish } = await paperWorld(5);
  await fleet.rollout('next', { waves: '100%' });
  await editManifest(store, ({ channels }) => {
    channels.latest.rollout.end.reason = '5 workers run it';
  });
  const latest = async () => (await channel()).rollout;
  expect(await latest()).toMatchObject({ afterwards: undefined, ended: { reason: '5 workers ran it' } });
  await core.rollback(dataset());
  expect(await latest()).toMatchObject({ state: 'completed', afterwards: 'rolled back' });
  await core.promote(dataset(), 'next', { to: 'latest' });
  await publish('newer');
  expect(await latest()).toMatchObject({ state: 'completed', afterwards: 'replaced' });

  await store.delete(
    fleet.names.map((name) => `consumers/${name}.json`),
    {},
  );
  await core.deleteDataset(dataset(), { confirm: store.url.split('/').at(-1) });
  expect((await store.list('', {})).objects).toEqual([]);
});

describe('of 68 failures', () => {
  async function failedRollout(before = () => {}) {
    const world = await paperWorld(68, { behave: onceIn(failOn) });
    world.store.before = before;
    await expect(world.fleet.rollout('next', { waves: '100%' })).rejects.toThrow('68 workers failed');
    return world;
  }

  test('all are named, after the workers have gone back too', async () => {
    const { fleet, channel } = await failedRollout();
    await fleet.step();
    const { failures, unnamedFailures } = (await channel()).rollout;
    expect(failures).toEqual(fleet.names.toSorted().map((worker) => ({ worker, problem: BAD_NEWS })));
    expect(unnamedFailures).toBeUndefined();
  });

  test("with no controller's report, all are named while the workers tell of them, and counted afterwards", async () => {
    const { fleet, store, channel } = await failedRollout((call) => isControllersReport(call) && denied());
    expect((await channel()).rollout.failures).toHaveLength(68);
    await fleet.step();
    expect((await channel()).rollout).toMatchObject({
      failures: Array(10).fill(expect.anything()),
      unnamedFailures: 58,
    });
    // That is how 0.2.0 stored it.
    await editManifest(store, ({ channels }) => delete channels.latest.rollout.failureCount);
    expect((await channel()).rollout.unnamedFailures).toBe(58);
  });
});
