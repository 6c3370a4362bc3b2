// What a dataset remembers about the job that publishes it: who owns it, and how often it has to run. All pure.
import { isoTime, type Manifest } from '../format/manifest';

export interface JobInfo {
  /** Whom to ask about the dataset, as `publish --owner` last gave it. */
  owner?: string;
  /** How often a publish has to run, as `publish --due-every` last gave it. */
  dueEveryMs?: number;
  /** When a publish last ran, even one that found no change. It is recorded only along with `dueEveryMs`. */
  lastRunAt?: string;
  /** No publish has run for `dueEveryMs`. */
  overdue: boolean;
}

/** An option that is left out keeps its value. An empty `owner`, or a `dueEvery` of zero, removes it. */
interface JobChange {
  owner?: string;
  dueEvery?: number;
}

/** Records that a publish has run. It returns the same object if there is nothing to record. */
export function withRun(manifest: Manifest, now: number, change: JobChange): Manifest {
  const owner = (change.owner?.trim() ?? manifest.owner) || undefined;
  const dueEveryMs = (change.dueEvery ?? manifest.dueEveryMs) || undefined;
  const lastRunAt = dueEveryMs === undefined ? undefined : isoTime(now);
  const isSame = owner === manifest.owner && dueEveryMs === manifest.dueEveryMs && lastRunAt === manifest.lastRunAt;
  return isSame ? manifest : { ...manifest, owner, dueEveryMs, lastRunAt };
}

export function jobOf(manifest: Manifest, now: number): JobInfo {
  const { owner, dueEveryMs } = manifest;
  if (!dueEveryMs || !manifest.lastRunAt) return { owner, overdue: false };
  // Releases before 0.3.0 record no run, but the log shows those of their publishes that changed something.
  const lastPublishAt = manifest.log.findLast(({ action }) => action === 'publish')?.at ?? manifest.lastRunAt;
  const lastRun = Math.max(Date.parse(manifest.lastRunAt), Date.parse(lastPublishAt));
  return { owner, dueEveryMs, lastRunAt: isoTime(lastRun), overdue: now - lastRun >= dueEveryMs };
}
