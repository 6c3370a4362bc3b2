import fs from 'node:fs';
import { publish } from '@snapset/snapset';
import { freePort } from '../services/process';
import { createTable } from '../services/provision';
import { startProxy } from '../services/proxy';
import { stopped, tempDir } from '../support/cleanup';
import { cli, launch, startCli, until } from '../support/cli';
import { freshUrl, IN_DYNAMODB } from '../support/datasets';
import { endpoints, pointAt } from '../support/endpoints';
import { items, writeTree } from '../support/trees';

afterEach(() => pointAt({}));

async function expectOneLine(args, code, pattern, env = {}) {
  const result = await cli(args, { env, cwd: tempDir() });
  expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(/^snapset: [^\n]+\n$/) });
  expect(result.stderr).toMatch(pattern);
}

test.each([
  ['a mistyped URL', ['status', 's3:/bucket/path'], 2, /mistyped URL.*s3:\/\/bucket/],
  ['an unknown scheme', ['status', 'ftp://bucket'], 2, /"ftp" is not supported/],
  ['an unknown option', ['status', './x', '--jsn'], 2, /unknown option '--jsn'.*--json.*snapset status --help/],
  ['a missing argument', ['pull', './x'], 2, /missing required argument 'dir'/],
  ['a duration with no unit', ['gc', './x', '--grace', '15'], 2, /grace.*"15".*15m/],
  ['a missing bucket', ['status', 's3://no-such-bucket/a'], 5, /bucket "no-such-bucket" does not exist.*create it/],
  ['a missing container', ['status', 'az://no-such-container/a'], 5, /container "no-such-container" does not exist/],
  ['a dataset with nothing in it', ['pull', './nothing', './dir'], 5, /Nothing has been published/],
])('%s', (_name, args, code, pattern) => expectOneLine(args, code, pattern));

test('a missing or misshapen table fails before the dataset is tied to it', async () => {
  const [source, url] = [writeTree({ a: '1' }), freshUrl.directory()];
  await createTable(endpoints().dynamodb, 'misshapen', 'id');
  await expectOneLine(
    ['publish', source, url, '--manifest', 'dynamodb://no-such-table'],
    5,
    /table "no-such-table" does not exist/,
  );
  await expectOneLine(
    ['publish', source, url, '--manifest', 'dynamodb://misshapen'],
    2,
    /partition key named "dataset"/,
  );
  expect(fs.existsSync(`${url}/manifest.json`)).toBe(false);
  await publish(source, url);
  await expectOneLine(['publish', source, url, '--manifest', IN_DYNAMODB], 2, /keeps its manifest in manifest.json/);
});

test('missing credentials', async () => {
  await expectOneLine(['status', freshUrl.s3()], 6, /No AWS credentials.*AWS_PROFILE/, {
    AWS_ACCESS_KEY_ID: '',
    AWS_SECRET_ACCESS_KEY: '',
  });
  await expectOneLine(['status', freshUrl.azure()], 6, /No Azure credentials.*AZURE_STORAGE_CONNECTION_STRING/, {
    AZURE_STORAGE_CONNECTION_STRING: '',
  });
});

test('denied access', async () => {
  const proxy = stopped(await startProxy(endpoints().s3));
  proxy.inject = () => ({ reply: 403, body: '<Error><Code>AccessDenied</Code></Error>' });
  await expectOneLine(['status', freshUrl.s3()], 6, /denied.*s3:ListBucket/, { AWS_ENDPOINT_URL_S3: proxy.url });
  const wrongKey = process.env.AZURE_STORAGE_CONNECTION_STRING.replace(/AccountKey=[^;]+/, 'AccountKey=d3Jvbmc=');
  await expectOneLine(['status', freshUrl.azure()], 6, /denied.*connection string/, {
    AZURE_STORAGE_CONNECTION_STRING: wrongKey,
  });
});

test('an unreachable endpoint ends a one-shot command, and not watch', async () => {
  const nowhere = `http://127.0.0.1:${await freePort()}`;
  pointAt({ s3: nowhere, azure: nowhere });
  await Promise.all(
    [freshUrl.s3(), freshUrl.azure()].map((url) =>
      expectOneLine(['pull', url, 'dir'], 6, /Cannot reach.*ECONNREFUSED/),
    ),
  );
  const watcher = startCli(['watch', freshUrl.s3(), tempDir(), '--json', '--interval', '20ms', '--attempts', '1']);
  await until(() => watcher.events('error').length >= 3);
  expect(await watcher.stop('SIGINT')).toMatchObject({ code: 0 });
});

test('with --json, an error is one JSON value', async () => {
  const { code, stdout } = await cli(['status', freshUrl.directory(), '--json']);
  expect([code, JSON.parse(stdout)]).toEqual([
    5,
    { error: { code: 'not_found', message: expect.any(String), hint: expect.any(String) } },
  ]);
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s stops a transfer cleanly', async (signal, code) => {
  const [url, dir] = [freshUrl.s3(), tempDir()];
  await publish(items({ a: 'old' }), url);
  const proxy = stopped(await startProxy(endpoints().s3));
  proxy.inject = ({ url: path }) => (path.includes('/packs/') ? 'no-answer' : undefined);
  for (const args of [
    ['publish', writeTree({ a: 'new' }), url],
    ['pull', url, dir],
  ]) {
    proxy.takeCounts();
    const running = startCli(args, { env: { AWS_ENDPOINT_URL_S3: proxy.url } });
    await until(() => proxy.requests.some((request) => request.url.includes('/packs/')));
    expect(await running.stop(signal)).toMatchObject({
      code,
      stderr: expect.stringMatching(/^snapset: Stopped[^\n]+\n$/),
    });
  }
  expect(fs.existsSync(`${dir}/current`)).toBe(false);
});

test('an unreadable entry stops the publish, and names the path', async () => {
  // Root reads anything, so the child drops its privileges once snapset has loaded.
  const script = `const { publish } = require('./dist/index.cjs');
    if (process.getuid() === 0) process.setuid(65534);
    publish(process.argv[1], process.argv[2]).catch((error) => console.log(error.code, error.message));`;
  for (const secret of ['text', '', null]) {
    const [source, store] = [writeTree({ ok: '1', secret }), tempDir()];
    for (const path of [source, store]) fs.chmodSync(path, 0o777);
    fs.chmodSync(`${source}/secret`, 0);
    const { stdout } = await launch(process.execPath, ['-e', script, source, store]).ended;
    fs.chmodSync(`${source}/secret`, 0o700);
    expect(stdout).toBe('invalid_input Cannot read "secret" (EACCES)\n');
    expect(fs.existsSync(`${store}/manifest.json`)).toBe(false);
  }
});
