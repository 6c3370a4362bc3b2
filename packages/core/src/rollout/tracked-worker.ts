// What one worker's reports have shown during a rollout. Every time here is on the controller's own clocks, and begins
// when it saw something, so that workers' clocks decide nothing.
import { shortId } from '../format/keys';
import { isStoreTrouble, lifeOf, type Report, type RolloutEvidence } from '../format/report';
import { isLastWave, type Rollout } from '../format/rollout';
import { isMember, takesPartInWaves } from '../manifest/wave-members';
import type { WorkerFacts } from './classify';

/** A process that has missed three heartbeats gets one more, up to this: it retries a failed report that often. */
const LONGEST_GRACE_MS = 6000;
/** One restart is ordinary. A worker that restarts this often within a bake cannot be expected to finish one. */
const UNSTEADY_RESTARTS = 2;
/** How long a wave waits for a member that stopped with a failing probe, in case a supervisor is restarting it. */
const LONGEST_RESTART_MS = 30_000;

export interface Moment {
  /** The wall clock, which is used only to pass over reports from long before the rollout. */
  now: number;
  elapsed: number;
  /** The time for which the controller has had the reports in view. Nobody is late by what it could not see. */
  watched: number;
}

/** A roll call, and the report that each 0.1.0 worker had by then. */
export interface RollCall {
  number: number;
  at: Moment;
  reportedAt: Map<string, string>;
}

interface TrackedProcess {
  report: Report;
  heardAt: number;
  /** It has written a report since the rollout began. */
  isHeard: boolean;
  hasTakenUp: boolean;
}

export class TrackedWorker {
  /** The reports of its live processes, as of the last `update`. */
  live: Report[] = [];
  isMember = false;
  /** The wave cannot pass without it. */
  isAwaited = false;
  /** It has the new version, and has not stopped or restarted since it took it up. */
  hasVersion = false;
  sharesName = false;
  /** Since when it has run the new version in this wave. */
  runningSince: number | undefined;
  private readonly processes = new Map<string, TrackedProcess>();
  private readonly starts = new Set<string | undefined>();
  private error: string | undefined;
  private cameBackFromDeath = false;
  private hasLostProcess = false;
  private dueFrom = 0;
  private answeredCall: RollCall | undefined;
  private lastLookBeforeJoining = -Infinity;
  /** How often it has stopped or restarted on the new version since it last ran for a whole bake. */
  private stops = 0;
  /** How many of those it came back from after its probe had been failing. */
  private unhealthyRestarts = 0;
  /** When it stopped with a failing probe, if it has not come back since. */
  private stoppedUnhealthyAt: number | undefined;
  /** A process has ended with a failing probe since the last `update`. */
  private hasEndedUnhealthy = false;

  constructor(
    readonly id: string,
    /** One of its report names, for messages. It is that of the process at fault, if there is one. */
    public name: string,
  ) {}

  /** Returns whether the report is news. `wasThereBefore`: the controller found it at its first look. */
  hear(rollout: Rollout, report: Report, moment: Moment, wasThereBefore: boolean): boolean {
    const name = report.copyOf ?? report.name;
    const before = this.processes.get(name);
    if (before && !isNewer(report, before.report)) return false;
    const isRecent = !wasThereBefore || report.at > rollout.startedAt;
    const evidence = evidenceIn(report, rollout, isRecent);
    const isSameProcess =
      before !== undefined && !before.report.stopped && before.report.startedAt === report.startedAt;
    const lastOfEnded = report.stopped ? report : !isSameProcess && !before?.report.stopped && before?.report;
    if (lastOfEnded) this.hasEndedUnhealthy ||= evidenceIn(lastOfEnded, rollout, false)?.isProbeFailing === true;
    const hasTakenUp = (isSameProcess && before.hasTakenUp) || evidence?.hasTakenUp === true;
    const ageMs = wasThereBefore && !hasTakenUp ? Math.max(moment.now - Date.parse(report.at), 0) : 0;
    const isHeard = !wasThereBefore || evidence !== undefined;
    this.processes.set(name, { report: { ...report, name }, heardAt: moment.watched - ageMs, isHeard, hasTakenUp });

    const cameBackFromDeath = evidence !== undefined && (report.diedOn ?? []).includes(rollout.release.version);
    if (this.error === undefined && (evidence?.failure !== undefined || cameBackFromDeath)) this.name = name;
    this.error ??= evidence?.failure;
    this.cameBackFromDeath ||= cameBackFromDeath;
    this.hasLostProcess ||= evidence?.hasLostProcess === true;
    this.sharesName ||= isHeard && !report.stopped && report.sharesName === true;
    this.hasVersion ||= hasTakenUp;
    return true;
  }

  /** Takes in what was heard. Returns the group that the worker has left, if it has just stopped or restarted. */
  update(rollout: Rollout, moment: Moment, timeoutMs: number): 'withVersion' | 'withoutVersion' | undefined {
    const processes = [...this.processes.values()];
    const was = { live: this.live.length > 0, member: this.isMember, known: this.starts.size > 0 };
    // A pod that died just before the rollout may have a heartbeat so slow that it would be overdue before it is silent.
    if (was.member && moment.watched - this.dueFrom > timeoutMs)
      for (const process of processes) if (!process.isHeard) process.heardAt = -Infinity;
    const live = processes.filter((process) => !process.report.stopped && !isSilent(process, moment));
    this.live = live.map(({ report }) => report);
    this.isMember = this.live.some((report) => isMember(rollout, report));
    if (!was.member && !this.isMember) this.lastLookBeforeJoining = moment.watched;
    const hasRestarted = was.live && live.length > 0 && this.live.every(({ startedAt }) => !this.starts.has(startedAt));
    for (const { report } of processes) this.starts.add(report.startedAt);
    this.updateBake(rollout, moment, { isFresh: hasRestarted || !was.member });

    const silent = processes.find((process) => isSilentOnVersion(process, moment));
    if (silent && this.error === undefined && !this.cameBackFromDeath) this.name = silent.report.name;

    const isHeard = processes.some((process) => process.isHeard);
    // One that came and went between two looks has left as well.
    const hasGone = live.length === 0 && (was.live || (!was.known && isHeard));
    this.countRestarts(moment, { hasEnded: hasGone || hasRestarted });
    if (!hasGone && !hasRestarted) return undefined;
    // Its place goes to another, so a version that kills before it can be reported must not get to each in turn.
    const mayBeKilled = was.member && isHeard && !isLastWave(rollout) && hasGone && !this.hasStopped();
    // One whose reports had ceased before it was chosen was cut off, or killed by something else.
    const hadCeased = processes.every((process) => isOverdueAt(process, this.lastLookBeforeJoining));
    const hadVersion = this.hasVersion || (mayBeKilled && !hadCeased);
    this.hasVersion = live.some((process) => process.hasTakenUp);
    if (this.isLost(moment)) return undefined;
    return hadVersion ? 'withVersion' : 'withoutVersion';
  }

  /** A liveness check can restart a worker cleanly each time before its probes have failed for long enough to count. */
  private countRestarts({ watched }: Moment, { hasEnded }: { hasEnded: boolean }): void {
    if (hasEnded && this.hasVersion) this.stops++;
    if (hasEnded && this.hasEndedUnhealthy) this.stoppedUnhealthyAt = watched;
    else if (hasEnded) this.isAwaited &&= !this.isUnsteady;
    this.hasEndedUnhealthy = false;
    if (this.stoppedUnhealthyAt === undefined || this.live.length === 0) return;
    this.unhealthyRestarts++;
    this.stoppedUnhealthyAt = undefined;
  }

  /** It keeps stopping on the new version, so another worker has to take its place. */
  get isUnsteady(): boolean {
    return this.stops >= UNSTEADY_RESTARTS;
  }

  /** It stopped a moment ago with a failing probe, and the wave should see whether it comes back. */
  mayBeRestarting({ watched }: Moment): boolean {
    const limits = [...this.processes.values()].map(({ report }) => silenceLimitOf(report));
    return watched - (this.stoppedUnhealthyAt ?? -Infinity) <= Math.min(LONGEST_RESTART_MS, ...limits);
  }

  /** A worker that has now run for a whole bake starts with a clean record. */
  forgetRestarts({ hasBaked, isProbeFailing }: WorkerFacts): void {
    if (!hasBaked || isProbeFailing) return;
    this.stops = 0;
    this.unhealthyRestarts = 0;
  }

  /** `isFresh`: it has just restarted, or become a member. */
  private updateBake({ release: { version } }: Rollout, moment: Moment, { isFresh }: { isFresh: boolean }): void {
    // A process that is starting beside the others has no version yet, and does not set the bake back.
    const hasOtherVersion = this.live.some((report) => report.version !== undefined && report.version !== version);
    const isInterrupted = isFresh || !this.isMember || hasOtherVersion;
    if (isFresh || (isInterrupted && this.runningSince !== undefined)) this.dueFrom = moment.watched;
    if (isInterrupted) this.runningSince = undefined;
    if (this.isMember && this.live.every((report) => report.version === version)) this.runningSince ??= moment.elapsed;
  }

  private hasStopped(): boolean {
    return [...this.processes.values()].every(({ report }) => report.stopped);
  }

  excuseSilence(moment: Moment): void {
    for (const process of this.processes.values()) if (!isSilent(process, moment)) process.heardAt = moment.watched;
  }

  /** A new wave bakes every member again. */
  beginWave(moment: Moment): void {
    this.isAwaited = this.isMember;
    this.dueFrom = moment.watched;
    if (this.runningSince !== undefined) this.runningSince = moment.elapsed;
  }

  facts(rollout: Rollout, moment: Moment, terms: Pick<Rollout, 'bakeMs' | 'timeoutMs'>, call?: RollCall): WorkerFacts {
    const { live, runningSince } = this;
    const isRunning = runningSince !== undefined;
    // A process that starts after its worker has answered does not take the answer back, or a busy fleet would never pass.
    if (call && isRunning && live.every((report) => hasAnswered(report, rollout, call))) this.answeredCall = call;
    const dueFrom = isRunning ? this.isAwaited && call?.at.watched : this.dueFrom;
    return {
      presence: live.length > 0 ? 'live' : this.hasStopped() ? 'stopped' : 'silent',
      error: this.error,
      cameBackFromDeath: this.cameBackFromDeath,
      unhealthyRestarts: this.unhealthyRestarts,
      sharesName: this.sharesName,
      hasLostProcess: this.isLost(moment),
      isRunning,
      hasBaked: isRunning && (call?.at.elapsed ?? moment.elapsed) - runningSince >= terms.bakeMs,
      hasAnswered: call !== undefined && this.answeredCall === call,
      isOverdue: this.isMember && typeof dueFrom === 'number' && this.isLate(moment, dueFrom, terms.timeoutMs),
      isProbeFailing: live.some((report) => report.rollout?.isProbeFailing),
      otherError: live.find(({ error }) => error)?.error?.message,
    };
  }

  /** It knew of the rollout and has been silent for no more than twice the usual time, so it may only be cut off. */
  hasJustFallenSilent(moment: Moment): boolean {
    const isRecent = ({ report, heardAt, isHeard }: TrackedProcess): boolean =>
      isHeard && !report.stopped && moment.watched - heardAt <= 2 * silenceLimitOf(report);
    return this.live.length === 0 && [...this.processes.values()].some(isRecent);
  }

  /** A 0.1.0 worker answers a roll call only with its next heartbeat, however long that takes. */
  private isLate(moment: Moment, dueFrom: number, timeoutMs: number): boolean {
    const isExempt = this.runningSince !== undefined && !this.live.some(takesPartInWaves);
    return !isExempt && moment.watched - dueFrom > timeoutMs;
  }

  private isLost(moment: Moment): boolean {
    return this.hasLostProcess || [...this.processes.values()].some((process) => isSilentOnVersion(process, moment));
  }
}

/** The copy of a last report is read beside the original, and a lagging store can serve an old one. */
function isNewer(report: Report, before: Report): boolean {
  // A copy stays in the store after its process has started again.
  const isOfSameProcess = report.startedAt === before.startedAt;
  if (report.copyOf !== undefined)
    return report.at > before.at || (report.at === before.at && isOfSameProcess && !before.stopped);
  if (report.at !== before.at) return !before.stopped || report.at > before.at || report.startedAt !== before.startedAt;
  return !before.stopped && JSON.stringify(report) !== JSON.stringify(before);
}

function silenceLimitOf(report: Report): number {
  return lifeOf(report) + Math.min(report.heartbeatMs, LONGEST_GRACE_MS);
}

function isSilent({ report, heardAt }: TrackedProcess, { watched }: Moment): boolean {
  return watched - heardAt > silenceLimitOf(report);
}

function isSilentOnVersion(process: TrackedProcess, moment: Moment): boolean {
  return process.hasTakenUp && !process.report.stopped && isSilent(process, moment);
}

function hasAnswered(report: Report, rollout: Rollout, call: RollCall): boolean {
  if (!takesPartInWaves(report)) return report.at !== call.reportedAt.get(report.name);
  return report.answered?.salt === rollout.release.wave.salt && report.answered.rollCall >= call.number;
}

/** Undefined for a report that says nothing about this rollout. */
function evidenceIn(report: Report, rollout: Rollout, isRecent: boolean): RolloutEvidence | undefined {
  if (report.folder === undefined) return isRecent ? inferEvidence(report, rollout) : undefined;
  return report.rollout?.salt === rollout.release.wave.salt ? report.rollout : undefined;
}

/** Releases before 0.3.0 do not say which version an error is about, though their messages often do. */
function inferEvidence(report: Report, rollout: Rollout): RolloutEvidence {
  const { error } = report;
  const { version, wave } = rollout.release;
  const hasTakenUp = report.version === version || (report.inUse ?? []).includes(version);
  const mentions = (id: string): boolean => error?.message.includes(shortId(id)) ?? false;
  const isRefused = isMember(rollout, report) && (mentions(version) || error?.code === 'signature');
  const isAboutVersion = isRefused || (hasTakenUp && !mentions(rollout.stable.version));
  const failure = error && isAboutVersion && !isStoreTrouble(error) ? error.message : undefined;
  return { salt: wave.salt, hasTakenUp, failure };
}

/** The margin is for a slow write, and for the time until the controller next looks. */
function isOverdueAt({ heardAt, report }: TrackedProcess, watched: number): boolean {
  return watched - heardAt > 1.5 * report.heartbeatMs + 1000;
}
