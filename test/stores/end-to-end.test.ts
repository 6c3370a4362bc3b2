import fs from 'node:fs';
import { createConsumer, gc, publish, pull, status } from '@snapset/snapset';
import { stopped, tempDir } from '../support/cleanup';
import { cli, json, startCli, until } from '../support/cli';
import { COMBINATIONS, keysOf, open, prefixesOf } from '../support/datasets';
import { currentText, currentTree, items, noise, readTree, VARIED, writeTree } from '../support/trees';

describe.each(COMBINATIONS)('$name', ({ url: freshUrl, manifest, flags }) => {
  test('a tree goes out and comes back exactly, and the same tree again changes nothing', async () => {
    const [source, url, dir] = [writeTree(VARIED), freshUrl(), tempDir()];
    const first = await json('publish', source, url, ...flags, '-m', 'first', '--label', 'job=a=b');
    expect(first).toMatchObject({ changed: true, prefix: expect.stringMatching(`^versions/${first.version}-`) });
    expect(await json('pull', url, dir)).toMatchObject({ version: first.version, changed: true });
    expect(currentTree(dir)).toEqual(readTree(source));
    expect(fs.readlinkSync(`${dir}/current`)).toBe(`versions/${first.version}`);
    for (const name of ['config.json', 'data/random.bin'])
      expect(fs.statSync(`${dir}/current/${name}`).mode & 0o222).toBe(0);

    expect(await json('publish', source, url)).toMatchObject({
      changed: false,
      prefix: first.prefix,
      uploadedBytes: 0,
    });
    expect(await json('pull', url, dir)).toMatchObject({ changed: false });
    expect(await json('log', url)).toMatchObject([{ action: 'publish', message: 'first', labels: { job: 'a=b' } }]);
    expect((await json('ls', url)).entries).toContainEqual({ kind: 'symlink', path: 'shortcut', target: 'bin' });
    expect(await json('status', url)).toMatchObject({
      manifest: manifest ?? 'manifest.json',
      channels: [{ name: 'latest', version: first.version }],
    });
  });

  test('watch waits for the first publish, follows, runs --exec, collects, and stops cleanly', async () => {
    const [url, dir, seen] = [freshUrl(), tempDir(), `${tempDir()}/seen`];
    const exec = 'cat "$SNAPSET_PATH/n" >> "$SEEN"';
    const watcher = startCli(
      ['watch', url, dir, '--json', '--interval', '50ms', '--gc', '--local-grace', '0s', '--exec', exec],
      { env: { SEEN: seen } },
    );
    await until(() => watcher.events('waiting').length);
    let last;
    for (const n of ['1', '2']) {
      last = await publish(items({ n }), url, { manifest, keep: 1, grace: 0, gc: false });
      await until(() => fs.existsSync(seen) && fs.readFileSync(seen, 'utf8').endsWith(n));
    }
    await until(async () => (await prefixesOf(url)).length === 1 && fs.readdirSync(`${dir}/versions`).length === 1);
    expect(await prefixesOf(url)).toEqual([last.prefix]);
    expect(currentText(dir, 'n')).toBe('2');
    expect(await watcher.stop()).toMatchObject({ code: 0 });
    expect(fs.readFileSync(seen, 'utf8')).toBe('12');
  });

  test('racing first publishers all commit; with --expect, exactly one does', async () => {
    const url = freshUrl();
    const race = (round, options) =>
      Promise.allSettled([1, 2, 3, 4].map((n) => publish(items({ n: `${round}${n}` }), url, { manifest, ...options })));
    const all = await race('a', {});
    expect(all.map((outcome) => outcome.reason ?? outcome.value.sequence).sort()).toEqual([1, 2, 3, 4]);
    const { channels, versions } = await status(url);
    expect(versions.map(({ version }) => version).sort()).toEqual(all.map(({ value }) => value.version).sort());

    const guarded = await race('b', { expect: channels[0].version });
    expect(guarded.map((outcome) => outcome.reason?.code ?? 'won').sort()).toEqual([
      'conflict',
      'conflict',
      'conflict',
      'won',
    ]);
    expect((await status(url)).claims).toEqual([]);
  });

  test('a wrong byte, a wrong stamp or a missing object is never exposed', async () => {
    const [url, dir] = [freshUrl(), tempDir()];
    await publish(items({ a: 'old' }), url, { manifest });
    await pull(url, dir);
    const { version, prefix } = await publish(items({ a: noise(5000) }), url);
    const { objects } = open(url);
    const [pack] = await keysOf(url, `${prefix}/packs/`);
    const damages = [
      () => objects.put(pack, noise(5000, 'other'), {}),
      () => objects.put(pack, noise(4999), {}),
      () => objects.put(pack, noise(5000), { stamp: { version: 'f'.repeat(64) } }),
      () => objects.delete([pack], {}),
    ];
    for (const damage of damages) {
      await damage();
      await expect(pull(url, dir)).rejects.toMatchObject({ code: 'integrity' });
      expect(currentText(dir, 'a')).toBe('old');
    }
    expect(await cli(['pull', url, dir])).toMatchObject({ code: 4, stdout: '' });

    // A mirror that drops stamps is fine: the hash chain still holds.
    await objects.delete([pack], {});
    await objects.put(pack, noise(5000), {});
    expect(await pull(url, dir)).toMatchObject({ version });
  });

  test('the collector keeps what is retained, and every key that is not its own', async () => {
    const url = freshUrl();
    const published = [];
    for (const n of ['1', '2', '3', '4']) published.push(await publish(items({ n }), url, { manifest }));
    const foreign = ['notes.txt', 'versions/mine/index', `${published[0].prefix}/README`];
    for (const key of foreign) await open(url).objects.put(key, Buffer.from('mine'), {});

    expect(await gc(url)).toMatchObject({ retired: [] });
    const retired = published.slice(0, 2).map(({ version }) => version);
    expect(await gc(url, { keep: 2, grace: 0, dryRun: true })).toMatchObject({ retired });
    expect((await status(url)).versions).toHaveLength(4);
    expect(await json('gc', url, '--keep', '2', '--grace', '0s')).toMatchObject({ retired, deletedObjects: 4 });

    const left = (await keysOf(url, '')).filter(
      (key) => !key.startsWith('history/') && !published.slice(2).some(({ prefix }) => key.startsWith(prefix)),
    );
    expect(left).toEqual(['manifest.json', ...foreign].sort());
    const consumer = stopped(createConsumer({ url, dir: tempDir(), version: published[2].version }));
    await consumer.start();
    expect(await consumer.use((snapshot) => fs.readFileSync(snapshot.path('n'), 'utf8'))).toBe('3');
  });
});
