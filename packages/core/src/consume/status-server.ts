import http from 'node:http';
import { listenOn, parseListen } from '../http/listen';
import { systemRuntime } from '../runtime/system';
import type { Consumer, ConsumerStatus } from './types';

const REFRESH_REST_MS = 1000;

export interface StatusServer {
  /** Such as `http://127.0.0.1:9464`. */
  url: string;
  close(): Promise<void>;
}

type Answer = { code: number; type: string; body: string; headers?: Record<string, string> };

/**
 * Serves `/readyz`, `/healthz`, Prometheus `/metrics` and `POST /refresh` for a consumer.
 *
 * @param listen A port, or `HOST:PORT`. With no host it binds to loopback.
 */
export async function serveStatus(
  consumer: Pick<Consumer<unknown>, 'status'> & Partial<Pick<Consumer<unknown>, 'refresh'>>,
  listen: number | string,
): Promise<StatusServer> {
  // A consumer that has not been started yet polls as soon as it is.
  const refreshes = new Throttle(() => void consumer.refresh?.().catch(() => {}));
  const server = http.createServer((request, response) => {
    const path = request.url?.split('?')[0];
    const { code, type, body, headers } =
      path === '/refresh' && consumer.refresh ? refresh(request.method, refreshes) : answer(path, consumer.status());
    response.writeHead(code, { 'content-type': type, 'cache-control': 'no-store', ...headers }).end(body);
  });
  server.on('close', () => refreshes.cancel());
  return listenOn(server, parseListen(listen));
}

/** Runs an action at most once a second. Calls in between share one run at the end of that second, so none is lost. */
class Throttle {
  cancel = (): void => {};
  private state: 'idle' | 'resting' | 'owing' = 'idle';

  constructor(private readonly action: () => void) {}

  /** Whether it ran at once. */
  call(): boolean {
    const isIdle = this.state === 'idle';
    if (isIdle) this.run();
    else this.state = 'owing';
    return isIdle;
  }

  private run(): void {
    this.state = 'resting';
    this.action();
    this.cancel = systemRuntime.setTimer(REFRESH_REST_MS, () => {
      if (this.state === 'owing') this.run();
      else this.state = 'idle';
    });
  }
}

function refresh(method: string | undefined, refreshes: Throttle): Answer {
  const type = 'text/plain';
  if (method !== 'POST') return { code: 405, type, body: 'Use POST.\n', headers: { allow: 'POST' } };
  if (refreshes.call()) return { code: 202, type, body: 'Polling now.\n' };
  return { code: 429, type, body: 'Polling within a second.\n', headers: { 'retry-after': '1' } };
}

function answer(path: string | undefined, status: ConsumerStatus): Answer {
  if (path === '/metrics')
    return { code: 200, type: 'text/plain; version=0.0.4; charset=utf-8', body: metricsOf(status) };
  if (path !== '/readyz' && path !== '/healthz')
    return { code: 404, type: 'text/plain', body: 'Try /readyz, /healthz, /metrics or POST /refresh.\n' };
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
