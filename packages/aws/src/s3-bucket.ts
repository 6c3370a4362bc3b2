import { createHash } from 'node:crypto';
import { type ObjectCannedACL, PutObjectCommand, type PutObjectCommandInput, type S3Client } from '@aws-sdk/client-s3';
import { quote, SnapsetError, type StoreAdvice, stampToMetadata, type WriteOptions } from '@snapset/core';
import type { ClientHolder, Command } from './connection';
import { type Failure, failureOf, isDenial, translate } from './errors';
import type { S3Settings } from './settings';

export type ObjectAddress = Pick<PutObjectCommandInput, 'RequestPayer'> & { Bucket: string; Key: string };
type ObjectHeaders = Pick<
  PutObjectCommandInput,
  'Metadata' | 'ContentType' | 'CacheControl' | 'ServerSideEncryption' | 'SSEKMSKeyId' | 'ACL'
>;

/** What a bucket policy may demand of a write, in the order in which `doctor` tries them. */
const DEMANDS: [flags: string, headers: ObjectHeaders][] = [
  ['--sse AES256', { ServerSideEncryption: 'AES256' }],
  ['--sse aws:kms', { ServerSideEncryption: 'aws:kms' }],
  ['--acl bucket-owner-full-control', { ACL: 'bucket-owner-full-control' }],
];

/** A policy may demand only that the header is present. Whatever it says then replaces the bucket's own encryption. */
const OVERRIDES_DEFAULT =
  "This overrides the bucket's default encryption: if that is a KMS key, pass --sse aws:kms --sse-kms-key-id KEY instead.";

/** One dataset's way into a bucket: the headers that the user asked for, and the rules that the bucket has shown. */
export class S3Bucket implements StoreAdvice {
  readonly url: string;
  readonly root: string;
  /** Object Lock demands a digest with each body. It costs a pass over the bytes, so it is sent only once asked for. */
  private needsDigest = false;
  private encryption: string | undefined;

  constructor(
    readonly connection: ClientHolder<S3Client>,
    readonly name: string,
    path: string,
    private readonly settings: S3Settings,
  ) {
    this.root = path ? `${path}/` : '';
    this.url = `s3://${name}${path ? `/${path}` : ''}`;
  }

  get address(): Omit<ObjectAddress, 'Key'> {
    return { Bucket: this.name, RequestPayer: this.settings.requestPayer };
  }

  place(key: string): ObjectAddress {
    return { ...this.address, Key: this.root + key };
  }

  /** For a request that makes an object: a put, a copy, or the start of an upload in parts. */
  headersOf(options: WriteOptions): ObjectHeaders {
    const { sse, sseKmsKeyId, acl } = this.settings;
    return {
      Metadata: stampToMetadata(options.stamp),
      ContentType: options.contentType,
      CacheControl: options.cacheControl,
      ServerSideEncryption: sse ?? (sseKmsKeyId === undefined ? undefined : 'aws:kms'),
      SSEKMSKeyId: sseKmsKeyId,
      ACL: acl as ObjectCannedACL | undefined,
    };
  }

  /** Sends a put or a part. `make` gets the value for `ContentMD5`. */
  async sendBody<Output extends { ServerSideEncryption?: string }>(
    body: Uint8Array,
    make: (md5: string | undefined) => Command<Output>,
    signal?: AbortSignal,
  ): Promise<Output> {
    const md5 = this.needsDigest ? md5Of(body) : undefined;
    try {
      const reply = await this.connection.send(() => make(md5), signal);
      this.encryption = reply.ServerSideEncryption;
      return reply;
    } catch (error) {
      const { status, name, reason } = failureOf(error);
      if (
        md5 !== undefined ||
        status !== 400 ||
        !/content-?md5|checksum|object lock/i.test(`${name} ${reason}`) ||
        /mismatch|BadDigest/i.test(name)
      )
        throw error;
      this.needsDigest = true;
      return this.sendBody(body, make, signal);
    }
  }

  /** Turns whatever the SDK throws into a SnapsetError. `expected` picks out the failures that are answers. */
  async call<T>(
    needed: string,
    request: () => Promise<T>,
    expected?: (failure: Failure) => T | undefined | Promise<T | undefined>,
  ): Promise<T> {
    try {
      return await request();
    } catch (cause) {
      const failure = failureOf(cause);
      if (failure.name === 'NoSuchBucket')
        throw new SnapsetError('not_found', `The bucket ${quote(this.name)} does not exist`, {
          hint: 'Check its name, or create it.',
          cause,
        });
      const answer = await expected?.(failure);
      if (answer === undefined) throw translate(cause, this.url, needed);
      return answer;
    }
  }

  async onDeniedWrite(key: string, signal?: AbortSignal): Promise<string | undefined> {
    const body = Buffer.from('snapset doctor');
    for (const [flags, headers] of DEMANDS) {
      const input = { ...this.place(key), ...this.headersOf({}), ...headers, Body: body };
      if (headers.ServerSideEncryption === 'AES256') input.SSEKMSKeyId = undefined;
      try {
        await this.sendBody(body, (ContentMD5) => new PutObjectCommand({ ...input, ContentMD5 }), signal);
        const advice = `The bucket requires ${flags}. Pass that to every command that writes, and to workers that report.`;
        return headers.ServerSideEncryption ? `${advice} ${OVERRIDES_DEFAULT}` : advice;
      } catch (error) {
        if (!isDenial(failureOf(error)) && failureOf(error).status !== 400) return undefined;
      }
    }
    return 'Allow s3:PutObject under versions/. If the policy requires one KMS key, pass --sse aws:kms --sse-kms-key-id KEY.';
  }

  observations(): ReturnType<StoreAdvice['observations']> {
    const found: ReturnType<StoreAdvice['observations']> = [];
    if (this.encryption) found.push({ check: 'encryption', detail: `objects are encrypted with ${this.encryption}` });
    if (this.needsDigest) {
      found.push({
        check: 'object lock',
        detail: 'each write needs a digest, which snapset sends; collected versions are billed until their lock ends',
        remedy: 'Add a lifecycle rule that expires noncurrent object versions.',
      });
    }
    return found;
  }
}

export function md5Of(body: Uint8Array | string): string {
  return createHash('md5').update(body).digest('base64');
}
