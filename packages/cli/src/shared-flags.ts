/** `--name` is a switch. The value of `--name <value>` is text, unless a kind says otherwise. */
export type Flag = [flags: string, help: string, kind?: 'list' | 'integer'];

/** As the value of `--probe` or `--gate`. */
export const ASK_THE_PARENT = '-';

export const CHANNEL: Flag = ['--channel <name>', 'the channel (default: latest)'];
export const MANIFEST: Flag = [
  '--manifest <url>',
  'keep the manifest in dynamodb://TABLE; needed at the first publish only',
];
export const DRY_RUN: Flag = ['--dry-run', 'show what would happen, and change nothing'];
export const COMMAND_TIMEOUT: Flag = [
  '--command-timeout <duration>',
  'how long one of your commands may run (default: 10m)',
];

export const WHO_AND_WHY: Flag[] = [
  ['-m, --message <text>', 'why, for the log'],
  ['--by <name>', 'who, for the log (default: user@host)'],
];

export const ACT: Flag[] = [...WHO_AND_WHY, ['--sign <keyfile>', 'sign the release with this private key']];

export const ACTIVATION: Flag[] = [
  ['--activate-in <duration>', 'workers download now, and all switch this much later'],
  ['--activate-at <time>', 'the same, at a time such as 2030-01-31T09:00:00Z'],
];

export const RETENTION: Flag[] = [
  ['--keep <n>', 'retain this many of the newest versions, from now on (at first: 3)', 'integer'],
  ['--grace <duration>', 'retain a superseded version this long, from now on (at first: 15m)'],
];

export const CONNECTION_FLAGS: Flag[] = [
  ['--attempts <n>', 'attempts at each request (default: 8)', 'integer'],
  ['--stall-timeout <duration>', 'how long a request may be silent (default: 15s)'],
  ['--threads <n>', 'the most worker threads; 0 for none (default: one a core, one fewer for watch)', 'integer'],
  ['--concurrency <n>', 'the most requests at once (default: as many as raise throughput)', 'integer'],
  ['--max-rate <size>', 'the most bytes a second, such as 50MB'],
  ['--proxy <url>', 'an HTTP proxy, in place of HTTPS_PROXY and HTTP_PROXY'],
  ['--ca-bundle <file>', 'also trust the authorities in this PEM file'],
  ['--header <header>', 'http(s): "Name: value" to send; repeatable', 'list'],
  ['--profile <name>', 'AWS: the profile'],
  ['--region <name>', 'AWS: the region'],
  ['--endpoint-url <url>', 'S3: the endpoint'],
  ['--no-sign-request', 'S3: use no credentials'],
  ['--sse [mode]', 'S3: encrypt each write with AES256, aws:kms or aws:kms:dsse'],
  ['--sse-kms-key-id <key>', 'S3: with this KMS key'],
  ['--acl <name>', 'S3: a canned ACL for each write'],
  ['--request-payer [who]', 'S3: pay for requests to a Requester Pays bucket'],
  ['--manifest-profile <name>', 'DynamoDB: a profile of its own'],
  ['--manifest-region <name>', "DynamoDB: the table's region, at the first publish"],
  ['--manifest-endpoint-url <url>', 'DynamoDB: the endpoint'],
  ['--account-name <name>', 'Azure: the storage account'],
  ['--blob-endpoint <url>', "Azure: the account's address"],
  ['--account-key <key>', 'Azure: its key; other users cannot see AZURE_STORAGE_KEY'],
  ['--sas-token <token>', 'Azure: a SAS; the same goes for AZURE_STORAGE_SAS_TOKEN'],
  ['--connection-string <text>', 'Azure: and for AZURE_STORAGE_CONNECTION_STRING'],
];
