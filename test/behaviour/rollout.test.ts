// The controller, against workers that are only their reports. probation.test.ts has real ones.
import { generateKeyPairSync } from 'node:crypto';
import * as core from '@snapset/core';
import { leaveStanding, paperFleet } from '../support/rollouts';
import { editManifest, manifestOf, spyStore } from '../support/spy-store';
import { items } from '../support/trees';

const FAILURE = { code: 'rejected', message: 'it is <b>bad</b>' };

/** `latest` has a stable version, and `next` a new one. */
async function setUp(count, how = {}, { sign } = {}) {
  const store = spyStore();
  const fleet = paperFleet(store, count, how);
  const publish = (n, options) => core.publish(fleet.dataset(), items({ n }), { sign, ...options });
  const stable = (await publish('stable')).version;
  const next = (await publish('next', { channel: 'next' })).version;
  const channel = async () => (await core.status(fleet.dataset())).channels.find(({ name }) => name === 'latest');
  return { store, fleet, publish, stable, next, channel, dataset: fleet.dataset };
}

async function wavesPassed(fleet, options) {
  const passed = [];
  const onUpdate = ({ stage, wave, ready }) => stage === 'passed' && passed.push([wave, ready]);
  await fleet.rollout('next', { ...options, onUpdate });
  return passed;
}

// biome-ignore format: it is a table
test.each([
  [50, undefined, [[1, 1], [2, 5], [3, 25], [4, 50]]],
  [5, undefined, [[1, 1], [2, 2], [3, 3], [4, 5]]],
  [1, undefined, [[1, 1], [4, 1]]],
  [20, ' 2 , 12.5 % ,100%', [[1, 2], [2, 3], [3, 20]]],
  [4, [1, 100, '100%'], [[1, 1], [2, 4], [3, 4]]],
  [3, '100%', [[1, 3]]],
])('%i workers in waves of %j go as %j', async (count, waves, expected) => {
  const { fleet, next, channel } = await setUp(count);
  expect(await wavesPassed(fleet, { waves })).toEqual(expected);
  expect(await channel()).toMatchObject({ version: next, pinned: undefined, rollout: { state: 'completed' } });
});

test('a rollout says what it did, leaves no guard behind, can be repeated, and can be rolled back', async () => {
  const { fleet, store, stable, next, dataset } = await setUp(3);
  const result = { channel: 'latest', version: next, failures: [], warnings: [] };
  expect(await fleet.rollout('next', { message: 'May' })).toEqual({
    ...result,
    previous: stable,
    changed: true,
    workers: 3,
  });
  expect(await fleet.rollout('next')).toEqual({ ...result, changed: false, workers: 0 });
  expect(Object.keys((await manifestOf(store)).channels)).toEqual(['latest', 'next']);
  expect((await core.log(dataset(), { limit: 3 })).map(({ rollout, message }) => [rollout.step, message])).toEqual([
    ['completed', '3 workers run it'],
    ['last wave', 'May'],
    ['begun', 'May'],
  ]);
  expect(await core.rollback(dataset())).toMatchObject({ version: stable, live: true });
});

test.each([
  ['50%,10%,100%', /must rise, and 10% comes after 50%/],
  ['1,1,100%', /must rise/],
  ['5,10%,3,100%', /3 comes after 5/],
  ['100%,20', /20 comes after 100%/],
  ['50%,2,100%', /with 10 live workers 2 is fewer than 50%/],
  ['0,100%', /0 is nobody/],
  ['1,150%', /more than everyone/],
  ['1,50%', /last one must be 100%/],
  ['1,,100%', /"" is neither/],
  ['1.5,100%', /"1.5" is neither/],
  ['-1,100%', /"-1" is neither/],
  [[], /last one must be 100%/],
])('the waves %j are refused, and nothing changes', async (waves, message) => {
  const { fleet, store } = await setUp(10);
  store.reset();
  await expect(fleet.rollout('next', { waves })).rejects.toMatchObject({
    code: 'invalid_input',
    message: expect.stringMatching(message),
  });
  expect(store.writes()).toEqual([]);
});

test.each([
  ['none reports', () => false, /no live worker reports/],
  ['all have stopped', (report) => Object.assign(report, { stopped: true }), /no live worker reports/],
  ['all follow another channel', (report) => Object.assign(report, { channel: 'next' }), /no live worker reports/],
  ['all are failing', (report) => Object.assign(report, { error: FAILURE }), /3 of its 3 live workers are failing/],
  ['all are 0.1.0', (report) => delete report.startedAt, /too old/],
])('a fleet in which %s is refused, and nothing changes', async (_name, behave, message) => {
  const { fleet, store } = await setUp(3, { behave });
  store.reset();
  await expect(fleet.rollout('next')).rejects.toMatchObject({
    code: 'not_ready',
    message: expect.stringMatching(message),
  });
  expect(store.writes()).toEqual([]);
});

test('a second rollout is refused, and the same one is resumed on its own terms', async () => {
  const { fleet, store, publish, next } = await setUp(10);
  await publish('other', { channel: 'other' });
  await leaveStanding(
    (stop) => fleet.rollout('next', { waves: '2,4,100%', ...stop }),
    ({ wave }) => wave === 2,
  );
  store.reset();
  for (const [version, waves] of [['other'], ['next', '1,100%']])
    await expect(fleet.rollout(version, { waves })).rejects.toMatchObject({
      code: 'conflict',
      message: expect.stringContaining(next.slice(0, 12)),
    });
  expect(store.writes()).toEqual([]);
  expect(await wavesPassed(fleet, { bake: undefined })).toEqual([
    [2, 4],
    [3, 10],
  ]);
});

describe('evidence', () => {
  const onceIn = (change) => (report, rollout) => (rollout ? change(report, rollout) : undefined);
  let lives = 0;
  const restarted = (report) => Object.assign(report, { startedAt: new Date(++lives).toISOString() });

  test.each([
    ['reports an error', (report) => Object.assign(report, { error: FAILURE }), FAILURE.message],
    ['fails, and stops', (report) => Object.assign(report, { error: FAILURE, stopped: true }), FAILURE.message],
    ['falls silent at once', () => false, 'It has fallen silent'],
    ['falls silent in the bake', (_report, { rollCall }) => rollCall === 0, 'It has fallen silent'],
    ['died, and is back', (report) => Object.assign(report, { diedOn: [report.version] }), 'Its process died'],
    ['keeps restarting', restarted, 'It keeps restarting'],
    ['never takes it up', (report) => delete report.version, 'It did not take the version up'],
    ['never answers', (report) => delete report.answered, 'It was silent after the bake'],
  ])('a worker that %s fails its wave, and everyone goes back', async (_name, change, problem) => {
    const { fleet, stable, next, channel, dataset } = await setUp(10, { behave: onceIn(change) });
    const error = await fleet.rollout('next').catch((thrown) => thrown);
    const { version, rollout } = await channel();
    const [{ worker }] = rollout.failures;
    expect(error).toMatchObject({ code: 'rejected', message: expect.stringContaining(`"${worker}": ${problem}`) });
    expect([version, rollout.state, rollout.ended.reason]).toEqual([
      stable,
      'failed',
      '1 worker failed in wave 1 of 4',
    ]);
    expect((await core.log(dataset()))[0]).toMatchObject({
      action: 'rollback',
      rollout: { version: next, step: 'failed' },
      message: expect.stringContaining(problem),
    });
  });

  test('a failure in the last wave takes the channel back, and a second rollback does not return to it', async () => {
    const behave = onceIn((report, { release }) =>
      Object.assign(report, release.wave.number === 4 && { error: FAILURE }),
    );
    const { fleet, stable, channel, dataset } = await setUp(30, { behave });
    await expect(fleet.rollout('next')).rejects.toThrow('30 workers failed in wave 4 of 4');
    expect(await channel()).toMatchObject({ version: stable, rollout: { failures: { length: 10 } } });
    await expect(core.rollback(dataset())).rejects.toThrow('no earlier version');
  });

  test('--max-failures counts over all waves, and a wave that lost its only worker gets another', async () => {
    const failing = (most) => {
      const names = new Set();
      return onceIn((report) => {
        if (names.size < most) names.add(report.name);
        if (names.has(report.name)) report.error = FAILURE;
      });
    };
    const tolerant = await setUp(10, { behave: failing(2) });
    expect(await tolerant.fleet.rollout('next', { maxFailures: 2 })).toMatchObject({
      workers: 8,
      failures: { length: 2 },
    });
    const strict = await setUp(10, { behave: failing(3) });
    await expect(strict.fleet.rollout('next', { maxFailures: 2 })).rejects.toThrow('3 workers failed in wave 1');
  });

  test('no failure: failing before, gone before, a clean stop, and trouble with the store', async () => {
    let stopper;
    let steps = 0;
    const behave = (report, rollout) => {
      const number = Number(report.name.split('-')[1]);
      if (number < 3) return Object.assign(report, { error: FAILURE });
      if (number < 6) return steps === 0 && Object.assign(report, { heartbeatMs: 1 });
      if (rollout) stopper ??= report.name;
      if (report.name === stopper) report.stopped = true;
      else if (rollout && steps % 3 === 0) report.error = { code: 'unreachable', message: 'a blip' };
      return true;
    };
    const { fleet } = await setUp(12, { behave, between: () => steps++ });
    expect(await fleet.rollout('next')).toMatchObject({ changed: true, workers: 5, failures: [] });
  });

  test('a version that stops each worker cleanly is given to three at most', async () => {
    const reached = new Set();
    const behave = onceIn((report) => reached.add(report.name) && Object.assign(report, { stopped: true }));
    const { fleet } = await setUp(20, { behave });
    await expect(fleet.rollout('next')).rejects.toThrow('One worker after another stopped in wave 1');
    expect(reached.size).toBe(3);
  });

  test('a fleet that has all gone is no pass', async () => {
    let isGone = false;
    const { fleet, stable, channel } = await setUp(4, {
      behave: (report) => Object.assign(report, { stopped: isGone }),
      between(rollout) {
        isGone ||= rollout !== undefined;
      },
    });
    await expect(fleet.rollout('next', { timeout: '20s' })).rejects.toThrow('No live worker was left');
    expect((await channel()).version).toBe(stable);
  });

  test('a worker that died in the last rollout does not fail the next', async () => {
    let dead;
    const behave = (report, rollout) => {
      if (rollout) dead ??= report.name;
      return report.name !== dead;
    };
    const { fleet } = await setUp(3, { behave, heartbeatMs: 3_600_000 });
    await expect(fleet.rollout('next', { timeout: '10s' })).rejects.toThrow('did not take the version up');
    expect(await fleet.rollout('next', { timeout: '10s' })).toMatchObject({ workers: 2 });
  });

  test('an outage is waited out, and blamed on no worker', async () => {
    let looks = 0;
    const isDown = () => looks > 3 && looks < 30;
    const { fleet, store } = await setUp(3, { heartbeatMs: 2000, behave: () => !isDown(), between: () => looks++ });
    store.before = () => isDown() && Promise.reject(new core.SnapsetError('unreachable', 'down', { hint: '' }));
    const stages = new Set();
    await fleet.rollout('next', { onUpdate: ({ stage }) => stages.add(stage) });
    expect([...stages].sort()).toEqual(['baking', 'confirming', 'passed', 'unreachable', 'updating']);
  });

  test('only changed reports are read again, and between waves only those of members', async () => {
    const { fleet, store } = await setUp(200);
    const reads = () =>
      store.calls.filter(({ method, key }) => method === 'get' && key.startsWith('consumers/')).length;
    let inFirstWave;
    const onUpdate = ({ wave }) => {
      if (wave === 1) inFirstWave = reads();
    };
    await fleet.rollout('next', { bake: '2m', onUpdate });
    // Everyone once; then the first worker's switch, two heartbeats and its answer.
    expect(inFirstWave).toBeLessThanOrEqual(204);
    expect(reads()).toBeLessThanOrEqual(fleet.writes);
  });
});

describe('beside other commands', () => {
  test('a publish meanwhile is held, says so, and goes live after a success', async () => {
    const { fleet, publish, stable, next, channel } = await setUp(3);
    await leaveStanding((stop) => fleet.rollout('next', stop));
    expect(await publish('stable')).toMatchObject({ changed: false, live: true });
    const held = await publish('meanwhile');
    expect(held).toMatchObject({ changed: true, live: false, pinned: true, rollingOut: next });
    expect(await channel()).toMatchObject({ version: stable, held: held.version, pinned: undefined });
    expect(await fleet.rollout('next')).toMatchObject({ version: next, released: held.version });
    expect(await channel()).toMatchObject({ version: held.version, held: undefined });
  });

  test('after a failure it goes on waiting, and does not stop the next rollout', async () => {
    let isBad = false;
    const { fleet, publish, stable, next, channel } = await setUp(3, {
      behave: (report, rollout) => Object.assign(report, rollout && isBad && { error: FAILURE }),
    });
    await leaveStanding((stop) => fleet.rollout('next', stop));
    const { version: held } = await publish('meanwhile');
    isBad = true;
    await expect(fleet.rollout('next')).rejects.toMatchObject({
      hint: expect.stringContaining('so the channel is pinned'),
    });
    expect(await channel()).toMatchObject({
      version: stable,
      held,
      pinned: { by: expect.stringContaining('rollout') },
    });
    isBad = false;
    expect((await fleet.rollout('next')).warnings).toEqual([`${held.slice(0, 12)} no longer waits for unpin`]);
    expect(await channel()).toMatchObject({ version: next, held: undefined, pinned: undefined });
  });

  test('a pin holds a rollout at its wave, and a rollback ends it for its controller', async () => {
    const stages = [];
    const { fleet, stable, channel, dataset } = await setUp(3, {
      async between() {
        if (stages.length === 1) await core.pin(dataset());
        if (stages.length === 30) await core.rollback(dataset(), { by: 'on call', message: 'scores look wrong' });
      },
    });
    await expect(
      fleet.rollout('next', { onUpdate: ({ wave, stage }) => stages.push(`${wave} ${stage}`) }),
    ).rejects.toThrow('was aborted by "on call": scores look wrong');
    expect([...new Set(stages.slice(1))]).toEqual(['1 pinned']);
    expect(await channel()).toMatchObject({ version: stable, rollout: { state: 'aborted' } });
  });

  test.each([1, 4])('in wave %i, only the rollout retains its two versions', async (at) => {
    const { fleet, publish, dataset, stable, next } = await setUp(5);
    await leaveStanding(
      (stop) => fleet.rollout('next', stop),
      ({ wave }) => wave === at,
    );
    const { version: newest } = await publish('newest', { channel: 'next', keep: 1, grace: 0 });
    const { versions, channels } = await core.status(dataset());
    expect(versions.map(({ version, retainedBy }) => [version, retainedBy])).toEqual(
      [newest, next, stable].map((id) => [id, 'channel']),
    );
    expect(channels.map(({ name }) => name)).toEqual(['latest', 'next']);
  });
});

describe('on a signed channel', () => {
  const [sign, other] = [0, 1].map(() => generateKeyPairSync('ed25519').privateKey);

  test('it takes the key to begin, and the same key to resume; any key can abort', async () => {
    const { fleet, store, dataset, stable } = await setUp(3, {}, { sign });
    await expect(fleet.rollout('next')).rejects.toThrow('is signed');
    await leaveStanding((stop) => fleet.rollout('next', { sign, ...stop }));
    store.reset();
    await expect(fleet.rollout('next')).rejects.toThrow('is signed');
    await expect(fleet.rollout('next', { sign: other })).rejects.toThrow('not begun with this key');
    expect(store.writes()).toEqual([]);
    expect(await core.rollback(dataset(), { sign: other })).toMatchObject({ version: stable, live: true });
  });

  test.each(['release', 'stable'])("the controller does not sign a forger's %s", async (field) => {
    const { fleet, store, publish } = await setUp(3, {}, { sign });
    const { version, prefix } = await publish('evil', { channel: 'evil', sign: undefined });
    await leaveStanding((stop) => fleet.rollout('next', { sign, ...stop }));
    await editManifest(store, ({ channels }) => Object.assign(channels.latest.rollout[field], { version, prefix }));
    const resumed = fleet.rollout(field === 'release' ? version : 'next', { sign });
    await expect(resumed).rejects.toMatchObject({ code: 'signature' });
  });

  test("a wave's release cannot be passed off as the channel's", async () => {
    const { fleet, store, dataset } = await setUp(3, {}, { sign });
    await leaveStanding((stop) => fleet.rollout('next', { sign, ...stop }));
    await editManifest(store, ({ channels: { latest } }) => Object.assign(latest, { release: latest.rollout.release }));
    await expect(dataset().manifest()).rejects.toMatchObject({ code: 'integrity' });
  });
});
