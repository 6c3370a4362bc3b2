import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { invalidInput, messageOf, quote } from '../errors';
import type { Consumer, ConsumerStatus } from './types';

export interface StatusServer {
  /** Such as `http://127.0.0.1:9464`. */
  url: string;
  close(): Promise<void>;
}

/**
 * Serves `/readyz`, `/healthz` and Prometheus `/metrics` for a consumer.
 *
 * @param listen A port, or `HOST:PORT`. With no host it binds to loopback.
 */
export async function serveStatus(
  consumer: Pick<Consumer<unknown>, 'status'>,
  listen: number | string,
): Promise<StatusServer> {
  const match = /^(?:(?:\[(.+)\]|([^:]*)):)?(\d{1,5})$/.exec(String(listen).trim());
  if (!match || Number(match[3]) > 65_535)
    throw invalidInput(`Cannot listen on ${quote(String(listen))}`, 'Give PORT or HOST:PORT.');
  const server = http.createServer((request, response) => {
    const { code, type, body } = answer(request.url?.split('?')[0], consumer.status());
    response.writeHead(code, { 'content-type': type, 'cache-control': 'no-store' }).end(body);
  });
  await new Promise<void>((resolve, reject) => {
    server.on('error', (cause) =>
      reject(invalidInput(`Cannot listen: ${messageOf(cause)}`, 'Choose another address or port.', cause)),
    );
    server.listen(Number(match[3]), match[1] || match[2] || '127.0.0.1', resolve);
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

function answer(path: string | undefined, status: ConsumerStatus): { code: number; type: string; body: string } {
  if (path === '/metrics')
    return { code: 200, type: 'text/plain; version=0.0.4; charset=utf-8', body: metricsOf(status) };
  if (path !== '/readyz' && path !== '/healthz')
    return { code: 404, type: 'text/plain', body: 'Try /readyz, /healthz or /metrics.\n' };
  const passing = path === '/readyz' ? status.state === 'ready' : status.healthy;
  return { code: passing ? 200 : 503, type: 'application/json', body: `${JSON.stringify(status)}\n` };
}

/** Labels hold only channel names and ids, neither of which can contain a character that needs escaping. */
function metricsOf(status: ConsumerStatus): string {
  const { counts, staged } = status;
  const seconds = (time: string | undefined): number | undefined => (time ? Date.parse(time) / 1000 : undefined);
  const metrics: [name: string, help: string, value: number | undefined, version?: string][] = [
    ['ready', 'Whether a version is being served.', Number(status.state === 'ready')],
    ['healthy', 'Whether the consumer is within its staleness limit.', Number(status.healthy)],
    ['failing', 'Whether the last update failed.', Number(status.lastError !== undefined)],
    ['version_info', 'The version that the application runs.', status.version ? 1 : undefined, status.version],
    ['staged_info', 'The version that waits for its cut-over.', staged ? 1 : undefined, staged?.version],
    ['sequence', 'The sequence number of the active release.', status.sequence],
    [
      'last_sync_timestamp_seconds',
      "When the consumer last knew that it ran the channel's version; 0 if it has not since it started.",
      seconds(status.syncedAt) ?? 0,
    ],
    ['last_switch_timestamp_seconds', 'When the consumer last switched.', seconds(status.switchedAt)],
    ['polls_total', 'Polls of the manifest.', counts.polls],
    ['errors_total', 'Failed polls, downloads and loads.', counts.errors],
    ['switches_total', 'Switches of version.', counts.switches],
    ['fetched_bytes_total', 'Content fetched from the store, before compression.', counts.fetchedBytes],
  ];
  return metrics
    .filter(([, , value]) => value !== undefined)
    .map(([suffix, help, value, version]) => {
      const name = `snapset_${suffix}`;
      const labels = `channel="${status.channel}"${version ? `,version="${version}"` : ''}`;
      return `# HELP ${name} ${help}\n# TYPE ${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}\n${name}{${labels}} ${value}\n`;
    })
    .join('');
}
