// What a consumer says about itself. Pure.
import { isoTime } from '../format/manifest';
import type { Report } from '../format/report';
import type { Target } from '../local/record';
import { isApplied, isStaged, type State, versionsInUse } from './state';
import type { ConsumerStatus } from './types';

const MAX_REPORTED_ERROR_LENGTH = 1000;

export type ReportContent = Omit<Report, 'format' | 'reads' | 'name' | 'at' | 'heartbeatMs'>;

/** What the application really runs: with `afterSwitch`, that is the last version for which it succeeded. */
function runningTarget(state: State): Target | undefined {
  return (isApplied(state) ? state.active : state.afterSwitch.applied)?.target;
}

export function statusOf(state: State, now: number): ConsumerStatus {
  const { phase, active, syncedAt, settings } = state;
  const running = runningTarget(state);
  const staged = state.candidates.find(isStaged)?.target;
  const activateAt = staged?.release?.activateAt;
  const problem = Object.values(state.problems)
    .sort((a, b) => a.at - b.at)
    .at(-1);
  const staleness = now - (syncedAt ?? state.startedAt.now);
  return {
    state: phase === 'running' ? (active ? 'ready' : 'starting') : phase,
    healthy: phase === 'running' && staleness <= (settings.maxStalenessMs ?? staleness),
    channel: settings.following.channel ?? '',
    version: running?.version.id,
    sequence: running?.release?.sequence,
    switchedAt: active && isoTime(active.switchedAt),
    staged: staged && activateAt ? { version: staged.version.id, activateAt } : undefined,
    syncedAt: syncedAt === undefined ? undefined : isoTime(syncedAt),
    lastError: problem && {
      code: problem.error.code,
      message: problem.error.message,
      hint: problem.error.hint,
      at: isoTime(problem.at),
      version: problem.version,
    },
    counts: { ...state.counts },
  };
}

export function reportOf(state: State, now: number): ReportContent {
  const status = statusOf(state, now);
  const { channel, lastError } = status;
  // Whoever reads `current` runs something else, so `wait` must not count this worker.
  const version = state.problems.link ? undefined : status.version;
  const staged = status.staged?.version;
  const ids = new Set(versionsInUse(state).map(({ target }) => target.version.id));
  const inUse = [...ids].filter((id) => id !== version && id !== staged);
  const diedOn = state.trials.filter(({ deaths }) => deaths > 0).map(({ target }) => target.version.id);
  return {
    channel,
    version,
    staged,
    inUse: inUse.length > 0 ? inUse : undefined,
    error: lastError && { code: lastError.code, message: lastError.message.slice(0, MAX_REPORTED_ERROR_LENGTH) },
    stopped: state.phase === 'stopped' || undefined,
    startedAt: isoTime(state.startedAt.now),
    diedOn: diedOn.length > 0 ? diedOn : undefined,
    answered: state.answered,
  };
}
