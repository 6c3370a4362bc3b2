import { randomUUID } from 'node:crypto';
import { batchesOf, foreignAnswerError } from '@snapset/core';
import { type Bucket, isRefusal } from './bucket';
import { type Refusal, refusalOf } from './errors';

export const MAX_CALLS_IN_BATCH = 100;

/** A key that is missing is no error. */
export async function deleteObjects(bucket: Bucket, keys: string[], signal: AbortSignal | undefined): Promise<void> {
  for (const batch of batchesOf(keys, MAX_CALLS_IN_BATCH)) {
    const failures = (await sendBatch(bucket, batch, signal)).filter(({ status }) => status >= 300 && status !== 404);
    const errors = failures.map((failure) => bucket.errorOf(failure));
    // A failure that will last goes first, since trying again cannot help then.
    if (errors.length > 0) throw errors.find(({ transient }) => !transient) ?? errors[0];
  }
}

/** A batch succeeds as a whole whatever becomes of its calls. This returns the answer to each. */
async function sendBatch(bucket: Bucket, keys: string[], signal: AbortSignal | undefined): Promise<Refusal[]> {
  const boundary = randomUUID();
  const calls = keys.map(
    (key, at) =>
      `--${boundary}\r\nContent-Type: application/http\r\nContent-ID: <${at + 1}>\r\n\r\n` +
      `DELETE ${bucket.targetOf({ path: bucket.objectPath(key) })} HTTP/1.1\r\n\r\n\r\n`,
  );
  const reply = await bucket.send({
    method: 'POST',
    path: '/batch/storage/v1',
    headers: { 'content-type': `multipart/mixed; boundary=${boundary}` },
    body: Buffer.from(`${calls.join('')}--${boundary}--\r\n`),
    signal,
  });
  if (isRefusal(reply)) throw bucket.errorOf(reply);
  const answers = answersIn(await bucket.textOf(reply), reply.headers['content-type'] ?? '');
  if (answers.length !== keys.length) throw foreignAnswerError(bucket.url, 'a batch of deletes');
  return answers;
}

function answersIn(text: string, contentType: string): Refusal[] {
  const boundary = /boundary="?([^";]+)/i.exec(contentType)?.[1];
  if (boundary === undefined) return [];
  return text.split(`--${boundary}`).flatMap((part) => {
    const [, status, message = ''] = /^HTTP\/[\d.]+ (\d{3})(.*)/ms.exec(part) ?? [];
    if (status === undefined) return [];
    const [head = '', ...body] = message.split(/\r?\n\r?\n/);
    const retryAfter = /^retry-after:(.*)/im.exec(head)?.[1] ?? '';
    return [refusalOf(Number(status), body.join('\n'), { 'retry-after': retryAfter })];
  });
}
