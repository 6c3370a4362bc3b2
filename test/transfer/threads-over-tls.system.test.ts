import { once } from 'node:events';
import fs from 'node:fs';
import https from 'node:https';
import { LOOPBACK } from '../services/process';
import { createAuthority, startTls } from '../services/tls';
import { afterTest, stopped, tempDir } from '../support/cleanup';
import { CLI } from '../support/cli';
import { freshUrl } from '../support/datasets';
import { get } from '../support/downloads';
import { endpoints } from '../support/endpoints';
import { watchingThreads } from '../support/threads';
import { currentTree, MIB, noise, readTree, writeTree } from '../support/trees';

test.each(['--ca-bundle', 'AWS_CA_BUNDLE', 'NODE_EXTRA_CA_CERTS'])('threads trust the authority in %s', async (way) => {
  const authority = createAuthority(tempDir());
  const server = stopped(await startTls(endpoints().s3, authority));
  const [url, source, dir] = [freshUrl.s3(), writeTree({ model: noise(27 * MIB) }), tempDir()];
  const flags = ['-q', '--threads', '2', '--endpoint-url', server.url];
  const [more, env] = way.startsWith('-') ? [[way, authority.bundle], {}] : [[], { [way]: authority.bundle }];
  for (const words of [
    ['publish', source, url],
    ['pull', url, dir],
  ]) {
    const outcome = await watchingThreads([CLI, ...words, ...flags, ...more], { env });
    expect(outcome).toEqual({ code: 0, stderr: '', threads: 2, ownPackRequests: 0 });
  }
  expect(currentTree(dir)).toEqual(readTree(source));
});

describe("a thread's download", () => {
  async function serveTls({ key, cert, bundle }, handle) {
    const server = https.createServer({ key, cert }, handle);
    await once(server.listen(0, LOOPBACK), 'listening');
    afterTest(() => server.close().closeAllConnections());
    return { port: server.address().port, bundles: [{ path: bundle, source: '--ca-bundle' }] };
  }

  test('names the host, keeps its connection, and fills buffers of any size', async () => {
    const [body, sockets] = [noise(5 * MIB), new Set()];
    const { port, bundles } = await serveTls(createAuthority(tempDir()), ({ socket }, response) => {
      sockets.add(socket);
      response.end(body);
    });
    for (const host of ['localhost', LOOPBACK])
      for (const sizes of [[2 * MIB], [1, 16_383, 16_384, 16_385, 300_001]])
        expect((await get(`https://${host}:${port}`, { bundles, sizes })).body === body.toString('latin1')).toBe(true);
    expect([...sockets].map(({ servername }) => servername)).toEqual(['localhost', false]);
  });

  test('sends nothing to a server of an unknown authority, or of another name', async () => {
    const [authority, handle] = [createAuthority(tempDir()), jest.fn()];
    const unknown = await serveTls(authority, handle);
    await expect(get(`https://localhost:${unknown.port}`)).rejects.toMatchObject({
      code: 'UNABLE_TO_VERIFY_LEAF_SIGNATURE',
    });
    const { bundle } = authority;
    const [key, cert] = [bundle.replace('.pem', '.key'), bundle].map((path) => fs.readFileSync(path));
    const { port, bundles } = await serveTls({ key, cert, bundle }, handle);
    for (const host of ['localhost', LOOPBACK])
      await expect(get(`https://${host}:${port}`, { bundles })).rejects.toMatchObject({
        code: 'ERR_TLS_CERT_ALTNAME_INVALID',
      });
    expect(handle).not.toHaveBeenCalled();
  });
});
