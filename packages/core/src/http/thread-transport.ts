import dns from 'node:dns';
import { isIP } from 'node:net';
import { MIB } from '../format/limits';
import { copyBytes, isShared } from '../runtime/bytes';
import { afterIdle } from '../runtime/system';
import type { TaskRunner, TaskSequence } from '../workers/task-runner';
import { addressOf } from './address';
import type { RequestProgress } from './request-progress';
import type { HTTP_TASKS } from './thread-tasks';
import type { Exchange, HttpRequest, Transport, TransportSettings } from './transport';

/** A burst of requests shares one look-up. */
const ADDRESS_LIFE_MS = 1000;

export type HttpRunner = TaskRunner<typeof HTTP_TASKS>;

const recentLookUps = new Map<string, Promise<dns.LookupAddress[]>>();

/** Makes requests on worker threads, so that their bytes and their encryption stay off the calling thread. */
export class ThreadTransport implements Transport {
  constructor(
    private readonly settings: TransportSettings,
    private readonly runner: HttpRunner,
  ) {}

  start({ body, ...request }: HttpRequest, progress: RequestProgress): Exchange {
    const sequence = this.runner.sequence({ isWaiting: true });
    const head = lookUp(addressOf(request.origin).host).then((addresses) => {
      const input = { request: { ...request, addresses }, settings: this.settings, progress };
      return sequence.run('sendRequest', input, ...(body ? [body] : []));
    });
    return {
      head,
      fill: (into) =>
        isShared(into) ? sequence.run('fillFromBody', undefined, into) : this.fillByCopy(sequence, into),
      next: () => sequence.run('nextOfBody', undefined),
      close: () => sequence.close(),
    };
  }

  private async fillByCopy(sequence: TaskSequence<typeof HTTP_TASKS>, into: Buffer): Promise<number> {
    const shared = this.runner.buffers.take(Math.min(into.length, MIB));
    let filled = 0;
    for (let count = shared.length; count === shared.length && filled < into.length; filled += count) {
      count = await sequence.run('fillFromBody', undefined, shared.subarray(0, into.length - filled));
      copyBytes(shared.subarray(0, count), into, filled);
    }
    this.runner.buffers.give(shared);
    return filled;
  }
}

/** Names are looked up on the calling thread, because the application may have changed how that is done. */
async function lookUp(host: string): Promise<dns.LookupAddress[] | undefined> {
  if (isIP(host)) return undefined;
  const recent = recentLookUps.get(host);
  if (recent) return recent;
  const pending = new Promise<dns.LookupAddress[]>((resolve, reject) =>
    dns.lookup(host, { all: true, hints: dns.ADDRCONFIG }, (error, found) => (error ? reject(error) : resolve(found))),
  );
  recentLookUps.set(host, pending);
  afterIdle(ADDRESS_LIFE_MS, () => recentLookUps.delete(host));
  return pending;
}
