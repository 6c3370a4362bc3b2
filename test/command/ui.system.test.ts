// A dataset's page, in Chromium.
import fs from 'node:fs';
import http from 'node:http';
import * as core from '@snapset/core';
import * as snapset from '@snapset/snapset';
import { startProxy } from '../services/proxy';
import { stopped, tempDir } from '../support/cleanup';
import { cli, json, startCli, until } from '../support/cli';
import { freshUrl } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { gate } from '../support/fleet';
import { faintTexts, overflowing, useBrowser, writeReport } from '../support/page';
import { failOn, onceIn, paperFleet } from '../support/rollouts';
import { items } from '../support/trees';

const openPage = useBrowser();
const WORKERS = '#fleet tbody td:first-child';
const GROUPS = '[aria-label="By version"] .group';
const ERRORS = '[aria-label="Errors"] .error';
const ROLLOUT = '[aria-label="Rollout to latest"]';

const range = (length, make) => Array.from({ length }, (_, n) => make(n));
const short = (id) => id.slice(0, 12);
const publish = async (url, files, options = {}) => (await snapset.publish(items(files), url, options)).version;

function startWorkers(url, names) {
  const options = { url, interval: '200ms' };
  const workers = names.map((report) => stopped(snapset.createConsumer({ ...options, dir: tempDir(), report })));
  return Promise.all(workers.map((worker) => worker.start().then(() => worker)));
}

test('all that users wrote stays text, fits a phone, and has enough contrast in light and dark', async () => {
  const url = freshUrl.directory();
  const evil = (what) => `<img src=x onerror=alert(1)>${what}${'W'.repeat(50)}`;
  const channel = 'c'.repeat(60);
  const old = await publish(url, { same: 'x', gone: 'x', grows: 'x' }, { owner: evil('owner'), dueEvery: '1d' });
  const options = { message: `${evil('message')}\u202e`, by: evil('by'), labels: { [evil('key')]: evil('value') } };
  const version = await publish(url, { same: 'x', grows: 'xxx', [evil('path')]: 'x' }, options);
  await snapset.promote(url, 'latest', { to: channel });
  await snapset.pin(url, { by: evil('pinner') });
  await snapset.tag(url, 'latest', 'kept', { message: evil('tag') });
  const name = 'ranker-inference-production-eu-west-1-7d9f8b6c5d-x7k2p';
  writeReport(url, evil('worker'), { version, channel, error: { code: evil('code'), message: evil('error') } });
  writeReport(url, name, { version: old });
  writeReport(url, 'gone', { version, heartbeatMs: 1 });
  writeReport(url, 'done', { version, stopped: true });

  const { page, address, requests, complaints, shows, textOf } = await openPage(url);
  await shows('#channels', `latest pinned release 2 ${short(version)} ${evil('message')}\\u202e`);
  await shows('.changes', `+ ${evil('path')} 1 B − gone 1 B ~ grows 1 B → 3 B`);
  await shows(WORKERS, name);
  await shows('#tags', evil('tag'));
  const text = await textOf('body');
  for (const what of ['owner', 'by', 'key', 'value', 'pinner', 'worker', 'code', 'error'])
    expect(text).toContain(evil(what));
  expect(await page.locator('main img').count()).toBe(0);
  for (const width of [1280, 1001, 768, 320]) {
    await page.setViewportSize({ width, height: 800 });
    expect(await overflowing(page)).toEqual([]);
  }
  const backgrounds = new Set();
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    expect(await faintTexts(page)).toEqual([]);
    backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  }
  expect(backgrounds.size).toBe(2);
  expect(complaints).toEqual([]);
  expect(requests.filter((request) => !request.startsWith(address))).toEqual([]);
});

test('live workers are counted as `wait` counts them, and a rollout is told as it is', async () => {
  const url = freshUrl.s3();
  const stable = await publish(url, { n: 'stable' });
  await publish(url, { n: 'next' }, { channel: 'next' });
  const workers = await startWorkers(url, ['a', 'b', 'c', 'd']);
  startCli(['watch', url, tempDir(), '--report', 'e', '--interval', '200ms']);
  await snapset.wait(url, { consumers: 5, interval: '100ms' });
  await Promise.all(workers.slice(1).map((worker) => worker.stop()));
  expect((await snapset.wait(url)).ready).toHaveLength(2);

  // The signal moves the server's clock a minute on, so that the test need not wait for the controller's silence.
  const clock = `${tempDir()}/clock.cjs`;
  fs.writeFileSync(clock, `const { now } = Date; process.on('SIGUSR2', () => { Date.now = () => now() + 60_000; });`);
  const { server, address, shows, textOf } = await openPage(url, { env: { NODE_OPTIONS: `--require ${clock}` } });
  await shows(GROUPS, `${short(stable)} latest 2 workers`);
  await shows('[aria-label="Channel latest"]', '2 of 2 workers on it');
  await shows('.tiles', '2 current 0 behind 0 failing 0 stale 3 stopped');

  await snapset.rollout(url, 'next', { waves: '100%', bake: 0 });
  await snapset.rollback(url);
  await shows(ROLLOUT, 'completed, and later rolled back');
  expect(await textOf('body')).not.toMatch(/workers run it/);
  expect((await cli(['status', url])).stdout).toMatch(/completed at .*, and later rolled back\n/);

  const controller = startCli(['rollout', url, 'next', '--waves', '1,100%', '--bake', '1h']);
  await shows('.waves', /Wave 1 1 worker in progress 1 of 1 on it Baking, 59m \d+s left Wave 2 100% waiting/);
  await controller.stop('SIGKILL');
  server.child.kill('SIGUSR2');
  await shows(ROLLOUT, /^Rollout to latest stalled .* command last reported /);
  expect(await textOf(ROLLOUT)).not.toMatch(/in progress|left/);
  expect(await (await fetch(`${address}/metrics`)).text()).toMatch(/rollout_stalled\{.*channel="latest"\} 1/);
  fs.writeFileSync(clock, 'const { now } = Date; Date.now = () => now() + 60_000;');
  const later = await cli(['status', url], { env: { NODE_OPTIONS: `--require ${clock}` } });
  expect(later.stdout).toMatch(/: stalled, in wave 1 of 2.*\nIts `snapset rollout` command has not reported since/);
});

test('the address holds the view through a reload, a link, Back and Forward, and the focus is never dropped', async () => {
  const url = freshUrl.directory();
  const first = await publish(url, { a: '1', b: '1' });
  await publish(url, { a: '2' });
  const version = await publish(url, { a: '3' });
  for (let n = 0; n < 30; n++) writeReport(url, `pod-${n}`, { version: n < 25 ? version : first });
  const { page, visit, shows, press, textsOf } = await openPage(url);
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  await press('25 current');
  await page.getByLabel('Search workers').pressSequentially('pod-1');
  await shows('#fleet', '11 matches');
  expect(await focused()).toMatch(/^Search workers/);
  await press('Next', '#fleet');
  expect(await focused()).toBe('Next');
  await page.getByLabel('Compare from').selectOption(first);
  await press('1 removed');

  const expectView = async (view) => {
    await view.shows(WORKERS, /^pod-19$/);
    await view.shows('.changes', /^− b 1 B$/);
    expect(await view.page.getByLabel('Search workers').inputValue()).toBe('pod-1');
    expect(await view.page.getByLabel('Compare from').inputValue()).toBe(first);
  };
  await expectView(await visit(page.url()));
  await page.reload();
  await expectView({ page, shows });
  for (let step = 0; step < 4; step++) await page.goBack();
  await shows('#fleet', '25 matches');
  expect(await page.getByLabel('Search workers').inputValue()).toBe('');
  for (let step = 0; step < 4; step++) await page.goForward();
  await expectView({ page, shows });

  await press(`${short(first)} latest`, '#fleet');
  expect(await textsOf(WORKERS)).toEqual(range(5, (n) => `pod-${25 + n}`));
  for (let n = 25; n < 30; n++) writeReport(url, `pod-${n}`, { version });
  await shows(GROUPS, /^\w+ latest 30 workers$/);
  expect(await focused()).toBe('By version');
});

test('in a crowd, failures show, filters are exact, and every worker, error and version can be reached', async () => {
  const url = freshUrl.directory();
  const old = await publish(url, { n: '1' });
  const version = await publish(url, { n: '2' });
  const errorOf = (code, message) => ({ channel: 'production-eu', version, error: { code, message } });
  for (let n = 0; n < 1966; n++) writeReport(url, `ranker-${n}`, { version });
  for (let n = 0; n < 34; n++) {
    const error = { code: 'rejected', message: `It has no table ${n % 10}` };
    writeReport(url, `old-ranker-1-${n}`, { version: old, error: n < 30 ? error : undefined });
  }
  for (let n = 0; n < 1505; n++)
    writeReport(url, `pod-${n}`, errorOf('disk', `No space in "/srv/pod-${n}/data" on 10.0.${n >> 8}.${n % 256}`));
  for (const path of ['/data/0001', '/data/0002']) writeReport(url, `x${path}`, errorOf('internal', `ENOENT ${path}`));
  for (let n = 0; n < 12; n++) writeReport(url, `other-${n}`, { channel: 'prod', version: core.sha256Hex(`${n}`) });
  writeReport(url, 'twin', { channel: 'production-eu', version: core.sha256Hex('0') });

  const { page, address, shows, press, readAll, textsOf } = await openPage(url);
  await shows(GROUPS, `${short(old)} latest 30 failing 4 behind 34 workers`);
  expect(await page.locator('*').count()).toBeLessThan(1000);
  expect((await (await fetch(`${address}/api/view`)).text()).length).toBeLessThan(20_000);

  await press(/^1,505 No space in "\/srv\/<worker>\/data" on …/);
  expect(await readAll('workers', WORKERS, 1000)).toEqual(range(1505, (n) => `pod-${n}`));
  const errors = await readAll('errors', ERRORS);
  expect(errors).toHaveLength(13);
  expect(errors.slice(-2)).toEqual([
    expect.stringMatching(/^1 ENOENT .*0001/),
    expect.stringMatching(/^1 ENOENT .*0002/),
  ]);

  await page.goto(address);
  expect(await readAll('version groups', GROUPS, 100)).toHaveLength(16);
  await press(`${short(core.sha256Hex('0'))} prod 1 behind`);
  expect(await textsOf(WORKERS)).toEqual(['other-0']);

  await page.goto(`${address}/?search=ranker-1`);
  await shows(WORKERS, /^ranker-1 old-ranker-1-0 /);
  await page.getByLabel('Search workers').fill('disk');
  await shows('#fleet', '1,505 matches');
});

test('a comparison says what `diff` says, can be read to its end, and stays through a publish', async () => {
  const url = freshUrl.s3();
  const files = (length, content) =>
    Object.fromEntries(range(length, (n) => [`f${String(n).padStart(4, '0')}`, content]));
  const first = await publish(url, files(5005, 'a'));
  const { page, shows, press, readAll, textsOf } = await openPage(url);
  await shows('.comparison', '5,005 added 0 changed 0 removed');

  const second = await publish(url, files(5000, 'b'));
  await shows('#channels', short(second));
  await until(() => page.url().includes(`to=${short(first)}`));
  await shows('.comparison', '5,005 added');
  await press('Show the newest version');
  await shows('.comparison', '0 added 5,000 changed 5 removed');
  await press('5 removed');
  expect(await textsOf('.changes code')).toEqual(range(5, (n) => `f500${n}`));
  await press('5,000 changed');
  await press('Last', '.comparison');
  expect((await textsOf('.changes code')).at(-1)).toBe('f4999');
  await page.getByLabel('Filter paths').fill('f49');
  await shows('.comparison', '1–10 of 100');
  expect(await readAll('changes', '.changes code', 100)).toHaveLength(100);
  await page.getByLabel('Compare to').selectOption(first);
  await shows('.comparison', '5,005 added');
});

test('after a rollback, the comparison is that of `diff`, and a report that cannot be read is named', async () => {
  const url = freshUrl.directory();
  await publish(url, { a: '1' });
  await publish(url, { a: '1', bad: '1' });
  await snapset.rollback(url);
  await publish(url, { a: '2' });
  writeReport(url, 'from-the-future', { format: 99 });
  const { shows } = await openPage(url);
  await shows('.comparison', '0 added 1 changed 0 removed');
  await shows('main', /not readable reports.*from-the-future/);
});

test("every one of a rollout's 68 failures can be reached, while it runs and after it has failed", async () => {
  const url = freshUrl.directory();
  await publish(url, { n: 'stable' });
  await publish(url, { n: 'next' }, { channel: 'next' });
  const behave = onceIn((report) => (Number(report.name.slice(7)) < 68 ? failOn(report) : undefined));
  const fleet = paperFleet(new core.DirectoryStore(url), 70, { behave });
  const stop = new AbortController();
  const onUpdate = ({ failed }) => failed === 68 && stop.abort();
  const running = fleet.rollout('next', { waves: '100%', maxFailures: 100, signal: stop.signal, onUpdate });
  await expect(running).rejects.toMatchObject({ code: 'aborted' });
  const { shows, readAll } = await openPage(url);
  const names = range(68, (n) => `worker-${n}`);
  await shows(ROLLOUT, '68 FAILURES');
  expect(await readAll('failures', `${ROLLOUT} td:first-child`)).toEqual(names);

  await expect(fleet.rollout('next', { maxFailures: 0 })).rejects.toThrow('68 workers failed');
  await fleet.step();
  await shows(ROLLOUT, 'failed, and rolled back');
  await shows('.tiles', '70 current');
  expect(await readAll('failures', `${ROLLOUT} td:first-child`, 100)).toEqual(names);
});

test('the whole history, and all versions, tags, drafts, parts and mirrors can be read', async () => {
  const url = freshUrl.directory();
  for (let n = 0; n < 12; n++) await publish(url, { n: `${n}` }, { owner: 'search-team', dueEvery: '1s' });
  for (let n = 0; n < 30; n++) await snapset.pin(url).then(() => snapset.unpin(url));
  const mirror = freshUrl.directory();
  await snapset.mirror(url, mirror);
  for (let n = 0; n < 11; n++) await snapset.tag(url, 'latest', `tag-${n}`);
  const drafts = [];
  for (let n = 0; n < 6; n++) drafts.push((await snapset.beginDraft(url)).draft);
  await Promise.all(range(51, (n) => snapset.addPart(items({ [n]: '' }), url, { draft: drafts[0], part: `${n}` })));
  const [folder] = fs.readdirSync(`${url}/history`).filter((name) => /^\w{32}$/.test(name));
  fs.rmSync(`${url}/history/${folder}/0000000005.json`);

  const { shows, readAll, textOf } = await openPage(url);
  await shows('.facts', /Owner search-team Due every 1s Last run .* overdue/);
  await shows('#history', 'of 71');
  const logged = (await json('log', url, '--all')).map(({ number }) => `${number}`);
  expect(await readAll('history', '#history tbody td:first-child', 100)).toEqual(logged);
  await shows('#history', 'Some entries before this one were not kept');
  expect(await readAll('versions', '#versions tbody tr')).toHaveLength(12);
  expect(new Set(await readAll('tags', '#tags tbody td:first-child')).size).toBe(11);
  expect(new Set(await readAll('parts', '.parts li')).size).toBe(51);
  expect(await readAll('drafts', '#drafts code')).toEqual(drafts);
  expect(await textOf('#mirrors tbody')).toContain(`${mirror} behind`);
  await (await openPage(mirror)).shows('main', /This is a read-only mirror of \S+store\. It last changed/);
});

describe('in an outage', () => {
  const denied = { reply: 403, body: '<Error><Code>AccessDenied</Code></Error>' };
  const kinds = {
    'a directory that has gone': async () => {
      const url = freshUrl.directory();
      return { url, begin: () => fs.renameSync(url, `${url}-away`), end: () => fs.renameSync(`${url}-away`, url) };
    },
    'S3 that denies access': async () => {
      const proxy = stopped(await startProxy(endpoints().s3));
      const setFault = (fault) => Object.assign(proxy, { inject: () => fault });
      const env = { AWS_ENDPOINT_URL_S3: proxy.url };
      return { url: freshUrl.s3(), env, begin: () => setFault(denied), end: () => setFault(undefined) };
    },
  };

  test.each(Object.keys(kinds))('of %s, the last state is marked as such, and then all recovers', async (kind) => {
    const { url, env, begin, end } = await kinds[kind]();
    const first = await publish(url, { a: '1', b: '1' });
    await publish(url, { a: '2' });
    await publish(url, { a: '3' }, { message: 'the third' });
    const [worker] = await startWorkers(url, ['pod']);
    await worker.stop();
    const { page, shows, textOf } = await openPage(url, { env });
    await shows(WORKERS, 'pod');
    begin();
    await shows('[role=alert]', 'This is the last known state');
    await page.getByLabel('Compare from').selectOption(first);
    await shows('.comparison .notice', /no longer be found|denied/i);
    await page.reload();
    await shows('body', /Not live .* the third .* pod stopped/);
    expect(await textOf('body')).not.toMatch(/Nothing has been published|No worker has sent|cannot be listed/);
    end();
    await shows('.comparison', '0 added 1 changed 1 removed');
    await shows('.masthead', /Mirrors live$/);
  });

  test('of a store that hangs, or of its own server, the page is not live until that is over', async () => {
    const url = freshUrl.s3();
    await publish(url, { n: '1' }, { message: 'the first' });
    const proxy = stopped(await startProxy(endpoints().s3));
    const { server, shows, textOf } = await openPage(url, { env: { AWS_ENDPOINT_URL_S3: proxy.url } });
    await shows('#channels', 'the first');
    const { opened, open } = gate();
    proxy.inject = () => opened;
    await shows('body', /Not live The store does not answer.* the first/);
    open();
    await until(async () => (await textOf('[role=alert]')) === '');

    server.child.kill('SIGSTOP');
    await shows('body', /Not live This page has lost its server.* the first/);
    server.child.kill('SIGCONT');
    await shows('.masthead', /Mirrors live$/);
    expect([...new Set(proxy.requests.map(({ method }) => method))]).toEqual(['GET']);
    expect((await server.stop()).code).toBe(0);
  });
});

test('it binds to loopback, answers only to its own names, only reads, and lets no script in', async () => {
  const { page, address } = await openPage(freshUrl.directory());
  const { hostname, port } = new URL(address);
  const statusOf = (options) =>
    new Promise((resolve, reject) => {
      const request = http.request({ host: hostname, port, path: '/api/view', agent: false, ...options });
      request
        .on('response', (reply) => resolve(reply.resume().statusCode))
        .on('error', reject)
        .end();
    });
  const hosts = [
    `localhost:${port}`,
    '[::1]:80',
    'evil.example',
    `127.0.0.1.evil.example:${port}`,
    'localhost@evil.example',
    '10.0.0.1',
  ];
  expect([hostname, await Promise.all(hosts.map((host) => statusOf({ headers: { host } })))]).toEqual([
    '127.0.0.1',
    [200, 200, 403, 403, 403, 403],
  ]);
  const others = [
    { method: 'POST' },
    { headers: { 'sec-fetch-site': 'cross-site' } },
    { path: '/../package.json' },
    { path: '/metrics', headers: { host: 'evil.example' } },
    ...['..', 'a/../..', '/etc', '..%5Cb', '%2E%2E'].map((name) => ({ path: `/api/view?dataset=${name}` })),
  ];
  expect(await Promise.all(others.map(statusOf))).toEqual([405, 403, 404, 403, 400, 400, 400, 400, 400]);
  await expect(page.addScriptTag({ content: 'window.ran = true' })).rejects.toThrow(
    /TrustedScript|Content Security Policy/,
  );
});
