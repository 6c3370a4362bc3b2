import fs from 'node:fs';
import { ls, publish, status } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { cli, json, startCli, until } from '../support/cli';
import { items, noise, writeTree } from '../support/trees';

test('control characters in paths, messages, labels and names never reach a terminal raw', async () => {
  const nasty = '\u001b[2J\u009b\u0007\r\n\u202e\u007f';
  const [url, dir] = [tempDir(), `${tempDir()}/${nasty}`];
  const outputs = [];
  const run = async (...args) => {
    const { stdout, stderr } = await cli(args);
    outputs.push(stdout + stderr);
  };
  await run(
    'publish',
    writeTree({ [nasty]: '1', link: { link: nasty } }),
    url,
    '-m',
    nasty,
    '--label',
    `${nasty}=${nasty}`,
    '--by',
    nasty,
  );
  const watcher = startCli(['watch', url, dir, '--report', nasty]);
  await until(async () => (await status(url)).workers[0]?.version);
  await watcher.stop();
  for (const format of [[], ['--json']]) {
    const commands = [
      ['status', url],
      ['log', url],
      ['ls', url],
      ['diff', url],
      ['pull', url, dir],
      ['cat', url, `${nasty}?`],
      ['ls', url, `--${nasty}`],
      [nasty],
    ];
    await Promise.all(commands.map((args) => run(...args, ...format)));
  }
  for (const output of outputs) expect(output.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(outputs.filter((output) => output.includes('\\u001b[2J'))).toHaveLength(outputs.length - 1);
  expect(await json('log', url)).toMatchObject([{ message: nasty, by: nasty, labels: { [nasty]: nasty } }]);
});

test("every command's help has an example, and docs/cli.md has every command and option", async () => {
  const manual = fs.readFileSync('docs/cli.md', 'utf8');
  const commandsOf = async (...words) =>
    [...(await cli([...words, '--help'])).stdout.matchAll(/^ {2}([a-z-]+) \[options\]/gm)].map((match) =>
      [...words, match[1]].join(' '),
    );
  const commands = [...(await commandsOf()), ...(await commandsOf('draft'))];
  expect(commands).toHaveLength(34);
  for (const command of commands) {
    const { code, stdout } = await cli([...command.split(' '), '--help']);
    expect([code, stdout]).toEqual([0, expect.stringContaining(`Example:\n  snapset ${command} `)]);
    const flags = [...stdout.matchAll(/^ {2}(?:-\w, )?(--[a-z-]+)/gm)].map((match) => match[1]);
    expect([command, ...flags].filter((word) => !manual.includes(word))).toEqual([]);
  }
});

test('options come from SNAPSET_* variables, and the command line wins', async () => {
  const [url, source] = [tempDir(), writeTree({ a: '1', 'b.tmp': '2', 'c.log': '3' })];
  const env = {
    SNAPSET_CHANNEL: 'canary',
    SNAPSET_KEEP: '7',
    SNAPSET_EXCLUDE: '*.tmp\n*.log',
    SNAPSET_DRY_RUN: 'false',
    SNAPSET_NO_GC: '1',
    SNAPSET_JSON: 'true',
    SNAPSET_MESSAGE: 'env',
  };
  const { stdout } = await cli(['publish', source, url, '-m', 'flag'], { env });
  expect(JSON.parse(stdout)).not.toHaveProperty('gc');
  expect(await status(url)).toMatchObject({
    policy: { keep: 7 },
    versions: [{ message: 'flag', channels: ['canary'] }],
  });
  expect((await ls(url, { version: 'canary' })).entries).toHaveLength(1);
  expect(await cli(['gc', url], { env: { SNAPSET_DRY_RUN: 'maybe' } })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('SNAPSET_DRY_RUN'),
  });
  expect(
    await cli(['pull', url, tempDir()], { env: { SNAPSET_CHANNEL: 'canary', SNAPSET_VERSION: 'ignored' } }),
  ).toMatchObject({ code: 0 });
  expect(await cli(['pull', url, tempDir()], { env: { SNAPSET_CHANNEL: 'canary', SNAPSET_TRUST: '' } })).toMatchObject({
    code: 2,
  });
});

test('cat --json streams any bytes as one value', async () => {
  const [url, bytes] = [tempDir(), noise(1_000_001)];
  await publish(items({ bytes }), url);
  expect(Buffer.from((await json('cat', url, 'bytes')).content, 'base64').equals(bytes)).toBe(true);
});

test('promote says that a channel is new, and --again and --discard reach the library', async () => {
  const url = tempDir();
  const { version } = await publish(items({ a: '1' }), url);
  const id = version.slice(0, 12);
  expect((await cli(['promote', url, 'latest', '--to', 'lastest'])).stdout).toBe(
    `Promoted ${id} to lastest\nThe channel lastest is new. Other channels: latest\n`,
  );
  expect((await cli(['promote', url, id, '--to', 'latest', '--again'])).stdout).toContain(
    `Released ${id} on latest again`,
  );
  await cli(['pin', url]);
  const held = await publish(items({ a: '2' }), url);
  expect((await cli(['unpin', url, '--discard'])).stdout).toBe(
    `Unpinned latest; it has ${id}\nDiscarded ${held.version.slice(0, 12)}, which was waiting\n`,
  );
});
