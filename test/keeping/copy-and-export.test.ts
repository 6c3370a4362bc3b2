import fs from 'node:fs';
import { copy, exportVersion, keygen, log, publish, pull, status, tag } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { cli } from '../support/cli';
import { freshUrl, keysOf } from '../support/datasets';
import { isPackRead } from '../support/fleet';
import { filesAtStep, LAYOUTS } from '../support/series';
import { once, spyStore } from '../support/spy-store';
import { items, readTree, VARIED, writeTree } from '../support/trees';
import { pullAndCheck } from '../support/updates';

async function newKey() {
  const sign = `${tempDir()}/key`;
  await keygen(sign);
  return { sign, trust: `${sign}.pub` };
}

async function damagePacks(store) {
  for (const key of (await keysOf(store)).filter((each) => each.includes('/packs/'))) {
    const { body, stamp } = await store.inner.get(key, {});
    await store.inner.put(key, body[0].fill(7, 0, 9), { stamp });
  }
}

describe('copy', () => {
  test.each(LAYOUTS.map((from, at) => [from, LAYOUTS[(at + 1) % LAYOUTS.length]]))(
    'from the %s layout to the %s one keeps the id, message, labels and signature',
    async (from, to) => {
      const [staging, production, { sign, trust }] = [spyStore(), spyStore(), await newKey()];
      for (const step of [1, 2]) {
        const described = { message: `step ${step}`, labels: { run: `${step}` } };
        const { version } = await publish(items(filesAtStep(step)), staging, { layout: from, sign, ...described });
        staging.reset();
        expect(await copy(staging, production, { layout: to, trust })).toMatchObject({
          version,
        });
        expect((await status(production)).versions[0]).toMatchObject({ version, ...described });
        await pullAndCheck(production, filesAtStep(step), undefined, { version, trust });
      }
      expect(staging.writes()).toEqual([]);
      expect(await copy(staging, production)).toMatchObject({ changed: false });
    },
  );

  test('brings the message, labels and signature even if the channel has the same files', async () => {
    const [staging, production, { sign, trust }] = [spyStore(), spyStore(), await newKey()];
    await publish(items({ n: '1' }), production);
    const { version } = await publish(items({ n: '1' }), staging, { sign, message: 'built', labels: { run: '7' } });
    await copy(staging, production);
    expect(await log(production, { limit: 1 })).toMatchObject([{ message: 'built', labels: { run: '7' } }]);
    expect(await pull(production, tempDir(), { version, trust })).toMatchObject({ version });
  });

  test('downloads only what the destination lacks', async () => {
    const [staging, production] = [spyStore(), spyStore()];
    for (const step of [1, 2]) {
      await publish(items(filesAtStep(step)), staging);
      staging.reset();
      await copy(staging, production);
    }
    expect(staging.bytes.down).toBeLessThan(600_000);
  });

  test('takes a tag, a channel and a key of its own, and the gates of a publish', async () => {
    const [staging, production, { sign, trust }] = [spyStore(), spyStore(), await newKey()];
    await publish(items(filesAtStep(1)), staging, { keep: 1, grace: 0, message: 'built' });
    await tag(staging, 'latest', 'v1');
    await publish(items({ n: '2' }), staging);
    await copy(staging, production, { version: 'v1', channel: 'next', sign, message: 'approved' });
    await pullAndCheck(production, filesAtStep(1), undefined, { channel: 'next', trust });
    expect(await log(production)).toMatchObject([{ message: 'approved' }]);
    expect((await status(production)).versions).toMatchObject([{ message: 'built' }]);
    await expect(copy(staging, production, { channel: 'next', sign, maxShrink: '20%' })).rejects.toMatchObject({
      code: 'rejected',
    });
    await expect(copy(staging, production, { channel: 'next', sign, expect: 'none' })).rejects.toMatchObject({
      code: 'conflict',
    });
  });

  test('refuses a version that is not trusted, or is damaged, and moves no channel', async () => {
    const [staging, production, { trust }] = [spyStore(), spyStore(), await newKey()];
    const { version } = await publish(items({ n: 'old' }), production);
    await publish(items(filesAtStep(1)), staging);
    await expect(copy(staging, production, { trust })).rejects.toMatchObject({ code: 'signature' });
    await damagePacks(staging);
    await expect(copy(staging, production)).rejects.toMatchObject({ code: 'integrity' });
    expect(await pull(production, tempDir())).toMatchObject({ version });
  });
});

describe('export', () => {
  test('writes plain, writable files that share nothing', async () => {
    const [store, source, dir] = [spyStore(), writeTree(VARIED), `${tempDir()}/new/folder`];
    await publish(source, store);
    await exportVersion(store, dir);
    expect(readTree(dir)).toEqual(readTree(source));
    expect(fs.readdirSync(`${dir}/..`)).toEqual(['folder']);
    for (const name of ['config.json', 'data/copy of config.json', 'bin/run']) {
      const { mode, nlink } = fs.statSync(`${dir}/${name}`);
      expect([mode & 0o200, nlink]).toEqual([0o200, 1]);
    }
  });

  test.each([
    ['a file', { n: 'mine' }],
    ['a folder', { 'tables/other': 'mine' }],
    ['a link to nothing', { n: { link: 'nowhere' } }],
  ])('never overwrites %s, even one that appears meanwhile', async (_name, mine) => {
    const store = spyStore();
    await publish(items(filesAtStep(1)), store);
    const [before, meanwhile] = [writeTree(mine), tempDir()];
    store.before = once(isPackRead, () => void writeTree(mine, meanwhile));
    for (const dir of [before, meanwhile]) {
      await expect(exportVersion(store, dir)).rejects.toThrow('never overwrites');
      expect(readTree(dir)).toEqual(readTree(writeTree(mine)));
    }
  });

  test('that is killed while it moves its files is finished by the same command', async () => {
    const [url, source, dir] = [freshUrl.directory(), writeTree({ a: '1', b: '2', 'c/d': '3' }), tempDir()];
    await publish(source, url);
    const killer = `${tempDir()}/kill.cjs`;
    const script = `const fs = require('node:fs'), link = fs.linkSync;
      fs.linkSync = (from, to) => { link(from, to); if (to === ${JSON.stringify(`${dir}/a`)}) process.kill(process.pid, 'SIGKILL'); };`;
    fs.writeFileSync(killer, script);
    expect(await cli(['export', url, dir], { env: { NODE_OPTIONS: `--require ${killer}` } })).toMatchObject({
      code: 'SIGKILL',
    });
    expect(await cli(['export', url, dir])).toMatchObject({ code: 0 });
    expect(readTree(dir)).toEqual(readTree(source));
  });

  test('adds the chosen files beside others, and leaves nothing of a damaged version', async () => {
    const [store, dir] = [spyStore(), writeTree({ mine: 'x' })];
    await publish(items(filesAtStep(1)), store);
    expect(await exportVersion(store, dir, { include: 'n' })).toMatchObject({ files: 1 });
    await damagePacks(store);
    await expect(exportVersion(store, dir, { include: '*.bin' })).rejects.toMatchObject({ code: 'integrity' });
    expect(fs.readdirSync(dir).sort()).toEqual(['mine', 'n']);
  });
});
