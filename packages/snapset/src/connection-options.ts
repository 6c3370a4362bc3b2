import type { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import type { S3Client } from '@aws-sdk/client-s3';
import type { BlobServiceClient } from '@azure/storage-blob';
import {
  choiceOption,
  type Duration,
  invalidInput,
  type ManifestStore,
  parseOptions,
  positiveDurationOption,
  sizeOption,
  textOption,
  threadsOption,
} from '@snapset/core';
import * as z from 'zod';
import { parseTableUrl } from './url';

/** How to reach a dataset. Every call takes these; with none, all comes from the environment, as for the vendors' CLIs. */
export interface ConnectionOptions {
  /** `dynamodb://table`, needed at the first publish only; or a store of your own, needed by every call. */
  manifest?: string | ManifestStore;
  /** Your own SDK clients, with their own proxy, authorities and credentials. snapset does not close them. */
  clients?: { s3?: S3Client; dynamodb?: DynamoDBClient; azure?: BlobServiceClient };
  /** Sent with each request to an `http(s)://` dataset. */
  headers?: Record<string, string>;
  /** Attempts at each request. Default: 8, over about eight seconds. */
  attempts?: number;
  /** How long a request may be silent before it is tried again. Default: `15s`. */
  stallTimeout?: Duration;
  /** The most worker threads; 0 for none. Default: one for each core, up to 8, and one fewer in a consumer. */
  threads?: number;
  /** The most requests for objects at once. Default: as many as raise throughput. */
  concurrency?: number;
  /** The most bytes a second, up and down together: a number, or text such as `50MB`. */
  maxRate?: number | string;

  /** The URL of an HTTP proxy, in place of `HTTPS_PROXY` and `HTTP_PROXY`. Empty for none. */
  proxy?: string;
  /** Hosts to reach directly, in place of `NO_PROXY`. */
  noProxy?: string;
  /** A PEM file of authorities to trust besides the usual ones. */
  caBundle?: string;

  /** The AWS profile, for S3 and DynamoDB. */
  profile?: string;
  /** The AWS region, for S3 and for a new dataset's DynamoDB table. */
  region?: string;
  /** The S3 endpoint. */
  endpointUrl?: string;
  /** False reads a public bucket with no credentials. */
  signRequest?: boolean;
  /** The encryption that each write to S3 asks for. */
  sse?: 'AES256' | 'aws:kms' | 'aws:kms:dsse';
  /** Implies `sse: 'aws:kms'`. */
  sseKmsKeyId?: string;
  /** A canned ACL for each write to S3, such as `bucket-owner-full-control`. */
  acl?: string;
  /** For a Requester Pays bucket. */
  requestPayer?: 'requester';
  /** For DynamoDB alone, where the bucket is not in the same account, or not at AWS. */
  manifestProfile?: string;
  /** The region of a new dataset's table. After that the dataset remembers it. */
  manifestRegion?: string;
  manifestEndpointUrl?: string;

  /** Azure, in place of `AZURE_STORAGE_CONNECTION_STRING`. */
  connectionString?: string;
  /** Azure, in place of `AZURE_STORAGE_ACCOUNT`. */
  accountName?: string;
  accountKey?: string;
  sasToken?: string;
  /** Azure, for a sovereign cloud, a private endpoint or an emulator. */
  blobEndpoint?: string;
}

const having = <T>(method: string): z.ZodType<T> =>
  z.custom<T>(
    (value) => typeof value === 'object' && value !== null && method in value,
    `must have a method "${method}"`,
  );

/** Below this, an upload would look stalled. */
const LEAST_RATE = 32_000;

const text = textOption.optional();
const region = z
  .string()
  .regex(/^[\w-]{1,40}$/, 'must be a name such as eu-west-1')
  .optional();

const shape = {
  manifest: z.union([z.string().transform(parseTableUrl), having<ManifestStore>('swap')]).optional(),
  clients: z
    .strictObject({
      s3: having<S3Client>('send').optional(),
      dynamodb: having<DynamoDBClient>('send').optional(),
      azure: having<BlobServiceClient>('getContainerClient').optional(),
    })
    .default({}),
  headers: z.record(z.string(), z.string()).optional(),
  attempts: z.number().int().min(1).max(100).optional(),
  stallTimeout: positiveDurationOption.optional(),
  threads: threadsOption,
  concurrency: z.number().int().min(1).max(500).optional(),
  maxRate: z
    .union([z.number(), z.string().transform((rate) => rate.replace(/\/s\s*$/i, ''))])
    .refine(
      (rate) => !/[KMGT]i?b\s*$/.test(`${rate}`),
      'could mean bits or bytes; give bytes with a capital B, such as 12.5MB for 100 megabits',
    )
    .pipe(sizeOption)
    .refine((rate) => rate >= LEAST_RATE, 'must be at least 32KB a second; give it with its unit, such as 50MB')
    .optional(),
  proxy: z.string().optional(),
  noProxy: z.string().optional(),
  caBundle: text,
  profile: text,
  region,
  endpointUrl: text,
  signRequest: z.boolean().optional(),
  sse: choiceOption(['AES256', 'aws:kms', 'aws:kms:dsse']).optional(),
  sseKmsKeyId: z
    .string()
    .regex(/^[\w:/+=,.@-]+$/, 'must be the id, ARN or alias of a key')
    .optional(),
  acl: z
    .string()
    .regex(/^[a-z-]+$/, 'must be a canned ACL, such as bucket-owner-full-control')
    .optional(),
  requestPayer: z.literal('requester').optional(),
  manifestProfile: text,
  manifestRegion: region,
  manifestEndpointUrl: text,
  connectionString: text,
  accountName: text,
  accountKey: text,
  sasToken: text,
  blobEndpoint: text,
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
