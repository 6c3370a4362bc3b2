import http from 'node:http';
import { isIP } from 'node:net';
import os from 'node:os';
import {
  hasCode,
  type Listener,
  listenOn,
  PROMETHEUS_TYPE,
  parseListen,
  parseOptions,
  toSnapsetError,
} from '@snapset/core';
import type { ConnectionOptions } from '@snapset/snapset';
import { connect } from '@snapset/snapset/connect';
import * as z from 'zod';
import { readBuiltFile } from '../built-files';
import { errorFields, printable, sentence } from '../text';
import { Site } from './site';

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

/** A link may be old or mistyped, so a value that matches nothing gives an empty list, and not an error. */
const addressSchema = z.record(z.string(), z.string().max(4096));

type Answer = [code: number, type: string, body: string | Buffer];

/** Serves the read-only page, and the metrics, of the datasets at and below a URL. */
export async function serveUi(url: string, listen: string, options: ConnectionOptions): Promise<Listener> {
  const where = parseListen(listen);
  const [connection] = connect(url, options);
  const site = new Site(connection.dataset);
  const server = http.createServer(async (request, response) => {
    const [code, type, body] = refusalOf(request, where.host) ?? (await answer(site, request.url ?? '/'));
    response
      .writeHead(code, { ...HEADERS, 'content-type': type, ...(code === 405 && { allow: 'GET, HEAD' }) })
      .end(body);
  });
  server.on('close', () => {
    site.close();
    connection.close();
  });
  return listenOn(server, where);
}

function refusalOf({ method, url, headers }: http.IncomingMessage, boundTo: string): Answer | undefined {
  if (!isOwnHost(headers.host ?? '', boundTo))
    return [403, 'text/plain', 'Unknown host. Use the address that snapset printed, or give this name to --listen.\n'];
  if (method !== 'GET' && method !== 'HEAD') return [405, 'text/plain', 'This page is read-only.\n'];
  const isForeign = ['cross-site', 'same-site'].includes(String(headers['sec-fetch-site']));
  return isForeign && /^\/(api\/|metrics)/.test(url ?? '')
    ? [403, 'text/plain', 'Only the page itself may ask.\n']
    : undefined;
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

async function answer(site: Site, target: string): Promise<Answer> {
  const json = (code: number, value: unknown): Answer => [code, 'application/json', JSON.stringify(value)];
  const [path = '', ...rest] = target.split('?');
  try {
    const file = Object.hasOwn(FILES, path) ? FILES[path] : undefined;
    if (file) return [200, file[1], readBuiltFile(file[0])];
    if (path === '/metrics') return [200, PROMETHEUS_TYPE, await site.metrics()];
    if (path !== '/api/view') return [404, 'text/plain', 'Not found.\n'];
    const given = [...new URLSearchParams(rest.join('?'))].filter(([, value]) => value !== '');
    const { address } = parseOptions({ address: addressSchema }, { address: Object.fromEntries(given) });
    return json(200, await site.view(address));
  } catch (thrown) {
    const error = toSnapsetError(thrown);
    if (path === '/metrics') return [503, 'text/plain; charset=utf-8', `${printable(sentence(error))}\n`];
    return json(hasCode(error, 'invalid_input') ? 400 : 502, errorFields(error));
  }
}
