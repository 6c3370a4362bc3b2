// `status`, `wait`, health and metrics say what the application really runs.
import fs from 'node:fs';
import * as core from '@snapset/core';
import { publish, status } from '@snapset/snapset';
import { afterTest, tempDir } from '../support/cleanup';
import { json, startCli, until } from '../support/cli';
import { down, gate, isPackRead, MINUTE, never, textOf, world } from '../support/fleet';
import { currentText, items } from '../support/trees';

const stateOf = async (workers, name) => (await workers()).find((worker) => worker.name === name)?.state;
const waitNow = (dataset) => core.wait(dataset(), { timeout: 0 });

test('a starting worker that is still downloading is behind, and its report spares that version', async () => {
  const { store, dataset, release, newWorker, worker, workers } = await world();
  await worker({ report: 'early' });
  const hold = gate();
  store.before = (call) => isPackRead(call) && hold.opened;
  const starting = newWorker({ report: 'late' }).start();
  await until(
    async () => (await stateOf(workers, 'late')) === 'behind' && (await stateOf(workers, 'early')) === 'current',
  );
  await expect(waitNow(dataset)).rejects.toMatchObject({
    message: expect.stringContaining('"late" (behind, no version)'),
  });

  await store.inner.delete(['consumers/early.json']);
  await until(async () => JSON.parse((await store.inner.get('consumers/late.json', {})).body[0]).inUse);
  expect((await release('new')).gc).toMatchObject({ retired: [], warnings: [expect.stringContaining('"late"')] });
  hold.open();
  await starting;
});

test('a worker on a fixed version belongs to no channel, and its version is spared', async () => {
  const { dataset, release, worker, workers, old } = await world();
  const fixed = await worker({ report: 'fixed', version: old.version });
  await until(async () => (await stateOf(workers, 'fixed')) === 'current');
  expect((await release('new')).gc.retired).toEqual([]);
  await worker({ report: 'follower' });
  expect(await core.wait(dataset(), { interval: '10ms' })).toMatchObject({ ready: ['follower'] });
  expect(await workers()).toContainEqual(expect.objectContaining({ name: 'fixed', channel: '', state: 'current' }));
  expect(fixed.status().channel).toBe('');
});

describe('afterSwitch', () => {
  test('is retried with back-off; until it succeeds, the worker is failing and still runs the old version', async () => {
    const { clock, dataset, release, worker, workers, old } = await world();
    const calls = [];
    let isBusy = false;
    const afterSwitch = (snapshot, { previous }) => {
      calls.push([textOf(snapshot), previous]);
      if (isBusy) throw new Error('busy');
    };
    const consumer = await worker({ afterSwitch, report: 'w', localGrace: 0, maxStaleness: '1m' });
    const server = await core.serveStatus(consumer, 0);
    afterTest(() => server.close());
    isBusy = true;
    const { version } = await release('new', { keep: 5 });
    expect(await consumer.refresh()).toMatchObject({ version: old.version, lastError: { code: 'rejected', version } });
    await until(async () => (await stateOf(workers, 'w')) === 'failing');
    await expect(waitNow(dataset)).rejects.toMatchObject({ code: 'timeout' });
    expect(await (await fetch(`${server.url}/metrics`)).text()).toContain(`version="${old.version}"} 1`);
    clock.advance(2 * MINUTE);
    expect(await consumer.refresh()).toMatchObject({ healthy: false });
    expect(fs.readdirSync(`${consumer.dir}/versions`)).toContain(old.version);

    isBusy = false;
    clock.advance(5 * MINUTE);
    await until(() => consumer.status().version === version);
    expect(await consumer.refresh()).toMatchObject({ healthy: true, lastError: undefined });
    expect([calls[0], calls.at(-1)]).toEqual([
      ['old', undefined],
      ['new', old.version],
    ]);
    expect(fs.readdirSync(`${consumer.dir}/versions`)).toEqual([version]);
  });

  test('that hangs is aborted by a rollback, and run for the old version', async () => {
    const { dataset, release, worker } = await world({ keep: 5 });
    const calls = [];
    const afterSwitch = (snapshot, { signal }) => calls.push([textOf(snapshot), signal]) === 2 && never();
    const consumer = await worker({ afterSwitch });
    await release('bad');
    void consumer.refresh();
    await until(() => calls.length === 2);
    await core.rollback(dataset());
    await consumer.refresh();
    expect(calls.map(([text, signal]) => `${text} ${signal.aborted}`)).toEqual(['old false', 'bad true', 'old false']);
  });

  test('is what --exec is', async () => {
    const [url, cwd] = [tempDir(), tempDir()];
    await publish(items({ n: '1' }), url);
    const exec = 'test ! -e busy && cp -f "$SNAPSET_CURRENT/n" loaded';
    startCli(['watch', url, 'folder', '--interval', '50ms', '--report', 'w', '--exec', exec], { cwd });
    await json('wait', url);
    fs.writeFileSync(`${cwd}/busy`, '');
    await publish(items({ n: '2' }), url);
    await until(async () => (await status(url)).workers[0].error?.message.includes('--exec exited with 1'));
    fs.rmSync(`${cwd}/busy`);
    await json('wait', url);
    expect(fs.readFileSync(`${cwd}/loaded`, 'utf8')).toBe('2');
  });
});

describe("someone else in a worker's folder", () => {
  test('a pull of another version is warned, and put right', async () => {
    const { dataset, release, worker, old } = await world({ keep: 5 });
    await release('new');
    let applied = 0;
    const consumer = await worker({ afterSwitch: () => applied++ });
    const { warnings } = await core.pull(dataset(), consumer.dir, { version: old.version });
    expect(warnings).toEqual([expect.stringContaining('follows the channel "latest"')]);
    expect((await consumer.refresh()).lastError).toBeUndefined();
    expect([currentText(consumer.dir, 'n'), applied]).toEqual(['new', 2]);
    expect(consumer.heard('warning')).toMatchObject([
      { message: expect.stringContaining('Something else had pointed') },
    ]);
  });

  test('a pull of the same version by its id does not cost the worker its start from disk', async () => {
    const { store, dataset, worker, old } = await world();
    const first = await worker();
    await core.pull(dataset(), first.dir, { version: old.version });
    await first.refresh();
    await first.stop();
    store.before = down;
    expect(await (await worker({ dir: first.dir })).served()).toBe('old');
  });

  test.each([
    [{ include: 'n' }, 'all files, with no --include'],
    [{ channel: 'canary' }, 'the channel "latest"'],
  ])(
    'a second consumer with %j leaves the link alone and says why, until the first has gone',
    async (options, cause) => {
      const { dataset, release, worker, workers } = await world({ keep: 5 });
      await release('canary', { channel: 'canary' });
      const first = await worker();
      const link = () => fs.readlinkSync(`${first.dir}/current`);
      const before = link();
      const second = await worker({ ...options, dir: first.dir, report: 'second' });
      expect(second.status().lastError).toMatchObject({ code: 'conflict', message: expect.stringContaining(cause) });
      expect([link(), (await first.refresh()).lastError]).toEqual([before, undefined]);
      await until(async () => (await stateOf(workers, 'second')) === 'failing');
      await expect(core.wait(dataset(), { channel: options.channel, timeout: 0 })).rejects.toMatchObject({
        code: 'timeout',
      });

      await first.stop();
      expect((await second.refresh()).lastError).toBeUndefined();
      expect(link()).not.toBe(before);
    },
  );
});
