import fs from 'node:fs';
import { rollback, status } from '@snapset/snapset';
import { startProxy } from '../services/proxy';
import { stopped, tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { freshUrl } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { currentText, writeTree } from '../support/trees';
import { blocksOf, paste, run } from './recipe';

const REGION = ['publish', 'mirror', 'watch'];
const AIR_GAP = ['keygen', 'carryOut', 'carryIn', 'watchInside', 'rollBack'];

function setUp() {
  const [origin, mirror, inside] = [freshUrl.s3(), freshUrl.s3(), freshUrl.s3()];
  const [cwd, dir, stick] = [tempDir(), tempDir(), tempDir()];
  const page = blocksOf('second-region', [...REGION, ...AIR_GAP], {
    's3://data/ranker': `'${origin}'`,
    's3://data-eu/ranker': `'${mirror}'`,
    's3://inside/ranker': `'${inside}'`,
    '/var/cache/ranker': dir,
    '/media/stick': stick,
  });
  const release = (code, n) => run(code, { cwd: writeTree({ 'out/n': n }, cwd) });
  const untilServed = (n) => until(() => fs.existsSync(`${dir}/current`) && currentText(dir, 'n') === n);
  return { page, origin, mirror, cwd, dir, stick, release, untilServed };
}

test('a second region takes its bytes from the mirror, follows releases, and starts in an outage', async () => {
  const { page, origin, mirror, dir, release, untilServed } = setUp();
  // Only the worker goes through this proxy.
  const proxy = stopped(await startProxy(endpoints().s3));
  const startWorker = () => paste(page.watch, { env: { AWS_ENDPOINT_URL_S3: proxy.url } });
  const isToOrigin = (request) => request.url.includes(origin.split('/')[3]);
  const liveAt = (url) => status(url).then(({ channels }) => JSON.stringify(channels));
  const untilMirrored = () => until(async () => (await liveAt(mirror)) === (await liveAt(origin)));
  await release(page.publish, '1');
  const worker = startWorker();
  await untilServed('1');
  await release(page.publish, '2');
  await untilServed('2');
  const downloads = proxy.requests.filter((request) => request.url.includes('/packs/'));
  expect(downloads.map(isToOrigin)).toEqual([false, false]);

  const mirroring = paste(page.mirror);
  await untilMirrored();
  await rollback(origin);
  await untilServed('1');
  await untilMirrored();
  await Promise.all([worker.stop(), mirroring.stop()]);

  proxy.inject = (request) => (isToOrigin(request) ? 'no-answer' : undefined);
  fs.rmSync(dir, { recursive: true });
  startWorker();
  await untilServed('1');
});

test('a stick carries an update and a rollback, and neither an old stick nor a forged release gets in', async () => {
  const { page, cwd, dir, stick, release, untilServed } = setUp();
  await run(page.keygen, { cwd });
  const worker = paste(page.watchInside, { cwd });
  const oldStick = tempDir();
  for (const n of ['1', '2']) {
    fs.cpSync(stick, oldStick, { recursive: true });
    await release(page.carryOut, n);
    await run(page.carryIn);
    await untilServed(n);
  }
  expect(await paste(page.carryIn.replace(stick, oldStick)).ended).toMatchObject({ code: 3 });

  await run(page.rollBack, { cwd });
  await run(page.carryIn);
  await untilServed('1');

  await run('snapset keygen other.key', { cwd });
  await release(page.carryOut.replace('release.key', 'other.key'), 'forged');
  await run(page.carryIn);
  await until(() => /Error: .*sign/.test(worker.seen.stderr));
  expect(currentText(dir, 'n')).toBe('1');
});
