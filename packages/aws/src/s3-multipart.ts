import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  HeadObjectCommand,
  UploadPartCommand,
  UploadPartCopyCommand,
} from '@aws-sdk/client-s3';
import { forEachParallel, rangeHeader, type Upload, type WriteOptions } from '@snapset/core';
import { failureOf } from './errors';
import { withBodyHash } from './headers';
import type { ObjectAddress, S3Bucket } from './s3-bucket';

const COPY_PART_BYTES = 1024 ** 3;

type Started = ObjectAddress & { UploadId: string | undefined };

async function create(bucket: S3Bucket, key: string, options: WriteOptions): Promise<Started> {
  const place = bucket.place(key);
  const command = (): CreateMultipartUploadCommand =>
    new CreateMultipartUploadCommand({ ...place, ...bucket.headersOf(options) });
  return { ...place, UploadId: (await bucket.connection.send(command, options.signal)).UploadId };
}

async function complete(
  { connection }: S3Bucket,
  upload: Started,
  Parts: CompletedPart[],
  signal?: AbortSignal,
): Promise<void> {
  try {
    await connection.send(() => new CompleteMultipartUploadCommand({ ...upload, MultipartUpload: { Parts } }), signal);
  } catch (error) {
    // After a lost reply the upload is gone because it succeeded. Only this publisher writes this key.
    if (failureOf(error).name !== 'NoSuchUpload') throw error;
    await connection.send(() => new HeadObjectCommand(upload), signal);
  }
}

export async function startUpload(bucket: S3Bucket, key: string, options: WriteOptions): Promise<Upload> {
  const upload = await bucket.call('s3:PutObject', () => create(bucket, key, options));
  const parts: CompletedPart[] = [];
  return {
    putPart: ({ number: PartNumber, body, sha256 }, { signal }) =>
      bucket.call('s3:PutObject', async () => {
        const command = (ContentMD5?: string): UploadPartCommand =>
          withBodyHash(new UploadPartCommand({ ...upload, PartNumber, Body: body, ContentMD5 }), sha256);
        parts[PartNumber - 1] = { PartNumber, ETag: (await bucket.sendBody(body, command, signal)).ETag };
      }),
    complete: ({ signal }) => bucket.call('s3:PutObject', () => complete(bucket, upload, parts, signal)),
    async abort({ signal }) {
      const send = (): Promise<unknown> =>
        bucket.connection.send(() => new AbortMultipartUploadCommand(upload), signal);
      await bucket.call('s3:AbortMultipartUpload', send, ({ status }) => (status === 404 ? 'gone' : undefined));
    },
  };
}

/** CopyObject stops at 5 GiB. */
export async function copyInParts(
  bucket: S3Bucket,
  CopySource: string,
  key: string,
  options: WriteOptions & { size: number },
  largestPart: number,
): Promise<void> {
  const { connection } = bucket;
  const { size, signal } = options;
  const partSize = Math.min(COPY_PART_BYTES, largestPart);
  const upload = await create(bucket, key, options);
  const parts = Array.from({ length: Math.ceil(size / partSize) }, (_, at): CompletedPart => ({ PartNumber: at + 1 }));
  try {
    await forEachParallel(parts.entries(), { concurrency: 4, signal }, async ([at, part], signal) => {
      const CopySourceRange = rangeHeader({ start: at * partSize, end: Math.min((at + 1) * partSize, size) });
      const input = { ...upload, PartNumber: part.PartNumber, CopySource, CopySourceRange };
      const reply = await connection.send(() => new UploadPartCopyCommand(input), signal, { isOptional: true });
      part.ETag = reply.CopyPartResult?.ETag;
    });
    await complete(bucket, upload, parts, signal);
  } catch (error) {
    await connection.send(() => new AbortMultipartUploadCommand(upload), AbortSignal.timeout(10_000)).catch(() => {});
    throw error;
  }
}
