// What a dataset remembers about the job that publishes it: who owns it, and how often it has to run. All pure.
import { isoTime, type Manifest } from '../format/manifest';

/** A run that is dated further ahead than this comes from a wrong clock, and would hide a dead job until that date. */
const MAX_CLOCK_LEAD_MS = 3_600_000;

export interface JobInfo {
  /** Whom to ask about the dataset. */
  owner?: string;
  /** How often a publish has to run. */
  dueEveryMs?: number;
  /** When a publish last ran, even one that found no change. It is given only along with `dueEveryMs`. */
  lastRunAt?: string;
  /** No publish has run for `dueEveryMs`, or the last is dated over an hour ahead. */
  overdue: boolean;
}

/** An option that is left out keeps its value. An empty `owner`, or a `dueEvery` of zero, removes it. */
interface JobChange {
  owner?: string;
  dueEvery?: number;
}

/** It returns the same object if nothing changes. */
export function withJob(manifest: Manifest, change: JobChange): Manifest {
  const owner = (change.owner?.trim() ?? manifest.owner) || undefined;
  const dueEveryMs = (change.dueEvery ?? manifest.dueEveryMs) || undefined;
  if (owner === manifest.owner && dueEveryMs === manifest.dueEveryMs) return manifest;
  return { ...manifest, owner, dueEveryMs, lastRunAt: dueEveryMs === undefined ? undefined : manifest.lastRunAt };
}

/** The same for a publish, which also records that it has run. */
export function withRun(manifest: Manifest, now: number, change: JobChange): Manifest {
  const changed = withJob(manifest, change);
  return changed.dueEveryMs === undefined ? changed : { ...changed, lastRunAt: isoTime(now) };
}

export function jobOf(manifest: Manifest, now: number): JobInfo {
  const { owner, dueEveryMs, mirror } = manifest;
  // No job can publish to an origin that a take-over has frozen.
  if (!dueEveryMs || mirror?.successor) return { owner, overdue: false };
  const lastRun = lastRunOf(manifest, now);
  if (lastRun === undefined) return { owner, dueEveryMs, overdue: true };
  const overdue = now - lastRun >= dueEveryMs || lastRun - now > MAX_CLOCK_LEAD_MS;
  return { owner, dueEveryMs, lastRunAt: isoTime(lastRun), overdue };
}

/** A publish before the dataset had a due time, or by a release before 0.3.0, shows only in what it has changed. */
function lastRunOf({ lastRunAt, log, versions }: Manifest, now: number): number | undefined {
  const changes = [log.findLast(({ action }) => action === 'publish')?.at, versions.at(-1)?.createdAt];
  // A date from a wrong clock must not outlast a later run from a right one.
  const credible = changes.filter((time) => time !== undefined && (!lastRunAt || Date.parse(time) <= now));
  const times = [lastRunAt, ...credible].filter((time) => time !== undefined).map((time) => Date.parse(time));
  return times.length > 0 ? Math.max(...times) : undefined;
}
