// Mounts and hosts that lack something. The refusals are injected, except for what Kubernetes does to a volume.
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { publish, pull } from '@snapset/snapset';
import { TICK_MS } from '../../packages/core/src/disk/file-mark';
import { afterTest, tempDir } from '../support/cleanup';
import { spyStore } from '../support/spy-store';
import { currentText, items, MIB, noise, writeTree } from '../support/trees';

beforeEach(() => afterTest(() => jest.restoreAllMocks()));

function refuse(object, method, code) {
  return jest.spyOn(object, method).mockImplementation(() => {
    throw Object.assign(new Error(`${code}: injected`), { code });
  });
}

test('a folder with no symbolic links is refused before anything is downloaded', async () => {
  const store = spyStore();
  await publish(items({ model: noise(MIB) }), store);
  store.reset();
  refuse(fs, 'symlinkSync', 'ENOTSUP');
  await expect(pull(store, tempDir())).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('symbolic links'),
  });
  expect(store.calls.filter(({ key }) => key.includes('/packs/'))).toEqual([]);
});

test('a directory store needs no right to set times', async () => {
  const url = tempDir();
  const utimes = refuse(fs, 'utimesSync', 'EPERM');
  for (const n of ['1', '2']) expect(await publish(items({ n }), url)).toMatchObject({ changed: true });
  expect(utimes).toHaveBeenCalled();
});

test('files are still shared after Kubernetes has made a volume writable for its group', async () => {
  const [url, dir] = [tempDir(), tempDir()];
  await publish(items({ model: noise(MIB), n: '1' }), url);
  await pull(url, dir);
  childProcess.execFileSync('sh', ['-c', 'chmod -R ug+rw . && find . -type d -exec chmod g+s {} +'], { cwd: dir });
  const old = fs.realpathSync(`${dir}/current/model`);
  await publish(items({ model: noise(MIB), n: '2' }), url);
  const clones = jest.spyOn(fs, 'copyFileSync');
  await pull(url, dir);
  const isCloned = clones.mock.results.some(({ type }) => type === 'return');
  expect(isCloned || fs.statSync(old).ino === fs.statSync(`${dir}/current/model`).ino).toBe(true);
  expect(fs.statSync(`${dir}/current/model`).mode & 0o222).toBe(0);
});

describe('a flush of many files', () => {
  async function pullWithRss(rss) {
    const [store, dir] = [spyStore(), tempDir()];
    await publish(items(Object.fromEntries(Array.from({ length: 100 }, (_, n) => [n, `${n}`]))), store);
    jest.spyOn(process.memoryUsage, 'rss').mockReturnValue(rss);
    const spawn = refuse(childProcess.ChildProcess.prototype, 'spawn', 'ENOMEM');
    const fsync = jest.spyOn(fs, 'fsync');
    await pull(store, dir);
    expect(currentText(dir, '99')).toBe('99');
    expect(fsync.mock.calls.length).toBeGreaterThan(100);
    return spawn.mock.calls.length;
  }

  test('never forks a large application', async () => {
    expect(await pullWithRss(1024 * MIB)).toBe(0);
  });

  test('goes file by file if the fork fails', async () => {
    expect(await pullWithRss(50 * MIB)).toBe(process.platform === 'linux' ? 1 : 0);
  });
});

test.each([
  ['ext4', 0xef53, 0],
  ['a RAM disk', 0x01021994, MIB],
  ['a squashfs image', 0x73717368, MIB],
  ['NFS', 0x6969, MIB],
  ['FUSE', 0x65735546, MIB],
])('a source on %s (type %d) has %d bytes hashed again', async (_name, type, bytes) => {
  const [source, store] = [writeTree({ model: noise(MIB) }), spyStore()];
  jest.spyOn(fs, 'statfsSync').mockReturnValue({ type: BigInt(type) });
  await delay(TICK_MS + 5);
  await publish(source, store);
  const scanned = [0];
  await publish(source, store, { onProgress: ({ phase, totalBytes }) => phase === 'scan' && scanned.push(totalBytes) });
  expect(Math.max(...scanned)).toBe(process.platform === 'linux' ? bytes : 0);
});
