import * as core from '@snapset/core';
import { listingSchema, objectSchema, rewriteSchema } from './answers';
import { type Bucket, isRefusal, jsonBody } from './bucket';
import { ComposedUpload } from './composed-upload';
import { deleteObjects } from './delete';
import { download } from './download';
import { isConflict } from './errors';
import { MultipartBodies } from './multipart-body';
import { sendPaced } from './pacing';
import { resourceOf } from './resource';

const LISTED_FIELDS = 'kind,nextPageToken,prefixes,items(name,generation,size,updated)';

/** Google Cloud Storage, through its JSON API. */
export class GcsStore implements core.ObjectStore {
  readonly url: string;
  private readonly bodies = new MultipartBodies();

  constructor(private readonly bucket: Bucket) {
    this.url = bucket.url;
  }

  get(key: string, options: core.SizedGetOptions): Promise<core.StoredObject | 'missing' | 'unchanged'> {
    return download(this.bucket, key, options);
  }

  async put(key: string, content: Uint8Array, options: core.PutOptions): Promise<{ etag: string } | 'conflict'> {
    const { bucket } = this;
    const { condition, signal } = options;
    const name = bucket.root + key;
    const body = this.bodies.build({ name, ...resourceOf(options) }, content);
    const reply = await sendPaced(bucket, key, {
      method: 'POST',
      path: `/upload${bucket.path}/o`,
      query: { uploadType: 'multipart', name, ifGenerationMatch: condition === 'absent' ? '0' : condition?.etag },
      headers: { 'content-type': body.contentType },
      body: body.bytes,
      signal,
    });
    if (condition && isRefusal(reply) && isConflict(reply)) return 'conflict';
    const written = await bucket.parse(reply, objectSchema);
    if (written.size !== content.length) throw core.foreignAnswerError(this.url, 'an upload');
    // After any other answer, the network may still be reading the buffer.
    body.release();
    return { etag: written.generation };
  }

  /** A rewrite within one location and storage class ends in one call. Any other goes on with a token. */
  async copy(from: string, to: string, options: core.StoreCopyOptions): Promise<'copied' | 'missing'> {
    const { bucket } = this;
    const { signal } = options;
    const path = `${bucket.objectPath(from)}/rewriteTo/b/${bucket.name}/o/${encodeURIComponent(bucket.root + to)}`;
    const request = { method: 'POST', path, ...jsonBody(resourceOf(options)), signal } as const;
    let reply = await sendPaced(bucket, to, request);
    for (;;) {
      if (isRefusal(reply) && (await bucket.isMissingObject(reply, signal))) return 'missing';
      const progress = await bucket.parse(reply, rewriteSchema);
      if (progress.done) return 'copied';
      options.onPending?.();
      reply = await bucket.send({ ...request, query: { rewriteToken: progress.rewriteToken } });
    }
  }

  async list(folder: string, { shallow, cursor, signal }: core.ListOptions): Promise<core.ListPage> {
    const { root, path } = this.bucket;
    const query = {
      prefix: root + folder,
      delimiter: shallow ? '/' : undefined,
      pageToken: cursor,
      fields: LISTED_FIELDS,
    };
    const page = await this.bucket.sendOrFail({ method: 'GET', path: `${path}/o`, query, signal }, listingSchema);
    const objects = (page.items ?? []).map(({ name, size, updated, generation }) => ({
      key: name.slice(root.length),
      size,
      modifiedAt: Date.parse(updated ?? '') || undefined,
      etag: generation,
    }));
    const folders = (page.prefixes ?? []).map((name) => ({ key: name.slice(root.length), size: 0 }));
    return { objects: [...objects, ...folders], cursor: page.nextPageToken || undefined };
  }

  delete(keys: string[], { signal }: core.RequestOptions): Promise<void> {
    return deleteObjects(this.bucket, keys, signal);
  }

  async startUpload(key: string, options: core.WriteOptions): Promise<core.Upload> {
    return new ComposedUpload(this.bucket, key, options);
  }

  keyProblem(key: string): string | undefined {
    return core.cloudKeyProblem(this.bucket.root + key);
  }
}
