// The folder's records of the versions that have not passed their probation, which all its processes share.
import { errorAdvisingChange } from '../../errors';
import { shortId } from '../../format/keys';
import type { Manifest } from '../../format/manifest';
import { localName, rankOf, type Target } from '../../local/record';
import type { Seen } from '../../local/seen-releases';
import { decisionOf, failedTrialOf, isSameDecision, type RunningTrial, type Trial } from '../../local/trials';
import { commandHint } from '../../manifest/command-hint';
import { isOffered, isWithdrawn } from '../select';
import { type Effect, isStaged, type State, versionsInUse } from '../state';
import { isSameContent, type Turn } from './turn';

const MAX_DEATHS = 3;

/** Takes over what the folder's other processes, and this one's predecessors, have recorded. */
export function adoptTrials({ state }: Turn, seen: Seen): void {
  const recorded = ownTrialsIn(state, seen.trials);
  const isRecorded = ({ target }: Trial): boolean => recorded.some((other) => isSameContent(other.target, target));
  state.runningElsewhere = seen.runningElsewhere;
  state.trials = state.trials.filter((trial) => trial.isRunning || trial.failure !== undefined || isRecorded(trial));
  for (const trial of recorded) {
    const known = state.trials.find(({ target }) => isSameContent(target, trial.target));
    if (!known) setTrial(state, trial);
    else if (!isSameDecision(known.target, trial.target)) setTrial(state, known.isRunning ? known : trial);
    else if (known.failure === undefined && trial.failure !== undefined) setTrial(state, trial);
    else if (trial.deaths > known.deaths) setTrial(state, { ...known, deaths: trial.deaths });
  }
  for (const trial of state.trials) {
    const { target, previous, deaths, failure } = trial;
    if (failure === undefined && previous && deaths >= MAX_DEATHS)
      setTrial(state, {
        ...trial,
        failure: `This worker died ${deaths} times on version ${shortId(target.version.id)}`,
      });
  }
}

function ownTrialsIn({ settings }: State, trials: Trial[]): Trial[] {
  return trials.filter(({ target }) => target.channel === settings.following.channel);
}

/** If a trial's file is lost, `current` still shows that the folder has gone back from its release. */
export function recoverLostTrial({ state }: Turn, live: Target | undefined, current: Target | undefined): void {
  if (!live || current?.insteadOf !== rankOf(live) || hasFailed(state, live) || isSameContent(current, live)) return;
  if (current.dataset !== live.dataset || current.channel !== live.channel) return;
  const failure = `This worker has gone back from version ${shortId(live.version.id)} before`;
  setTrial(state, {
    target: live,
    previous: { ...current, insteadOf: undefined },
    deaths: 0,
    isRunning: false,
    failure,
  });
}

/** Forgets the trials that the channel has left behind, and each way back that it has withdrawn. */
export function reviseTrials({ state }: Turn, manifest: Manifest, current: Target | undefined): void {
  const here = [current, ...versionsInUse(state).map(({ target }) => target)].filter((found) => found !== undefined);
  const matters = ({ target }: Trial): boolean =>
    isOffered(manifest, target) || here.some((other) => isSameContent(other, target));
  const hasEndedWithRollout = (trial: Trial): boolean =>
    trial.byRollout === true && trial.failure === undefined && !isWanted(state, trial.target);
  state.trials = state.trials
    .filter((trial) => matters(trial) && !hasEndedWithRollout(trial))
    .map((trial) =>
      trial.previous && isWithdrawn(manifest, trial.previous) ? { ...trial, previous: undefined } : trial,
    );
  if (state.active && !needsTrial(state, state.active.target)) state.probation = undefined;
}

export function hasFailed({ trials }: State, target: Target | undefined): boolean {
  return failedTrialOf(trials, target) !== undefined;
}

/** This runs before anything is prepared. */
export function avoidFailed(turn: Turn): void {
  const { state } = turn;
  const { live, next, stable } = state.wanted;
  const unlessFailed = (target: Target | undefined): Target | undefined =>
    hasFailed(state, target) ? undefined : target;
  state.wanted = { live: unlessFailed(live), next: unlessFailed(next), stable: unlessFailed(stable) };
  // A release of the same files that is wanted takes the place of the one that failed.
  state.trials = state.trials.filter(
    ({ target, failure }) => failure === undefined || !isSameContent(state.wanted.live, target),
  );
  const { target, failure } = state.trials.findLast((trial) => trial.failure !== undefined) ?? {};
  if (!target || failure === undefined) turn.recover('probation');
  else if (state.problems.probation?.error.message !== failure) {
    const hint = `This worker keeps the version before. ${remedyForFailed(state, target)}`;
    turn.fail('probation', errorAdvisingChange('rejected', failure, { hint }), target);
  }
}

function remedyForFailed(state: State, target: Target): string {
  // After a rollout has been rolled back, `promote` would give its version to every worker at once.
  if (target.release?.wave || isRollingOut(state, target))
    return '`snapset status` shows whether the rollout was rolled back. If so, roll out a fix.';
  const again = commandHint('promote', { channel: target.channel ?? '' }, shortId(target.version.id), '--again');
  return `Publish a fix or roll back. If the version was not at fault, ${again} makes workers try it again.`;
}

export function isRollingOut({ rollout }: State, target: Target): boolean {
  return rollout?.version === target.version.id;
}

/** Whether this process's own settings, or a rollout, call for a probation. */
function isWanted(state: State, target: Target): boolean {
  return state.settings.triesEveryVersion || isRollingOut(state, target);
}

export function needsTrial(state: State, target: Target): boolean {
  if (target.insteadOf !== undefined || state.settings.pull) return false;
  return isWanted(state, target) || trialOf(state, target) !== undefined;
}

/** Marks each version that would be to blame if the process died now. */
export function markRunningTrials(state: State): void {
  const { active, candidates, probation, settings } = state;
  const running = candidates
    .filter((candidate) => ['loading', 'loaded', 'switching'].includes(candidate.step.is) && !isStaged(candidate))
    .map(({ target }) => target);
  if (active && probation && state.phase === 'running') running.push(active.target);
  const suspects = running.filter((target) => needsTrial(state, target) && !hasFailed(state, target));

  for (const target of suspects) {
    const known = trialOf(state, target);
    const previous = target === active?.target ? known?.previous : wayBackFrom(state, target, known);
    const isRecorded = known?.isRunning && (previous === known.previous || isSameContent(previous, known.previous));
    const byRollout = !settings.triesEveryVersion && (known ? known.byRollout : true);
    if (!isRecorded || !isSameDecision(known.target, target))
      setTrial(state, {
        target,
        previous,
        deaths: known?.deaths ?? 0,
        isRunning: true,
        byRollout: byRollout || undefined,
      });
  }
  for (const trial of state.trials) {
    const hasEnded = trial.isRunning && !suspects.some((target) => isSameContent(target, trial.target));
    if (hasEnded) setTrial(state, { ...trial, isRunning: false });
  }
}

/** The last version that passed here. A folder with none goes back to what it ran, or to a rollout's stable version. */
export function wayBackFrom(state: State, incoming: Target, known: Trial | undefined): Target | undefined {
  const { active, lastRun, pulledOver, withdrawnOnDisk, trials, wanted } = state;
  const outgoing = active?.target ?? lastRun;
  const isGone = active ? active.isWithdrawn : withdrawnOnDisk.includes(outgoing?.version.id ?? '');
  const unpassed = trials.find(({ target }) => isSameContent(target, outgoing));
  const stable = isRollingOut(state, incoming) ? wanted.stable : undefined;
  const ran = isGone || hasFailed(state, outgoing) ? undefined : outgoing;
  const choices = unpassed ? [unpassed.previous, stable, ran] : [ran, stable];
  const first = choices.find((choice) => choice !== undefined);
  if (!isSameContent(first, incoming)) return first;
  const isUsable = !active && !withdrawnOnDisk.includes(pulledOver?.version.id ?? '') && !hasFailed(state, pulledOver);
  return known?.previous ?? (isUsable ? pulledOver : undefined) ?? stable;
}

/** The deaths of one release are not held against a later one of the same files. */
export function trialOf({ trials, active }: State, target: Target): Trial | undefined {
  const trial = trials.find((other) => other.failure === undefined && isSameContent(other.target, target));
  return trial && (target === active?.target || isSameDecision(trial.target, target)) ? trial : undefined;
}

export function setTrial(state: State, trial: Trial): void {
  state.trials = [...state.trials.filter(({ target }) => !isSameContent(target, trial.target)), trial];
}

function runningTrials({ trials, active, probation }: State): RunningTrial[] {
  return trials
    .filter(({ isRunning }) => isRunning)
    .map(({ target, deaths }) => ({
      name: localName(target),
      decision: decisionOf(target),
      deaths,
      since: isSameContent(target, active?.target) ? probation?.since : undefined,
    }));
}

/** What makes the folder agree with the state `after`. It has what was known `before`, or what has been `read` since. */
export function trialEffects(before: State, read: Trial[] | undefined, after: State): Effect[] {
  const onDisk = read ? ownTrialsIn(after, read) : before.trials;
  const gone = onDisk.filter((trial) => !after.trials.some(({ target }) => isSameContent(target, trial.target)));
  const changed = after.trials.filter((trial) => !before.trials.includes(trial) && !onDisk.includes(trial));
  // That a process has stopped running a version is no news to the trial's file, which may have been removed.
  const isNews = (trial: Trial): boolean => trial.isRunning || trial.failure !== undefined || read !== undefined;
  const running = runningTrials(after);
  const hasRunningChanged = JSON.stringify(running) !== JSON.stringify(runningTrials(before));
  return [
    ...changed.filter(isNews).map((trial): Effect => ({ type: 'saveTrial', trial })),
    ...(hasRunningChanged ? [{ type: 'recordRunning', running } as const] : []),
    ...gone.map((trial): Effect => ({ type: 'forgetTrial', trial })),
  ];
}
