// What the page asks its server for. It is no public interface.
import type { DatasetStatus, LogEntry, WorkerStatus } from '@snapset/snapset';

export type WorkerState = WorkerStatus['state'];
export type StateCounts = Record<WorkerState, number>;

/** The ones that need attention first. */
export const WORKER_STATES = ['failing', 'stale', 'behind', 'current', 'stopped'] as const satisfies WorkerState[];

export interface Problem {
  code: string;
  message: string;
  hint: string;
}

/** `/api/overview` */
export interface Overview {
  url: string;
  /** When the manifest was last read. With a problem, the rest is as of then. */
  readAt?: string;
  problem?: Problem;
  status?: Omit<DatasetStatus, 'workers'>;
  log: LogEntry[];
  fleet: FleetSummary | 'reading' | 'unavailable';
}

export interface FleetSummary {
  states: StateCounts;
  /** The largest, by channel and version. */
  groups: { channel: string; version?: string; workers: number; states: StateCounts }[];
  otherGroups: number;
  /** The most common, each with the message of one of its workers. */
  errors: { kind: string; code: string; message: string; workers: number; examples: string[] }[];
  otherErrors: number;
}

export interface WorkerFilter {
  search?: string;
  state?: WorkerState;
  /** A kind from the summary. */
  error?: string;
}

/** `/api/workers`, with a filter and a `limit` */
export interface WorkerList {
  matches: number;
  workers: WorkerStatus[];
}

/** `/api/diff`, with `from`, `to` and a `search` */
export interface Changes {
  counts: Record<Change['is'], number>;
  matches: number;
  changes: Change[];
}

export interface Change {
  is: 'added' | 'changed' | 'removed';
  path: string;
  /** The sizes are given for files only. */
  bytesBefore?: number;
  bytesAfter?: number;
}
