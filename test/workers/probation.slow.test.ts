// A worker's side of a rollout, and its going back by itself.
import fs from 'node:fs';
import * as core from '@snapset/core';
import { afterTest, tempDir } from '../support/cleanup';
import { json, startCli, until } from '../support/cli';
import { down, MINUTE, never, textOf, world } from '../support/fleet';
import { leaveStanding } from '../support/rollouts';
import { manifestOf, putManifest } from '../support/spy-store';
import { currentText, writeTree } from '../support/trees';

const localVersions = (dir) => fs.readdirSync(`${dir}/versions`).length;
const serves = (worker, text) => until(async () => (await worker.served()) === text);
const QUICK = { probation: '1s', localGrace: 0 };

test('a failed probe takes the worker back with no store, for good, until another release', async () => {
  const { store, release, worker, workers, dataset } = await world();
  let isBroken = false;
  const options = {
    ...QUICK,
    report: 'w',
    probe: (text) => !(isBroken && text === 'new'),
    probation: '5m',
    probeGrace: 0,
    interval: '100ms',
  };
  const first = await worker(options);
  const { version } = await release('new');
  await serves(first, 'new');
  await first.refresh();
  expect(localVersions(first.dir)).toBe(2);

  store.before = down;
  isBroken = true;
  await serves(first, 'old');
  expect(currentText(first.dir, 'n')).toBe('old');
  store.before = () => {};
  const message = `Version ${version.slice(0, 12)} failed its probe: it returned false`;
  await until(async () => (await workers())[0].error?.message === message);
  await first.stop();

  const pulled = await core.pull(dataset(), first.dir);
  expect([pulled.changed, pulled.warnings]).toEqual([false, [`${message}; the version before it stays`]]);
  const second = await worker({ ...options, dir: first.dir });
  expect([first.loads, second.loads, second.status().lastError.message]).toEqual([
    ['old', 'new', 'old'],
    ['old'],
    message,
  ]);
  await release('fixed');
  await serves(second, 'fixed');
  expect((await second.refresh()).lastError).toBeUndefined();

  isBroken = false;
  await release('new');
  await serves(second, 'new');
});

test.each([1, 2])('a worker that starts after %i pulls can go back to what the pull replaced', async (pulls) => {
  const { release, worker, dataset } = await world({ keep: 3 });
  const options = { ...QUICK, probeGrace: 0, interval: '100ms', probe: (text) => text === 'old' };
  const dir = tempDir();
  await core.pull(dataset(), dir);
  await release('new');
  for (let n = 0; n < pulls; n++) await core.pull(dataset(), dir);
  const started = await worker({ ...options, dir });
  await serves(started, 'old');
  expect(started.loads).toEqual(['new', 'old']);
});

test('what a pull replaced is no way back once it has been withdrawn', async () => {
  const { release, worker, dataset, workers } = await world({ keep: 3 });
  const dir = tempDir();
  await release('bad');
  await core.pull(dataset(), dir);
  await core.rollback(dataset());
  await core.pull(dataset(), dir);
  const started = await worker({ dir, report: 'w', probeGrace: 0, interval: '100ms', probe: () => false });
  await until(async () => (await workers())[0]?.error);
  expect(started.loads).toEqual(['old']);
  expect(await core.wait(dataset())).toMatchObject({ ready: ['w'], failing: [{ name: 'w' }] });
});

test('the version before outlasts a pull, and goes when the probation ends; so do the probes', async () => {
  const { release, worker, dataset, clock } = await world();
  let probes = 0;
  const consumer = await worker({ localGrace: 0, probe: () => ++probes });
  await release('new');
  await consumer.refresh();
  await core.pull(dataset(), consumer.dir, { localGrace: 0 });
  for (let minute = 1; minute <= 5; minute++) {
    expect(localVersions(consumer.dir)).toBe(2);
    const before = probes;
    clock.advance(MINUTE + 1);
    await until(() => probes > before);
  }
  await until(() => localVersions(consumer.dir) === 1);
  const before = probes;
  clock.advance(MINUTE);
  await consumer.refresh();
  expect([probes, fs.readdirSync(`${consumer.dir}/.snapset/trials`)]).toEqual([before, []]);
});

test('with nothing to go back to, or only what was withdrawn, a failed probe is only reported', async () => {
  const { release, worker, dataset } = await world({ keep: 3 });
  let isBroken = true;
  const consumer = await worker({ ...QUICK, probe: () => !isBroken });
  await until(() => consumer.status().lastError);
  isBroken = false;
  await until(() => !consumer.status().lastError);
  await release('new');
  await consumer.refresh();
  await core.rollback(dataset());
  await consumer.refresh();
  isBroken = true;
  await until(() => consumer.status().lastError);
  await consumer.refresh();
  expect(consumer.loads).toEqual(['old', 'new', 'old']);
});

test('a probe that never ends has failed', async () => {
  const { release, worker, clock } = await world();
  let isHanging = false;
  const probe = (text) => {
    isHanging ||= text === 'new';
    return text === 'old' || never();
  };
  const consumer = await worker({ ...QUICK, probe });
  await release('new');
  await consumer.refresh();
  await until(() => isHanging);
  clock.advance(MINUTE);
  await serves(consumer, 'old');
  expect(consumer.status().lastError.message).toContain('it did not end');
});

test('the other consumers of a folder go back too', async () => {
  const { release, worker } = await world();
  let isBroken = false;
  const probing = await worker({
    ...QUICK,
    probation: '5m',
    probeGrace: 0,
    interval: '100ms',
    probe: (text) => text === 'old' || !isBroken,
  });
  const plain = await worker({ dir: probing.dir });
  await release('new');
  await Promise.all([probing.refresh(), plain.refresh()]);
  isBroken = true;
  await serves(probing, 'old');
  await plain.refresh();
  expect([await plain.served(), currentText(plain.dir, 'n')]).toEqual(['old', 'old']);
});

test.each([
  ['while it loads', '--check'],
  ['after the switch', '--exec'],
])('a process that dies three times %s goes back, and one that is stopped does not', async (_name, hook) => {
  const [url, dir] = [tempDir(), tempDir()];
  const publish = (n) => json('publish', writeTree({ n }), url);
  const start = () =>
    startCli([
      'watch',
      url,
      dir,
      '--json',
      '--probation',
      '1h',
      hook,
      '! grep -q deadly "$SNAPSET_PATH/n" || kill -9 $PPID',
    ]);
  for (const n of ['good', 'good', 'good', 'good']) {
    const { version } = await publish(n);
    const watcher = start();
    await until(() => watcher.events('switch').at(-1)?.version === version);
    await watcher.stop();
  }
  await publish('deadly');
  for (const _death of [1, 2, 3]) expect((await start().ended).code).toBe('SIGKILL');
  fs.renameSync(`${url}/manifest.json`, `${url}/away`);
  const survivor = start();
  await until(() => survivor.events('switch').length > 0);
  expect([currentText(dir, 'n'), survivor.events('error')[0].error.message]).toEqual([
    'good',
    expect.stringContaining('died 3 times'),
  ]);
});

describe('in a rollout', () => {
  async function standing(options = {}) {
    const made = await world({ keep: 3 });
    const member = await made.worker({ report: 'member', ...options });
    await made.release('new', { channel: 'next' });
    await until(async () => (await made.workers())[0]?.version);
    await leaveStanding((stop) => core.rollout(made.dataset(), 'next', stop));
    return { ...made, member };
  }

  test('only the wave switches; a folder keeps it under any name, and an old manifest does nothing', async () => {
    const { store, dataset, worker, member, workers } = await standing();
    const begun = await manifestOf(store);
    const unnamed = await worker();
    await member.refresh();
    await core.pull(dataset(), member.dir);
    expect([await unnamed.served(), await member.served(), currentText(member.dir, 'n')]).toEqual([
      'old',
      'new',
      'new',
    ]);
    await until(async () => (await workers())[0].state === 'current');
    expect((await core.status(dataset())).channels[0].rollout.waves[0].workers).toEqual({
      ready: 1,
      updating: 0,
      failing: 0,
    });

    await core.rollback(dataset());
    await member.refresh();
    await putManifest(store, begun);
    await member.refresh();
    expect([member.loads, currentText(member.dir, 'n')]).toEqual([['old', 'new', 'old'], 'old']);
  });

  test('a worker polls every second, and as before once it is over', async () => {
    const { clock, dataset, member } = await standing();
    const polls = () => member.status().counts.polls;
    await member.refresh();
    const before = polls();
    await until(() => polls() > before);
    await core.rollback(dataset());
    await member.refresh();
    const after = polls();
    clock.advance(MINUTE);
    await new Promise(setImmediate);
    expect(polls()).toBe(after);
  });

  test('an abort stops a load that is under way', async () => {
    let signal;
    const load = (snapshot, context) => {
      signal = context.signal;
      return fs.readFileSync(snapshot.path('n'), 'utf8') === 'new' ? never() : 'old';
    };
    const { dataset, member } = await standing({ load });
    member.refresh();
    await until(() => member.loads.length === 2);
    await core.rollback(dataset());
    await member.refresh();
    expect([signal.aborted, await member.served()]).toEqual([true, 'old']);
  });
});

test('POST /refresh polls at once, and a burst costs one more poll', async () => {
  const { release, worker } = await world();
  const consumer = await worker();
  const server = await core.serveStatus(consumer, 0);
  afterTest(() => server.close());
  const post = () => fetch(`${server.url}/refresh`, { method: 'POST' });
  const before = consumer.status().counts.polls;
  expect((await fetch(`${server.url}/refresh`)).status).toBe(405);
  const answers = await Promise.all(Array.from({ length: 20 }, post));
  const refused = answers.filter(({ status }) => status === 429);
  expect([answers.some(({ status }) => status === 202), refused[0].headers.get('retry-after')]).toEqual([true, '1']);
  await release('new');
  await post();
  await serves(consumer, 'new');
  expect(consumer.status().counts.polls - before).toBeLessThan(10);
});

test('a worker whose record of a failure is lost stays back and says so, until promote --again', async () => {
  const { dataset, release, worker } = await world({ keep: 3 });
  let isBroken = true;
  const options = { probeGrace: 0, interval: '100ms', probe: (text) => text === 'old' || !isBroken };
  const first = await worker(options);
  const { dir } = first;
  const { version } = await release('new');
  await until(() => first.loads.length === 3);
  await serves(first, 'old');
  expect(first.status().lastError.hint).toContain(`promote <url> ${version.slice(0, 12)} --again --to latest`);
  await first.stop();
  fs.rmSync(`${dir}/.snapset/trials`, { recursive: true });

  expect(await core.pull(dataset(), dir)).toMatchObject({
    changed: false,
    warnings: [expect.stringContaining('gone back')],
  });
  const second = await worker({ ...options, dir });
  expect(second.status().lastError).toMatchObject({ code: 'rejected', version });
  expect(second.loads).toEqual(['old']);

  isBroken = false;
  expect(await core.promote(dataset(), version, { to: 'latest' })).toMatchObject({ changed: false });
  expect(await core.promote(dataset(), version, { to: 'latest', again: true })).toMatchObject({ changed: true });
  await serves(second, 'new');
  expect(currentText(dir, 'n')).toBe('new');
});

test.each([
  ['1,100%', 'load'],
  ['1,100%', 'probe'],
  ['100%', 'load'],
  ['100%', 'probe'],
])('in waves of %s, a new pod whose %s fails serves the stable version, and not its seed', async (waves, hook) => {
  const { dataset, release, worker, workers } = await world({ keep: 5 });
  const seed = tempDir();
  await core.pull(dataset(), seed);
  await release('stable');
  const predecessor = await worker({ report: 'pod' });
  await release('bad', { channel: 'next' });
  await until(async () => (await workers())[0]?.version);
  await leaveStanding((stop) => core.rollout(dataset(), 'next', { waves, ...stop }));
  await predecessor.stop();
  const refuse = (text) => text !== 'bad' || Promise.reject(new Error('it is bad'));
  const hooks = {
    load: { load: async (snapshot) => (await refuse(textOf(snapshot))) && textOf(snapshot) },
    probe: { probe: refuse, probeGrace: 0 },
  };
  const pod = await worker({ report: 'pod', seed, interval: '100ms', ...hooks[hook] });
  await serves(pod, 'stable');
  expect(currentText(pod.dir, 'n')).toBe('stable');
  expect(pod.status().lastError.message).toContain('it is bad');
  expect(pod.status().lastError.hint).not.toContain('promote');
});
