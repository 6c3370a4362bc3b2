// A new version has to prove itself. If its probes keep failing, the worker goes back by itself.
import type { SnapsetError } from '../../errors';
import { localName, type Target } from '../../local/record';
import { type Active, isApplied, type Probation, type State } from '../state';
import { hasFailed, isRollingOut, needsTrial, setTrial, trialOf } from './trials';
import { isSameContent, type Turn } from './turn';

const PROBE_PAUSE = { minMs: 100, maxMs: 5000, shareOfProbation: 0.1 };
/** A probe may take as long as the probation, and at least this. */
const MIN_PROBE_TIMEOUT_MS = 60_000;

export function beginProbation(turn: Turn, target: Target): void {
  const { state } = turn;
  state.probation = needsTrial(state, target) ? {} : undefined;
  turn.recover('probe');
  // Only a manifest can clear the worker of a failure that it has now left behind.
  if (target.insteadOf === undefined && state.trials.some(({ failure }) => failure !== undefined))
    state.poll.isDue = true;
}

export function decideProbation(turn: Turn): void {
  const { state, clock } = turn;
  const { active, settings } = state;
  if (!active || active.isWithdrawn || !isApplied(state) || hasFailed(state, active.target)) return;
  const rollCall = isRollingOut(state, active.target) ? state.rollout : undefined;
  if (rollCall) state.probation ??= {};
  const { probation } = state;
  if (!probation) {
    // The folder's record outlives this process's pass for as long as another process is still on probation.
    if (active.hasPassed) forgetTrial(state, active);
    return;
  }

  probation.since ??= startOfSharedProbation(turn, active);
  probation.endsAt ??= clock.elapsed + settings.probationMs - (clock.now - probation.since);
  probation.nextProbeAt ??= clock.elapsed + probePauseMs(state);
  if (!settings.hasProbe) {
    answer(state, rollCall);
    if (!rollCall && turn.hasElapsed(probation.endsAt)) pass(state, active);
  } else if (!probation.probing && turn.hasElapsed(probation.nextProbeAt)) {
    const isLast = !rollCall && clock.elapsed >= probation.endsAt;
    const answers = rollCall && { salt: rollCall.salt, rollCall: rollCall.rollCall };
    probation.probing = { startedAt: clock.elapsed, answers, isLast };
    turn.effects.push({ type: 'probe', id: active.id, patienceMs: probeTimeoutMs(state) });
  }
}

/** A process that starts beside others joins their probation. Otherwise a server that recycles them would never pass. */
function startOfSharedProbation({ state, clock }: Turn, { target }: Active): number {
  const others = state.runningElsewhere.filter(({ name }) => name === localName(target));
  return Math.min(clock.now, ...others.map(({ since = clock.now }) => since));
}

function probePauseMs({ settings }: State): number {
  const { minMs, maxMs, shareOfProbation } = PROBE_PAUSE;
  return Math.max(Math.min(maxMs, settings.intervalMs, settings.probationMs * shareOfProbation), minMs);
}

function probeTimeoutMs({ settings }: State): number {
  return Math.max(settings.probationMs, MIN_PROBE_TIMEOUT_MS);
}

/** How long probes may fail. Until the first pass, the application may still be starting. */
function graceMs({ settings, hasPassedProbe }: State): number {
  const { probeGraceMs, probationMs } = settings;
  return hasPassedProbe || probeGraceMs === 0 ? probeGraceMs : Math.max(probationMs, probeGraceMs);
}

function answer(state: State, call: State['answered']): void {
  const { answered } = state;
  const answeredUpTo = answered && answered.salt === call?.salt ? answered.rollCall : 0;
  if (call && call.rollCall > answeredUpTo) state.answered = { salt: call.salt, rollCall: call.rollCall };
}

export function onProbed(turn: Turn, active: Active, error: SnapsetError | undefined): void {
  const { state, clock } = turn;
  const { probation } = state;
  const probing = probation?.probing;
  if (!probation || !probing) return;
  probation.probing = undefined;
  probation.nextProbeAt = clock.elapsed + probePauseMs(state);
  if (error) {
    const hasTimedOut = clock.elapsed - probing.startedAt >= probeTimeoutMs(state) - 1;
    onProbeFailed(turn, active, probation, { error, hasTimedOut });
    return;
  }
  state.hasPassedProbe = true;
  probation.failingSince = undefined;
  turn.recover('probe');
  answer(state, probing.answers);
  if (probing.isLast && !hasFailed(state, active.target)) pass(state, active);
}

function onProbeFailed(
  turn: Turn,
  { target }: Active,
  probation: Probation,
  { error, hasTimedOut }: { error: SnapsetError; hasTimedOut: boolean },
): void {
  const { state, clock } = turn;
  const isFirst = probation.failingSince === undefined;
  probation.failingSince ??= clock.elapsed;
  const graceEndsAt = probation.failingSince + graceMs(state);
  if (!hasTimedOut && clock.elapsed < graceEndsAt) {
    // The grace should not be stretched by the pause between probes.
    probation.nextProbeAt = Math.min(probation.nextProbeAt ?? graceEndsAt, graceEndsAt);
    const message = `${error.message}. The version fails unless a probe passes within ${graceMs(state) / 1000} s`;
    if (isFirst) turn.emit({ type: 'warning', message });
    return;
  }
  const trial = trialOf(state, target);
  if (trial?.previous) setTrial(state, { ...trial, target, failure: error.message });
  else if (state.problems.probe?.error.message !== error.message) turn.fail('probe', error, target);
}

function pass(state: State, active: Active): void {
  state.probation = undefined;
  active.hasPassed = true;
  forgetTrial(state, active);
  state.sweep.isDue = true;
}

function forgetTrial(state: State, { target }: Active): void {
  state.trials = state.trials.filter((trial) => trial.failure !== undefined || !isSameContent(trial.target, target));
}
