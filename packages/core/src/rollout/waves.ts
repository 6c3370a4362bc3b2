// Who is in each wave, chosen from the live reports. All pure.
import { invalidInput, quote, SnapsetError } from '../errors';
import type { Report } from '../format/report';
import { EVERYONE, positionOf, type Rollout } from '../format/rollout';
import type { Failures, Opening } from '../manifest/rollouts';
import { membershipOf, takesPartInWaves } from '../manifest/wave-members';
import { isPercentage, MOST_LISTED_WORKERS } from './options';

/** So that the whole fleet makes at most a thousand polls a second, unless its own intervals are shorter. */
const POLL_MS_PER_WORKER = 1;

/** The live workers of a channel, in the order of one rollout. */
interface Queue {
  salt: string;
  live: number;
  /** The positions of those that can be in a wave before the last, lowest first. */
  positions: string[];
  excused: string[];
}

function queueOf(salt: string, live: Report[], isExcused: (report: Report) => boolean): Queue {
  const positionsOf = (reports: Report[]): string[] => reports.map(({ name }) => positionOf(salt, name)).sort();
  return {
    salt,
    live: live.length,
    positions: positionsOf(live.filter((report) => takesPartInWaves(report) && !isExcused(report))),
    excused: positionsOf(live.filter(isExcused)),
  };
}

function workersIn(size: string, live: number): number {
  const amount = Number.parseFloat(size);
  return isPercentage(size) ? Math.ceil((amount * live) / 100) : amount;
}

function openingOf(queue: Queue, number: number, bound: string, failures: Failures): Opening {
  const { salt, live, excused } = queue;
  const pollMs = live * POLL_MS_PER_WORKER;
  return { wave: { salt, number, bound }, excused: excused.slice(0, MOST_LISTED_WORKERS), pollMs, ...failures };
}

/** It takes at least one more worker than the wave before. With none left to take, it is the last. */
function openingAfter(
  queue: Queue,
  sizes: string[],
  before: { number: number; bound: string },
  failures: Failures,
): Opening {
  const { positions } = queue;
  const [number, size = ''] = [before.number + 1, sizes[before.number]];
  const taken = positions.filter((position) => position <= before.bound).length;
  const wanted = Math.min(Math.max(workersIn(size, queue.live), taken + 1), positions.length);
  if (number === sizes.length || wanted === taken) return openingOf(queue, sizes.length, EVERYONE, failures);
  return openingOf(queue, number, positions[wanted - 1] as string, failures);
}

/** `last` is the channel's rollout before this one. A worker that died in it may not be stale yet. */
export function firstOpening(channel: string, salt: string, sizes: string[], live: Report[], last?: Rollout): Opening {
  const isStillDown = ({ name, at }: Report): boolean =>
    last?.end !== undefined && at <= last.end.at && last.failures.some(({ worker }) => worker === name);
  const queue = queueOf(salt, live, (report) => report.error !== undefined || isStillDown(report));
  assertFit(channel, queue, sizes);
  assertRising(sizes, queue.live);
  return openingAfter(queue, sizes, { number: 0, bound: '' }, { failed: [], failures: [] });
}

function assertFit(channel: string, { live, positions, excused }: Queue, sizes: string[]): void {
  const refuse = (problem: string, remedy: string): never => {
    throw new SnapsetError('not_ready', `Cannot roll out on the channel ${quote(channel)}: ${problem}`, {
      hint: `Nothing was changed. ${remedy}`,
    });
  };
  if (live === 0) refuse('no live worker reports on it', 'Run the workers with --report NAME.');
  if (excused.length === live || excused.length > MOST_LISTED_WORKERS) {
    refuse(
      `${excused.length} of its ${live} live workers are failing already`,
      '`snapset status` shows why. If this version is the cure, promote it.',
    );
  }
  if (positions.length === 0 && sizes.length > 1)
    refuse('its healthy workers are all too old to take part in waves', 'Upgrade some, or use --waves 100%.');
}

/** Counts and percentages can be compared only once the fleet is known. Rounding may make two of them equal. */
function assertRising(sizes: string[], live: number): void {
  const counts = sizes.map((size) => Math.min(workersIn(size, live), live));
  const at = counts.findIndex((count, index) => count < (counts[index - 1] ?? 0));
  if (at < 0) return;
  throw invalidInput(
    `Invalid waves: they must rise, and with ${live} live workers ${sizes[at]} is fewer than ${sizes[at - 1]}`,
    'Correct it and try again.',
  );
}

function queueDuring(rollout: Rollout, live: Report[]): Queue {
  const { salt } = rollout.release.wave;
  const isStillDown = ({ name, at }: Report): boolean =>
    at <= rollout.startedAt && rollout.excused.includes(positionOf(salt, name));
  const isFailing = (report: Report): boolean => report.error !== undefined || isStillDown(report);
  return queueOf(salt, live, (report) => isFailing(report) && !membershipOf(rollout, report));
}

export function nextOpening(rollout: Rollout, live: Report[], failures: Failures): Opening {
  const sizes = rollout.waves.map(({ size }) => size);
  return openingAfter(queueDuring(rollout, live), sizes, rollout.release.wave, failures);
}

/** One more worker, for a wave whose own have all gone. Undefined if there is none. */
export function refillOpening(rollout: Rollout, live: Report[], failures: Failures): Opening | undefined {
  const { number, bound } = rollout.release.wave;
  const queue = queueDuring(rollout, live);
  const next = queue.positions.find((position) => position > bound);
  return next === undefined ? undefined : openingOf(queue, number, next, failures);
}
