import type { StoredLogEntry, Version } from '../format/manifest';

export interface LogEntry {
  /** Its place in the dataset's history, from 1. Absent from a worker's journal, and if releases before 0.3.0 made all of the last 50. */
  number?: number;
  at: string;
  by: string;
  /** `publish`, `promote`, `rollout`, `rollback`, `pin`, `unpin` or `remove-channel`. In a worker's journal, `switch`. */
  action: string;
  channel: string;
  version: string;
  message?: string;
  /** The switch was scheduled for this time. */
  activateAt?: string;
  /** The channel was pinned after this change. */
  pinned?: boolean;
  /** The version did not go live, because of a pin or a rollout. */
  held?: boolean;
  /** The rollout that this is a step of: `begun`, `last wave`, `completed`, `failed` or `aborted`. */
  rollout?: { version: string; step: string };
  /** The size of a version that was published. */
  files?: number;
  bytes?: number;
  /** Who published the version, and its labels. Among the last 50 entries, only those of retained versions have them. */
  publishedBy?: string;
  labels?: Record<string, string>;
  /** Whether the manifest still retains the version or, in a worker's journal, the folder still has it. */
  retained: boolean;
  /** The list is cut here: the entries just before this one are not shown, or were not kept. */
  isCut?: boolean;
}

/** Stands for entries that were not kept. */
export type Gap = 'gap';

/** A dataset's log and history, or a worker's journal, as it was at one moment. */
export interface LogSource {
  /** How many of the newest entries are shown by default. */
  readonly recentCount: number;
  /** Whether there are more than those. */
  readonly hasOlder: boolean;
  newestFirst(): AsyncGenerator<LogEntry | Gap>;
  /** For each channel, the entry that released what it served. It fails if that cannot be known. */
  servingAt(time: Date, channel: string | undefined): Promise<LogEntry[]>;
}

/** `published` is what is known of the entry's version. */
export function publicLogEntry(
  entry: StoredLogEntry,
  published: Pick<Version, 'by' | 'message' | 'labels'> | undefined,
  retained: boolean,
): LogEntry {
  const { number, at, by, action, channel, version, message, activateAt, pinned, held, files, bytes, rollout } = entry;
  // The log holds only the start of a long message.
  const whole =
    action === 'publish' && message && published?.message?.startsWith(message) ? published.message : message;
  return {
    number,
    at,
    by,
    action,
    channel,
    version,
    message: whole,
    activateAt,
    pinned,
    held,
    rollout: rollout && { version: rollout.version, step: rollout.step },
    files,
    bytes,
    publishedBy: action === 'publish' ? by : published?.by,
    labels: published?.labels,
    retained,
  };
}
