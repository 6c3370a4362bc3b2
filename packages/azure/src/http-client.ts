import type { DefaultAzureCredentialOptions } from '@azure/identity';
import { type IHttpClient, RestError } from '@azure/storage-blob';
import {
  foreignAnswerError,
  type HttpResponse,
  httpUrlOf,
  messageOf,
  type Network,
  readStart,
  SnapsetError,
  systemCode,
} from '@snapset/core';

const MAX_ERROR_BYTES = 64 * 1024;
/** A page of a listing holds 5,000 blobs, with their metadata. */
const MAX_ANSWER_BYTES = 64 * 1024 * 1024;

type PipelineClient = NonNullable<DefaultAzureCredentialOptions['httpClient']>;
type PipelineRequest = Parameters<PipelineClient['sendRequest']>[0];

/** The Blob SDK and the identity SDK have different types for a request, which agree on these fields. */
type SdkRequest = Pick<PipelineRequest, 'url' | 'method' | 'timeout' | 'streamResponseStatusCodes'> & {
  body?: unknown;
  abortSignal?: unknown;
};

/** Makes the Blob SDK send its signed requests through snapset's network. */
export function blobHttpClient(network: Network): IHttpClient {
  return {
    async sendRequest(request) {
      const { statusCode, headers, body } = await send(
        network,
        request,
        request.headers.toJson({ preserveCase: true }),
      );
      // The SDK reads nothing else of a response's headers.
      const response = { request, status: statusCode, headers: { toJson: () => headers } as typeof request.headers };
      const { streamResponseStatusCodes: streamed } = request;
      if (statusCode < 300 && (streamed?.has(statusCode) || streamed?.has(Number.POSITIVE_INFINITY)))
        return { ...response, readableStreamBody: body };
      const bodyAsText = await textOf(body, statusCode);
      // Azure's own answer to a write never has a body.
      const isForeign = /[?&]comp=list\b/.test(request.url)
        ? !bodyAsText.includes('<EnumerationResults')
        : request.method !== 'GET' && bodyAsText !== '';
      if (statusCode < 300 && isForeign) throw foreignAnswerError(new URL(request.url).origin, `a ${request.method}`);
      return { ...response, bodyAsText };
    },
  };
}

/** The same for the requests that sign in. */
export function identityHttpClient(network: Network): PipelineClient {
  return {
    async sendRequest(request) {
      request.headers.delete('accept-encoding');
      const bypassProxy = isManagedIdentityEndpoint(new URL(request.url));
      const { statusCode, headers, body } = await send(network, request, request.headers.toJSON(), bypassProxy);
      const map = new Map(Object.entries(headers));
      const sdkHeaders = {
        get: (name: string) => map.get(name.toLowerCase()),
        has: (name: string) => map.has(name.toLowerCase()),
        set: (name: string, value: unknown) => void map.set(name.toLowerCase(), `${value}`),
        delete: (name: string) => void map.delete(name.toLowerCase()),
        toJSON: () => Object.fromEntries(map),
        [Symbol.iterator]: () => map.entries(),
      };
      return { request, status: statusCode, headers: sdkHeaders, bodyAsText: await textOf(body, statusCode) };
    },
  };
}

/** It is on the machine's own link, where no proxy can reach it. Only one that the platform names has TLS. */
function isManagedIdentityEndpoint({ protocol, origin }: URL): boolean {
  return protocol === 'http:' || origin === httpUrlOf(process.env.IDENTITY_ENDPOINT ?? '')?.origin;
}

async function send(
  network: Network,
  { url, method, body, timeout, abortSignal }: SdkRequest,
  headers: Record<string, string>,
  bypassProxy = false,
): Promise<HttpResponse> {
  const { origin, pathname, search } = new URL(url);
  const bytes = typeof body === 'string' ? Buffer.from(body) : (body as Buffer | undefined);
  const signals = [abortSignal as AbortSignal | undefined, timeout ? AbortSignal.timeout(timeout) : undefined];
  const given = signals.filter((signal) => signal !== undefined);
  const signal = given.length > 1 ? AbortSignal.any(given) : given[0];
  try {
    return await network.send(
      { origin, path: pathname + search, method, headers, body: bytes },
      { signal, bypassProxy },
    );
  } catch (error) {
    // The SDKs tell a failed connection by this class and its code.
    throw error instanceof SnapsetError ? error : new RestError(messageOf(error), { code: systemCode(error) });
  }
}

async function textOf(body: HttpResponse['body'], statusCode: number): Promise<string> {
  return String(await readStart(body, statusCode < 300 ? MAX_ANSWER_BYTES : MAX_ERROR_BYTES));
}
