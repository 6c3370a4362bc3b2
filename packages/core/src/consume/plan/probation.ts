// A new version has to prove itself. If its probe fails, or its process keeps dying, the worker goes back by itself.
import { SnapsetError } from '../../errors';
import { shortId } from '../../format/keys';
import type { Manifest } from '../../format/manifest';
import type { Target } from '../../local/record';
import { failedTrialOf, isSameDecision, type Trial } from '../../local/trials';
import { isOffered, isWithdrawn } from '../select';
import { type Active, type Effect, isApplied, isStaged, type State, versionsInUse } from '../state';
import { isSameContent, type Turn } from './turn';

const MOST_DEATHS = 3;
const PROBE_REST = { leastMs: 100, mostMs: 5000, shareOfProbation: 0.1 };
/** A probe may take as long as the probation, and at least this. */
const LEAST_PROBE_PATIENCE_MS = 60_000;

export function recallTrials({ state }: Turn, trials: Trial[]): void {
  const own = trials.filter(({ target }) => target.channel === state.settings.following.channel);
  state.trials = own.map((trial) => {
    const { target, previous, deaths, failure } = trial;
    if (failure !== undefined || !previous || deaths < MOST_DEATHS) return trial;
    return { ...trial, failure: `This worker died ${deaths} times on version ${shortId(target.version.id)}` };
  });
}

/** What another consumer of the folder has given up, this one gives up too. */
export function adoptFailures({ state }: Turn, trials: Trial[]): void {
  for (const trial of trials) {
    const isNews = trial.failure !== undefined && !failedTrialOf(state.trials, trial.target);
    if (isNews && trial.target.channel === state.settings.following.channel) setTrial(state, trial);
  }
}

/** Forgets the trials that the channel has left behind, and each way back that it has withdrawn. */
export function reviseTrials({ state }: Turn, manifest: Manifest, current: Target | undefined): void {
  const here = [current, ...versionsInUse(state).map(({ target }) => target)].filter((found) => found !== undefined);
  const matters = ({ target }: Trial): boolean =>
    isOffered(manifest, target) || here.some((other) => isSameContent(other, target));
  state.trials = state.trials
    .filter(matters)
    .map((trial) =>
      trial.previous && isWithdrawn(manifest, trial.previous) ? { ...trial, previous: undefined } : trial,
    );
}

export function hasFailed({ trials }: State, target: Target | undefined): boolean {
  return failedTrialOf(trials, target) !== undefined;
}

/** Before anything is prepared. */
export function avoidFailed(turn: Turn): void {
  const { state } = turn;
  const { live, next } = state.wanted;
  state.wanted = { live: hasFailed(state, live) ? undefined : live, next: hasFailed(state, next) ? undefined : next };
  // A release of the same files that is wanted takes the place of the one that failed.
  state.trials = state.trials.filter(
    ({ target, failure }) => failure === undefined || !isSameContent(state.wanted.live, target),
  );
  const { target, failure } = state.trials.findLast((trial) => trial.failure !== undefined) ?? {};
  if (failure === undefined) turn.recover('probation');
  else if (state.problems.probation?.error.message !== failure) {
    const hint =
      'This worker keeps the version before, and does not try that release again. Publish a fix, or roll back.';
    turn.fail('probation', new SnapsetError('rejected', failure, { hint }), target);
  }
}

export function beginProbation(turn: Turn, target: Target): void {
  const { state } = turn;
  state.probation = needsTrial(state, target) ? {} : undefined;
  turn.recover('probe');
  // Only a manifest can clear the worker of a failure that it has now left behind.
  if (target.insteadOf === undefined && state.trials.some(({ failure }) => failure !== undefined))
    state.poll.isDue = true;
}

function needsTrial(state: State, target: Target): boolean {
  if (target.insteadOf !== undefined) return false;
  const isRollingOut = state.rollout?.version === target.version.id;
  return state.settings.triesEveryVersion || isRollingOut || trialOf(state, target) !== undefined;
}

export function decideProbation(turn: Turn): void {
  const { state, clock } = turn;
  const { active, probation, settings } = state;
  if (!active || active.isWithdrawn || !isApplied(state) || hasFailed(state, active.target)) return;
  const { rollout } = state;
  const answers = rollout?.version === active.target.version.id ? rollout : undefined;
  if (!probation || !settings.hasProbe) answer(state, answers);
  if (!probation) return;

  probation.endsAt ??= clock.elapsed + settings.probationMs;
  probation.nextProbeAt ??= clock.elapsed + probeRestMs(state);
  if (!settings.hasProbe) {
    if (turn.hasElapsed(probation.endsAt)) pass(state, active);
  } else if (!probation.probing && turn.hasElapsed(probation.nextProbeAt)) {
    probation.probing = { answers, isLast: clock.elapsed >= probation.endsAt };
    turn.effects.push({
      type: 'probe',
      id: active.id,
      patienceMs: Math.max(settings.probationMs, LEAST_PROBE_PATIENCE_MS),
    });
  }
}

function probeRestMs({ settings }: State): number {
  const { leastMs, mostMs, shareOfProbation } = PROBE_REST;
  return Math.max(Math.min(mostMs, settings.intervalMs, settings.probationMs * shareOfProbation), leastMs);
}

function answer(state: State, call: State['answered']): void {
  const { answered } = state;
  const answeredUpTo = answered && answered.salt === call?.salt ? answered.rollCall : 0;
  if (call && call.rollCall > answeredUpTo) state.answered = { salt: call.salt, rollCall: call.rollCall };
}

export function onProbed(turn: Turn, active: Active, error: SnapsetError | undefined): void {
  const { state, clock } = turn;
  const { endsAt, probing } = state.probation ?? {};
  state.probation = { endsAt, nextProbeAt: clock.elapsed + probeRestMs(state) };
  const trial = trialOf(state, active.target);
  if (!error) {
    turn.recover('probe');
    answer(state, probing?.answers);
    if (probing?.isLast && !hasFailed(state, active.target)) pass(state, active);
  } else if (trial?.previous) setTrial(state, { ...trial, target: active.target, failure: error.message });
  else if (state.problems.probe?.error.message !== error.message) turn.fail('probe', error, active.target);
}

function pass(state: State, { target }: Active): void {
  state.probation = undefined;
  state.trials = state.trials.filter((trial) => !isSameContent(trial.target, target));
  state.sweep.isDue = true;
}

/** Marks each version that would be to blame if the process died now. */
export function markRunningTrials(state: State): void {
  const { active, candidates, probation } = state;
  const isTried = ({ step }: State['candidates'][number]): boolean =>
    ['loading', 'loaded', 'switching'].includes(step.is);
  const running = candidates
    .filter((candidate) => isTried(candidate) && !isStaged(candidate))
    .map(({ target }) => target);
  if (active && probation && state.phase === 'running') running.push(active.target);
  const suspects = running.filter((target) => needsTrial(state, target) && !hasFailed(state, target));

  const outgoing = wayBack(state);
  for (const target of suspects) {
    const known = trialOf(state, target);
    const isIncoming = target !== active?.target && !isSameContent(outgoing, target);
    const previous = isIncoming ? outgoing : known?.previous;
    const isRecorded = known?.isRunning && (previous === known.previous || isSameContent(previous, known.previous));
    if (!isRecorded) setTrial(state, { target, previous, deaths: known?.deaths ?? 0, isRunning: true });
  }
  for (const trial of state.trials) {
    const hasEnded = trial.isRunning && !suspects.some((target) => isSameContent(target, trial.target));
    if (hasEnded) setTrial(state, { ...trial, isRunning: false });
  }
}

function wayBack(state: State): Target | undefined {
  const { active, onDisk, withdrawnOnDisk, trials } = state;
  if (!active) return onDisk.find(({ version }) => !withdrawnOnDisk.includes(version.id));
  const failed = failedTrialOf(trials, active.target);
  return failed ? failed.previous : active.isWithdrawn ? undefined : active.target;
}

/** The deaths of one release are not held against a later one of the same files. */
function trialOf({ trials, active }: State, target: Target): Trial | undefined {
  const trial = trials.find((other) => other.failure === undefined && isSameContent(other.target, target));
  return trial && (target === active?.target || isSameDecision(trial.target, target)) ? trial : undefined;
}

function setTrial(state: State, trial: Trial): void {
  state.trials = [...state.trials.filter(({ target }) => !isSameContent(target, trial.target)), trial];
}

/** What makes the folder agree with `after`. It has `before` and `read` already. */
export function trialEffects(before: Trial[], read: Trial[], after: Trial[]): Effect[] {
  const gone = before.filter((trial) => !after.some(({ target }) => isSameContent(target, trial.target)));
  const changed = after.filter((trial) => !before.includes(trial) && !read.includes(trial));
  return [
    ...gone.map((trial): Effect => ({ type: 'forgetTrial', trial })),
    ...changed.map((trial): Effect => ({ type: 'saveTrial', trial })),
  ];
}
