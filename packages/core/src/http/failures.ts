// What S3, DynamoDB, Azure and plain HTTP say alike when a request fails.
import { messageOf, SnapsetError, systemCode, unreachable } from '../errors';
import { redact } from './redact';

export const PROXY_REFUSED = 'ERR_PROXY_REFUSED';

const PROXY_HINT =
  "Put the user and password in the proxy's URL, have it allow the host, or name the host in NO_PROXY.";
const CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY|UNABLE_TO_GET_ISSUER|INVALID_CA|INVALID_PURPOSE/;
const MAX_REASON_LENGTH = 700;

/** A request that got no answer. `caVariable` is the one that this service's own tools read. */
export function connectionError(url: string, cause: unknown, caVariable: string, hint?: string): SnapsetError {
  const code = systemCode(cause) ?? '';
  // Node's word for an answer that was cut short would read as if the caller had given up.
  const reason = messageOf(cause).replace(/^aborted$/, 'the connection closed in the middle of the answer');
  const message = `Cannot reach ${url}: ${redact(reason)}`;
  if (code === PROXY_REFUSED) return new SnapsetError('access_denied', message, { hint: PROXY_HINT, cause });
  if (CERTIFICATE.test(code)) {
    const remedy = `If a private authority signs it, set ${caVariable} (or --ca-bundle) to that authority's PEM file`;
    const others = "if not, check the host's name and this machine's clock.";
    return new SnapsetError('unreachable', message, { hint: `${remedy}; ${others}`, cause, transient: false });
  }
  if (/wrong.version.number/i.test(`${code} ${message}`))
    return unreachable(url, 'it does not speak TLS', 'Try http://.');
  return new SnapsetError('unreachable', message, { hint: hint ?? 'Check the endpoint and the network.', cause });
}

/** The error for a plain HTTP request that the proxy itself has answered with 407. */
export function proxyLoginError(url: string): SnapsetError {
  return new SnapsetError('access_denied', `The proxy refused the request for ${url} (HTTP 407)`, { hint: PROXY_HINT });
}

/** `Retry-After` is seconds or a date. A date counts from the server's own clock. */
export function retryAfterOf(header: (name: string) => string | undefined): number | undefined {
  const text = header('retry-after')?.trim() ?? '';
  const ms = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.parse(header('date') ?? '');
  return ms >= 0 ? ms : undefined;
}

/** A service's own words, on one line, with no secrets. */
export function reasonOf(text: string): string {
  const line = redact(text).replace(/\s+/g, ' ').trim();
  return line.length > MAX_REASON_LENGTH ? `${line.slice(0, MAX_REASON_LENGTH)}…` : line;
}

/** Firewalls and captive portals answer with a page of their own and status 200, though nothing reached the store. */
export function foreignAnswerError(url: string, request = 'a request'): SnapsetError {
  const problem = `The answer to ${request} from ${url} claims success, but is not one that the store gives`;
  return new SnapsetError('unreachable', problem, {
    hint: 'Check the endpoint, and whether a proxy or a firewall answers in its place.',
  });
}
