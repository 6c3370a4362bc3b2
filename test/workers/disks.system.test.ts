import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createConsumer, publish, pull, status, verify } from '@snapset/snapset';
import { afterTest, stopped, tempDir } from '../support/cleanup';
import { cli } from '../support/cli';
import { prefixesOf } from '../support/datasets';
import { currentText, items, MIB, noise, writeTree } from '../support/trees';

/** A real 8 MiB file system. Mounting it needs root. */
function smallDisk() {
  const root = tempDir();
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=8m', 'snapset-test', root]);
  afterTest(() => execFileSync('umount', ['--lazy', root]));
  const fill = () => expect(() => fs.writeFileSync(`${root}/filler`, Buffer.alloc(9 * MIB))).toThrow(/ENOSPC/);
  return {
    root,
    fill,
    usedMiB: () => ((fs.statfsSync(root).blocks - fs.statfsSync(root).bfree) * fs.statfsSync(root).bsize) / MIB,
    remount: (mode) => execFileSync('mount', ['-o', `remount,${mode}`, root]),
  };
}

const oneLine = (pattern) => ({
  code: 1,
  stderr: expect.stringMatching(new RegExp(`^snapset: [^\n]*${pattern}[^\n]*\n$`)),
});

test('a consumer whose disk is too small, fills up, or is read-only keeps the old version, and recovers', async () => {
  const [url, disk] = [tempDir(), smallDisk()];
  const dir = `${disk.root}/dir`;
  await publish(items({ n: 'old' }), url);
  await pull(url, dir);
  const expectOldStillStarts = async () => {
    const consumer = stopped(createConsumer({ url, dir }));
    await consumer.start();
    expect([currentText(dir, 'n'), consumer.status().lastError.code]).toEqual(['old', 'disk']);
    await consumer.stop();
  };

  await publish(items({ n: 'huge', model: noise(12 * MIB) }), url);
  expect(await cli(['pull', url, dir])).toMatchObject(oneLine('needs 13 MiB.*Free some space'));

  await publish(items({ n: 'new', model: noise(5 * MIB) }), url);
  let filled = false;
  const fillOnce = ({ phase }) => {
    if (phase === 'download' && !filled) disk.fill();
    filled ||= phase === 'download';
  };
  await expect(pull(url, dir, { onProgress: fillOnce })).rejects.toMatchObject({
    code: 'disk',
    hint: expect.stringContaining('space'),
  });
  expect(fs.readdirSync(`${dir}/.snapset/staging`)).toEqual([]);
  disk.fill();
  await expectOldStillStarts();
  fs.rmSync(`${disk.root}/filler`);
  expect(disk.usedMiB()).toBeLessThan(0.1);

  disk.remount('ro');
  expect(await cli(['pull', url, dir])).toMatchObject(oneLine('read-only.*writable'));
  await expectOldStillStarts();
  disk.remount('rw');
  await pull(url, dir);
  expect(currentText(dir, 'n')).toBe('new');
});

test('a store whose disk is too small, or read-only, moves no channel and keeps nothing of the attempt', async () => {
  const disk = smallDisk();
  const url = `${disk.root}/store`;
  const { version, prefix } = await publish(items({ n: 'old' }), url);
  for (const layout of ['packed', 'files']) {
    expect(await cli(['publish', writeTree({ model: noise(20 * MIB) }), url, '--layout', layout])).toMatchObject(
      oneLine('no space.*Free some space'),
    );
    expect(await prefixesOf(url)).toEqual([prefix]);
    expect(disk.usedMiB()).toBeLessThan(0.1);
  }
  disk.remount('ro');
  expect(await cli(['publish', writeTree({ n: 'new' }), url])).toMatchObject(oneLine('read-only.*writable'));
  expect(await pull(url, tempDir())).toMatchObject({ version });
  expect(await verify(url)).toMatchObject({ ok: true });
  expect((await status(url)).channels).toMatchObject([{ sequence: 1 }]);
});
