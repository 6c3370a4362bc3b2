// These need root: to mount, to change users, and to make a process number 1.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createConsumer, publish, pull, rollback, wait } from '@snapset/snapset';
import { afterTest, stopped, tempDir } from '../support/cleanup';
import { launch, until } from '../support/cli';
import { asProcessOne, childrenOf } from '../support/containers';
import { freshUrl } from '../support/datasets';
import { inFrontOf } from '../support/mocks';
import { currentText, currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const versionsIn = (dir) => fs.readdirSync(`${dir}/versions`);

function mount(target, ...args) {
  execFileSync('mount', [...args, target]);
  afterTest(() => execFileSync('umount', ['--lazy', target]));
  return target;
}

test('a version that came with the image is deleted in place', async () => {
  const [url, layers] = [tempDir(), mount(tempDir(), '-t', 'tmpfs', 'snapset-test')];
  writeTree({ lower: null, upper: null, work: null }, layers);
  await publish(items({ 'deep/n': '1' }), url);
  await pull(url, `${layers}/lower/data`);
  const options = `lowerdir=${layers}/lower,upperdir=${layers}/upper,workdir=${layers}/work,redirect_dir=off`;
  const dir = `${mount(tempDir(), '-t', 'overlay', '-o', options, 'snapset-test')}/data`;
  expect(() => fs.renameSync(`${dir}/versions/${versionsIn(dir)[0]}`, `${dir}/moved`)).toThrow(/EXDEV/);
  for (const n of ['2', '3']) {
    const { version } = await publish(items({ 'deep/n': n }), url);
    expect(await pull(url, dir, { localGrace: 0 })).toMatchObject({ warnings: [] });
    expect([versionsIn(dir), currentText(dir, 'deep/n')]).toEqual([[version], n]);
  }
});

test('containers of one image are different workers, though a worker once ran in the image', async () => {
  const [url, layers] = [tempDir(), mount(tempDir(), '-t', 'tmpfs', 'snapset-test')];
  await publish(items({ n: '1' }), url);
  const folderIdOf = async (dir) => {
    const consumer = stopped(createConsumer({ url, dir, report: 'w' }));
    await consumer.start();
    await wait(url);
    await consumer.stop();
    return JSON.parse(fs.readFileSync(`${url}/consumers/w.json`, 'utf8')).folder;
  };
  const overlayOn = (lower, name) => {
    writeTree({ [`${name}-upper`]: null, [`${name}-work`]: null }, layers);
    const options = `lowerdir=${lower},upperdir=${layers}/${name}-upper,workdir=${layers}/${name}-work`;
    return `${mount(tempDir(), '-t', 'overlay', '-o', options, 'snapset-test')}/data`;
  };
  await folderIdOf(`${layers}/image/data`);
  const [first, second] = ['first', 'second'].map((name) => overlayOn(`${layers}/image`, name));
  const id = await folderIdOf(first);
  expect(await folderIdOf(second)).not.toBe(id);
  expect(await folderIdOf(first)).toBe(id);
});

test('a version that cannot be deleted is told once, and stops neither switches nor the rest', async () => {
  const [url, dir, warnings] = [tempDir(), tempDir(), []];
  await publish(items({ 'stuck/n': '1', n: '1' }), url);
  const onEvent = (event) => event.type === 'warning' && warnings.push(event.message);
  const consumer = stopped(createConsumer({ url, dir, localGrace: 0, onEvent }));
  await consumer.start();
  const stuck = fs.realpathSync(`${dir}/current/stuck`);
  execFileSync('mount', ['--bind', '-o', 'ro', stuck, stuck]);
  const mountPoint = () => fs.readFileSync('/proc/mounts', 'utf8').match(new RegExp(`${dir}\\S*`))?.[0];
  afterTest(() => mountPoint() && execFileSync('umount', [mountPoint()]));
  for (const n of ['2', '3', '4']) {
    await publish(items({ n }), url);
    await consumer.refresh();
    await consumer.refresh();
  }
  expect([currentText(dir, 'n'), versionsIn(dir).length, warnings]).toEqual([
    '4',
    1,
    [expect.stringContaining('was not removed')],
  ]);
  execFileSync('umount', [mountPoint()]);
  await consumer.refresh();
  expect(fs.readdirSync(`${dir}/.snapset/trash`)).toEqual([]);
});

test('two users of one group take turns in a folder, through a rollback', async () => {
  const [url, dir] = [tempDir(), tempDir()];
  fs.chmodSync(url, 0o755);
  fs.chownSync(dir, 0, 5000);
  fs.chmodSync(dir, 0o2775);
  // The child drops its privileges once snapset has loaded, wherever that is installed.
  const script = `const { pull } = require('./dist/index.cjs');
    const [url, dir, uid, localGrace] = process.argv.slice(1);
    process.setgroups([]), process.setgid(5000), process.setuid(Number(uid));
    pull(url, dir, { localGrace }).then(({ warnings }) => console.log(warnings), console.log);`;
  const release = (n) => () => publish(items({ 'deep/same': 'same', n }), url);
  let before = 0;
  for (const [change, uid, localGrace, n] of [
    [release('1'), 5001, '1h', '1'],
    [release('2'), 5002, '1h', '2'],
    [() => rollback(url), 5002, '1h', '1'],
    [release('3'), 5001, '0s', '3'],
  ]) {
    await change();
    expect(await launch(process.execPath, ['-e', script, url, dir, `${uid}`, localGrace]).ended).toMatchObject({
      stdout: '[]\n',
    });
    const { mtimeMs } = fs.statSync(`${dir}/current/n`);
    expect(currentText(dir, 'n')).toBe(n);
    expect(mtimeMs).toBeGreaterThan(before);
    before = mtimeMs;
  }
  expect(versionsIn(dir)).toHaveLength(1);
});

test.each([
  ["the image's entry point leaves no zombie", (entryPoint) => entryPoint, false],
  ['snapset alone would', (entryPoint) => entryPoint.slice(-1), true],
])('as process 1, with a --check that times out: %s', async (_name, commandOf, hasZombies) => {
  const entryPoint = JSON.parse(/^ENTRYPOINT (.*)$/m.exec(fs.readFileSync('infra/Dockerfile', 'utf8'))[1]);
  const url = tempDir();
  await publish(items({ n: '1' }), url);
  const flags = ['--json', '--interval', '50ms', '--check', 'sleep 60 & sleep 60', '--command-timeout', '200ms'];
  const container = asProcessOne([...commandOf(entryPoint), 'watch', url, tempDir(), ...flags], {});
  await until(() => container.events('error').length >= 3);
  const isZombie = (pid) => fs.existsSync(`/proc/${pid}`) && /\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  // One may be on its way to being reaped.
  expect(childrenOf(childrenOf(container.child.pid)[0]).filter(isZombie).length > 2).toBe(hasZombies);
});

test('a container takes over the download of one that was killed, and keeps what it had fetched', async () => {
  const [url, dir, source, proxy] = [
    freshUrl.s3(),
    tempDir(),
    writeTree({ model: noise(20 * MIB) }),
    await inFrontOf('s3'),
  ];
  await publish(source, url);
  proxy.takeCounts();
  const packs = () => proxy.requests.filter((request) => request.url.includes('/packs/')).length;
  const pullInContainer = (...flags) => asProcessOne(['snapset', 'pull', url, dir, ...flags]);
  proxy.inject = () => (packs() === 2 ? 'no-answer' : undefined);
  const downloader = pullInContainer('--concurrency', '1');
  await until(() => packs() === 2);
  await downloader.stop('SIGKILL');
  proxy.inject = () => undefined;
  const others = await Promise.all([1, 2, 3].map(() => pullInContainer('--stall-timeout', '5s').ended));
  expect([others.map(({ code }) => code), currentTree(dir)]).toEqual([[0, 0, 0], readTree(source)]);
  expect(proxy.takeCounts().down).toBeLessThan(1.1 * 20 * MIB);
});
