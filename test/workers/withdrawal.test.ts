import { generateKeyPairSync } from 'node:crypto';
import fs from 'node:fs';
import * as core from '@snapset/core';
import { tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { down, gate, isPackRead, MINUTE, never, textOf, world } from '../support/fleet';
import { editManifest, manifestOf, once, putManifest } from '../support/spy-store';
import { currentText, items, MIB, noise } from '../support/trees';

const KEEP = { keep: 50 };
const [ours, theirs] = [0, 1].map(() => generateKeyPairSync('ed25519'));
const isPoll = ({ method, key }) => method === 'get' && key === 'manifest.json';
const switches = (consumer) => consumer.heard('switch').map(({ version }) => version);

/** Holds the next download, and resolves once it has begun. */
function holdDownload(store) {
  const [began, hold] = [gate(), gate()];
  store.before = once(isPackRead, () => began.open() ?? hold.opened);
  return { began: began.opened, finish: hold.open };
}

describe('a release that is withdrawn during its download', () => {
  const withdrawals = {
    'a rollback': ({ dataset }) => core.rollback(dataset()),
    'a rollback, and then a publish': async ({ dataset, release }) => {
      await core.rollback(dataset());
      await release('fix');
    },
    'a rollback, with the log flooded by other channels': async ({ dataset, release }) => {
      await core.rollback(dataset());
      await release('fix');
      for (let n = 0; n < 50; n++) await core.promote(dataset(), 'latest', { to: `c${n}` });
    },
    'a promotion of the old version': ({ dataset, old }) => core.promote(dataset(), old.version, { to: 'latest' }),
    'the removal of its channel': ({ dataset }) => core.removeChannel(dataset(), 'latest'),
  };

  describe.each(Object.entries(withdrawals))('by %s', (name, withdraw) => {
    test('never runs, though no poll was due', async () => {
      const fleet = await world(KEEP);
      const consumer = await fleet.worker();
      const bad = await fleet.release('bad');
      const download = holdDownload(fleet.store);
      const refreshed = consumer.refresh();
      await download.began;
      await withdraw(fleet);
      fleet.clock.advance(3000);
      download.finish();
      await refreshed;
      await consumer.refresh();
      expect(switches(consumer)).not.toContain(bad.version);
      expect(await consumer.served()).toBe(name.includes('a rollback,') ? 'fix' : 'old');
    });
  });

  test('is not switched to by pull either', async () => {
    const { store, clock, dataset, release } = await world(KEEP);
    const dir = tempDir();
    await release('bad');
    const download = holdDownload(store);
    const pulling = core.pull(dataset(), dir);
    await download.began;
    await core.rollback(dataset());
    clock.advance(3000);
    download.finish();
    expect(await pulling).toMatchObject({ sequence: 3 });
    expect(currentText(dir, 'n')).toBe('old');
  });

  test('nor by a pull that learned of it from a missing object, and is then served an older manifest', async () => {
    const { store, dataset, release } = await world(KEEP);
    const dir = tempDir();
    await release('bad');
    const stale = await manifestOf(store);
    store.before = once(isPackRead, async () => {
      await core.rollback(dataset());
      store.after = once(isPoll, () => putManifest(store, stale));
      throw new core.SnapsetError('integrity', 'It is missing', { hint: '' });
    });
    expect(await core.pull(new core.Dataset({ store }), dir)).toMatchObject({ sequence: 3 });
    expect(currentText(dir, 'n')).toBe('old');
  });

  test.each(['a consumer', 'pull'])(
    'nor by %s whose last look is old to the folder, and shows the rollback',
    async (who) => {
      const { store, clock, dataset, release, worker } = await world(KEEP);
      const dir = tempDir();
      const consumer = await worker({ dir });
      if (who === 'pull') await consumer.stop();
      await release('bad');
      const download = holdDownload(store);
      const updating = who === 'pull' ? core.pull(dataset(), dir) : consumer.refresh();
      await download.began;
      await core.rollback(dataset());
      const rolledBack = await manifestOf(store);
      await release('never fetched');
      // Another process in the folder reads that release, and gets no further.
      await expect(core.pull(dataset(), dir, { maxSize: 1 })).rejects.toMatchObject({ code: 'rejected' });
      await putManifest(store, rolledBack);
      clock.advance(3000);
      download.finish();
      await updating;
      expect(currentText(dir, 'n')).toBe('old');
    },
  );

  test('stays off until tomorrow, if it was scheduled and is replaced by one for tomorrow', async () => {
    const { store, clock, release, worker } = await world(KEEP);
    const consumer = await worker();
    await release('withdrawn', { activateIn: '2s' });
    const download = holdDownload(store);
    const refreshed = consumer.refresh();
    await download.began;
    const { version } = await release('tomorrow', { activateIn: '1d' });
    clock.advance(3000);
    download.finish();
    await refreshed;
    expect(await consumer.refresh()).toMatchObject({ staged: { version }, counts: { switches: 1 } });
    clock.advance(24 * 60 * MINUTE);
    await until(async () => (await consumer.served()) === 'tomorrow');
  });
});

describe('a worker that was cut off, and switched to a release that had been replaced', () => {
  async function switchedEarly(options, tamper = () => {}) {
    const { store, clock, release, worker } = await world({ ...KEEP, ...options });
    const consumer = await worker({ trust: options.sign && ours.publicKey });
    await release('withdrawn', { activateIn: '5m', ...options });
    await consumer.refresh();
    await release('replaced too', { activateIn: '2d', ...options });
    await release('tomorrow', { activateIn: '1d', ...options });
    await editManifest(store, ({ channels }) => tamper(channels.latest));
    store.before = down;
    clock.advance(5 * MINUTE);
    await until(async () => (await consumer.served()) === 'withdrawn');
    store.before = () => {};
    await consumer.refresh();
    return consumer;
  }

  test.each([{}, { sign: ours.privateKey }])('comes back', async (options) => {
    const consumer = await switchedEarly(options);
    expect([await consumer.served(), currentText(consumer.dir, 'n')]).toEqual(['old', 'old']);
    expect(consumer.status().lastError).toBeUndefined();
  });

  test('says that it is failing, if no trusted key vouches for the way back', async () => {
    const consumer = await switchedEarly({ sign: ours.privateKey }, ({ release }) => delete release.signature.outgoing);
    expect(await consumer.served()).toBe('withdrawn');
    expect(consumer.status().lastError).toMatchObject({ message: expect.stringContaining('was withdrawn') });
  });
});

describe('a cut-over is cancelled', () => {
  test.each([
    [
      'on a folder that cannot be written',
      (dir) => fs.mkdirSync(`${dir}/.snapset/state.json`, fs.rmSync(`${dir}/.snapset/state.json`)),
    ],
    [
      'with a stranger in the place of current',
      (dir) => fs.writeFileSync(`${dir}/current`, fs.rmSync(`${dir}/current`) ?? ''),
    ],
  ])('%s', async (_name, spoil) => {
    const { clock, dataset, release, worker } = await world(KEEP);
    const consumer = await worker();
    await release('bad', { activateIn: '5m' });
    await consumer.refresh();
    spoil(consumer.dir);
    await core.rollback(dataset());
    expect((await consumer.refresh()).staged).toBeUndefined();
    clock.advance(6 * MINUTE);
    await consumer.refresh();
    expect(await consumer.served()).toBe('old');
  });

  test('by a rollback under a key that the worker does not know', async () => {
    const { dataset, release, worker } = await world({ ...KEEP, sign: ours.privateKey });
    const consumer = await worker({ trust: ours.publicKey });
    await release('bad', { activateIn: '5m', sign: ours.privateKey });
    await consumer.refresh();
    await core.rollback(dataset(), { sign: theirs.privateKey, version: 'latest' });
    expect(await consumer.refresh()).toMatchObject({ staged: undefined, lastError: { code: 'signature' } });
  });

  test('by the removal of its channel, and an old manifest does not bring it back', async () => {
    const { store, dataset, release, worker } = await world(KEEP);
    const consumer = await worker();
    await release('bad', { activateIn: '5m' });
    const before = await manifestOf(store);
    await consumer.refresh();
    await core.removeChannel(dataset(), 'latest');
    await consumer.refresh();
    await putManifest(store, before);
    expect(await consumer.refresh()).toMatchObject({ staged: undefined, lastError: { code: 'not_found' } });
  });
});

describe('a load that never settles', () => {
  async function hanging() {
    const fleet = await world(KEEP);
    const signals = [];
    const load = (snapshot, { signal }) =>
      textOf(snapshot) === 'hangs' ? signals.push(signal) && never() : textOf(snapshot);
    const consumer = await fleet.worker({ load });
    await fleet.release('hangs');
    const refreshed = consumer.refresh();
    await until(() => signals.length === 1);
    return { ...fleet, consumer, refreshed, signal: signals[0] };
  }

  test('is aborted by a rollback, and the fix goes live', async () => {
    const { dataset, release, consumer, refreshed, signal } = await hanging();
    await core.rollback(dataset());
    await Promise.all([refreshed, consumer.refresh()]);
    expect(signal.aborted).toBe(true);
    await release('fix');
    await consumer.refresh();
    expect(await consumer.served()).toBe('fix');
  });

  test('gives way to a fix with no rollback', async () => {
    const { clock, release, consumer, signal } = await hanging();
    await release('fix');
    clock.advance(10_000);
    await until(async () => (await consumer.served()) === 'fix');
    expect(signal.aborted).toBe(true);
  });

  test('gives way within 15 minutes, though the process was paused for hours during the load before', async () => {
    const { clock, release, worker } = await world(KEEP);
    const loads = { old: () => 'old', paused: () => clock.advance(180 * MINUTE), hangs: never, fix: () => 'fix' };
    const consumer = await worker({ load: (snapshot) => loads[textOf(snapshot)]() });
    await release('paused');
    await consumer.refresh();
    await release('hangs');
    void consumer.refresh();
    await until(() => consumer.loads.includes('hangs'));
    await release('fix');
    clock.advance(15 * MINUTE);
    await until(async () => (await consumer.served()) === 'fix');
    expect(consumer.loads).toEqual(['old', 'paused', 'hangs', 'fix']);
  });
});

describe('fast publishing does not starve a slow worker', () => {
  test('a download that was merely overtaken is finished', async () => {
    const { store, clock, release, worker } = await world(KEEP);
    const consumer = await worker();
    await release('slow');
    const download = holdDownload(store);
    void consumer.refresh();
    await download.began;
    for (let n = 0; n < 15; n++) await release(`${n}`);
    clock.advance(MINUTE);
    download.finish();
    await consumer.refresh();
    await until(async () => (await consumer.served()) === '14');
    expect(consumer.loads).toEqual(['old', 'slow', '14']);
  });

  test('a load that takes longer than the time between publishes gets through', async () => {
    const { clock, release, worker } = await world(KEEP);
    const pending = [];
    const load = (snapshot, { signal }) =>
      textOf(snapshot) === 'old' ? 'old' : new Promise((end) => pending.push({ end, signal, at: clock.now + 40_000 }));
    const consumer = await worker({ load });
    for (let n = 0; n < 30 && consumer.status().counts.switches < 3; n++) {
      await release(`${n}`);
      void consumer.refresh();
      await until(() => pending.some(({ signal, at }) => !signal.aborted && at > clock.now));
      clock.advance(10_000);
      for (const { end, at } of pending) if (at <= clock.now) end('new');
    }
    expect(consumer.status().counts.switches).toBe(3);
  });

  test('a cold download that outlasts retention is not repeated, and is called collected', async () => {
    const { store, dataset, newWorker } = await world();
    const model = noise(40 * MIB);
    let inserted = 0;
    const next = () => items({ n: 'n', model: Buffer.concat([noise(1024 * ++inserted), model]) });
    const publishNext = () => core.publish(dataset(), next(), { deltas: false });
    await publishNext();
    // The link carries two packs, and then a publish takes the version away.
    let [queue, carried] = [Promise.resolve(), 0];
    store.before = (call) => {
      if (!isPackRead(call)) return undefined;
      queue = queue
        .then(() => new Promise(setImmediate))
        .then(() => ++carried % 3 === 0 && inserted < 9 && publishNext());
      return queue;
    };
    store.reset();
    const consumer = newWorker();
    await consumer.start();
    expect(store.bytes.down).toBeLessThan(60 * MIB);
    const messages = consumer.heard('error').map(({ error }) => `${error.code}: ${error.message} ${error.hint}`);
    expect(messages.length).toBeGreaterThan(0);
    for (const message of messages) expect(message).toMatch(/^not_found: Version \w+ was collected(?!.*damaged)/);
  });
});

describe('a restart', () => {
  async function restarted(prepare, options = {}, first = KEEP) {
    const fleet = await world(first);
    const follows = typeof options === 'function' ? options(fleet) : options;
    const before = await fleet.worker(follows);
    await prepare(fleet, before);
    await before.stop();
    return { ...fleet, consumer: fleet.newWorker({ ...follows, dir: before.dir }) };
  }

  test('in an outage, with a fixed version and trusted keys, is ready', async () => {
    const follows = ({ old }) => ({ version: old.version, trust: ours.publicKey });
    const { store, consumer, newWorker, old } = await restarted(() => {}, follows, { sign: ours.privateKey });
    store.before = down;
    await consumer.start();
    expect(await consumer.served()).toBe('old');
    const suspicious = newWorker({ dir: consumer.dir, version: old.version, trust: theirs.publicKey });
    suspicious.start().catch(() => {});
    expect(await suspicious.refresh()).toMatchObject({ state: 'starting' });
  });

  test.each([
    ['a new version', ({ release }) => release('new')],
    ['the same version under another index', ({ release }) => release('old', { layout: 'files' })],
  ])('serves from disk within 3 s while the manifest offers %s and objects stall', async (_name, prepare) => {
    const { store, clock, consumer } = await restarted(prepare);
    const stalled = gate();
    store.before = ({ key }) => key.startsWith('versions/') && (stalled.open() ?? never());
    const starting = consumer.start();
    await stalled.opened;
    clock.advance(2500);
    await starting;
    expect(await consumer.served()).toBe('old');
  });

  test('does not serve a version on disk that the manifest has withdrawn', async () => {
    const { store, clock, consumer } = await restarted(
      async ({ dataset, release }, before) => {
        await release('bad');
        await before.refresh();
        await before.refresh();
        await core.rollback(dataset());
      },
      { localGrace: 0 },
    );
    const download = holdDownload(store);
    const starting = consumer.start();
    await download.began;
    clock.advance(MINUTE);
    download.finish();
    await starting;
    expect(consumer.loads).toEqual(['old']);
  });
});

test('a version from disk is given up when it is withdrawn, even if `current` has moved meanwhile', async () => {
  const { store, clock, dataset, release, newWorker } = await world(KEEP);
  const [dir, answer, loads] = [tempDir(), gate(), { bad: gate(), old: gate() }];
  await release('bad');
  await core.pull(dataset(), dir);
  store.before = once(isPoll, () => answer.opened);
  const consumer = newWorker({ dir, load: (snapshot) => loads[textOf(snapshot)].opened.then(() => textOf(snapshot)) });
  const started = consumer.start();
  await until(() => clock.advance(1000) ?? consumer.loads.includes('bad'));
  await core.rollback(dataset());
  await core.pull(dataset(), dir);
  answer.open();
  await until(() => clock.advance(1000) ?? consumer.loads.includes('old'));
  loads.bad.open();
  loads.old.open();
  await started;
  expect([await consumer.served(), switches(consumer).length]).toEqual(['old', 1]);
});

test('a withdrawn version from disk, for want of any other, is given up at the cut-over that brings one', async () => {
  const { store, clock, dataset, release, newWorker } = await world(KEEP);
  const [dir, channel, loads] = [tempDir(), 'new', { bad: gate(), next: gate() }];
  await release('bad', { channel, activateIn: '1m' });
  // A machine whose clock was ahead has switched to it.
  clock.advance(MINUTE);
  await core.pull(dataset(), dir, { channel });
  clock.advance(-MINUTE);
  await release('next', { channel, activateIn: '5m' });
  const load = (snapshot) => loads[textOf(snapshot)].opened.then(() => textOf(snapshot));
  const consumer = newWorker({ dir, channel, load });
  const started = consumer.start();
  await until(() => consumer.loads.includes('bad'));
  store.before = (call) => isPoll(call) && down();
  clock.advance(5 * MINUTE);
  loads.bad.open();
  await until(() => clock.advance(1000) ?? consumer.loads.includes('next'));
  loads.next.open();
  await until(() => clock.advance(1000) ?? switches(consumer).length > 0);
  await started;
  expect([await consumer.served(), switches(consumer).length]).toEqual(['next', 1]);
});

test('an answer that makes a staged version live, and was long on its way, is not trusted', async () => {
  const { store, clock, dataset, release, worker } = await world(KEEP);
  const [consumer, asked, answer] = [await worker(), gate(), gate()];
  const { version } = await release('bad', { activateIn: '1h' });
  const download = holdDownload(store);
  const first = consumer.refresh();
  await download.began;
  await core.promote(dataset(), version, { to: 'latest' });
  store.after = once(isPoll, () => asked.open() ?? answer.opened);
  const second = consumer.refresh();
  await asked.opened;
  await core.rollback(dataset());
  clock.advance(5000);
  download.finish();
  await until(() => consumer.heard('staged').length > 0);
  answer.open();
  await Promise.all([first, second]);
  expect(switches(consumer)).not.toContain(version);
});

test('a worker that shares a folder names a later release in its record before it moves `current` to it', async () => {
  const { store, release, worker } = await world(KEEP);
  const dir = tempDir();
  const [slow, quick] = [await worker({ dir }), await worker({ dir })];
  await release('between');
  await quick.refresh();
  await release('old', { full: true, layout: 'files' });
  const linked = [];
  store.before = ({ key }) => key.endsWith('/index') && linked.push(currentText(dir, 'n'));
  await slow.refresh();
  expect([linked, currentText(dir, 'n')]).toEqual([['between'], 'old']);
});
