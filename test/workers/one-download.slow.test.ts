// Processes that share a folder download each version once, whatever happens to the one that does.
import fs from 'node:fs';
import { createConsumer, publish, pull } from '@snapset/snapset';
import { startProxy } from '../services/proxy';
import { stopped, tempDir } from '../support/cleanup';
import { startCli, until } from '../support/cli';
import { freshUrl } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { currentTree, flipByte, MIB, noise, readTree, writeTree } from '../support/trees';

const SIZE = 20 * MIB;
const isPack = ({ url }) => url.includes('/packs/');
const link = async (options = {}) => stopped(await startProxy(endpoints().s3, options));
const leftIn = (dir) => ['downloads', 'staging'].flatMap((name) => fs.readdirSync(`${dir}/.snapset/${name}`));

async function published() {
  const [url, source] = [freshUrl.s3(), writeTree({ model: noise(SIZE), n: '1' })];
  await publish(source, url);
  return { url, source, dir: tempDir() };
}

const startPull = (url, dir, proxy, ...flags) =>
  startCli(['pull', url, dir, '--json', '--endpoint-url', proxy.url, ...flags]);

/** Starts a pull whose link carries the first pack, and then nothing more. */
async function stuckPull(url, dir) {
  const proxy = await link();
  proxy.inject = (request) => (isPack(request) && proxy.requests.filter(isPack).length > 1 ? 'no-answer' : undefined);
  const downloader = startPull(url, dir, proxy, '--stall-timeout', '10m', '--concurrency', '1');
  await until(() => proxy.requests.filter(isPack).length > 1);
  return downloader;
}

test('commands and consumers fetch one copy between them: cold, on an update, and for a repair', async () => {
  const [{ url, dir }, proxy] = [await published(), await link({ bytesPerSecond: 8 * MIB })];
  const options = { endpointUrl: proxy.url, interval: '1h' };
  const consumers = [1, 2].map(() => stopped(createConsumer({ url, dir, ...options })));
  const everyone = (step) =>
    Promise.all([...consumers.map(step), ...[1, 2, 3].map(() => startPull(url, dir, proxy).ended)]);
  await everyone((consumer) => consumer.start());
  expect(proxy.takeCounts().down).toBeLessThan(1.05 * SIZE);

  const source = writeTree({ model: noise(SIZE, 2), n: '2' });
  await publish(source, url);
  expect((await everyone((consumer) => consumer.refresh())).slice(2)).toMatchObject(Array(3).fill({ code: 0 }));
  expect(proxy.takeCounts().down).toBeLessThan(1.05 * SIZE);

  await Promise.all(consumers.map((consumer) => consumer.stop()));
  fs.rmSync(`${dir}/current/model`);
  await Promise.all([1, 2, 3].map(() => pull(url, dir, { endpointUrl: proxy.url })));
  expect(proxy.takeCounts().down).toBeLessThan(1.05 * SIZE);
  expect([currentTree(dir), leftIn(dir)]).toEqual([readTree(source), []]);
});

test.each([
  ['killed', 'SIGKILL'],
  ['paused', 'SIGSTOP'],
  ['starved', undefined],
])('when the downloader is %s, one other takes over and keeps what it had fetched', async (_what, signal) => {
  const [{ url, source, dir }, proxy] = [await published(), await link({ bytesPerSecond: 8 * MIB })];
  const downloader = await stuckPull(url, dir);
  // A kill is noticed with no time-out at all.
  const patience = signal === 'SIGKILL' ? '10m' : '5s';
  const waiting = [1, 2, 3].map(() => startPull(url, dir, proxy, '--stall-timeout', patience));
  if (signal) downloader.child.kill(signal);
  expect(await Promise.all(waiting.map(({ ended }) => ended))).toMatchObject(Array(3).fill({ code: 0 }));
  expect(proxy.takeCounts().down).toBeLessThan(0.75 * SIZE);
  if (signal !== 'SIGKILL') expect(await downloader.stop('SIGCONT')).toMatchObject({ code: 0 });
  await pull(url, dir);
  expect([currentTree(dir), leftIn(dir)]).toEqual([readTree(source), []]);
});

test('a downloader is waited for while its bytes arrive, though they take long to make a chunk', async () => {
  const [url, dir, slow, quick] = [freshUrl.s3(), tempDir(), await link({ bytesPerSecond: MIB / 5 }), await link()];
  await publish(writeTree({ model: noise(1.5 * MIB) }), url);
  const downloader = startPull(url, dir, slow);
  await until(() => slow.requests.some(isPack));
  expect(await pull(url, dir, { endpointUrl: quick.url, stallTimeout: '6s' })).toMatchObject({ fetchedBytes: 0 });
  expect([quick.requests.filter(isPack), (await downloader.ended).code]).toEqual([[], 0]);
});

test('a process that has waited checks the files for itself, and can be stopped while it waits', async () => {
  const { url, source, dir } = await published();
  const downloader = await stuckPull(url, dir);
  await expect(pull(url, dir, { signal: AbortSignal.timeout(300) })).rejects.toMatchObject({ code: 'aborted' });
  await downloader.stop('SIGKILL');
  const [staged] = fs.readdirSync(`${dir}/.snapset/staging`);
  flipByte(`${dir}/.snapset/staging/${staged}/model`, 5);
  await pull(url, dir);
  expect(currentTree(dir)).toEqual(readTree(source));
});

test.each([
  ['a file in place of its folder', () => ({ downloads: 'x' })],
  ['rubbish in a lock', (id) => ({ [`downloads/${id}.1`]: '{', [`downloads/${id}.2`]: null })],
  ['the highest number', (id) => ({ [`downloads/${id}.999999999999999`]: '' })],
])('%s only costs a wait', async (_what, damage) => {
  const [url, dir, source] = [tempDir(), tempDir(), writeTree({ n: '1' })];
  writeTree(damage((await publish(source, url)).version), `${dir}/.snapset`);
  await pull(url, dir, { stallTimeout: '1s' });
  expect(currentTree(dir)).toEqual(readTree(source));
});
