// The page, in Chromium.
import fs from 'node:fs';
import http from 'node:http';
import { pin, publish, rollback } from '@snapset/snapset';
import { reportKey } from '../../packages/core/src/format/report';
import { startProxy } from '../services/proxy';
import { launchBrowser } from '../support/browser';
import { afterTest, stopped, tempDir } from '../support/cleanup';
import { startCli, until } from '../support/cli';
import { freshUrl } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { items } from '../support/trees';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

async function openPage(url, { flags = [], env } = {}) {
  const server = startCli(['ui', url, '--json', ...flags], { env });
  const { url: address } = await until(() => server.events('listening')[0]);
  const page = await browser.newPage();
  afterTest(() => page.close());
  const [requests, complaints] = [[], []];
  page.on('request', (request) => requests.push(request.url()));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('dialog', (dialog) => complaints.push('a dialog') && dialog.dismiss());
  await page.goto(address);
  const textOf = async (selector) => (await page.locator(selector).allInnerTexts()).join('\n').replace(/\s+/g, ' ');
  const shows = (selector, text) => until(async () => (await textOf(selector)).includes(text));
  return { page, server, address, requests, complaints, textOf, shows };
}

function writeReport(url, name, fields) {
  const report = {
    format: 1,
    name,
    channel: 'latest',
    heartbeatMs: 3_600_000,
    at: new Date().toISOString(),
    ...fields,
  };
  fs.mkdirSync(`${url}/consumers`, { recursive: true });
  fs.writeFileSync(`${url}/${reportKey(name)}`, JSON.stringify(report));
}

test('it shows channels, sizes, changes and the log, and all that users wrote stays text', async () => {
  const url = freshUrl.directory();
  const evil = (what) => `<img src=x onerror=alert(1)>${what}`;
  const first = await publish(items({ same: 'x', gone: 'x', grows: 'x' }), url);
  await publish(items({ same: 'x', grows: 'xx' }), url);
  const options = { message: `${evil('message')}\u202e`, by: evil('by'), labels: { [evil('key')]: evil('value') } };
  const { version } = await publish(items({ same: 'x', grows: 'xxx', [evil('path')]: 'x' }), url, options);
  await pin(url, { by: evil('pinner') });
  writeReport(url, evil('worker'), { version, error: { code: evil('code'), message: evil('error') } });

  const { page, address, requests, complaints, shows, textOf } = await openPage(url);
  await shows('#channels', `latest pinned release 3 ${version.slice(0, 12)} ${evil('message')}\\u202e`);
  await shows('.comparison', '1 added 1 changed 0 removed');
  await page.getByLabel('Compare from').selectOption(first.version);
  await shows('.changes', `+ ${evil('path')} 1 B − gone 1 B ~ grows 1 B → 3 B`);
  await shows('#fleet table', evil('worker'));
  const text = await textOf('body');
  for (const what of ['by', 'key', 'value', 'pinner', 'code', 'error']) expect(text).toContain(evil(what));
  expect(await page.locator('.plot button').evaluateAll((bars) => bars.map(({ style }) => style.height))).toEqual([
    '60%',
    '60%',
    '100%',
  ]);
  expect([await page.locator('#log tbody tr').count(), await page.locator('main img').count()]).toEqual([4, 0]);
  expect([complaints, requests.filter((request) => !request.startsWith(address))]).toEqual([[], []]);
});

test("a rollout's waves are live", async () => {
  const url = freshUrl.directory();
  await publish(items({ n: 'stable' }), url);
  await publish(items({ n: 'next' }), url, { channel: 'next' });
  for (const name of ['a', 'b']) startCli(['watch', url, tempDir(), '--report', name]);
  const { shows } = await openPage(url);
  await shows('.tiles', '2 current');
  const controller = startCli(['rollout', url, 'next', '--waves', '1,100%']);
  await shows('.waves', 'Wave 1 1 worker in progress 1 of 1 on it');
  await shows('.waves', 'Wave 2 100% waiting');
  await rollback(url, { message: 'scores look wrong' });
  await shows('[aria-label="Rollout to latest"]', 'not reached scores look wrong');
  expect((await controller.ended).code).toBe(1);
});

test('10,000 workers are grouped and searched, and neither the page nor an answer grows with them', async () => {
  const url = freshUrl.directory();
  const [{ version: old }, { version }] = [
    await publish(items({ n: '1' }), url),
    await publish(items({ n: '2' }), url),
  ];
  for (let n = 0; n < 10_000; n++) {
    const error =
      n % 100 === 0 ? { code: 'disk', message: `No space in "/srv/pod-${n}/data" on 10.0.0.${n % 251}` } : undefined;
    writeReport(url, `pod-${n}`, { version: n % 10 === 0 ? old : version, error });
  }
  const { page, address, shows } = await openPage(url);
  await shows('.tiles', '9,000 current 900 behind 100 failing 0 stale');
  expect(await page.locator('button.error').allInnerTexts()).toEqual([expect.stringMatching(/^100\s+No space in/)]);
  await page.locator('button.error').click();
  await shows('#fleet [role=status]', '10 of 100');
  await page.getByLabel('Search workers').fill('POD-9900');
  await shows('#fleet [role=status]', '1 match');
  await shows('#fleet tbody', `pod-9900 failing latest ${old.slice(0, 12)}`);
  expect(await page.locator('*').count()).toBeLessThan(1000);
  expect((await (await fetch(`${address}/api/overview`)).text()).length).toBeLessThan(10_000);
});

test('it says when the store or its own server has gone, keeps what it had, and recovers', async () => {
  const url = freshUrl.s3();
  const proxy = stopped(await startProxy(endpoints().s3));
  const { server, shows, textOf } = await openPage(url, {
    flags: ['--stall-timeout', '4s'],
    env: { AWS_ENDPOINT_URL_S3: proxy.url },
  });
  await shows('[role=alert]', 'There is no dataset here');
  await publish(items({ n: '1' }), url, { message: 'the first' });
  await shows('#channels', 'the first');
  proxy.inject = () => 'no-answer';
  await shows('[role=alert]', 'The store is unreachable');
  expect(await textOf('#channels')).toContain('the first');
  proxy.inject = () => undefined;
  await until(async () => (await textOf('[role=alert]')) === '');
  expect([...new Set(proxy.requests.map(({ method }) => method))]).toEqual(['GET']);
  expect((await server.stop()).code).toBe(0);
  await shows('[role=alert]', 'This page has lost its server');
});

test("it follows the system's theme", async () => {
  const { page } = await openPage(freshUrl.directory());
  const brightness = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    return page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  };
  expect(await brightness('light')).toBeGreaterThan(200);
  expect(await brightness('dark')).toBeLessThan(50);
});

test('it binds to loopback, answers only to its own names, only reads, and lets no script in', async () => {
  const { page, address } = await openPage(freshUrl.directory());
  const { hostname, port } = new URL(address);
  const statusOf = (options) =>
    new Promise((resolve, reject) => {
      const request = http.request({ host: hostname, port, path: '/api/overview', agent: false, ...options });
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
    { path: '/api/diff?from=x' },
    { path: '/api/workers?limit=%' },
  ];
  expect(await Promise.all(others.map(statusOf))).toEqual([405, 403, 404, 400, 400]);
  await expect(page.addScriptTag({ content: 'window.ran = true' })).rejects.toThrow(
    /TrustedScript|Content Security Policy/,
  );
});
