import type { Manifest } from '../format/manifest';
import { shapeOf } from '../input/option-shapes';
import { callOptions, parseOptions } from '../input/options';
import type { Dataset } from '../manifest/dataset';
import { LOG } from '../options';

export interface LogEntry {
  at: string;
  by: string;
  /** `publish`, `promote`, `rollout`, `rollback`, `pin`, `unpin` or `remove-channel`. */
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
  /** The version's labels, while it is retained. */
  labels?: Record<string, string>;
  /** Whether the version can still be pulled or rolled back to. */
  retained: boolean;
}

export interface LogOptions {
  // Generated from the table of options: LOG
  /** Only this channel's entries. */
  channel?: string;
  /** Only this many of the newest entries. */
  limit?: number;
  // End of the generated part.
  signal?: AbortSignal;
}

export async function log(dataset: Dataset, options: LogOptions = {}): Promise<LogEntry[]> {
  const settings = parseOptions({ ...shapeOf(LOG), signal: callOptions.signal }, options);
  return logOf(await dataset.manifest(settings.signal))
    .filter(({ channel }) => channel === (settings.channel ?? channel))
    .slice(0, settings.limit);
}

export function logOf({ log, versions }: Manifest): LogEntry[] {
  return log.toReversed().map((entry) => {
    const { at, by, action, channel, version, message, activateAt, pinned, held, files, bytes, rollout } = entry;
    const kept = versions.findLast(({ id }) => id === version);
    // The log holds only the start of a long message.
    const whole = action === 'publish' && message && kept?.message?.startsWith(message) ? kept.message : message;
    return {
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
      labels: kept?.labels,
      retained: kept !== undefined,
    };
  });
}
