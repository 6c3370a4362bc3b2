// Real SDKs and local servers. What only AWS does is played by a proxy in front, as AWS documents it.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createConsumer, doctor, publish, pull, status, verify, wait } from '@snapset/snapset';
import { BUCKET } from '../services/provision';
import { startProxy } from '../services/proxy';
import { stopped, tempDir } from '../support/cleanup';
import { cli, json, until } from '../support/cli';
import { freshUrl, IN_DYNAMODB } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { inFrontOf, NO_AWS_KEYS, refusal, serve, setEnv, signerOf } from '../support/mocks';
import { currentText, items, MIB, noise, writeTree } from '../support/trees';

const HOUR = 3_600_000;
const DENIED = refusal(403, 'AccessDenied', 'Access Denied');
const isCopy = ({ headers }) => 'x-amz-copy-source' in headers;
const refused = (proxy) => proxy.requests.filter((request) => request.status === undefined);
const findingOf = ({ findings }, name) => findings.find(({ check }) => check === name);

function useConfig(text) {
  const path = `${tempDir()}/config`;
  fs.writeFileSync(path, text);
  setEnv({ AWS_CONFIG_FILE: path });
  return path;
}

const keysNamed = (key) => `aws_access_key_id = ${key}\naws_secret_access_key = testtesttest\n`;

/** Every kind of write: puts, parts, copies, the manifest and a report. */
async function writeEverything(url, options = {}) {
  const files = { big: noise(9 * MIB), same: 'same' };
  await publish(items({ ...files, n: '1' }), url, { ...options, layout: 'files' });
  expect(await publish(items({ ...files, n: '2' }), url, options)).toMatchObject({ copiedObjects: 2, warnings: [] });
  await stopped(createConsumer({ url, dir: tempDir(), report: 'w', ...options })).start();
  expect(await wait(url, { interval: '50ms', timeout: '1m' })).toMatchObject({ ready: ['w'] });
}

describe('what a client learns', () => {
  test('a clock that is an hour off is corrected once', async () => {
    const [url, proxy] = [freshUrl.s3(), await inFrontOf('s3')];
    const date = () => new Date(Date.now() + HOUR).toUTCString();
    proxy.inject = ({ headers }) => {
      const signedAt = Date.parse(headers['x-amz-date'].replace(/(....)(..)(..T..)(..)(..Z)/, '$1-$2-$3:$4:$5'));
      if (signedAt < Date.now() + HOUR / 2)
        return refusal(403, 'RequestTimeTooSkewed', 'too large', { headers: { date: date() } });
      return { rewriteReply: (reply, body) => Object.assign(reply.headers, { date: date() }) && body };
    };
    await publish(items({ n: '1' }), url, { attempts: 1 });
    expect(refused(proxy)).toHaveLength(1);
  });

  test.each([
    [301, 'PermanentRedirect', { headers: { 'x-amz-bucket-region': 'eu-west-2' } }],
    [400, 'AuthorizationHeaderMalformed', { more: '<Region>eu-west-2</Region>' }],
  ])("the bucket's region is learned once, from a %s", async (code, name, details) => {
    const [url, proxy] = [freshUrl.s3(), await inFrontOf('s3')];
    proxy.inject = (request) =>
      signerOf(request).region === 'eu-west-2' ? undefined : refusal(code, name, '', details);
    await publish(items({ n: '1' }), url, { attempts: 1 });
    expect(refused(proxy)).toHaveLength(1);
  });

  test.each([refusal(500, 'InternalError'), DENIED, 'no-answer'])(
    "a directory bucket's session that fails once is asked for again (%#)",
    async (fault) => {
      const [url, proxy] = [freshUrl.s3(), await inFrontOf('s3')];
      await publish(items({ n: '1' }), url);
      const express = 'fast--use1-az4--x-s3';
      const keys =
        '<AccessKeyId>session</AccessKeyId><SecretAccessKey>s</SecretAccessKey><SessionToken>t</SessionToken>';
      const body = `<CreateSessionResult><Credentials>${keys}<Expiration>2100-01-01T00:00:00Z</Expiration></Credentials></CreateSessionResult>`;
      let sessions = 0;
      proxy.inject = ({ url: path }) => {
        if (path.includes('?session')) return ++sessions === 1 ? fault : { reply: 200, body };
        return {
          rewriteRequest: (request) =>
            Object.assign(request, { url: path.replace(new RegExp(`${express}/+`), `${BUCKET}/`) }),
        };
      };
      const options = { dir: tempDir(), interval: '50ms', attempts: 1, stallTimeout: '2s' };
      await stopped(createConsumer({ url: url.replace(BUCKET, express), ...options })).start();
      expect([currentText(options.dir, 'n'), signerOf(proxy.requests.at(-1)).key]).toEqual(['1', 'session']);
    },
  );

  test('keys that are replaced in their file are taken up without a restart', async () => {
    const [url, dir, proxy] = [freshUrl.s3(), tempDir(), await inFrontOf('s3')];
    await publish(items({ n: '1' }), url);
    const path = useConfig(`[profile work]\n${keysNamed('old')}`);
    await stopped(createConsumer({ url, dir, profile: 'work', interval: '50ms', attempts: 1 })).start();
    proxy.inject = (request) => (signerOf(request).key === 'old' ? refusal(400, 'ExpiredToken') : undefined);
    await publish(items({ n: '2' }), url);
    fs.writeFileSync(path, `[profile work]\n${keysNamed('new')}`);
    expect(await until(() => currentText(dir, 'n') === '2' && signerOf(proxy.requests.at(-1)).key)).toBe('new');
  });
});

describe('buckets with rules', () => {
  test('Object Lock gets a right digest with each body, and doctor says what it costs', async () => {
    const [url, proxy] = [freshUrl.s3(), await inFrontOf('s3')];
    const reason =
      'Content-MD5 OR x-amz-checksum- HTTP header is required for Put Object requests with Object Lock parameters';
    const isBare = (request) => request.method === 'PUT' && !isCopy(request) && !request.headers['content-md5'];
    proxy.inject = (request) => (isBare(request) ? refusal(400, 'InvalidRequest', reason) : undefined);
    await writeEverything(url);
    const put = proxy.requests.find((request) => request.status === 200 && request.url.includes('/files/same'));
    expect(put.headers['content-md5']).toBe(createHash('md5').update('same').digest('base64'));
    expect(findingOf(await doctor(url), 'object lock')).toMatchObject({
      result: 'warn',
      remedy: expect.stringContaining('lifecycle'),
    });
  });

  test.each([
    ['--sse AES256', { sse: 'AES256' }, { 'x-amz-server-side-encryption': 'AES256' }],
    [
      '--sse-kms-key-id',
      { sseKmsKeyId: 'alias/k' },
      { 'x-amz-server-side-encryption': 'aws:kms', 'x-amz-server-side-encryption-aws-kms-key-id': 'alias/k' },
    ],
    [
      '--acl bucket-owner-full-control',
      { acl: 'bucket-owner-full-control' },
      { 'x-amz-acl': 'bucket-owner-full-control' },
    ],
  ])('a policy that wants %s is found by doctor, and met by every write', async (remedy, options, wanted) => {
    const [url, proxy] = [freshUrl.s3(), await inFrontOf('s3')];
    const makesObject = ({ method, url: path }) =>
      (method === 'PUT' && !path.includes('partNumber')) || /[?&]uploads/.test(path);
    const complies = ({ headers }) => Object.entries(wanted).every(([name, value]) => headers[name] === value);
    proxy.inject = (request) => (makesObject(request) && !complies(request) ? DENIED : undefined);
    await expect(publish(items({ n: '1' }), url)).rejects.toMatchObject({ hint: expect.stringContaining('doctor') });
    expect(findingOf(await doctor(url), 'write')).toMatchObject({
      result: 'fail',
      remedy: expect.stringContaining(remedy),
    });
    proxy.takeCounts();
    await writeEverything(url, options);
    expect(await doctor(url, options)).toMatchObject({ ok: true });
    expect(refused(proxy)).toEqual([]);
  });

  test('tags are not copied, and a denied copy is met once and told once', async () => {
    const [url, proxy] = [freshUrl.s3(), await inFrontOf('s3')];
    let fetches = 0;
    const credentials = await serve((_request, response) => {
      fetches++;
      response.end(
        JSON.stringify({ AccessKeyId: 'a', SecretAccessKey: 'b', Token: 'c', Expiration: '2100-01-01T00:00:00Z' }),
      );
    });
    const files = Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`f${n}`, `${n}`]));
    await publish(items(files), url, { layout: 'files' });
    setEnv({ ...NO_AWS_KEYS, AWS_CONTAINER_CREDENTIALS_FULL_URI: credentials });
    proxy.inject = (request) => (isCopy(request) ? refusal(403, 'AccessDenied', 'no s3:Copying here') : undefined);
    const { warnings, copiedObjects } = await publish(items({ ...files, n: '2' }), url);
    expect([warnings, copiedObjects, fetches]).toEqual([[expect.stringMatching(/uploaded.*no s3:Copying here/)], 0, 1]);
    expect(refused(proxy)).toMatchObject([{ headers: { 'x-amz-tagging-directive': 'REPLACE' } }]);
    expect(await verify(url)).toMatchObject({ ok: true });
    expect(findingOf(await doctor(url), 'copy')).toMatchObject({
      result: 'warn',
      detail: expect.stringContaining('Copying'),
    });
  });

  test('a policy that allows listing under the path alone gets 403 for a missing key, and works', async () => {
    const [url, proxy] = [freshUrl.s3(), await inFrontOf('s3')];
    const deny = (reply, body) =>
      reply.statusCode === 404 ? Object.assign(reply, { statusCode: 403 }) && Buffer.from(DENIED.body) : body;
    proxy.inject = ({ method }) => (method === 'GET' ? { rewriteReply: deny } : undefined);
    await publish(items({ n: '1' }), url);
    expect(await pull(url, tempDir())).toMatchObject({ files: 1 });
  });

  test.each([
    ['kms:Decrypt', refusal(403, 'AccessDenied', 'User: x is not authorized to perform: kms:Decrypt'), /KMS key/],
    ['archive', refusal(403, 'InvalidObjectState', 'in the archive class'), /Restore/],
    ['token=…', refusal(400, 'InvalidToken', 'bad token=SECRET and testtesttest'), /credentials/],
  ])('a denial shows the reason (%s), and no secret', async (reason, fault, hint) => {
    (await inFrontOf('s3')).inject = () => fault;
    const error = await status(freshUrl.s3()).catch((thrown) => thrown);
    expect(error).toMatchObject({
      code: 'access_denied',
      message: expect.stringContaining(reason),
      hint: expect.stringMatching(hint),
    });
    expect(error.message).not.toMatch(/SECRET|testtesttest/);
  });

  test('an SSO profile with no login says to log in', async () => {
    useConfig(
      '[profile s]\nsso_start_url = https://127.0.0.1:9/\nsso_region = us-east-1\nsso_account_id = 1\nsso_role_name = r\n',
    );
    expect(await cli(['status', freshUrl.s3(), '--profile', 's'], { env: { HOME: tempDir() } })).toMatchObject({
      code: 6,
      stderr: expect.stringMatching(/SSO session.*aws sso login/),
    });
  });
});

describe("the AWS CLI's habits", () => {
  test('--endpoint-url, --profile, --region, --sse, --request-payer, --quiet and s3a://', async () => {
    const [url, proxy] = [freshUrl.s3(), stopped(await startProxy(endpoints().s3))];
    useConfig(`[profile work]\n${keysNamed('work')}`);
    const flags = [
      '--endpoint-url',
      proxy.url,
      '--profile',
      'work',
      '--region',
      'eu-north-1',
      '--quiet',
      '--request-payer',
      '--sse',
    ];
    expect(await cli(['publish', writeTree({ n: '1' }), url.replace('s3:', 's3a:'), ...flags])).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });
    expect(new Set(proxy.requests.map((request) => Object.values(signerOf(request)).join()))).toEqual(
      new Set(['work,eu-north-1']),
    );
    expect(proxy.requests.find(({ method }) => method === 'PUT').headers).toMatchObject({
      'x-amz-request-payer': 'requester',
      'x-amz-server-side-encryption': 'AES256',
    });
    expect(await json('status', url)).toMatchObject({ channels: [{ name: 'latest' }] });
    expect(await cli(['status', url, '--profile', 'wrok'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('"wrok"'),
    });
  });

  test.each([
    ['', 'test'],
    [keysNamed('own'), 'own'],
  ])("AWS_PROFILE takes the environment's keys only if it has none (%#)", async (keys, key) => {
    const proxy = await inFrontOf('s3');
    useConfig(`[profile work]\nregion = eu-west-1\n${keys}`);
    setEnv({ AWS_PROFILE: 'work', AWS_REGION: undefined });
    await json('publish', writeTree({ n: '1' }), freshUrl.s3());
    expect(signerOf(proxy.requests[0])).toEqual({ key, region: 'eu-west-1' });
  });

  test('--no-sign-request needs no credentials, and sends none', async () => {
    const url = freshUrl.s3();
    await publish(items({ n: '1' }), url);
    const proxy = await inFrontOf('s3');
    setEnv(NO_AWS_KEYS);
    await json('pull', url, tempDir(), '--no-sign-request');
    expect(new Set(proxy.requests.map(({ headers }) => headers.authorization))).toEqual(new Set([undefined]));
  });

  test.each([
    (url) => `[default]\nendpoint_url = ${url}\n`,
    (url) => `[default]\nservices = mine\n[services mine]\ns3 =\n  endpoint_url = ${url}\n`,
  ])('endpoint_url in ~/.aws/config, and AWS_DEFAULT_REGION (%#)', async (configFor) => {
    const proxy = stopped(await startProxy(endpoints().s3));
    useConfig(configFor(proxy.url));
    // Should the file be ignored, the request goes to a proxy where nothing listens, and never to AWS.
    const env = { AWS_ENDPOINT_URL: undefined, AWS_ENDPOINT_URL_S3: undefined, HTTPS_PROXY: 'http://127.0.0.1:9' };
    setEnv({ ...env, AWS_REGION: undefined, AWS_DEFAULT_REGION: 'ap-south-1' });
    await json('publish', writeTree({ n: '1' }), freshUrl.s3());
    expect([proxy.requests[0].url.split('/')[1], signerOf(proxy.requests[0]).region]).toEqual([BUCKET, 'ap-south-1']);
  });

  test('DynamoDB has its own profile, region and endpoint', async () => {
    const [url, s3] = [freshUrl.s3(), await inFrontOf('s3')];
    const table = stopped(await startProxy(endpoints().dynamodb));
    useConfig(`[profile table]\nregion = eu-west-3\n${keysNamed('table')}`);
    const options = { region: 'auto', manifestProfile: 'table', manifestEndpointUrl: table.url };
    const signers = (proxy) =>
      new Set(proxy.requests.splice(0).map((request) => Object.values(signerOf(request)).join()));
    await publish(items({ n: '1' }), url, { ...options, manifest: IN_DYNAMODB });
    await pull(url, tempDir(), options);
    expect([signers(s3), signers(table)]).toEqual([new Set(['test,auto']), new Set(['table,eu-west-3'])]);
    await publish(items({ n: '1' }), freshUrl.s3(), { ...options, manifest: IN_DYNAMODB, manifestRegion: 'us-west-2' });
    expect(signers(table)).toEqual(new Set(['table,us-west-2']));
  });
});
