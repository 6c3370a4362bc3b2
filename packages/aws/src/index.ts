export { DynamoManifestStore, openDynamoClient } from './dynamodb-manifest';
export { openS3Client, S3Store } from './s3-store';
