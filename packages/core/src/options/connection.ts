import type { OptionTable } from './option';

const REGION = [/^[\w-]{1,40}$/, 'must be a name such as eu-west-1'] as const;

export const CONNECTION = {
  attempts: { kind: 'integer', min: 1, max: 100, default: 8, help: 'Maximum attempts per request' },
  stallTimeout: {
    kind: 'positiveDuration',
    default: '15s',
    help: 'How long a request may be silent before it is tried again',
    details: 'Three such silences end a request, even if it has attempts left.',
  },
  threads: {
    kind: 'integer',
    min: 0,
    max: 256,
    help: 'The most worker threads, or 0 for none',
    details:
      'By default there is one for each core that the process may use, up to 8, and one fewer for `watch`. Small jobs start none. Under `ulimit -v`, the process needs 3 GiB, and each thread 1 GiB more.',
  },
  concurrency: {
    kind: 'integer',
    min: 1,
    max: 500,
    help: 'The most requests at once, besides polls and reports',
    details:
      'By default there are as many as raise throughput. Uploads to a directory hold at most 64 MiB, unless `--max-rate` is set.',
  },
  maxRate: { kind: 'rate', help: 'The most bytes a second, up and down together, such as 50MB' },
  proxy: {
    kind: 'text',
    value: 'url',
    min: 0,
    isSecret: true,
    help: 'An HTTP proxy, in place of HTTPS_PROXY and HTTP_PROXY. Empty means none',
    details: 'See [Networks](stores.md#networks).',
  },
  noProxy: {
    kind: 'text',
    min: 0,
    absentFrom: ['command', 'python'],
    help: 'Hosts to reach directly, in place of NO_PROXY',
  },
  caBundle: { kind: 'path', value: 'file', help: 'Also trust the certificate authorities in this PEM file' },
  headers: {
    kind: 'headers',
    flag: 'header',
    value: 'header',
    isSecret: true,
    help: 'HTTP: a header to send with each request, written as "Name: value"',
    details: 'It is never sent to another origin.',
  },
  profile: { kind: 'text', value: 'name', help: 'AWS: the profile, for S3 and DynamoDB' },
  region: {
    kind: 'text',
    value: 'name',
    pattern: REGION,
    help: "AWS: the region, for S3 and for a new dataset's DynamoDB table",
  },
  endpointUrl: { kind: 'text', value: 'url', help: 'S3: the endpoint' },
  signRequest: { kind: 'switch', default: true, help: 'Sign requests to S3 and Google Cloud Storage with credentials' },
  sse: {
    kind: 'choice',
    value: 'mode',
    choices: ['AES256', 'aws:kms', 'aws:kms:dsse'],
    preset: 'AES256',
    help: 'S3: the encryption that each write asks for',
    details: 'See [Encryption](stores.md#encryption-and-bucket-rules).',
  },
  sseKmsKeyId: {
    kind: 'text',
    value: 'key',
    pattern: [/^[\w:/+=,.@-]+$/, 'must be the id, ARN or alias of a key'],
    help: 'S3: encrypt each write with this KMS key',
  },
  acl: {
    kind: 'text',
    value: 'name',
    pattern: [/^[a-z-]+$/, 'must be a canned ACL, such as bucket-owner-full-control'],
    help: 'S3: a canned ACL for each write, such as bucket-owner-full-control',
  },
  requestPayer: {
    kind: 'choice',
    value: 'who',
    choices: ['requester'],
    preset: 'requester',
    help: 'S3: pay for requests to a Requester Pays bucket',
  },
  manifestProfile: {
    kind: 'text',
    value: 'name',
    help: 'DynamoDB: a profile of its own, if the bucket is in another account or not at AWS',
  },
  manifestRegion: {
    kind: 'text',
    value: 'name',
    pattern: REGION,
    help: "DynamoDB: the table's region. The dataset remembers it from its first publish",
  },
  manifestEndpointUrl: { kind: 'text', value: 'url', help: 'DynamoDB: the endpoint' },
  accountName: { kind: 'text', value: 'name', help: 'Azure: the storage account, in place of AZURE_STORAGE_ACCOUNT' },
  blobEndpoint: {
    kind: 'text',
    value: 'url',
    help: "Azure: the account's address, for a sovereign cloud, a private endpoint or an emulator",
  },
  accountKey: {
    kind: 'text',
    value: 'key',
    isSecret: true,
    help: "Azure: the account's key, in place of AZURE_STORAGE_KEY",
    details: 'Other users can see a command line, so prefer the variables for this and the next two.',
  },
  sasToken: { kind: 'text', value: 'token', isSecret: true, help: 'Azure: a SAS, in place of AZURE_STORAGE_SAS_TOKEN' },
  connectionString: {
    kind: 'text',
    isSecret: true,
    help: 'Azure: a connection string, in place of AZURE_STORAGE_CONNECTION_STRING',
  },
  gcsEndpoint: {
    kind: 'text',
    value: 'url',
    help: 'Google: the endpoint, in place of storage.googleapis.com and STORAGE_EMULATOR_HOST',
    details: 'It is sent credentials, unless you pass `--no-sign-request`.',
  },
  billingProject: {
    kind: 'text',
    value: 'project',
    help: 'Google: the project that pays for requests to a Requester Pays bucket',
  },
} as const satisfies OptionTable;
