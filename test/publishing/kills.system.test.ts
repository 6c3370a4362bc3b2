import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import * as core from '@snapset/core';
import { publish, pull, status, verify } from '@snapset/snapset';
import { startProxy } from '../services/proxy';
import { stopped, tempDir } from '../support/cleanup';
import { json, startCli, until } from '../support/cli';
import { freshUrl, keysOf, open, prefixesOf, rawStore } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { seededRandom } from '../support/random';
import { currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const KILLS = Number(process.env.KILLS ?? 60);
const SOURCES = 6;

function source(n) {
  const small = Array.from({ length: 300 }, (_, file) => [
    `d${file % 9}/f${file}`,
    `${file % 3 === 0 ? n : 'same'} ${file}`,
  ]);
  return writeTree({
    ...Object.fromEntries(small),
    n: `${n}`,
    model: Buffer.concat([noise(6 * MIB), noise(6 * MIB, n)]),
    link: { link: 'n' },
  });
}

const digest = (root) => createHash('sha256').update(readTree(root).join('\n')).digest('hex');

test.each(['directory', 's3'])(
  `on %s, ${KILLS / 2} kills of publishers, consumers and collectors never show a reader a mixed version`,
  async (store) => {
    const [url, dir, random] = [freshUrl[store](), tempDir(), seededRandom(store)];
    const sources = Array.from({ length: SOURCES }, (_, n) => source(n));
    const whole = new Set(sources.map(digest));
    const roles = {
      publisher: () => [
        'publish',
        random.pick(sources),
        url,
        '--keep',
        '1',
        '--grace',
        '0s',
        ...random.pick([[], ['--no-gc']]),
      ],
      consumer: () => [...random.pick([['pull'], ['watch', '--interval', '50ms']]), url, dir, '--local-grace', '0s'],
      collector: () => ['gc', url],
    };
    await json(...roles.publisher());
    await json('pull', url, dir);

    const kills = { publisher: 0, consumer: 0, collector: 0 };
    const going = () => kills.publisher + kills.consumer + kills.collector < KILLS / 2;
    const torment = async (role) => {
      // Kills fall anywhere in a run, whose length on this machine the loop finds out as it goes.
      for (let longest = 2000; going(); ) {
        const running = startCli(roles[role]());
        await Promise.race([running.ended, delay(random.below(longest))]);
        const { code, stderr } = await running.stop('SIGKILL');
        longest *= code === 'SIGKILL' ? 1.1 : 0.85;
        if (code === 'SIGKILL') kills[role]++;
        else expect({ code, stderr }).toEqual({ code: 0, stderr: expect.any(String) });
      }
    };
    const seen = new Set();
    const read = async () => {
      for (; going(); await delay(20)) {
        const root = fs.realpathSync(`${dir}/current`);
        let found;
        try {
          found = digest(root);
        } catch (error) {
          found = error;
        }
        // With no local grace, a version may be deleted under a reader, but only once it is no longer current.
        if (whole.has(found)) seen.add(found);
        else expect(fs.realpathSync(`${dir}/current`)).not.toBe(root);
      }
    };
    await Promise.all([...Object.keys(roles).map(torment), read()]);
    console.log(`${store}: kills ${JSON.stringify(kills)}; the reader saw ${seen.size} versions`);
    expect(await verify(url)).toMatchObject({ ok: true });

    // The next run needs no clean-up by hand, and in time leaves nothing behind.
    const { version } = await json('publish', sources[0], url);
    await json('pull', url, dir, '--local-grace', '0s');
    expect(currentTree(dir)).toEqual(readTree(sources[0]));
    const leftovers = ['versions', '.snapset/staging', '.snapset/trash', '.snapset/holds'].map((folder) =>
      fs.readdirSync(`${dir}/${folder}`),
    );
    expect(leftovers).toEqual([[version], [], [], []]);
    const { runtime } = open(url);
    await core.gc(
      new core.Dataset({ store: rawStore(url), runtime: { ...runtime, now: () => Date.now() + 3_600_000 } }),
    );
    expect(await prefixesOf(url)).toEqual([(await status(url)).versions[0].prefix]);
  },
  1_200_000,
);

test('a killed publish, and a killed pull, move only the unfinished part the next time', async () => {
  const [url, dir, from] = [freshUrl.s3(), tempDir(), writeTree({ model: noise(64 * MIB) })];
  const proxy = stopped(await startProxy(endpoints().s3));
  const env = { AWS_ENDPOINT_URL_S3: proxy.url };
  const killAfterFivePacks = async (args, arrived) => {
    let packs = 0;
    proxy.inject = (request) => (request.url.includes('/packs/') && ++packs > 5 ? 'no-answer' : undefined);
    const running = startCli(args, { env });
    await until(arrived);
    await running.stop('SIGKILL');
    proxy.inject = () => undefined;
    proxy.takeCounts();
    expect(await startCli(args, { env }).ended).toMatchObject({ code: 0 });
    const { up, down } = proxy.takeCounts();
    return (up + down) / MIB;
  };
  expect(
    await killAfterFivePacks(
      ['publish', from, url],
      async () => (await keysOf(url)).filter((key) => key.includes('/packs/')).length === 5,
    ),
  ).toBeLessThan(34);
  const staged = () =>
    fs
      .readdirSync(dir, { recursive: true })
      .filter((path) => path.endsWith('/model'))
      // A staged file has its full length from the start, so count what has been written into it.
      .map((path) => fs.statSync(`${dir}/${path}`).blocks * 512);
  expect(await killAfterFivePacks(['pull', url, dir], () => staged()[0] > 30 * MIB)).toBeLessThan(35);
  expect(currentTree(dir)).toEqual(readTree(from));
});

test('two consumers on one folder give correct files, and neither waits for one that is paused or dead', async () => {
  const [url, dir] = [freshUrl.directory(), tempDir()];
  const sources = [0, 1, 2, 3].map(source);
  const watchers = [0, 1].map(() =>
    startCli(['watch', url, dir, '--json', '--interval', '50ms', '--local-grace', '0s']),
  );
  const follow = async (from, followers) => {
    const { version } = await publish(from, url);
    await until(() => followers.every((watcher) => watcher.events('switch').at(-1)?.version === version));
    expect(currentTree(dir)).toEqual(readTree(from));
  };
  await follow(sources[0], watchers);
  watchers[0].child.kill('SIGSTOP');
  await follow(sources[1], [watchers[1]]);
  watchers[0].child.kill('SIGCONT');
  await follow(sources[2], watchers);
  await watchers[1].stop('SIGKILL');
  await follow(sources[3], [watchers[0]]);
  await until(() => fs.readdirSync(`${dir}/versions`).length === 1);
  expect(watchers.flatMap((watcher) => watcher.events('error'))).toEqual([]);
  await publish(items({ n: 'last' }), url);
  await Promise.all([0, 1, 2, 3].map(() => pull(url, dir, { localGrace: 0 })));
  expect(fs.readdirSync(`${dir}/current`)).toEqual(['n']);
});
