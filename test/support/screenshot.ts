// node scripts/run-ts.mjs test/support/screenshot.ts [FOLDER]
// Draws docs/ui.png, from a made-up dataset and fleet. With a folder, it puts whole pages there, light, dark and narrow.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import * as core from '@snapset/core';
import { systemRuntime } from '../../packages/core/src/runtime/system';
import { launchBrowser } from './browser';
import { paperFleet } from './rollouts';

const HOUR = 3_600_000;
const root = fs.mkdtempSync(`${os.tmpdir()}/snapset-screenshot-`);
const store = new core.DirectoryStore(root);
try {
  await publishHistory();
  await rollOutPartly();
  await draw(process.argv[2]);
} finally {
  fs.rmSync(root, { recursive: true });
}

async function publishHistory() {
  for (let day = 0; day <= 14; day++) {
    const runtime = { ...systemRuntime, now: () => Date.now() - (14 - day) * 24 * HOUR - HOUR };
    const files = {
      'model.bin': Buffer.alloc((30 + day + ((day * 7) % 5)) << 20, `${day}`),
      'config.json': `{ "threshold": 0.${50 + day} }`,
      [`tables/prices-${day}.csv`]: Buffer.alloc(900_000 + 4000 * day, 'row\n'),
      'tables/cities.csv': Buffer.alloc(200_000, 'row\n'),
    };
    const source = Object.entries(files).map(([path, content]) => ({ path, content }));
    const options = { channel: day === 14 ? 'next' : 'latest', message: `nightly run ${200 + day}`, by: 'job@batch' };
    await core.publish(new core.Dataset({ store, runtime }), source, { ...options, keep: 4, deltas: false });
  }
}

async function rollOutPartly() {
  const { version: stable } = await core.ls(new core.Dataset({ store }));
  const behave = (report, rollout) => {
    const number = Number(report.name.split('-')[1]);
    const { wave } = rollout?.release ?? {};
    const isNew = wave && core.sha256Hex(`${wave.salt}\n${report.name}`).slice(0, 12) > rollout.waves[1].bound;
    if (isNew && wave.number === 3 && number % 3 === 0) report.version = stable;
    if (number % 700 === 1)
      report.error = {
        code: 'disk',
        message: 'No space for the new version in "/data": it needs 48 MiB, and 31 MiB is free',
      };
    if (number === 77) report.error = { code: 'access_denied', message: 'The credentials have expired' };
    if (number % 170 === 2) report.stopped = true;
  };
  const fleet = paperFleet(store, 2000, { behave, heartbeatMs: 120_000, startAt: Date.now() - 30_000 });
  const controller = new AbortController();
  const onUpdate = ({ wave, ready }) => wave === 3 && ready > 500 && controller.abort();
  await fleet
    .rollout('next', { by: 'deploy@ci', bake: '10s', signal: controller.signal, onUpdate })
    .catch((error) => error.code === 'aborted' || Promise.reject(error));
}

async function draw(folder) {
  const server = spawn(process.execPath, ['dist/cli.cjs', 'ui', root, '--json'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const browser = await launchBrowser();
  try {
    const { url } = JSON.parse((await once(server.stdout, 'data'))[0]);
    const shoot = async (path, colorScheme, width, fullPage) => {
      const page = await browser.newPage({ colorScheme, viewport: { width, height: 900 } });
      await page.route(/api\/overview/, async (route) =>
        route.fulfill({ json: { ...(await (await route.fetch()).json()), url: 's3://data/ranker' } }),
      );
      await page.goto(url);
      for (const selector of ['#fleet tbody tr', '.changes li']) await page.waitForSelector(selector);
      await page.screenshot({ path, fullPage });
      await page.unrouteAll({ behavior: 'wait' });
    };
    await shoot('docs/ui.png', 'light', 1200, false);
    for (const [scheme, width] of folder
      ? [
          ['light', 1280],
          ['dark', 1280],
          ['light', 420],
        ]
      : [])
      await shoot(`${folder}/${scheme}-${width}.png`, scheme, width, true);
  } finally {
    await browser.close();
    server.kill();
  }
}
