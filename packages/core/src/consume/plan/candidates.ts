// Which versions to prepare, in what order, and when to switch to one.
import { hasCode, type SnapsetError, unreachable } from '../../errors';
import { shortId } from '../../format/keys';
import { isStoreTrouble } from '../../format/report';
import { isLater, isSameTarget, type Target } from '../../local/record';
import { isSameDecision } from '../../local/trials';
import { selectOnDisk } from '../select';
import { type Candidate, IDLE, isBusy, isStaged, type State } from '../state';
import { FRESH_MS, pollAgain } from './polls';
import { beginProbation } from './probation';
import { mayInstallInPull, obstacleTo, retryInPull } from './pull';
import { avoidFailed, hasFailed, isRollingOut, trialOf, wayBackFrom } from './trials';
import { activationOf, isSameContent, type Turn } from './turn';

/** How long a start waits for the store, so that it serves the version on disk within three seconds. */
const START_PATIENCE_MS = 2000;
/** A load may keep a newer version waiting for three times as long as the last one took, or was allowed. */
const LOAD_PATIENCE = { leastMs: 3000, factor: 3, mostGuessedMs: 15 * 60_000 };

export function decideCandidates(turn: Turn): void {
  const { state } = turn;
  const { next } = state.wanted;
  if (state.settings.pull && state.active) {
    state.candidates = [];
    return;
  }
  // The cut-over needs no poll: the store may be slow, or down.
  if (next && turn.hasCome(activationOf(next))) {
    state.wanted = { live: next };
    state.withdrawnOnDisk = state.withdrawnAfterCutOver;
    if (state.problems.next) state.problems.live = state.problems.next;
  }
  avoidFailed(turn);
  for (const candidate of state.candidates) if (candidate.role !== 'fallback') updateRole(turn, candidate);
  state.candidates = state.candidates.filter((candidate) => isWorthKeeping(turn, candidate));
  addMissing(turn);
  for (const role of ['overtaken', 'live', 'fallback', 'next']) {
    for (const candidate of state.candidates) if (candidate.role === role) advance(turn, candidate);
  }
  if (!state.candidates.some(({ role }) => role === 'live')) turn.recover('live');
  if (!state.candidates.some((candidate) => candidate.role === 'next' && !isStaged(candidate))) turn.recover('next');
}

/** Another release of the same files takes over the work done so far, and ends a back-off. */
function updateRole(turn: Turn, candidate: Candidate): void {
  const { live, next } = turn.state.wanted;
  const target = [live, next].find((wanted) => isSameContent(wanted, candidate.target));
  const { step } = candidate;
  const awaitedLastPoll = isStaged(candidate) && activationOf(candidate.target) > turn.clock.now;
  candidate.role = !target ? 'overtaken' : target === live ? 'live' : 'next';
  // It was made live ahead of its time, and that answer may have been long on its way.
  const isFresh = step.is !== 'loaded' || step.since - turn.state.poll.acceptedFrom <= FRESH_MS;
  if (awaitedLastPoll && candidate.role === 'live' && !isFresh) pollAgain(turn, candidate);
  if (!target || isSameTarget(candidate.target, target)) return;
  // The failure of an earlier rollout of these files says nothing about this one.
  if (!isSameDecision(candidate.target, target) && isRollingOut(turn.state, target)) turn.recover('live');
  Object.assign(candidate, { target, failures: 0 });
  if (candidate.step.is === 'waiting') candidate.step = { is: 'waiting', until: 0 };
}

function isWorthKeeping(turn: Turn, { role, target, step }: Candidate): boolean {
  const { state } = turn;
  const { active, wanted } = state;
  if (hasFailed(state, target)) return false;
  if (role === 'fallback') {
    const isNeeded = !active || hasFailed(state, active.target) || isSameContent(target, neededStable(state));
    return isNeeded && !state.withdrawnOnDisk.includes(target.version.id);
  }
  if (isSameContent(active?.target, target) || isLater(active?.target, target)) return false;
  if (role !== 'overtaken') return role === 'live' || step.is !== 'switching';

  // It is worth finishing only as a step toward the live version.
  if (!wanted.live || isSameContent(active?.target ?? state.lastRun, wanted.live)) return false;
  if (step.is === 'waiting' || activationOf(target) > turn.clock.now) return false;
  if (step.is !== 'loading' || !turn.hasElapsed(step.since + loadPatience(turn))) return true;
  // It may hang, and the newer version be the fix. If it was only slow, the next one gets longer.
  const { factor, mostGuessedMs } = LOAD_PATIENCE;
  state.loadPatienceMs = Math.min(loadPatience(turn) * factor, Math.max(mostGuessedMs, state.lastLoadMs * factor));
  turn.emit({
    type: 'warning',
    message: `Version ${shortId(target.version.id)} is still loading, and gives way to a newer one`,
  });
  return false;
}

function loadPatience({ state }: Turn): number {
  return Math.max(state.loadPatienceMs, LOAD_PATIENCE.leastMs);
}

function addMissing(turn: Turn): void {
  const { state } = turn;
  const { active, wanted } = state;
  const add = (role: Candidate['role'], target: Target | undefined): void => {
    const isThere = state.candidates.some((other) => other.role === role && isSameContent(other.target, target));
    if (!target || isThere || isSameContent(active?.target, target) || isLater(active?.target, target)) return;
    const step = { is: 'waiting', until: 0 } as const;
    state.candidates.push({ id: ++state.lastId, target, role, step, recorded: target, hasWaited: false, failures: 0 });
  };
  const fallBackOn = (target: Target): void => {
    if (!state.withdrawnOnDisk.includes(target.version.id) && !hasFailed(state, target)) add('fallback', target);
  };
  add('live', wanted.live);
  if (!isSameContent(wanted.next, wanted.live) && !state.settings.pull) add('next', wanted.next);
  if (!active && state.onDisk.length > 0 && hasStoreHadItsChance(turn)) {
    for (const target of state.onDisk) fallBackOn(target);
  }
  if (!active && state.standIn) fallBackOn(state.standIn);
  if (active && hasFailed(state, active.target)) {
    const { following } = state.settings;
    const [previous] = selectOnDisk(following, { current: active.target, trials: state.trials }, active.target.dataset);
    if (previous) fallBackOn(previous);
  }
  const stable = neededStable(state);
  if (stable) fallBackOn(stable);
}

/** A rollout's stable version, for a worker that cannot run the new one and has nothing, or only something older. */
function neededStable(state: State): Target | undefined {
  const { active, lastRun, wanted, problems, settings } = state;
  const isRefused = !wanted.live || (problems.live !== undefined && !isStoreTrouble(problems.live.error));
  const hasAsGood = isLater(active?.target ?? lastRun, wanted.stable) || isSameContent(active?.target, wanted.stable);
  return isRefused && !hasAsGood && !settings.pull ? wanted.stable : undefined;
}

/** The store comes first: the version on disk may be the one that crashed this worker, and since rolled back. */
function hasStoreHadItsChance(turn: Turn): boolean {
  const { poll, wanted, problems, startedAt, settings } = turn.state;
  if (settings.pull) return obstacleTo(turn.state)?.mayUseDisk === true;
  if (poll.lastEnded > 0 && (!wanted.live || problems.live)) return true;
  if (!turn.hasElapsed(startedAt.elapsed + START_PATIENCE_MS)) return false;
  if (poll.lastEnded === 0 && !problems.poll) turn.fail('poll', unreachable(settings.following.url, 'no answer yet'));
  return true;
}

function advance(turn: Turn, candidate: Candidate): void {
  const { id, target, role, step } = candidate;
  const others = turn.state.candidates.filter((other) => other !== candidate);
  if (step.is === 'waiting' && mayInstall(turn, candidate, others) && turn.hasElapsed(step.until)) {
    Object.assign(candidate, { step: { is: 'installing' }, recorded: target, hasWaited: false });
    // A way back has no live twin to fetch what it lacks.
    const isWayBack = target.insteadOf !== undefined || isSameContent(target, neededStable(turn.state));
    const mayFetch = role !== 'fallback' || isWayBack || isSameContent(target, turn.state.standIn);
    turn.effects.push({ type: 'install', id, target, offline: !mayFetch });
  }
  if (step.is === 'installed' && (role === 'fallback' || !others.some((other) => isLoadingInTime(turn, other)))) {
    candidate.step = { is: 'loading', since: turn.clock.elapsed };
    turn.effects.push({ type: 'load', id, reportsFirst: isRollingOut(turn.state, target) });
  }
  if (step.is === 'loaded' && role === 'next') {
    candidate.hasWaited = true;
    turn.announce({ type: 'staged', version: target.version.id, activateAt: target.release?.activateAt ?? '' });
  }
  if (step.is === 'loaded' && role !== 'next' && !others.some((other) => other.step.is === 'switching')) {
    const { lastPoll } = step;
    if (lastPoll && turn.state.poll.lastEnded < lastPoll.number && !turn.hasElapsed(lastPoll.until)) return;
    if (turn.state.settings.pull) warnBeforePullSwitches(turn, candidate, lastPoll?.number);
    candidate.step = { is: 'switching' };
    turn.state.upkeep.isRunning = false;
    const pulledOver = turn.state.settings.pull && wayBackFrom(turn.state, target, trialOf(turn.state, target));
    turn.effects.push({ type: 'switch', id, target, recheck: candidate.hasWaited, pulledOver });
  }
}

function warnBeforePullSwitches(turn: Turn, { role }: Candidate, lastPoll: number | undefined): void {
  const { poll, problems } = turn.state;
  const hasMissedPoll = lastPoll !== undefined && (poll.lastEnded < lastPoll || problems.poll !== undefined);
  const missed =
    'The store did not answer the last check of the manifest, so a rollback during the download would have been missed';
  const message = role === 'fallback' ? obstacleTo(turn.state)?.warning : hasMissedPoll && missed;
  if (message) turn.emit({ type: 'warning', message });
}

/** One download at a time, as a rule, and the same files are never prepared twice at once. */
function mayInstall({ state }: Turn, candidate: Candidate, others: Candidate[]): boolean {
  const { role, target } = candidate;
  if (state.settings.pull && !mayInstallInPull(state, candidate)) return false;
  const busy = others.filter(isBusy);
  if (role === 'next') return busy.length === 0;
  if (role !== 'fallback')
    return !busy.some((other) => other.role === 'overtaken' || isSameContent(other.target, target));
  if (busy.some((other) => other.role === 'fallback')) return false;
  const twin = others.find(
    (other) => other.role !== 'next' && other.role !== 'fallback' && isSameContent(other.target, target),
  );
  if (!twin) return true;
  if (twin.step.is === 'waiting') return state.problems.live?.error.code !== 'rejected';
  // Under another index, even the same files need something from the store.
  return twin.step.is === 'installing' && twin.recorded.version.index.sha256 !== target.version.index.sha256;
}

/** One load at a time, unless that one may be hanging. */
function isLoadingInTime(turn: Turn, { step }: Candidate): boolean {
  return step.is === 'loading' && !turn.hasElapsed(step.since + loadPatience(turn));
}

export function onLoaded(turn: Turn, candidate: Candidate): void {
  const { state, clock } = turn;
  const { step, role, target } = candidate;
  if (step.is === 'loading') {
    state.lastLoadMs = clock.elapsed - step.since;
    // A very long one may have been a paused process. It is believed once another has run out of time.
    const mostMs = Math.max(LOAD_PATIENCE.mostGuessedMs, state.loadPatienceMs);
    state.loadPatienceMs = Math.min(state.lastLoadMs * LOAD_PATIENCE.factor, mostMs);
  }
  candidate.step = { is: 'loaded', since: clock.elapsed };
  const getsLastPoll = activationOf(target) - clock.now > FRESH_MS && role === 'next';
  // A pull that changes nothing has no need to look again.
  if (state.settings.pull && candidate.wasOnDisk && isSameContent(state.lastRun, target)) return;
  if (role !== 'fallback' && !getsLastPoll && clock.elapsed - state.poll.acceptedFrom > FRESH_MS)
    pollAgain(turn, candidate);
}

export function onFailed(turn: Turn, candidate: Candidate, error: SnapsetError): void {
  const { id, role, target, step } = candidate;
  if (step.is === 'loaded' || step.is === 'switching') turn.effects.push({ type: 'unload', id });
  if (turn.state.settings.pull && role !== 'fallback' && retryInPull(turn, candidate, error)) return;
  // A retry from the same release would fail the same way; a newer one has not been tried.
  const isOutdated = step.is === 'installing' && !isSameTarget(candidate.recorded, target);
  const until = isOutdated || candidate.skipsBackoff ? 0 : turn.retryAt(++candidate.failures, error);
  Object.assign(candidate, { step: { is: 'waiting', until }, skipsBackoff: false });
  // Incomplete on disk: what keeps the store from filling the gap is the news.
  if (role === 'fallback' && hasCode(error, 'not_found')) return;
  turn.fail(role === 'overtaken' ? 'live' : role, error, target);
}

export function onSwitched(turn: Turn, candidate: Candidate, dir: string, conflict: SnapsetError | undefined): void {
  const { state } = turn;
  const { id, target, recorded, role } = candidate;
  const previous = state.active?.target.version.id;
  state.candidates = state.candidates.filter((other) => other !== candidate);
  state.active = { id, target, switchedAt: turn.clock.now, isWithdrawn: false };
  state.counts.switches++;
  state.upkeep = { ...IDLE, isDue: !isSameTarget(recorded, target), isThorough: false };
  Object.assign(state.afterSwitch, { isDue: true, failures: 0, retryAt: 0 });
  state.sweep.isDue = true;
  turn.recover('fallback', 'upkeep', 'link');
  beginProbation(turn, target);
  if (role === 'fallback') turn.effects.push({ type: 'remember', target, isFromManifest: false });
  else turn.recover('live');
  turn.emit({ type: 'switch', version: target.version.id, previous, dir, sequence: target.release?.sequence });
  if (conflict) turn.fail('link', conflict, target);
}
