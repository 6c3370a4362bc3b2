import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import * as core from '@snapset/core';
import { createConsumer, publish, pull, readFile, rollback, verifyFolder } from '@snapset/snapset';
import { TICK_MS } from '../../packages/core/src/disk/file-mark';
import { afterTest, stopped, tempDir } from '../support/cleanup';
import { withClock } from '../support/fake-runtime';
import { currentText, currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const model = noise(MIB);
/** How far the kernel's clock for files can be behind, at 100 timer interrupts a second. */
const KERNEL_LAG_MS = 20;
const afterATick = () => delay(TICK_MS + 5);

beforeEach(() => {
  process.env.XDG_CACHE_HOME = tempDir();
  afterTest(() => jest.restoreAllMocks());
  // The temporary folder may be on a RAM disk, whose times a publisher does not trust.
  const statfs = fs.statfsSync;
  jest.spyOn(fs, 'statfsSync').mockImplementation((...args) => ({ ...statfs(...args), type: 0xef53n }));
});

/** The names of the files called `model` or `config` whose content is read while `action` runs. */
async function readDuring(action) {
  const names = new Set();
  const spies = ['read', 'readSync'].map((method) => {
    const real = fs[method];
    return jest.spyOn(fs, method).mockImplementation((fd, ...rest) => {
      names.add(fs.readlinkSync(`/proc/self/fd/${fd}`).split('/').at(-1));
      return real(fd, ...rest);
    });
  });
  await action();
  for (const spy of spies) spy.mockRestore();
  return ['config', 'model'].filter((name) => names.has(name));
}

/** Stands in for a file system with another clock. Recent kernels never give two writes around a look the same time. */
function withFileTimes(shown) {
  for (const method of ['lstatSync', 'fstatSync']) {
    const real = fs[method];
    jest.spyOn(fs, method).mockImplementation((path, options) => {
      const stats = real(path, options);
      return options?.bigint && stats
        ? Object.assign(stats, { mtimeNs: shown(stats.mtimeNs), ctimeNs: shown(stats.ctimeNs) })
        : stats;
    });
  }
}
const frozenAt = (ms) => withFileTimes(() => BigInt(ms) * 1_000_000n);

function overwrite(path, text) {
  const { mode } = fs.statSync(path);
  fs.chmodSync(path, 0o644);
  fs.writeFileSync(path, text);
  fs.chmodSync(path, mode);
}

/** Each leaves the size, the mode and the mtime as they were, to the nanosecond. */
const DISGUISES = Object.entries({
  rewritten(path, text) {
    const like = `${tempDir()}/like`;
    execFileSync('cp', ['-p', path, like]);
    overwrite(path, text);
    execFileSync('touch', ['-r', like, path]);
  },
  'replaced by a rename'(path, text) {
    const other = `${tempDir()}/other`;
    fs.writeFileSync(other, text, { mode: fs.statSync(path).mode });
    execFileSync('touch', ['-r', path, other]);
    fs.renameSync(other, path);
  },
});

describe('a publisher', () => {
  async function published() {
    const [store, source] = [core.createMemoryStore(), writeTree({ model, config: 'aaaa' })];
    await afterATick();
    expect(await readDuring(() => publish(source, store))).toEqual(['config', 'model']);
    const folder = `${process.env.XDG_CACHE_HOME}/snapset`;
    return { store, source, folder, cache: `${folder}/${fs.readdirSync(folder)[0]}` };
  }

  test('reads only what changed, and gets the id that hashing gives', async () => {
    const { store, source } = await published();
    expect(await readDuring(() => publish(source, store))).toEqual([]);
    fs.writeFileSync(`${source}/config`, 'bbbb');
    expect(await readDuring(() => publish(source, store))).toEqual(['config']);
    expect(await publish(items({ model, config: 'bbbb' }), store)).toMatchObject({ changed: false });
  });

  test.each(DISGUISES)('sees a file that was %s', async (_name, disguise) => {
    const { store, source } = await published();
    disguise(`${source}/config`, 'bbbb');
    await afterATick();
    await publish(source, store);
    expect(`${await readFile(store, 'config')}`).toBe('bbbb');
  });

  test.each([
    ['a few milliseconds', 3, 5],
    ['whole seconds', 0, 1500],
  ])('sees a write in the same tick as its scan, of %s', async (_name, offsetMs, laterMs) => {
    const [{ clock, dataset }, source] = [withClock(core.createMemoryStore()), writeTree({ config: 'aaaa' })];
    frozenAt(clock.now + offsetMs);
    clock.advance(offsetMs + laterMs);
    await core.publish(dataset(), source);
    fs.writeFileSync(`${source}/config`, 'bbbb');
    clock.advance(60_000);
    expect(await core.publish(dataset(), source)).toMatchObject({ changed: true });
    expect(await readDuring(() => core.publish(dataset(), source))).toEqual([]);
  });

  test.each(['rehash', 'full'])('with %s, sees a change that no time shows', async (option) => {
    frozenAt(1);
    const { store, source } = await published();
    fs.writeFileSync(`${source}/config`, 'bbbb');
    expect(await publish(source, store)).toMatchObject({ changed: false });
    await publish(source, store, { [option]: true });
    expect(`${await readFile(store, 'config')}`).toBe('bbbb');
    expect(await publish(source, store)).toMatchObject({ changed: false });
  });

  test('checks what it uploads, and drops a cache that was wrong', async () => {
    frozenAt(1);
    const [{ source }, other] = [await published(), core.createMemoryStore()];
    fs.writeFileSync(`${source}/config`, 'bbbb');
    await expect(publish(source, other)).rejects.toMatchObject({ code: 'source_changed' });
    await publish(source, other);
    expect(`${await readFile(other, 'config')}`).toBe('bbbb');
  });

  test.each([
    ['damaged', ({ cache }) => fs.writeFileSync(cache, fs.readFileSync(cache).fill('!', 140, 150))],
    ['cut short', ({ cache }) => fs.truncateSync(cache, 200)],
    ['writable by others', ({ cache }) => fs.chmodSync(cache, 0o666)],
    ['a folder', ({ cache }) => fs.mkdirSync(cache, fs.rmSync(cache))],
    ['impossible to write', () => Object.assign(process.env, { XDG_CACHE_HOME: '/dev/null' })],
  ])('hashes everything if its cache is %s', async (_name, spoil) => {
    const setting = await published();
    spoil(setting);
    const again = async () =>
      expect(await publish(setting.source, setting.store)).toMatchObject({ changed: false, warnings: [] });
    expect(await readDuring(again)).toEqual(['config', 'model']);
  });

  test('keeps no cache inside the source', async () => {
    const [store, source] = [core.createMemoryStore(), writeTree({ config: 'aaaa' })];
    process.env.XDG_CACHE_HOME = `${writeTree({ home: { link: source } })}/home/.cache`;
    await afterATick();
    await publish(source, store);
    expect(await publish(source, store)).toMatchObject({ changed: false });
  });

  test('keeps the caches used last, within bounds of number and size, and writes none in a dry run', async () => {
    const { store, folder } = await published();
    const names = [...Array(300).keys()].map((n) => `${n}`.padStart(32, '0').concat('.scan'));
    for (const [age, name] of [...names, 'foreign'].entries()) {
      fs.writeFileSync(`${folder}/${name}`, '');
      fs.utimesSync(`${folder}/${name}`, 1000 - age, 1000 - age);
    }
    await publish(writeTree({ a: '1' }), store, { dryRun: true });
    expect(fs.readdirSync(folder)).toHaveLength(303);
    await publish(writeTree({ a: '1' }), store);
    expect(fs.readdirSync(folder)).toHaveLength(258);
    fs.truncateSync(`${folder}/${names[10]}`, 513 * MIB);
    fs.utimesSync(`${folder}/${names[10]}`, 990, 990);
    await publish(writeTree({ a: '2' }), store);
    expect(fs.readdirSync(folder).filter((name) => names.includes(name) || name === 'foreign')).toEqual([
      ...names.slice(0, 10),
      'foreign',
    ]);
  });
});

describe('a worker', () => {
  async function pulled() {
    const [store, dir] = [core.createMemoryStore(), tempDir()];
    const release = (config) => publish(items({ model, config }), store);
    await release('aaaa');
    await pull(store, dir);
    return { store, dir, release, config: `${dir}/current/config` };
  }

  test.each([0, '1m'])(
    'reads no unchanged file through updates, rollbacks and restarts (grace %s)',
    async (localGrace) => {
      const { store, dir, release } = await pulled();
      const restart = async () => {
        const consumer = createConsumer({ url: store, dir, localGrace });
        await consumer.start();
        await consumer.refresh();
        await consumer.stop();
      };
      for (const follow of [() => pull(store, dir, { localGrace }), restart]) {
        for (const change of [
          () => release('bbbb'),
          () => {},
          () => release('cccc'),
          () => rollback(store),
          () => {},
        ]) {
          await change();
          expect(await readDuring(follow)).toEqual([]);
        }
      }
      expect(await verifyFolder(dir)).toMatchObject({ ok: true });
    },
  );

  describe.each(DISGUISES)('sees a file that was %s', (_name, disguise) => {
    test('at its next start', async () => {
      const { store, dir, config } = await pulled();
      disguise(config, 'evil');
      expect(await pull(store, dir)).toMatchObject({ changed: true, fetchedBytes: 4 });
      expect(currentText(dir, 'config')).toBe('aaaa');
    });

    test('while it runs', async () => {
      const { store, dir, config } = await pulled();
      const consumer = stopped(createConsumer({ url: store, dir }));
      await consumer.start();
      await consumer.refresh();
      disguise(config, 'evil');
      await consumer.refresh();
      expect(currentText(dir, 'config')).toBe('aaaa');
    });

    test('before it links it into the next version', async () => {
      const { store, dir, config } = await pulled();
      disguise(config, 'evil');
      await publish(items({ config: 'aaaa' }), store);
      await pull(store, dir);
      expect(currentText(dir, 'config')).toBe('aaaa');
    });
  });

  test('sees a write to a shared file from before its other name was deleted', async () => {
    const { store, dir } = await pulled();
    await publish(items({ config: 'aaaa' }), store);
    await pull(store, dir);
    const consumer = stopped(
      createConsumer({ url: store, dir, localGrace: 0, load: () => DISGUISES[0][1](`${dir}/current/config`, 'evil') }),
    );
    await consumer.start();
    await consumer.refresh();
    await consumer.stop();
    await pull(store, dir);
    expect([currentText(dir, 'config'), fs.readdirSync(`${dir}/versions`).length]).toEqual(['aaaa', 1]);
  });

  test.each([
    ['16 ms', 16, 1n],
    ['whole seconds', 1000, 0n],
  ])('sees a write straight after its own work, where times lag and move in ticks of %s', async (_name, tickMs, ns) => {
    const [{ clock, dataset }, dir] = [withClock(core.createMemoryStore()), tempDir()];
    // Only its own waits move the clock, and each ends a millisecond early, as Node's timers may.
    const { runtime } = dataset();
    const { setTimer } = runtime;
    runtime.setTimer = (ms, callback) =>
      setTimer(ms, () => {
        clock.now += ms - 1;
        callback();
      });
    const shown = new Map();
    withFileTimes((real) => {
      const kernelTime = clock.now - KERNEL_LAG_MS;
      if (!shown.has(real)) shown.set(real, BigInt(kernelTime - (kernelTime % tickMs)) * 1_000_000n + ns);
      return shown.get(real);
    });
    await core.publish(dataset(), items({ config: 'aaaa' }));
    await core.pull(dataset(), dir);
    for (let round = 0; round < 16; round++) {
      overwrite(`${dir}/current/config`, 'evil');
      await core.pull(dataset(), dir);
      expect(currentText(dir, 'config')).toBe('aaaa');
    }
  });

  test('needs verify to find rot, and rehash to mend it or keep it out of the next version', async () => {
    frozenAt(1);
    const { store, dir, config } = await pulled();
    overwrite(config, 'evil');
    expect(await pull(store, dir)).toMatchObject({ changed: false });
    expect(await verifyFolder(dir)).toMatchObject({ problems: [{ path: 'config' }] });
    expect(await pull(store, dir, { rehash: true })).toMatchObject({ changed: true, fetchedBytes: 4 });
    overwrite(config, 'evil');
    await publish(items({ config: 'aaaa' }), store);
    await stopped(createConsumer({ url: store, dir, rehash: true })).start();
    expect(currentText(dir, 'config')).toBe('aaaa');
  });

  test.each([
    ['damaged', (path) => fs.writeFileSync(path, fs.readFileSync(path).fill('!', 140, 150)), []],
    ['missing, as 0.1.0 leaves it', (path) => fs.rmSync(path), []],
    [
      'impossible to write',
      (path) => fs.mkdirSync(`${path}/x`, { recursive: fs.rmSync(path) ?? true }),
      ['config', 'model'],
    ],
  ])('hashes everything if its cache is %s', async (_name, spoil, readNext) => {
    const { store, dir } = await pulled();
    spoil(`${dir}/.snapset/stat-cache`);
    await afterATick();
    const again = async () => expect(await pull(store, dir)).toMatchObject({ changed: false, warnings: [] });
    expect([await readDuring(again), await readDuring(again)]).toEqual([['config', 'model'], readNext]);
    expect(currentTree(dir)).toEqual(readTree(writeTree({ model, config: 'aaaa' })));
  });

  test('forgets the files that it deletes', async () => {
    const { store, dir, release } = await pulled();
    const { size } = fs.statSync(`${dir}/.snapset/stat-cache`);
    for (let n = 0; n < 5; n++) await pull(store, dir, await release(`${n}`).then(() => ({ localGrace: 0 })));
    expect(fs.statSync(`${dir}/.snapset/stat-cache`).size).toBe(size);
  });
});
