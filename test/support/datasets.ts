import { randomUUID } from 'node:crypto';
import { TransferContext } from '@snapset/core';
import { connect } from '../../packages/snapset/src/connect';
import { BUCKET, TABLE } from '../services/provision';
import { afterTest, tempDir } from './cleanup';

/** `npm run test:gcs` alone has a server for Google, and its suites leave the other stores out. */
export const IS_GCS_RUN = process.env.TEST_SERVERS === 'gcs';

export const freshUrl = {
  directory: () => `${tempDir()}/store`,
  s3: () => `s3://${BUCKET}/${randomUUID()}/data set`,
  azure: () => `az://${BUCKET}/${randomUUID()}/data set`,
  ...(IS_GCS_RUN && { gcs: () => `gs://${BUCKET}/${randomUUID()}/data set` }),
};

export const IN_DYNAMODB = `dynamodb://${TABLE}`;

/** Every place for the objects, with the manifest beside them and in DynamoDB. */
export const COMBINATIONS = IS_GCS_RUN
  ? [{ name: 'gcs', url: freshUrl.gcs, manifest: undefined, flags: [] }]
  : Object.entries(process.env.TEST_ONLY_S3 ? { s3: freshUrl.s3 } : freshUrl).flatMap(([name, url]) => [
      { name, url, manifest: undefined, flags: [] },
      { name: `${name} + dynamodb`, url, manifest: IN_DYNAMODB, flags: ['--manifest', IN_DYNAMODB] },
    ]);

/** The internal handle, for looking at a store and damaging it. */
export function open(url, options = {}) {
  const [connection] = connect(url, options);
  afterTest(() => connection.close());
  return connection.dataset;
}

/** The adapter itself, with no retries. */
export function rawStore(url, options = {}) {
  const [connection] = connect(url, options);
  afterTest(() => connection.close());
  return connection.openStore(url);
}

export function network() {
  const transfer = new TransferContext();
  afterTest(() => transfer.close());
  return transfer.network();
}

export async function keysOf(url, folder = 'versions/') {
  return (await open(url).objects.list(folder, {}))
    .map(({ key }) => key)
    .filter((key) => !key.endsWith('/'))
    .sort();
}

export async function prefixesOf(url) {
  return (await open(url).objects.list('versions/', { shallow: true })).map(({ key }) => key.slice(0, -1)).sort();
}
