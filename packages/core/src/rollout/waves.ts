// Who is in each wave, chosen from the live workers. All pure.
import { invalidInput, quote, SnapsetError } from '../errors';
import type { Report } from '../format/report';
import { EVERYONE, positionOf, type Rollout } from '../format/rollout';
import type { Failures, Opening } from '../manifest/rollouts';
import { takesPartInWaves } from '../manifest/wave-members';
import { isPercentage, MAX_LISTED_WORKERS } from './options';

/** This keeps the whole fleet to a thousand polls a second, unless its own intervals are shorter. */
const POLL_MS_PER_PROCESS = 1;
const NOBODY = '0'.repeat(EVERYONE.length);

export interface LiveWorker {
  /** Those of its live processes. */
  reports: Report[];
  isMember: boolean;
  /** It has failed, or keeps restarting. */
  needsReplacing: boolean;
}

/** The wave before the one that is being opened, or that same wave if it is being topped up. */
interface Earlier {
  salt: string;
  bound: string;
}

export function firstOpening(channel: string, salt: string, sizes: string[], live: LiveWorker[]): Opening {
  assertFit(channel, live, sizes);
  assertRising(sizes, live.length);
  const wanted = sizeOfWave(sizes, 1, live);
  return { ...openingOf(sizes, 1, { salt, bound: NOBODY }, live, wanted), failed: [], failures: [] };
}

/** No wave is ever skipped: one that finds nobody to add bakes the members that it has. */
export function nextOpening(rollout: Rollout, live: LiveWorker[], failures: Failures): Opening {
  const sizes = sizesOf(rollout);
  const { wave } = rollout.release;
  const number = wave.number + 1;
  const atLeast = isPercentage(sizes[number - 1] ?? '') ? live.filter(({ isMember }) => isMember).length + 1 : 0;
  const wanted = Math.max(sizeOfWave(sizes, number, live), atLeast);
  return { ...openingOf(sizes, number, wave, live, wanted), ...failures };
}

/** Other workers in place of the members that have gone or failed. Undefined if none is needed, or there is none. */
export function refillOpening(rollout: Rollout, live: LiveWorker[], failures: Failures): Opening | undefined {
  const sizes = sizesOf(rollout);
  const { wave } = rollout.release;
  const wanted = sizeOfWave(sizes, wave.number, live);
  const isFull = live.filter(isStandingMember).length >= wanted;
  if (isFull || !live.some(mayJoin)) return undefined;
  return { ...openingOf(sizes, wave.number, wave, live, wanted), ...failures };
}

export function sizesOf({ waves }: Rollout): string[] {
  return waves.map(({ size }) => size);
}

function workersIn(size: string, live: number): number {
  const amount = Number.parseFloat(size);
  return isPercentage(size) ? Math.ceil((amount * live) / 100) : amount;
}

/** In a small fleet, percentages can round to the same number. Each such wave still adds a worker. */
function sizeOfWave(sizes: string[], number: number, live: LiveWorker[]): number {
  const size = sizes[number - 1] ?? '';
  return Math.max(workersIn(size, live.length), isPercentage(size) ? number : 0);
}

function isStandingMember({ isMember, needsReplacing }: LiveWorker): boolean {
  return isMember && !needsReplacing;
}

function mayJoin({ isMember, needsReplacing, reports }: LiveWorker): boolean {
  return !isMember && !needsReplacing && reports.some(takesPartInWaves);
}

/** Takes workers in the order of their positions, until the wave has as many as are wanted. */
function openingOf(
  sizes: string[],
  number: number,
  { salt, bound: earlierBound }: Earlier,
  live: LiveWorker[],
  wanted: number,
): Omit<Opening, keyof Failures> {
  const processes = live.flatMap(({ reports }) => reports);
  const pollMs = processes.length * POLL_MS_PER_PROCESS;
  if (number === sizes.length) return { wave: { salt, number, bound: EVERYONE }, excused: [], pollMs };

  // A folder's position is that of its first process.
  const positionsOf = (workers: LiveWorker[]): string[] =>
    workers
      .flatMap(({ reports }) =>
        reports
          .filter(takesPartInWaves)
          .map(({ name }) => positionOf(salt, name))
          .sort()
          .slice(0, 1),
      )
      .sort();
  const standing = live.filter(isStandingMember);
  const added = positionsOf(live.filter(mayJoin)).slice(0, Math.max(wanted - standing.length, 0));
  const bound = [earlierBound, ...added].sort().at(-1) as string;
  // New pods fall within a bound in proportion, which is right for a percentage. A count needs a list.
  if (isPercentage(sizes[number - 1] ?? '') || wanted > MAX_LISTED_WORKERS)
    return { wave: { salt, number, bound }, excused: [], pollMs };

  const members = [...positionsOf(standing).filter((position) => position <= bound), ...added];
  const older = live.filter(({ reports }) => reports.every(({ folder }) => folder === undefined));
  const excused = positionsOf(older).filter((position) => position <= bound && !members.includes(position));
  return { wave: { salt, number, bound, members }, excused: excused.slice(0, MAX_LISTED_WORKERS), pollMs };
}

function assertFit(channel: string, live: LiveWorker[], sizes: string[]): void {
  const refuse = (problem: string, remedy: string): never => {
    throw new SnapsetError('not_ready', `Cannot roll out on the channel ${quote(channel)}: ${problem}`, {
      hint: `Nothing was changed. ${remedy}`,
    });
  };
  if (live.length === 0) refuse('no live worker reports on it', 'Run the workers with --report NAME.');
  const shared = live.flatMap(({ reports }) => reports).find(({ sharesName }) => sharesName);
  if (shared) refuse(`two folders report under the name ${quote(shared.name)}`, 'Give each its own --report name.');
  if (!live.some(mayJoin) && sizes.length > 1)
    refuse('its workers are all too old to take part in waves', 'Upgrade some, or use --waves 100%.');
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
