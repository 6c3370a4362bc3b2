import fs from 'node:fs';
import { createConsumer, gc, publish, pull, readFile, status, verify } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { cli, json } from '../support/cli';
import { nudged } from '../support/edits';
import { serve } from '../support/mocks';
import { currentText, currentTree, items, MIB, noise, readTree, VARIED, writeTree } from '../support/trees';

/** The plainest static server: no ranges, no ETag and no metadata, only Last-Modified. */
async function plainServer(root) {
  const site = { requests: [], cached: undefined, headers: {} };
  site.url = await serve((request, response) => {
    const path = root + decodeURIComponent(request.url.split('?')[0]);
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    const modified = stats?.mtime.toUTCString();
    const cached = path.endsWith('manifest.json') && site.cached;
    const code = !stats ? 404 : !cached && request.headers['if-modified-since'] === modified ? 304 : 200;
    site.requests.push({ code, url: request.url, headers: request.headers });
    if (code !== 200 || cached) response.writeHead(code).end(cached || undefined);
    else
      fs.createReadStream(path).pipe(
        response.writeHead(200, { 'last-modified': modified, date: new Date(0).toUTCString(), ...site.headers }),
      );
  });
  return site;
}

test.each(['packed', 'files'])('a server with no ranges and no metadata serves the %s layout', async (layout) => {
  const [root, source, dir] = [tempDir(), writeTree({ ...VARIED, large: noise(30 * MIB, 2) }), tempDir()];
  await publish(source, `${root}/data set`, { layout });
  const site = await plainServer(root);
  const url = `${site.url.toUpperCase()}//data set/`;
  await pull(url, dir);
  expect(currentTree(dir)).toEqual(readTree(source));
  // Not once for each 8 MiB range.
  expect(site.requests.filter((request) => request.url.endsWith('/large')).length).toBeLessThanOrEqual(2);
  expect(`${await readFile(url, 'data/text.txt')}`).toBe(`${VARIED['data/text.txt']}`);
  expect(await verify(url)).toMatchObject({ ok: true });
  expect(await status(url)).toMatchObject({ channels: [{ name: 'latest' }], workers: undefined });
  for (const write of [() => publish(source, url), () => gc(url)])
    await expect(write()).rejects.toMatchObject({ code: 'unsupported' });
});

test.each(['packed', 'shared', 'files'])('and the deltas of the %s layout', async (layout) => {
  const [root, dir, model] = [tempDir(), tempDir(), noise(MIB)];
  const { url } = await plainServer(root);
  const next = { model: nudged(model, 0.001), kept: noise(9 * MIB, 'kept') };
  await publish(items({ ...next, model }), root, { layout });
  await pull(url, dir);
  await publish(items(next), root);
  expect((await pull(url, dir)).fetchedBytes).toBeLessThan(4096);
  expect(currentTree(dir)).toEqual(readTree(writeTree(next)));
  expect(await verify(url)).toMatchObject({ ok: true });
});

test('polls get 304s by date, and a cache that serves an old manifest takes nobody back', async () => {
  const [root, dir] = [tempDir(), tempDir()];
  await publish(items({ n: '1' }), root);
  const old = fs.readFileSync(`${root}/manifest.json`);
  await publish(items({ n: '2' }), root);
  const site = await plainServer(root);
  const consumer = stopped(createConsumer({ url: site.url, dir, interval: '1h' }));
  await consumer.start();
  await consumer.refresh();
  expect(site.requests.at(-1).code).toBe(304);
  expect(site.requests.at(-1).headers).not.toHaveProperty('cache-control');
  site.cached = old;
  await consumer.refresh();
  expect(currentText(dir, 'n')).toBe('2');
  site.cached = undefined;
  await publish(items({ n: '3' }), root);
  await consumer.refresh();
  expect(currentText(dir, 'n')).toBe('3');
});

test('a stamp that a CDN passes on is checked', async () => {
  const root = tempDir();
  await publish(items({ n: '1' }), root);
  const site = await plainServer(root);
  site.headers = { 'x-amz-meta-snapsetversion': 'f'.repeat(64) };
  await expect(pull(site.url, tempDir())).rejects.toMatchObject({
    code: 'integrity',
    message: expect.stringContaining('wrong stamp'),
  });
});

test('headers and the query go with each request, to that origin alone, and into no message', async () => {
  const root = tempDir();
  await publish(items({ n: '1' }), root);
  const site = await plainServer(root);
  const front = await serve((request, response) => {
    const allowed = request.headers['x-token'] === 'a: b' && request.url.endsWith('?sig=secret');
    response.writeHead(allowed ? 302 : 403, { location: site.url + request.url }).end();
  });
  const denied = await cli(['pull', `${front}?sig=secret`, tempDir()]);
  expect([denied.code, denied.stderr.includes('secret')]).toEqual([6, false]);
  await json('pull', `${front}?sig=secret`, tempDir(), '--header', 'X-Token: a: b');
  expect(site.requests.map(({ headers }) => headers['x-token'])).toEqual([undefined, undefined, undefined]);
  expect(await cli(['pull', front, tempDir(), '--header', 'X: a\r\nInjected: 1'])).toMatchObject({ code: 2 });
});
