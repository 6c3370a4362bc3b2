// The page and the metrics of many datasets, in Chromium.
import fs from 'node:fs';
import * as core from '@snapset/core';
import * as snapset from '@snapset/snapset';
import { startProxy } from '../services/proxy';
import { stopped, tempDir } from '../support/cleanup';
import { freshUrl, open } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { faintTexts, overflowing, useBrowser, writeReport } from '../support/page';
import { items } from '../support/trees';

const openPage = useBrowser();
const NAMES = '#datasets tbody td:first-child';

test('a URL with nothing becomes a dataset and then many, whose names stay text and lead to their pages', async () => {
  const url = freshUrl.s3();
  const { page, shows, textsOf, complaints } = await openPage(url);
  await shows('[role=alert]', 'No dataset was found');
  await snapset.publish(items({ n: 'own' }), url, { message: 'its own' });
  await shows('#channels', 'its own');

  const names = ['100% a+b', '<script>alert(1)</script>', 'a#b?c=d&e', `it's "ü" 日本`];
  for (const name of names) await core.publish(open(url).below(name), items({ n: name }), { message: `in ${name}` });
  await page.getByRole('link', { name: 'All datasets' }).click();
  await shows('.tiles', '5 datasets 0 need attention');
  expect((await textsOf(NAMES)).slice(1)).toEqual(names);
  for (const name of names) {
    await page.getByRole('link', { name }).click();
    await shows('#channels', `in ${name}`);
    expect(await page.evaluate(() => document.activeElement.tagName)).toBe('H1');
    await page.reload();
    await shows('#channels', `in ${name}`);
    await page.goBack();
  }
  await page.locator(`${NAMES} a`).first().click();
  await shows('#channels', 'its own');
  expect(complaints).toEqual([]);
});

test('500 datasets are shown with trouble first, and can be searched and paged', async () => {
  const root = `${tempDir()}/all`;
  const sound = `${tempDir()}/sound`;
  const { version } = await snapset.publish(items({ n: '1' }), sound, { owner: 'search-team' });
  await snapset.publish(items({ n: '1' }), `${root}/y-overdue`, { owner: 'W'.repeat(80), dueEvery: '1s' });
  for (const name of ['w-stale', 'x-failing', ...Array.from({ length: 496 }, (_, n) => `team/set-${n}`)]) {
    fs.mkdirSync(`${root}/${name}`, { recursive: true });
    fs.copyFileSync(`${sound}/manifest.json`, `${root}/${name}/manifest.json`);
  }
  writeReport(`${root}/w-stale`, 'pod', { version, heartbeatMs: 1 });
  writeReport(`${root}/x-failing`, 'pod', { version, error: { code: 'disk', message: 'No space' } });
  fs.mkdirSync(`${root}/z-damaged`);
  fs.writeFileSync(`${root}/z-damaged/manifest.json`, '{');

  const { page, shows, press, readAll, textsOf } = await openPage(root);
  await shows('.tiles', '500 datasets 4 need attention');
  expect((await textsOf('tbody tr')).slice(0, 5)).toEqual([
    expect.stringMatching(/^z-damaged unreadable ./),
    expect.stringMatching(/^y-overdue overdue W+ /),
    expect.stringMatching(/^x-failing 1 worker failing search-team \w{12} .* 1 B 1$/),
    expect.stringMatching(/^w-stale 1 worker stale /),
    expect.stringMatching(/^team\/set-0 ok .* none$/),
  ]);
  for (const width of [1001, 320]) {
    await page.setViewportSize({ width, height: 800 });
    expect(await overflowing(page)).toEqual([]);
  }
  expect(await faintTexts(page)).toEqual([]);
  expect(new Set(await readAll('datasets', NAMES, 100)).size).toBe(500);
  await press('4 need attention');
  await page.getByLabel('Search datasets').fill('search-team');
  await shows(NAMES, /^x-failing w-stale$/);
  await page.getByRole('link', { name: 'x-failing' }).click();
  await shows('#fleet', 'No space');
  await page.getByRole('link', { name: 'All datasets' }).click();
  await shows(NAMES, /^x-failing w-stale$/);

  fs.renameSync(root, `${root}-away`);
  await shows('body', /Not live .* last known state.* x-failing/);
});

test('each scrape gets fresh figures with no page open, and none while the store cannot be read', async () => {
  const url = freshUrl.s3();
  await snapset.publish(items({ n: '1' }), url, { owner: 'the "a" team' });
  const proxy = stopped(await startProxy(endpoints().s3));
  const { page, address } = await openPage(url, { env: { AWS_ENDPOINT_URL_S3: proxy.url } });
  await page.close();
  const scrape = async () => {
    const response = await fetch(`${address}/metrics`);
    return `${response.status} ${await response.text()}`;
  };
  expect(await scrape()).toMatch(/^200 .*snapset_datasets 1\n.*owner="the \\"a\\" team"/s);
  const { version } = await snapset.publish(items({ n: '2' }), url);
  await snapset.publish(items({ n: '1' }), `${url}/below`);
  expect(await scrape()).toMatch(new RegExp(`snapset_datasets 2\n.*${version}`, 's'));
  proxy.inject = () => ({ reply: 403, body: '<Error><Code>AccessDenied</Code></Error>' });
  expect(await scrape()).toMatch(/^503 [^\n]+\n$/);
  proxy.inject = () => undefined;
  expect(await scrape()).toMatch(/^200 /);
});
