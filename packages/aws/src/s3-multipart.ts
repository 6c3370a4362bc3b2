import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  HeadObjectCommand,
  type S3Client,
  UploadPartCommand,
  UploadPartCopyCommand,
} from '@aws-sdk/client-s3';
import { forEachParallel, rangeHeader, stampToMetadata, type Upload, type WriteOptions } from '@snapset/core';
import { type Failure, failureOf } from './errors';

type Place = { Bucket: string; Key: string };
type Call = <T>(
  needed: string,
  request: (client: S3Client) => Promise<T>,
  expected?: (failure: Failure) => T | undefined,
) => Promise<T>;

const COPY_PART_BYTES = 1024 ** 3;

export function headersOf(options: WriteOptions): {
  Metadata: Record<string, string>;
  ContentType?: string;
  CacheControl?: string;
} {
  return {
    Metadata: stampToMetadata(options.stamp),
    ContentType: options.contentType,
    CacheControl: options.cacheControl,
  };
}

export async function startUpload(call: Call, place: Place, options: WriteOptions): Promise<Upload> {
  const create = new CreateMultipartUploadCommand({ ...place, ...headersOf(options) });
  const { UploadId } = await call('s3:PutObject', (client) => client.send(create, { abortSignal: options.signal }));
  const upload = { ...place, UploadId };
  const Parts: CompletedPart[] = [];
  return {
    putPart: ({ number, body }, { signal }) =>
      call('s3:PutObject', async (client) => {
        const { ETag } = await client.send(new UploadPartCommand({ ...upload, PartNumber: number, Body: body }), {
          abortSignal: signal,
        });
        Parts[number - 1] = { PartNumber: number, ETag };
      }),
    complete: ({ signal }) =>
      call('s3:PutObject', async (client) => {
        try {
          await client.send(new CompleteMultipartUploadCommand({ ...upload, MultipartUpload: { Parts } }), {
            abortSignal: signal,
          });
        } catch (error) {
          // After a lost reply the upload is gone because it succeeded. Only this publisher writes this key.
          if (failureOf(error).name !== 'NoSuchUpload') throw error;
          await client.send(new HeadObjectCommand(place), { abortSignal: signal });
        }
      }),
    async abort({ signal }) {
      const send = (client: S3Client): Promise<unknown> =>
        client.send(new AbortMultipartUploadCommand(upload), { abortSignal: signal });
      await call('s3:AbortMultipartUpload', send, ({ status }) => (status === 404 ? 'gone' : undefined));
    },
  };
}

/** CopyObject stops at 5 GiB. */
export async function copyInParts(
  client: S3Client,
  CopySource: string,
  place: Place,
  options: WriteOptions & { size: number },
  largestPart: number,
): Promise<void> {
  const { size, signal } = options;
  const partSize = Math.min(COPY_PART_BYTES, largestPart);
  const { UploadId } = await client.send(new CreateMultipartUploadCommand({ ...place, ...headersOf(options) }), {
    abortSignal: signal,
  });
  const upload = { ...place, UploadId };
  const Parts: CompletedPart[] = Array.from({ length: Math.ceil(size / partSize) }, (_, at) => ({
    PartNumber: at + 1,
  }));
  try {
    await forEachParallel(Parts.entries(), { concurrency: 4, signal }, async ([at, part], abortSignal) => {
      const CopySourceRange = rangeHeader({ start: at * partSize, end: Math.min((at + 1) * partSize, size) });
      const command = new UploadPartCopyCommand({
        ...upload,
        PartNumber: part.PartNumber,
        CopySource,
        CopySourceRange,
      });
      part.ETag = (await client.send(command, { abortSignal })).CopyPartResult?.ETag;
    });
    await client.send(new CompleteMultipartUploadCommand({ ...upload, MultipartUpload: { Parts } }), {
      abortSignal: signal,
    });
  } catch (error) {
    await client
      .send(new AbortMultipartUploadCommand(upload), { abortSignal: AbortSignal.timeout(10_000) })
      .catch(() => {});
    throw error;
  }
}
