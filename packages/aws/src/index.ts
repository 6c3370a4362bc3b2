export { DynamoManifestStore, openDynamoClient } from './dynamodb-manifest';
export { S3Bucket } from './s3-bucket';
export { openS3Client } from './s3-client';
export { S3Store } from './s3-store';
