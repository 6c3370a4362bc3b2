// What a consumer says about itself. Pure.
import { isoTime } from '../format/manifest';
import type { ReportContent, SourceStatus } from '../format/report';
import type { Target } from '../local/record';
import { isApplied, isStaged, type State, versionsInUse } from './state';
import type { ConsumerStatus } from './types';

const MAX_REPORTED_ERROR_LENGTH = 1000;
const MAX_REPORTED_URL_LENGTH = 200;
const MAX_REPORTED_SOURCES = 8;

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
    publishedAt: running?.version.createdAt,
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
    fallback: state.fallbackUrl,
    counts: { ...state.counts },
  };
}

export function reportOf(state: State, now: number, sources: SourceStatus[] = []): ReportContent {
  const status = statusOf(state, now);
  const { channel, lastError } = status;
  // Whoever reads `current` runs something else, so `wait` must not count this worker.
  const version = state.problems.link ? undefined : status.version;
  const staged = status.staged?.version;
  const ids = new Set(versionsInUse(state).map(({ target }) => target.version.id));
  const inUse = [...ids].filter((id) => id !== version && id !== staged);
  const diedOn = state.diedOn.filter((id) =>
    state.trials.some(({ target, deaths }) => target.version.id === id && deaths > 0),
  );
  const { rollout } = state;
  const shortened = (message: string): string => message.slice(0, MAX_REPORTED_ERROR_LENGTH);
  const shortUrl = (url: string): string => url.slice(0, MAX_REPORTED_URL_LENGTH).toWellFormed();
  return {
    channel,
    version,
    staged,
    inUse: inUse.length > 0 ? inUse : undefined,
    error: lastError && { code: lastError.code, message: shortened(lastError.message), version: lastError.version },
    stopped: state.phase === 'stopped' || undefined,
    startedAt: isoTime(state.startedAt.now),
    diedOn: diedOn.length > 0 ? diedOn : undefined,
    answered: state.answered,
    fallback: status.fallback && shortUrl(status.fallback),
    sources:
      sources.length > 1
        ? sources.slice(0, MAX_REPORTED_SOURCES).map((each) => ({ ...each, url: shortUrl(each.url) }))
        : undefined,
    rollout: rollout && {
      salt: rollout.salt,
      isMember: rollout.isMember,
      hasTakenUp: rollout.hasTakenUp,
      failure: rollout.failure && shortened(rollout.failure),
      isProbeFailing: rollout.isProbeFailing,
      hasLostProcess: rollout.hasLostProcess,
    },
  };
}

/** One report for several processes of a folder. It is no better than that of the worst of them. */
export function mergeReports([first, ...others]: [ReportContent, ...ReportContent[]]): ReportContent {
  if (others.length === 0) return first;
  const all = [first, ...others];
  const agreed = (ids: (string | undefined)[]): string | undefined =>
    ids.every((id) => id === ids[0]) ? ids[0] : undefined;
  const union = (ids: (string | undefined)[]): string[] | undefined => {
    const defined = [...new Set(ids.filter((id) => id !== undefined))].sort();
    return defined.length > 0 ? defined : undefined;
  };
  const version = agreed(all.map((each) => each.version));
  const staged = agreed(all.map((each) => each.staged));
  const used = all.flatMap((each) => [each.version, each.staged, ...(each.inUse ?? [])]);
  const salt = agreed(all.map(({ answered }) => answered?.salt));
  const seen = all.map(({ rollout }) => rollout).filter((rollout) => rollout && rollout.salt === first.rollout?.salt);
  return {
    ...first,
    version,
    staged,
    inUse: union(used.filter((id) => id !== version && id !== staged)),
    error: all.find(({ error }) => error)?.error,
    diedOn: union(all.flatMap(({ diedOn = [] }) => diedOn)),
    answered: salt ? { salt, rollCall: Math.min(...all.map(({ answered }) => answered?.rollCall ?? 0)) } : undefined,
    rollout: first.rollout && {
      salt: first.rollout.salt,
      isMember: seen.some((each) => each?.isMember) || undefined,
      hasTakenUp: seen.some((each) => each?.hasTakenUp) || undefined,
      failure: seen.find((each) => each?.failure)?.failure,
      isProbeFailing: seen.some((each) => each?.isProbeFailing) || undefined,
      hasLostProcess: seen.some((each) => each?.hasLostProcess) || undefined,
    },
  };
}
