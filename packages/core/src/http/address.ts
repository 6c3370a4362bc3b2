import { isIP } from 'node:net';
import type { HttpRequest } from './transport';

export interface Address {
  isSecure: boolean;
  host: string;
  port: number;
}

/** Where the connection for an origin goes. */
export function addressOf(origin: string): Address {
  const { protocol, hostname, port } = new URL(origin);
  const isSecure = protocol === 'https:';
  return { isSecure, host: hostname.replace(/^\[|\]$/g, ''), port: Number(port || (isSecure ? 443 : 80)) };
}

/** The name that the server's certificate must have. As in Node, a Host header takes the place of the URL's host. */
export function serverNameOf({ origin, headers }: HttpRequest): string | undefined {
  const given = Object.entries(headers).find(([name]) => name.toLowerCase() === 'host')?.[1];
  const { host } = addressOf(given !== undefined && URL.canParse(`https://${given}`) ? `https://${given}` : origin);
  return isIP(host) ? undefined : host;
}
