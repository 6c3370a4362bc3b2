// All the processes that share a folder are one worker.
import fs from 'node:fs';
import { resolve } from 'node:path';
import * as core from '@snapset/core';
import { tempDir } from '../support/cleanup';
import { launch, until } from '../support/cli';
import { keysOf } from '../support/datasets';
import { MINUTE, textOf, world } from '../support/fleet';
import { leaveStanding } from '../support/rollouts';
import { currentText, items } from '../support/trees';

async function reportOf(store, name) {
  const found = await store.inner.get(`consumers/${name}.json`, {});
  return typeof found === 'string' ? {} : JSON.parse(found.body[0]);
}

const refusing = (text) => (snapshot) => {
  if (textOf(snapshot) === text) throw new Error('out of GPU memory');
  return textOf(snapshot);
};

test('processes of one folder report one id, which a copy of the folder does not have', async () => {
  const { store, worker } = await world();
  const { dir } = await worker({ report: 'a' });
  await worker({ report: 'b', dir });
  await until(async () => (await reportOf(store, 'b')).folder);
  const copy = tempDir();
  fs.cpSync(dir, copy, { recursive: true, verbatimSymlinks: true });
  await worker({ report: 'c', dir: copy });
  await until(async () => (await reportOf(store, 'c')).folder);
  const [a, b, c] = await Promise.all(['a', 'b', 'c'].map((name) => reportOf(store, name)));
  expect(b.folder).toBe(a.folder);
  expect(c.folder).not.toBe(a.folder);
});

test.each([
  ['the same name', 'pod'],
  ['no name', undefined],
])('a report covers a process with %s, until that one stops', async (_name, report) => {
  const { store, dataset, release, worker } = await world();
  const healthy = await worker({ report: 'pod' });
  const sick = await worker({ report, dir: healthy.dir, load: refusing('new') });
  const { version } = await release('new');
  await sick.refresh();
  await until(async () => (await healthy.refresh()) && (await reportOf(store, 'pod')).error);
  expect(await reportOf(store, 'pod')).toMatchObject({ error: { code: 'rejected', version } });
  await expect(core.wait(dataset(), { timeout: 0 })).rejects.toMatchObject({ code: 'timeout' });

  await sick.stop();
  await healthy.refresh();
  expect(await core.wait(dataset(), { interval: '10ms' })).toMatchObject({ ready: ['pod'] });
  await healthy.stop();
  expect(await reportOf(store, 'pod')).toMatchObject({ stopped: true });
});

test('two folders with one report name are an error, until one of them stops', async () => {
  const { clock, dataset, release, worker, workers } = await world();
  await release('new', { channel: 'next' });
  await worker({ report: 'pod' });
  const second = await worker({ report: 'pod', reportInterval: '70s' });
  const afterHeartbeats = (isThere) =>
    until(async () => clock.advance(10_000) ?? Boolean((await workers())[0].error) === isThere);
  await afterHeartbeats(true);
  expect((await workers())[0].error.message).toContain('Another folder reports under the name "pod"');
  await expect(core.rollout(dataset(), 'next')).rejects.toThrow('two folders report under the name "pod"');
  await second.stop();
  await afterHeartbeats(false);
});

test('a worker that may not read its report asks once, and goes on writing it', async () => {
  const { store, clock, worker } = await world();
  const isReport = (method) => (call) => call.method === method && call.key === 'consumers/pod.json';
  store.before = (call) =>
    isReport('get')(call) && Promise.reject(new core.SnapsetError('access_denied', 'no', { hint: '' }));
  const consumer = await worker({ report: 'pod' });
  await until(() => clock.advance(MINUTE) ?? store.calls.filter(isReport('put')).length > 6);
  expect(store.calls.filter(isReport('get'))).toHaveLength(1);
  expect(consumer.heard('warning')).toEqual([]);
});

test('a member that stops leaves a copy of its last report, which only a controller reads', async () => {
  const { store, dataset, release, worker, workers } = await world();
  const member = await worker({ report: 'pod' });
  await release('new', { channel: 'next' });
  await until(async () => (await workers())[0]?.version);
  await leaveStanding((stop) => core.rollout(dataset(), 'next', stop));
  await member.refresh();
  await member.stop();
  expect(await keysOf(store, 'consumers/')).toEqual([
    'consumers/pod.json',
    'consumers/rollouts/latest.json',
    expect.stringContaining('stopped-'),
  ]);
  expect(await workers()).toMatchObject([{ name: 'pod', state: 'stopped' }]);
});

test('a process that starts in a probation ends it with the others, and the way back stays until then', async () => {
  const { clock, release, worker } = await world();
  const options = { probation: '5m', localGrace: 0 };
  const first = await worker(options);
  const { dir } = first;
  await release('new');
  await first.refresh();
  clock.advance(4 * MINUTE);
  const second = await worker({ ...options, dir });
  await first.stop();
  await second.refresh();
  expect(fs.readdirSync(`${dir}/versions`)).toHaveLength(2);
  clock.advance(MINUTE + 1);
  await second.refresh();
  expect(fs.readdirSync(`${dir}/versions`)).toHaveLength(1);
});

describe('deaths', () => {
  /** Runs a program whose consumer ends as `ending` says, once it serves. Resolves with what it served. */
  async function run(url, dir, ending) {
    const program = `
      const consumer = require(${JSON.stringify(resolve('dist/index.cjs'))}).createConsumer({
        url: process.argv[1], dir: process.argv[2], probation: '1h',
      });
      consumer.start().then(() => { console.log(consumer.status().version); ${ending} });`;
    const started = launch(process.execPath, ['-e', program, url, dir]);
    await until(() => started.seen.stdout);
    return started;
  }

  async function onProbation() {
    const url = tempDir();
    const dir = tempDir();
    const dataset = new core.Dataset({ store: new core.DirectoryStore(url) });
    await core.publish(dataset, items({ n: 'old' }));
    await core.pull(dataset, dir);
    await core.publish(dataset, items({ n: 'new' }));
    return { url, dir };
  }

  test.each([
    ['process.exit(0)', 'new'],
    ['process.exit(1)', 'old'],
    ['process.kill(process.pid, "SIGKILL")', 'old'],
  ])('after three times %s, the folder serves the %s version', async (ending, expected) => {
    const { url, dir } = await onProbation();
    for (let attempt = 0; attempt < 4; attempt++) await (await run(url, dir, ending)).ended;
    expect(currentText(dir, 'n')).toBe(expected);
  });

  test('processes that are killed together are one death', async () => {
    const { url, dir } = await onProbation();
    const together = [];
    for (let count = 0; count < 4; count++) together.push(await run(url, dir, ''));
    for (const { child } of together) child.kill('SIGSTOP');
    await Promise.all(together.map(({ stop }) => stop('SIGKILL')));
    await (await run(url, dir, 'consumer.stop()')).ended;
    expect(currentText(dir, 'n')).toBe('new');
  });
});
