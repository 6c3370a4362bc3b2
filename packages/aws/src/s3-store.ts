import type { Readable } from 'node:stream';
import {
  CopyObjectCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
} from '@aws-sdk/client-s3';
import * as core from '@snapset/core';
import * as z from 'zod';
import { type Failure, failureOf } from './errors';
import { settingHeader, withBodyHash } from './headers';
import { md5Of, type S3Bucket } from './s3-bucket';
import { copyInParts, startUpload } from './s3-multipart';

const MAX_SINGLE_COPY_BYTES = 5 * 1024 ** 3;

const listSchema = z.object({
  Contents: z
    .array(
      z.object({ Key: z.string(), Size: z.number(), LastModified: z.date().optional(), ETag: z.string().optional() }),
    )
    .default([]),
  CommonPrefixes: z.array(z.object({ Prefix: z.string() })).default([]),
  IsTruncated: z.boolean().optional(),
  NextContinuationToken: z.string().optional(),
  EncodingType: z.string().optional(),
});

/** S3, and the stores that speak its protocol. */
export class S3Store implements core.ObjectStore {
  readonly url: string;
  /** A copy takes its source's tags unless told not to, which needs two more permissions. Some stores know no tags. */
  private knowsTags = true;

  constructor(
    private readonly bucket: S3Bucket,
    private readonly maxSingleCopyBytes = MAX_SINGLE_COPY_BYTES,
  ) {
    this.url = bucket.url;
  }

  get(
    key: string,
    { range, ifNoneMatch, expectedBytes, signal }: core.SizedGetOptions,
  ): Promise<core.StoredObject | 'missing' | 'unchanged'> {
    const { bucket } = this;
    const input = { ...bucket.place(key), Range: range && core.rangeHeader(range), IfNoneMatch: ifNoneMatch };
    return bucket.call<core.StoredObject | 'missing' | 'unchanged'>(
      // Without s3:ListBucket, S3 answers 403 for a key that is merely missing.
      's3:GetObject and s3:ListBucket',
      async () => {
        const reply = await bucket.connection.send(() => new GetObjectCommand(input), signal, { expectedBytes });
        const body = reply.Body as Readable;
        body.on('error', () => {}); // Its reader gets the error; one that was abandoned must not crash the process.
        signal?.addEventListener('abort', () => body.destroy(), { once: true });
        const stamp = core.stampFromMetadata((name) => reply.Metadata?.[name]);
        return { body, ...core.extentOf(reply.ContentRange, reply.ContentLength), etag: reply.ETag, stamp };
      },
      async (failure) => {
        if (failure.status === 304) return 'unchanged';
        if (failure.status === 416) return core.PAST_THE_END;
        return failure.status === 404 || (await this.isDeniedAsMissing(key, failure, signal)) ? 'missing' : undefined;
      },
    );
  }

  put(key: string, body: Uint8Array, options: core.PutOptions): Promise<{ etag: string } | 'conflict'> {
    const { bucket } = this;
    const { condition, stamp, signal } = options;
    const make = (ContentMD5?: string): PutObjectCommand => {
      const command = new PutObjectCommand({
        ...bucket.place(key),
        ...bucket.headersOf(options),
        Body: body,
        ContentMD5,
        IfNoneMatch: condition === 'absent' ? '*' : undefined,
        // Ceph 16 rejects a correct ETag in quotes. Everyone takes it bare.
        IfMatch: typeof condition === 'object' ? core.bareEtag(condition.etag) : undefined,
      });
      return withBodyHash(command, stamp?.sha256);
    };
    return bucket.call<{ etag: string } | 'conflict'>(
      's3:PutObject',
      async () => ({ etag: (await bucket.sendBody(body, make, signal)).ETag ?? '' }),
      // 409 is a race that is still undecided, and 404 an If-Match on a key that has gone.
      ({ status }) => (condition && (status === 412 || status === 409 || status === 404) ? 'conflict' : undefined),
    );
  }

  copy(from: string, to: string, options: core.WriteOptions & { size: number }): Promise<'copied' | 'missing'> {
    const { bucket } = this;
    const source = `${bucket.name}/${(bucket.root + from).split('/').map(encodeURIComponent).join('/')}`;
    return bucket.call<'copied' | 'missing'>(
      's3:GetObject and s3:PutObject',
      async () => {
        if (options.size > this.maxSingleCopyBytes)
          await copyInParts(bucket, source, to, options, this.maxSingleCopyBytes);
        else await this.copyWhole(source, to, options);
        return 'copied';
      },
      ({ status }) => (status === 404 ? 'missing' : undefined),
    );
  }

  list(folder: string, { shallow, cursor, signal }: core.ListOptions): Promise<core.ListPage> {
    const more = { Delimiter: shallow ? '/' : undefined, ContinuationToken: cursor };
    return this.bucket.call('s3:ListBucket', () => this.listPage(folder, more, signal));
  }

  delete(keys: string[], { signal }: core.RequestOptions): Promise<void> {
    const { bucket } = this;
    const Objects = keys.map((key) => ({ Key: bucket.root + key }));
    const make = (): DeleteObjectsCommand => {
      const command = new DeleteObjectsCommand({ ...bucket.address, Delete: { Objects, Quiet: true } });
      // The SDK sends CRC32 alone, and several stores insist on the older header.
      command.middlewareStack.add(settingHeader('content-md5', md5Of), { step: 'build' });
      return command;
    };
    return bucket.call('s3:DeleteObject', async () => {
      // A 200 can carry an error for each key.
      const { Errors = [] } = await bucket.connection.send(make, signal);
      const failed = Errors.find(({ Code }) => Code !== 'NoSuchKey');
      if (!failed) return;
      const reason = `${core.quote(failed.Key ?? '')} was not deleted${failed.Message ? `: ${failed.Message}` : ''}`;
      throw Object.assign(new Error(reason), { name: failed.Code });
    });
  }

  startUpload(key: string, options: core.WriteOptions): Promise<core.Upload> {
    return startUpload(this.bucket, key, options);
  }

  keyProblem(key: string): string | undefined {
    return core.cloudKeyProblem(this.bucket.root + key);
  }

  private async copyWhole(CopySource: string, to: string, options: core.WriteOptions): Promise<void> {
    const { bucket } = this;
    const TaggingDirective = this.knowsTags ? 'REPLACE' : undefined;
    const input = {
      ...bucket.place(to),
      ...bucket.headersOf(options),
      CopySource,
      MetadataDirective: 'REPLACE',
      TaggingDirective,
    } as const;
    try {
      await bucket.connection.send(() => new CopyObjectCommand(input), options.signal, { isOptional: true });
    } catch (error) {
      const { status, reason } = failureOf(error);
      if (!TaggingDirective || !(status === 501 || (status === 400 && /tagging/i.test(reason)))) throw error;
      this.knowsTags = false;
      await this.copyWhole(CopySource, to, options);
    }
  }

  /** A policy that allows listing only under the dataset's path still gets 403 for a missing key. A listing tells. */
  private async isDeniedAsMissing(
    key: string,
    { status, name, reason }: Failure,
    signal?: AbortSignal,
  ): Promise<boolean> {
    if (status !== 403 || !/^(AccessDenied|Unknown)$/.test(name) || /kms:/.test(reason)) return false;
    const page = await this.listPage(key, { MaxKeys: 1 }, signal).catch(() => undefined);
    // A key sorts before all that begin with it. An empty page with more to come says nothing.
    return page !== undefined && (page.objects.length > 0 ? page.objects[0]?.key !== key : page.cursor === undefined);
  }

  private async listPage(
    start: string,
    more: { Delimiter?: string; ContinuationToken?: string; MaxKeys?: number },
    signal?: AbortSignal,
  ): Promise<core.ListPage> {
    const { connection, address, root } = this.bucket;
    const input = { ...address, ...more, Prefix: root + start, EncodingType: 'url' } as const;
    const page = listSchema.parse(await connection.send(() => new ListObjectsV2Command(input), signal));
    if (page.IsTruncated && !page.NextContinuationToken) throw core.unreachable(this.url, 'a listing broke off');
    // Stores that ignore EncodingType also leave it out of their answer.
    const keyOf = (listed: string): string =>
      (page.EncodingType === 'url' ? decodeURIComponent(listed.replaceAll('+', ' ')) : listed).slice(root.length);
    const objects = page.Contents.map(({ Key, Size, LastModified, ETag }) => ({
      key: keyOf(Key),
      size: Size,
      modifiedAt: LastModified?.getTime(),
      etag: ETag,
    }));
    const folders = page.CommonPrefixes.map(({ Prefix }) => ({ key: keyOf(Prefix), size: 0 }));
    return { objects: [...objects, ...folders], cursor: page.IsTruncated ? page.NextContinuationToken : undefined };
  }
}
