import { buildQueryString, type HttpRequest, HttpResponse } from '@smithy/core/protocols';
import type { Network } from '@snapset/core';

/** The SDK passes these from `send` to its handler as they are. */
export interface SendOptions {
  abortSignal?: AbortSignal;
  expectedBytes?: number;
}

export type RequestHandler = ReturnType<typeof requestHandlerFor>;

/** Makes an SDK client send its signed requests through snapset's network. */
export function requestHandlerFor(network: Network): {
  handle(request: HttpRequest, options?: SendOptions): Promise<{ response: HttpResponse }>;
  updateHttpClientConfig(): void;
  httpHandlerConfigs(): Record<string, never>;
} {
  return {
    async handle({ protocol, hostname, port, path, query, method, headers, body }, options = {}) {
      const search = buildQueryString(query);
      const request = {
        origin: `${protocol}//${hostname}${port ? `:${port}` : ''}`,
        path: search ? `${path}?${search}` : path,
        method,
        headers,
        body: bufferOf(body),
        expectedBytes: options.expectedBytes,
      };
      return { response: new HttpResponse(await network.send(request, { signal: options.abortSignal })) };
    },
    // The SDK calls these two to configure its own handlers.
    updateHttpClientConfig: () => {},
    httpHandlerConfigs: () => ({}),
  };
}

function bufferOf(body: string | Uint8Array | undefined): Buffer | undefined {
  if (typeof body === 'string') return Buffer.from(body);
  return body ? Buffer.from(body.buffer, body.byteOffset, body.length) : undefined;
}
