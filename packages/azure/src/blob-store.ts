import type { Readable } from 'node:stream';
import type { BlobHTTPHeaders, BlobItem, BlockBlobClient, ContainerClient } from '@azure/storage-blob';
import * as core from '@snapset/core';
import type { Account } from './connect';
import { abortCopy, copyBlob } from './copy';
import { type Failure, failureOf, isRule, translate } from './errors';

const PARALLEL_DELETES = 32;
const MAX_REMEMBERED_BLOBS = 1_000_000;

/** Azure Blob Storage. */
export class BlobStore implements core.ObjectStore {
  readonly url: string;
  private readonly root: string;
  /** Listed blobs that 0.1.0 wrote for any cache to share. A copy would inherit that header. */
  private readonly markedPublic = new Set<string>();

  constructor(
    private readonly account: Account,
    private readonly containerName: string,
    path: string,
  ) {
    this.root = path ? `${path}/` : '';
    this.url = `az://${containerName}${path ? `/${path}` : ''}`;
  }

  get(
    key: string,
    { range, ifNoneMatch, signal }: core.GetOptions,
  ): Promise<core.StoredObject | 'missing' | 'unchanged'> {
    return this.call<core.StoredObject | 'missing' | 'unchanged'>(
      signal,
      async (blobAt) => {
        const options = { abortSignal: signal, conditions: { ifNoneMatch }, maxRetryRequests: 0 };
        const reply = await blobAt(key).download(range?.start ?? 0, range && range.end - range.start, options);
        const body = reply.readableStreamBody as Readable;
        body.on('error', () => {}); // Its reader gets the error; one that was abandoned must not crash the process.
        signal?.addEventListener('abort', () => body.destroy(), { once: true });
        const stamp = core.stampFromMetadata((name) => reply.metadata?.[name]);
        return { body, ...core.extentOf(reply.contentRange, reply.contentLength), etag: reply.etag, stamp };
      },
      ({ status }) =>
        status === 304 ? 'unchanged' : status === 404 ? 'missing' : status === 416 ? core.PAST_THE_END : undefined,
    );
  }

  put(key: string, body: Uint8Array, options: core.PutOptions): Promise<{ etag: string } | 'conflict'> {
    const { condition } = options;
    const conditions = condition === 'absent' ? { ifNoneMatch: '*' } : { ifMatch: condition?.etag };
    return this.call<{ etag: string } | 'conflict'>(
      options.signal,
      (blobAt) =>
        this.write(blobAt(key), options.signal, async (blob) => ({
          etag: this.etagOf(await blob.upload(asBuffer(body), body.length, { ...headersOf(options), conditions })),
        })),
      // Create-only on a blob that exists is a 409 here, not a 412.
      (failure) =>
        condition && [404, 409, 412].includes(failure.status ?? 0) && !isRule(failure) ? 'conflict' : undefined,
    );
  }

  copy(from: string, to: string, options: core.StoreCopyOptions): Promise<'copied' | 'missing'> {
    const { metadata, blobHTTPHeaders, abortSignal } = headersOf(options);
    return this.call<'copied' | 'missing'>(
      abortSignal,
      async (blobAt) => {
        await this.write(blobAt(to), abortSignal, (blob) => copyBlob(blobAt(from), blob, metadata, options));
        if (this.markedPublic.has(from)) await blobAt(to).setHTTPHeaders(blobHTTPHeaders, { abortSignal });
        return 'copied';
      },
      ({ status }) => (status === 404 ? 'missing' : undefined),
    );
  }

  list(folder: string, { shallow, cursor, signal }: core.ListOptions): Promise<core.ListPage> {
    const options = { prefix: this.root + folder, includeMetadata: true, abortSignal: signal };
    return this.call(signal, async (_blobAt, container) => {
      const listing = shallow ? container.listBlobsByHierarchy('/', options) : container.listBlobsFlat(options);
      for await (const { segment, continuationToken } of listing.byPage({ continuationToken: cursor })) {
        const { blobPrefixes = [] } = segment as { blobPrefixes?: { name: string }[] };
        const folders = blobPrefixes.map(({ name }) => ({ key: name.slice(this.root.length), size: 0 }));
        return {
          objects: [...segment.blobItems.map((item) => this.listed(item)), ...folders],
          cursor: continuationToken || undefined,
        };
      }
      return { objects: [] };
    });
  }

  async delete(keys: string[], { signal }: core.RequestOptions): Promise<void> {
    const blobs = keys.filter((key) => !key.endsWith('/'));
    await core.forEachParallel(blobs, { concurrency: PARALLEL_DELETES, signal }, async (key, abortSignal) => {
      await this.call<unknown>(
        abortSignal,
        (blobAt) => blobAt(key).delete({ abortSignal, deleteSnapshots: 'include' }),
        ({ status }) => (status === 404 ? 'gone' : undefined),
      );
    });
    // With a hierarchical namespace a folder is a blob of its own, which can go only once it is empty.
    for (const folder of keys.filter((key) => key.endsWith('/'))) {
      await this.call<unknown>(
        signal,
        (blobAt) => blobAt(folder.slice(0, -1)).delete({ abortSignal: signal }),
        ({ status, code }) => (status === 404 || code === 'DirectoryIsNotEmpty' ? 'nothing to do' : undefined),
      );
    }
  }

  async startUpload(key: string, options: core.WriteOptions): Promise<core.Upload> {
    const blockIds: string[] = [];
    return {
      putPart: ({ number, body }, { signal }) =>
        this.call(signal, async (blobAt) => {
          const id = Buffer.from(String(number).padStart(6, '0')).toString('base64');
          await this.write(blobAt(key), signal, (blob) =>
            blob.stageBlock(id, asBuffer(body), body.length, { abortSignal: signal }),
          );
          blockIds[number - 1] = id;
        }),
      complete: ({ signal }) =>
        this.call(
          signal,
          async (blobAt) =>
            void this.etagOf(await blobAt(key).commitBlockList(blockIds, headersOf({ ...options, signal }))),
        ),
      // There is no abort call, but committing an empty list discards the staged blocks.
      abort: async ({ signal }) => {
        await this.call(signal, (blobAt) => blobAt(key).commitBlockList([], { abortSignal: signal }));
        await this.delete([key], { signal });
      },
    };
  }

  keyProblem(key: string): string | undefined {
    if (/\\|\.(\/|$)/.test(key)) return 'Azure changes a name that has a backslash or ends in a dot';
    if ((this.root + key).split('/').length > 254) return 'it is nested more than 254 deep';
    return core.cloudKeyProblem(this.root + key);
  }

  /** A copy that was given up may still be pending on the blob. Once it is aborted, the write is tried again. */
  private async write<T>(
    blob: BlockBlobClient,
    signal: AbortSignal | undefined,
    send: (blob: BlockBlobClient) => Promise<T>,
  ): Promise<T> {
    try {
      return await send(blob);
    } catch (error) {
      if (failureOf(error).code !== 'PendingCopyOperation') throw error;
      await abortCopy(blob, signal);
      return send(blob);
    }
  }

  /** Azure gives every blob that it has written an ETag. */
  private etagOf({ etag }: { etag?: string }): string {
    if (!etag) throw core.foreignAnswerError(this.url);
    return etag;
  }

  private listed(item: BlobItem): core.ListedObject {
    const { properties } = item;
    const name = item.name.slice(this.root.length);
    if (properties.cacheControl?.includes('public') && this.markedPublic.size < MAX_REMEMBERED_BLOBS)
      this.markedPublic.add(name);
    return {
      key: standsForFolder(item) && name !== '' && !name.endsWith('/') ? `${name}/` : name,
      size: properties.contentLength ?? 0,
      modifiedAt: properties.lastModified?.getTime(),
      etag: properties.etag,
    };
  }

  /** `expected` picks out the failures that are answers. */
  private async call<T>(
    signal: AbortSignal | undefined,
    request: (blobAt: (key: string) => BlockBlobClient, container: ContainerClient) => Promise<T>,
    expected?: (failure: Failure) => T | undefined,
  ): Promise<T> {
    // Given up with no answer: it may be the request for a token that hangs.
    const doubt = (): void => this.account.doubt();
    signal?.addEventListener('abort', doubt);
    try {
      const container = (await this.account.current()).getContainerClient(this.containerName);
      return await request((key) => container.getBlockBlobClient(this.root + key), container);
    } catch (cause) {
      const failure = failureOf(cause);
      const answer = failure.code === 'ContainerNotFound' ? undefined : expected?.(failure);
      if (answer !== undefined) return answer;
      const error = translate(cause, this.url, this.containerName);
      if (error.code === 'access_denied') doubt();
      throw error;
    } finally {
      signal?.removeEventListener('abort', doubt);
    }
  }
}

/** A hierarchical namespace, Hadoop, azcopy and rclone mark it in metadata, in any case; some FUSE mounts by its type. */
function standsForFolder({ metadata = {}, properties }: BlobItem): boolean {
  const isMark = ([name, value]: [string, string]): boolean =>
    /^(hdi|asv)_isfolder$/i.test(name) && /^true$/i.test(value);
  return (
    Object.entries(metadata).some(isMark) ||
    (properties.contentType === 'application/x-directory' && !properties.contentLength)
  );
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function headersOf(options: core.WriteOptions): {
  metadata: Record<string, string>;
  blobHTTPHeaders: BlobHTTPHeaders;
  abortSignal?: AbortSignal;
} {
  const blobHTTPHeaders = { blobContentType: options.contentType, blobCacheControl: options.cacheControl };
  return { metadata: core.stampToMetadata(options.stamp), blobHTTPHeaders, abortSignal: options.signal };
}
