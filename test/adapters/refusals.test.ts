import fs from 'node:fs';
import * as core from '@snapset/core';
import { publish, pull, readFile, status, verify } from '@snapset/snapset';
import { systemRuntime } from '../../packages/core/src/runtime/system';
import { tempDir } from '../support/cleanup';
import { freshUrl, IN_DYNAMODB, open } from '../support/datasets';
import { inFrontOf, refusal, serve } from '../support/mocks';
import { once, spyStore } from '../support/spy-store';
import { currentText, currentTree, items, readTree, writeTree } from '../support/trees';

describe('Retry-After', () => {
  const busy = { reply: 429, headers: { 'retry-after': '15' } };

  test.each(['s3', 'azure', 'dynamodb', 'http'])('is read from %s', async (service) => {
    let url = (freshUrl[service] ?? freshUrl.directory)();
    if (service === 'http') url = await serve((_request, response) => response.writeHead(429, busy.headers).end());
    else {
      await publish(items({ n: '1' }), url, { manifest: service === 'dynamodb' ? IN_DYNAMODB : undefined });
      (await inFrontOf(service)).inject = () => busy;
    }
    await expect(status(url, { attempts: 1 })).rejects.toMatchObject({ transient: true, retryAfterMs: 15_000 });
  });

  test.each([
    [15_000, 15_000],
    [86_400_000, 60_000],
  ])('of %s ms makes the next attempt wait for %s', async (retryAfterMs, expected) => {
    const [store, waits] = [spyStore(), []];
    store.before = once(
      () => true,
      () => Promise.reject(new core.SnapsetError('unreachable', 'busy', { hint: '', retryAfterMs })),
    );
    const stallTimeoutMs = 1e9;
    const setTimer = (ms, callback) =>
      ms < stallTimeoutMs ? waits.push(ms) && systemRuntime.setTimer(0, callback) : () => {};
    const runtime = { ...systemRuntime, setTimer };
    await new core.Dataset({ store, runtime, retry: { stallTimeoutMs } }).read();
    expect(waits.map((ms) => Math.floor(ms / 1000) * 1000)).toEqual([expected]);
  });

  test("as a date, counts from the server's clock", () => {
    const headers = { 'retry-after': 'Tue, 01 Jan 2030 00:00:20 GMT', date: 'Tue, 01 Jan 2030 00:00:00 GMT' };
    expect(core.retryAfterOf((name) => headers[name])).toBe(20_000);
    expect(core.retryAfterOf(() => 'soon')).toBeUndefined();
  });
});

describe('the previous version is only a short cut', () => {
  test.each([
    ['denied', refusal(403, 'AccessDenied', 'not authorized to perform: kms:Decrypt')],
    ['archived', refusal(403, 'InvalidObjectState')],
    ['failing', refusal(500, 'InternalError')],
    ['missing', refusal(404, 'NoSuchKey')],
    ['garbage', { reply: 200, body: 'garbage' }],
  ])('when it is %s, a publish uploads and a patch fails', async (_how, fault) => {
    const [url, proxy] = [freshUrl.s3(), await inFrontOf('s3')];
    const { prefix } = await publish(items({ same: 'same', n: '1' }), url);
    proxy.inject = ({ url: path }) => (path.includes(`${prefix}/index`) ? fault : undefined);
    await expect(publish(items({ n: '2' }), url, { patch: true, attempts: 2 })).rejects.toBeInstanceOf(
      core.SnapsetError,
    );
    expect(await publish(items({ same: 'same', n: '2' }), url, { attempts: 2 })).toMatchObject({
      changed: true,
      warnings: [expect.stringContaining('Nothing was reused')],
    });
    expect(await verify(url)).toMatchObject({ ok: true });
  });
});

describe.each([
  [404, ''],
  [410, ''],
  [403, refusal(403, 'AccessDenied').body],
  [412, ''],
  [200, '<!DOCTYPE html><title>Home</title>'],
])('a server that says "missing" with %s', (code, body) => {
  /** The version is replaced and collected just before its first pack is asked for. */
  async function collectedUnderfoot() {
    const root = tempDir();
    await publish(items({ n: 'old' }), root, { keep: 1, grace: 0 });
    const replace = once(
      (path) => path.includes('/packs/'),
      () => publish(items({ n: 'new' }), root),
    );
    return serve(async ({ url }, response) => {
      await replace(url);
      if (fs.existsSync(root + url)) response.end(fs.readFileSync(root + url));
      else response.writeHead(code, { 'content-type': 'text/html' }).end(body);
    });
  }

  test('lets a pull go on to the new version', async () => {
    const dir = tempDir();
    await pull(await collectedUnderfoot(), dir);
    expect(currentText(dir, 'n')).toBe('new');
  });

  test('lets a read go on too', async () => {
    expect(`${await readFile(await collectedUnderfoot(), 'n')}`).toBe('new');
  });
});

describe('a bucket as a source', () => {
  async function jobOf(objects) {
    const store = core.createMemoryStore();
    for (const [key, text] of Object.entries(objects)) await store.put(key, Buffer.from(text), {});
    return store;
  }

  test("each tool's marks are folders", async () => {
    const [url, dir] = [tempDir(), tempDir()];
    const marks = { _$folder$: '', 'console/': '', emr_$folder$: '', full_$folder$: '', 'full/': '', bare: '' };
    await publish(await jobOf({ ...marks, 'full/a': 'a', 'bare/b': 'b', empty: '' }), url);
    await pull(url, dir);
    expect(currentTree(dir)).toEqual(
      readTree(writeTree({ console: null, emr: null, 'full/a': 'a', 'bare/b': 'b', empty: '' })),
    );
  });

  test.each([
    ['odd/', { 'odd/': 'content' }],
    ['odd', { odd: 'content', 'odd/a': 'a' }],
    ['odd//a', { 'odd//a': 'a' }],
    ['odd/../a', { 'odd/../a': 'a' }],
  ])('%s is refused by name, and can be excluded', async (key, objects) => {
    const job = await jobOf({ fine: '1', ...objects });
    await expect(publish(job, tempDir())).rejects.toMatchObject({
      code: 'invalid_input',
      message: expect.stringContaining(`/${key}"`),
    });
    expect(await publish(job, tempDir(), { exclude: 'odd' })).toMatchObject({ files: 1 });
  });

  test.each(['s3', 'azure'])('%s: one object is published as one local file is', async (service) => {
    const job = freshUrl[service]();
    for (const key of ['model.bin', 'model.bin.bak']) await open(job).objects.put(key, Buffer.from(key), {});
    const local = await publish(`${writeTree({ 'model.bin': 'model.bin' })}/model.bin`, tempDir());
    expect(await publish(`${job}/model.bin`, tempDir())).toMatchObject({ version: local.version });
  });
});
