import { hasCode, type SnapsetError } from '../../errors';
import { localName, type Target } from '../../local/record';
import { withAdviceForCopy } from '../../manifest/copies';
import { retryAfterMsOf } from '../../runtime/retries';
import { backoff } from '../../runtime/runtime';
import type { Chore, Effect, Moment, ProblemKind, State } from '../state';
import type { ConsumerEvent } from '../types';

/** Timers drift from the wall clock over long waits, so a time on it is approached in steps. */
const LONGEST_STEP_MS = 10_000;
const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 5 * 60_000;

/** All that `plan` knows of the world besides the event. `random` is in [0, 1). */
export interface Clock extends Moment {
  random: number;
}

/** One run of `plan`: a copy of the state to change, and what is to be done about it. */
export class Turn {
  readonly state: State;
  readonly effects: Effect[] = [];
  wakeInMs = Number.POSITIVE_INFINITY;

  constructor(
    before: State,
    readonly clock: Clock,
  ) {
    // Deep enough for all that the rules assign to. Targets, steps and lists are replaced, never changed.
    const { poll, upkeep, afterSwitch, sweep, collection, problems, counts, announced, active, candidates } = before;
    this.state = {
      ...before,
      poll: { ...poll },
      upkeep: { ...upkeep },
      afterSwitch: { ...afterSwitch },
      sweep: { ...sweep },
      collection: { ...collection },
      problems: { ...problems },
      counts: { ...counts },
      announced: { ...announced },
      active: active && { ...active },
      rollout: before.rollout && { ...before.rollout },
      probation: before.probation && { ...before.probation },
      candidates: candidates.map((candidate) => ({ ...candidate })),
    };
  }

  /** If not, `plan` runs again when it has. */
  hasElapsed(deadline: number): boolean {
    return this.isOver(deadline - this.clock.elapsed);
  }

  /** Whether a time on the wall clock has come. If it has not, a wake-up is scheduled for it. */
  hasCome(time: number): boolean {
    return this.isOver(Math.min(time - this.clock.now, LONGEST_STEP_MS));
  }

  /** Marks a chore as running, if it should run now. */
  begin(chore: Chore): boolean {
    if (!chore.isDue || chore.isRunning || !this.hasElapsed(chore.retryAt)) return false;
    Object.assign(chore, { isDue: false, isRunning: true });
    return true;
  }

  end(chore: Chore, error?: SnapsetError): void {
    chore.isRunning = false;
    chore.failures = error ? chore.failures + 1 : 0;
    chore.retryAt = error ? this.retryAt(chore.failures, error) : 0;
    chore.isDue ||= error !== undefined;
  }

  retryAt(failures: number, error: SnapsetError): number {
    const firstMs = Math.min(this.state.settings.intervalMs, FIRST_RETRY_MS);
    // A store that was down should be tried again soon after it is back; a broken version can wait longer.
    const mostMs = hasCode(error, 'unreachable', 'access_denied') ? 8 * firstMs : LONGEST_RETRY_MS;
    return this.clock.elapsed + retryAfterMsOf(error) + this.backoff(failures, firstMs, mostMs);
  }

  backoff(failures: number, firstMs: number, mostMs: number): number {
    return backoff({ random: () => this.clock.random }, failures, firstMs, mostMs);
  }

  /** `about` is the version that the error is about, or its id. */
  fail(kind: ProblemKind, given: SnapsetError, about?: Target | string): void {
    const { problems, counts, fallbackUrl, settings, lastManifest } = this.state;
    const error = withAdviceForCopy(given, fallbackUrl ?? settings.following.url, lastManifest);
    const version = typeof about === 'object' ? about.version.id : about;
    const isKnown = problems[kind]?.error.message === error.message && problems[kind].version === version;
    counts.errors++;
    if (!isKnown) problems[kind] = { error, version, at: this.clock.now };
    this.emit({ type: 'error', error, version });
  }

  recover(...kinds: ProblemKind[]): void {
    for (const kind of kinds) delete this.state.problems[kind];
  }

  emit(event: ConsumerEvent): void {
    this.effects.push({ type: 'emit', event });
  }

  /** Emits it unless it was the last of its type. */
  announce(event: ConsumerEvent): void {
    const text = JSON.stringify(event);
    if (this.state.announced[event.type] !== text) this.emit(event);
    this.state.announced[event.type] = text;
  }

  private isOver(remainingMs: number): boolean {
    if (remainingMs > 0) this.wakeInMs = Math.min(this.wakeInMs, remainingMs);
    return remainingMs <= 0;
  }
}

/** Whether both are there, and are the same files. */
export function isSameContent(a: Target | undefined, b: Target | undefined): boolean {
  return a !== undefined && b !== undefined && localName(a) === localName(b);
}

export function activationOf({ release }: Target): number {
  return release?.activateAt ? Date.parse(release.activateAt) : Number.NEGATIVE_INFINITY;
}
