// systemd checks the units, but does not run them. The test runs their commands.
import fs from 'node:fs';
import { publish, rollback } from '@snapset/snapset';
import { freePort } from '../services/process';
import { tempDir } from '../support/cleanup';
import { pathWithSnapset, until } from '../support/cli';
import { currentText, items, writeTree } from '../support/trees';
import { blocksOf, paste, run } from './recipe';

const commandsOf = (unit, key) => [...unit.matchAll(new RegExp(`^${key}=(.*)`, 'gm'))].map(([, line]) => line);

async function host() {
  const [bucket, root, etc] = [tempDir(), tempDir(), tempDir()];
  const page = blocksOf('systemd', ['publish', 'config', 'unit', 'install', 'waiting'], {
    9464: await freePort(),
    's3://your-bucket': bucket,
    '/var/lib/snapset': root,
    '/etc/snapset': etc,
    '/usr/local/bin': pathWithSnapset().split(':')[0],
  });
  const application = `${page.waiting}ExecStart=true\n`;
  writeTree({ 'snapset.yaml': page.config, 'snapset.service': page.unit, 'app.service': application }, etc);
  return { page, bucket, root, etc };
}

test('systemd finds nothing wrong with the units, nor shellcheck with the commands that install them', async () => {
  const { page, etc } = await host();
  const verified = await run('systemd-analyze verify ./snapset.service ./app.service', { cwd: etc });
  // An unknown key is only a warning.
  expect(verified.stderr).not.toMatch(/(snapset|app)\.service/);
  await run('shellcheck --shell sh install', { cwd: writeTree({ install: page.install }) });
});

test('the service holds an application back, follows its datasets, and reloads only a good file', async () => {
  const { page, bucket, root, etc } = await host();
  const release = (n) => run(page.publish, { cwd: writeTree({ 'out/n': n }) });
  const service = paste(`exec ${commandsOf(page.unit, 'ExecStart')[0]}`);
  const reload = () =>
    paste(commandsOf(page.unit, 'ExecReload').join(' && '), { env: { MAINPID: `${service.child.pid}` } }).ended;

  const waiting = paste(commandsOf(page.waiting, 'ExecStartPre')[0]);
  await until(() => waiting.seen.stderr.includes('503'));
  await release('1');
  expect(await waiting.ended).toMatchObject({ code: 0 });
  expect(currentText(`${root}/ranker`, 'n')).toBe('1');

  fs.appendFileSync(`${etc}/snapset.yaml`, '    no-such-key: 1\n');
  expect(await reload()).toMatchObject({ code: 2, stderr: expect.stringContaining('no-such-key') });
  await release('2');
  await until(() => currentText(`${root}/ranker`, 'n') === '2');
  await rollback(`${bucket}/ranker`);
  await until(() => currentText(`${root}/ranker`, 'n') === '1');

  await publish(items({ n: 'new' }), `${bucket}/added`);
  fs.writeFileSync(`${etc}/snapset.yaml`, `${page.config}  added: { url: ${bucket}/added }\n`);
  expect(await reload()).toMatchObject({ code: 0 });
  await until(() => fs.existsSync(`${root}/added/current/n`));
  expect(await service.stop()).toMatchObject({ code: 0 });
});
