// A version can make workers stop cleanly, as when it gets their pods evicted. Ordinary churn stops them too, but it
// does not prefer those that have the version.

const FEWEST_DEPARTURES = 3;
const SUSPECT_RATE_RATIO = 10;

/** The workers with the new version, or those without it, over the whole rollout. */
export interface Group {
  /** How many have left. A worker that is back does not count, unless it keeps leaving. */
  departures: number;
  /** The time that each was seen to be live, added up. */
  liveMs: number;
}

export interface Departures {
  withVersion: Group;
  withoutVersion: Group;
  /** The workers that have the version now, and stay. */
  remaining: number;
}

export function isDrivingWorkersAway({ withVersion, withoutVersion, remaining }: Departures): boolean {
  if (withVersion.departures < FEWEST_DEPARTURES || withVersion.departures <= remaining) return false;
  if (withoutVersion.departures === 0) return true;
  const rateOf = ({ departures, liveMs }: Group): number => departures / Math.max(liveMs, 1);
  return rateOf(withVersion) > SUSPECT_RATE_RATIO * rateOf(withoutVersion);
}
