import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { createConsumer, publish, pull, verify } from '@snapset/snapset';
import { azureConnectionString } from '../services/emulators';
import { freePort, LOOPBACK } from '../services/process';
import { startProxy } from '../services/proxy';
import { PROXY_ADDRESS, startTinyproxy } from '../services/tinyproxy';
import { createAuthority, startTls } from '../services/tls';
import { afterTest, stopped, tempDir } from '../support/cleanup';
import { cli, json, until } from '../support/cli';
import { freshUrl, IN_DYNAMODB } from '../support/datasets';
import { endpoints } from '../support/endpoints';
import { NO_AWS_KEYS, refusal, serve, setEnv } from '../support/mocks';
import { currentText, currentTree, items, MIB, noise, readTree, writeTree } from '../support/trees';

const SERVICES = ['s3', 'azure', 'dynamodb', 'http'];
const source = () => writeTree({ n: '1', model: noise(MIB) });
let authority;
let proxy;

beforeEach(async () => {
  authority = createAuthority(tempDir());
  proxy = stopped(await startTinyproxy(tempDir()));
});

/** A published dataset, whose service is then reached over TLS. */
async function overTls(service) {
  const stored = (freshUrl[service] ?? freshUrl.directory)();
  await publish(source(), stored, { manifest: service === 'dynamodb' ? IN_DYNAMODB : undefined });
  const plain =
    endpoints()[service] ?? (await serve((request, response) => response.end(fs.readFileSync(stored + request.url))));
  const front = stopped(await startTls(plain, authority));
  if (service === 'azure') setEnv({ AZURE_STORAGE_CONNECTION_STRING: azureConnectionString(front.url) });
  else setEnv({ [`AWS_ENDPOINT_URL_${service.toUpperCase()}`]: front.url });
  return { url: service === 'http' ? front.url : stored, front };
}

describe.each(SERVICES)('%s', (service) => {
  const variable = { azure: 'REQUESTS_CA_BUNDLE', http: 'SSL_CERT_FILE' }[service] ?? 'AWS_CA_BUNDLE';

  test('a private authority is refused with the name of the variable that makes it trusted', async () => {
    const { url } = await overTls(service);
    expect(await cli(['pull', url, tempDir()])).toMatchObject({ code: 6, stderr: expect.stringContaining(variable) });
    await json('pull', url, tempDir(), '--ca-bundle', authority.bundle);
    expect(await cli(['pull', url, tempDir()], { env: { [variable]: authority.bundle } })).toMatchObject({ code: 0 });
  });

  test('goes through HTTPS_PROXY, except for NO_PROXY', async () => {
    const [{ url, front }, dir] = [await overTls(service), tempDir()];
    setEnv({ [variable]: authority.bundle, HTTPS_PROXY: proxy.url });
    if (service !== 'http') await json('publish', source(), url, '--full');
    await json('pull', url, dir);
    expect([front.clients, currentTree(dir)]).toEqual([new Set([PROXY_ADDRESS]), readTree(source())]);
    front.clients.clear();
    setEnv({ no_proxy: 'example.invalid, .localhost' });
    await json('pull', url, dir);
    expect(front.clients).toEqual(new Set([LOOPBACK]));
  });

  test("a proxy's refusal is told as one, without its password", async () => {
    const { url } = await overTls(service);
    const { code, stderr } = await cli([
      'pull',
      url,
      tempDir(),
      '--proxy',
      proxy.url.replace('pass%2Dword', 'wrong-secret'),
    ]);
    expect([code, stderr]).toEqual([6, expect.stringMatching(/proxy.*password/)]);
    expect(stderr).not.toContain('wrong-secret');
  });
});

test.each(['s3', 'azure'])('%s with no TLS goes through HTTP_PROXY', async (service) => {
  const [url, front] = [freshUrl[service](), stopped(await startProxy(endpoints()[service]))];
  setEnv({
    AWS_ENDPOINT_URL_S3: front.url,
    AZURE_STORAGE_CONNECTION_STRING: azureConnectionString(front.url),
    HTTP_PROXY: proxy.url,
  });
  await json('publish', source(), url, '--attempts', '1');
  await json('pull', url, tempDir(), '--attempts', '1');
  expect(front.requests.filter(({ headers }) => !/tinyproxy/.test(headers.via))).toEqual([]);
});

test('a certificate for another host is refused through a tunnel too', async () => {
  const { front } = await overTls('http');
  const dir = tempDir();
  const other = stopped(
    await startTls(front.url, {
      key: fs.readFileSync(authority.bundle.replace('.pem', '.key')),
      cert: fs.readFileSync(authority.bundle),
    }),
  );
  await expect(pull(other.url, dir, { proxy: proxy.url, caBundle: authority.bundle })).rejects.toMatchObject({
    message: expect.stringContaining('does not match'),
  });
});

test('a bundle that was wrong at the start is read again', async () => {
  const [{ url }, dir, errors] = [await overTls('s3'), tempDir(), []];
  const { bundle: caBundle } = createAuthority(tempDir());
  const onEvent = (event) => event.type === 'error' && errors.push(event);
  const started = stopped(createConsumer({ url, dir, caBundle, interval: '50ms', onEvent })).start();
  await until(() => errors.length > 0);
  fs.copyFileSync(authority.bundle, caBundle);
  await started;
  expect(currentText(dir, 'n')).toBe('1');
});

describe('requests for credentials take the proxy and the bundle', () => {
  const keys = {
    AccessKeyId: 'test',
    SecretAccessKey: 'testtesttest',
    SessionToken: 't',
    Expiration: '2100-01-01T00:00:00Z',
  };
  const asXml = Object.entries(keys).map(([name, value]) => `<${name}>${value}</${name}>`);
  const stsReply = (action) =>
    `<${action}Response><${action}Result><Credentials>${asXml.join('')}</Credentials></${action}Result></${action}Response>`;
  const ssoReply = JSON.stringify({
    roleCredentials: { accessKeyId: 'test', secretAccessKey: 's', sessionToken: 't', expiration: 4e12 },
  });
  const role = 'arn:aws:iam::111111111111:role/r';
  const start = 'https://localhost/start';

  test.each([
    [
      'a role',
      stsReply('AssumeRole'),
      () =>
        `role_arn = ${role}\nsource_profile = base\n[profile base]\naws_access_key_id = a\naws_secret_access_key = b`,
    ],
    [
      'a web identity',
      stsReply('AssumeRoleWithWebIdentity'),
      (home) => `role_arn = ${role}\nweb_identity_token_file = ${home}/token`,
    ],
    ['SSO', ssoReply, () => `sso_start_url = ${start}\nsso_region = us-east-1\nsso_account_id = 1\nsso_role_name = r`],
  ])('%s', async (_name, reply, profileIn) => {
    const issuer = stopped(await startTls(await serve((_request, response) => response.end(reply)), authority));
    const login = JSON.stringify({ accessToken: 't', expiresAt: keys.Expiration });
    const home = writeTree({
      token: 't',
      [`.aws/sso/cache/${createHash('sha1').update(start).digest('hex')}.json`]: login,
    });
    fs.writeFileSync(`${home}/config`, `[default]\nca_bundle = ${authority.bundle}\n${profileIn(home)}\n`);
    setEnv({
      ...NO_AWS_KEYS,
      HOME: home,
      AWS_CONFIG_FILE: `${home}/config`,
      AWS_ENDPOINT_URL: issuer.url,
      HTTPS_PROXY: proxy.url,
    });
    await json('publish', source(), freshUrl.s3());
    expect(issuer.clients).toEqual(new Set([PROXY_ADDRESS]));
  });

  test('Entra ID', async () => {
    let tokenSent;
    const plain = await serve(({ url, headers }, response) => {
      const base = `${front.url}/adfs`;
      const discovery = {
        issuer: base,
        authorization_endpoint: `${base}/authorize`,
        token_endpoint: `${base}/token`,
        jwks_uri: `${base}/keys`,
      };
      if (url.startsWith('/adfs'))
        return response.end(
          JSON.stringify({ ...discovery, access_token: 'issued', token_type: 'Bearer', expires_in: 3600 }),
        );
      tokenSent = headers.authorization;
      const { reply, headers: said, body } = refusal(404, 'ContainerNotFound');
      return response.writeHead(reply, said).end(body);
    });
    const front = stopped(await startTls(plain, authority));
    // This tenant's name keeps the SDK from looking the authority up at Microsoft, and the one credential from trying others.
    const identity = {
      AZURE_TENANT_ID: 'adfs',
      AZURE_CLIENT_ID: 'c',
      AZURE_CLIENT_SECRET: 's',
      AZURE_TOKEN_CREDENTIALS: 'EnvironmentCredential',
    };
    setEnv({
      ...identity,
      AZURE_AUTHORITY_HOST: front.url,
      AZURE_STORAGE_CONNECTION_STRING: undefined,
      HTTPS_PROXY: proxy.url,
    });
    const result = await cli([
      'status',
      freshUrl.azure(),
      '--blob-endpoint',
      `${front.url}/account`,
      '--ca-bundle',
      authority.bundle,
    ]);
    expect([result.stderr, tokenSent, front.clients]).toEqual([
      expect.stringContaining('does not exist'),
      'Bearer issued',
      new Set([PROXY_ADDRESS]),
    ]);
  });
});

test.each(['s3', 'azure'])('%s: an upload that keeps moving outlasts its deadline', async (service) => {
  // The 8 MB take six seconds or more, and may be silent for three.
  const uplink = net.createServer(async (client) => {
    const upstream = net.connect(Number(new URL(endpoints()[service]).port), LOOPBACK);
    upstream.on('error', () => client.destroy()).pipe(client.on('error', () => {}));
    const slowly = async () => {
      for await (const piece of client) {
        upstream.write(piece);
        await delay(piece.length / 1300);
      }
    };
    await slowly().catch(() => {});
    upstream.destroy();
  });
  const port = await freePort();
  await once(uplink.listen(port, LOOPBACK), 'listening');
  afterTest(() => void uplink.close());
  const [url, endpointUrl] = [freshUrl[service](), `http://${LOOPBACK}:${port}`];
  const options = {
    endpointUrl,
    connectionString: azureConnectionString(endpointUrl),
    attempts: 1,
    stallTimeout: '1s',
  };
  await publish(items({ model: noise(8_000_000) }), url, options);
  expect(await verify(url)).toMatchObject({ ok: true });
});
