import type { ErrorCode, SnapsetError } from '../errors';
import type { SourceStatus } from '../format/report';
import type { Entry } from '../format/tree';
import type { Duration } from '../input/options';
import type { CallOptions } from '../runtime/progress';
import type { FollowOptions } from './options';

/** One whole, verified version on local disk. */
export interface Snapshot {
  /** The version's id. */
  readonly version: string;
  /** Its own folder, which unlike `current` never changes. The files are read-only. */
  readonly dir: string;
  readonly message?: string;
  readonly labels: Record<string, string>;
  /** The absolute path of a file in it. */
  path(...parts: string[]): string;
  entries(): Entry[];
}

export interface ConsumerSettings<T> extends FollowOptions, Pick<CallOptions, 'onProgress'> {
  /** The local folder. */
  dir: string;
  /**
   * Turns a version into what `use` hands out. If it throws, the old version stays, and it is tried again later.
   * The signal aborts if the version is no longer wanted, or the consumer stops.
   */
  load?: (snapshot: Snapshot, context: { signal: AbortSignal }) => T | Promise<T>;
  /** Runs once a version has been replaced and its last `use` has ended. */
  unload?: (value: T, snapshot: Snapshot) => unknown;
  /**
   * Tells an application that reads `current` to take up the version, after each switch. Until it succeeds it is tried
   * again, and the status, the report and `wait` go on naming the version before.
   */
  afterSwitch?: (snapshot: Snapshot, context: { signal: AbortSignal; previous: string | undefined }) => unknown;
  /**
   * Runs every few seconds through the probation, and through a rollout. If it throws or returns false for all of
   * `probeGrace`, the consumer goes back to the last version that passed, and does not try this release again.
   */
  probe?: (value: T, snapshot: Snapshot, context: { signal: AbortSignal }) => unknown;
  // Generated from the table of options: WATCH without PULL
  /** The time between polls, give or take a tenth. It is less during a rollout. Default: `10s`. */
  interval?: Duration;
  /**
   * For this long after a switch, go back to the last good version if probes keep failing or the process dies three
   * times. The default applies only with a probe or in a rollout. Default: `5m`.
   */
  probation?: Duration;
  /**
   * How long probes may fail with no pass in between. A short probation lowers the default to half its own length.
   * Default: `15s`.
   */
  probeGrace?: Duration;
  /** Also collect the dataset's garbage, which needs a publisher's permissions. */
  gc?: boolean;
  /** Count as unhealthy after this long behind the channel, or out of touch with the store. */
  maxStaleness?: Duration;
  /** Write this worker's status to the dataset under this name, and take part in waves. */
  report?: string;
  /** The time between reports when nothing changes. Default: `1m`. */
  reportInterval?: Duration;
  // End of the generated part.
  onEvent?: (event: ConsumerEvent) => void;
}

export type ConsumerEvent =
  /** `current`, and `use`, now give this version. */
  | { type: 'switch'; version: string; previous?: string; dir: string; sequence?: number }
  /** Downloaded and loaded, and waiting for its time. */
  | { type: 'staged'; version: string; activateAt: string }
  /** Files had gone missing or been changed, and are back. */
  | { type: 'repair'; version: string }
  /** Old local versions, or the dataset's retired prefixes, were deleted. */
  | { type: 'collect'; where: 'local' | 'store'; removed: string[] }
  /** There is no version to serve yet. */
  | { type: 'waiting'; message: string }
  /** An update failed. The consumer keeps its version, and tries again. */
  | { type: 'error'; error: SnapsetError; version?: string }
  /** An old manifest was ignored, an update was given up, a source failed, or something on the side failed: a report, a collection, `unload` or a listener. */
  | { type: 'warning'; message: string };

export interface ConsumerStatus {
  state: 'new' | 'starting' | 'ready' | 'stopped';
  healthy: boolean;
  /** Empty for a consumer of a fixed version. */
  channel: string;
  /** What the application runs. */
  version?: string;
  /** When that version was published. */
  publishedAt?: string;
  sequence?: number;
  switchedAt?: string;
  staged?: { version: string; activateAt: string };
  /** When it last knew that it ran the channel's version. */
  syncedAt?: string;
  /** Absent once an update has succeeded. */
  lastError?: { code: ErrorCode; message: string; hint: string; at: string; version?: string };
  /** The mirror that it follows, for as long as the dataset's own URL does not answer. */
  fallback?: string;
  /** The dataset's own URL, and then each `via` and `fallback`, with what has been downloaded from it. */
  sources?: SourceStatus[];
  counts: { polls: number; errors: number; switches: number; fetchedBytes: number };
}

export interface Consumer<T> {
  /**
   * Resolves once a version is ready: the channel's or, if that fails, the last good one on disk. With neither, it
   * keeps trying and emits `error` or `waiting`. Pass a signal to bound the wait; aborting it stops the consumer.
   */
  start(options?: { signal?: AbortSignal }): Promise<void>;
  /** Runs `work` on the active version, which stays loaded and on disk until `work` ends. */
  use<R>(work: (value: T, snapshot: Snapshot) => R | Promise<R>): Promise<R>;
  /** Polls now, and resolves when that update has ended. A failure shows in `lastError`. */
  refresh(): Promise<ConsumerStatus>;
  status(): ConsumerStatus;
  /** Returns a function that removes the listener. An `error` with no listener is not thrown. */
  on<Type extends ConsumerEvent['type']>(
    type: Type,
    listener: (event: Extract<ConsumerEvent, { type: Type }>) => void,
  ): () => void;
  /** Waits for calls to `use`, unloads, and closes everything. The files stay. */
  stop(): Promise<void>;
}
