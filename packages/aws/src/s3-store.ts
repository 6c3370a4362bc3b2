import { createHash } from 'node:crypto';
import type { Readable } from 'node:stream';
import {
  CopyObjectCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import * as core from '@snapset/core';
import { z } from 'zod';
import { Connection, clientWithRegion, endpointFromEnvironment, needsPathStyle } from './connection';
import { type Failure, failureOf, translate } from './errors';
import { copyInParts, headersOf, startUpload } from './s3-multipart';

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

export function openS3Client(given: S3Client | undefined): Connection<S3Client> {
  if (given) return new Connection(() => given);
  const endpoint = endpointFromEnvironment('S3');
  const forcePathStyle =
    /^(1|true)$/i.test(process.env.SNAPSET_S3_PATH_STYLE ?? '') || (endpoint && needsPathStyle(endpoint));
  return new Connection((basics) =>
    clientWithRegion(
      (region) =>
        new S3Client({
          ...basics,
          region,
          forcePathStyle,
          followRegionRedirects: true,
          // The default CRC32 trailers and checks on ranges break several compatible stores.
          requestChecksumCalculation: 'WHEN_REQUIRED',
          responseChecksumValidation: 'WHEN_REQUIRED',
          // Otherwise each PUT of 2 MiB or more opens a new connection and waits a round trip.
          expectContinueHeader: false,
        }),
    ),
  );
}

/** S3, and the stores that speak its protocol. */
export class S3Store implements core.ObjectStore {
  readonly url: string;
  private readonly root: string;

  constructor(
    private readonly connection: Connection<S3Client>,
    readonly bucket: string,
    path: string,
    private readonly maxSingleCopyBytes = MAX_SINGLE_COPY_BYTES,
  ) {
    this.root = path ? `${path}/` : '';
    this.url = `s3://${bucket}${path ? `/${path}` : ''}`;
  }

  get(
    key: string,
    { range, ifNoneMatch, signal }: core.GetOptions,
  ): Promise<core.StoredObject | 'missing' | 'unchanged'> {
    const command = new GetObjectCommand({
      ...this.place(key),
      Range: range && core.rangeHeader(range),
      IfNoneMatch: ifNoneMatch,
    });
    return this.call<core.StoredObject | 'missing' | 'unchanged'>(
      // Without s3:ListBucket, S3 answers 403 for a key that is merely missing.
      's3:GetObject and s3:ListBucket',
      async (client) => {
        const reply = await client.send(command, { abortSignal: signal });
        const body = reply.Body as Readable;
        body.on('error', () => {}); // Its reader gets the error; one that was abandoned must not crash the process.
        signal?.addEventListener('abort', () => body.destroy(), { once: true });
        const stamp = core.stampFromMetadata((name) => reply.Metadata?.[name]);
        return { body, ...core.extentOf(reply.ContentRange, reply.ContentLength), etag: reply.ETag, stamp };
      },
      ({ status }) =>
        status === 304 ? 'unchanged' : status === 404 ? 'missing' : status === 416 ? core.PAST_THE_END : undefined,
    );
  }

  put(key: string, body: Uint8Array, options: core.PutOptions): Promise<{ etag: string } | 'conflict'> {
    const { condition, stamp, signal } = options;
    const command = new PutObjectCommand({
      ...this.place(key),
      ...headersOf(options),
      Body: body,
      IfNoneMatch: condition === 'absent' ? '*' : undefined,
      // Ceph 16 rejects a correct ETag in quotes. Everyone takes it bare.
      IfMatch: typeof condition === 'object' ? core.bareEtag(condition.etag) : undefined,
    });
    const sha256 = stamp?.sha256;
    // The signer would hash the body a second time. The server checks the body against this header either way.
    if (sha256)
      command.middlewareStack.add(
        settingHeader('x-amz-content-sha256', () => sha256),
        { step: 'build' },
      );
    return this.call<{ etag: string } | 'conflict'>(
      's3:PutObject',
      async (client) => ({ etag: (await client.send(command, { abortSignal: signal })).ETag ?? '' }),
      // 409 is a race that is still undecided, and 404 an If-Match on a key that has gone.
      ({ status }) => (condition && (status === 412 || status === 409 || status === 404) ? 'conflict' : undefined),
    );
  }

  copy(from: string, to: string, options: core.WriteOptions & { size: number }): Promise<'copied' | 'missing'> {
    const source = `${this.bucket}/${(this.root + from).split('/').map(encodeURIComponent).join('/')}`;
    return this.call<'copied' | 'missing'>(
      's3:GetObject and s3:PutObject',
      async (client) => {
        if (options.size > this.maxSingleCopyBytes)
          await copyInParts(client, source, this.place(to), options, this.maxSingleCopyBytes);
        else {
          const input = {
            ...this.place(to),
            ...headersOf(options),
            CopySource: source,
            MetadataDirective: 'REPLACE' as const,
          };
          await client.send(new CopyObjectCommand(input), { abortSignal: options.signal });
        }
        return 'copied';
      },
      ({ status }) => (status === 404 ? 'missing' : undefined),
    );
  }

  list(folder: string, { shallow, cursor, signal }: core.ListOptions): Promise<core.ListPage> {
    const command = new ListObjectsV2Command({
      Bucket: this.bucket,
      Prefix: this.root + folder,
      Delimiter: shallow ? '/' : undefined,
      ContinuationToken: cursor,
      EncodingType: 'url',
    });
    return this.call('s3:ListBucket', async (client) => {
      const page = listSchema.parse(await client.send(command, { abortSignal: signal }));
      if (page.IsTruncated && !page.NextContinuationToken) throw core.unreachable(this.url, 'a listing broke off');
      // Stores that ignore EncodingType also leave it out of their answer.
      const keyOf = (listed: string): string =>
        (page.EncodingType === 'url' ? decodeURIComponent(listed.replaceAll('+', ' ')) : listed).slice(
          this.root.length,
        );
      const objects = page.Contents.map(({ Key, Size, LastModified, ETag }) => ({
        key: keyOf(Key),
        size: Size,
        modifiedAt: LastModified?.getTime(),
        etag: ETag,
      }));
      const folders = page.CommonPrefixes.map(({ Prefix }) => ({ key: keyOf(Prefix), size: 0 }));
      return { objects: [...objects, ...folders], cursor: page.IsTruncated ? page.NextContinuationToken : undefined };
    });
  }

  delete(keys: string[], { signal }: core.RequestOptions): Promise<void> {
    const Objects = keys.map((key) => ({ Key: this.root + key }));
    const command = new DeleteObjectsCommand({ Bucket: this.bucket, Delete: { Objects, Quiet: true } });
    // The SDK sends CRC32 alone, and several stores insist on the older header.
    command.middlewareStack.add(
      settingHeader('content-md5', (body) => createHash('md5').update(body).digest('base64')),
      { step: 'build' },
    );
    return this.call('s3:DeleteObject', async (client) => {
      // A 200 can carry an error for each key.
      const { Errors = [] } = await client.send(command, { abortSignal: signal });
      const failed = Errors.find(({ Code }) => Code !== 'NoSuchKey');
      if (failed)
        throw Object.assign(new Error(`${core.quote(failed.Key ?? '')} was not deleted`), { name: failed.Code });
    });
  }

  startUpload(key: string, options: core.WriteOptions): Promise<core.Upload> {
    return startUpload((needed, request, expected) => this.call(needed, request, expected), this.place(key), options);
  }

  keyProblem(key: string): string | undefined {
    return core.cloudKeyProblem(this.root + key);
  }

  close(): void {
    this.connection.close();
  }

  private place(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: this.root + key };
  }

  /** `expected` picks out the failures that are answers. */
  private call<T>(
    needed: string,
    request: (client: S3Client) => Promise<T>,
    expected?: (failure: Failure) => T | undefined,
  ): Promise<T> {
    return this.connection.call(request, (cause) => {
      const failure = failureOf(cause);
      if (failure.name === 'NoSuchBucket') {
        throw new core.SnapsetError('not_found', `The bucket ${core.quote(this.bucket)} does not exist`, {
          hint: 'Check its name, or create it.',
          cause,
        });
      }
      const answer = expected?.(failure);
      if (answer === undefined) throw translate(cause, this.url, needed);
      return answer;
    });
  }
}

type Middleware = <Args extends { request: unknown }, Result>(next: (args: Args) => Result) => (args: Args) => Result;

function settingHeader(name: string, value: (body: string) => string): Middleware {
  return (next) => (args) => {
    const request = args.request as { headers: Record<string, string>; body: string };
    request.headers[name] = value(request.body);
    return next(args);
  };
}
