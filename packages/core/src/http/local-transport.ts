import type { LookupAddress } from 'node:dns';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import tls from 'node:tls';
import { UPLOAD_SLICE_BYTES } from '../format/limits';
import { addressOf, serverNameOf } from './address';
import { DirectDownload } from './direct-download';
import { DirectSocket } from './direct-socket';
import { headOf, MessageReader, responseTo } from './message-reader';
import { type Pace, type RequestProgress, writeInSlices } from './request-progress';
import { LARGE_BODY_BYTES } from './thresholds';
import { secureContextOf } from './tls-settings';
import type { Exchange, HttpRequest, Transport, TransportSettings } from './transport';

/** This is above snapset's own concurrency, so that no request waits for a socket. */
const MAX_SOCKETS = 512;

/** What only the calling thread has. Requests that need either stay on it. */
export interface LocalOptions {
  pace?: Pace;
  createProxyAgent?(secureContext: tls.SecureContext | undefined): http.Agent;
}

/** Makes requests on the thread that created it. Each worker thread runs one too, with the same settings. */
export class LocalTransport implements Transport {
  private readonly secureContext: tls.SecureContext | undefined;
  private readonly agent: http.Agent;
  /** The idle connections of direct downloads, each with the server that it leads to. */
  private readonly idleSockets = new Map<DirectSocket, string>();
  private keepsConnections = true;

  constructor(
    private readonly settings: TransportSettings,
    private readonly options: LocalOptions = {},
  ) {
    this.secureContext = settings.tls && secureContextOf(settings.tls);
    this.agent =
      options.createProxyAgent?.(this.secureContext) ??
      new (settings.tls ? https : http).Agent({ keepAlive: true, maxSockets: MAX_SOCKETS });
  }

  start(request: HttpRequest, progress: RequestProgress): Exchange {
    const isLargeDownload = request.method === 'GET' && (request.expectedBytes ?? 0) >= LARGE_BODY_BYTES;
    return isLargeDownload && !this.settings.proxy ? this.download(request, progress) : this.send(request, progress);
  }

  /** Closes the idle connections. Requests under way go on, and their connections are closed as they end. */
  retire(): void {
    this.keepsConnections = false;
    this.agent.keepSocketAlive = () => false;
    for (const socket of [...Object.values(this.agent.freeSockets).flat(), ...this.idleSockets.keys()])
      socket?.destroy();
    this.idleSockets.clear();
  }

  private send(request: HttpRequest, progress: RequestProgress): Exchange {
    const options = { ...this.connectOptions(request), ...this.messageOptions(request), agent: this.agent };
    // Without the protocol, a proxy's agent files an idle tunnel under another name, and never finds it again.
    const sent = addressOf(request.origin).isSecure
      ? https.request({ ...options, protocol: 'https:' })
      : http.request(options);
    const { body } = request;
    if (body && body.length > UPLOAD_SLICE_BYTES) writeInSlices(sent, body, progress, this.options.pace);
    else sent.end(body);
    let response: http.IncomingMessage | undefined;
    let reader: MessageReader;
    sent.once('response', (message) => {
      response = message;
      reader = new MessageReader(message, progress);
    });
    // Over TLS, Node may learn that a request has been written only after its answer has come.
    const isSent = (): boolean =>
      sent.writableFinished || (sent.writableEnded && (!body || (response?.statusCode ?? 400) < 400));
    return {
      head: responseTo(sent).then(headOf),
      fill: (into) => reader.fill(into),
      next: () => reader.next(),
      close: () => void (response?.complete && isSent() ? response.resume() : sent.destroy()),
    };
  }

  private download(request: HttpRequest, progress: RequestProgress): Exchange {
    const server = `${request.origin} ${serverNameOf(request)}`;
    const socket = this.takeIdleSocket(server) ?? new DirectSocket((onread) => this.connect(request, onread));
    return new DirectDownload(socket, this.messageOptions(request), progress, () => {
      if (!this.keepsConnections) return socket.destroy();
      socket.setIdle(true);
      this.idleSockets.set(socket, server);
    });
  }

  private takeIdleSocket(server: string): DirectSocket | undefined {
    // Take the one that was used last, so that the others may time out.
    for (const [socket] of [...this.idleSockets].filter(([, its]) => its === server).reverse()) {
      this.idleSockets.delete(socket);
      socket.setIdle(false);
      if (socket.isClean) return socket;
      socket.destroy();
    }
    return undefined;
  }

  private connect(request: HttpRequest, onread: net.OnReadOpts): net.Socket {
    const options = { ...this.connectOptions(request), onread };
    return this.settings.tls ? tls.connect(options) : net.connect(options);
  }

  private connectOptions(request: HttpRequest): net.TcpNetConnectOpts & tls.ConnectionOptions {
    const { host, port, isSecure } = addressOf(request.origin);
    const plain = { ...this.settings.socket, host, port, lookup: request.addresses && lookUpIn(request.addresses) };
    if (!isSecure) return plain;
    return {
      ...plain,
      servername: serverNameOf(request),
      secureContext: this.secureContext,
      rejectUnauthorized: this.settings.tls?.rejectUnauthorized,
    };
  }

  private messageOptions({ origin, path, method, headers }: HttpRequest): http.RequestOptions {
    const { host, port, isSecure } = addressOf(origin);
    const { maxHeaderSize } = this.settings;
    return { host, port, defaultPort: isSecure ? 443 : 80, path, method, headers, maxHeaderSize };
  }
}

function lookUpIn(addresses: LookupAddress[]): net.LookupFunction {
  const { address, family } = addresses[0] as LookupAddress;
  return (_host, { all }, done) => process.nextTick(() => (all ? done(null, addresses) : done(null, address, family)));
}
