import http from 'node:http';
import net from 'node:net';
import { abortedError, throwIfAborted } from '../errors';
import { MIB, UPLOAD_SLICE_BYTES } from '../format/limits';
import { onAbort } from '../runtime/abort';
import { isShared } from '../runtime/bytes';
import { childController } from '../runtime/concurrency';
import { addressOf } from './address';
import { type LocalOptions, LocalTransport } from './local-transport';
import { type ProxySettings, proxyFor } from './proxies';
import { newProgress, type Pace } from './request-progress';
import { ResponseBody } from './response-body';
import { type HttpRunner, ThreadTransport } from './thread-transport';
import { LARGE_BODY_BYTES } from './thresholds';
import { type Bundle, hasReplacedTlsFunction, resolveTlsSettings } from './tls-settings';
import type { Exchange, HttpRequest, ResponseHead, Transport, TransportSettings } from './transport';
import type { Uploads } from './uploads';

/** Node gives up each address of a host but the last after 250 ms, which is less than a long round trip. */
const MIN_ADDRESS_ATTEMPT_MS = 2500;

export interface NetworkSettings extends ProxySettings {
  caBundle?: string;
}

export interface NetworkParts {
  uploads: Uploads;
  /** Given only under a rate limit. */
  pace?: Pace;
  /** The worker threads that are running anyway, if there are any. */
  findThreads(): Promise<HttpRunner | undefined>;
}

export interface SendOptions {
  /** Aborts the request, and closes its connection even if the body is unread. */
  signal?: AbortSignal;
  /** For a service on the machine's own link, which no proxy can reach. */
  bypassProxy?: boolean;
}

export interface HttpResponse extends ResponseHead {
  body: ResponseBody;
}

/** The connections of one kind: plain or TLS, and direct or through one proxy. */
interface Route {
  settings: TransportSettings;
  local: LocalTransport;
}

let lastSettingsId = 0;

/** Every adapter sends through this. It resolves the settings, and chooses the transport for each request. */
export class Network {
  private readonly routes = new Map<string, Route>();
  private readonly bundles: Bundle[];
  private readonly lifetime = childController().controller;

  constructor(
    private readonly settings: NetworkSettings,
    private readonly parts: NetworkParts,
  ) {
    this.bundles = settings.caBundle === undefined ? [] : [{ path: settings.caBundle, source: '--ca-bundle' }];
  }

  async send(request: HttpRequest, { signal, bypassProxy }: SendOptions = {}): Promise<HttpResponse> {
    const route = await this.routeTo(request.origin, bypassProxy);
    const transport = await this.transportFor(request, route);
    const signals = signal ? [signal, this.lifetime.signal] : [this.lifetime.signal];
    for (const each of signals) throwIfAborted(each);
    const progress = newProgress();
    const exchange = closedOnAbort(transport.start(withLength(request), progress), signals);
    const stopWatching = (request.body?.length ?? 0) > UPLOAD_SLICE_BYTES && this.parts.uploads.watch(progress);
    try {
      const head = await exchange.head;
      return { ...head, body: new ResponseBody(exchange, progress, bodyLengthOf(request, head)) };
    } catch (error) {
      exchange.close();
      // What cut this connection has most likely cut the idle ones too, and each would cost another time-out. A CA bundle
      // may also have been renewed since it was read.
      if ([...this.routes.values()].includes(route)) this.forgetRoutes();
      throw signal?.aborted ? abortedError(signal) : error;
    } finally {
      if (stopWatching) stopWatching();
    }
  }

  /** This holds for the connections that are made from now on. */
  alsoTrust(bundle: Bundle): void {
    if (this.bundles.some(({ path }) => path === bundle.path)) return;
    this.bundles.push(bundle);
    this.forgetRoutes();
  }

  close(): void {
    this.lifetime.abort();
    this.forgetRoutes();
  }

  private async routeTo(origin: string, bypassProxy = false): Promise<Route> {
    const { isSecure, host, port } = addressOf(origin);
    const proxy = bypassProxy ? undefined : proxyFor(this.settings, isSecure, host, port);
    // Most users have no proxy, and should not wait for its library to load.
    const proxies = proxy && (await import('./proxy-agent'));
    const name = `${isSecure} ${proxy ?? 'direct'}`;
    const known = this.routes.get(name);
    if (known) return known;
    const socket = {
      autoSelectFamily: net.getDefaultAutoSelectFamily(),
      autoSelectFamilyAttemptTimeout: Math.max(net.getDefaultAutoSelectFamilyAttemptTimeout(), MIN_ADDRESS_ATTEMPT_MS),
    };
    const tls = isSecure || proxy?.protocol === 'https:' ? resolveTlsSettings(this.bundles) : undefined;
    const settings = { id: ++lastSettingsId, proxy: proxy?.href, tls, socket, maxHeaderSize: http.maxHeaderSize };
    const options: LocalOptions = { pace: this.parts.pace };
    if (proxy && proxies) {
      const forAgent = { ...socket, isTunnel: isSecure, lifetime: this.lifetime.signal };
      options.createProxyAgent = (secureContext) => proxies.createProxyAgent(proxy, { ...forAgent, secureContext });
    }
    const route = { settings, local: new LocalTransport(settings, options) };
    this.routes.set(name, route);
    return route;
  }

  private async transportFor({ body, expectedBytes = 0 }: HttpRequest, { settings, local }: Route): Promise<Transport> {
    const isLarge = (body?.length ?? expectedBytes) >= LARGE_BODY_BYTES;
    const wouldBeCopied = body !== undefined && body.length > MIB && !isShared(body);
    const needsThisThread = (): unknown =>
      settings.proxy || this.parts.pace || (settings.tls && hasReplacedTlsFunction());
    const mayUseThreads = isLarge && !wouldBeCopied && !needsThisThread();
    const runner = mayUseThreads && (await this.parts.findThreads());
    return runner ? new ThreadTransport(settings, runner) : local;
  }

  private forgetRoutes(): void {
    for (const { local } of this.routes.values()) local.retire();
    this.routes.clear();
  }
}

/** It may also be closed more than once. */
function closedOnAbort(exchange: Exchange, signals: AbortSignal[]): Exchange {
  let isClosed = false;
  const listening: (() => void)[] = [];
  const close = (): void => {
    for (const stopListening of listening) stopListening();
    if (!isClosed) exchange.close();
    isClosed = true;
  };
  for (const signal of signals) listening.push(onAbort(signal, close));
  return { head: exchange.head, fill: (into) => exchange.fill(into), next: () => exchange.next(), close };
}

/** Without a stated length, a body that is written in slices would be sent in chunks, which stores refuse. */
function withLength(request: HttpRequest): HttpRequest {
  const { body, headers } = request;
  if (!body || Object.keys(headers).some((name) => name.toLowerCase() === 'content-length')) return request;
  return { ...request, headers: { ...headers, 'content-length': `${body.length}` } };
}

function bodyLengthOf({ method }: HttpRequest, { statusCode, headers }: ResponseHead): number {
  return method === 'HEAD' || statusCode === 204 || statusCode === 304 ? 0 : Number(headers['content-length']);
}
