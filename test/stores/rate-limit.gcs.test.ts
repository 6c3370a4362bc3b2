import { createConsumer, pin, publish, status, verify } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { json, until } from '../support/cli';
import { freshUrl, open } from '../support/datasets';
import { likeGoogle, tooManyWrites, uploadedName } from '../support/google';
import { inFrontOf } from '../support/mocks';
import { currentText, items, writeTree } from '../support/trees';

const isSwap = (request) => uploadedName(request)?.endsWith('/manifest.json');
const reportOf = async (url) => JSON.parse((await open(url).objects.readSmall('consumers/pod.json', {})).body);

test("one process never meets the limit, its polls get 304, and a worker's last report arrives", async () => {
  const [url, dir] = [freshUrl.gcs(), tempDir()];
  const counts = likeGoogle(await inFrontOf('gcs'));
  await publish(items({ n: '1' }), url);
  const consumer = stopped(createConsumer({ url, dir, report: 'pod', interval: '100ms' }));
  await consumer.start();
  counts.notModified = 0;
  await until(() => counts.notModified >= 2);
  const { version } = await publish(items({ n: '2' }), url);
  await until(() => currentText(dir, 'n') === '2');
  await consumer.stop();
  expect(await reportOf(url)).toMatchObject({ stopped: true, version });
  expect(counts.throttled).toBe(0);
});

test('publishers in several processes throttle each other, and all commit', async () => {
  const url = freshUrl.gcs();
  const counts = likeGoogle(await inFrontOf('gcs'));
  const results = await Promise.all(['1', '2', '3'].map((n) => json('publish', writeTree({ n }), url)));
  expect(results.map(({ sequence }) => sequence).sort()).toEqual([1, 2, 3]);
  expect(counts.throttled).toBeGreaterThan(0);
  expect(await verify(url)).toMatchObject({ ok: true });
});

test('a throttled swap outlasts the attempts, and a lost reply is settled by reading', async () => {
  const [url, proxy] = [freshUrl.gcs(), await inFrontOf('gcs')];
  await publish(items({ n: '1' }), url);
  const faults = [tooManyWrites({ 'retry-after': '1' }), tooManyWrites(), 'drop-reply'];
  proxy.inject = (request) => (isSwap(request) ? faults.shift() : undefined);
  await pin(url, { attempts: 1 });
  expect(faults).toEqual([]);
  expect((await json('log', url)).map(({ action }) => action).sort()).toEqual(['pin', 'publish']);
});

test('a swap that is throttled for ever fails, with no doubt about its outcome', async () => {
  const [url, proxy] = [freshUrl.gcs(), await inFrontOf('gcs')];
  await publish(items({ n: '1' }), url);
  proxy.inject = (request) => (isSwap(request) ? tooManyWrites() : undefined);
  await expect(pin(url)).rejects.toMatchObject({ code: 'unreachable', message: expect.stringContaining('429') });
});

test('a last report that is throttled is sent again', async () => {
  const [url, proxy] = [freshUrl.gcs(), await inFrontOf('gcs')];
  await publish(items({ n: '1' }), url);
  const consumer = stopped(createConsumer({ url, dir: tempDir(), report: 'pod' }));
  await consumer.start();
  await until(async () => (await status(url)).workers[0]?.state === 'current');
  const faults = [tooManyWrites(), tooManyWrites()];
  proxy.inject = (request) => (uploadedName(request) ? faults.shift() : undefined);
  await consumer.stop();
  expect(faults).toEqual([]);
  expect(await reportOf(url)).toMatchObject({ stopped: true });
});
