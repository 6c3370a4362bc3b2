import { invalidInput, SnapsetError, systemCode } from '../errors';
import { extentOf, isTransientStatus, PAST_THE_END, rangeHeader, stampFromMetadata } from './http-fields';
import { unreachable } from './requests';
import type { GetOptions, ObjectStore, StoredObject } from './types';

const BY_DATE = 'modified ';
const UNCONDITIONAL = 'unconditional';
const MAX_REDIRECTS = 5;

/** A dataset behind a CDN or any static server. Read-only. */
export class HttpStore implements ObjectStore {
  readonly url: string;
  private readonly query: string;
  private readonly headers: Headers;

  constructor(url: URL, headers: Record<string, string> = {}) {
    // The query may be a signed token: it goes with each request, and never into a message.
    this.url = url.origin + url.pathname.replace(/\/+/g, '/').replace(/\/$/, '');
    this.query = url.search;
    try {
      this.headers = new Headers(headers);
    } catch {
      // No cause: it would repeat the header's value, which is likely a secret.
      throw invalidInput(
        'An HTTP header has a character that is not allowed',
        'Use "Name: value", on one line, in ASCII.',
      );
    }
  }

  async get(key: string, { range, ifNoneMatch, signal }: GetOptions): Promise<StoredObject | 'missing' | 'unchanged'> {
    // Ranges and sizes count stored bytes, so nothing may be compressed on the way.
    const asked: Record<string, string> = { 'accept-encoding': 'identity' };
    if (range) asked.range = rangeHeader(range);
    if (ifNoneMatch?.startsWith(BY_DATE)) asked['if-modified-since'] = ifNoneMatch.slice(BY_DATE.length);
    else if (ifNoneMatch && ifNoneMatch !== UNCONDITIONAL) asked['if-none-match'] = ifNoneMatch;

    const response = await this.fetch(key, asked, signal);
    if (!response.ok) return this.refusal(response);
    const header = (name: string): string | undefined => response.headers.get(name) ?? undefined;
    const length = header('content-encoding') ? undefined : header('content-length');
    return {
      body: response.body ?? [],
      ...extentOf(header('content-range'), length === undefined ? undefined : Number(length)),
      etag: validatorOf(header),
      stamp: stampFromMetadata((name) => header(`x-amz-meta-${name}`) ?? header(`x-ms-meta-${name}`)),
    };
  }

  readonly put = (): Promise<never> => Promise.reject(readOnly(this.url));
  readonly copy = this.put;
  readonly list = this.put;
  readonly delete = this.put;

  /** Follows redirects by hand, so that the user's headers never go to another origin. */
  private async fetch(key: string, asked: Record<string, string>, signal?: AbortSignal): Promise<Response> {
    let target = new URL(`${this.url}/${key.split('/').map(encodeURIComponent).join('/')}${this.query}`);
    const { origin } = target;
    for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
      const headers = new Headers(target.origin === origin ? this.headers : undefined);
      for (const [name, value] of Object.entries(asked)) headers.set(name, value);
      // `force-cache` stops fetch from adding `no-cache`, which would send every poll past a CDN to its origin.
      const init = { headers, signal, redirect: 'manual', cache: 'force-cache' } as const;
      const response = await fetch(target, init).catch((error: Error) => {
        const cause = error.cause ?? error;
        const notTls = systemCode(cause) === 'ERR_SSL_WRONG_VERSION_NUMBER';
        throw notTls ? unreachable(this.url, 'it does not speak TLS', 'Try http://.') : unreachable(this.url, cause);
      });
      const location = response.headers.get('location');
      if (!location || ![301, 302, 303, 307, 308].includes(response.status)) return response;
      await response.body?.cancel();
      target = new URL(location, target);
    }
    throw unreachable(this.url, 'too many redirects');
  }

  private async refusal({ status, body }: Response): Promise<StoredObject | 'missing' | 'unchanged'> {
    await body?.cancel();
    if (status === 304) return 'unchanged';
    if (status === 404 || status === 410) return 'missing';
    if (status === 416) return PAST_THE_END;
    if (status === 401 || status === 403) {
      throw new SnapsetError('access_denied', `Access to ${this.url} was denied (HTTP ${status})`, {
        hint: 'Check the URL, and pass any credentials with --header.',
      });
    }
    throw new SnapsetError('unreachable', `${this.url} answered HTTP ${status}`, {
      hint: 'Check the URL and the server.',
      transient: isTransientStatus(status),
    });
  }
}

function validatorOf(header: (name: string) => string | undefined): string {
  const modified = header('last-modified');
  // The file may change again within this second, and a static server would give it the same validator.
  if (modified !== undefined && modified === header('date')) return UNCONDITIONAL;
  return header('etag') ?? (modified ? BY_DATE + modified : UNCONDITIONAL);
}

export function readOnly(url: string): SnapsetError {
  return new SnapsetError('unsupported', `${url} is read-only and cannot be listed`, {
    hint: 'Use the s3://, az:// or directory URL that is behind it.',
  });
}
