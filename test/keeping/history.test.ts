import fs from 'node:fs';
import * as core from '@snapset/core';
import { followLog, log, publish, pull } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { cli, startCli, until } from '../support/cli';
import { freshUrl, keysOf } from '../support/datasets';
import { withClock } from '../support/fake-runtime';
import { down, MINUTE } from '../support/fleet';
import { manifestOf, putManifest, spyStore } from '../support/spy-store';
import { items } from '../support/trees';

const isHistory = ({ key }) => String(key).startsWith('history/');
const numbersOf = (entries) => entries.map(({ number }) => number);
const countdown = (from, to = 1) => Array.from({ length: from - to + 1 }, (_, at) => from - at);

/** Each release comes a minute after the one before. */
function timeline() {
  const store = spyStore();
  const { clock, dataset } = withClock(store);
  const releases = [];
  const release = async (options = {}) => {
    const n = releases.length + 1;
    clock.advance(MINUTE);
    const result = await core.publish(dataset(), items({ n: `${n}` }), {
      by: `job ${n}`,
      keep: 2,
      grace: 0,
      ...options,
    });
    releases.push({ ...result, at: clock.now });
    return result;
  };
  const releaseMany = async (count) => {
    for (let done = 0; done < count; done++) await release();
  };
  const at = (time, channel = undefined) => core.log(dataset(), { at: new Date(time), channel });
  return { store, clock, dataset, releases, release, releaseMany, at };
}

test('the history outlasts the log, and a list that is cut says so', async () => {
  const { store, dataset, releases, release, releaseMany, at } = timeline();
  await release({ channel: 'quiet', labels: { run: '7' } });
  await releaseMany(69);
  const warnings = [];
  const recent = await core.log(dataset(), { onWarning: (text) => warnings.push(text) });
  expect([recent.length, recent.at(-1).isCut, warnings]).toEqual([50, true, [expect.stringContaining('is cut')]]);
  const all = await core.log(dataset(), { all: true });
  expect([numbersOf(all), all.some(({ isCut }) => isCut)]).toEqual([countdown(70), false]);
  expect(numbersOf(await core.log(dataset(), { after: 10 }))).toEqual(countdown(70, 11));
  expect(numbersOf(await core.log(dataset(), { limit: 60 }))).toEqual(countdown(70, 11));

  for (const n of [2, 11, 20, 21, 70]) {
    const { version, at: time } = releases[n - 1];
    store.reset();
    expect(await at(time + MINUTE - 1)).toMatchObject([
      { channel: 'latest', version, publishedBy: `job ${n}` },
      { channel: 'quiet', publishedBy: 'job 1', labels: { run: '7' } },
    ]);
    if (n <= 20) expect(store.calls.length).toBeLessThan(12);
  }
  await expect(at(releases[0].at - 1)).rejects.toMatchObject({ code: 'not_found' });
});

test('what was served takes account of schedules, pins, rollbacks and removed channels', async () => {
  const { clock, dataset, release, at } = timeline();
  const expected = [];
  const note = ({ version }, publishedBy) => {
    expected.push({ time: clock.now, version, publishedBy });
    clock.advance(1000);
  };
  const first = await release({ keep: 9 });
  const second = await release({ keep: 9, activateIn: '10m' });
  note(first, 'job 1');
  clock.advance(10 * MINUTE);
  note(second, 'job 2');
  await core.rollback(dataset(), { pin: true, by: 'on call' });
  note(first, 'job 1');
  const third = await release({ keep: 9 });
  note(first, 'job 1');
  await core.unpin(dataset(), { by: 'on call' });
  note(third, 'job 3');
  await core.removeChannel(dataset(), 'latest');
  for (const { time, ...served } of expected) expect(await at(time, 'latest')).toMatchObject([served]);
  await expect(at(clock.now, 'latest')).rejects.toMatchObject({ code: 'not_found' });
});

test('a release does not fail with its history, and the next writer fills the gap', async () => {
  const { store, release } = timeline();
  await release();
  store.before = (call) => isHistory(call) && down();
  expect(await release()).toMatchObject({
    changed: true,
    warnings: [expect.stringContaining('not in the history yet')],
  });
  store.before = () => {};
  expect(await release()).toMatchObject({ warnings: [] });
  expect(await keysOf(store, 'history/')).toHaveLength(3);
});

test('entries that were lost are shown as a cut, and no answer is made up for their time', async () => {
  const { store, dataset, releases, releaseMany, at } = timeline();
  await releaseMany(2);
  store.before = (call) => isHistory(call) && down();
  await releaseMany(54);
  store.before = () => {};
  await releaseMany(1);
  const all = await core.log(dataset(), { all: true });
  expect(numbersOf(all)).toEqual([...countdown(57, 8), 2, 1]);
  expect(numbersOf(all.filter(({ isCut }) => isCut))).toEqual([8]);
  await expect(at(releases[4].at)).rejects.toThrow('is not known');
  expect(await at(releases[0].at)).toMatchObject([{ version: releases[0].version }]);
});

test('after an older manifest is restored, the history has both what was lost and what followed', async () => {
  const { store, dataset, releases, release, releaseMany, at } = timeline();
  await release({ keep: 99 });
  const backup = await manifestOf(store);
  for (const _ of [2, 3]) await release({ keep: 99 });
  await putManifest(store, backup);
  for (const count of [2, 50]) {
    await releaseMany(count);
    const all = await core.log(dataset(), { all: true });
    expect(numbersOf(all)).toEqual(countdown(releases.length));
    expect(all.map(({ version }) => version).reverse()).toEqual(releases.map(({ version }) => version));
    for (const { at: time, version } of releases.slice(0, 5)) expect(await at(time)).toMatchObject([{ version }]);
  }
});

test('a follower gets each change once, through an outage that outlasts the log', async () => {
  const store = spyStore();
  await publish(items({ n: '1' }), store, { keep: 1, grace: 0 });
  const [seen, warnings, stop] = [[], [], new AbortController()];
  const options = { interval: '5ms', attempts: 1, signal: stop.signal, onWarning: (text) => warnings.push(text) };
  const following = (async () => {
    for await (const { number } of followLog(store, options)) seen.push(number);
  })().catch((error) => error);
  await until(() => seen.length === 1);
  store.before = down;
  await until(() => warnings.length > 0);
  for (let n = 2; n <= 56; n++) await publish(items({ n: `${n}` }), store.inner);
  store.before = () => {};
  await until(() => seen.length >= 56);
  await publish(items({ n: 'last' }), store.inner);
  await until(() => seen.at(-1) === 57);
  stop.abort();
  expect(await following).toMatchObject({ code: 'aborted' });
  expect([seen, warnings.length]).toEqual([countdown(57).reverse(), 1]);
});

test('the command follows with one line of JSON for each change, and its table says where it is cut', async () => {
  const url = freshUrl.directory();
  for (const n of ['1', '2']) await publish(items({ n }), url);
  const follower = startCli(['log', url, '--follow', '--json', '--after', '1', '--interval', '20ms']);
  const lines = () => follower.seen.stdout.split('\n').slice(0, -1);
  await until(() => lines().length === 1);
  await publish(items({ n: '3' }), url, { message: 'two\nlines' });
  await until(() => lines().length === 2);
  expect(await follower.stop()).toMatchObject({ code: 0 });
  expect(lines().map((line) => JSON.parse(line))).toMatchObject([{ number: 2 }, { number: 3, message: 'two\nlines' }]);
  expect((await cli(['log', url, '-n', '1'])).stdout).toContain('The list is cut');
});

describe("a worker's journal", () => {
  test('says what the host served, with no store', async () => {
    const { clock, dataset, releases, release } = timeline();
    const dir = tempDir();
    for (const isPulled of [true, false, true]) {
      await release();
      if (isPulled) await core.pull(dataset(), dir);
    }
    await core.pull(dataset(), dir);
    const [first, skipped, last] = releases;
    expect(await log(dir)).toMatchObject([{ version: last.version, action: 'switch' }, { version: first.version }]);
    expect(await log(dir, { at: new Date(skipped.at) })).toMatchObject([
      { version: first.version, publishedBy: 'job 1' },
    ]);
    expect(await log(dir, { at: new Date(clock.now) })).toMatchObject([{ version: last.version }]);
    await expect(log(dir, { at: new Date(first.at - 1) })).rejects.toMatchObject({ code: 'not_found' });
  });

  test('is cut where a switch was not recorded, as by an older release', async () => {
    const [store, dir] = [spyStore(), tempDir()];
    const pullNew = async (n) => {
      await publish(items({ n }), store);
      const { version } = await pull(store, dir);
      const at = new Date(Date.now() + 1);
      await until(() => Date.now() > at.getTime() + 20);
      return { version, at };
    };
    const first = await pullNew('1');
    const journal = fs.readFileSync(`${dir}/.snapset/journal`);
    const unrecorded = await pullNew('2');
    fs.writeFileSync(`${dir}/.snapset/journal`, journal);
    expect(await log(dir)).toMatchObject([{ version: unrecorded.version, isCut: true }, { version: first.version }]);
    await pullNew('3');
    expect(await log(dir, { at: unrecorded.at })).toMatchObject([{ version: unrecorded.version }]);
    await expect(log(dir, { at: first.at })).rejects.toThrow('is cut');
  });

  test('that cannot be written does not stop a switch', async () => {
    const [store, dir] = [spyStore(), tempDir()];
    await publish(items({ n: '1' }), store);
    await pull(store, dir);
    fs.rmSync(`${dir}/.snapset/journal`);
    fs.mkdirSync(`${dir}/.snapset/journal`);
    const { version } = await publish(items({ n: '2' }), store);
    expect(await pull(store, dir)).toMatchObject({ version, changed: true });
  });
});
