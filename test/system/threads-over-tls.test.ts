import { createAuthority, startTls } from '../services/tls';
import { stopped, tempDir } from '../support/cleanup';
import { CLI } from '../support/cli';
import { freshUrl } from '../support/datasets';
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
