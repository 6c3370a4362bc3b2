import fs from 'node:fs';
import { ls, promote, publish, pull, SnapsetError, verify } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { CLI, launch } from '../support/cli';
import { keysOf } from '../support/datasets';
import { seededRandom } from '../support/random';
import { isCommit, once, spyStore } from '../support/spy-store';
import { currentText, currentTree, flipByte, items, MIB, noise, readTree, writeTree } from '../support/trees';

const big = noise(24 * MIB);
const withInsertion = Buffer.concat([big.subarray(0, 12 * MIB), noise(1024, 'new'), big.subarray(12 * MIB)]);
const pathsIn = async (store) => (await ls(store)).entries.map(({ path }) => path);
const isPack = ({ key }) => key.includes('/packs/');

async function expectPulls(store, spec, dir = tempDir(), options = {}) {
  const result = await pull(store, dir, options);
  expect(currentTree(dir)).toEqual(readTree(writeTree(spec)));
  return result;
}

async function sizeOfPrefix(store, { prefix }) {
  const { objects } = await store.inner.list(`${prefix}/`, {});
  return { objects: objects.length, bytes: objects.reduce((sum, { size }) => sum + size, 0) };
}

test.each([
  ['a rename', { 'moved/model': big }, 0],
  ['an insertion in the middle', { model: withInsertion }, MIB],
])('%s moves next to nothing, and the new prefix needs nothing outside itself', async (_name, spec, allowance) => {
  const [store, dir] = [spyStore(), tempDir()];
  await publish(items({ model: big }), store, { keep: 1, grace: 0 });
  await pull(store, dir);
  store.reset();
  expect((await publish(items(spec), store)).gc.deletedPrefixes).toHaveLength(1);
  await expectPulls(store, spec, dir);
  expect(Math.max(store.bytes.up, store.bytes.down)).toBeLessThan(allowance + 32_768);
  await expectPulls(store, spec);
  expect(await verify(store)).toMatchObject({ ok: true });
});

test('change is judged by content, not by size and time', async () => {
  const [store, source] = [spyStore(), writeTree({ a: 'aaaa' })];
  await publish(source, store);
  fs.utimesSync(`${source}/a`, 1, 1);
  expect(await publish(source, store)).toMatchObject({ changed: false });
  flipByte(`${source}/a`);
  expect(await publish(source, store)).toMatchObject({ changed: true });
});

const words = Array.from({ length: 500 }, (_, n) => noise(4, n).toString('hex'));
test.each([
  ['text that compresses', 300, (random) => Array.from({ length: 300 }, () => words[random.below(500)]).join(' ')],
  ['bytes that do not', 100, (random) => noise(100_000, random.next())],
])('after 200 small updates of %s, a prefix stays near a fresh one', async (_name, fileCount, content) => {
  const [store, random] = [spyStore(), seededRandom(7)];
  const spec = Object.fromEntries(Array.from({ length: fileCount }, (_, n) => [`f${n}`, content(random)]));
  await publish(items(spec), store, { keep: 1, grace: 0 });
  for (let update = 1; update <= 200; update++) {
    const change = Object.fromEntries([0, 1].map(() => [`f${random.below(fileCount)}`, content(random)]));
    Object.assign(spec, change);
    const aged = await sizeOfPrefix(store, await publish(items(change), store, { patch: true }));
    if (update % 20 !== 0) continue;
    const other = spyStore();
    const fresh = await sizeOfPrefix(other, await publish(items(spec), other));
    expect(aged.bytes).toBeLessThanOrEqual(1.5 * fresh.bytes);
    expect(aged.objects).toBeLessThanOrEqual(2 * fresh.objects + 10);
  }
  store.reset();
  await expectPulls(store, spec);
  const { objects } = await store.inner.list('', {});
  expect(store.bytes.down).toBeLessThanOrEqual(objects.reduce((sum, { size }) => sum + size, 0));
});

test('--full purges bytes that a carried pack still holds', async () => {
  const [store, secret, kept] = [spyStore(), noise(1000, 'secret'), noise(100_000)];
  const holdsSecret = async () => {
    const bodies = await Promise.all((await keysOf(store)).map(async (key) => (await store.get(key, {})).body[0]));
    return bodies.some((body) => body.includes(secret));
  };
  await publish(items({ kept, secret }), store, { keep: 1, grace: 0 });
  await publish(items({ kept }), store);
  expect(await holdsSecret()).toBe(true);
  expect(await publish(items({ kept }), store, { full: true })).toMatchObject({ changed: true, copiedObjects: 0 });
  expect(await holdsSecret()).toBe(false);
});

test('a pack that vanishes before its copy is uploaded instead', async () => {
  const store = spyStore();
  await publish(items({ model: big }), store);
  store.before = once(
    ({ method }) => method === 'copy',
    async () => store.inner.delete((await keysOf(store.inner)).filter((key) => isPack({ key }))),
  );
  await publish(items({ model: withInsertion }), store);
  await expectPulls(store, { model: withInsertion });
});

test.each(['packs/', 'index'])('publishing the same tree repairs a version that lost its %s', async (lost) => {
  const store = spyStore();
  const first = await publish(items({ model: big }), store);
  await promote(store, 'latest', { to: 'other' });
  await store.delete([(await keysOf(store)).find((key) => key.startsWith(`${first.prefix}/${lost}`))]);
  expect(await publish(items({ model: big }), store)).toMatchObject({
    changed: true,
    version: first.version,
    warnings: [expect.stringContaining('"other" still names')],
  });
  await expectPulls(store, { model: big });
});

describe('patches', () => {
  const base = { 'day=1/a': '1', 'day=2/a': '2', 'old/day=1/a': 'nested', keep: null };
  const patch = (store, spec, options = {}) => publish(items(spec), store, { patch: true, ...options });

  test.each(['packed', 'files'])('give the id of the same tree published whole (%s)', async (layout) => {
    const store = spyStore();
    await publish(writeTree(base), store, { layout });
    const result = await patch(store, { 'day=2/a': 'two', 'day=3/a': '3' }, { remove: ['day=1', 'absent'] });
    const whole = { 'day=2/a': 'two', 'day=3/a': '3', 'old/day=1/a': 'nested', keep: null };
    expect(result).toMatchObject({
      version: (await publish(writeTree(whole), spyStore())).version,
      warnings: ['--remove "absent" matched nothing'],
    });
    await expectPulls(store, whole);
    expect(await patch(store, { 'day=3/a': '3' }, { full: true })).toMatchObject({
      version: result.version,
      copiedObjects: 0,
    });
    await expectPulls(store, whole);
  });

  test('may only remove, and refuse to turn a folder into a file unasked', async () => {
    const store = spyStore();
    await publish(writeTree(base), store);
    await expect(patch(store, { old: 'file' })).rejects.toMatchObject({ hint: expect.stringContaining('--remove') });
    await patch(store, {}, { remove: 'day=*/a' });
    expect(await pathsIn(store)).toEqual(['keep', 'old', 'old/day=1', 'old/day=1/a']);
    await expect(patch(store, {}, { remove: '**' })).rejects.toMatchObject({
      hint: expect.stringContaining('--allow-empty'),
    });
  });

  test('lose no concurrent publish', async () => {
    const store = spyStore();
    await publish(items({ base: '0' }), store, { keep: 1, grace: 0 });
    store.before = once(
      (call) => isCommit(call, 'mine'),
      () => publish(items({ theirs: '1' }), store.inner),
    );
    await patch(store, { mine: '2' }, { message: 'mine' });
    expect(await pathsIn(store)).toEqual(['mine', 'theirs']);
    await Promise.all([...'abcdefgh'].map((name) => patch(store, { [name]: name })));
    expect(await pathsIn(store)).toEqual([...'abcdefgh', 'mine', 'theirs']);
  });
});

describe('consumers', () => {
  test('damage to a local file never reaches a new version, and costs only the damaged chunks', async () => {
    const [store, dir] = [spyStore(), tempDir()];
    const spec = { model: big, small: 'small', gone: 'gone', n: '1' };
    await publish(items(spec), store);
    await pull(store, dir);
    flipByte(`${dir}/current/model`, 5 * MIB);
    flipByte(`${dir}/current/small`);
    fs.rmSync(`${dir}/current/gone`);
    await publish(items({ ...spec, n: '2' }), store);
    expect((await expectPulls(store, { ...spec, n: '2' }, dir)).fetchedBytes).toBeLessThan(MIB + 100);
  });

  test('a change of the executable bit alone does not reach back into the old version', async () => {
    const [store, dir] = [spyStore(), tempDir()];
    const { version } = await publish(items({ a: 'x' }), store);
    await pull(store, dir);
    await publish(writeTree({ a: { executable: 'x' } }), store);
    expect(await expectPulls(store, { a: { executable: 'x' } }, dir)).toMatchObject({ fetchedBytes: 0 });
    expect(fs.statSync(`${dir}/versions/${version}/a`).mode & 0o111).toBe(0);
  });

  test('a pull that keeps losing its version to the collector follows on, and reports no damage', async () => {
    const store = spyStore();
    let n = 0;
    const release = () => publish(items({ n: `${++n}` }), store.inner, { keep: 1, grace: 0 });
    await release();
    store.before = (call) => isPack(call) && n < 6 && release();
    await expectPulls(store, { n: '6' });
  });

  test('include fetches only what matches, and other globs are another switch', async () => {
    const [store, dir] = [spyStore(), tempDir()];
    const spec = {
      model: big,
      'conf/a.json': '{}',
      'conf/b.json': { link: 'a.json' },
      'model.json': { link: 'model' },
    };
    await publish(writeTree(spec), store);
    store.reset();
    await expectPulls(store, { 'conf/a.json': '{}', 'conf/b.json': { link: 'a.json' } }, dir, { include: '*.json' });
    expect(store.bytes.down).toBeLessThan(32_768);
    await expect(pull(store, dir, { include: '*.csv' })).rejects.toMatchObject({ code: 'invalid_input' });
    expect(currentText(dir, 'conf/a.json')).toBe('{}');
    await expectPulls(store, spec, dir);
  });
});

describe('a run that was cut off resumes', () => {
  const cutOffAfter = (method, allowed) => {
    let count = 0;
    return (call) =>
      call.method === method &&
      isPack(call) &&
      ++count > allowed &&
      Promise.reject(new SnapsetError('unreachable', 'cut', { hint: '' }));
  };

  test('publish', async () => {
    const store = spyStore();
    store.before = cutOffAfter('put', 2);
    await expect(publish(items({ model: big }), store, { attempts: 1 })).rejects.toMatchObject({ code: 'unreachable' });
    store.before = () => {};
    const resumed = await publish(items({ model: big }), store);
    expect(resumed.copiedObjects).toBe(2);
    expect(resumed.uploadedBytes).toBeLessThan(10 * MIB);
    await expectPulls(store, { model: big });
  });

  test('pull, even of a version that has been replaced meanwhile', async () => {
    const [store, dir] = [spyStore(), tempDir()];
    await publish(items({ model: big }), store);
    store.before = cutOffAfter('get', 2);
    await expect(pull(store, dir, { attempts: 1 })).rejects.toMatchObject({ code: 'unreachable' });
    store.before = () => {};
    await publish(items({ model: big, more: '1' }), store);
    expect((await expectPulls(store, { model: big, more: '1' }, dir)).fetchedBytes).toBeLessThan(11 * MIB);
    expect(fs.readdirSync(`${dir}/.snapset/staging`)).toEqual([]);
  });
});

test('--help, and commands on a directory store, load no cloud SDK', async () => {
  const sdksLoadedBy = async (...args) => {
    const coverage = tempDir();
    await launch(process.execPath, [CLI, ...args], { env: { NODE_V8_COVERAGE: coverage } }).ended;
    const { result } = JSON.parse(fs.readFileSync(`${coverage}/${fs.readdirSync(coverage)[0]}`, 'utf8'));
    // The command holds the AWS SDK, and there each module is a function that is named after its path.
    const ran = result.flatMap(({ url, functions }) => [
      url,
      ...functions.filter(({ ranges }) => ranges[0].count > 0).map(({ functionName }) => functionName),
    ]);
    return ran.filter((name) => /@(azure|aws-sdk|smithy)/.test(name));
  };
  const url = tempDir();
  for (const args of [['--help'], ['publish', writeTree({ a: '1' }), url], ['pull', url, tempDir()], ['doctor', url]]) {
    expect(await sdksLoadedBy(...args)).toEqual([]);
  }
  expect(await sdksLoadedBy('status', 's3://bucket', '--attempts', '1')).not.toEqual([]);
});
