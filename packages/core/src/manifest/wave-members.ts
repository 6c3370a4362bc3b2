// Which workers a rollout has given its version to, by their reports. All pure.
import { type Report, workerIdOf } from '../format/report';
import { isInWave, isLastWave, positionOf, type Rollout } from '../format/rollout';
import { groupBy } from '../runtime/collections';

/** A 0.1.0 worker knows only the channel's release. */
export function takesPartInWaves(report: Report): boolean {
  return report.startedAt !== undefined;
}

/** The reports of each worker's processes. */
export function groupByWorker(reports: Report[]): Report[][] {
  return [...groupBy(reports, workerIdOf).values()];
}

/** One process is enough to make its whole folder a member. */
export function isMember(rollout: Rollout, report: Report): boolean {
  if (isLastWave(rollout)) return true;
  if (!takesPartInWaves(report)) return false;
  const hasJoined = report.rollout?.salt === rollout.release.wave.salt && report.rollout.isMember === true;
  return hasJoined || report.version === rollout.release.version || isInWave(rollout, report.name);
}

/** The wave that took in the worker with these reports, from 1. Undefined if none has. */
export function waveOf(rollout: Rollout, reports: Report[]): number | undefined {
  const { salt, number: current } = rollout.release.wave;
  const waves = reports
    .filter((report) => isMember(rollout, report))
    .map((report) => {
      const position = positionOf(salt, report.name);
      const first = rollout.waves.findIndex(({ bound }) => bound !== undefined && position <= bound);
      return first >= 0 && takesPartInWaves(report) ? first + 1 : current;
    });
  return waves.length > 0 ? Math.min(...waves) : undefined;
}
