import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { Transform } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { LOOPBACK } from './process';

export type Fault =
  /** Answer without asking the server. */
  | { reply: number; body?: string | Buffer; headers?: Record<string, string> }
  /** Let the server act, and then lose its answer. */
  | 'drop-reply'
  | 'no-answer'
  | 'cut-body'
  | 'stall-body'
  | {
      rewriteRequest?(request: http.IncomingMessage): void;
      rewriteReply?(reply: http.IncomingMessage, body: Buffer): Buffer;
    };

/** Bodies that are given the same `link` share its rate. */
function paced(body: http.IncomingMessage, bytesPerSecond: number | undefined, link = { dueAt: performance.now() }) {
  if (!bytesPerSecond) return body;
  const transform = (piece, _encoding, done) => {
    // A late timer is made up for, and a long wait for the other side is not.
    link.dueAt = Math.max(link.dueAt, performance.now() - 100) + (1000 * piece.length) / bytesPerSecond;
    const waitMs = link.dueAt - performance.now();
    if (waitMs < 20) done(null, piece);
    else setTimeout(done, waitMs, null, piece);
  };
  return body.pipe(new Transform({ transform }));
}

/**
 * A loopback proxy that counts requests and bytes, adds latency, can limit the rate of each connection or, with
 * `isOneLink`, of all together, and injects whatever `proxy.inject` returns.
 */
export async function startProxy(
  target: string,
  { latencyMs = 0, bytesPerSecond = undefined, isOneLink = false } = {},
) {
  const link = isOneLink ? { dueAt: 0 } : undefined;
  const agent = new http.Agent({ keepAlive: true });
  const open = new Set<Socket>();
  const closed = { up: 0, down: 0 };

  async function handle(request: http.IncomingMessage, response: http.ServerResponse) {
    proxy.requests.push({ method: request.method, url: request.url, headers: request.headers, at: performance.now() });
    const record = proxy.requests.at(-1);
    const fault = await proxy.inject(request);
    if (latencyMs) await delay(latencyMs);
    if (fault === 'no-answer') return void request.resume();
    if (typeof fault === 'object' && 'reply' in fault) {
      return void request.resume().on('end', () => response.writeHead(fault.reply, fault.headers).end(fault.body));
    }
    const rewrite = typeof fault === 'object' ? fault : {};
    rewrite.rewriteRequest?.(request);
    const upstream = http.request(target, {
      method: request.method,
      path: request.url,
      headers: request.headers,
      agent,
    });
    upstream.on('error', () => response.destroy());
    response.on('close', () => response.writableFinished || upstream.destroy());
    paced(request, bytesPerSecond, link).pipe(upstream);
    const [reply] = await once(upstream, 'response');
    record.status = reply.statusCode;
    if (!fault || (typeof fault === 'object' && !rewrite.rewriteReply)) {
      reply.on('error', () => response.destroy());
      return void paced(reply, bytesPerSecond, link).pipe(response.writeHead(reply.statusCode, reply.rawHeaders));
    }
    const body = Buffer.concat(await reply.toArray());
    if (fault === 'drop-reply') return void response.destroy();
    if (rewrite.rewriteReply) {
      const rewritten = rewrite.rewriteReply(reply, body);
      delete reply.headers['transfer-encoding'];
      return void response
        .writeHead(reply.statusCode, { ...reply.headers, 'content-length': rewritten.length })
        .end(rewritten);
    }
    response
      .writeHead(reply.statusCode, reply.headers)
      .write(body.subarray(0, body.length >> 1), () => fault === 'cut-body' && response.destroy());
  }

  const server = http.createServer((request, response) => handle(request, response).catch(() => response.destroy()));
  // Longer than any test, so that a socket still open is one that the client did not close.
  server.keepAliveTimeout = 600_000;
  server.on('connection', (socket) => {
    open.add(socket);
    socket.on('close', () => {
      open.delete(socket);
      closed.up += socket.bytesRead;
      closed.down += socket.bytesWritten;
    });
  });
  await once(server.listen(0, LOOPBACK), 'listening');

  const proxy = {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`,
    target,
    requests: [],
    inject: (_request: http.IncomingMessage): Fault | undefined | Promise<Fault | undefined> => undefined,
    openSockets: () => open.size,
    /** Requests, and bytes on the wire with their headers, since the last call. */
    takeCounts() {
      const [up, down] = [
        [...open].reduce((sum, socket) => sum + socket.bytesRead, 0),
        [...open].reduce((sum, socket) => sum + socket.bytesWritten, 0),
      ];
      const counts = { requests: proxy.requests.splice(0).length, up: closed.up + up, down: closed.down + down };
      Object.assign(closed, { up: -up, down: -down });
      return counts;
    },
    async stop() {
      server.closeAllConnections();
      agent.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
  return proxy;
}
