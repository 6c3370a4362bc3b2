import http from 'node:http';
import https from 'node:https';
import type { Duplex } from 'node:stream';
import tls from 'node:tls';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { childController } from '../runtime/concurrency';
import { withDeadline } from '../runtime/runtime';
import { systemRuntime } from '../runtime/system';
import { addressOf, bare } from './address';
import { allBundles, type Bundle, contextTrusting } from './authorities';
import { PROXY_REFUSED } from './failures';
import type { Pace } from './gauge';
import { type ProxySettings, proxyFor } from './proxies';
import type { PlainRequest } from './thread-tasks';
import { errandOf, type Reply } from './thread-transport';
import { Uploads } from './uploads';

/** Above snapset's own concurrency, so that no request waits for a socket. */
const MAX_SOCKETS = 512;
/** A request that is given up cannot end a connection to a proxy that is still being made. */
const PROXY_CONNECT_MS = 60_000;

export interface NetworkSettings extends ProxySettings {
  caBundle?: string;
  pace?: Pace;
}

type Options = https.RequestOptions;
/** Node calls this on an agent for each request, though its types leave it out. */
type Agent = http.Agent & { addRequest(request: http.ClientRequest, options: Options): void };

interface Route {
  agent: Agent;
  secureContext: tls.SecureContext | undefined;
}

/** The connections of one call or one consumer, to any service: proxies, private authorities, and upload progress. */
export class Network {
  readonly httpAgent = this.front('http:', 80);
  readonly httpsAgent = this.front('https:', 443);
  readonly uploads: Uploads;
  private readonly routes = new Map<string, Route>();
  private readonly bundles: Bundle[];
  private readonly lifetime = childController().controller;

  constructor(private readonly settings: NetworkSettings = {}) {
    this.uploads = new Uploads(settings.pace);
    this.bundles = settings.caBundle === undefined ? [] : [{ path: settings.caBundle, source: '--ca-bundle' }];
  }

  agentFor(url: string | URL): http.Agent {
    return new URL(url).protocol === 'https:' ? this.httpsAgent : this.httpAgent;
  }

  /** Has a worker thread make the request. Undefined if its attempt has no errand, or it needs a proxy. */
  sendByErrand(signal: AbortSignal | undefined, request: PlainRequest, body?: Buffer): Promise<Reply> | undefined {
    const errand = errandOf(signal);
    if (!errand) return undefined;
    const { isSecure, host, port } = addressOf(new URL(request.url));
    if (proxyFor(this.settings, isSecure, host, port)) return undefined;
    const sending = errand.send(request, isSecure ? allBundles(this.bundles) : [], body);
    return body ? sending.finally(this.uploads.watch(errand.gauge)) : sending;
  }

  /** For the connections that are made from now on. */
  alsoTrust(bundle: Bundle): void {
    if (this.bundles.some(({ path }) => path === bundle.path)) return;
    this.bundles.push(bundle);
    this.forgetRoutes();
  }

  close(): void {
    this.lifetime.abort();
    for (const { agent } of this.routes.values()) agent.destroy();
  }

  /** An agent that only hands each request to the one for its route. */
  private front(protocol: string, defaultPort: number): http.Agent {
    const addRequest = (request: http.ClientRequest, options: Options): void =>
      this.send(request, options, protocol === 'https:');
    return Object.assign(new http.Agent({ keepAlive: true }), { protocol, defaultPort, addRequest });
  }

  private send(request: http.ClientRequest, options: Options, isSecure: boolean): void {
    const host = bare(options.host ?? 'localhost');
    const proxy = proxyFor(this.settings, isSecure, host, Number(options.port));
    const name = `${isSecure} ${proxy ?? 'direct'}`;
    const route = this.routes.get(name) ?? this.createRoute(isSecure, proxy);
    this.routes.set(name, route);

    let isAnswered = false;
    request.once('response', () => {
      isAnswered = true;
    });
    // What cut this connection has most likely cut the idle ones too, and each would cost another time-out. A CA bundle
    // may also have been renewed since it was read.
    request.once('close', () => isAnswered || this.routes.get(name) !== route || this.forgetRoutes());
    if (proxy) blameProxy(request, proxy);
    this.uploads.follow(request);
    // Through a tunnel, the proxy library would check a certificate for an address against "localhost".
    const checkServerIdentity: Options['checkServerIdentity'] = (_name, certificate) =>
      tls.checkServerIdentity(host, certificate);
    const secure = isSecure && proxy ? { secureContext: route.secureContext, checkServerIdentity } : {};
    route.agent.addRequest(request, { ...options, ...secure, protocol: isSecure ? 'https:' : 'http:' });
  }

  private createRoute(isSecure: boolean, proxy: URL | undefined): Route {
    const secureContext =
      isSecure || proxy?.protocol === 'https:' ? contextTrusting(allBundles(this.bundles)) : undefined;
    const options = { keepAlive: true, secureContext };
    const Direct = isSecure ? https.Agent : http.Agent;
    if (!proxy) return { agent: new Direct({ ...options, maxSockets: MAX_SOCKETS }) as Agent, secureContext };
    // Outside a tunnel, some proxies close each connection after one answer, and do not say so.
    const agent = isSecure ? new HttpsProxyAgent(proxy, options) : new HttpProxyAgent(proxy, { secureContext });
    this.boundConnecting(agent);
    return { agent: agent as http.Agent as Agent, secureContext };
  }

  private boundConnecting(agent: Pick<HttpProxyAgent<string>, 'connectOpts' | 'connect'>): void {
    const connect = agent.connect.bind(agent);
    agent.connect = (request, options) =>
      withDeadline(systemRuntime, PROXY_CONNECT_MS, this.lifetime.signal, (signal) => {
        Object.assign(agent.connectOpts, { signal });
        return connect(request, options);
      });
  }

  /** Requests under way go on. Their connections are closed as they end. */
  private forgetRoutes(): void {
    for (const { agent } of this.routes.values()) {
      agent.keepSocketAlive = () => false;
      for (const socket of Object.values(agent.freeSockets).flat() as Duplex[]) socket.destroy();
    }
    this.routes.clear();
  }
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
