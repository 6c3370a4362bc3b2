// The real SDK and Azurite. What only Azure does is played by a proxy in front, as Azure documents it.
import fs from 'node:fs';
import { BlobServiceClient, ContainerSASPermissions } from '@azure/storage-blob';
import { publish, pull, status, verify } from '@snapset/snapset';
import { resolveSettings } from '../../packages/azure/src/settings';
import { AZURE_ACCOUNT, azureConnectionString } from '../services/emulators';
import { BUCKET } from '../services/provision';
import { tempDir } from '../support/cleanup';
import { cli, json } from '../support/cli';
import { freshUrl } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { inFrontOf, refusal, setEnv } from '../support/mocks';
import { currentTree, items, readTree, writeTree } from '../support/trees';

const { name, key } = AZURE_ACCOUNT;
const endpoint = () => `${endpoints().azure}/${name}`;
const container = () =>
  BlobServiceClient.fromConnectionString(azureConnectionString(endpoints().azure)).getContainerClient(BUCKET);
const sas = async (expiresOn = new Date('2100-01-01')) =>
  new URL(
    await container().generateSasUrl({ permissions: ContainerSASPermissions.parse('racwdl'), expiresOn }),
  ).search.slice(1);

function configOf(text) {
  const dir = tempDir();
  fs.writeFileSync(`${dir}/config`, text);
  return { AZURE_CONFIG_DIR: dir };
}

const byVariable = (more) => ({ AZURE_STORAGE_ACCOUNT: name, AZURE_STORAGE_SERVICE_ENDPOINT: endpoint(), ...more });

test.each([
  ['AZURE_STORAGE_KEY', async () => [byVariable({ AZURE_STORAGE_KEY: key })]],
  ['AZURE_STORAGE_SAS_TOKEN', async () => [byVariable({ AZURE_STORAGE_SAS_TOKEN: await sas() })]],
  ['a SAS with its question mark', async () => [byVariable({ AZURE_STORAGE_SAS_TOKEN: `?${await sas()}` })]],
  ['flags', async () => [{}, ['--account-name', name, '--account-key', key, '--blob-endpoint', endpoint()]]],
  [
    '~/.azure/config',
    async () => [configOf(`[storage]\r\nConnection_String = ${azureConnectionString(endpoints().azure)}\r\n`)],
  ],
])('signs in by %s, for copies too', async (_how, arrange) => {
  const [url, [env, flags = []]] = [freshUrl.azure(), await arrange()];
  setEnv({ AZURE_STORAGE_CONNECTION_STRING: undefined, ...env });
  await json('publish', writeTree({ same: 'same', n: '1' }), url, '--layout', 'files', ...flags);
  expect(await json('publish', writeTree({ same: 'same', n: '2' }), url, ...flags)).toMatchObject({ copiedObjects: 1 });
});

test("a sovereign cloud is the Azure CLI's", () => {
  setEnv({ AZURE_STORAGE_CONNECTION_STRING: undefined, ...configOf('[cloud]\nname = AzureUSGovernment\n') });
  expect(resolveSettings({}).cloud.suffix).toBe('core.usgovcloudapi.net');
  setEnv({ AZURE_CLOUD_NAME: 'Private' });
  expect(() => resolveSettings({})).toThrow(/"private" is not known/);
});

test('an expired SAS is named as one, and is not shown', async () => {
  const [proxy, token] = [await inFrontOf('azure'), await sas()];
  const more = `<AuthenticationErrorDetail>Signature not valid in the specified time frame: ${token.replaceAll('&', '&amp;')}</AuthenticationErrorDetail>`;
  proxy.inject = () => refusal(403, 'AuthenticationFailed', 'Server failed to authenticate the request.', { more });
  const flags = ['--blob-endpoint', `${proxy.url}/${name}`, '--sas-token', token];
  const { code, stderr } = await cli(['status', freshUrl.azure(), ...flags], { env: { SNAPSET_DEBUG: '1' } });
  expect([code, stderr]).toEqual([6, expect.stringMatching(/specified time frame.*Make a new SAS/)]);
  expect(stderr).not.toContain(/sig=([^&]+)/.exec(token)[1]);
});

test.each([
  ['pending', 1],
  ['failed', 0],
])('a copy that is %s gives way to an upload', async (outcome, aborts) => {
  const [url, proxy] = [freshUrl.azure(), await inFrontOf('azure')];
  await publish(items({ same: 'same', n: '1' }), url, { layout: 'files' });
  const copy = (state) => ({ 'x-ms-copy-status': state, 'x-ms-copy-id': 'c', 'x-ms-copy-progress': '0/4' });
  proxy.inject = ({ method, url: path, headers }) => {
    if (headers['x-ms-copy-source']) return { reply: 202, headers: copy('pending') };
    if (method === 'HEAD') return { reply: 200, headers: copy(outcome) };
    return path.includes('comp=copy') ? { reply: 204 } : undefined;
  };
  expect(await publish(items({ same: 'same', n: '2' }), url)).toMatchObject({
    copiedObjects: 0,
    warnings: [expect.stringContaining(outcome)],
  });
  expect(proxy.requests.filter((request) => request.url.includes('comp=copy'))).toHaveLength(aborts);
  expect(await verify(url)).toMatchObject({ ok: true });
});

test.each([
  [409, 'BlobImmutableDueToPolicy', /immutability/],
  [412, 'LeaseIdMissing', /lease/],
])('%s %s is a rule, and not a lost race', async (code, rule, hint) => {
  const [url, proxy] = [freshUrl.azure(), await inFrontOf('azure')];
  await publish(items({ n: '1' }), url);
  proxy.inject = ({ method }) => (method === 'PUT' ? refusal(code, rule) : undefined);
  await expect(publish(items({ n: '2' }), url)).rejects.toMatchObject({
    code: 'access_denied',
    hint: expect.stringMatching(hint),
  });
  expect((await status(url)).versions).toHaveLength(1);
});

test("a source's folders may be blobs that their metadata marks, as azcopy and Hadoop leave them", async () => {
  const [job, url, dir] = [freshUrl.azure(), freshUrl.directory(), tempDir()];
  const root = job.split('/').slice(3).join('/');
  const put = (path, text, metadata = {}) =>
    container()
      .getBlockBlobClient(root + path)
      .upload(text, text.length, { metadata });
  await Promise.all([
    put('', '', { hdi_isfolder: 'true' }),
    put('/full', '', { hdi_isfolder: 'true' }),
    put('/full/a', 'a'),
    put('/empty', '', { hdi_isfolder: 'true' }),
    put('/older', '', { asv_isfolder: 'true' }),
    put('/_SUCCESS', ''),
  ]);
  await publish(job, url);
  await pull(url, dir);
  expect(currentTree(dir)).toEqual(readTree(writeTree({ 'full/a': 'a', empty: null, older: null, _SUCCESS: '' })));
});
