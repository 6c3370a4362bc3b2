import { isLive, type Report } from '../format/report';
import type { Failure, Rollout } from '../format/rollout';
import { groupByWorker, waveOf } from '../manifest/wave-members';

export interface RolloutFailure {
  worker: string;
  problem: string;
}

export interface WaveInfo {
  /** A count or a percentage, of this wave and the earlier ones together. */
  size: string;
  /** Absent if it has not opened. */
  openedAt?: string;
  /** While the rollout runs: the workers that this wave added. One that fell silent on the version is failing. */
  workers?: { ready: number; updating: number; failing: number };
}

export interface RolloutInfo {
  version: string;
  /** What the other workers stay on, and a failure returns everyone to. */
  stable: string;
  /** `running` also if its controller has died. `aborted`: by a rollback. */
  state: 'running' | 'completed' | 'failed' | 'aborted';
  /** The wave's number, counted from 1. */
  wave: number;
  waves: WaveInfo[];
  bakeMs: number;
  startedAt: string;
  by: string;
  ended?: { at: string; by: string; reason: string };
  /** The first ten. */
  failures: RolloutFailure[];
}

/** `reports` are those of its channel. */
export function rolloutInfo(rollout: Rollout, reports: Report[] | undefined, now: number): RolloutInfo {
  const { release, stable, bakeMs, startedAt, by, end, failures } = rollout;
  const counted = end ? undefined : reports;
  const waves = rollout.waves.map(({ size, openedAt }): WaveInfo => {
    return { size, openedAt, workers: counted && openedAt ? { ready: 0, updating: 0, failing: 0 } : undefined };
  });
  for (const all of groupByWorker((counted ?? []).filter(({ stopped }) => !stopped))) {
    const workers = waves[(waveOf(rollout, all) ?? 0) - 1]?.workers;
    const live = all.filter((report) => isLive(report, now));
    const hasFailed = (report: Report): boolean =>
      isLive(report, now) ? report.error !== undefined : report.version === release.version && report.at >= startedAt;
    if (!workers) continue;
    if (all.some(hasFailed)) workers.failing++;
    else if (live.some(({ version }) => version !== release.version)) workers.updating++;
    else if (live.length > 0) workers.ready++;
  }
  return {
    version: release.version,
    stable: stable.version,
    state: end?.outcome ?? 'running',
    wave: release.wave.number,
    waves,
    bakeMs,
    startedAt,
    by,
    ended: end && { at: end.at, by: end.by, reason: end.reason },
    failures: publicFailures(failures),
  };
}

export function publicFailures(failures: Failure[]): RolloutFailure[] {
  return failures.map(({ worker, problem }) => ({ worker, problem }));
}
