import { gunzipSync } from 'node:zlib';
import {
  connectionError,
  foreignAnswerError,
  type HttpResponse,
  type Network,
  parseJson,
  readStart,
  SnapsetError,
} from '@snapset/core';
import type * as z from 'zod';
import { Credentials } from './credentials';
import { missingBucketError, type Refusal, refusalOf, translate } from './errors';
import { type Endpoint, endpointOf, type GcsSettings } from './settings';

const MAX_ERROR_BYTES = 64 * 1024;
/** A page of a listing holds 1,000 objects. An emulator may send them all at once. */
const MAX_ANSWER_BYTES = 64 * 1024 * 1024;

export interface ApiRequest {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  query?: Record<string, string | undefined>;
  headers?: Record<string, string>;
  body?: Buffer;
  expectedBytes?: number;
  signal: AbortSignal | undefined;
}

/** One path in one bucket, as the JSON API serves it. Each method makes one attempt. */
export class Bucket {
  readonly url: string;
  /** What comes before each key in an object's name. */
  readonly root: string;
  /** The path of the bucket's own resource. */
  readonly path: string;
  private readonly endpoint: Endpoint;
  private readonly credentials: Credentials | undefined;
  private isKnownToExist = false;

  constructor(
    private readonly network: Network,
    readonly name: string,
    folder: string,
    private readonly settings: GcsSettings,
  ) {
    this.root = folder ? `${folder}/` : '';
    this.url = `gs://${name}${folder ? `/${folder}` : ''}`;
    this.path = `/storage/v1/b/${name}`;
    this.endpoint = endpointOf(settings);
    this.credentials = this.endpoint.needsCredentials ? new Credentials(network) : undefined;
  }

  objectPath(key: string): string {
    return `${this.path}/o/${encodeURIComponent(this.root + key)}`;
  }

  /** Tells an object from those of every other bucket and server. */
  identityOf(key: string): string {
    return this.endpoint.origin + this.endpoint.basePath + this.objectPath(key);
  }

  /** The path with its query, which names the project that pays. */
  targetOf({ path, query }: Pick<ApiRequest, 'path' | 'query'>): string {
    const pairs = Object.entries({ ...query, userProject: this.settings.billingProject }).flatMap(([name, value]) =>
      value === undefined ? [] : [`${name}=${encodeURIComponent(value)}`],
    );
    return pairs.length > 0 ? `${path}?${pairs.join('&')}` : path;
  }

  /** Returns a successful response, whose body the caller has to read, or else what the service refused with. */
  async send(request: ApiRequest): Promise<HttpResponse | Refusal> {
    const { method, body, expectedBytes, signal } = request;
    const { origin, basePath } = this.endpoint;
    const headers = { 'user-agent': 'snapset', ...(await this.credentials?.headers(signal)), ...request.headers };
    const path = basePath + this.targetOf(request);
    const reply = await this.network
      .send({ origin, path, method, headers, body, expectedBytes }, { signal })
      .catch((error) => {
        throw this.connectionError(error);
      });
    if (reply.statusCode >= 300)
      return refusalOf(reply.statusCode, await this.textOf(reply, MAX_ERROR_BYTES), reply.headers);
    this.isKnownToExist = true;
    return reply;
  }

  /** For a request to which a 404 can only mean that there is no such bucket. */
  async sendOrFail<T>(request: ApiRequest, schema: z.ZodType<T>): Promise<T> {
    return this.parse(await this.send(request), schema);
  }

  async parse<T>(reply: HttpResponse | Refusal, schema: z.ZodType<T>): Promise<T> {
    if (isRefusal(reply)) throw reply.status === 404 ? missingBucketError(this.name) : this.errorOf(reply);
    const answer = parseJson(schema, await this.textOf(reply));
    if (answer === undefined) throw foreignAnswerError(this.url);
    return answer;
  }

  async textOf({ headers, body }: HttpResponse, maxBytes = MAX_ANSWER_BYTES): Promise<string> {
    try {
      const bytes = await readStart(body, maxBytes);
      const isCompressed = headers['content-encoding'] === 'gzip' && bytes.length > 0;
      return String(isCompressed ? gunzipSync(bytes, { maxOutputLength: maxBytes }) : bytes);
    } catch (error) {
      throw this.connectionError(error);
    }
  }

  /** Whether a refusal says that there is no such object. It throws if there is no such bucket. */
  async isMissingObject({ status, message }: Refusal, signal: AbortSignal | undefined): Promise<boolean> {
    if (status !== 404) return false;
    if (message.startsWith('No such object')) return true;
    if (message.startsWith('The specified bucket does not exist')) throw missingBucketError(this.name);
    if (this.isKnownToExist) return true;
    // An emulator answers alike for both, and only a listing tells them apart.
    const query = { prefix: this.root, delimiter: '/', maxResults: '1' };
    const listing = await this.send({ method: 'GET', path: `${this.path}/o`, query, signal });
    if (!isRefusal(listing)) await this.textOf(listing);
    else if (listing.status === 404) throw missingBucketError(this.name);
    return true;
  }

  errorOf(refusal: Refusal): SnapsetError {
    const error = translate(refusal, this.url, this.credentials === undefined);
    if (error.code === 'access_denied') this.credentials?.noteRefusal();
    return error;
  }

  private connectionError(error: unknown): SnapsetError {
    if (error instanceof SnapsetError) return error;
    return connectionError(
      this.url,
      error,
      'SSL_CERT_FILE',
      `Check the network, and the endpoint ${this.endpoint.origin}.`,
    );
  }
}

export function isRefusal(reply: HttpResponse | Refusal): reply is Refusal {
  return 'reason' in reply;
}

/** The parts of a request whose body is JSON. */
export function jsonBody(value: object): Pick<ApiRequest, 'headers' | 'body'> {
  return { headers: { 'content-type': 'application/json' }, body: Buffer.from(JSON.stringify(value)) };
}
