// The far end of an errand: one HTTP request, made by the thread of its lane.
import http from 'node:http';
import https from 'node:https';
import { type Bundle, contextTrusting } from '../../network/authorities';
import { type Gauge, writeInSlices } from '../../network/gauge';
import { ReplyReader } from '../../network/reply-reader';
import { afterIdle } from '../../runtime/system';

/** Idle connections are closed soon, since nobody tells a thread that a call has ended. */
const IDLE_MS = 1000;

/** Signed, and ready for the wire. */
export interface PlainRequest {
  url: string;
  /** With the query. A URL would tidy it, and spoil the signature. */
  path: string;
  method: string;
  headers: Record<string, string>;
}

export interface ReplyHead {
  statusCode: number;
  headers: Record<string, string>;
}

interface Exchange {
  body?: ReplyReader;
  close?(): void;
}

interface Route {
  agent: http.Agent;
  users: number;
  cancelClosing(): void;
}

const routes = new Map<string, Route>();

/** The request's body, if it has one, is the buffer. */
export function sendRequest(
  { request, bundles, gauge }: { request: PlainRequest; bundles: Bundle[]; gauge: Gauge },
  [body]: Buffer[],
  memory: Exchange,
): Promise<ReplyHead> {
  const { url, ...options } = request;
  const isSecure = url.startsWith('https:');
  const name = JSON.stringify([isSecure, bundles]);
  const route = routes.get(name) ?? createRoute(isSecure, bundles);
  const sent = (isSecure ? https : http).request(url, { ...options, agent: route.agent });
  routes.set(name, route);
  route.users++;
  route.cancelClosing();
  let reply: http.IncomingMessage | undefined;
  memory.close = () => {
    if (!reply?.readableEnded || !sent.writableFinished) sent.destroy();
    // What cut this connection has most likely cut the idle ones too.
    if (!reply && routes.get(name) === route) routes.delete(name);
    if (--route.users > 0) return;
    route.cancelClosing = afterIdle(IDLE_MS, () => {
      if (routes.get(name) === route) routes.delete(name);
      route.agent.destroy();
    });
  };
  return new Promise((resolve, reject) => {
    sent.on('error', reject).once('response', (response) => {
      reply = response;
      memory.body = new ReplyReader(reply, gauge);
      const headers = Object.entries(reply.headers).map(([field, value]) => [field, String(value)]);
      resolve({ statusCode: reply.statusCode ?? 0, headers: Object.fromEntries(headers) });
    });
    if (body) writeInSlices(sent, body, { gauge, end: () => sent.end() });
    else sent.end();
  });
}

/** Returns how much of the buffer it filled: less only at the end of the body. */
export function receiveBody(_input: undefined, [into]: Buffer[], { body }: Exchange): Promise<number> {
  return (body as ReplyReader).read(into as Buffer);
}

function createRoute(isSecure: boolean, bundles: Bundle[]): Route {
  const agent = isSecure
    ? new https.Agent({ keepAlive: true, secureContext: contextTrusting(bundles) })
    : new http.Agent({ keepAlive: true });
  return { agent, users: 0, cancelClosing: () => {} };
}
