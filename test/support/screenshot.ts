// node scripts/run-ts.mjs test/support/screenshot.ts [FOLDER]
// Draws the pictures of docs/ui.md, from made-up datasets and fleets. With a folder, it puts whole pages there too:
// light, dark and narrow.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import * as core from '@snapset/core';
import * as snapset from '@snapset/snapset';
import { systemRuntime } from '../../packages/core/src/runtime/system';
import { launchBrowser } from './browser';
import { failOn, paperFleet } from './rollouts';

const HOUR = 3_600_000;
const root = fs.mkdtempSync(`${os.tmpdir()}/snapset-screenshot-`);
const storeOf = (name) => new core.DirectoryStore(`${root}/${name}`);
const hoursAgo = (name, hours) =>
  new core.Dataset({ store: storeOf(name), runtime: { ...systemRuntime, now: () => Date.now() - hours * HOUR } });
const controller = new AbortController();
try {
  await publishOthers();
  await publishRanker();
  await rollOutPartly();
  await draw(process.argv[2]);
} finally {
  fs.rmSync(root, { recursive: true });
}

async function publishOthers() {
  const others = [
    ['geo/ip-ranges', 'network-team', 50, 8, 340],
    ['geo/postcodes', 'maps-team', 9, 21, 12],
    ['fraud/rules', 'risk-team', 2, 1, 68],
    ['fraud/features', 'risk-team', 1, 34, 68],
    ['search/synonyms', 'search-team', 5, 3, 120],
    ['search/spelling', 'search-team', 20, 12, 120],
    ['prices/currencies', 'payments', 0.2, 1, 45],
    ['prices/tax-tables', 'payments', 3, 2, 45],
    ['translations', 'web-team', 7, 5, 0],
  ];
  for (const [name, owner, hours, mib, workers] of others) {
    const publish = (text, options) =>
      core.publish(hoursAgo(name, hours), [{ path: 'data', content: Buffer.alloc(mib << 20, text) }], {
        ...options,
        owner,
        dueEvery: '1d',
        deltas: false,
      });
    await publish(name, {});
    const behave = (report, rollout) => {
      if (rollout) failOn(report).error.message = 'The check failed: rule 17 refers to a feature that does not exist';
    };
    const fleet = paperFleet(storeOf(name), workers, { behave, heartbeatMs: 300_000 });
    await fleet.step();
    if (name !== 'fraud/rules') continue;
    await publish('next', { channel: 'next' });
    await fleet
      .rollout('next', { waves: '100%', by: 'deploy@ci' })
      .catch((error) => error.code === 'rejected' || Promise.reject(error));
    await fleet.step();
  }
}

async function publishRanker() {
  for (let day = 0; day <= 14; day++) {
    const files = {
      'model.bin': Buffer.alloc((30 + day + ((day * 7) % 5)) << 20, `${day}`),
      'config.json': `{ "threshold": 0.${50 + day} }`,
      [`tables/prices-${day}.csv`]: Buffer.alloc(900_000 + 4000 * day, 'row\n'),
      'tables/cities.csv': Buffer.alloc(200_000, 'row\n'),
    };
    const source = Object.entries(files).map(([path, content]) => ({ path, content }));
    const options = { channel: day === 14 ? 'next' : 'latest', message: `nightly run ${200 + day}`, by: 'job@batch' };
    const job = { owner: 'search-team', dueEvery: '1d', keep: 4, deltas: false };
    await core.publish(hoursAgo('ranker', (14 - day) * 24 + 1), source, { ...options, ...job });
  }
  const url = `${root}/ranker`;
  await snapset.tag(url, 'latest', 'paper-2030', { by: 'ada@lab', message: 'The model in the paper' });
  await snapset.mirror(url, `${root}/eu/ranker`);
  const { draft } = await snapset.beginDraft(url, { channel: 'next', by: 'spark@batch' });
  for (const part of ['0', '1', '2']) await snapset.addPart([{ path: part, content: part }], url, { draft, part });
}

async function rollOutPartly() {
  const behave = (report) => {
    const number = Number(report.name.split('-')[1]);
    if (number % 700 === 1)
      report.error = {
        code: 'disk',
        message: 'No space for the new version in "/data": it needs 48 MiB, and 31 MiB is free',
      };
    if (number === 77) report.error = { code: 'access_denied', message: 'The credentials have expired' };
    if (number % 170 === 2) report.stopped = true;
  };
  // The fleet's clock is hurried, and has about reached the real one by the third wave.
  const fleet = paperFleet(storeOf('ranker'), 2000, { behave, heartbeatMs: 300_000, startAt: Date.now() - 100_000 });
  let looks = 0;
  const onUpdate = ({ wave, stage }) => wave === 3 && stage === 'baking' && ++looks > 1 && controller.abort();
  await fleet
    .rollout('next', { by: 'deploy@ci', bake: '45s', signal: controller.signal, onUpdate })
    .catch((error) => error.code === 'aborted' || Promise.reject(error));
}

async function draw(folder) {
  const server = spawn(process.execPath, ['dist/cli.cjs', 'ui', root, '--json'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const browser = await launchBrowser();
  try {
    const { url } = JSON.parse((await once(server.stdout, 'data'))[0]);
    const shoot = async (path, dataset, { colorScheme = 'light', width = 1200, height = 900, fullPage = false }) => {
      const page = await browser.newPage({ colorScheme, viewport: { width, height } });
      await page.route(/api\/view/, async (route) => {
        const body = (await (await route.fetch()).text())
          .replaceAll(`file://${root}`, 's3://data')
          .replaceAll(root, 's3://data');
        await route.fulfill({ contentType: 'application/json', body });
      });
      await page.goto(`${url}/?dataset=${dataset}`);
      for (const selector of dataset ? ['#fleet tbody tr', '.changes li', '#history tbody tr'] : ['tbody tr'])
        await page.waitForSelector(selector);
      await page.screenshot({ path, fullPage });
      await page.unrouteAll({ behavior: 'wait' });
      await page.close();
    };
    await shoot('docs/ui.png', 'ranker', {});
    await shoot('docs/ui-overview.png', '', { height: 740 });
    const looks = { light: { width: 1280 }, dark: { width: 1280, colorScheme: 'dark' }, phone: { width: 390 } };
    for (const dataset of folder ? ['ranker', 'fraud/rules', ''] : [])
      for (const [name, look] of Object.entries(looks))
        await shoot(`${folder}/${dataset.split('/')[0] || 'overview'}-${name}.png`, dataset, {
          ...look,
          fullPage: true,
        });
  } finally {
    await browser.close();
    server.kill();
  }
}
