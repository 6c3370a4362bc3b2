import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { createConsumer, publish, pull, rollback, verifyFolder } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { cli, json, startCli, until } from '../support/cli';
import { currentText, currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const versionsIn = (dir) => fs.readdirSync(`${dir}/versions`);
const secondOf = (dir, path) => Math.floor(fs.statSync(`${dir}/current/${path}`).mtimeMs / 1000);

test.each([
  ['content on its way', { 'deep/er/file': 'text' }],
  ['nothing to fetch', { 'deep/er/empty': '' }],
])('a folder that cannot be made fails a pull with %s, and leaves nothing', async (_case, files) => {
  const [url, dir, mkdir] = [tempDir(), tempDir(), fs.mkdirSync];
  await publish(items(files), url);
  const spy = jest.spyOn(fs, 'mkdirSync').mockImplementation((path, options) => {
    if (!path.endsWith('/deep/er')) return mkdir(path, options);
    throw Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC' });
  });
  await expect(pull(url, dir).finally(() => spy.mockRestore())).rejects.toMatchObject({ code: 'disk' });
  expect(fs.readdirSync(dir, { recursive: true }).filter((path) => /deep|current/.test(path))).toEqual([]);
  await pull(url, dir);
  expect(currentTree(dir)).toEqual(readTree(writeTree(files)));
});

describe('what the application writes into a version', () => {
  async function litteredWorker(options) {
    const [url, dir, events] = [tempDir(), tempDir(), []];
    await publish(items({ 'm.py': '0' }), url);
    const load = (snapshot) => writeTree({ '__pycache__/m.pyc': 'compiled' }, snapshot.dir);
    const consumer = stopped(
      createConsumer({ url, dir, load, localGrace: 0, onEvent: (event) => events.push(event), ...options }),
    );
    await consumer.start();
    for (const n of ['1', '2']) {
      await publish(items({ 'm.py': n }), url);
      for (let polls = 0; polls < 3; polls++) await consumer.refresh();
    }
    return { url, dir, heard: (type) => events.filter((event) => event.type === type) };
  }

  test('stays, is told once, and is not called removed', async () => {
    const { url, dir, heard } = await litteredWorker({});
    expect(heard('warning')).toEqual(
      Array(2).fill(expect.objectContaining({ message: expect.stringMatching(/__pycache__.*--delete-foreign/) })),
    );
    expect(heard('collect')).toEqual([]);
    expect(readTree(`${dir}/versions`).filter((line) => / - /.test(line))).toHaveLength(4);
    await json('pull', url, dir, '--delete-foreign', '--local-grace', '0s');
    expect(versionsIn(dir)).toHaveLength(1);
  });

  test('goes with deleteForeign', async () => {
    const { dir, heard } = await litteredWorker({ deleteForeign: true });
    expect([versionsIn(dir).length, heard('warning'), heard('collect').length]).toEqual([1, [], 2]);
  });

  test('a link in it is not followed', async () => {
    const [url, dir, outside] = [tempDir(), tempDir(), writeTree({ precious: '1' })];
    await publish(items({ n: '1' }), url);
    fs.symlinkSync(outside, `${(await pull(url, dir)).path}/out`);
    await publish(items({ n: '2' }), url);
    await pull(url, dir, { deleteForeign: true, localGrace: 0 });
    expect([versionsIn(dir).length, fs.readdirSync(outside)]).toEqual([1, ['precious']]);
  });
});

test.each(['1h', '0s'])(
  'a file that differs from the one it replaces is newer, with a local grace of %s',
  async (localGrace) => {
    const [url, dir] = [tempDir(), tempDir()];
    const seconds = [];
    const release = (n) => () => publish(items({ same: 'same', n }), url);
    for (const change of [release('1'), release('2'), () => rollback(url), release('2')]) {
      await change();
      await pull(url, dir, { localGrace });
      seconds.push([secondOf(dir, 'n'), secondOf(dir, 'same')]);
    }
    for (const [at, [changed, same]] of seconds.slice(1).entries()) {
      expect(changed).toBeGreaterThan(seconds[at][0]);
      expect(same).toBe(seconds[at][1]);
    }
    expect(await verifyFolder(dir)).toMatchObject({ ok: true });
  },
);

test('a staged file that was only dated is not taken for damage', async () => {
  const [url, dir, errors] = [tempDir(), tempDir(), []];
  await publish(items({ n: '1' }), url);
  const { version } = await publish(items({ n: '2' }), url, { activateIn: '1h' });
  const consumer = stopped(
    createConsumer({ url, dir, onEvent: (event) => event.type === 'error' && errors.push(event) }),
  );
  await consumer.start();
  await consumer.refresh();
  fs.utimesSync(`${dir}/versions/${version}/n`, 5e9, 5e9);
  for (let polls = 0; polls < 3; polls++) await delay(100).then(() => consumer.refresh());
  expect([errors, consumer.status().staged?.version]).toEqual([[], version]);
});

test.each(['packed', 'files'])('runs of zeros are holes, in the %s layout and after an update', async (layout) => {
  const [url, dir] = [tempDir(), tempDir()];
  for (const seed of [1, 2]) {
    const sparse = Buffer.concat([Buffer.alloc(9 * MIB), noise(100_001, seed), Buffer.alloc(9 * MIB + 1)]);
    await publish(items({ sparse }), url, { layout });
    await pull(url, dir);
    expect(currentTree(dir)).toEqual(readTree(writeTree({ sparse })));
    expect(fs.statSync(`${dir}/current/sparse`).blocks * 512).toBeLessThan(MIB);
  }
});

test('links that leave the tree are all counted, and ten are named', async () => {
  const links = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`link${n}`, { link: '../outside' }]));
  const { message } = await publish(writeTree({ a: '1', ...links }), tempDir()).catch((error) => error);
  expect([message, message.match(/"link\d+"/g).length]).toEqual([expect.stringMatching(/30 links.*20 more/), 10]);
});

test('--max-size refuses a version before it is fetched, and counts only what is included', async () => {
  const [url, dir] = [tempDir(), tempDir()];
  await publish(items({ n: '1' }), url);
  await json('pull', url, dir, '--max-size', '1KiB');
  await publish(items({ n: '2', big: noise(1024) }), url);
  expect(await cli(['pull', url, dir, '--max-size', '1KiB'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/1025 bytes.*1024/),
  });
  expect([currentText(dir, 'n'), versionsIn(dir).length]).toEqual(['1', 1]);
  await json('pull', url, dir, '--max-size', '1KiB', '--include', 'n');
  expect(await cli(['pull', url, dir, '--max-size', 'lots'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('GiB'),
  });
});

test('a start from disk in an outage has the metric to alert on', async () => {
  const [url, dir] = [tempDir(), tempDir()];
  await publish(items({ n: '1' }), url);
  await pull(url, dir);
  fs.rmSync(`${url}/manifest.json`);
  const watcher = startCli(['watch', url, dir, '--json', '--listen', '0']);
  await until(() => watcher.events('switch').length > 0);
  const metrics = await (await fetch(`${watcher.events('listening')[0].url}/metrics`)).text();
  expect(metrics).toMatch(/^snapset_last_sync_timestamp_seconds(\{.*\})? 0$/m);
});
