import { CreateTableCommand, DynamoDBClient, waitUntilTableExists } from '@aws-sdk/client-dynamodb';
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3';
import { BlobServiceClient } from '@azure/storage-blob';
import { quietly } from '../../packages/aws/src/connection';
import { CREDENTIALS } from './credentials';

export const BUCKET = 'snapset-test';
export const TABLE = 'snapset-test';

const common = { region: 'us-east-1', credentials: CREDENTIALS };
export const s3Client = (endpoint) =>
  quietly(
    () =>
      new S3Client({
        ...common,
        endpoint,
        forcePathStyle: true,
        requestChecksumCalculation: 'WHEN_REQUIRED',
        responseChecksumValidation: 'WHEN_REQUIRED',
      }),
  );
export const dynamoClient = (endpoint) => quietly(() => new DynamoDBClient({ ...common, endpoint }));

export async function createBucket(endpoint, Bucket = BUCKET) {
  const client = s3Client(endpoint);
  await client.send(new CreateBucketCommand({ Bucket }));
  client.destroy();
}

export async function createTable(endpoint, TableName = TABLE, AttributeName = 'dataset') {
  const client = dynamoClient(endpoint);
  const schema = {
    AttributeDefinitions: [{ AttributeName, AttributeType: 'S' }],
    KeySchema: [{ AttributeName, KeyType: 'HASH' }],
  };
  await client.send(new CreateTableCommand({ TableName, BillingMode: 'PAY_PER_REQUEST', ...schema }));
  await waitUntilTableExists({ client, minDelay: 1, maxWaitTime: 60 }, { TableName });
  client.destroy();
}

export async function createContainer(connectionString) {
  await BlobServiceClient.fromConnectionString(connectionString).createContainer(BUCKET);
}
