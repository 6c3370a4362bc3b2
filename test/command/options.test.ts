import { publish, status } from '@snapset/snapset';
import { tempDir } from '../support/cleanup';
import { cli, json, launch } from '../support/cli';
import { items, writeTree } from '../support/trees';

test('every command is in the group of a task', async () => {
  const headings = (await cli(['--help'])).stdout.match(/^\w.*:$/gm);
  expect(headings).toContain('Publish a version:');
  expect(headings).not.toContain('Commands:');
});

test.each(['100Mb', '1Gb/s', '800 Kb', '100Mib', '100Mbps', '100mbit'])('the rate %s is refused', async (maxRate) => {
  await expect(status(tempDir(), { maxRate })).rejects.toThrow('Invalid maxRate');
});

test.each(['100MB', '100mb', '12.5MiB/s', '100M', 50_000])('the rate %s is accepted', async (maxRate) => {
  expect(await publish(items({ n: '1' }), tempDir(), { maxRate })).toMatchObject({ changed: true });
});

test.each(['2099-01-31T10:00:00+0100', '2099-01-31T10:00+01', '2099-01-31 10:00:00 +0100', '2099-01-31T04:30-0430'])(
  'the time %s is accepted',
  async (activateAt) => {
    const result = await publish(items({ n: '1' }), tempDir(), { activateAt });
    expect(result.activateAt).toBe('2099-01-31T09:00:00.000Z');
  },
);

test('a choice may be in any case, and a wrong one is told the choices', async () => {
  const source = writeTree({ n: '1' });
  expect(await json('publish', source, tempDir(), '--layout', 'Shared', '--compress', 'MAX')).toMatchObject({
    layout: 'shared',
  });
  expect((await cli(['publish', source, tempDir(), '--layout', 'pack'])).stderr).toContain(
    'packed, shared, delta, files',
  );
});

test.each([
  ['snapset pu', 'publish pull'],
  ['snapset draft a', 'add abort'],
  ['snapset draft add --p', '--part --proxy --profile'],
  ['snapset publish ./out url --layout ', 'packed shared delta files'],
  ['snapset publish --layout = s', 'shared'],
  ['snapset publish -m ', ''],
  ['snapset publish --sse aws : k', 'kms kms:dsse'],
  ['snapset publish --sse aws : kms :', 'dsse'],
  ['snapset hel', 'help'],
  ['snapset completion bash ', ''],
  ['snapset completion z', 'zsh'],
])('bash completes "%s" with "%s"', async (line, offered) => {
  const { stdout: script } = await cli(['completion', 'bash']);
  const words = line.split(' ');
  const call = `COMP_WORDS=("$@"); COMP_CWORD=${words.length - 1}; _snapset; echo "\${COMPREPLY[*]}"`;
  const result = await launch('bash', ['-c', `${script}\n${call}`, 'bash', ...words]).ended;
  expect(result).toEqual({ code: 0, stdout: `${offered}\n`, stderr: '' });
});

test('another shell is refused', async () => {
  expect(await cli(['completion', 'tcsh'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('bash, zsh or fish'),
  });
});

test('the list of commands fits in 80 columns, apart from its notes', async () => {
  const [list] = (await cli(['--help'])).stdout.split('A <url> is');
  expect(list.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test('a variable that looks like the opposite of a flag gets a warning', async () => {
  const { stderr } = await cli(['publish', writeTree({ n: '1' }), tempDir()], { env: { SNAPSET_GC: 'false' } });
  expect(stderr).toContain('For --no-gc, set SNAPSET_NO_GC=true');
});
