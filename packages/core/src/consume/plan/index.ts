// Every rule of a consumer, as one pure function. An event changes the state; then what to do follows from the state
// alone, in this order:
//
//   polls.ts        when to poll, and what a manifest changes
//   candidates.ts   which versions to install and load, and when to switch
//   active.ts       repair, `afterSwitch`, and deleting what is no longer needed
//   probation.ts    probes, giving a version up, and a rollout's roll call
//   pull.ts         when a `pull` is over
//   trials.ts       what the folder's processes share about a probation, and where a worker goes back to
//   rollout.ts      what a worker has to tell a rollout's controller
import { isLater } from '../../local/record';
import { tagOnDisk } from '../select';
import { type Candidate, type Effect, type Event, isBusy, type State, versionsInUse } from '../state';
import { decideActive, decideHousekeeping, onApplied, onRepaired, onSwept } from './active';
import { decideCandidates, onFailed, onLoaded, onSwitched } from './candidates';
import { decidePolls, FRESH_MS, findOnDisk, followTag, onManifest, onPolled } from './polls';
import { decideProbation, onProbed } from './probation';
import { decidePullEnd } from './pull';
import { noteRolloutEvidence } from './rollout';
import { adoptTrials, markRunningTrials, trialEffects } from './trials';
import { type Clock, Turn } from './turn';

export interface Plan {
  state: State;
  effects: Effect[];
  /** When to send a `timer` event, if no other comes first. Infinite for never. */
  wakeInMs: number;
}

export function plan(before: State, event: Event, clock: Clock): Plan {
  const turn = new Turn(before, clock);
  const { state } = turn;
  const seen = 'seen' in event && state.phase !== 'stopped' ? event.seen : undefined;
  if (seen) adoptTrials(turn, seen);
  if (state.phase !== 'stopped') react(turn, event);
  if (state.phase === 'running') {
    decidePolls(turn);
    decideCandidates(turn);
    decideActive(turn);
    decideProbation(turn);
    decideHousekeeping(turn);
    if (isAtRest(state)) answerRefreshes(turn, ({ found }) => found !== undefined);
    if (state.settings.pull) decidePullEnd(turn);
  }
  markRunningTrials(state);
  noteRolloutEvidence(state);
  // Before any load, which may end the process.
  const trials = trialEffects(before, seen?.trials, state);
  // Early, so that nothing else is done while a withdrawn version is still being worked on.
  const kept = new Set(versionsInUse(state).map(({ id }) => id));
  const dropped = new Set(versionsInUse(before).flatMap(({ id }) => (kept.has(id) ? [] : [id])));
  const discards = [...dropped].map((id): Effect => ({ type: 'discard', id }));
  const effects = turn.effects.filter(
    (effect) => effect.type === 'answerRefresh' || !('id' in effect && dropped.has(effect.id)),
  );
  return {
    state,
    effects: [...trials, ...discards, ...effects],
    wakeInMs: state.phase === 'stopped' ? Infinity : turn.wakeInMs,
  };
}

function react(turn: Turn, event: Event): void {
  const { state, clock } = turn;
  switch (event.type) {
    case 'start':
      state.phase = 'running';
      state.startedAt = { now: clock.now, elapsed: clock.elapsed };
      state.diedOn = state.trials.filter(({ deaths }) => deaths > 0).map(({ target }) => target.version.id);
      followTag(state, tagOnDisk(state.settings.following, event.seen));
      findOnDisk(state, event.seen);
      state.poll.lastPollMs = FRESH_MS * (0.5 + clock.random / 2);
      break;
    case 'stop':
      state.phase = 'stopped';
      state.candidates = [];
      break;
    case 'refresh':
      state.refreshes = [...state.refreshes, { id: event.id, poll: state.counts.polls + 1 }];
      state.poll.isDue = true;
      break;
    case 'notified':
      state.poll.isDue = true;
      break;
    case 'polled':
      onPolled(turn, event);
      beginRefreshes(turn);
      break;
    case 'overheard':
      onManifest(turn, event.manifest, event.seen);
      break;
    case 'installed':
    case 'loaded':
    case 'switched':
    case 'damaged':
    case 'failed': {
      // One that was discarded meanwhile has no say.
      const candidate = state.candidates.find(({ id }) => id === event.id);
      if (candidate) reactFor(turn, candidate, event);
      break;
    }
    case 'repaired':
      if (state.active?.id === event.id) onRepaired(turn, state.active, event.outcome);
      break;
    case 'applied':
      if (state.afterSwitch.applying?.id === event.id) onApplied(turn, event.error);
      break;
    case 'probed':
      if (state.active?.id === event.id) onProbed(turn, state.active, event.error);
      break;
    case 'released':
      state.sweep.isDue = true;
      break;
    case 'swept':
      onSwept(turn, event);
      break;
    case 'collected':
      state.collection.isRunning = false;
      break;
    case 'timer':
      break;
  }
}

function reactFor(turn: Turn, candidate: Candidate, event: Event): void {
  if (event.type === 'installed') {
    turn.state.counts.fetchedBytes += event.fetchedBytes ?? 0;
    candidate.wasOnDisk = event.fetchedBytes === undefined;
    candidate.step = { is: 'installed' };
  }
  if (event.type === 'loaded') onLoaded(turn, candidate);
  if (event.type === 'switched') onSwitched(turn, candidate, event.dir, event.conflict);
  // A switch that has begun makes its own check.
  if (event.type === 'damaged' && candidate.step.is === 'loaded') onFailed(turn, candidate, event.error);
  if (event.type === 'failed') onFailed(turn, candidate, event.error);
  // Under fast publishing a worker is never at rest, and yet the update that a refresh began has ended.
  if (candidate.role === 'overtaken' && (event.type === 'switched' || event.type === 'failed'))
    answerRefreshes(turn, ({ found }) => found !== undefined && !isLater(found.live, candidate.target));
}

/** Once its poll has ended, a refresh skips every back-off, and has each file looked at. */
function beginRefreshes({ state }: Turn): void {
  const begins = ({ poll, found }: State['refreshes'][number]): boolean => !found && poll <= state.poll.lastEnded;
  if (!state.refreshes.some(begins)) return;
  state.refreshes = state.refreshes.map((refresh) => (begins(refresh) ? { ...refresh, found: state.wanted } : refresh));
  for (const candidate of state.candidates) {
    candidate.skipsBackoff = isBusy(candidate);
    if (candidate.step.is === 'waiting') candidate.step = { is: 'waiting', until: 0 };
  }
  Object.assign(state.upkeep, { retryAt: 0, isThorough: true });
  state.afterSwitch.retryAt = 0;
}

function isAtRest({ candidates, upkeep, afterSwitch, sweep, collection }: State): boolean {
  return !candidates.some(isBusy) && ![upkeep, afterSwitch, sweep, collection].some(({ isRunning }) => isRunning);
}

function answerRefreshes(turn: Turn, isOver: (refresh: State['refreshes'][number]) => boolean): void {
  const { state } = turn;
  for (const { id } of state.refreshes.filter(isOver)) turn.effects.push({ type: 'answerRefresh', id });
  state.refreshes = state.refreshes.filter((refresh) => !isOver(refresh));
}
