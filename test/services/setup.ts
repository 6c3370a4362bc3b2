import { startCeph } from './ceph';
import { isolateEnvironment } from './credentials';
import { containers, hasDockerEngine } from './docker';
import { azureConnectionString, startAzurite, startDynalite, startFauxqs } from './emulators';
import { createGcsBucket, startFakeGcs } from './gcs';
import { startLocalStack } from './localstack';
import { createBucket, createContainer, createTable } from './provision';

const withS3 = (startS3) => [startS3, startDynalite, startAzurite];

/** The other stores are then the same as in the run on emulators, so the suites that try each in turn leave them out. */
function withOtherS3(startS3) {
  process.env.TEST_ONLY_S3 = 'true';
  return withS3(startS3);
}

/** What TEST_SERVERS may name. Each entry starts S3, DynamoDB and Azure Blob, in that order, and then perhaps Google's. */
const SERVER_SETS = {
  emulators: () => withS3(startFauxqs),
  ceph: () => withOtherS3(startCeph),
  gcs: () => [...withS3(startFauxqs), startFakeGcs],
  localstack() {
    const docker = hasDockerEngine();
    console.log(
      docker ? '\nLocalStack and Azurite run in Docker.' : '\nNo Docker engine: LocalStack (S3) runs from PyPI.',
    );
    return docker ? containers() : withOtherS3(startLocalStack);
  },
};

export default async function setup() {
  isolateEnvironment();
  const starting = await Promise.allSettled(
    SERVER_SETS[process.env.TEST_SERVERS ?? 'emulators']().map((start) => start()),
  );
  const servers = starting.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
  globalThis.stopServers = () => Promise.all(servers.map((server) => server.stop()));
  try {
    for (const outcome of starting) if (outcome.status === 'rejected') throw outcome.reason;
    const [s3, dynamodb, azure, gcs] = servers.map(({ url }) => url);
    await Promise.all([createBucket(s3), createTable(dynamodb), createContainer(azureConnectionString(azure))]);
    if (gcs) await createGcsBucket(gcs);
    process.env.TEST_ENDPOINTS = JSON.stringify({ s3, dynamodb, azure, gcs });
  } catch (error) {
    await globalThis.stopServers();
    throw error;
  }
}
