import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { parse } from 'yaml';
import { AZURE_ACCOUNT } from './emulators';
import { LOOPBACK } from './process';

export const hasDockerEngine = () => spawnSync('docker', ['info'], { stdio: 'ignore', timeout: 20_000 }).status === 0;

/** Starts one service of the compose file through Testcontainers, on a free loopback port. */
async function startService(name, port, ready, environment = {}) {
  // Its reaper would listen on every interface; the teardown stops the containers instead.
  process.env.TESTCONTAINERS_RYUK_DISABLED = 'true';
  const { GenericContainer, Wait } = require('testcontainers');
  class LoopbackContainer extends GenericContainer {
    async beforeContainerCreated() {
      this.hostConfig.PortBindings = { [`${port}/tcp`]: [{ HostIp: LOOPBACK, HostPort: '0' }] };
    }
  }
  const service = parse(fs.readFileSync('localstack/compose.yaml', 'utf8')).services[name];
  const container = new LoopbackContainer(service.image)
    .withExposedPorts(port)
    .withEnvironment({ ...service.environment, ...environment })
    .withWaitStrategy(Wait.forLogMessage(ready))
    .withStartupTimeout(180_000);
  const started = await (service.command ? container.withCommand(service.command) : container).start();
  return { url: `http://${LOOPBACK}:${started.getMappedPort(port)}`, stop: () => started.stop() };
}

/** Starters for S3, DynamoDB and Azure Blob. One LocalStack container serves the first two. */
export function containers() {
  const localstack = startService('localstack', 4566, /Ready\./);
  return [
    () => localstack,
    () => localstack.then(({ url }) => ({ url, stop: () => {} })),
    () =>
      startService('azurite', 10_000, /successfully listen/, {
        AZURITE_ACCOUNTS: `${AZURE_ACCOUNT.name}:${AZURE_ACCOUNT.key}`,
      }),
  ];
}
