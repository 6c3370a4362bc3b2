import { homedir } from 'node:os';
import { fileURLToPath } from 'node:url';
import { invalidInput, quote } from '@snapset/core';

export type BucketAddress = { scheme: 's3' | 'gs' | 'az'; bucket: string; path: string };
export type StoreAddress = BucketAddress | { scheme: 'file'; path: string } | { scheme: 'http'; url: URL };

const FORMS =
  'Use s3://bucket/path, gs://bucket/path, az://container/path, https://host/path or a local path such as ./data.';
const BUCKET_NAMES = {
  s3: /^[A-Za-z0-9][\w.-]{1,253}[A-Za-z0-9]$/,
  gs: /^[a-z0-9][a-z0-9_.-]{1,220}[a-z0-9]$/,
  az: /^(\$web|\$root|[a-z0-9][a-z0-9-]{1,61}[a-z0-9])$/,
};

/** A slip such as `s3:/bucket` or `s3//bucket` must not quietly become a local folder of that name. */
const NEAR_MISS =
  /^(?:(?:s3[an]?|az|azure|abfss?|wasbs?|gc?s|https?|file|dynamodb)(?::|;\/|\/\/)|[a-z][a-z0-9+.-]+:[/\\])/i;

export function parseStoreUrl(input: string): StoreAddress {
  const text = input.trim();
  if (text === '') throw invalidInput('The URL is empty', FORMS);
  const [, written, rest = ''] = /^([a-z][a-z0-9+.-]*):\/\/(.*)$/is.exec(text) ?? [];
  const scheme = written?.toLowerCase();
  if (scheme === undefined) {
    if (NEAR_MISS.test(text)) throw invalidInput(`${quote(text)} looks like a mistyped URL`, FORMS);
    if (input.includes('\0')) throw invalidInput('The path contains a NUL character', FORMS);
    return { scheme: 'file', path: withHome(input) };
  }
  // Spark and Hadoop have two more names for S3.
  if (/^s3[an]?$/.test(scheme)) return parseBucketUrl('s3', rest, text);
  if (scheme === 'gs' || scheme === 'az') return parseBucketUrl(scheme, rest, text);
  if (scheme === 'http' || scheme === 'https') return { scheme: 'http', url: parseHttpUrl(text) };
  if (scheme !== 'file') throw invalidInput(`The scheme ${quote(scheme)} is not supported`, FORMS);
  try {
    return { scheme: 'file', path: fileURLToPath(text.replace(/[?#]|%(?![0-9a-f]{2})/gi, encodeURIComponent)) };
  } catch (cause) {
    throw invalidInput(
      `${quote(text)} is not a file URL`,
      'Write file:///absolute/path, with three slashes, or a plain path.',
      cause,
    );
  }
}

/** Expands a leading tilde, which no shell does in an environment variable or a configuration file. */
export function withHome(path: string): string {
  return path.replace(/^~(?=\/|$)/, () => homedir());
}

/** As with the AWS CLI, the path is literal: a percent sign is a percent sign. */
function parseBucketUrl(scheme: BucketAddress['scheme'], rest: string, text: string): StoreAddress {
  const [bucket = '', ...names] = rest.split('/').filter((name) => name !== '');
  if (!BUCKET_NAMES[scheme].test(bucket)) {
    throw invalidInput(
      `${quote(text)} does not start with the name of a ${scheme === 'az' ? 'container' : 'bucket'}`,
      FORMS,
    );
  }
  if (names.some((name) => name === '.' || name === '..' || /\p{Cc}/u.test(name) || !name.isWellFormed())) {
    throw invalidInput(
      `${quote(text)} has ".", ".." or a control character in its path`,
      'Write the path out plainly.',
    );
  }
  return { scheme, bucket, path: names.join('/') };
}

/** A bucket URL with no slash at its end may name one object. */
export function parentOf(address: StoreAddress, text: string): { address: StoreAddress; name: string } | undefined {
  if (!('bucket' in address) || address.path === '' || text.trimEnd().endsWith('/')) return undefined;
  const names = address.path.split('/');
  const name = names.pop() as string;
  return { address: { ...address, path: names.join('/') }, name };
}

function parseHttpUrl(text: string): URL {
  if (!URL.canParse(text)) throw invalidInput(`${quote(text)} is not a valid URL`, FORMS);
  const url = new URL(text);
  if (url.username || url.password)
    throw invalidInput('The URL contains a user name or password', 'Pass them with --header "Authorization: …".');
  return url;
}

export function parseTableUrl(input: string): string {
  const table = /^dynamodb:\/\/+([\w.-]{3,255})\/*$/i.exec(input.trim())?.[1];
  if (table === undefined)
    throw invalidInput(`${quote(input)} does not name a DynamoDB table`, 'Write --manifest dynamodb://TABLE.');
  return table;
}
