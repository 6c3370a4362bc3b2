import http from 'node:http';
import { isIP } from 'node:net';
import os from 'node:os';
import { hasCode, type Listener, listenOn, parseListen, parseOptions, toSnapsetError } from '@snapset/core';
import type { ConnectionOptions } from '@snapset/snapset';
import { connect } from '@snapset/snapset/connect';
import * as z from 'zod';
import { readBuiltFile } from '../built-files';
import { errorFields } from '../text';
import { WORKER_STATES } from './api';
import { DatasetView } from './view';

/** The build puts these beside the command. */
const FILES: Record<string, [name: string, type: string]> = {
  '/': ['ui-page.html', 'text/html; charset=utf-8'],
  '/page.js': ['ui-page.js', 'text/javascript; charset=utf-8'],
  '/page.css': ['ui-page.css', 'text/css; charset=utf-8'],
  '/icon.svg': ['ui-icon.svg', 'image/svg+xml'],
};

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    ...['script', 'style', 'img', 'connect'].map((kind) => `${kind}-src 'self'`),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'cache-control': 'no-store',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

const search = z.string().max(1000).default('');
const id = z.string().regex(/^[0-9a-f]{64}$/);
const workersQuery = {
  search,
  state: z.enum(WORKER_STATES).optional(),
  error: z.string().optional(),
  limit: z.coerce.number().int().min(1).max(1000).default(50),
};

type Answer = [code: number, type: string, body: string | Buffer];

/** Serves the read-only page of one dataset. */
export async function serveUi(url: string, listen: string, options: ConnectionOptions): Promise<Listener> {
  const where = parseListen(listen);
  const [connection] = connect(url, options);
  const lifetime = new AbortController();
  const view = new DatasetView(connection.dataset, lifetime.signal);
  const server = http.createServer(async (request, response) => {
    const [code, type, body] = refusalOf(request, where.host) ?? (await answer(view, request.url ?? '/'));
    response
      .writeHead(code, { ...HEADERS, 'content-type': type, ...(code === 405 && { allow: 'GET, HEAD' }) })
      .end(body);
  });
  server.on('close', () => {
    lifetime.abort();
    connection.close();
  });
  return listenOn(server, where);
}

function refusalOf({ method, url, headers }: http.IncomingMessage, boundTo: string): Answer | undefined {
  if (!isOwnHost(headers.host ?? '', boundTo))
    return [403, 'text/plain', 'Unknown host. Use the address that snapset printed, or give this name to --listen.\n'];
  if (method !== 'GET' && method !== 'HEAD') return [405, 'text/plain', 'This page is read-only.\n'];
  const isForeign = ['cross-site', 'same-site'].includes(String(headers['sec-fetch-site']));
  return isForeign && url?.startsWith('/api/') ? [403, 'text/plain', 'Only the page itself may ask.\n'] : undefined;
}

/** Another site can point a name of its own at this address, and would then be allowed to read the answers. */
function isOwnHost(header: string, boundTo: string): boolean {
  const [, bracketed, plain] = /^(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(header.toLowerCase()) ?? [];
  const name = bracketed ?? plain ?? '';
  if (isLoopback(name) || name === boundTo.toLowerCase()) return true;
  return !isLoopback(boundTo) && (isIP(name) !== 0 || name === os.hostname().toLowerCase());
}

function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));
}

async function answer(view: DatasetView, target: string): Promise<Answer> {
  const json = (code: number, value: unknown): Answer => [code, 'application/json', JSON.stringify(value)];
  const [path = '', ...rest] = target.split('?');
  const query = Object.fromEntries(new URLSearchParams(rest.join('?')));
  try {
    const file = Object.hasOwn(FILES, path) ? FILES[path] : undefined;
    if (file) return [200, file[1], readBuiltFile(file[0])];
    if (path === '/api/overview') return json(200, await view.overview());
    if (path === '/api/workers') {
      const { limit, ...filter } = parseOptions(workersQuery, query);
      return json(200, view.findWorkers(filter, limit));
    }
    if (path === '/api/diff') {
      const asked = parseOptions({ from: id, to: id, search }, query);
      return json(200, await view.changes(asked.from, asked.to, asked.search));
    }
    return [404, 'text/plain', 'Not found.\n'];
  } catch (thrown) {
    const error = toSnapsetError(thrown);
    return json(hasCode(error, 'invalid_input') ? 400 : 502, errorFields(error));
  }
}
