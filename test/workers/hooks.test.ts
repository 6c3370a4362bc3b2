import fs from 'node:fs';
import { dirname } from 'node:path';
import { publish, status } from '@snapset/snapset';
import { afterTest, tempDir } from '../support/cleanup';
import { CLI, cli, startCli, until } from '../support/cli';
import { currentText, items, writeTree } from '../support/trees';

const SNAPSET = `"${process.execPath}" "${CLI}"`;

/** A dataset in which the file `a` has the name of its channel. */
async function withChannels(...channels) {
  const url = tempDir();
  for (const channel of channels) await publish(items({ a: channel }), url, { channel });
  return url;
}

const validate = (command, options) =>
  cli(['publish', writeTree({ a: '1' }), tempDir(), '--validate', command, '--json'], options);
const messageOf = ({ stdout }) => JSON.parse(stdout).error.message;

describe('a snapset inside a hook', () => {
  async function runHook(url, lines, env = {}) {
    const cwd = tempDir();
    const flags = ['--channel', 'canary', '--validate', ['set -e', ...lines].join('\n')];
    const outcome = await cli(['publish', writeTree({ a: 'new' }), url, ...flags], { cwd, env });
    expect(outcome).toMatchObject({ code: 0, stderr: expect.not.stringContaining('warning') });
    return (folder) => currentText(`${cwd}/${folder}`, 'a');
  }

  test("follows the hook's channel only on the same dataset, however that is spelt", async () => {
    const url = await withChannels('latest', 'canary');
    const other = await withChannels('latest', 'canary', 'own');
    const pulled = await runHook(url, [
      'test "$SNAPSET_CHANNEL" = canary',
      `ln -s ${url} link`,
      `${SNAPSET} pull ./link/ linked`,
      `${SNAPSET} pull file://${url} same`,
      `${SNAPSET} pull ${other} other`,
      `SNAPSET_CHANNEL=own ${SNAPSET} pull ${other} own`,
    ]);
    expect(['linked', 'same', 'other', 'own'].map(pulled)).toEqual(['canary', 'canary', 'latest', 'own']);
  });

  test("gets the user's own variable back on another dataset, at any depth", async () => {
    const url = await withChannels('canary');
    const other = await withChannels('latest', 'canary', 'mine');
    const source = writeTree({ a: 'inner' });
    const lines = [
      `${SNAPSET} pull ${other} direct`,
      `${SNAPSET} publish ${source} ${url} --channel inner --validate '${SNAPSET} pull ${other} deep'`,
    ];
    const pulled = await runHook(url, lines, { SNAPSET_CHANNEL: 'mine' });
    expect(['direct', 'deep'].map(pulled)).toEqual(['mine', 'mine']);
  });
});

describe('an unknown variable', () => {
  const warning = 'SNAPSET_TRUSTED is not a variable that snapset knows, and is ignored. The nearest is SNAPSET_TRUST';

  test('gets a warning that names the nearest, and leaves the JSON alone', async () => {
    const url = await withChannels('latest');
    const env = { SNAPSET_TRUSTED: 'secret' };
    const { stdout, stderr } = await cli(['pull', url, tempDir(), '--json', '--quiet'], { env });
    expect(stderr).toBe(`snapset: warning: ${warning}\n`);
    expect(JSON.parse(stdout)).toMatchObject({ changed: true });

    const watcher = startCli(['watch', url, tempDir(), '--control'], { env });
    await until(() => watcher.events('load').length > 0);
    expect(watcher.events('warning')).toMatchObject([{ message: warning }]);
  });

  test('is not one of another command, of a hook, or of a Kubernetes Service', async () => {
    const names = [
      ...['MAX_SHRINK', 'NO_GC', 'USE_VERSION', 'LIFETIME', 'PATH', 'VERSION', 'DEBUG', 'S3_PATH_STYLE'],
      ...['PORT', 'SERVICE_HOST', 'SERVICE_PORT', 'SERVICE_PORT_HTTP', 'PORT_9464_TCP', 'UI_PORT_80_TCP_ADDR'],
    ];
    const env = Object.fromEntries(names.map((name) => [`SNAPSET_${name}`, '1']));
    expect(await cli(['log', await withChannels('latest')], { env })).toMatchObject({ code: 0, stderr: '' });
  });
});

describe("a hook's output", () => {
  test('has its last line in the report of a worker', async () => {
    const url = await withChannels('latest');
    const check = 'echo loading; echo "tensor shape mismatch" > /dev/stderr; echo; exit 3';
    const watcher = startCli(['watch', url, tempDir(), '--check', check, '--report', 'w']);
    await until(async () => (await status(url)).workers[0]?.error);
    expect((await cli(['status', url])).stdout).toContain('--check exited with 3: tensor shape mismatch');
    expect(watcher.seen.stderr).toContain('loading\ntensor shape mismatch\n');
  });

  test.each([
    ['nothing', 'true', ''],
    ['colours and controls', String.raw`printf '10%%\r\033[31mbad\033[0m\001 row\r\n'`, String.raw`: bad\u0001 row`],
    ['a long line', 'printf "%09000d" 0', `: ${'0'.repeat(300)}…`],
  ])('with %s gives a short, harmless error', async (_, command, ending) => {
    expect(messageOf(await validate(`${command}; exit 3`))).toBe(
      `The version was rejected: --validate exited with 3${ending}`,
    );
  });

  test('reaches stderr whole and in order, however large it is', async () => {
    const outcome = await validate('seq 300000; exit 1');
    const expected = Array.from({ length: 300_000 }, (_, index) => `${index + 1}\n`).join('');
    expect(outcome.stderr.startsWith(expected)).toBe(true);
    expect(messageOf(outcome)).toMatch(/exited with 1: 300000$/);
  });

  test('needs no tools on PATH, and no usable TMPDIR', async () => {
    const env = { PATH: dirname(tempDir()), TMPDIR: `${tempDir()}/absent` };
    expect(messageOf(await validate('echo why; exit 1', { env }))).toMatch(/exited with 1: why$/);
  });

  test('can go on from a daemon, which holds nothing up and outlives snapset', async () => {
    const cwd = tempDir();
    const after = (file) => `while [ ! -e ${file} ]; do sleep 0.05; done; echo "after ${file}"`;
    const exec = `(${after('one')}; ${after('two')}) & echo $! > pid`;
    const url = await withChannels('latest');
    const watcher = startCli(['watch', url, tempDir(), '--exec', exec, '--report', 'w'], { cwd });
    afterTest(() => {
      if (!watcher.seen.stderr.includes('after two')) process.kill(Number(fs.readFileSync(`${cwd}/pid`, 'utf8')));
    });
    await until(async () => (await status(url)).workers[0]?.state === 'current');
    fs.writeFileSync(`${cwd}/one`, '');
    await until(() => watcher.seen.stderr.includes('after one'));
    watcher.child.kill();
    await until(() => watcher.child.exitCode === 0);
    fs.writeFileSync(`${cwd}/two`, '');
    expect((await watcher.ended).stderr).toContain('after two');
  });
});
