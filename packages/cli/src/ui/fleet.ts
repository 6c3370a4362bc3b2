// The page gets totals and one page of each list, so that its cost does not grow with the fleet.
import { countByState, groupBy, type WorkerStatus } from '@snapset/core';
import {
  type Address,
  type ChannelDetails,
  type Fleet,
  NO_CHANNEL,
  NO_VERSION,
  type VersionGroup,
  WORKER_STATES,
} from './api';
import { groupErrors, type WorkersWithError } from './error-groups';
import { mapPage, pageOf } from './paging';
import { compareNames, search } from './search';

const GROUP_ROWS = 5;

/** One reading of the reports, sorted and grouped once for all the pages that ask. */
export class FleetIndex {
  private readonly workers: WorkerStatus[];
  private readonly groups: VersionGroup[];
  private readonly errors: WorkersWithError[];

  constructor(workers: WorkerStatus[]) {
    const urgency = ({ state }: WorkerStatus): number => WORKER_STATES.indexOf(state);
    this.workers = workers.toSorted((a, b) => urgency(a) - urgency(b) || compareNames(a.name, b.name));
    const live = this.workers.filter(isLive);
    this.groups = [...groupBy(live, ({ channel, version }) => `${channel} ${version}`).values()]
      .map((group) => {
        const [{ channel, version }] = group;
        return { channel, version, workers: group.length, states: countByState(group) };
      })
      .sort((a, b) => b.states.failing - a.states.failing || b.workers - a.workers);
    this.errors = groupErrors(live.filter(({ error }) => error));
  }

  view(address: Address): Fleet {
    return {
      states: countByState(this.workers),
      channels: [...new Set(this.workers.map(({ channel }) => channel || NO_CHANNEL))].sort(compareNames),
      groups: pageOf(this.groups, address, 'groups', GROUP_ROWS),
      errors: mapPage(pageOf(this.errors, address, 'errors', GROUP_ROWS), ({ group }) => group),
      workers: pageOf(this.find(address), address, 'workers'),
    };
  }

  countsOf(channel: string, version: string | undefined): ChannelDetails['workers'] {
    const counts = { live: 0, ready: 0, failing: 0 };
    for (const group of this.groups.filter((each) => each.channel === channel)) {
      counts.live += group.workers;
      counts.failing += group.states.failing;
      if (version !== undefined && group.version === version) counts.ready += group.workers;
    }
    return counts;
  }

  private find({ state, channel, version, error, search: text }: Address): WorkerStatus[] {
    const candidates = error ? (this.errors.find(({ group }) => group.id === error)?.workers ?? []) : this.workers;
    const matching = candidates.filter(
      (worker) =>
        (!state || state === worker.state || (state === 'live' && isLive(worker))) &&
        (!channel || channel === (worker.channel || NO_CHANNEL)) &&
        (!version || (worker.version ?? NO_VERSION).startsWith(version)),
    );
    return search(matching, text, (worker) => [
      worker.channel,
      worker.state,
      worker.error?.code,
      worker.error?.message,
    ]);
  }
}

/** These are the workers that `wait` counts. */
function isLive({ state }: WorkerStatus): boolean {
  return state !== 'stale' && state !== 'stopped';
}
