// What the fleet's reports prove about a wave. A controller that takes over starts from nothing, and bakes it again.
import { type Report, workerIdOf } from '../format/report';
import { type Failure, NAMED_FAILURES, positionOf, type Rollout } from '../format/rollout';
import type { Failures, Terms } from '../manifest/rollouts';
import { type Classification, classify } from './classify';
import { type Departures, isDrivingWorkersAway } from './departures';
import { type Moment, type RollCall, TrackedWorker } from './tracked-worker';
import type { LiveWorker } from './waves';

/** Each of these bakes from its own start. A wave that waited for them all would never end on a busy fleet. */
const MAX_AWAITED_REPLACEMENTS = 3;
/** So many turns by two folders at one report name cannot be one of them replacing the other. */
const TURNS_AT_A_SHARED_NAME = 3;
const PROBLEM_LENGTH = 300;

export interface Verdict {
  /** `baked`: it is time for a roll call. */
  stage: 'no workers' | 'updating' | 'baking' | 'baked' | 'confirming' | 'passed';
  /** Why the rollout has failed, if it has. */
  problem?: string;
  failures: Failures;
  live: LiveWorker[];
  /** The live members that have not failed, and those of them that run the version. */
  workers: number;
  ready: number;
  bakeLeftMs?: number;
}

export class Evidence {
  private readonly workers = new Map<string, TrackedWorker>();
  private readonly classes = new Map<TrackedWorker, Classification>();
  /** A worker that recovers has still failed. */
  private readonly failed = new Map<TrackedWorker, string>();
  /** By report name, the worker that wrote each run of reports. */
  private readonly writers = new Map<string, TrackedWorker[]>();
  private readonly departures: Departures = {
    withVersion: { departures: 0, liveMs: 0 },
    withoutVersion: { departures: 0, liveMs: 0 },
    remaining: 0,
  };
  /** Those that have ever stopped or restarted on the new version. */
  private readonly departed = new Set<TrackedWorker>();
  private last: Moment | undefined;
  private wave = { number: 0, sequence: 0, replacements: 0 };
  /** Since when the wave has lost all the workers that it began with. */
  private desertedSince: number | undefined;
  private call: RollCall | undefined;

  constructor(private readonly terms: Terms) {}

  /** `reports` are all those of the rollout's channel. */
  observe(rollout: Rollout, reports: Report[], moment: Moment): Verdict {
    for (const report of reports) this.hear(rollout, report, moment);
    const joined = this.updateWorkers(rollout, moment);
    this.chooseAwaited(rollout, joined, moment);
    this.last = moment;

    for (const worker of this.workers.values()) {
      const facts = worker.facts(rollout, moment, this.terms, this.call);
      const found = classify(facts);
      worker.forgetRestarts(facts);
      this.classes.set(worker, found);
      if (found.is === 'failed' && !this.failed.has(worker)) this.failed.set(worker, found.problem);
    }
    this.countDepartures();
    const live = [...this.workers.values()].filter((worker) => worker.live.length > 0);
    const members = live.filter((worker) => worker.isMember && !this.failed.has(worker));
    const failures = this.failuresOf(rollout);
    const stage = this.stageOf(members, live.length, moment);
    return {
      ...stage,
      problem: this.problemOf(failures, members.length, moment),
      failures,
      live: live.map((worker) => ({
        reports: worker.live,
        isMember: worker.isMember,
        needsReplacing: this.failed.has(worker) || worker.isUnsteady,
      })),
      workers: members.length,
      ready: members.filter(({ runningSince }) => runningSince !== undefined).length,
    };
  }

  /** The manifest now has this roll call. */
  called(number: number): void {
    const reports = [...this.workers.values()].flatMap(({ live }) => live);
    const reportedAt = new Map(reports.map(({ name, at }) => [name, at]));
    this.call = this.last && { number, at: this.last, reportedAt };
  }

  /** Workers could not report either, so each has its full time to be heard again. */
  afterOutage(): void {
    this.forgetCall();
    for (const worker of this.workers.values()) if (this.last) worker.excuseSilence(this.last);
  }

  /** After an outage, a pin or a gate, no earlier answer counts, and the wave's time starts again. */
  forgetCall(): void {
    this.call = undefined;
    this.desertedSince = undefined;
  }

  /** With those that the manifest has already. */
  failuresOf(rollout: Rollout): Failures {
    const all = this.allFailuresOf(rollout);
    return { ...all, failures: all.failures.slice(0, NAMED_FAILURES) };
  }

  /** The same, with more names than the manifest has room for. */
  allFailuresOf(rollout: Rollout): Failures {
    const positionFor = ({ id }: TrackedWorker): string => positionOf(rollout.release.wave.salt, id);
    const lostNow = [...this.classes].flatMap(([worker, found]) =>
      found.is === 'lost' && !this.failed.has(worker) ? [{ worker, problem: found.problem }] : [],
    );
    const failedNow = [...this.failed].map(([worker, problem]) => ({ worker, problem }));
    const isLossCountedApart = this.terms.maxLost !== undefined;
    const failed = isLossCountedApart ? failedNow : [...failedNow, ...lostNow];
    const lost = isLossCountedApart ? lostNow : [];

    // A lost worker that is heard from again is no longer lost.
    const heard = [...this.workers.values()].filter((worker) => worker.live.length > 0 || this.failed.has(worker));
    const isBack = new Set(rollout.lost?.length ? heard.map(positionFor) : []);
    const lostBefore = (rollout.lost ?? []).filter((position) => !isBack.has(position));
    const backNames = new Set(heard.map(({ name }) => name));
    const named = [
      ...rollout.failures.filter(({ isLost }) => !isLost),
      ...failed.map((each) => failureOf(each)),
      ...rollout.failures.filter(({ isLost, worker }) => isLost && !backNames.has(worker)),
      ...lost.map((each) => ({ ...failureOf(each), isLost: true })),
    ];
    return {
      failed: [...new Set([...rollout.failed, ...failed.map(({ worker }) => positionFor(worker))])],
      lost: [...new Set([...lostBefore, ...lost.map(({ worker }) => positionFor(worker))])],
      failures: firstForEachWorker(named),
    };
  }

  private hear(rollout: Rollout, report: Report, moment: Moment): void {
    const id = workerIdOf(report);
    const worker = this.workers.get(id) ?? new TrackedWorker(id, report.copyOf ?? report.name);
    this.workers.set(id, worker);
    if (!worker.hear(rollout, report, moment, this.last === undefined) || report.stopped) return;
    const writers = this.writers.get(report.name) ?? [];
    if (writers.at(-1) !== worker) this.writers.set(report.name, [...writers, worker]);
    const turns = this.writers.get(report.name) ?? [];
    if (turns.length > TURNS_AT_A_SHARED_NAME && turns.at(-3) === worker && turns.at(-4) === turns.at(-2))
      worker.sharesName = true;
  }

  /** Returns the workers that have just become members. */
  private updateWorkers(rollout: Rollout, moment: Moment): TrackedWorker[] {
    const { departures, last } = this;
    const joined: TrackedWorker[] = [];
    for (const worker of this.workers.values()) {
      const wasMember = worker.isMember;
      const group = worker.hasVersion ? departures.withVersion : departures.withoutVersion;
      if (last && worker.live.length > 0) group.liveMs += moment.watched - last.watched;
      const departure = worker.update(rollout, moment, this.terms.timeoutMs);
      // Nothing tells how long those that had gone before the first look were there.
      if (last && departure === 'withoutVersion') departures.withoutVersion.departures++;
      if (last && departure === 'withVersion') this.departed.add(worker);
      if (worker.isMember && !wasMember) joined.push(worker);
    }
    return joined;
  }

  /** A worker that has failed is counted against its own limit. */
  private countDepartures(): void {
    const workers = [...this.workers.values()].filter((worker) => !this.failed.has(worker));
    const stays = (worker: TrackedWorker): boolean => worker.live.length > 0 && !worker.isUnsteady;
    this.departures.withVersion.departures = workers.filter((each) => this.departed.has(each) && !stays(each)).length;
    this.departures.remaining = workers.filter((each) => each.hasVersion && stays(each)).length;
  }

  /** A wave waits for the workers that it opened with. A pod that starts later can fail it, but does not hold it up. */
  private chooseAwaited({ release }: Rollout, joined: TrackedWorker[], moment: Moment): void {
    const { sequence, wave } = release;
    if (wave.number !== this.wave.number) {
      this.wave = { number: wave.number, sequence, replacements: 0 };
      this.forgetCall();
      for (const worker of this.workers.values()) worker.beginWave(moment);
    } else if (sequence !== this.wave.sequence) {
      const replacements = joined.slice(0, MAX_AWAITED_REPLACEMENTS - this.wave.replacements);
      for (const worker of replacements) worker.isAwaited = true;
      this.wave = { ...this.wave, sequence, replacements: this.wave.replacements + replacements.length };
    }
  }

  private stageOf(members: TrackedWorker[], live: number, moment: Moment): Pick<Verdict, 'stage' | 'bakeLeftMs'> {
    const standing = members.filter((worker) => this.classes.get(worker)?.is !== 'lost');
    const sinceOf = ({ runningSince = Infinity }: TrackedWorker): number => runningSince;
    if (!standing.some(({ isAwaited }) => isAwaited)) {
      this.desertedSince ??= moment.watched;
      const [longestRunning] = standing.toSorted((a, b) => Math.sign(sinceOf(a) - sinceOf(b)) || 0);
      if (longestRunning) longestRunning.isAwaited = true;
    }
    const awaited = standing.filter(({ isAwaited }) => isAwaited);
    const bakedAt = awaited.reduce((last, worker) => Math.max(last, sinceOf(worker)), -Infinity) + this.terms.bakeMs;
    if (awaited.length === 0 || bakedAt > (this.call?.at.elapsed ?? Infinity)) this.call = undefined;

    if (awaited.length === 0) return { stage: 'no workers' };
    if (bakedAt === Infinity) return { stage: 'updating' };
    if (bakedAt > moment.elapsed)
      return { stage: 'baking', bakeLeftMs: Math.min(bakedAt - moment.elapsed, this.terms.bakeMs) };
    this.desertedSince = undefined;
    if (!this.call) return { stage: 'baked' };
    const areWell = awaited.every((worker) => this.classes.get(worker)?.is === 'well');
    // The workers that can still be heard must not stand for a fleet of which most is cut off.
    const cutOff = [...this.workers.values()].filter((worker) => worker.hasJustFallenSilent(moment));
    const mayReturn = (worker: TrackedWorker): boolean => worker.isAwaited && worker.mayBeRestarting(moment);
    const isSettled = areWell && ![...this.workers.values()].some(mayReturn);
    return { stage: isSettled && cutOff.length <= live ? 'passed' : 'confirming' };
  }

  private problemOf({ failed, lost = [] }: Failures, members: number, moment: Moment): string | undefined {
    const { maxFailures, maxLost = 0, timeoutMs, bakeMs } = this.terms;
    if (failed.length > maxFailures) return `${failed.length} ${failed.length === 1 ? 'worker' : 'workers'} failed`;
    if (lost.length > maxLost) return `${lost.length} ${lost.length === 1 ? 'worker was' : 'workers were'} lost`;
    const { withVersion, remaining } = this.departures;
    if (isDrivingWorkersAway(this.departures))
      return `${withVersion.departures} of the ${withVersion.departures + remaining} workers that had the version stopped`;
    const desertedMs = moment.watched - (this.desertedSince ?? moment.watched);
    if (members === 0 && desertedMs > timeoutMs)
      return failed.length > 0 ? 'Every worker failed or left' : 'No live worker was left';
    return desertedMs > 2 * timeoutMs + bakeMs ? 'No worker stayed for the whole bake' : undefined;
  }
}

function failureOf({ worker, problem }: { worker: TrackedWorker; problem: string }): Failure {
  return { worker: worker.name, problem: problem.slice(0, PROBLEM_LENGTH).toWellFormed() };
}

function firstForEachWorker(failures: Failure[]): Failure[] {
  const named = new Map<string, Failure>();
  for (const failure of failures) if (!named.has(failure.worker)) named.set(failure.worker, failure);
  return [...named.values()];
}
