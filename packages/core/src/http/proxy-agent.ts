import type http from 'node:http';
import tls, { type SecureContext } from 'node:tls';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { withDeadline } from '../runtime/runtime';
import { systemRuntime } from '../runtime/system';
import { PROXY_REFUSED } from './failures';
import type { TransportSettings } from './transport';

/** Giving up a request does not end a connection to a proxy that is still being made, so that has a limit of its own. */
const PROXY_CONNECT_MS = 60_000;

/** `lifetime` ends the connections that are still being made. */
export function createProxyAgent(
  proxy: URL,
  { isTunnel, lifetime, ...options }: TransportSettings['socket'] & ProxyOptions,
): http.Agent {
  // Outside a tunnel, some proxies close each connection after one answer, and do not say so.
  const agent: Pick<HttpProxyAgent<string>, 'connectOpts' | 'connect'> = isTunnel
    ? new HttpsProxyAgent(proxy, { ...options, keepAlive: true })
    : new HttpProxyAgent(proxy, options);
  const connect = agent.connect.bind(agent);
  agent.connect = (request, connectOptions) => {
    blameProxy(request, proxy);
    return withDeadline(systemRuntime, PROXY_CONNECT_MS, lifetime, (signal) => {
      Object.assign(agent.connectOpts, { signal });
      return connect(request, withNameCheck(connectOptions));
    });
  };
  return agent as HttpProxyAgent<string>;
}

/**
 * Through a tunnel, Node would check a certificate for an address against "localhost". This is not among the options of
 * a request, because Node reuses no connection for a request that has a check of its own.
 */
function withNameCheck<Options extends { host?: string; servername?: string }>(options: Options): Options {
  const checkServerIdentity: typeof tls.checkServerIdentity = (name, certificate) =>
    tls.checkServerIdentity(options.servername || options.host || name, certificate);
  return { ...options, checkServerIdentity };
}

interface ProxyOptions {
  isTunnel: boolean;
  secureContext: SecureContext | undefined;
  lifetime: AbortSignal;
}

/** Otherwise a proxy's refusal reads as the service's own, and a proxy that is down as a service that is. */
function blameProxy(request: http.ClientRequest, proxy: URL): void {
  request.prependListener('error', (error) => {
    error.message += ` (through the proxy ${proxy.host})`;
  });
  request.once('proxyConnect', ({ statusCode }: { statusCode: number }) => {
    if (statusCode === 200) return;
    // A gateway error says that the service is away, and may pass.
    const code = statusCode >= 500 && statusCode !== 501 ? 'ECONNREFUSED' : PROXY_REFUSED;
    request.destroy(Object.assign(new Error(`the tunnel was refused with HTTP ${statusCode}`), { code }));
  });
}
