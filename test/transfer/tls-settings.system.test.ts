// Whatever decides how the calling thread connects decides it for the worker threads too.
import { once } from 'node:events';
import fs from 'node:fs';
import https from 'node:https';
import { publish } from '@snapset/snapset';
import { LOOPBACK } from '../services/process';
import { createAuthority } from '../services/tls';
import { afterTest, tempDir } from '../support/cleanup';
import { CLI, cli } from '../support/cli';
import { watchingThreads } from '../support/threads';
import { items, MIB, noise, writeTree } from '../support/trees';

const model = noise(25 * MIB);

/** Pulls over TLS with `setUp` run first on the calling thread alone. Returns what the server saw of each request. */
async function pullAfter(setUp, { host = 'localhost', flags = [], serverOptions = {}, usesThreads = true } = {}) {
  const root = tempDir();
  const authority = createAuthority(tempDir());
  await publish(items({ model }), root);
  const seen = [];
  const server = https.createServer({ ...authority, ...serverOptions }, ({ url, socket }, response) => {
    seen.push({ name: socket.servername, protocol: socket.getProtocol(), port: socket.remotePort });
    response.end(fs.readFileSync(root + url));
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  afterTest(() => server.close().closeAllConnections());
  const preload = `${writeTree({ 'set-up.cjs': setUp.replaceAll('BUNDLE', JSON.stringify(authority.bundle)) })}/set-up.cjs`;
  const url = `https://${host}:${server.address().port}`;
  const words = [
    '--no-warnings',
    '-r',
    preload,
    CLI,
    'pull',
    url,
    tempDir(),
    '-q',
    '--threads',
    '2',
    '--proxy',
    '',
    ...flags,
  ];
  const { ownPackRequests, ...ended } = await watchingThreads(words);
  expect(ended).toEqual({ code: 0, stderr: '', threads: 2 });
  expect(ownPackRequests === 0).toBe(usesThreads);
  return seen;
}

const TRUST = 'process.env.SSL_CERT_FILE = BUNDLE;';

test('verification that the application has turned off', async () => {
  await pullAfter("process.env.NODE_TLS_REJECT_UNAUTHORIZED = '0';");
});

test('the authorities that the application has set, or else a bundle', async () => {
  const set = "require('tls').setDefaultCACertificates";
  await pullAfter(`if (${set}) ${set}([require('fs').readFileSync(BUNDLE, 'utf8')]); else ${TRUST}`);
});

test('the version of TLS', async () => {
  const seen = await pullAfter(`${TRUST} require('tls').DEFAULT_MAX_VERSION = 'TLSv1.2';`);
  expect([...new Set(seen.map(({ protocol }) => protocol))]).toEqual(['TLSv1.2']);
});

test("the application's own look-up of names, and the name in a Host header", async () => {
  const lookUp = `require('dns').lookup = (_name, { all }, done) =>
    all ? done(null, [{ address: '${LOOPBACK}', family: 4 }]) : done(null, '${LOOPBACK}', 4);`;
  const seen = await pullAfter(TRUST + lookUp, { host: 'store.localhost', flags: ['--header', 'Host: localhost'] });
  expect([...new Set(seen.map(({ name }) => name))]).toEqual(['localhost']);
});

test.each([
  [
    'an authority',
    `const tls = require('tls'); const create = tls.createSecureContext;
    tls.createSecureContext = (options) => create({ ...options, ca: require('fs').readFileSync(BUNDLE) });`,
  ],
  ['a check of the name', `${TRUST} require('tls').checkServerIdentity = () => undefined;`],
])("%s, put in by replacing one of Node's functions, keeps requests on the calling thread", async (_name, setUp) => {
  await pullAfter(setUp, { usesThreads: false });
});

test('small requests share one connection', async () => {
  const root = tempDir();
  const authority = createAuthority(tempDir());
  await publish(items(Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`f${n}`, `${n}`]))), root, {
    layout: 'files',
  });
  const server = https.createServer(authority, ({ url }, response) => response.end(fs.readFileSync(root + url)));
  let connections = 0;
  server.on('connection', () => connections++);
  await once(server.listen(0, LOOPBACK), 'listening');
  afterTest(() => server.close().closeAllConnections());
  const url = `https://localhost:${server.address().port}`;
  const flags = ['--ca-bundle', authority.bundle, '--concurrency', '1', '--proxy', ''];
  expect(await cli(['pull', url, tempDir(), ...flags])).toMatchObject({ code: 0 });
  expect(connections).toBeLessThanOrEqual(2);
});
