import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { publish } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { CLI } from '../support/cli';
import { freshUrl } from '../support/datasets';
import { inFrontOf, refusal, serve } from '../support/mocks';
import { watchingThreads } from '../support/threads';
import { currentTree, MIB, noise, readTree, writeTree } from '../support/trees';

const FILES = { model: noise(27 * MIB), 'page.html': `<html>${noise(MIB).toString('hex')}` };
// One that is idle through a stall ends, and is started again.
const BY_THREADS = { code: 0, stderr: '', threads: expect.any(Number), ownPackRequests: 0 };
const run = (...words) => watchingThreads([CLI, ...words, '-q', '--threads', '2', '--stall-timeout', '2s']);
const isPack = ({ url }) => url.includes('/packs/');

/** Gives the requests for packs these faults in turn. The list empties as they are used. */
function injectInTurn(proxy, faults) {
  proxy.inject = (request) => (isPack(request) ? faults.shift() : undefined);
  return faults;
}

test('threads move the packs of S3, through every fault that may pass', async () => {
  const [proxy, url, source, dir] = [await inFrontOf('s3'), freshUrl.s3(), writeTree(FILES), tempDir()];
  const up = injectInTurn(proxy, [refusal(503, 'SlowDown'), 'drop-reply', 'no-answer']);
  expect([await run('publish', source, url), up]).toEqual([BY_THREADS, []]);
  const down = injectInTurn(proxy, [refusal(503, 'SlowDown'), 'cut-body', 'stall-body', 'no-answer', 'drop-reply']);
  expect([await run('pull', url, dir), down]).toEqual([BY_THREADS, []]);
  expect(currentTree(dir)).toEqual(readTree(source));
  // What had been handed on before a body broke off is not asked for again.
  const resumed = proxy.requests.filter(({ headers }) => /^bytes=[1-9]/.test(headers.range ?? ''));
  // A later fault may hit one of those requests, which is then repeated.
  expect(new Set(resumed.map(({ url, headers }) => `${url} ${headers.range}`)).size).toBe(2);
});

test("a refusal that a thread meets is told in the service's words", async () => {
  const [proxy, url, source] = [await inFrontOf('s3'), freshUrl.s3(), writeTree(FILES)];
  await publish(source, url);
  proxy.inject = (request) => (isPack(request) ? refusal(403, 'InvalidObjectState', 'It is cold') : undefined);
  for (const words of [
    ['pull', url, tempDir()],
    ['publish', source, url, '--full'],
  ])
    expect(await run(...words)).toMatchObject({ stderr: expect.stringContaining('It is cold'), ownPackRequests: 0 });
});

test('a rate limit and a proxy keep requests on the calling thread, and hold', async () => {
  const [proxy, url, source] = [await inFrontOf('s3'), freshUrl.s3(), writeTree(FILES)];
  for (const words of [
    ['publish', source, url],
    ['pull', url, tempDir()],
  ]) {
    const started = performance.now();
    expect(await run(...words, '--max-rate', '14MiB/s')).toMatchObject({ code: 0, ownPackRequests: 4 });
    // Only a floor, which no machine can be too slow for.
    expect(performance.now() - started).toBeGreaterThan(1800);
  }
  proxy.takeCounts();
  const through = ['--endpoint-url', 'http://127.0.0.1:9', '--proxy', proxy.url];
  proxy.inject = () => ({
    rewriteRequest: (request) => Object.assign(request, { url: request.url.replace(/^http:..[^/]+/, '') }),
  });
  expect(await run('pull', url, tempDir(), ...through)).toMatchObject({ code: 0, stderr: '', ownPackRequests: 4 });
});

test.each([
  ['packed', 'redirects', false],
  ['packed', 'compresses', true],
  ['files', 'ignores ranges', false],
])('threads pull the %s layout from a server that %s', async (layout, _habit, compresses) => {
  const [root, source, dir] = [tempDir(), writeTree(FILES), tempDir()];
  await publish(source, root, { layout });
  const url = await serve(({ url }, response) => {
    if (!url.startsWith('/moved')) return response.writeHead(302, { location: `/moved${url}` }).end('See there');
    const body = fs.readFileSync(root + url.slice('/moved'.length));
    response.setHeader('content-type', url.endsWith('.html') ? 'text/html' : 'application/octet-stream');
    if (compresses) response.setHeader('content-encoding', 'gzip');
    return response.end(compresses ? gzipSync(body, { level: 1 }) : body);
  });
  expect(await run('pull', url, dir)).toEqual(BY_THREADS);
  expect(currentTree(dir)).toEqual(readTree(source));
});
