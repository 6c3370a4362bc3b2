import { Errand, isWorthAnErrand } from '../http/thread-transport';
import { copyOf } from '../runtime/bytes';
import { isShared } from '../workers/shared-buffers';
import type { Crew } from '../workers/task-runner';
import type { Requests } from './requests';

export interface StoreTraits {
  /** The store is one of ours: it takes a body in shared memory, and is done with it once its `put` has ended. */
  releasesBodies?: boolean;
  /** Changes while the bytes of any upload are moving. */
  uploadProgress?: () => string;
  /** How much of the uploads that are under way has arrived. */
  deliveredBytes?: () => number;
  /** Bodies over this size keep to the rate limit as they are written. Others wait for it first. */
  pacedAboveBytes?: number;
}

/** Makes a request that has a body, with retries. A body from the crew's buffers goes back to them afterwards. */
export async function sendBody<T>(
  requests: Requests,
  { releasesBodies, pacedAboveBytes = Number.POSITIVE_INFINITY, uploadProgress: progress }: StoreTraits,
  { body: given, crew, signal }: { body: Uint8Array; crew?: Crew; signal?: AbortSignal },
  request: (body: Uint8Array, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const body = isShared(given) && !releasesBodies ? copyOf(given) : given;
  if (body !== given) crew?.buffers.give(given);
  const isErrand = crew && isShared(body) && (await isWorthAnErrand(body.length, crew, requests.traffic));
  if (body.length <= pacedAboveBytes) await requests.traffic.pace(body.length, signal);
  const attempts: Promise<unknown>[] = [];
  const result = await requests.send({ signal, bytes: body.length, progress }, (signal) => {
    const errand = isErrand ? new Errand(crew, signal) : undefined;
    const attempt = Promise.resolve(request(body, signal)).finally(() => errand?.end());
    attempts.push(attempt);
    return attempt;
  });
  // An attempt that was given up may still be reading it.
  void Promise.allSettled(attempts).then(() => crew?.buffers.give(body));
  return result;
}
