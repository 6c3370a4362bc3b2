import { dirname } from 'node:path';
import { inspect } from 'node:util';
import { startProxy } from '../services/proxy';
import { stopped } from '../support/cleanup';
import { cli } from '../support/cli';
import { open, rawStore } from '../support/datasets';
import {
  authorizedUser,
  credentialsFile,
  googleRefusal,
  mockServer,
  serviceAccount,
  TOKEN,
  tokenSentBy,
} from '../support/google';
import { setEnv } from '../support/mocks';

const URL_OF_DATASET = 'gs://bucket/data';
const EMPTY = { kind: 'storage#objects' };
const useFile = (content) => setEnv({ GOOGLE_APPLICATION_CREDENTIALS: credentialsFile(content) });

async function emptyBucket(options = {}, answer = () => EMPTY) {
  const storage = await mockServer(answer);
  const store = rawStore(URL_OF_DATASET, { gcsEndpoint: storage.url, ...options });
  return { ...storage, list: () => store.list('', {}) };
}

test('the built command signs in with a service account', async () => {
  expect(await tokenSentBy((args, env) => cli(args, { env }))).toBe('Bearer the-token');
});

test("gcloud's file is found, and requests share one token and name the quota project", async () => {
  const tokens = await mockServer(() => TOKEN);
  const content = { ...authorizedUser(tokens.url), quota_project_id: 'mine' };
  setEnv({ CLOUDSDK_CONFIG: dirname(credentialsFile(content, 'application_default_credentials.json')) });
  const { list, requests } = await emptyBucket();
  await Promise.all([list(), list()]);
  await list();
  expect(tokens.requests).toMatchObject([{ body: expect.stringContaining('refresh_token=refresh-secret') }]);
  expect(requests[2].headers).toMatchObject({ authorization: 'Bearer the-token', 'x-goog-user-project': 'mine' });
});

test.each([
  ['a service account', serviceAccount, 1],
  ['a user', authorizedUser, 1],
  [
    'an impersonated account',
    (url) => ({
      type: 'impersonated_service_account',
      source_credentials: authorizedUser(url),
      service_account_impersonation_url: `${url}/v1/projects/-/serviceAccounts/job@example.com:generateAccessToken`,
    }),
    2,
  ],
  [
    'a federated identity',
    (url) => ({
      type: 'external_account',
      audience: 'pool',
      subject_token_type: 'urn:ietf:params:oauth:token-type:jwt',
      token_url: url,
      credential_source: { file: credentialsFile('subject') },
    }),
    1,
  ],
])('%s gets its token through the proxy', async (_name, contentFor, count) => {
  const tokens = await mockServer(() => ({ ...TOKEN, accessToken: 'the-token', expireTime: '2999-01-01T00:00:00Z' }));
  const proxy = stopped(await startProxy(tokens.url));
  useFile(contentFor(tokens.url));
  const storage = await mockServer(() => EMPTY);
  const options = { gcsEndpoint: storage.url, proxy: proxy.url, noProxy: new URL(storage.url).host };
  await rawStore(URL_OF_DATASET, options).list('', {});
  expect(storage.requests[0].headers.authorization).toBe('Bearer the-token');
  expect(tokens.requests).toHaveLength(count);
  expect(proxy.requests).toHaveLength(count);
});

test('the metadata server is reached directly, and a token that is about to expire is renewed', async () => {
  const body = JSON.stringify({ ...TOKEN, expires_in: 10 });
  const metadata = await mockServer(() => ({ reply: 200, headers: { 'metadata-flavor': 'Google' }, body }));
  const storage = await mockServer(() => EMPTY);
  const proxy = stopped(await startProxy(storage.url));
  setEnv({ GCE_METADATA_HOST: new URL(metadata.url).host, HTTP_PROXY: proxy.url });
  setEnv({ METADATA_SERVER_DETECTION: 'assume-present' });
  const store = rawStore(URL_OF_DATASET, { gcsEndpoint: storage.url });
  await store.list('', {});
  await store.list('', {});
  expect(metadata.requests).toHaveLength(2);
  expect(proxy.requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer the-token', 'Bearer the-token']);
});

test('with no credentials the error names the ways to get some, and --no-sign-request needs none', async () => {
  await expect((await emptyBucket()).list()).rejects.toMatchObject({
    code: 'access_denied',
    hint: expect.stringMatching(/gcloud auth application-default login.*--no-sign-request/),
  });
  const anonymous = await emptyBucket({ signRequest: false });
  await anonymous.list();
  expect(anonymous.requests[0].headers).not.toHaveProperty('authorization');
});

test.each([
  ['is not JSON', '{"private_key": very-secret', /not a JSON file/],
  ['lacks a field', { type: 'service_account', private_key: 'very-secret' }, /client_email/],
])('a file that %s is named, and its content is not', async (_name, content, message) => {
  useFile(content);
  const error = await (await emptyBucket()).list().catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'access_denied', message: expect.stringMatching(message) });
  expect(inspect(error)).not.toContain('very-secret');
});

test.each([
  [400, { code: 'access_denied', message: expect.stringContaining('invalid_grant: revoked') }],
  [503, { code: 'unreachable', transient: true }],
  [200, { code: 'unreachable', message: expect.stringContaining('claims success') }],
])('a token service that answers %i with no token is asked once', async (reply, expected) => {
  const body = JSON.stringify({ error: 'invalid_grant', error_description: 'revoked' });
  const tokens = await mockServer(() => ({ reply, headers: { 'content-type': 'application/json' }, body }));
  useFile(authorizedUser(tokens.url));
  const error = await (await emptyBucket()).list().catch((thrown) => thrown);
  expect(error).toMatchObject(expected);
  expect(inspect(error)).not.toContain('-secret');
  expect(tokens.requests).toHaveLength(1);
});

test('a request for a token that hangs is given up, and a refused token is replaced', async () => {
  const tokens = await mockServer(() => (tokens.requests.length === 1 ? new Promise(() => {}) : TOKEN));
  useFile(authorizedUser(tokens.url));
  const storage = await mockServer(() => (storage.requests.length === 1 ? googleRefusal(401, 'authError') : EMPTY));
  const { objects } = open(URL_OF_DATASET, { gcsEndpoint: storage.url, stallTimeout: '1s' });
  await expect(objects.list('', {})).rejects.toMatchObject({ code: 'access_denied' });
  expect(await objects.list('', {})).toEqual([]);
  expect(tokens.requests).toHaveLength(3);
});
