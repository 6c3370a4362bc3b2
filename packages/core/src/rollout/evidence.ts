// What the members' reports prove. Every span here is on the controller's own clock, and begins when it saw something:
// so workers' clocks decide nothing, and a controller that takes over bakes the wave again.
import { lifeOf, type Report } from '../format/report';
import type { Rollout } from '../format/rollout';
import type { Failures, Terms } from '../manifest/rollouts';
import { type Membership, membershipOf, takesPartInWaves, wasThereFor } from '../manifest/wave-members';

/** In one wave. A supervisor that keeps restarting a worker may stop it cleanly each time. */
const MOST_RESTARTS = 2;
/** A worker that is late gets one more heartbeat, up to this: the store may only just have come back. */
const LONGEST_GRACE_MS = 6000;
const NAMED_FAILURES = 10;
const PROBLEM_LENGTH = 300;

interface Member extends Membership {
  report: Report;
  /** It was live when its wave opened, or has been heard from since. */
  counts: boolean;
  /** The wave cannot pass without it. One that came later can only fail it, or a busy fleet would never be done. */
  isAwaited: boolean;
  heardAt: number;
  /** When its time to take the version up began. */
  dueFrom: number;
  readySince?: number;
  lateSince?: number;
  /** The start of each of its processes in this wave. */
  lives: Set<string | undefined>;
}

export interface Verdict {
  stage: 'no workers' | 'deserted' | 'updating' | 'baking' | 'baked' | 'confirming' | 'passed';
  /** None of the workers that this wave added is left. */
  isHollow: boolean;
  workers: number;
  ready: number;
  bakeLeftMs?: number;
}

interface Moment {
  now: number;
  elapsed: number;
}

export class Evidence {
  private readonly members = new Map<string, Member>();
  /** By position. One that recovers has still failed. */
  private readonly failed = new Map<string, Rollout['failures'][number]>();
  private sequence = 0;
  private emptySince: number | undefined;
  /** `reportedAt`: the report that each member had by then. */
  private call: { number: number; at: number; reportedAt: Map<string, string> } | undefined;

  constructor(private readonly terms: Terms) {}

  /** `reports` are those of the rollout's channel: at least the members'. */
  observe(rollout: Rollout, reports: Report[], moment: Moment): Verdict {
    const isNewRound = rollout.release.sequence !== this.sequence;
    if (isNewRound) this.beginRound(rollout, moment.elapsed);
    for (const report of reports) this.hear(rollout, report, moment);

    const hasFailed = new Set(this.failuresOf(rollout).failed);
    const live: Member[] = [];
    for (const member of this.members.values()) {
      if (!member.counts || hasFailed.has(member.position)) continue;
      const problem = this.problemOf(member, rollout, moment.elapsed);
      if (problem !== undefined) this.fail(member, problem);
      else if (member.report.stopped) member.isAwaited = false;
      else live.push(member);
    }
    const isOwn = ({ wave }: Member): boolean => wave === rollout.release.wave.number;
    if (isNewRound || !live.some((member) => member.isAwaited && isOwn(member)))
      for (const member of live) member.isAwaited = true;
    const ready = live.filter(({ readySince }) => readySince !== undefined).length;
    return { ...this.stageOf(live, rollout, moment.elapsed), isHollow: !live.some(isOwn), workers: live.length, ready };
  }

  /** The manifest now has this roll call. */
  called(number: number, elapsed: number): void {
    const reportedAt = new Map([...this.members].map(([name, { report }]) => [name, report.at]));
    this.call = { number, at: elapsed, reportedAt };
  }

  /** After an outage: nobody is late for that, and no answer from before it counts. */
  interrupt(): void {
    this.forgetCall();
    for (const member of this.members.values()) member.lateSince = undefined;
  }

  forgetCall(): void {
    this.call = undefined;
  }

  /** With those that the manifest has already. */
  failuresOf(rollout: Rollout): Failures {
    const known = new Set(rollout.failed);
    const added = [...this.failed].filter(([position]) => !known.has(position));
    return {
      failed: [...rollout.failed, ...added.map(([position]) => position)],
      failures: [...rollout.failures, ...added.map(([, failure]) => failure)].slice(0, NAMED_FAILURES),
    };
  }

  private beginRound(rollout: Rollout, elapsed: number): void {
    this.sequence = rollout.release.sequence;
    this.call = undefined;
    this.emptySince = undefined;
    for (const member of this.members.values())
      Object.assign(member, { dueFrom: elapsed, readySince: undefined, lives: new Set([member.report.startedAt]) });
  }

  private hear(rollout: Rollout, report: Report, { now, elapsed }: Moment): void {
    const member = this.members.get(report.name) ?? this.admit(rollout, report, { now, elapsed });
    if (!member) return;
    const before = member.report;
    if (report !== before && JSON.stringify(report) !== JSON.stringify(before)) {
      if (!member.counts || report.startedAt !== before.startedAt || before.stopped)
        Object.assign(member, { dueFrom: elapsed, readySince: undefined });
      Object.assign(member, { report, heardAt: elapsed, counts: true });
      member.lives.add(report.startedAt);
    }
    const isReady = report.version === rollout.release.version && !report.stopped;
    if (!isReady && member.readySince !== undefined) member.dueFrom = elapsed;
    member.readySince = isReady ? (member.readySince ?? elapsed) : undefined;
  }

  private admit(rollout: Rollout, report: Report, { now, elapsed }: Moment): Member | undefined {
    const membership = membershipOf(rollout, report);
    if (!membership || membership.isExcused) return undefined;
    const member = {
      ...membership,
      report,
      counts: wasThereFor(membership, report),
      isAwaited: false,
      heardAt: elapsed - Math.max(now - Date.parse(report.at), 0),
      dueFrom: elapsed,
      lives: new Set([report.startedAt]),
    };
    this.members.set(report.name, member);
    return member;
  }

  private problemOf(member: Member, rollout: Rollout, elapsed: number): string | undefined {
    const { error, stopped, diedOn, heartbeatMs } = member.report;
    // Trouble with the store is no fault of the version. If it lasts, the worker is late.
    if (error && error.code !== 'unreachable') return error.message;
    if (diedOn?.includes(rollout.release.version)) return 'Its process died on this version';
    if (member.lives.size - 1 > MOST_RESTARTS) return 'It keeps restarting';
    const lateness = stopped ? undefined : this.latenessOf(member, rollout, elapsed);
    member.lateSince = lateness === undefined ? undefined : (member.lateSince ?? elapsed);
    const hasHadGrace = elapsed - (member.lateSince ?? elapsed) >= Math.min(heartbeatMs, LONGEST_GRACE_MS);
    return hasHadGrace ? lateness : undefined;
  }

  private latenessOf(member: Member, rollout: Rollout, elapsed: number): string | undefined {
    const { report, heardAt, dueFrom, readySince, isAwaited } = member;
    const { timeoutMs } = this.terms;
    if (elapsed - heardAt > lifeOf(report)) return 'It has fallen silent';
    if (readySince === undefined && elapsed - dueFrom > timeoutMs)
      return `It did not take the version up within --timeout${report.error ? `: ${report.error.message}` : ''}`;
    const isOverdue = this.call && isAwaited && takesPartInWaves(report) && elapsed - this.call.at > timeoutMs;
    if (isOverdue && !this.hasAnswered(member, rollout)) return 'It was silent after the bake, for all of --timeout';
    return undefined;
  }

  private hasAnswered({ report }: Member, rollout: Rollout): boolean {
    const { call } = this;
    if (!call) return false;
    if (!takesPartInWaves(report)) return report.at !== call.reportedAt.get(report.name);
    return report.answered?.salt === rollout.release.wave.salt && report.answered.rollCall >= call.number;
  }

  private fail({ position, report }: Member, problem: string): void {
    this.failed.set(position, { worker: report.name, problem: problem.slice(0, PROBLEM_LENGTH).toWellFormed() });
  }

  private stageOf(live: Member[], rollout: Rollout, elapsed: number): Pick<Verdict, 'stage' | 'bakeLeftMs'> {
    const { bakeMs, timeoutMs } = this.terms;
    const awaited = live.filter(({ isAwaited }) => isAwaited);
    this.emptySince = awaited.length === 0 ? (this.emptySince ?? elapsed) : undefined;
    const lastReady = awaited.reduce((last, { readySince = Infinity }) => Math.max(last, readySince), -Infinity);
    const bakeLeftMs = lastReady + bakeMs - elapsed;
    if (awaited.length === 0 || bakeLeftMs > 0) this.call = undefined;

    if (this.emptySince !== undefined)
      return { stage: elapsed - this.emptySince > timeoutMs ? 'deserted' : 'no workers' };
    if (lastReady === Infinity) return { stage: 'updating' };
    if (bakeLeftMs > 0) return { stage: 'baking', bakeLeftMs };
    if (!this.call) return { stage: 'baked' };
    const isProven = awaited.every((member) => this.hasAnswered(member, rollout));
    return { stage: isProven && live.every(({ lateSince }) => lateSince === undefined) ? 'passed' : 'confirming' };
  }
}
