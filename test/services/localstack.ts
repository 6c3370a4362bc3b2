import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { freePort, LOOPBACK, startProcess } from './process';
import { virtualEnvironment } from './python';

/** LocalStack from PyPI, S3 only: its DynamoDB would download a jar. */
export async function startLocalStack() {
  const python = `${virtualEnvironment('localstack', 'localstack/requirements.txt')}/python`;
  const [port, root] = [await freePort(), fs.mkdtempSync(join(os.tmpdir(), 'snapset-localstack-'))];
  const env = {
    SERVICES: 's3',
    // Its default server, Twisted, ignores the host below and listens on every interface.
    GATEWAY_SERVER: 'hypercorn',
    GATEWAY_LISTEN: `${LOOPBACK}:${port}`,
    LOCALSTACK_HOST: `${LOOPBACK}:${port}`,
    FILESYSTEM_ROOT: root,
    DNS_ADDRESS: 'false',
    DISABLE_EVENTS: '1',
    SKIP_SSL_CERT_DOWNLOAD: '1',
    SKIP_INFRA_DOWNLOADS: '1',
  };
  const server = await startProcess(python, ['-m', 'localstack.runtime.main'], { port, env });
  return { url: server.url, stop: () => server.stop().then(() => fs.rmSync(root, { recursive: true, force: true })) };
}
