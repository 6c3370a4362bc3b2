// The SDK takes any response with status 200 for a success, and collects a body of any size. This checks both first.
import { Readable } from 'node:stream';
import type { HttpResponse } from '@smithy/core/protocols';
import { readStart } from '@snapset/core';

const MAX_ERROR_BYTES = 64 * 1024;
/** A page of a listing with the longest keys has about 4 MiB. */
const MAX_ANSWER_BYTES = 16 * 1024 * 1024;

const REQUEST_ID_HEADERS = ['x-amz-request-id', 'x-amzn-requestid', 'x-guploader-uploadid'];
/** nginx puts a file's size last in its ETag, and Apache and Express put it first. */
const ETAG_OF_EMPTY_PAGE = /^(W\/)?"?(0-.+|\w+-0)"?$/;

export const FOREIGN_ANSWER = 'ForeignAnswer';

type AnswerTest = (headers: Record<string, string>, body: string) => boolean;

/** S3 sends white space while a slow request runs, and may then report an error under status 200, which the SDK reads. */
function isXml(roots: string): AnswerTest {
  const start = new RegExp(`^\\s*(<\\?xml[^>]*>\\s*)?(<!--[^>]*-->\\s*)*<(\\w+:)?(${roots}|Error)[\\s/>]`);
  return (_headers, body) => start.test(body);
}

const isEmpty: AnswerTest = (_headers, body) => body.trim() === '';
const hasRequestId: AnswerTest = (headers) => REQUEST_ID_HEADERS.some((name) => name in headers);
/** A web server's empty page has an ETag too. Some stores call their own empty answer HTML, but they number it. */
const isWritten: AnswerTest = (headers, body) => {
  const { etag = '', 'content-type': type = '' } = headers;
  const isStoresEtag = etag !== '' && !type.includes('html') && !ETAG_OF_EMPTY_PAGE.test(etag);
  const isFromStore = isStoresEtag || hasRequestId(headers, body);
  return isFromStore && (isEmpty(headers, body) || isXml('PutObject\\w*')(headers, body));
};
const isDeleted: AnswerTest = (headers, body) =>
  isXml('Delete\\w+')(headers, body) || (isEmpty(headers, body) && hasRequestId(headers, body));
const isFromDynamoDb: AnswerTest = (headers, body) =>
  body.trimStart().startsWith('{') &&
  ('x-amzn-requestid' in headers || /x-amz-json/.test(headers['content-type'] ?? ''));

/** What a real success looks like, by command. The content of a GetObject is checked against its hash instead. */
const ANSWERS: Record<string, AnswerTest> = {
  PutObjectCommand: isWritten,
  UploadPartCommand: (headers, body) => Boolean(headers.etag) && isWritten(headers, body),
  CopyObjectCommand: isXml('CopyObject\\w+'),
  UploadPartCopyCommand: isXml('Copy(Part|Object)Result'),
  CreateMultipartUploadCommand: isXml('\\w+MultipartUpload\\w+'),
  CompleteMultipartUploadCommand: isXml('CompleteMultipartUpload\\w+'),
  HeadObjectCommand: (headers) => Boolean(headers.etag),
  ListObjectsV2Command: isXml('List(Bucket|Objects)\\w+'),
  DeleteObjectsCommand: isDeleted,
  GetItemCommand: isFromDynamoDb,
  PutItemCommand: isFromDynamoDb,
  DeleteItemCommand: isFromDynamoDb,
};

export type Middleware = <Args, Result>(
  next: (args: Args) => Promise<Result>,
  context: { commandName?: string },
) => (args: Args) => Promise<Result>;

/** The innermost step of a command, so it also covers a client of the user's own. */
export const checkAnswer: Middleware = (next, context) => async (args) => {
  const result = await next(args);
  const { response } = result as { response: HttpResponse };
  const isSuccess = response.statusCode < 300;
  const test = ANSWERS[context.commandName ?? ''];
  if (isSuccess && !test) return result;
  // A user's own request handler may give its body in other forms than a stream.
  const pieces = response.body?.[Symbol.asyncIterator]
    ? response.body
    : Readable.from([Buffer.from(response.body ?? '')]);
  const body = await readStart(pieces, isSuccess ? MAX_ANSWER_BYTES : MAX_ERROR_BYTES);
  // The SDK's parser fails on a byte order mark.
  const text = body.subarray(0, 3).toString() === '\uFEFF' ? body.subarray(3) : body;
  response.body = Readable.from([text], { objectMode: false });
  if (isSuccess && (body.length === MAX_ANSWER_BYTES || !test?.(response.headers, body.toString('utf8', 0, 65_536))))
    throw Object.assign(new Error(context.commandName?.replace(/Command$/, '')), { name: FOREIGN_ANSWER });
  return result;
};
