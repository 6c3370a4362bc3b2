import { buildQueryString, type HttpRequest, HttpResponse } from '@smithy/core/protocols';
import type { Network } from '@snapset/core';

export type Middleware = <Args, Result>(next: (args: Args) => Result) => (args: Args) => Result;

/** The innermost step of a command: hands the signed request to a worker thread, if one is on offer. */
export function byErrand(network: Network, signal: AbortSignal | undefined): Middleware {
  return <Args, Result>(next: (args: Args) => Result) =>
    (args: Args): Result => {
      const { protocol, hostname, port, path, query, method, headers, body } = (args as { request: HttpRequest })
        .request;
      const search = buildQueryString(query);
      const url = `${protocol}//${hostname}${port ? `:${port}` : ''}`;
      const plain = { url, path: search ? `${path}?${search}` : path, method, headers };
      const sending =
        body === undefined || Buffer.isBuffer(body) ? network.sendByErrand(signal, plain, body) : undefined;
      return sending ? (sending.then((reply) => ({ response: new HttpResponse(reply) })) as Result) : next(args);
    };
}
