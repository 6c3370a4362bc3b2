import { connectionError, type Network, proxyLoginError, readStart, SnapsetError } from '@snapset/core';

const DEFAULT_TOKEN_URL = 'https://oauth2.googleapis.com/token';
const MAX_ANSWER_BYTES = 1024 * 1024;
/** Workload identity federation may ask another cloud's metadata service, which no proxy can reach. */
const LINK_LOCAL_HOST = /^(169\.254\.\d+\.\d+|\[fd00:ec2::254\]|metadata\.google\.internal\.?)$/;

/**
 * A `fetch` through snapset's network, for the requests that sign in. `tokenUri` is that of the credentials' file,
 * which Google's libraries for Python and Go honour, and the one for Node does not.
 */
export function tokenFetch(network: Network, tokenUri = DEFAULT_TOKEN_URL): typeof fetch {
  return async (input, { method = 'GET', headers, body, signal } = {}) => {
    const url = new URL(String(input) === DEFAULT_TOKEN_URL ? tokenUri : String(input));
    // A Request encodes the body, and gives a form its content type.
    const encoded = new Request(url, { method, headers, body });
    const request = {
      origin: url.origin,
      path: url.pathname + url.search,
      method,
      headers: Object.fromEntries(encoded.headers),
      body: body ? Buffer.from(await encoded.arrayBuffer()) : undefined,
    };
    try {
      const options = { signal: signal ?? undefined, bypassProxy: LINK_LOCAL_HOST.test(url.hostname) };
      const reply = await network.send(request, options);
      const text = String(await readStart(reply.body, MAX_ANSWER_BYTES));
      if (reply.statusCode === 407) throw proxyLoginError(url.origin);
      return new Response(text || null, { status: reply.statusCode, headers: reply.headers });
    } catch (error) {
      throw error instanceof SnapsetError ? error : connectionError(url.origin, error, 'SSL_CERT_FILE');
    }
  };
}
