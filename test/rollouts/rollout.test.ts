// Waves, and a rollout beside other commands, against workers that are only their reports.
import * as core from '@snapset/core';
import { failOn, leaveStanding, paperWorld } from '../support/rollouts';
import { manifestOf } from '../support/spy-store';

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
  [1, undefined, [[1, 1], [2, 1], [3, 1], [4, 1]]],
  [20, ' 2 , 12.5 % ,100%', [[1, 2], [2, 3], [3, 20]]],
  [4, [1, 100, '100%'], [[1, 1], [2, 4], [3, 4]]],
  [3, '100%', [[1, 3]]],
])('%i workers in waves of %j go as %j', async (count, waves, expected) => {
  const { fleet, next, channel } = await paperWorld(count);
  expect(await wavesPassed(fleet, { waves })).toEqual(expected);
  expect(await channel()).toMatchObject({ version: next, pinned: undefined, rollout: { state: 'completed' } });
});

test('a rollout says what it did, leaves no guard behind, can be repeated, and can be rolled back', async () => {
  const { fleet, store, stable, next, dataset } = await paperWorld(3);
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
    ['completed', '3 workers ran it'],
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
  const { fleet, store } = await paperWorld(10);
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
  ['two folders share a name', (report) => Object.assign(report, { sharesName: true }), /two folders report under/],
  ['all are 0.1.0', (report) => delete report.startedAt, /too old/],
])('a fleet in which %s is refused, and nothing changes', async (_name, behave, message) => {
  const { fleet, store } = await paperWorld(3, { behave });
  store.reset();
  await expect(fleet.rollout('next')).rejects.toMatchObject({
    code: 'not_ready',
    message: expect.stringMatching(message),
  });
  expect(store.writes()).toEqual([]);
});

test('a second rollout is refused, and the same one is resumed on its own terms', async () => {
  const { fleet, store, publish, next } = await paperWorld(10);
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

describe('beside other commands', () => {
  test('a publish meanwhile is held, says so, and goes live after a success', async () => {
    const { fleet, publish, stable, next, channel } = await paperWorld(3);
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
    const { fleet, publish, stable, next, channel } = await paperWorld(3, {
      behave: (report, rollout) => (rollout && isBad ? failOn(report) : undefined),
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
    expect((await fleet.rollout('next')).warnings).toEqual([
      `${held.slice(0, 12)} no longer waits for unpin`,
      expect.stringMatching(/^A rollout of \w+ failed before, at .*it is <b>bad/),
    ]);
    expect(await channel()).toMatchObject({ version: next, held: undefined, pinned: undefined });
  });

  test('a pin holds a rollout at its wave, and a rollback ends it for its controller', async () => {
    const stages = [];
    const { fleet, stable, channel, dataset } = await paperWorld(3, {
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
    const { fleet, publish, dataset, stable, next } = await paperWorld(5);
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
