// What the page gets from its server. It is no public interface.
import type {
  ChannelInfo,
  DatasetStatus,
  DraftInfo,
  LogEntry,
  MirrorInfo,
  RolloutFailure,
  RolloutInfo,
  TagInfo,
  VersionInfo,
  WorkerStatus,
} from '@snapset/snapset';

export type WorkerState = WorkerStatus['state'];
export type StateCounts = Record<WorkerState, number>;

/** The ones that need attention first. */
export const WORKER_STATES = ['failing', 'stale', 'behind', 'current', 'stopped'] as const satisfies WorkerState[];
export const CHANGE_KINDS = ['added', 'changed', 'removed'] as const;

/** These stand in the address for the dataset at the server's own URL, and for a worker's lack of a channel or version. */
export const OWN_DATASET = '.';
export const NO_CHANNEL = '(fixed version)';
export const NO_VERSION = 'none';

/** The query of the page's address, which holds the whole view. Each list adds `<name>.page` and `<name>.rows`. */
export interface Address {
  /** A path below the server's URL. */
  dataset?: string;
  /** For datasets in the overview, and for workers on a dataset's page. */
  search?: string;
  /** `trouble`, for only the datasets that need attention. */
  show?: string;
  /** A worker's state, or `live`. */
  state?: string;
  channel?: string;
  version?: string;
  /** The id of a group of errors. */
  error?: string;
  /** The comparison: the starts of two ids, a kind of change, and part of a path. */
  from?: string;
  to?: string;
  kind?: string;
  path?: string;
  [paging: `${string}.${'page' | 'rows'}`]: string | undefined;
}

export interface Problem {
  code: string;
  message: string;
  hint: string;
}

/** One page of a list. */
export interface Paged<T> {
  /** The list's name in the address. */
  name: string;
  total: number;
  /** Counted from 1. */
  page: number;
  rows: number;
  defaultRows: number;
  items: T[];
}

/** Something that is read apart from the manifest. With neither field, it is still being read. */
export interface Part<T> {
  /** The last one that could be read. */
  value?: T;
  problem?: Problem;
}

/** `/api/view`, with the page's own query. With neither a dataset nor an overview, nothing has been read yet. */
export interface View {
  url: string;
  /** The server's clock, since the browser's may differ. */
  now: string;
  /** When the store was last read. With a problem, the rest is as of then. */
  readAt?: string;
  problem?: Problem;
  /** There are datasets below the server's URL. */
  hasOverview: boolean;
  overview?: Overview;
  dataset?: DatasetDetails;
}

export interface Overview {
  total: number;
  inTrouble: number;
  workers: StateCounts;
  datasets: Paged<DatasetRow>;
}

export interface DatasetRow {
  /** Its `dataset` in the address. */
  path: string;
  name: string;
  owner?: string;
  channel?: string;
  version?: string;
  publishedAt?: string;
  bytes?: number;
  /** Absent where the reports cannot be listed. */
  workers?: StateCounts;
  /** What needs attention, the worst first. */
  troubles: { text: string; isSevere: boolean }[];
  /** What is going on that does not. */
  notes: string[];
  /** Why it cannot be read. */
  problem?: Problem;
}

export interface DatasetDetails
  extends Pick<
    DatasetStatus,
    'layout' | 'policy' | 'mirrorOf' | 'warnings' | 'owner' | 'dueEveryMs' | 'lastRunAt' | 'overdue'
  > {
  channels: ChannelDetails[];
  fleet: Part<Fleet>;
  versions: Paged<VersionInfo & { places: string[] }>;
  /** Every retained version, newest first. */
  choices: Pick<VersionInfo, 'version' | 'message'>[];
  /** The newest versions whose size is known, oldest first. */
  sizes: VersionSize[];
  comparison?: Comparison;
  history: Part<Paged<HistoryRow>>;
  tags: Part<{ tags: Paged<TagInfo>; warnings: string[] }>;
  drafts: Part<Paged<Omit<DraftInfo, 'parts'> & { parts?: Paged<string> }>>;
  mirrors: Part<Paged<MirrorInfo>>;
}

export interface ChannelDetails extends Omit<ChannelInfo, 'rollout'> {
  live?: VersionInfo;
  /** The live workers, and those of them that run its version or are failing. Absent until the reports are read. */
  workers?: { live: number; ready: number; failing: number };
  rollout?: RolloutDetails;
}

export interface RolloutDetails extends Omit<RolloutInfo, 'failures'> {
  /** How many live workers run its version. Absent until the reports are read. */
  ready?: number;
  failures: Paged<RolloutFailure>;
}

export interface HistoryRow {
  number: number;
  /** Absent if its record is missing or damaged, or `isUnread`. */
  entry?: LogEntry;
  isUnread: boolean;
}

export interface VersionSize {
  version: string;
  at: string;
  files: number;
  bytes: number;
  retained: boolean;
}

export interface Fleet {
  states: StateCounts;
  channels: string[];
  groups: Paged<VersionGroup>;
  errors: Paged<ErrorGroup>;
  /** Those that match the address. */
  workers: Paged<WorkerStatus>;
}

/** The live workers of one channel on one version. */
export interface VersionGroup {
  channel: string;
  version?: string;
  workers: number;
  states: StateCounts;
}

/** The live workers with one error. */
export interface ErrorGroup {
  id: string;
  code: string;
  /** What differs between the workers is replaced by a placeholder. */
  message: string;
  workers: number;
  examples: string[];
}

export interface Comparison extends Part<{ counts: Record<Change['is'], number>; changes: Paged<Change> }> {
  /** As the address had them. */
  asked: Pick<Address, 'from' | 'to'>;
  /** Absent if `to` is the first version, or its predecessor is not known yet. */
  from?: string;
  to: string;
}

export interface Change {
  is: (typeof CHANGE_KINDS)[number];
  path: string;
  /** The sizes are given for files only. */
  bytesBefore?: number;
  bytesAfter?: number;
}
