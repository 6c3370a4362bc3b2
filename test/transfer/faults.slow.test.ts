import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import * as core from '@snapset/core';
import { createConsumer, gc, log, publish, pull, status, verify } from '@snapset/snapset';
import { SAFE_AWS_ENV } from '../services/credentials';
import { startS3rver } from '../services/emulators';
import { startProxy } from '../services/proxy';
import { afterTest, stopped, tempDir } from '../support/cleanup';
import { cli, json, startCli, until } from '../support/cli';
import { freshUrl, IN_DYNAMODB, keysOf, open, prefixesOf } from '../support/datasets';
import { endpoints, pointAt } from '../support/endpoints';
import { currentText, currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const impatient = { stallTimeout: '1s' };
const model = noise(MIB);
const xmlError = (code) => `<?xml version="1.0"?><Error><Code>${code}</Code><Message>injected</Message></Error>`;

const isObjectSwap = ({ method, url }) => method === 'PUT' && url.includes('manifest.json');
const SERVICES = {
  s3: { url: freshUrl.s3, isSwap: isObjectSwap },
  azure: { url: freshUrl.azure, isSwap: isObjectSwap },
  dynamodb: {
    url: freshUrl.directory,
    manifest: IN_DYNAMODB,
    isSwap: ({ headers }) => headers['x-amz-target']?.endsWith('PutItem'),
  },
};

/** A dataset with one version, pulled once, and then reached only through a proxy. */
async function behindProxy(service) {
  const { url: fresh, manifest } = SERVICES[service];
  const [url, dir] = [fresh(), tempDir()];
  await publish(items({ model, n: 'old' }), url, { manifest, keep: 1, grace: 0 });
  await pull(url, dir);
  const proxy = stopped(await startProxy(endpoints()[service]));
  pointAt({ [service]: proxy.url });
  afterTest(() => pointAt({}));
  let injected = 0;
  /** Injects `fault` into the matching requests whose number is listed. */
  const inject = (matches, fault, numbers = [1]) => {
    let count = 0;
    proxy.inject = (request) => (matches(request) && numbers.includes(++count) && ++injected ? fault : undefined);
  };
  const expectAllWell = async (n = 'new') => {
    expect(injected).toBeGreaterThan(0);
    await pull(url, dir, impatient);
    expect(currentTree(dir)).toEqual(readTree(writeTree({ model, n })));
    await until(() => proxy.openSockets() === 0);
  };
  return {
    url,
    dir,
    proxy,
    inject,
    expectAllWell,
    release: (options = {}) => publish(items({ model, n: 'new' }), url, { ...impatient, ...options }),
  };
}

describe.each(Object.keys(SERVICES))('%s', (service) => {
  const { isSwap } = SERVICES[service];
  const status400 =
    service === 'dynamodb'
      ? [['throttled', { reply: 400, body: '{"__type":"x#ThrottlingException"}' }]]
      : [
          ['answered 409', { reply: 409, body: xmlError('ConditionalRequestConflict') }],
          ['answered 404', { reply: 404, body: xmlError('NoSuchKey') }],
        ];

  test.each([
    ['applied with its reply dropped', 'drop-reply'],
    ['never answered', 'no-answer'],
    ['answered 500', { reply: 500 }],
    ...status400,
  ])('a claim, a commit and a collection that are %s each land once', async (_name, fault) => {
    const { url, inject, release, expectAllWell } = await behindProxy(service);
    inject(isSwap, fault, fault === 'drop-reply' ? [1, 2, 3] : [1, 3, 5]);
    const { sequence, prefix, warnings } = await release();
    expect([sequence, warnings, (await log(url)).length]).toEqual([2, [], 2]);
    await expectAllWell();
    expect(await prefixesOf(url)).toEqual([prefix]);
  });

  test('bursts of 503', async () => {
    const { inject, release, expectAllWell } = await behindProxy(service);
    inject(() => true, { reply: 503, body: xmlError('SlowDown') }, [1, 2, 3, 4, 7, 8, 9, 13, 14, 15, 20, 21]);
    await release();
    await expectAllWell();
  });

  test.each(['cut-body', 'stall-body'])('%s, on the manifest and on objects', async (fault) => {
    const { url, inject, release, expectAllWell } = await behindProxy(service);
    await release();
    inject(() => true, fault, service === 'dynamodb' ? [1] : [1, 3, 5]);
    await pull(url, tempDir(), impatient);
    await expectAllWell();
  });

  test('a store that goes silent at the commit gives exit code 7, and nothing is deleted', async () => {
    const { url, proxy, inject, expectAllWell } = await behindProxy(service);
    inject(isSwap, 'drop-reply', [2]);
    const { inject: dropCommit } = proxy;
    let silent = false;
    proxy.inject = (request) => {
      const fault = silent ? 'no-answer' : dropCommit(request);
      silent = fault !== undefined;
      return fault;
    };
    const { code, stderr } = await cli([
      'publish',
      writeTree({ model, n: 'new' }),
      url,
      '--stall-timeout',
      '2s',
      '--attempts',
      '1',
    ]);
    expect([code, stderr]).toEqual([7, expect.stringContaining('may or may not')]);
    proxy.inject = () => undefined;
    await expectAllWell();
  });

  test('credentials that expire and return', async () => {
    const { url, dir, proxy, inject, release, expectAllWell } = await behindProxy(service);
    const consumer = stopped(createConsumer({ url, dir, interval: '20ms', attempts: 2 }));
    await consumer.start();
    const expired = {
      s3: { reply: 400, body: xmlError('ExpiredToken') },
      azure: { reply: 403, body: xmlError('AuthenticationFailed') },
      dynamodb: { reply: 400, body: '{"__type":"x#ExpiredTokenException"}' },
    };
    inject(() => true, expired[service], [...Array(1000).keys()]);
    await until(() => consumer.status().lastError?.code === 'access_denied');
    expect(consumer.status().state).toBe('ready');
    proxy.inject = () => undefined;
    await release();
    await until(() => currentText(dir, 'n') === 'new' && !consumer.status().lastError);
    await consumer.stop();
    await expectAllWell();
  });
});

describe.each(['s3', 'azure'])('%s objects', (service) => {
  const isList = ({ url }) => /list-type=2|comp=list/.test(url);

  test('list pages that are short, or fail', async () => {
    const { url, proxy, inject, release, expectAllWell } = await behindProxy(service);
    await release({ gc: false });
    inject(isList, { reply: 500 }, [2, 5]);
    const { inject: failSome } = proxy;
    // Azure signs the query, so its pages are cut in the reply: the first item, and a marker that resumes after it.
    const shorten = {
      s3: { rewriteRequest: (request) => Object.assign(request, { url: `${request.url}&max-keys=1` }) },
      azure: {
        rewriteReply(_reply, body) {
          const [first, ...rest] = `${body}`.match(/<Blob>.*?<\/Blob>/g) ?? [];
          if (rest.length === 0) return body;
          const page = rest.reduce((text, blob) => text.replace(blob, ''), `${body}`);
          return Buffer.from(
            page.replace(
              /<NextMarker ?\/>|<NextMarker><\/NextMarker>/,
              `<NextMarker>${/<Name>(.*?)</.exec(first)[1]}</NextMarker>`,
            ),
          );
        },
      },
    };
    proxy.inject = (request) => failSome(request) ?? (isList(request) ? shorten[service] : undefined);
    expect(await gc(url)).toMatchObject({ deletedObjects: 2 });
    expect(proxy.requests.filter((request) => /continuation-token=|marker=/.test(request.url)).length).toBeGreaterThan(
      0,
    );
    expect(await release()).toMatchObject({ changed: false });
    await expectAllWell();
  });

  test('a delete that fails for one key is a warning, and the next collection finishes it', async () => {
    const { url, inject, release, expectAllWell } = await behindProxy(service);
    const perKey = {
      reply: 200,
      body: '<DeleteResult><Error><Key>k</Key><Code>AccessDenied</Code></Error></DeleteResult>',
    };
    inject(
      ({ method, url: path }) => method === 'DELETE' || path.includes('?delete'),
      service === 's3' ? perKey : { reply: 403, body: xmlError('AuthorizationFailure') },
    );
    const { warnings, prefix } = await release();
    expect(warnings).toEqual([expect.stringContaining('denied')]);
    await gc(url);
    await expectAllWell();
    expect(await prefixesOf(url)).toEqual([prefix]);
  });

  test('a server that ignores Range', async () => {
    const { url, proxy } = await behindProxy(service);
    await publish(items({ model, n: 'new' }), url, { full: true });
    const [pack] = (await keysOf(url)).filter((key) => key.includes('/packs/'));
    const whole = Buffer.concat([model, Buffer.from('new')]);
    proxy.inject = ({ url: path, headers }) =>
      path.includes(pack.slice(-64)) && (headers.range ?? headers['x-ms-range'])
        ? { reply: 200, body: whole, headers: { etag: '"x"', 'content-length': whole.length } }
        : undefined;
    const dir = tempDir();
    await pull(url, dir, { include: 'n' });
    expect(currentText(dir, 'n')).toBe('new');
    expect(proxy.requests.filter((request) => request.status === undefined)).toHaveLength(1);
  });
});

test('a worker picks up renewed credentials from their file', async () => {
  const { url, proxy, release } = await behindProxy('s3');
  const file = `${tempDir()}/credentials`;
  const issue = (id) => fs.writeFileSync(file, `[default]\naws_access_key_id=${id}\naws_secret_access_key=x\n`);
  issue('expired');
  proxy.inject = ({ headers }) =>
    headers.authorization.includes('=expired/') ? { reply: 400, body: xmlError('ExpiredToken') } : undefined;
  const env = { AWS_ACCESS_KEY_ID: '', AWS_SECRET_ACCESS_KEY: '', AWS_SHARED_CREDENTIALS_FILE: file };
  const watcher = startCli(['watch', url, tempDir(), '--json', '--interval', '20ms', '--attempts', '1'], { env });
  await until(() => watcher.events('error').length);
  const { version } = await release();
  issue('renewed');
  await until(() => watcher.events('switch').length);
  expect(watcher.events('switch')).toMatchObject([{ version }]);
});

test('s3rver, which ignores conditions, is refused for a manifest and works with DynamoDB', async () => {
  pointAt({ s3: stopped(await startS3rver()).url });
  afterTest(() => pointAt({}));
  Object.assign(process.env, { AWS_ACCESS_KEY_ID: 'S3RVER', AWS_SECRET_ACCESS_KEY: 'S3RVER' });
  const [url, dir] = [`s3://unsafe/${randomUUID()}`, tempDir()];
  afterTest(() => Object.assign(process.env, SAFE_AWS_ENV));
  expect(await cli(['publish', writeTree({ n: '0' }), url])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--manifest dynamodb://'),
  });
  expect(await cli(['doctor', url])).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/conditional writes +fail/),
  });

  await publish(items({ model, n: '0' }), url, { manifest: IN_DYNAMODB });
  const racers = await Promise.all([1, 2, 3, 4].map((n) => publish(items({ model, n: `${n}` }), url)));
  expect(racers.map(({ sequence }) => sequence).sort()).toEqual([2, 3, 4, 5]);
  expect(await json('pull', url, dir)).toMatchObject({
    version: racers.find(({ sequence }) => sequence === 5).version,
  });
  expect(await verify(url)).toMatchObject({ ok: true });
});

describe('a manifest in DynamoDB belongs to one place', () => {
  test('a copy of the dataset can be read, and not changed', async () => {
    const [url, copy] = [freshUrl.directory(), freshUrl.directory()];
    await publish(items({ n: '1' }), url, { manifest: IN_DYNAMODB });
    fs.cpSync(url, copy, { recursive: true });
    expect(await pull(copy, tempDir())).toMatchObject({ changed: true });
    await expect(publish(items({ n: '2' }), copy)).rejects.toMatchObject({
      code: 'invalid_input',
      message: expect.stringContaining(url),
    });
    expect((await status(url)).versions).toHaveLength(1);
  });

  test('a collecting worker does not apply the old manifest to a dataset that was made anew', async () => {
    const url = freshUrl.directory();
    await publish(items({ n: '1' }), url, { manifest: IN_DYNAMODB });

    const longLived = open(url);
    await core.gc(longLived);
    fs.rmSync(url, { recursive: true });
    await publish(items({ n: 'anew' }), url);
    await expect(core.gc(longLived)).rejects.toMatchObject({ code: 'conflict' });
    expect(await core.gc(longLived)).toMatchObject({ deletedPrefixes: [] });
    expect(await verify(url)).toMatchObject({ ok: true });
  });
});
