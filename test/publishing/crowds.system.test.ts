import fs from 'node:fs';
import { createConsumer, log, publish, status } from '@snapset/snapset';
import { afterTest, tempDir } from '../support/cleanup';
import { json, launch, until } from '../support/cli';
import { freshUrl, IN_DYNAMODB } from '../support/datasets';
import { items, writeTree } from '../support/trees';

test.each([
  ['directory', freshUrl.directory, []],
  ['s3', freshUrl.s3, []],
  ['azure', freshUrl.azure, []],
  ['dynamodb', freshUrl.s3, ['--manifest', IN_DYNAMODB]],
])(
  '32 publisher processes race on %s, and no commit is lost',
  async (_name, fresh, flags) => {
    const url = fresh();
    const racers = [...Array(32).keys()];
    const results = await Promise.all(racers.map((n) => json('publish', writeTree({ n: `${n}` }), url, ...flags)));
    results.sort((a, b) => b.sequence - a.sequence);
    expect(results.map(({ sequence }) => sequence)).toEqual(racers.map((n) => 32 - n));
    expect((await log(url)).map(({ version }) => version)).toEqual(results.map(({ version }) => version));
    expect(await status(url)).toMatchObject({ claims: [], versions: { length: 32 } });
  },
  300_000,
);

const PUBLISHES = Number(process.env.PUBLISHES ?? 10);

test(`500 consumers follow ${PUBLISHES} publishes with collection on, and none sees a mixed view or goes back`, async () => {
  const [url, home] = [freshUrl.directory(), tempDir()];
  const release = (n) => publish(items({ a: `${n}`, 'd/b': `${n}`, 'd/c': `${n} ${n}` }), url, { keep: 1, grace: 0 });
  await release(0);
  const wrong = [];
  let loads = 0;
  const consumers = Array.from({ length: 500 }, (_, worker) => {
    let last = -1;
    const load = (snapshot) => {
      const [a, b, c] = ['a', 'd/b', 'd/c'].map((path) => fs.readFileSync(snapshot.path(path), 'utf8'));
      if (b !== a || c !== `${a} ${a}` || Number(a) <= last) wrong.push([worker, last, a, b, c]);
      last = Number(a);
      loads++;
      return last;
    };
    return createConsumer({
      url,
      dir: `${home}/${worker}`,
      load,
      interval: '5s',
      localGrace: 0,
      gc: worker < 5,
      stallTimeout: '2m',
    });
  });
  afterTest(() => Promise.all(consumers.map((consumer) => consumer.stop())));
  await Promise.all(consumers.map((consumer) => consumer.start()));
  for (let n = 1; n <= PUBLISHES; n++) await release(n);
  await until(async () =>
    (await Promise.all(consumers.map((consumer) => consumer.use((n) => n)))).every((n) => n === PUBLISHES),
  );
  console.log(`${loads} versions were loaded`);
  expect(wrong).toEqual([]);
  expect(loads).toBeGreaterThan(1000);
}, 900_000);

const THOUSAND_VERSIONS = `
  const fs = require('node:fs');
  const { createConsumer, publish } = require('./dist/index.cjs');
  const [url, dir] = process.argv.slice(1);
  const release = (n) => publish([{ path: 'n', content: String(n) }, { path: 'same', content: 'x' }], url, { keep: 1, grace: 0 });
  (async () => {
    await release(0);
    const consumer = createConsumer({ url, dir, interval: '1h', localGrace: 0, report: 'w', load: () => Array(10_000).fill(1) });
    await consumer.start();
    const samples = [];
    for (let n = 1; n <= 1000; n++) {
      await release(n);
      await consumer.refresh();
      if (n !== 200 && n !== 1000) continue;
      await consumer.refresh();
      // Buffers are freed some time after the collection that finds them dead.
      for (const _ of [1, 2, 3]) await new Promise((resolve) => setTimeout(() => resolve(gc()), 200));
      const { heapUsed, external } = process.memoryUsage();
      // The history is meant to grow.
      const entries = (root) => fs.readdirSync(root, { recursive: true }).filter((path) => !path.startsWith('history/')).length;
      samples.push({ bytes: heapUsed + external, descriptors: fs.readdirSync('/proc/self/fd').length, local: entries(dir), stored: entries(url) });
    }
    await consumer.stop();
    console.log(JSON.stringify({ samples, counts: consumer.status().counts }));
  })();`;

test('one consumer through 1,000 versions leaks no memory, descriptors or disk', async () => {
  const { stdout, stderr } = await launch(process.execPath, [
    '--expose-gc',
    '-e',
    THOUSAND_VERSIONS,
    tempDir(),
    tempDir(),
  ]).ended;
  expect(stderr).toBe('');
  const {
    samples: [early, late],
    counts,
  } = JSON.parse(stdout);
  console.log(stdout);
  expect(counts.switches).toBe(1001);
  expect({ ...late, bytes: 0 }).toEqual({ ...early, bytes: 0 });
  // One loaded value is 80 KB, so keeping them would add 64 MB.
  expect(late.bytes - early.bytes).toBeLessThan(3_000_000);
}, 600_000);
