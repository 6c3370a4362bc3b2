import type http from 'node:http';
import type { AddressInfo } from 'node:net';
import { invalidInput, messageOf, quote } from '../errors';

export interface Listener {
  /** Such as `http://127.0.0.1:9464`. */
  url: string;
  close(): Promise<void>;
}

/** `text` is a port, or `HOST:PORT`. With no host it means loopback. */
export function parseListen(text: number | string): { host: string; port: number } {
  const match = /^(?:(?:\[(.+)\]|([^:]*)):)?(\d{1,5})$/.exec(String(text).trim());
  if (!match || Number(match[3]) > 65_535)
    throw invalidInput(`Cannot listen on ${quote(String(text))}`, 'Give PORT or HOST:PORT.');
  return { host: match[1] || match[2] || '127.0.0.1', port: Number(match[3]) };
}

export async function listenOn(server: http.Server, where: { host: string; port: number }): Promise<Listener> {
  await new Promise<void>((resolve, reject) => {
    server.on('error', (cause) =>
      reject(invalidInput(`Cannot listen: ${messageOf(cause)}`, 'Choose another address or port.', cause)),
    );
    server.listen(where.port, where.host, resolve);
  });
  const { address, family, port } = server.address() as AddressInfo;
  return {
    url: `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
