import fs from 'node:fs';
import * as core from '@snapset/core';
import { gc, log, promote, publish, rollback, status, wait } from '@snapset/snapset';
import { systemRuntime } from '../../packages/core/src/runtime/system';
import { stopped, tempDir } from '../support/cleanup';
import { cli } from '../support/cli';
import { keysOf, prefixesOf } from '../support/datasets';
import { isPackRead, MINUTE, world } from '../support/fleet';
import { editManifest, manifestOf, once, putManifest, spyStore } from '../support/spy-store';
import { items, MIB, noise } from '../support/trees';

const reportReads = (store) =>
  store.calls.filter(({ method, key }) => method === 'get' && key.startsWith('consumers/'));

function putReport(store, name, fields, at = Date.now()) {
  const report = { format: 1, name, channel: 'latest', heartbeatMs: MINUTE, at: new Date(at).toISOString(), ...fields };
  return (store.inner ?? store).put(`consumers/${name}.json`, Buffer.from(JSON.stringify(report)), {});
}

test('the documented purge leaves no byte of the secret, with a worker that reports', async () => {
  const { store, dataset, worker } = await world({ keep: 3, grace: '15m' });
  const [model, secret] = [noise(300_000), noise(1000, 'secret')];
  await core.publish(dataset(), items({ n: '1', model, secret }));
  await core.publish(dataset(), items({ n: '1', model }));
  await worker({ report: 'w' });
  await core.wait(dataset(), { interval: '10ms' });
  const holdsSecret = async () => {
    const found = await Promise.all((await keysOf(store)).map((key) => store.inner.get(key, {})));
    return found.some(({ body }) => body[0].includes(secret));
  };
  expect(await holdsSecret()).toBe(true);
  for (const _ of [1, 2]) await core.publish(dataset(), items({ n: '1', model }), { full: true });
  await core.gc(dataset(), { keep: 1, grace: 0 });
  expect([await holdsSecret(), (await prefixesOf(store)).length]).toEqual([false, 1]);
});

test('status says why each version is retained', async () => {
  const { store, clock, dataset, release, old } = await world({ keep: 2, grace: '1h' });
  await release('expired', { gc: false });
  await release('graced');
  clock.advance(59 * MINUTE);
  await release('target');
  await release('live');
  await release('kept', { channel: 'canary' });
  await release('canary', { channel: 'canary' });
  clock.advance(2 * MINUTE);
  await putReport(store, 'w', { version: old.version }, clock.now);
  const reasons = (await core.status(dataset())).versions.map(({ retainedBy }) => retainedBy);
  expect(reasons).toEqual(['channel', 'keep', 'channel', 'rollback', 'grace', undefined, 'worker']);
  expect((await core.gc(dataset())).retired).toHaveLength(1);
});

describe('an old manifest that is put back', () => {
  async function restored({ follow = () => {}, first = { keep: 9 } } = {}) {
    const fleet = await world(first);
    const backup = await manifestOf(fleet.store);
    await fleet.release('2');
    const newest = await fleet.release('3');
    const consumer = await follow(fleet);
    await putManifest(fleet.store, backup);
    return { ...fleet, consumer, newest, before: await keysOf(fleet.store) };
  }
  const refusal = (sign) => ({
    code: 'integrity',
    message: expect.stringMatching(new RegExp(`nothing was deleted: .*${sign}`)),
  });

  /** As 0.1.0 names them: with no revision in the nonce. */
  async function undate(store, prefixes) {
    for (const key of (await keysOf(store)).filter((each) => prefixes.some((prefix) => each.startsWith(prefix)))) {
      await store.inner.copy(key, key.replace(/-[0-9a-f]{16}\//, `-${'f'.repeat(16)}/`), {});
      await store.inner.delete([key]);
    }
  }

  test('causes no write by a worker that collects', async () => {
    const { store, consumer } = await restored({ follow: ({ worker }) => worker({ gc: true }) });
    store.reset();
    await consumer.refresh();
    expect([store.writes(), await consumer.served()]).toEqual([[], '3']);
  });

  test("is refused by a worker that has read a newer one, though its own channel's release is the same", async () => {
    const { store, release, worker } = await world({ keep: 9 });
    const backup = await manifestOf(store);
    const { prefix } = await release('canary', { channel: 'canary' });
    const consumer = await worker({ gc: true });
    await undate(store, [prefix]);
    await putManifest(store, backup);
    await consumer.refresh();
    expect(await prefixesOf(store)).toHaveLength(2);
    expect(consumer.heard('warning')).toMatchObject([{ message: expect.stringContaining('was read before') }]);
  });

  test('is refused by gc, by a publish and by a new worker, which know nothing else', async () => {
    const { store, dataset, release, worker, before } = await restored();
    await expect(core.gc(dataset())).rejects.toMatchObject(refusal('was published after it'));
    await worker({ gc: true });
    expect((await release('4')).warnings).toEqual([expect.stringContaining('nothing was deleted')]);
    expect(await keysOf(store)).toEqual(expect.arrayContaining(before));
  });

  test('is told by a report, where the prefixes carry no revision', async () => {
    const { store, clock, dataset, newest, old } = await restored();
    await undate(
      store,
      (await prefixesOf(store)).filter((prefix) => prefix !== old.prefix),
    );
    await putReport(store, 'w', { version: newest.version }, clock.now);
    await expect(core.gc(dataset())).rejects.toMatchObject(refusal('the worker "w" uses'));
  });

  test('is told by the versions that it names being gone', async () => {
    const { store, dataset } = await restored({ first: { keep: 1, grace: 0 } });
    await undate(store, await prefixesOf(store));
    await expect(core.gc(dataset())).rejects.toMatchObject(refusal('which is gone'));
    expect(await prefixesOf(store)).toHaveLength(1);
  });

  test('stops being refused once publishing has passed it', async () => {
    const { store, release } = await restored({ first: { keep: 1, grace: 0 } });
    for (const n of ['4', '5', '6', '7']) await release(n);
    expect(await prefixesOf(store)).toHaveLength(1);
  });
});

describe('a full manifest', () => {
  const LARGE = { message: 'm'.repeat(2000), labels: { pad: 'x'.repeat(4000) } };

  test('warns well before, names what it evicts, and keeps the log and what is in use', async () => {
    const store = spyStore();
    const used = await publish(items({ n: 'used' }), store);
    await putReport(store, 'w', { version: used.version });
    const target = await publish(items({ n: 'target' }), store, { channel: 'other' });
    await publish(items({ n: 'bad' }), store, { channel: 'other' });
    const results = [];
    for (let n = 0; n < 45; n++) results.push(await publish(items({ n: `${n}` }), store, LARGE));
    const firstWith = (text) => results.findIndex(({ warnings }) => warnings.some((warning) => warning.includes(text)));
    expect(firstWith('% full')).toBeGreaterThan(20);
    expect(firstWith(`ended early for ${results[0].version.slice(0, 12)}`) - firstWith('% full')).toBeGreaterThan(5);

    const { versions, manifestSize, warnings } = await status(store);
    expect(versions.map(({ version }) => version)).toContain(used.version);
    expect(manifestSize.bytes / manifestSize.maxBytes).toBeGreaterThan(0.9);
    expect(warnings).toEqual([expect.stringMatching(/9\d% full/)]);
    expect(await log(store)).toHaveLength(48);
    expect(await rollback(store, { channel: 'other' })).toMatchObject({ version: target.version });
  });

  test('of channels refuses one more, before any upload, and can still be rolled back, pinned and emptied', async () => {
    const store = spyStore();
    const good = await publish(items({ n: 'good' }), store);
    await publish(items({ n: 'bad' }), store);
    await editManifest(store, ({ channels }) => {
      for (let n = 0; n < 1000; n++) channels[`channel-${n}`] = { release: channels.latest.release, history: [] };
    });
    const full = {
      code: 'invalid_input',
      message: expect.stringContaining('is full'),
      hint: expect.stringContaining('Remove channels'),
    };
    const addChannels = async () => {
      for (let n = 0; ; n++) await promote(store, 'latest', { to: `more-${n}` });
    };
    await expect(addChannels()).rejects.toMatchObject(full);
    store.reset();
    await expect(publish(items({ n: 'more' }), store, { channel: 'more' })).rejects.toMatchObject(full);
    expect(store.writes()).toEqual([]);
    const entries = (await log(store)).length;
    expect(await rollback(store, { pin: true, message: LARGE.message })).toMatchObject({ version: good.version });
    expect((await log(store)).length).toBeGreaterThanOrEqual(entries);
    expect(await core.removeChannel(new core.Dataset({ store }), 'channel-0')).toMatchObject({ changed: true });
  });

  test('shows in the status command', async () => {
    const url = tempDir();
    await publish(items({ n: '1' }), url, LARGE);
    expect((await cli(['status', url])).stdout).toContain('manifest in manifest.json and 2% full');
  });
});

describe('reports are read only if they can matter', () => {
  /** A store that dates each report as it says. */
  async function fleetOf(groups) {
    const store = spyStore();
    const { version } = await publish(items({ n: '1' }), store, { keep: 1, grace: 0 });
    const dates = new Map();
    for (const [name, { count, ageMs = 0, ...fields }] of Object.entries(groups)) {
      for (let n = 0; n < count; n++) {
        dates.set(`consumers/${name}${n}.json`, Date.now() - ageMs);
        await putReport(store, `${name}${n}`, { version, ...fields }, Date.now() - ageMs);
      }
    }
    store.after = (_call, result) => {
      for (const object of result?.objects ?? []) object.modifiedAt = dates.get(object.key) ?? object.modifiedAt;
    };
    store.reset();
    return { store, version };
  }

  test('wait reads each of 10,000 unchanged reports once, and a changed one again', async () => {
    const { store, version } = await fleetOf({ ready: { count: 9999 }, late: { count: 1, version: undefined } });
    let looks = 0;
    const onUpdate = () => ++looks === 4 && putReport(store, 'late0', { version });
    expect((await wait(store, { interval: '1ms', onUpdate })).ready).toHaveLength(10_000);
    expect([looks, reportReads(store).length]).toEqual([5, 10_001]);
  });

  test('a publish passes over those too old to be live, and those that the last one found dead', async () => {
    const other = { version: 'f'.repeat(64) };
    const { store } = await fleetOf({
      live: { count: 200, ...other },
      gone: { count: 900, ageMs: 4 * 60 * MINUTE, stopped: true },
      lately: { count: 900, ageMs: 10 * MINUTE, stopped: true },
    });
    const readsOf = async (n) => {
      store.reset();
      expect((await publish(items({ n }), store)).gc.retired).toHaveLength(1);
      return reportReads(store).length;
    };
    expect([await readsOf('2'), await readsOf('3')]).toEqual([1100, 200]);
  });

  test('with one stuck worker, a fleet of collectors reads the reports once, and then only that one', async () => {
    const { store } = await fleetOf({ fine: { count: 100, version: 'f'.repeat(64) }, stuck: { count: 1 } });
    await publish(items({ n: '2' }), store, { gc: false });
    store.reset();
    const collectors = Array.from({ length: 20 }, () =>
      stopped(new core.PollingConsumer(new core.Dataset({ store }), { dir: tempDir(), gc: true, interval: '1h' })),
    );
    await Promise.all(collectors.map((consumer) => consumer.start().then(() => consumer.refresh())));
    expect(reportReads(store).length).toBeLessThanOrEqual(101 + 2 * 20);
    store.reset();
    expect(await gc(store)).toMatchObject({ retired: [], warnings: [expect.stringContaining('"stuck0"')] });
    expect(reportReads(store).map(({ key }) => key)).toEqual(['consumers/stuck0.json']);
    await store.inner.delete(['consumers/stuck0.json']);
    expect((await gc(store)).retired).toHaveLength(1);
  });
});

describe('a version that is collected while it is read', () => {
  async function collectedAt(matches) {
    const store = spyStore();
    const first = await publish(items({ n: '1', big: noise(20 * MIB) }), store, { keep: 1, grace: 0 });
    store.before = once(matches, () => publish(items({ n: '2', big: 'small' }), store.inner));
    return { dataset: new core.Dataset({ store }), store, version: first.version };
  }
  const isIndexRead = ({ method, key }) => method === 'get' && key.endsWith('/index');
  const collected = { code: 'not_found', message: expect.stringContaining('collected') };
  const readers = {
    pull: [isPackRead, (dataset, options) => core.pull(dataset, tempDir(), options)],
    verify: [isPackRead, core.verify],
    ls: [isIndexRead, core.ls],
    cat: [isPackRead, (dataset, options) => core.gather(core.cat(dataset, 'n', options))],
  };

  test.each(Object.entries(readers))(
    '%s goes on to its successor, or says that it was collected',
    async (_name, [moment, read]) => {
      const byChannel = await collectedAt(moment);
      const result = await read(byChannel.dataset, {});
      expect(result.ok).not.toBe(false);
      expect(result.version ?? `${result}`).toBe(
        result.version ? (await status(byChannel.store)).channels[0].version : '2',
      );
      const byId = await collectedAt(moment);
      await expect(read(byId.dataset, { version: byId.version })).rejects.toMatchObject(collected);
    },
  );

  test('a stream that has begun says so', async () => {
    const store = spyStore();
    await publish(items({ big: noise(100 * MIB) }), store, { keep: 1, grace: 0 });
    const pieces = core.cat(new core.Dataset({ store }), 'big');
    await pieces.next();
    await publish(items({ big: 'small' }), store.inner);
    await expect(core.gather(pieces)).rejects.toMatchObject(collected);
  });

  test('a validator that was reading it is run again', async () => {
    const { store } = await collectedAt(isPackRead);
    const judged = [];
    await publish(items({ n: '3' }), store, {
      validate: async ({ current }) => judged.push(`${await current.readFile('n')}`),
    });
    expect(judged).toEqual(['2']);
  });
});

test("a load that blocks for minutes keeps its version from another container's sweep", async () => {
  const { store, dataset, release, newWorker, old } = await world({ keep: 5 });
  const dir = tempDir();
  const { version } = await release('new');
  // Its clock has run on, it has seen no heartbeat, and this process's id means nothing to it.
  const runtime = {
    ...systemRuntime,
    now: () => dataset().runtime.now() + 10 * MINUTE,
    presence: { self: () => 'elsewhere', livenessOf: () => 'unknown' },
  };
  const sweep = () => core.pull(new core.Dataset({ store, runtime }), dir, { version: old.version, localGrace: 0 });
  let swept;
  await newWorker({ dir, load: () => (swept ??= sweep()) }).start();
  expect((await swept).removed).toEqual([]);
  expect(fs.readdirSync(`${dir}/versions`)).toContain(version);
});
