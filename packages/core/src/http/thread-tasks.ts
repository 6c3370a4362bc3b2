// The far end of an errand: one HTTP request, made by the thread of its lane.
import http from 'node:http';
import https from 'node:https';
import type { Bundle } from './authorities';
import { Connections } from './connections';
import { Download } from './download';
import { type Gauge, writeInSlices } from './gauge';
import { ReplyReader } from './reply-reader';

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
  reply: Promise<http.IncomingMessage>;
  read(into: Buffer): Promise<number>;
  end(): void;
}

interface Memory {
  exchange?: Exchange;
  close?(): void;
}

/** The request's body, if it has one, is the buffer. */
export async function sendRequest(
  { request, bundles, gauge }: { request: PlainRequest; bundles: Bundle[]; gauge: Gauge },
  [body]: Buffer[],
  memory: Memory,
): Promise<ReplyHead> {
  const connections = Connections.enter(new URL(request.url), bundles);
  let wasAnswered = false;
  memory.close = () => {
    memory.exchange?.end();
    connections.leave({ wasAnswered });
  };
  memory.exchange =
    request.method === 'GET' ? download(connections, request, gauge) : upload(connections, request, gauge, body);
  const reply = await memory.exchange.reply;
  wasAnswered = true;
  const headers = Object.entries(reply.headers).map(([field, value]) => [field, String(value)]);
  return { statusCode: reply.statusCode ?? 0, headers: Object.fromEntries(headers) };
}

/** Returns how much of the buffer it filled: less only at the end of the body. */
export function receiveBody(_input: undefined, [into]: Buffer[], { exchange }: Memory): Promise<number> {
  return (exchange as Exchange).read(into as Buffer);
}

function download(connections: Connections, request: PlainRequest, gauge: Gauge): Exchange {
  const url = new URL(request.url);
  const socket = connections.takeSocket(url);
  const started = new Download(socket, url, request, gauge);
  return {
    reply: started.reply,
    read: (into) => started.read(into),
    end() {
      if (started.end()) connections.giveSocket(socket);
    },
  };
}

function upload({ agent }: Connections, { url, ...options }: PlainRequest, gauge: Gauge, body?: Buffer): Exchange {
  const sent = (url.startsWith('https:') ? https : http).request(url, { ...options, agent });
  let answer: http.IncomingMessage | undefined;
  let reader: ReplyReader;
  const reply = new Promise<http.IncomingMessage>((resolve, reject) => {
    sent.on('error', reject).once('response', (reply) => {
      answer = reply;
      reader = new ReplyReader(reply, gauge);
      resolve(reply);
    });
  });
  if (body) writeInSlices(sent, body, { gauge, end: () => sent.end() });
  else sent.end();
  return {
    reply,
    read: (into) => reader.read(into),
    end() {
      if (!answer?.readableEnded || !sent.writableFinished) sent.destroy();
    },
  };
}
