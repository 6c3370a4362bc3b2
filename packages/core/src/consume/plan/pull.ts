// A `pull` is a consumer that ends at its first switch. Where a consumer would wait and try again, it fails.
import { hasCode, SnapsetError } from '../../errors';
import { collectedError } from '../../manifest/collected';
import { RETRY_LIMITS } from '../../runtime/retries';
import { notLiveYet } from '../select';
import { type Candidate, isBusy, type State } from '../state';
import type { Turn } from './turn';

/** The pause before a version that seems damaged is read again. */
const REREAD_PAUSE_MS = 300;

/** Why a pull cannot have the channel's version. With a `warning`, the version on disk will do instead. */
interface Obstacle {
  error: SnapsetError;
  warning?: string;
  mayUseDisk: boolean;
}

export function obstacleTo(state: State): Obstacle | undefined {
  const { wanted, problems, poll, candidates, lastManifest, settings } = state;
  const live = candidates.find(({ role }) => role === 'live');
  const failure = live && live.failures > 0 ? problems.live : lastManifest ? undefined : problems.poll;
  if (failure) {
    // A seed says that old data is better than none.
    const mayUseDisk = settings.pull?.hasSeed === true && hasCode(failure.error, 'unreachable');
    return { error: failure.error, warning: `Using local data: ${failure.error.message}`, mayUseDisk };
  }
  if (wanted.live || poll.lastEnded === 0) return undefined;
  if (problems.manifest) return { error: problems.manifest.error, mayUseDisk: false };
  if (lastManifest?.selection === 'chosen' && problems.probation) {
    const { error } = problems.probation;
    return { error, warning: `${error.message}; the version before it stays`, mayUseDisk: true };
  }
  if (lastManifest?.selection === 'chosen' && wanted.next) return { error: notLiveYet(wanted.next), mayUseDisk: true };
  const error = new SnapsetError(
    'unreachable',
    `${state.fallbackUrl ?? settings.following.url} served an older manifest than this folder has seen`,
    {
      hint: state.fallbackUrl
        ? 'Wait until the mirror has caught up, or the dataset answers.'
        : 'Wait for its cache to expire.',
      transient: false,
    },
  );
  return { error, warning: `${error.message}${state.standIn ? '' : '; the local version stays'}`, mayUseDisk: true };
}

/** A version that was collected under the pull, or that may have been spoiled on the way, is looked up and read again. */
export function retryInPull(turn: Turn, candidate: Candidate, error: SnapsetError): boolean {
  const { state, clock } = turn;
  const { collected, damaged } = state.restarts;
  const isCollected =
    hasCode(error, 'not_found') && error.message === collectedError(candidate.recorded.version).message;
  if (isCollected && collected < RETRY_LIMITS.restarts) state.restarts = { collected: collected + 1, damaged };
  else if (hasCode(error, 'integrity') && damaged + 1 < RETRY_LIMITS.readsOfDamage)
    state.restarts = { collected, damaged: damaged + 1 };
  else return false;
  candidate.step = { is: 'waiting', until: clock.elapsed + (isCollected ? 0 : REREAD_PAUSE_MS) };
  state.poll.isDue = true;
  return true;
}

/** A pull sweeps before it downloads, so that the disk holds two versions and not three. */
export function mayInstallInPull({ sweep, poll }: State, { role, failures }: Candidate): boolean {
  if (role === 'fallback') return failures === 0;
  return failures === 0 && !sweep.isDue && !sweep.isRunning && !poll.isDue && !poll.isRunning;
}

export function decidePullEnd(turn: Turn): void {
  const { state } = turn;
  const { active, candidates, sweep, problems } = state;
  if (active) {
    if (!sweep.isDue && !sweep.isRunning) end(turn);
    return;
  }
  const obstacle = obstacleTo(state);
  const isTryingDisk = candidates.some((each) => each.role === 'fallback' && (isBusy(each) || each.failures === 0));
  if (obstacle && !isTryingDisk) end(turn, problems.fallback?.error ?? obstacle.error);
}

function end(turn: Turn, error?: SnapsetError): void {
  turn.state.phase = 'stopped';
  turn.effects.push({ type: 'endPull', error });
}
