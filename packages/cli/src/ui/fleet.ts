// The page gets totals and one screenful of workers, so that its cost does not grow with the fleet.
import { groupBy, sha256Hex, type WorkerStatus } from '@snapset/core';
import { type FleetSummary, type StateCounts, WORKER_STATES, type WorkerFilter, type WorkerList } from './api';

const MAX_GROUPS = 12;
const MAX_ERRORS = 8;
const EXAMPLES = 3;

export function summaryOf(workers: WorkerStatus[]): FleetSummary {
  const groups = largestFirst(workers, ({ channel, version }) => `${channel} ${version}`);
  const errors = largestFirst(
    workers.filter(({ error }) => error),
    essenceOfError,
  );
  return {
    states: statesOf(workers),
    groups: groups.slice(0, MAX_GROUPS).map((group) => {
      const [{ channel, version }] = group;
      return { channel, version, workers: group.length, states: statesOf(group) };
    }),
    otherGroups: Math.max(groups.length - MAX_GROUPS, 0),
    errors: errors.slice(0, MAX_ERRORS).map((group) => ({
      kind: sha256Hex(essenceOfError(group[0])),
      code: group[0].error?.code ?? '',
      message: group[0].error?.message ?? '',
      workers: group.length,
      examples: group.slice(0, EXAMPLES).map(({ name }) => name),
    })),
    otherErrors: Math.max(errors.length - MAX_ERRORS, 0),
  };
}

export function findWorkers(workers: WorkerStatus[], filter: WorkerFilter, limit: number): WorkerList {
  const words = (filter.search ?? '').toLowerCase().split(/\s+/).filter(Boolean);
  const matching = workers.filter((worker) => {
    const { name, channel, state, version = '', error } = worker;
    if (state !== (filter.state ?? state)) return false;
    if (filter.error && !(error && sha256Hex(essenceOfError(worker)) === filter.error)) return false;
    const text = [name, channel, state, error?.message].join('\n').toLowerCase();
    // Any short run of digits is somewhere in an id.
    return words.every((word) => text.includes(word) || (word.length >= 4 && version.startsWith(word)));
  });
  const urgency = ({ state }: WorkerStatus): number => WORKER_STATES.indexOf(state);
  return { matches: matching.length, workers: matching.sort((a, b) => urgency(a) - urgency(b)).slice(0, limit) };
}

/** The error's text without what differs between workers: the name, paths, addresses and long numbers. */
function essenceOfError({ name, error }: WorkerStatus): string {
  const particulars = /(?<![\w:/])\/[^\s'",]+|\b\d+(\.\d+){3}(:\d+)?|\b\d{4,}\b/g;
  const message = error?.message ?? '';
  return `${error?.code} ${(name.length > 2 ? message.replaceAll(name, '') : message).replace(particulars, '')}`;
}

function statesOf(workers: WorkerStatus[]): StateCounts {
  const counts = { failing: 0, stale: 0, behind: 0, current: 0, stopped: 0 };
  for (const { state } of workers) counts[state]++;
  return counts;
}

function largestFirst<T>(items: T[], keyOf: (item: T) => string): [T, ...T[]][] {
  return [...groupBy(items, keyOf).values()].sort((a, b) => b.length - a.length);
}
