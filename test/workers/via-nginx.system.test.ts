// Workers with --via, and nginx run from examples/nginx-cache.conf.
import { publish, tag } from '@snapset/snapset';
import { startNginx, startNginxCache } from '../services/nginx';
import { startProxy } from '../services/proxy';
import { stopped, tempDir } from '../support/cleanup';
import { cli, json } from '../support/cli';
import { currentTree, MIB, noise, readTree, writeTree } from '../support/trees';

const WORKERS = 5;
const SET_BYTES = 20 * MIB;

/** The origin is a static server behind a proxy that counts. Its latency makes the requests of cold workers overlap. */
async function setUp(layout = 'packed') {
  const root = tempDir();
  const source = writeTree({ 'day=1/ü 100% +?.bin': noise(SET_BYTES), 'config.json': '{}', empty: '' });
  await publish(source, `${root}/ranker`, { layout });
  const server = stopped(await startNginx(root));
  const origin = stopped(await startProxy(server.url, { latencyMs: 200 }));
  const cache = stopped(await startNginxCache(origin.url));
  const url = `${origin.url}/ranker`;
  const via = `${cache.url}/ranker`;
  const pull = async (...flags) => {
    const dir = tempDir();
    const { sources } = await json('pull', url, dir, '--via', via, ...flags);
    expect(currentTree(dir)).toEqual(readTree(source));
    return Object.fromEntries(sources.map((each) => [each.role, each]));
  };
  return { folder: `${root}/ranker`, source, origin, cache, url, via, pull };
}

test.each(['packed', 'files'])('in the %s layout, cold workers cost the origin one copy', async (layout) => {
  const { origin, via, pull } = await setUp(layout);
  const pulls = await Promise.all(Array.from({ length: WORKERS }, () => pull()));
  const { down } = origin.takeCounts();
  expect(down).toBeGreaterThan(SET_BYTES);
  expect(down).toBeLessThan(1.1 * SET_BYTES);
  for (const sources of pulls) {
    expect(sources.via).toMatchObject({ url: via, failures: 0 });
    expect(sources.via.bytes).toBeGreaterThanOrEqual(SET_BYTES);
    expect(sources.origin.bytes).toBeLessThan(0.01 * SET_BYTES);
  }

  await pull();
  expect(new Set(origin.requests.map(({ url }) => url))).toEqual(new Set(['/ranker/manifest.json']));
});

test("a tag's objects are cached too", async () => {
  const { folder, origin, pull } = await setUp();
  await tag(folder, 'latest', 'kept');
  await pull('--version', 'kept');
  expect(origin.requests.some(({ url }) => /^\/ranker\/tags\/kept\/.*\/packs\//.test(url))).toBe(true);
  origin.takeCounts();
  await pull('--version', 'kept');
  expect(origin.takeCounts().down).toBeLessThan(0.01 * SET_BYTES);
});

test.each([404, 503])('a %i is not cached, even if its headers allow that', async (reply) => {
  const { origin, pull } = await setUp();
  // Only the cache adds a slice's range to the request for an index.
  const isFromCache = ({ headers }) => headers.range === `bytes=0-${4 * MIB - 1}`;
  origin.inject = (request) =>
    isFromCache(request) ? { reply, headers: { 'cache-control': 'max-age=3600' } } : undefined;
  expect((await pull()).via.failures).toBe(1);

  origin.inject = () => undefined;
  const { via } = await pull();
  expect(via.failures).toBe(0);
  expect(via.bytes).toBeGreaterThanOrEqual(SET_BYTES);
});

test('the cache does not serve the manifest', async () => {
  const { via } = await setUp();
  expect((await fetch(`${via}/manifest.json`)).status).toBe(403);
});

test('a dead cache does not stop a pull, which says where its bytes came from', async () => {
  const { source, cache, url, via } = await setUp();
  await cache.stop();
  const dir = tempDir();
  const { code, stdout, stderr } = await cli(['pull', url, dir, '--via', via, '--json']);
  expect(code).toBe(0);
  expect(currentTree(dir)).toEqual(readTree(source));
  expect(stdout + stderr).toContain(`another source than ${via}`);
  const { sources } = JSON.parse(stdout);
  expect(sources).toMatchObject([
    { role: 'origin', url, failures: 0 },
    { role: 'via', url: via, bytes: 0, failures: 1 },
  ]);
  expect(sources[0].bytes).toBeGreaterThanOrEqual(SET_BYTES);
});
