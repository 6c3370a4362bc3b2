import type { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import type { S3Client } from '@aws-sdk/client-s3';
import type { BlobServiceClient } from '@azure/storage-blob';
import {
  type Duration,
  invalidInput,
  type ManifestStore,
  type OtherConnection,
  parseOptions,
  shapeOf,
} from '@snapset/core';
import { CONNECTION } from '@snapset/core/options';
import * as z from 'zod';
import { parseTableUrl } from './url';

/** How to reach a dataset. Every call takes these; with none, all comes from the environment, as for the vendors' CLIs. */
export interface ConnectionOptions {
  /** `dynamodb://table`, needed at the first publish only; or a store of your own, needed by every call. */
  manifest?: string | ManifestStore;
  /** Your own SDK clients, with their own proxy, authorities and credentials. snapset does not close them. */
  clients?: { s3?: S3Client; dynamodb?: DynamoDBClient; azure?: BlobServiceClient };
  // Generated from the table of options: CONNECTION
  /** Maximum attempts per request. Default: `8`. */
  attempts?: number;
  /** How long a request may be silent before it is tried again. Default: `15s`. */
  stallTimeout?: Duration;
  /** The most worker threads, or 0 for none. */
  threads?: number;
  /** The most requests at once, besides polls and reports. */
  concurrency?: number;
  /** The most bytes a second, up and down together, such as 50MB. */
  maxRate?: number | string;
  /** An HTTP proxy, in place of HTTPS_PROXY and HTTP_PROXY. Empty means none. */
  proxy?: string;
  /** Hosts to reach directly, in place of NO_PROXY. */
  noProxy?: string;
  /** Also trust the certificate authorities in this PEM file. */
  caBundle?: string;
  /** HTTP: a header to send with each request, written as "Name: value". */
  headers?: Record<string, string>;
  /** AWS: the profile, for S3 and DynamoDB. */
  profile?: string;
  /** AWS: the region, for S3 and for a new dataset's DynamoDB table. */
  region?: string;
  /** S3: the endpoint. */
  endpointUrl?: string;
  /** Sign requests to S3 and Google Cloud Storage with credentials. Default: `true`. */
  signRequest?: boolean;
  /** S3: the encryption that each write asks for. */
  sse?: 'AES256' | 'aws:kms' | 'aws:kms:dsse';
  /** S3: encrypt each write with this KMS key. */
  sseKmsKeyId?: string;
  /** S3: a canned ACL for each write, such as bucket-owner-full-control. */
  acl?: string;
  /** S3: pay for requests to a Requester Pays bucket. */
  requestPayer?: 'requester';
  /** DynamoDB: a profile of its own, if the bucket is in another account or not at AWS. */
  manifestProfile?: string;
  /** DynamoDB: the table's region. The dataset remembers it from its first publish. */
  manifestRegion?: string;
  /** DynamoDB: the endpoint. */
  manifestEndpointUrl?: string;
  /** Azure: the storage account, in place of AZURE_STORAGE_ACCOUNT. */
  accountName?: string;
  /** Azure: the account's address, for a sovereign cloud, a private endpoint or an emulator. */
  blobEndpoint?: string;
  /** Azure: the account's key, in place of AZURE_STORAGE_KEY. */
  accountKey?: string;
  /** Azure: a SAS, in place of AZURE_STORAGE_SAS_TOKEN. */
  sasToken?: string;
  /** Azure: a connection string, in place of AZURE_STORAGE_CONNECTION_STRING. */
  connectionString?: string;
  /** Google: the endpoint, in place of storage.googleapis.com and STORAGE_EMULATOR_HOST. */
  gcsEndpoint?: string;
  /** Google: the project that pays for requests to a Requester Pays bucket. */
  billingProject?: string;
  // End of the generated part.
}

const having = <T>(method: string): z.ZodType<T> =>
  z.custom<T>(
    (value) => typeof value === 'object' && value !== null && method in value,
    `must have a method "${method}"`,
  );

const shape = {
  ...shapeOf(CONNECTION),
  manifest: z.union([z.string().transform(parseTableUrl), having<ManifestStore>('swap')]).optional(),
  clients: z
    .strictObject({
      s3: having<S3Client>('send').optional(),
      dynamodb: having<DynamoDBClient>('send').optional(),
      azure: having<BlobServiceClient>('getContainerClient').optional(),
    })
    .default({}),
} satisfies Record<keyof ConnectionOptions, z.ZodType>;

export type ConnectionSettings = z.output<z.ZodObject<typeof shape>>;

/** Separates the options that say how to connect from those of the call. */
export function splitOptions<Options extends ConnectionOptions>(
  options: Options | undefined,
): [ConnectionSettings, Omit<Options, keyof ConnectionOptions>] {
  const entries = Object.entries(options ?? {});
  const settings = parseOptions(shape, Object.fromEntries(entries.filter(([name]) => Object.hasOwn(shape, name))));
  if (settings.sse === 'AES256' && settings.sseKmsKeyId !== undefined)
    throw invalidInput('A KMS key was given with --sse AES256, which uses none', 'Write --sse aws:kms.');
  const rest = Object.fromEntries(entries.filter(([name]) => !Object.hasOwn(shape, name)));
  return [settings, rest as Omit<Options, keyof ConnectionOptions>];
}

/** A second dataset is reached like the first, except for what is given. What would contradict that is dropped. */
export function settingsForOther(first: ConnectionSettings, differences: OtherConnection): ConnectionSettings {
  const { profile, endpointUrl, connectionString, headers, attempts } = differences;
  const other = { ...first, manifest: undefined, clients: { ...first.clients } };
  other.headers = headers ?? first.headers;
  other.attempts = Math.min(attempts ?? first.attempts, first.attempts);
  if (profile !== undefined) Object.assign(other, { profile, region: undefined, endpointUrl: undefined });
  if (endpointUrl !== undefined) other.endpointUrl = endpointUrl;
  if (profile !== undefined || endpointUrl !== undefined) other.clients.s3 = undefined;
  if (connectionString === undefined) return other;
  const account = { accountName: undefined, accountKey: undefined, sasToken: undefined, blobEndpoint: undefined };
  return { ...other, ...account, connectionString, clients: { ...other.clients, azure: undefined } };
}
