// When to poll, and what a manifest changes. Polling waits for nothing else.
import { errorAdvisingChange, type SnapsetError } from '../../errors';
import { shortId } from '../../format/keys';
import { channelOf, type Manifest } from '../../format/manifest';
import { isLater, type Target } from '../../local/record';
import type { Seen } from '../../local/seen-releases';
import { nothingPublished } from '../../manifest/lookup';
import { retryAfterMsOf } from '../../runtime/retries';
import { type FollowedTag, withTag } from '../options';
import { isWithdrawn, notLiveYet, type Selection, select, selectOnDisk, type Wanted } from '../select';
import { type Candidate, type Event, isBusy, isStaged, type PollAnswer, type State } from '../state';
import { abortAfterSwitch } from './active';
import { readRollout } from './rollout';
import { recoverLostTrial, reviseTrials } from './trials';
import { activationOf, isSameContent, type Turn } from './turn';

/** A switch rests on a manifest that was asked for at most this long before the version was ready, or due. */
export const FRESH_MS = 1000;
/** A worker that cannot reach the store for so long switches anyway. */
const LAST_POLL_PATIENCE_MS = 10_000;
/** How long that poll may take if the process is starting on the version that is `current` already. */
const STARTING_POLL_PATIENCE_MS = 500;
/** During an update, whatever the interval: a withdrawal ends it, and the log must still show one. */
const BUSY_INTERVAL_MS = 10_000;
const LONGEST_BACKOFF_MS = 60_000;
/** A rollout says how often to poll, and that is not signed. */
const SHORTEST_ROLLOUT_INTERVAL_MS = 1000;

export function decidePolls(turn: Turn): void {
  const { poll, wanted, candidates } = turn.state;
  const cutOver = wanted.next && activationOf(wanted.next);
  // One more poll just before a cut-over, so that a rollback cancels it whatever the interval.
  if (cutOver && poll.startedAt.now < cutOver - FRESH_MS && turn.hasCome(cutOver - poll.lastPollMs)) {
    const staged = candidates.find(isStaged);
    // A process that was paused through that second has to wait for the answer.
    if (staged && turn.clock.now >= cutOver) pollAgain(turn, staged);
    else startPoll(turn);
  }
  if (poll.isRunning) return;
  const pollsSooner = poll.failures === 0 && candidates.some(isBusy);
  if (poll.isDue || turn.hasElapsed(poll.nextAt) || (pollsSooner && turn.hasElapsed(poll.endedAt + BUSY_INTERVAL_MS)))
    startPoll(turn);
}

/** Keeps a loaded candidate from switching until a poll that starts now has ended. */
export function pollAgain(turn: Turn, candidate: Candidate): void {
  const { active, onDisk, counts, settings } = turn.state;
  const isRestart = !active && !settings.pull && onDisk.some((target) => isSameContent(target, candidate.target));
  const until = turn.clock.elapsed + (isRestart ? STARTING_POLL_PATIENCE_MS : LAST_POLL_PATIENCE_MS);
  startPoll(turn);
  candidate.step = { is: 'loaded', since: turn.clock.elapsed, lastPoll: { number: counts.polls, until } };
  candidate.hasWaited = true;
}

function startPoll(turn: Turn): void {
  const { poll, counts, active, lastManifest, lastRun } = turn.state;
  const { now, elapsed } = turn.clock;
  counts.polls++;
  Object.assign(poll, { isRunning: true, isDue: false, startedAt: { now, elapsed } });
  const dataset = lastManifest?.dataset ?? lastRun?.dataset;
  turn.effects.push({ type: 'poll', poll: counts.polls, once: skipsRetries(turn), needsAnyVersion: !active, dataset });
}

/** With a version on disk, the first poll is not retried, so that an outage delays the start as little as it can. */
function skipsRetries({ state }: Turn): boolean {
  return state.counts.polls === 1 && state.onDisk.length > 0 && !state.settings.pull;
}

export function onPolled(
  turn: Turn,
  { poll: number, seen, manifest, error, fallback, tag }: Extract<Event, { type: 'polled' }>,
): void {
  const { state, clock } = turn;
  const { poll, settings } = state;
  const { following } = settings;
  if (number !== state.counts.polls) return;
  poll.isDue ||= error !== undefined && skipsRetries(turn) && retryAfterMsOf(error) === 0;
  state.isSyncDue = false;
  state.collection.manifest = undefined;
  if (!error) noteSource(turn, fallback);
  // A mirror may only be behind with the tag.
  if (manifest && (tag || !fallback)) followTag(state, tag);
  findOnDisk(state, seen, manifest?.dataset);

  const failure = error ?? (!manifest && !mayWaitForPublish(state) ? nothingPublished(following.url) : undefined);
  if (failure) turn.fail('poll', failure);
  else turn.recover('poll');
  if (manifest) onManifest(turn, manifest, seen, { isFromFallback: fallback !== undefined });
  else if (!failure) awaitFirstPublish(turn);
  if (state.isSyncDue) poll.acceptedFrom = poll.startedAt.elapsed;

  // A refused manifest is no failed poll: its replacement should be seen as soon as any other.
  poll.failures = failure ? poll.failures + 1 : 0;
  const intervalMs = intervalOf(state);
  const mostMs = Math.max(intervalMs, Math.min(8 * intervalMs, LONGEST_BACKOFF_MS));
  const restMs = failure
    ? turn.backoff(poll.failures + 1, intervalMs, mostMs)
    : intervalMs * (0.9 + 0.2 * clock.random);
  Object.assign(poll, {
    isRunning: false,
    lastEnded: number,
    endedAt: clock.elapsed,
    nextAt: clock.elapsed + retryAfterMsOf(failure) + restMs,
  });
  state.upkeep.isDue = true;
  state.sweep.isDue ||= !settings.pull || (state.wanted.live !== undefined && !state.candidates.some(isBusy));
}

function noteSource(turn: Turn, fallback: PollAnswer['fallback']): void {
  const { state } = turn;
  const { url } = state.settings.following;
  if (fallback && state.fallbackUrl === undefined)
    turn.emit({ type: 'warning', message: `${fallback.reason}. This worker fell back to ${fallback.url}` });
  if (!fallback && state.fallbackUrl !== undefined)
    turn.emit({ type: 'warning', message: `${url} answers again, so this worker has left its fallback` });
  state.fallbackUrl = fallback?.url;
}

export function followTag(state: State, tag: FollowedTag | undefined): void {
  state.settings = { ...state.settings, following: withTag(state.settings.following, tag) };
}

export function findOnDisk(state: State, seen: Seen, dataset = state.lastManifest?.dataset): void {
  if (state.active) return;
  const { following } = state.settings;
  const { trials } = state;
  state.onDisk = selectOnDisk(following, { ...seen, trials }, dataset);
  [state.lastRun] = selectOnDisk(following, { current: seen.current, trials }, dataset);
  [state.pulledOver] = selectOnDisk(following, { current: seen.pulledOver, trials: [] }, dataset);
}

function mayWaitForPublish({ active, settings }: State): boolean {
  return !active && !settings.pull;
}

function intervalOf({ settings, rollout }: State): number {
  if (!rollout) return settings.intervalMs;
  return Math.min(settings.intervalMs, Math.max(rollout.pollMs, SHORTEST_ROLLOUT_INTERVAL_MS));
}

export function onManifest(turn: Turn, manifest: Manifest, seen: Seen, { isFromFallback = false } = {}): void {
  const { state } = turn;
  const knowledge = { ...seen, active: state.active?.target, isChannelRemoved: state.isChannelRemoved };
  const offered = select(manifest, state.settings.following, knowledge, turn.clock.now);
  // A mirror is expected to be behind, so that is no sign of a replay, or of a version that has gone.
  const isLagging =
    offered.is === 'old' || (offered.is === 'refused' && offered.error.code === 'not_found' && state.active);
  const selection: Selection = isFromFallback && isLagging ? { is: 'old' } : offered;
  state.lastManifest = {
    dataset: manifest.dataset,
    home: manifest.home,
    mirror: manifest.mirror,
    selection: selection.is,
  };
  state.standIn = isFromFallback && selection.is === 'old' ? standInFrom(turn, manifest, seen) : undefined;
  if (selection.is !== 'old') readRollout(state, manifest, selection);
  switch (selection.is) {
    case 'chosen': {
      const { live, next, stable } = selection;
      recoverLostTrial(turn, live, seen.current);
      // `current` would refuse the switch, and the status would then name a version that it does not have.
      const isPassed = isLater(seen.current, live) && !isSameContent(seen.current, live);
      follow(turn, manifest, { live: isPassed ? undefined : live, next, stable });
      reviseTrials(turn, manifest, seen.current);
      if (isFromFallback) state.collection.manifest = undefined;
      findOnDisk(state, seen);
      break;
    }
    case 'old': {
      dropWithdrawn(turn, manifest);
      const message = `The ${isFromFallback ? 'fallback' : 'store'} serves an older manifest than this folder has seen`;
      if (selection.error) turn.fail('manifest', selection.error);
      else turn.announce({ type: state.active ? 'warning' : 'waiting', message });
      break;
    }
    case 'no channel':
      state.wanted = {};
      state.isChannelRemoved = selection.wasRemoved;
      if (mayWaitForPublish(state)) awaitFirstPublish(turn);
      else turn.fail('manifest', selection.error);
      break;
    case 'refused': {
      if (selection.isNewer) state.wanted = {};
      const released = channelOf(manifest, state.settings.following.channel ?? '')?.release.version;
      turn.fail('manifest', selection.error, state.rollout?.isMember ? state.rollout.version : released);
      break;
    }
  }
}

/** A folder that has only heard of a later release, and has never had it, may start on what the mirror has. */
function standInFrom({ state, clock }: Turn, manifest: Manifest, seen: Seen): Target | undefined {
  if (state.active || state.isChannelRemoved) return undefined;
  const selection = select(manifest, state.settings.following, { ...seen, sequences: {} }, clock.now);
  const live = selection.is === 'chosen' ? selection.live : undefined;
  return live && state.followed && isWithdrawn(state.followed, live) ? undefined : live;
}

/** Another user of the folder may be further on. A manifest that is old to the folder can then be news to this one. */
function dropWithdrawn({ state }: Turn, manifest: Manifest): void {
  const standing = (target: Target | undefined): Target | undefined =>
    target && !isWithdrawn(manifest, target) ? target : undefined;
  const { live, next, stable } = state.wanted;
  state.wanted = { live: standing(live), next: standing(next), stable: standing(stable) };
  state.candidates = state.candidates.filter(({ role, target }) => role === 'fallback' || standing(target));
}

function awaitFirstPublish(turn: Turn): void {
  const { url, channel } = turn.state.settings.following;
  const where = channel === undefined ? url : `the channel "${channel}" of ${url}`;
  turn.announce({ type: 'waiting', message: `Waiting for the first publish to ${where}` });
}

function follow(turn: Turn, manifest: Manifest, wanted: Wanted): void {
  const { state } = turn;
  const { live, next } = wanted;
  Object.assign(state, { wanted, followed: manifest, isChannelRemoved: false, isSyncDue: true });
  state.collection.manifest = state.settings.collects ? manifest : undefined;
  delete state.announced.warning;
  turn.recover('manifest');
  const newest = next ?? live;
  if (newest?.release) turn.effects.push({ type: 'remember', target: newest, isFromManifest: true });

  const isGone = (target: Target): boolean => !isSameContent(target, live) && isWithdrawn(manifest, target);
  // Another consumer may have moved `current` since a fallback was chosen.
  const chosen = state.candidates.filter(({ role }) => role === 'fallback').map(({ target }) => target);
  const fallbacks = [...state.onDisk, ...chosen, ...(state.pulledOver ? [state.pulledOver] : [])];
  const withdrawn = fallbacks.filter(isGone).map(({ version }) => version.id);
  // With nothing to run in its place, even a withdrawn version is better than none.
  state.withdrawnOnDisk = live ? withdrawn : [];
  state.withdrawnAfterCutOver = withdrawn.filter((id) => id !== next?.version.id);
  state.candidates = state.candidates.filter((candidate) => {
    const { role, target } = candidate;
    if (role === 'fallback' || isSameContent(target, live) || isSameContent(target, next)) return true;
    if (!isGone(target)) return target.dataset === manifest.dataset;
    if (isBusy(candidate))
      turn.emit({
        type: 'warning',
        message: `Version ${shortId(target.version.id)} was withdrawn, so the update to it has stopped`,
      });
    return false;
  });
  const staged = state.candidates.find(isStaged);
  if (staged) turn.effects.push({ type: 'check', id: staged.id });

  const { active, afterSwitch } = state;
  if (afterSwitch.applying && isGone(afterSwitch.applying.target)) abortAfterSwitch(turn);
  if (active) active.isWithdrawn ||= isGone(active.target);
  if (active?.isWithdrawn && !live) turn.fail('manifest', cannotGoBack(active.target), active.target);
  if (!active && !live && next) turn.announce({ type: 'waiting', message: notLiveYet(next).message });
}

function cannotGoBack({ version }: Target): SnapsetError {
  return errorAdvisingChange(
    'conflict',
    `Version ${shortId(version.id)} was withdrawn, and the channel has no release that this worker may go back to`,
    { hint: 'Promote the version that it should run.' },
  );
}
