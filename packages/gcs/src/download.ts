import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import * as core from '@snapset/core';
import { digitsSchema, objectSchema } from './answers';
import { type Bucket, isRefusal } from './bucket';

/** Reading an unwanted body of up to this size costs less than the new connection that closing it would. */
const MAX_DISCARDED_BYTES = 1024 * 1024;

/** Reads an object's stored bytes. Its generation stands in for an ETag, since only that can be a write's condition. */
export async function download(
  bucket: Bucket,
  key: string,
  { range, ifNoneMatch, expectedBytes, signal }: core.SizedGetOptions,
): Promise<core.StoredObject | 'missing' | 'unchanged'> {
  const reply = await bucket.send({
    method: 'GET',
    path: bucket.objectPath(key),
    query: { alt: 'media', ifGenerationNotMatch: ifNoneMatch },
    // Unless the request accepts gzip, Google inflates an object that is marked so, and ignores the range.
    headers: { 'accept-encoding': 'gzip', ...(range && { range: core.rangeHeader(range) }) },
    expectedBytes,
    signal,
  });
  if (isRefusal(reply)) {
    if (reply.status === 304) return 'unchanged';
    if (reply.status === 416) return core.PAST_THE_END;
    if (await bucket.isMissingObject(reply, signal)) return 'missing';
    throw bucket.errorOf(reply);
  }
  try {
    const generation = digitsSchema.safeParse(reply.headers['x-goog-generation']).data;
    if (generation === undefined) throw core.foreignAnswerError(bucket.url, 'a download');
    // An emulator may ignore the condition.
    if (generation === ifNoneMatch) {
      await core.readStart(reply.body, MAX_DISCARDED_BYTES);
      return 'unchanged';
    }
    let stamp = core.stampFromMetadata((name) => reply.headers[`x-goog-meta-${name}`]);
    // A stamp is worth a second request only where no hash in an index vouches for the bytes. Reports have none.
    const needsStamp = !range && expectedBytes === undefined && !key.startsWith(core.CONSUMERS_FOLDER);
    if (needsStamp && !stamp.version && !stamp.sha256) stamp = await readStamp(bucket, key, generation, signal);
    return { ...storedBytesOf(reply, `${bucket.url}/${key}`), etag: generation, stamp };
  } catch (error) {
    reply.body.destroy();
    throw error;
  }
}

/** The JSON API does not promise an object's metadata with its bytes, though emulators send it. */
async function readStamp(bucket: Bucket, key: string, generation: string, signal?: AbortSignal): Promise<core.Stamp> {
  const reply = await bucket.send({ method: 'GET', path: bucket.objectPath(key), query: { generation }, signal });
  // The object has been replaced since its download began.
  if (isRefusal(reply) && reply.status === 404) return {};
  const found = await bucket.parse(reply, objectSchema);
  if (found.generation !== generation) return {};
  return core.stampFromMetadata((name) => found.metadata?.[name] ?? undefined);
}

/** Sizes and ranges count stored bytes, whatever a proxy has done to the encoding. */
function storedBytesOf({ headers, body }: core.HttpResponse, url: string): core.StoredObject {
  const storedEncoding = headers['x-goog-stored-content-encoding'];
  const isSentAsGzip = headers['content-encoding'] === 'gzip';
  if (storedEncoding === 'gzip' && !isSentAsGzip) {
    throw new core.SnapsetError('unsupported', `${core.quote(url)} is stored with gzip, and was inflated on the way`, {
      hint: 'Let the Accept-Encoding header through any proxy.',
    });
  }
  const isCompressedOnTheWay = isSentAsGzip && storedEncoding === 'identity';
  const sentLength = isCompressedOnTheWay ? undefined : headers['content-length'];
  const length = digitsSchema.safeParse(sentLength ?? headers['x-goog-stored-content-length']).data;
  return {
    body: isCompressedOnTheWay ? pipeline(body, createGunzip(), () => {}) : body,
    ...core.extentOf(headers['content-range'], length === undefined ? undefined : Number(length)),
  };
}
