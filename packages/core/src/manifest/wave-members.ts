import { lifeOf, type Report } from '../format/report';
import { EVERYONE, positionOf, type Rollout } from '../format/rollout';

/** A 0.1.0 worker knows only the channel's release. */
export function takesPartInWaves(report: Report): boolean {
  return report.startedAt !== undefined;
}

export interface Membership {
  position: string;
  /** The first that took it in, from 1. */
  wave: number;
  openedAt: number;
  /** It was failing before. It has the new version only because everyone has. */
  isExcused: boolean;
}

/** Undefined for a worker that no wave has reached. */
export function membershipOf(rollout: Rollout, report: Report): Membership | undefined {
  const position = positionOf(rollout.release.wave.salt, report.name);
  const isExcused = rollout.excused.includes(position);
  const place = takesPartInWaves(report) && !isExcused ? position : EVERYONE;
  const at = rollout.waves.findIndex(({ bound }) => bound !== undefined && place <= bound);
  const openedAt = rollout.waves[at]?.openedAt;
  return openedAt === undefined ? undefined : { position, wave: at + 1, openedAt: Date.parse(openedAt), isExcused };
}

/** One that had stopped or fallen silent before its wave opened is none of the rollout's business. */
export function wasThereFor({ openedAt }: Membership, report: Report): boolean {
  return Date.parse(report.at) + (report.stopped ? 0 : lifeOf(report)) >= openedAt;
}
