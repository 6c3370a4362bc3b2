// What a dataset remembers about the job that publishes it: who owns it, and how often it has to run. All pure.
import { isoTime, type Manifest } from '../format/manifest';

/** A run that is dated further ahead than this comes from a wrong clock, and would hide a dead job until that date. */
const MAX_CLOCK_LEAD_MS = 3_600_000;

export interface JobInfo {
  /** Whom to ask about the dataset. */
  owner?: string;
  /** How often a publish has to run. */
  dueEveryMs?: number;
  /** When a publish last ran, even one that found no change. Absent until one has run with `dueEveryMs` set. */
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
export function withJob(manifest: Manifest, now: number, change: JobChange): Manifest {
  const owner = (change.owner?.trim() ?? manifest.owner) || undefined;
  const dueEveryMs = (change.dueEvery ?? manifest.dueEveryMs) || undefined;
  if (owner === manifest.owner && dueEveryMs === manifest.dueEveryMs) return manifest;
  if (dueEveryMs === undefined) return { ...manifest, owner, dueEveryMs, dueSince: undefined, lastRunAt: undefined };
  return { ...manifest, owner, dueEveryMs, dueSince: manifest.dueEveryMs ? manifest.dueSince : isoTime(now) };
}

/** The same for a publish, which also records that it has run. */
export function withRun(manifest: Manifest, now: number, change: JobChange): Manifest {
  const changed = withJob(manifest, now, change);
  return changed.dueEveryMs === undefined ? changed : { ...changed, dueSince: undefined, lastRunAt: isoTime(now) };
}

export function jobOf(manifest: Manifest, now: number): JobInfo {
  const { owner, dueEveryMs, dueSince, lastRunAt, mirror } = manifest;
  // No job can publish to an origin that a take-over has frozen.
  if (!dueEveryMs || mirror?.successor) return { owner, overdue: false };
  const recorded = Date.parse(lastRunAt ?? dueSince ?? isoTime(0));
  const since = Math.max(recorded, lastChangeOf(manifest, now));
  const hasRun = lastRunAt !== undefined || since > recorded;
  const overdue = now - since >= dueEveryMs || since - now > MAX_CLOCK_LEAD_MS;
  return { owner, dueEveryMs, ...(hasRun && { lastRunAt: isoTime(since) }), overdue };
}

/** A release before 0.3.0 does not record its runs, so they show only in what they have changed. */
function lastChangeOf({ log, versions }: Manifest, now: number): number {
  const dates = [log.findLast(({ action }) => action === 'publish')?.at, versions.at(-1)?.createdAt];
  const times = dates.filter((date) => date !== undefined).map((date) => Date.parse(date));
  // A date from a wrong clock must not outlast a later run from a right one.
  return Math.max(0, ...times.filter((time) => time <= now));
}
