import { isLive, type Report } from '../format/report';
import type { Rollout } from '../format/rollout';
import { membershipOf, wasThereFor } from '../manifest/wave-members';

export interface RolloutFailure {
  worker: string;
  problem: string;
}

export interface WaveInfo {
  /** A count or a percentage, of this wave and the earlier ones together. */
  size: string;
  /** Absent if it has not opened, or was passed over for want of workers. */
  openedAt?: string;
  /** While the rollout runs: the workers that this wave added. A silent one is failing. */
  workers?: { ready: number; updating: number; failing: number };
}

export interface RolloutInfo {
  version: string;
  /** What the other workers stay on, and a failure returns everyone to. */
  stable: string;
  /** `running` also if its controller has died. `aborted`: by a rollback. */
  state: 'running' | 'completed' | 'failed' | 'aborted';
  /** From 1. */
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
  for (const report of counted ?? []) {
    const membership = membershipOf(rollout, report);
    const workers = membership && waves[membership.wave - 1]?.workers;
    if (!workers || membership.isExcused || report.stopped || !wasThereFor(membership, report)) continue;
    if (report.error || !isLive(report, now)) workers.failing++;
    else if (report.version === release.version) workers.ready++;
    else workers.updating++;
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
    failures,
  };
}
