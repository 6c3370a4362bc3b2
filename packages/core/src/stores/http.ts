import http from 'node:http';
import { pipeline, type Readable, type Transform } from 'node:stream';
import zlib from 'node:zlib';
import { invalidInput, SnapsetError, unreachable } from '../errors';
import { connectionError, proxyLoginError, reasonOf, retryAfterOf } from '../http/failures';
import type { HttpResponse, Network } from '../http/network';
import { readStart } from '../http/response-body';
import { type BuiltInStore, CAPABILITIES } from './capabilities';
import {
  extentOf,
  isTransientStatus,
  PAST_THE_END,
  rangeHeader,
  type SizedGetOptions,
  stampFromMetadata,
} from './http-fields';
import type { StoredObject } from './types';

const BY_DATE = 'modified ';
const UNCONDITIONAL = 'unconditional';
const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
/** No request here has a precondition that could fail, so a 412 is a CDN's own, for an object that has left its origin. */
const MISSING = [404, 410, 412];
const MAX_ERROR_BODY_BYTES = 4096;

/** Firewalls refuse a request that names no agent. */
const PLAIN_HEADERS = { 'user-agent': 'snapset', accept: '*/*' };

const DECODERS: Record<string, () => Transform> = {
  gzip: zlib.createUnzip,
  'x-gzip': zlib.createUnzip,
  deflate: zlib.createUnzip,
  br: zlib.createBrotliDecompress,
};

/** A dataset behind a CDN or any static server. Read-only. */
export class HttpStore implements BuiltInStore {
  readonly [CAPABILITIES] = { isReadOnly: true, usesNetwork: true };
  readonly url: string;
  private readonly query: string;
  /** These include the user's headers, which never go to another origin. */
  private readonly headers: Record<string, string>;

  constructor(
    url: URL,
    private readonly network: () => Promise<Network>,
    headers: Record<string, string> = {},
  ) {
    // The query may be a signed token: it goes with each request, and never into a message.
    this.url = url.origin + url.pathname.replace(/\/+/g, '/').replace(/\/$/, '');
    this.query = url.search;
    this.headers = { ...PLAIN_HEADERS, ...checked(headers) };
  }

  async get(key: string, options: SizedGetOptions): Promise<StoredObject | 'missing' | 'unchanged'> {
    const { range, ifNoneMatch } = options;
    // Ranges and sizes count stored bytes, so nothing may be compressed on the way.
    const asked: Record<string, string> = { 'accept-encoding': 'identity' };
    if (range) asked.range = rangeHeader(range);
    if (ifNoneMatch?.startsWith(BY_DATE)) asked['if-modified-since'] = ifNoneMatch.slice(BY_DATE.length);
    else if (ifNoneMatch && ifNoneMatch !== UNCONDITIONAL) asked['if-none-match'] = ifNoneMatch;

    const { reply, isSameOrigin } = await this.fetch(key, asked, options);
    if (reply.statusCode >= 300) return this.refusal(reply);
    const header = (name: string): string | undefined => reply.headers[name];
    // A site may answer every path that it lacks with its front page. Only a file of a version can really be a page.
    const isPage = /^text\/html/i.test(header('content-type') ?? '') && !key.includes('/files/');
    const body = decoded(reply);
    if (isPage && isSameOrigin && (await startsWithMarkup(body))) {
      body.destroy();
      return 'missing';
    }
    const length = body === reply.body ? header('content-length') : undefined;
    return {
      body,
      ...extentOf(header('content-range'), length === undefined ? undefined : Number(length)),
      etag: validatorOf(header),
      stamp: stampFromMetadata((name) => header(`x-amz-meta-${name}`) ?? header(`x-ms-meta-${name}`)),
    };
  }

  readonly put = (): Promise<never> => Promise.reject(readOnly(this.url));
  readonly copy = this.put;
  readonly list = this.put;
  readonly delete = this.put;

  private async fetch(
    key: string,
    asked: Record<string, string>,
    { expectedBytes, signal }: SizedGetOptions,
  ): Promise<{ reply: HttpResponse; isSameOrigin: boolean }> {
    const network = await this.network();
    let target = new URL(`${this.url}/${key.split('/').map(encodeURIComponent).join('/')}${this.query}`);
    const { origin } = target;
    for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
      const isSameOrigin = target.origin === origin;
      const headers = { ...(isSameOrigin ? this.headers : PLAIN_HEADERS), ...asked };
      const request = { origin: target.origin, path: target.pathname + target.search, method: 'GET', headers };
      const reply = await network.send({ ...request, expectedBytes }, { signal }).catch((error) => {
        throw error instanceof SnapsetError ? error : connectionError(this.url, error, 'SSL_CERT_FILE');
      });
      const { location } = reply.headers;
      if (!location || !REDIRECTS.includes(reply.statusCode)) return { reply, isSameOrigin };
      await readStart(reply.body, MAX_ERROR_BODY_BYTES);
      target = new URL(location, target);
      if (!/^https?:$/.test(target.protocol)) throw unreachable(this.url, 'it redirects to something other than HTTP');
    }
    throw unreachable(this.url, 'too many redirects');
  }

  private async refusal(reply: HttpResponse): Promise<StoredObject | 'missing' | 'unchanged'> {
    const status = reply.statusCode;
    const text = String(await readStart(reply.body, MAX_ERROR_BODY_BYTES));
    if (status === 304) return 'unchanged';
    if (MISSING.includes(status)) return 'missing';
    if (status === 416) return PAST_THE_END;
    if (status === 407) throw proxyLoginError(this.url);
    // S3, CloudFront and Azure all explain themselves in these elements.
    const said = [...text.matchAll(/<(?:Code|Message|AuthenticationErrorDetail)>([^<]+)</g)].map((match) => match[1]);
    const answer = `HTTP ${status}${said.length > 0 ? `: ${reasonOf(said.join(': '))}` : ''}`;
    if (status === 401 || status === 403 || said[0] === 'PublicAccessNotPermitted') {
      throw new SnapsetError('access_denied', `Access to ${this.url} was denied (${answer})`, {
        hint: 'Check the URL, and pass any credentials with --header. A CDN that may not list its bucket also says this of what is missing.',
      });
    }
    throw new SnapsetError('unreachable', `${this.url} answered ${answer}`, {
      hint: 'Check the URL and the server.',
      transient: isTransientStatus(status),
      retryAfterMs: retryAfterOf((name) => reply.headers[name]),
    });
  }
}

function checked(headers: Record<string, string>): Record<string, string> {
  try {
    const entries = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value.trim()] as const);
    for (const [name, value] of entries) {
      http.validateHeaderName(name);
      http.validateHeaderValue(name, value);
    }
    return Object.fromEntries(entries);
  } catch {
    // No cause: it would repeat the header's value, which is likely a secret.
    throw invalidInput(
      'An HTTP header has a character that is not allowed',
      'Use "Name: value", on one line, in ASCII.',
    );
  }
}

/** Some servers compress whatever they are asked for. */
function decoded({ headers, body }: HttpResponse): Readable {
  const encoding = headers['content-encoding']?.toLowerCase() ?? '';
  const decoder = Object.hasOwn(DECODERS, encoding) ? DECODERS[encoding]?.() : undefined;
  return decoder ? pipeline(body, decoder, () => {}) : body;
}

/** Looks at the first bytes, and leaves them in the stream. */
async function startsWithMarkup(body: Readable): Promise<boolean> {
  await new Promise((resolve) => body.once('readable', resolve).once('close', resolve));
  const first: Buffer | null = body.read();
  if (first) body.unshift(first);
  return /^\s*<(!doctype|html|head|\?xml|!--)/i.test(first?.toString('utf8', 0, 200) ?? '');
}

function validatorOf(header: (name: string) => string | undefined): string {
  const modified = header('last-modified');
  // The file may change again within this second, and a static server would give it the same validator.
  if (modified !== undefined && modified === header('date')) return UNCONDITIONAL;
  return header('etag') ?? (modified ? BY_DATE + modified : UNCONDITIONAL);
}

export function readOnly(url: string): SnapsetError {
  return new SnapsetError('unsupported', `${url} is read-only and cannot be listed`, {
    hint: 'Use the s3://, gs://, az:// or directory URL that is behind it.',
  });
}
