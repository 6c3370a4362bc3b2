// One quick pass through each feature whose thorough tests are slow, so that `npm test` touches them all.
import { createConsumer, doctor, publish, pull, verify } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { CLI, startCli, until } from '../support/cli';
import { freshUrl } from '../support/datasets';
import { nudged, weights } from '../support/edits';
import { watchingThreads } from '../support/threads';
import { currentText, currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

test('deltas: a worker fetches far less than the chunks that changed', async () => {
  const [url, dir, before] = [tempDir(), tempDir(), weights(2 * MIB)];
  await publish(items({ model: before }), url);
  await pull(url, dir);
  const source = writeTree({ model: nudged(before, 0.01) });
  await publish(source, url);
  expect((await pull(url, dir)).fetchedBytes).toBeLessThan(MIB / 10);
  expect(currentTree(dir)).toEqual(readTree(source));
});

test('the shared layout: an update copies nothing, and outlives the version that it borrows from', async () => {
  const url = tempDir();
  await publish(items({ model: noise(MIB), n: '1' }), url, { layout: 'shared', keep: 1, grace: 0 });
  const result = await publish(items({ model: noise(MIB), n: '2' }), url);
  expect(result.copiedBytes + result.uploadedBytes).toBeLessThan(10_000);
  expect(result.gc.retired).toHaveLength(1);
  expect(await verify(url)).toMatchObject({ ok: true });
});

test('threads: they move the packs of a large set, up and down', async () => {
  const [url, source, dir] = [freshUrl.s3(), writeTree({ model: noise(25 * MIB) }), tempDir()];
  for (const words of [
    ['publish', source, url],
    ['pull', url, dir],
  ])
    expect(await watchingThreads([CLI, ...words, '-q', '--threads', '2'])).toEqual({
      code: 0,
      stderr: '',
      threads: 2,
      ownPackRequests: 0,
    });
  expect(currentTree(dir)).toEqual(readTree(source));
});

test('probation: a worker goes back from a version that fails its probe', async () => {
  const [url, dir] = [tempDir(), tempDir()];
  await publish(items({ n: 'good' }), url);
  await pull(url, dir);
  const probed = [];
  const probe = () => probed[probed.push(currentText(dir, 'n')) - 1] === 'good';
  const consumer = stopped(createConsumer({ url, dir, probe, probeGrace: 0, probation: '1m' }));
  await consumer.start();
  await publish(items({ n: 'bad' }), url);
  await until(() => probed.includes('bad') && currentText(dir, 'n') === 'good');
  expect(await until(() => consumer.status().lastError)).toMatchObject({ code: 'rejected' });
});

test('one download: two pulls into one folder fetch one copy', async () => {
  const [url, dir] = [tempDir(), tempDir()];
  await publish(items({ model: noise(MIB) }), url);
  const pulls = await Promise.all([pull(url, dir), pull(url, dir)]);
  expect(pulls.map(({ fetchedBytes }) => fetchedBytes).sort()).toEqual([0, MIB]);
});

test('doctor: a sound store passes', async () => {
  expect(await doctor(tempDir())).toMatchObject({ ok: true });
});

test('the page: it is served, with the dataset behind it', async () => {
  const url = tempDir();
  await publish(items({ n: '1' }), url);
  const ui = startCli(['ui', url, '--json']);
  const [address] = await until(() => /http:[^"]+/.exec(ui.seen.stdout));
  expect(await (await fetch(address)).text()).toContain('<script');
  expect(await ui.stop()).toMatchObject({ code: 0 });
});
