// Old releases know nothing of tags, history and mirrors, and must not harm them.
import { tempDir } from '../support/cleanup';
import { cli } from '../support/cli';
import { freshUrl, IN_DYNAMODB, prefixesOf } from '../support/datasets';
import { expectWhole } from '../support/mirrors';
import { buildOldReleases, OLD_RELEASES, run } from '../support/releases';
import { currentText, writeTree } from '../support/trees';

beforeAll(buildOldReleases, 600_000);

describe.each(OLD_RELEASES)('beside %s', (old) => {
  test.each([
    ['a directory', freshUrl.directory],
    ['S3', freshUrl.s3],
  ])('on %s, a tag survives its collector, and its changes reach the history', async (_name, fresh) => {
    const [url, dir] = [fresh(), tempDir()];
    const release = (by, n) => run(by, 'publish', writeTree({ n }), url, '--keep', '1', '--grace', '0s', '-m', n);
    await release(old, '1');
    await run('new', 'tag', url, 'latest', 'v1');
    const { prefix } = await release(old, '2');
    await run(old, 'gc', url);
    expect(await prefixesOf(url)).toEqual([prefix]);
    await run('new', 'pull', url, dir, '--version', 'v1');
    expect(currentText(dir, 'n')).toBe('1');

    await release('new', '3');
    await release(old, '4');
    await run('new', 'promote', url, 'v1', '--to', 'latest', '-m', '5');
    const entries = await run('new', 'log', url, '--all');
    expect(entries.map(({ number, message }) => `${number} ${message}`)).toEqual(['5 5', '4 4', '3 3', '2 2', '1 1']);
    await run(old, 'pull', url, dir);
    expect(currentText(dir, 'n')).toBe('1');
  });

  test('its workers read a signed mirror of a dataset in DynamoDB, and what it publishes there is not overwritten', async () => {
    const [origin, copy, dir, key] = [freshUrl.s3(), freshUrl.azure(), tempDir(), `${tempDir()}/key`];
    await run(old, 'keygen', key);
    for (const n of ['1', '2']) {
      await run(old, 'publish', writeTree({ n }), origin, '--manifest', IN_DYNAMODB, '--sign', key);
      await run('new', 'mirror', origin, copy);
      await run(old, 'pull', copy, dir, '--trust', `${key}.pub`);
      expect(currentText(dir, 'n')).toBe(n);
    }
    await run(old, 'publish', writeTree({ n: 'by mistake' }), copy, '--sign', key);
    expect(await cli(['mirror', origin, copy])).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('before 0.3.0'),
    });
    await expectWhole(copy);
  });
});
