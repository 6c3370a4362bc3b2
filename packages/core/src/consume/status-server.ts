import http from 'node:http';
import { quote } from '../errors';
import { listenOn, parseListen } from '../http/listen';
import { PROMETHEUS_TYPE } from '../runtime/prometheus';
import { systemRuntime } from '../runtime/system';
import { metricsText } from './metrics';
import type { Consumer, ConsumerStatus } from './types';

const REFRESH_REST_MS = 1000;

export interface StatusServer {
  /** Such as `http://127.0.0.1:9464`. */
  url: string;
  close(): Promise<void>;
}

type Served = Pick<Consumer<unknown>, 'status'> & Partial<Pick<Consumer<unknown>, 'refresh'>>;
/** A consumer that is served alone has no name. */
type Named = [dataset: string | undefined, consumer: Served];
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
  return serve(listen, () => [[undefined, consumer]]);
}

/** The same for the datasets of a host, which may change. `?dataset=NAME` narrows any path to those that it names. */
export async function serveStatusOfDatasets(
  consumers: ReadonlyMap<string, Served>,
  listen: number | string,
): Promise<StatusServer> {
  return serve(listen, (names) => {
    const unknown = names.find((name) => !consumers.has(name));
    if (unknown !== undefined) return text(404, `No dataset has the name ${quote(unknown)}.`);
    return [...consumers].filter(([name]) => names.length === 0 || names.includes(name));
  });
}

function serve(listen: number | string, choose: (names: string[]) => Named[] | Answer): Promise<StatusServer> {
  const refreshes = new Refreshes();
  const server = http.createServer(({ method, url = '' }, response) => {
    const [path = '', query] = url.split('?');
    const chosen = choose(new URLSearchParams(query).getAll('dataset'));
    const { code, type, body, headers } = Array.isArray(chosen) ? answer(method, path, chosen, refreshes) : chosen;
    response.writeHead(code, { 'content-type': type, 'cache-control': 'no-store', ...headers }).end(body);
  });
  server.on('close', () => refreshes.cancel());
  return listenOn(server, parseListen(listen));
}

function answer(method: string | undefined, path: string, consumers: Named[], refreshes: Refreshes): Answer {
  if (path === '/refresh' && consumers.every(([, consumer]) => consumer.refresh)) {
    if (method !== 'POST') return { ...text(405, 'Use POST.'), headers: { allow: 'POST' } };
    const ranAtOnce = consumers.map(([, consumer]) => refreshes.request(consumer));
    if (!ranAtOnce.includes(false)) return text(202, 'Polling now.');
    return { ...text(429, 'Polling within a second.'), headers: { 'retry-after': '1' } };
  }
  const statuses = consumers.map(([name, consumer]): [string | undefined, ConsumerStatus] => [name, consumer.status()]);
  if (path === '/metrics')
    return { code: 200, type: PROMETHEUS_TYPE, body: metricsText(statuses, systemRuntime.now()) };
  if (path !== '/readyz' && path !== '/healthz') return text(404, 'Try /readyz, /healthz, /metrics or POST /refresh.');
  const passing = statuses.every(([, status]) => (path === '/readyz' ? status.state === 'ready' : status.healthy));
  const alone = statuses.find(([name]) => name === undefined)?.[1];
  const body = JSON.stringify(alone ?? { datasets: Object.fromEntries(statuses) });
  return { code: passing ? 200 : 503, type: 'application/json', body: `${body}\n` };
}

function text(code: number, line: string): Answer {
  return { code, type: 'text/plain', body: `${line}\n` };
}

/** Refreshes each consumer at most once a second. Requests in between share one refresh at the end of that second. */
class Refreshes {
  private readonly resting = new Map<Served, { isOwed: boolean; cancel(): void }>();

  /** Returns whether it ran at once. */
  request(consumer: Served): boolean {
    const rest = this.resting.get(consumer);
    if (rest) rest.isOwed = true;
    else this.run(consumer);
    return rest === undefined;
  }

  cancel(): void {
    for (const rest of this.resting.values()) rest.cancel();
  }

  private run(consumer: Served): void {
    const cancel = systemRuntime.setTimer(REFRESH_REST_MS, () => {
      if (this.resting.get(consumer)?.isOwed) this.run(consumer);
      else this.resting.delete(consumer);
    });
    this.resting.set(consumer, { isOwed: false, cancel });
    // This fails for a consumer that has not been started yet, which polls as soon as it is.
    consumer.refresh?.().catch(() => {});
  }
}
