// Old releases, built from this repository's history, share datasets and folders with the code in this checkout.
import fs from 'node:fs';
import { tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { freshUrl, IN_DYNAMODB, prefixesOf } from '../support/datasets';
import { nudged } from '../support/edits';
import { buildOldReleases, OLD_RELEASES, run, start } from '../support/releases';
import { currentText, currentTree, MIB, noise, readTree, writeTree } from '../support/trees';

beforeAll(buildOldReleases, 600_000);

const model = noise(2 * MIB);
const treeOf = (n) =>
  writeTree({ n: `${n}`, model: Buffer.concat([noise(100, n), model]), 'd/link': { link: '../n' } });

describe.each(OLD_RELEASES)('beside %s', (old) => {
  const both = [old, 'new'];

  test('both download one version into one folder at once, though the old one knows of no lock', async () => {
    const [url, dir] = [freshUrl.s3(), tempDir()];
    for (const n of [1, 2]) {
      const source = writeTree({ model: noise(12 * MIB, n) });
      await run('new', 'publish', source, url);
      await Promise.all([...both, ...both].map((release) => run(release, 'pull', url, dir, '--local-grace', '0s')));
      expect(currentTree(dir)).toEqual(readTree(source));
    }
  });

  test.each([
    ['a directory', freshUrl.directory, []],
    ['S3, with the manifest in DynamoDB', freshUrl.s3, ['--manifest', IN_DYNAMODB]],
  ])(
    'on %s and in one folder, either is the publisher, the worker and the collector, signed',
    async (_name, fresh, flags) => {
      const [url, dir, key] = [fresh(), tempDir(), `${tempDir()}/key`];
      await run(old, 'keygen', key);
      const roles = both.flatMap((publisher) =>
        both.flatMap((worker) => both.map((collector) => [publisher, worker, collector])),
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
      for (const release of both)
        for (const place of [url, dir]) expect(await run(release, 'verify', place)).toMatchObject({ ok: true });
    },
    300_000,
  );

  test.each([both, both.toReversed()])(
    'both watch one folder and collect, while %s publishes and %s operates',
    async (publisher, operator) => {
      const [url, dir] = [freshUrl.directory(), tempDir()];
      const release = (n, ...flags) =>
        run(publisher, 'publish', treeOf(n), url, '--keep', '2', '--grace', '0s', ...flags);
      await release(0);
      const watchers = both.map((name) =>
        start(
          name,
          'watch',
          url,
          dir,
          '--json',
          '--gc',
          '--report',
          name,
          '--interval',
          '100ms',
          '--local-grace',
          '0s',
        ),
      );
      const expectRuns = async (n) => {
        for (const name of both) expect((await run(name, 'wait', url, '--consumers', '2')).ready).toEqual(both);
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
      for (const name of both) expect(await run(name, 'verify', dir)).toMatchObject({ ok: true, version });
    },
    300_000,
  );

  test('a signed rollback returns to a version that the old release published', async () => {
    const url = freshUrl.directory();
    const key = `${tempDir()}/key`;
    await run(old, 'keygen', key);
    const { version } = await run(old, 'publish', treeOf(0), url, '--sign', key);
    await run(old, 'publish', treeOf(1), url, '--sign', key);
    await run('new', 'rollback', url, '--sign', key);
    for (const release of both)
      expect(await run(release, 'pull', url, tempDir(), '--trust', `${key}.pub`)).toMatchObject({ version });
  });

  test('on a signed channel, what the old release left waiting has to be promoted by its id', async () => {
    const url = freshUrl.directory();
    const key = `${tempDir()}/key`;
    const served = async () => (await run(old, 'pull', url, tempDir(), '--trust', `${key}.pub`)).version;
    await run(old, 'keygen', key);
    const stable = await run(old, 'publish', treeOf(0), url, '--sign', key);
    await run(old, 'pin', url, '--sign', key);
    const waiting = await run(old, 'publish', treeOf(1), url, '--sign', key);

    const refusal = await start('new', 'unpin', url, '--sign', key).ended;
    expect(refusal.code).toBe(4);
    expect(refusal.stderr).toMatch(new RegExp(`promote.*${waiting.version.slice(0, 12)}`));
    expect(await served()).toBe(stable.version);

    await run('new', 'promote', url, waiting.version, '--to', 'latest', '--sign', key);
    await run('new', 'unpin', url, '--sign', key);
    expect(await served()).toBe(waiting.version);
  });
});

test("0.1.0 spares a new worker's fixed version, does not wait for it, and does not release what was rolled back", async () => {
  const url = freshUrl.directory();
  const { version } = await run('new', 'publish', treeOf(0), url, '--keep', '1', '--grace', '0s');
  start('new', 'watch', url, tempDir(), '--version', version, '--report', 'fixed');
  start('new', 'watch', url, tempDir(), '--report', 'follower');
  await until(async () => (await run('0.1.0', 'status', url)).workers.filter((worker) => worker.version).length === 2);
  expect((await run('0.1.0', 'publish', treeOf(1), url)).gc.retired).toEqual([]);
  expect((await run('0.1.0', 'wait', url)).ready).toEqual(['follower']);
  await run('0.1.0', 'rollback', url, '--pin');
  await run('0.1.0', 'publish', treeOf(1), url);
  expect(await run('new', 'unpin', url)).toMatchObject({ version, live: true });
});

test.each(['packed', 'files'])(
  '0.1.0 ignores deltas, builds on their version, and collects them (%s)',
  async (layout) => {
    const [url, oldDir, newDir] = [freshUrl.directory(), tempDir(), tempDir()];
    for (const [n, publisher] of ['0.1.0', 'new', '0.1.0'].entries()) {
      const source = writeTree({ model: nudged(model, 0.001, n) });
      const { prefix } = await run(publisher, 'publish', source, url, '--layout', layout, '--no-gc');
      await run('0.1.0', 'gc', url, '--keep', '1', '--grace', '0s');
      await run('0.1.0', 'pull', url, oldDir);
      const { fetchedBytes } = await run('new', 'pull', url, newDir);
      expect([fetchedBytes < 20_000, await prefixesOf(url)]).toEqual([publisher === 'new', [prefix]]);
      expect([oldDir, newDir].map(currentTree)).toEqual([readTree(source), readTree(source)]);
      expect((await run('new', 'status', url)).storedBytes).toBeGreaterThan(2 * MIB);
    }
  },
);

test.each([
  ['shared', '0.1.0', 2],
  ['delta', '0.1.0', 3],
  ['delta', '0.2.0', 3],
])(
  'the %s layout waits for %s workers to go, shuts that release out clearly, and lets it back in',
  async (layout, old, format) => {
    const [url, dir] = [freshUrl.directory(), tempDir()];
    await run(old, 'publish', treeOf(0), url, '--keep', '1', '--grace', '0s');
    const worker = start(old, 'watch', url, dir, '--report', 'elder');
    await run('new', 'wait', url);
    await expect(run('new', 'publish', treeOf(1), url, '--layout', layout)).rejects.toThrow('exited with 1');
    await worker.stop();
    await run('new', 'publish', treeOf(1), url, '--layout', layout);
    const before = await prefixesOf(url);
    for (const words of [
      ['gc', url],
      ['pull', url, dir],
      ['publish', treeOf(2), url],
    ])
      expect(await start(old, ...words).ended).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(`has format ${format}`),
      });
    expect([before.length, await prefixesOf(url)]).toEqual([2, before]);
    await run('new', 'pull', url, dir);
    await run('new', 'publish', treeOf(2), url, '--layout', 'packed');
    await run(old, 'pull', url, dir);
    expect(currentTree(dir)).toEqual(readTree(treeOf(2)));
  },
);

test('0.2.0 refuses an open draft in the delta layout clearly, and reads the dataset again once it is packed', async () => {
  const url = freshUrl.directory();
  await run('new', 'publish', treeOf(0), url, '--keep', '1', '--grace', '0s');
  const { draft } = await run('new', 'draft', 'begin', url, '--layout', 'delta');
  expect(await start('0.2.0', 'status', url).ended).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('has format 3'),
  });
  const { receipt } = await run('new', 'draft', 'add', treeOf(1), url, '--draft', draft, '--part', '0');
  await run('new', 'draft', 'commit', url, '--draft', draft, '--receipt', receipt);
  await run('new', 'publish', treeOf(2), url, '--layout', 'packed');
  expect(await run('0.2.0', 'verify', url)).toMatchObject({ ok: true });
});

test("a chain passes through 0.2.0's deltas, and 0.2.0 uses those of a draft", async () => {
  const url = freshUrl.directory();
  const [behind, close] = [tempDir(), tempDir()];
  const steps = [model];
  for (const seed of [1, 2, 3]) steps.push(nudged(steps.at(-1), 0.002, seed));
  for (const [step, bytes] of steps.slice(0, 3).entries()) {
    await run('0.2.0', 'publish', writeTree({ model: bytes }), url);
    if (step === 0) await run('new', 'pull', url, behind);
  }
  await run('0.2.0', 'pull', url, close);
  const source = writeTree({ model: steps[3] });
  const { draft } = await run('new', 'draft', 'begin', url);
  const { receipt } = await run('new', 'draft', 'add', source, url, '--draft', draft, '--part', '0');
  await run('new', 'draft', 'commit', url, '--draft', draft, '--receipt', receipt);
  for (const [release, dir] of [
    ['new', behind],
    ['0.2.0', close],
  ]) {
    expect((await run(release, 'pull', url, dir)).fetchedBytes).toBeLessThan(0.02 * model.length);
    expect(currentTree(dir)).toEqual(readTree(source));
  }
});

test.each(['packed', 'files'])(
  'a %s draft is safe from 0.1.0, which pulls it, and collects one that was abandoned',
  async (layout) => {
    const [url, dir] = [freshUrl.directory(), tempDir()];
    const replace = (n) => run('0.1.0', 'publish', writeTree({ n }), url, '--keep', '1', '--grace', '0s');
    await run('0.1.0', 'publish', writeTree({ model }), url, '--layout', layout);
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
    await run('0.1.0', 'gc', url);
    await run('0.1.0', 'pull', url, dir);
    expect(currentTree(dir)).toEqual(readTree(writeTree({ old: model }, treeOf(0))));
    expect(await prefixesOf(url)).toEqual([prefix]);
    expect(await run('new', 'draft', 'commit', url, '--draft', draft, '--parts', '2')).toMatchObject({
      changed: false,
      prefix,
    });
  },
);
