import type { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import type { BlobHTTPHeaders, BlobItem, BlockBlobClient, ContainerClient } from '@azure/storage-blob';
import * as core from '@snapset/core';
import type { Account } from './connect';
import { type Failure, failureOf, translate } from './errors';

const PARALLEL_DELETES = 32;
const COPY_POLL_MS = 200;

/** Azure Blob Storage. */
export class BlobStore implements core.ObjectStore {
  readonly url: string;
  private readonly root: string;
  private readonly container: ContainerClient;

  constructor(
    private readonly account: Account,
    private readonly containerName: string,
    path: string,
  ) {
    this.root = path ? `${path}/` : '';
    this.url = `az://${containerName}${path ? `/${path}` : ''}`;
    this.container = account.client.getContainerClient(containerName);
  }

  get(
    key: string,
    { range, ifNoneMatch, signal }: core.GetOptions,
  ): Promise<core.StoredObject | 'missing' | 'unchanged'> {
    return this.call<core.StoredObject | 'missing' | 'unchanged'>(
      async () => {
        const options = { abortSignal: signal, conditions: { ifNoneMatch }, maxRetryRequests: 0 };
        const reply = await this.blob(key).download(range?.start ?? 0, range && range.end - range.start, options);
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
      async () => ({
        etag:
          (await this.blob(key).upload(asBuffer(body), body.length, { ...headersOf(options), conditions })).etag ?? '',
      }),
      // Create-only on a blob that exists is a 409 here, not a 412.
      ({ status }) => (condition && (status === 412 || status === 409 || status === 404) ? 'conflict' : undefined),
    );
  }

  /** Copy Blob, which has no size limit and needs no token for the source. The content type comes along. */
  copy(from: string, to: string, { stamp, signal }: core.WriteOptions): Promise<'copied' | 'missing'> {
    return this.call<'copied' | 'missing'>(
      async () => {
        const poller = await this.blob(to).beginCopyFromURL(this.blob(from).url, {
          metadata: core.stampToMetadata(stamp),
          abortSignal: signal,
        });
        while (!poller.isDone()) {
          await delay(COPY_POLL_MS, undefined, { signal });
          await poller.poll({ abortSignal: signal });
        }
        return poller.getResult()?.copyStatus === 'success' ? 'copied' : 'missing';
      },
      ({ status }) => (status === 404 ? 'missing' : undefined),
    );
  }

  list(folder: string, { shallow, cursor, signal }: core.ListOptions): Promise<core.ListPage> {
    const options = { prefix: this.root + folder, includeMetadata: true, abortSignal: signal };
    return this.call(async () => {
      const listing = shallow
        ? this.container.listBlobsByHierarchy('/', options)
        : this.container.listBlobsFlat(options);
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
        () => this.blob(key).delete({ abortSignal, deleteSnapshots: 'include' }),
        ({ status }) => (status === 404 ? 'gone' : undefined),
      );
    });
    // With a hierarchical namespace a folder is a blob of its own, which can go only once it is empty.
    for (const folder of keys.filter((key) => key.endsWith('/'))) {
      await this.call<unknown>(
        () => this.blob(folder.slice(0, -1)).delete({ abortSignal: signal }),
        ({ status, code }) => (status === 404 || code === 'DirectoryIsNotEmpty' ? 'nothing to do' : undefined),
      );
    }
  }

  async startUpload(key: string, options: core.WriteOptions): Promise<core.Upload> {
    const blob = this.blob(key);
    const blockIds: string[] = [];
    return {
      putPart: ({ number, body }, { signal }) =>
        this.call(async () => {
          const id = Buffer.from(String(number).padStart(6, '0')).toString('base64');
          await blob.stageBlock(id, asBuffer(body), body.length, { abortSignal: signal });
          blockIds[number - 1] = id;
        }),
      complete: ({ signal }) =>
        this.call(async () => void (await blob.commitBlockList(blockIds, headersOf({ ...options, signal })))),
      // There is no abort call, but committing an empty list discards the staged blocks.
      abort: async ({ signal }) => {
        await this.call(() => blob.commitBlockList([], { abortSignal: signal }));
        await this.delete([key], { signal });
      },
    };
  }

  keyProblem(key: string): string | undefined {
    if (/\\|\.(\/|$)/.test(key)) return 'Azure changes a name that has a backslash or ends in a dot';
    if ((this.root + key).split('/').length > 254) return 'it is nested more than 254 deep';
    return core.cloudKeyProblem(this.root + key);
  }

  close(): void {
    this.account.close?.();
  }

  private blob(key: string): BlockBlobClient {
    return this.container.getBlockBlobClient(this.root + key);
  }

  private listed({ name, properties, metadata }: BlobItem): core.ListedObject {
    const key = name.slice(this.root.length) + (metadata?.hdi_isfolder === 'true' ? '/' : '');
    return {
      key,
      size: properties.contentLength ?? 0,
      modifiedAt: properties.lastModified?.getTime(),
      etag: properties.etag,
    };
  }

  /** `expected` picks out the failures that are answers. */
  private async call<T>(request: () => Promise<T>, expected?: (failure: Failure) => T | undefined): Promise<T> {
    try {
      return await request();
    } catch (cause) {
      const failure = failureOf(cause);
      const answer = failure.code === 'ContainerNotFound' ? undefined : expected?.(failure);
      if (answer === undefined) throw translate(cause, this.url, this.containerName);
      return answer;
    }
  }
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
