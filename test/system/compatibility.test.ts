// 0.1.0, built from this repository's history, beside the code in this checkout.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { resolve } from 'node:path';
import { tempDir } from '../support/cleanup';
import { launch, until } from '../support/cli';
import { freshUrl, IN_DYNAMODB, prefixesOf } from '../support/datasets';
import { nudged } from '../support/edits';
import { buildRelease } from '../support/releases';
import { currentText, currentTree, MIB, noise, readTree, writeTree } from '../support/trees';

const roots = { old: '', new: resolve('.') };
const BOTH = ['old', 'new'];

beforeAll(() => {
  roots.old = buildRelease('538f1a2');
}, 600_000);
afterAll(() => fs.rmSync(roots.old, { recursive: true, force: true }));

const start = (release, ...args) => launch(process.execPath, [`${roots[release]}/dist/cli.cjs`, ...args]);

async function run(release, ...args) {
  const { code, stdout, stderr } = await start(release, ...args, '--json').ended;
  if (code !== 0) throw new Error(`The ${release} snapset ${args.join(' ')} exited with ${code}: ${stderr}`);
  return JSON.parse(stdout);
}

const model = noise(2 * MIB);
const treeOf = (n) =>
  writeTree({ n: `${n}`, model: Buffer.concat([noise(100, n), model]), 'd/link': { link: '../n' } });

test('the two are different releases', async () => {
  const versions = await Promise.all(BOTH.map(async (release) => (await start(release, '--version').ended).stdout));
  expect(versions).toEqual(['0.1.0\n', `${JSON.parse(fs.readFileSync('package.json', 'utf8')).version}\n`]);
  expect(versions[0]).not.toBe(versions[1]);
});

test.each([
  ['a directory', freshUrl.directory, []],
  ['S3, with the manifest in DynamoDB', freshUrl.s3, ['--manifest', IN_DYNAMODB]],
])(
  'on %s and in one folder, either is the publisher, the worker and the collector, signed',
  async (_name, fresh, flags) => {
    const [url, dir, key] = [fresh(), tempDir(), `${tempDir()}/key`];
    await run('old', 'keygen', key);
    const roles = BOTH.flatMap((publisher) =>
      BOTH.flatMap((worker) => BOTH.map((collector) => [publisher, worker, collector])),
    );
    for (const [n, [publisher, worker, collector]] of roles.entries()) {
      const source = treeOf(n);
      const { version, prefix } = await run(publisher, 'publish', source, url, '--no-gc', '--sign', key, ...flags);
      const { fetchedBytes } = await run(worker, 'pull', url, dir, '--local-grace', '0s', '--trust', `${key}.pub`);
      await run(collector, 'gc', url, '--keep', '1', '--grace', '0s');
      expect(currentTree(dir)).toEqual(readTree(source));
      if (n > 0) expect(fetchedBytes).toBeLessThanOrEqual(MIB + 1);
      expect([await prefixesOf(url), fs.readdirSync(`${dir}/versions`)]).toEqual([[prefix], [version]]);
    }
    for (const release of BOTH)
      for (const place of [url, dir]) expect(await run(release, 'verify', place)).toMatchObject({ ok: true });
  },
  300_000,
);

test.each([BOTH, BOTH.toReversed()])(
  'both watch one folder and collect, while the %s one publishes and the %s one operates',
  async (publisher, operator) => {
    const [url, dir] = [freshUrl.directory(), tempDir()];
    const release = (n, ...flags) =>
      run(publisher, 'publish', treeOf(n), url, '--keep', '2', '--grace', '0s', ...flags);
    await release(0);
    const watchers = BOTH.map((name) =>
      start(name, 'watch', url, dir, '--json', '--gc', '--report', name, '--interval', '100ms', '--local-grace', '0s'),
    );
    const expectRuns = async (n) => {
      for (const name of BOTH) expect((await run(name, 'wait', url, '--consumers', '2')).ready).toEqual(['new', 'old']);
      expect(currentText(dir, 'n')).toBe(`${n}`);
    };
    await release(1);
    await expectRuns(1);
    await run(operator, 'rollback', url, '--pin');
    await expectRuns(0);
    await release(2);
    await expectRuns(0);
    await run(operator, 'unpin', url);
    await expectRuns(2);

    await release(3, '--activate-in', '1h');
    const { version } = await release(4, '--activate-in', '1h');
    await until(() => watchers.every((watcher) => watcher.events('staged').at(-1)?.version === version));
    await run(operator, 'promote', url, version, '--to', 'latest');
    await expectRuns(4);
    for (const watcher of watchers) {
      expect(await watcher.stop()).toMatchObject({ code: 0 });
      expect(watcher.events('error').filter(({ error }) => !/collected|is missing/.test(error.message))).toEqual([]);
    }
    for (const name of BOTH) expect(await run(name, 'verify', dir)).toMatchObject({ ok: true, version });
  },
  300_000,
);

test("0.1.0 spares a new worker's fixed version, does not wait for it, and does not release what was rolled back", async () => {
  const url = freshUrl.directory();
  const { version } = await run('new', 'publish', treeOf(0), url, '--keep', '1', '--grace', '0s');
  start('new', 'watch', url, tempDir(), '--version', version, '--report', 'fixed');
  start('new', 'watch', url, tempDir(), '--report', 'follower');
  await until(async () => (await run('old', 'status', url)).workers.filter((worker) => worker.version).length === 2);
  expect((await run('old', 'publish', treeOf(1), url)).gc.retired).toEqual([]);
  expect((await run('old', 'wait', url)).ready).toEqual(['follower']);
  await run('old', 'rollback', url, '--pin');
  await run('old', 'publish', treeOf(1), url);
  expect(await run('new', 'unpin', url)).toMatchObject({ version, live: true });
});

test.each(['packed', 'files'])(
  '0.1.0 ignores deltas, builds on their version, and collects them (%s)',
  async (layout) => {
    const [url, oldDir, newDir] = [freshUrl.directory(), tempDir(), tempDir()];
    for (const [n, publisher] of ['old', 'new', 'old'].entries()) {
      const source = writeTree({ model: nudged(model, 0.001, n) });
      const { prefix } = await run(publisher, 'publish', source, url, '--layout', layout, '--no-gc');
      await run('old', 'gc', url, '--keep', '1', '--grace', '0s');
      await run('old', 'pull', url, oldDir);
      const { fetchedBytes } = await run('new', 'pull', url, newDir);
      expect([fetchedBytes < 20_000, await prefixesOf(url)]).toEqual([publisher === 'new', [prefix]]);
      expect([oldDir, newDir].map(currentTree)).toEqual([readTree(source), readTree(source)]);
      expect((await run('new', 'status', url)).storedBytes).toBeGreaterThan(2 * MIB);
    }
  },
);

test('the shared layout waits for 0.1.0 workers to go, shuts 0.1.0 out clearly, and lets it back in', async () => {
  const [url, dir] = [freshUrl.directory(), tempDir()];
  await run('old', 'publish', treeOf(0), url, '--keep', '1', '--grace', '0s');
  const worker = start('old', 'watch', url, dir, '--report', 'elder');
  await run('new', 'wait', url);
  await expect(run('new', 'publish', treeOf(1), url, '--layout', 'shared')).rejects.toThrow('exited with 1');
  await worker.stop();
  await run('new', 'publish', treeOf(1), url, '--layout', 'shared');
  const before = await prefixesOf(url);
  for (const words of [
    ['gc', url],
    ['pull', url, dir],
    ['publish', treeOf(2), url],
  ])
    expect(await start('old', ...words).ended).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('has format 2'),
    });
  expect([before.length, await prefixesOf(url)]).toEqual([2, before]);
  await run('new', 'pull', url, dir);
  await run('new', 'publish', treeOf(2), url, '--layout', 'packed');
  await run('old', 'pull', url, dir);
  expect(currentTree(dir)).toEqual(readTree(treeOf(2)));
});

test('every command and option of 0.1.0 is still there', async () => {
  const help = async (release, ...command) => (await start(release, ...command, '--help').ended).stdout;
  const commands = [...(await help('old')).matchAll(/^ {2}([a-z-]+) \[options\]/gm)].map((match) => match[1]);
  expect(commands).toHaveLength(18);
  for (const command of commands) {
    const [before, now] = await Promise.all(
      BOTH.map(async (release) =>
        (await help(release, command)).match(/^(Usage: .*| {2}(-\w, )?--[a-z-]+( <\S+>)?)/gm),
      ),
    );
    expect(now).toEqual(expect.arrayContaining(before));
  }
});

test('a program written for 0.1.0 compiles and runs unedited, with the same results', () => {
  const outputs = BOTH.map((release) => {
    const links = { 'node_modules/snapset': roots[release], 'node_modules/@types': resolve('node_modules/@types') };
    const project = writeTree(Object.fromEntries(Object.entries(links).map(([path, link]) => [path, { link }])));
    fs.copyFileSync('test/fixtures/program-0.1.0/program.mts', `${project}/program.mts`);
    const inProject = (...words) => execFileSync(words[0], words.slice(1), { cwd: project, encoding: 'utf8' });
    inProject(
      resolve('node_modules/.bin/tsc'),
      '--strict',
      '--skipLibCheck',
      '--module',
      'node16',
      '--target',
      'es2022',
      'program.mts',
    );
    return inProject(process.execPath, 'program.mjs', tempDir()).split('\n');
  });
  expect(outputs[0].length).toBeGreaterThan(15);
  expect(outputs[1]).toEqual(outputs[0]);
});

test('every name that 0.1.0 exported is still exported', () => {
  for (const file of ['index.d.ts', 'testing.d.ts']) {
    const [before, now] = BOTH.map((release) => {
      const text = fs.readFileSync(`${roots[release]}/dist/${file}`, 'utf8');
      return [...text.matchAll(/^export (?:declare \w+ |\{ \w+ as )(\w+)/gm)].map((match) => match[1]);
    });
    expect(before.length).toBeGreaterThan(3);
    expect(now).toEqual(expect.arrayContaining(before));
  }
});

test('in a rollout, a 0.1.0 worker goes last, its publisher is held, and its collector spares both versions', async () => {
  const [url, key, dirs] = [freshUrl.directory(), `${tempDir()}/key`, { old: tempDir(), new: tempDir() }];
  await run('old', 'keygen', key);
  const publish = (n, ...flags) =>
    run('old', 'publish', treeOf(n), url, '--sign', key, '--keep', '1', '--grace', '0s', ...flags);
  const texts = () => BOTH.map((name) => currentText(dirs[name], 'n'));
  await publish(0);
  const watchers = BOTH.map((name) =>
    start(
      name,
      'watch',
      url,
      dirs[name],
      '--json',
      '--report',
      name,
      '--report-interval',
      '2s',
      '--trust',
      `${key}.pub`,
    ),
  );
  await run('new', 'wait', url, '--consumers', '2');
  const { version } = await publish(1, '--channel', 'next');
  const rollout = (...flags) => ['rollout', url, version, '--sign', key, ...flags];
  const controller = start('new', ...rollout('--bake', '1h'));
  await until(() => controller.seen.stderr.includes('baking'));
  await controller.stop('SIGKILL');
  await watchers[1].stop();

  await run('old', 'remove-channel', url, 'next');
  const held = await publish(2);
  expect([held.live, held.pinned, texts(), (await prefixesOf(url)).length]).toEqual([false, true, ['0', '1'], 3]);
  start('new', 'watch', url, dirs.new, '--report', 'new', '--trust', `${key}.pub`);
  expect(await run('new', ...rollout('--bake', '0s'))).toMatchObject({ workers: 2, released: held.version });
  await until(() => texts().join() === '2,2');
  expect([watchers[0].events('switch').length, watchers[0].events('error')]).toEqual([3, []]);
  expect((await run('old', 'status', url)).channels).toMatchObject([{ name: 'latest', version: held.version }]);
}, 300_000);

test("0.1.0's rollback ends a rollout, for its workers and its controller", async () => {
  const [url, dir] = [freshUrl.directory(), tempDir()];
  const { version: stable } = await run('new', 'publish', treeOf(0), url);
  await run('new', 'publish', treeOf(1), url, '--channel', 'next');
  start('new', 'watch', url, dir, '--report', 'w');
  await run('new', 'wait', url);
  const controller = start('new', 'rollout', url, 'next', '--waves', '100%');
  await until(() => controller.seen.stderr.includes('baking'));
  await run('old', 'rollback', url);
  expect(await controller.ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('An older snapset moved the channel'),
  });
  await until(() => currentText(dir, 'n') === '0');
  expect(await run('new', 'unpin', url)).toMatchObject({ version: stable, changed: true });
  expect((await run('old', 'status', url)).channels.map(({ name }) => name)).toEqual(['latest', 'next']);
});

test.each(['packed', 'files'])(
  'a %s draft is safe from 0.1.0, which pulls it, and collects one that was abandoned',
  async (layout) => {
    const [url, dir] = [freshUrl.directory(), tempDir()];
    const replace = (n) => run('old', 'publish', writeTree({ n }), url, '--keep', '1', '--grace', '0s');
    await run('old', 'publish', writeTree({ model }), url, '--layout', layout);
    const begin = async (lifetime) => {
      const { draft, expiresAt } = await run('new', 'draft', 'begin', url, '--lifetime', lifetime);
      const { uploadedBytes } = await run('new', 'draft', 'add', treeOf(0), url, '--draft', draft, '--part', 'a/b');
      expect(uploadedBytes).toBeLessThan(3 * MIB);
      return { draft, expiresAt };
    };
    const [abandoned, { draft }] = [await begin('10s'), await begin('1h')];
    await run('new', 'draft', 'add', writeTree({ old: model }), url, '--draft', draft, '--part', 'old');
    await replace('1');
    await until(() => Date.now() > Date.parse(abandoned.expiresAt));
    await replace('2');
    // The newest version, the open draft, and its base.
    expect(await prefixesOf(url)).toHaveLength(3);

    const { prefix } = await run('new', 'draft', 'commit', url, '--draft', draft, '--parts', '2', '--no-gc');
    await run('old', 'gc', url);
    await run('old', 'pull', url, dir);
    expect(currentTree(dir)).toEqual(readTree(writeTree({ old: model }, treeOf(0))));
    expect(await prefixesOf(url)).toEqual([prefix]);
    expect(await run('new', 'draft', 'commit', url, '--draft', draft, '--parts', '2')).toMatchObject({
      changed: false,
      prefix,
    });
  },
);
