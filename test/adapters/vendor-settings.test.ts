// What the vendors' own CLIs accept, snapset accepts too.
import fs from 'node:fs';
import { doctor, publish, status } from '@snapset/snapset';
import { azureConnectionString } from '../services/emulators';
import { tempDir } from '../support/cleanup';
import { cli } from '../support/cli';
import { freshUrl } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { inFrontOf, NO_AWS_KEYS, refusal, serve, setEnv, signerOf } from '../support/mocks';
import { items, writeTree } from '../support/trees';

const SPELLINGS = Object.entries({
  'upper-case keys': (text) => text.replace(/^\w+(?= =)/gm, (key) => key.toUpperCase()),
  colons: (text) => text.replaceAll(' = ', ': '),
  'CRLF and a byte order mark': (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  'wide section names': (text) => text.replace('[profile team]', '[profile   team ]'),
});

function useAwsFiles(files) {
  const folder = writeTree({ config: '', credentials: '', ...files });
  setEnv({ ...NO_AWS_KEYS, AWS_REGION: undefined, AWS_DEFAULT_REGION: undefined });
  setEnv({ AWS_CONFIG_FILE: `${folder}/config`, AWS_SHARED_CREDENTIALS_FILE: `${folder}/credentials` });
}

test.each(SPELLINGS)('~/.aws is read with %s', async (_name, spell) => {
  const proxy = await inFrontOf('s3');
  const credentials = spell('[team]\naws_access_key_id = MixedCase\naws_secret_access_key = a:b=c\n');
  useAwsFiles({ config: spell('[profile team]\nregion = eu-west-1\n'), credentials });
  await expect(status(freshUrl.s3(), { profile: 'team' })).rejects.toMatchObject({ code: 'not_found' });
  expect(signerOf(proxy.requests[0])).toEqual({ key: 'MixedCase', region: 'eu-west-1' });
});

test.each(SPELLINGS)('~/.azure/config is read with %s', async (_name, spell) => {
  const config = spell(`[storage]\nconnection_string = ${azureConnectionString(endpoints().azure)}\n`);
  setEnv({ AZURE_STORAGE_CONNECTION_STRING: undefined, AZURE_CONFIG_DIR: writeTree({ config }) });
  expect(await publish(items({ n: '1' }), freshUrl.azure())).toMatchObject({ changed: true });
});

test('a profile whose name the SDK cannot read is refused by name', async () => {
  useAwsFiles({ config: '[profile "my team"]\nregion = eu-west-1\n' });
  setEnv({ AWS_PROFILE: 'my team' });
  await expect(status(freshUrl.s3())).rejects.toThrow('cannot read the profile "my team"');
});

test('credentials that are not there at the first try are asked for again', async () => {
  const tried = `${tempDir()}/tried`;
  const keys = JSON.stringify({ Version: 1, AccessKeyId: 'test', SecretAccessKey: 'test' });
  const script = `${writeTree({ keys: { executable: `#!/bin/sh\n[ -e ${tried} ] && echo '${keys}' && exit\n: >${tried}; exit 1` } })}/keys`;
  useAwsFiles({ config: `[default]\ncredential_process = ${script}\n` });
  await expect(status(freshUrl.s3())).rejects.toMatchObject({ code: 'not_found' });
  expect(fs.existsSync(tried)).toBe(true);
});

test('a user with no home folder needs none', async () => {
  const preload = `${writeTree({ 'no-home.cjs': "require('os').homedir = () => { throw new Error('no such user'); };" })}/no-home.cjs`;
  const env = { HOME: undefined, XDG_CACHE_HOME: undefined, NODE_OPTIONS: `--require ${preload}` };
  expect(await cli(['publish', writeTree({ n: '1' }), freshUrl.s3(), '-q'], { env })).toMatchObject({
    code: 0,
    stderr: '',
  });
});

describe('an endpoint with a dotted name', () => {
  /** The server stands in for an HTTP proxy, so that no name is looked up. */
  async function hostsAsked(answerPathStyle) {
    const hosts = [];
    const proxy = await serve(({ headers: { host } }, response) => {
      hosts.push(host);
      const { reply, body } = host.startsWith('bucket.') ? refusal(404, 'NoSuchKey') : answerPathStyle;
      response.writeHead(reply).end(body);
    });
    const options = { endpointUrl: 'http://minio.storage.invalid', proxy, noProxy: '' };
    await expect(status('s3://bucket/set', options)).rejects.toMatchObject({ code: 'not_found' });
    return [...new Set(hosts)];
  }

  test('gets the bucket in the path', async () => {
    expect(await hostsAsked(refusal(404, 'NoSuchKey'))).toEqual(['minio.storage.invalid']);
  });

  test('gets it in the host name once it has refused that', async () => {
    const hosts = await hostsAsked(refusal(403, 'SecondLevelDomainForbidden'));
    expect(hosts).toEqual(['minio.storage.invalid', 'bucket.minio.storage.invalid']);
  });
});

test("doctor says that an encryption header overrides the bucket's own KMS key", async () => {
  const proxy = await inFrontOf('s3');
  proxy.inject = ({ method, headers }) =>
    method === 'PUT' && !headers['x-amz-server-side-encryption'] ? refusal(403, 'AccessDenied') : undefined;
  const remedies = (await doctor(freshUrl.s3())).findings.map(({ remedy }) => remedy);
  expect(remedies).toContainEqual(expect.stringMatching(/--sse AES256.*--sse aws:kms --sse-kms-key-id/));
});

test("a managed identity's token is asked for directly, even with a proxy set", async () => {
  const proxied = [];
  const proxy = await serve(({ url }, response) => {
    proxied.push(url);
    response.writeHead(403).end();
  });
  let asked = 0;
  const identity = await serve((_request, response) => {
    asked++;
    response.end(JSON.stringify({ access_token: 'dummy', expires_on: `${Math.round(Date.now() / 1000) + 86_400}` }));
  });
  const env = {
    AZURE_STORAGE_CONNECTION_STRING: undefined,
    AZURE_TOKEN_CREDENTIALS: 'ManagedIdentityCredential',
    IDENTITY_ENDPOINT: `${identity}/token`,
    IDENTITY_HEADER: 'dummy',
    ...{ ALL_PROXY: proxy, HTTPS_PROXY: proxy, NO_PROXY: '', no_proxy: '' },
  };
  await cli(['status', 'az://container/set', '--blob-endpoint', 'https://127.0.0.1:9/account', '--attempts', '1'], {
    env,
  });
  expect(asked).toBe(1);
  expect(proxied).toEqual([]);
});
