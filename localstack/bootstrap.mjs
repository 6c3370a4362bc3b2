// Creates a bucket, a table and a container, all named "snapset", on the servers of compose.yaml, and prints the
// variables that point snapset at them. It can be run again.
// Usage: node localstack/bootstrap.mjs [S3 endpoint] [DynamoDB endpoint] [Azure connection string]
import { setTimeout as delay } from 'node:timers/promises';
import { CreateTableCommand, DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3';
import { BlobServiceClient } from '@azure/storage-blob';

const NAME = 'snapset';
const [s3 = 'http://127.0.0.1:4566', dynamodb = s3, azure = 'UseDevelopmentStorage=true'] = process.argv.slice(2);
const variables = {
  AWS_ENDPOINT_URL_S3: s3,
  AWS_ENDPOINT_URL_DYNAMODB: dynamodb,
  AWS_REGION: 'us-east-1',
  AWS_ACCESS_KEY_ID: 'test',
  AWS_SECRET_ACCESS_KEY: 'test',
  AWS_EC2_METADATA_DISABLED: 'true',
  AZURE_STORAGE_CONNECTION_STRING: azure,
};
Object.assign(process.env, variables, { AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true' });

/** The servers take a while to start. */
async function create(what, request) {
  for (let attempt = 1; ; attempt++) {
    try {
      return await request();
    } catch (error) {
      if (['BucketAlreadyOwnedByYou', 'ResourceInUseException'].includes(error.name)) return;
      if (attempt === 60) {
        console.error(`Could not create the ${what}: ${error.message || error.code}. Are the containers up?`);
        process.exit(1);
      }
      await delay(1000);
    }
  }
}

const table = {
  TableName: NAME,
  BillingMode: 'PAY_PER_REQUEST',
  AttributeDefinitions: [{ AttributeName: 'dataset', AttributeType: 'S' }],
  KeySchema: [{ AttributeName: 'dataset', KeyType: 'HASH' }],
};
await Promise.all([
  create('bucket', () => new S3Client({ forcePathStyle: true }).send(new CreateBucketCommand({ Bucket: NAME }))),
  create('table', () => new DynamoDBClient({}).send(new CreateTableCommand(table))),
  create('container', () => BlobServiceClient.fromConnectionString(azure).getContainerClient(NAME).createIfNotExists()),
]);
for (const [name, value] of Object.entries(variables))
  console.log(`export ${name}='${value.replaceAll("'", "'\\''")}'`);
