import { channelOf, type Manifest } from '../format/manifest';
import { isLive, type Report } from '../format/report';
import { type Failure, NAMED_FAILURES, type Rollout, type RolloutEnd } from '../format/rollout';
import type { RolloutReport } from '../format/rollout-report';
import { liveRelease, requireChannel } from '../manifest/lookup';
import { groupByWorker, waveOf } from '../manifest/wave-members';
import { pastRollbacks } from '../manifest/withdrawals';

export interface RolloutFailure {
  worker: string;
  problem: string;
}

export interface WaveInfo {
  /** A count or a percentage, of this wave and the earlier ones together. */
  size: string;
  /** Absent if it has not opened. */
  openedAt?: string;
  /** While the rollout runs: the workers that this wave added. One that fell silent on the version is failing. */
  workers?: { ready: number; updating: number; failing: number };
}

export interface RolloutInfo {
  version: string;
  /** What the other workers stay on, and a failure returns everyone to. */
  stable: string;
  /** `running` also if it is stalled. `aborted`: by a rollback. */
  state: 'running' | 'completed' | 'failed' | 'aborted';
  /** The wave's number, counted from 1. */
  wave: number;
  waves: WaveInfo[];
  bakeMs: number;
  startedAt: string;
  by: string;
  /** It is running, but its `rollout` command has gone. Absent once it has ended, and where that cannot be told. */
  isStalled?: boolean;
  /** While it runs: when its `rollout` command last reported. */
  heardAt?: string;
  /** What the wave waits for: its `workers` to take the version up, the `bake`, their `reports` after it, the `gate`, or `unpin`. */
  waitingFor?: 'workers' | 'bake' | 'reports' | 'gate' | 'unpin';
  bakeLeftMs?: number;
  ended?: { at: string; by: string; reason: string };
  /** It was completed, but the channel no longer serves its version. */
  afterwards?: 'rolled back' | 'replaced';
  /** The workers that failed or were lost. */
  failures: RolloutFailure[];
  /** How many more did, whose names were not kept. */
  unnamedFailures?: number;
}

/** A controller may be silent for this long beyond its heartbeat, which also allows for clocks that differ. */
const SILENCE_MS = 25_000;
/** A wave's members, and then up to three replacements, may each take a time-out and a bake. */
const BAKES_IN_A_WAVE = 4;

/** What the workers and the controllers have reported. */
interface Reported {
  /** Undefined where they cannot be listed. */
  workers: Report[] | undefined;
  controllers: RolloutReport[];
}

/** The channel's running rollout, or its last. */
export function rolloutInfo(
  manifest: Manifest,
  name: string,
  reported: Reported,
  now: number,
): RolloutInfo | undefined {
  const rollout = channelOf(manifest, name)?.rollout;
  if (!rollout) return undefined;
  const { release, stable, bakeMs, startedAt, by, end } = rollout;
  const reports = reported.workers?.filter(({ channel }) => channel === name);
  return {
    version: release.version,
    stable: stable.version,
    state: end?.outcome ?? 'running',
    wave: release.wave.number,
    waves: wavesOf(rollout, reports, now),
    bakeMs,
    startedAt,
    by,
    // A mirror has only the manifest of the origin, and that may be old.
    ...(!end && !manifest.mirror && activityOf(manifest, name, rollout, reported, now)),
    ended: end && { at: end.at, by: end.by, reason: reasonOf(end) },
    afterwards: end?.outcome === 'completed' ? afterwardsOf(manifest, name, release.version, now) : undefined,
    ...failuresOf(rollout, reports ?? [], controllerOf(rollout, reported)),
  };
}

function controllerOf({ release }: Rollout, { controllers }: Reported): RolloutReport | undefined {
  return controllers.find(({ salt }) => salt === release.wave.salt);
}

function wavesOf(rollout: Rollout, reports: Report[] | undefined, now: number): WaveInfo[] {
  const { release, startedAt, end } = rollout;
  const counted = end ? undefined : reports;
  const waves = rollout.waves.map(({ size, openedAt }): WaveInfo => {
    return { size, openedAt, workers: counted && openedAt ? { ready: 0, updating: 0, failing: 0 } : undefined };
  });
  for (const all of groupByWorker((counted ?? []).filter(({ stopped }) => !stopped))) {
    const workers = waves[(waveOf(rollout, all) ?? 0) - 1]?.workers;
    const live = all.filter((report) => isLive(report, now));
    const hasFailed = (report: Report): boolean =>
      isLive(report, now) ? report.error !== undefined : report.version === release.version && report.at >= startedAt;
    if (!workers) continue;
    if (all.some(hasFailed)) workers.failing++;
    else if (live.some(({ version }) => version !== release.version)) workers.updating++;
    else if (live.length > 0) workers.ready++;
  }
  return waves;
}

function activityOf(
  manifest: Manifest,
  name: string,
  rollout: Rollout,
  reported: Reported,
  now: number,
): Pick<RolloutInfo, 'isStalled' | 'heardAt' | 'waitingFor' | 'bakeLeftMs'> {
  const { release, waves, startedAt, bakeMs, timeoutMs, hasGate } = rollout;
  const controller = controllerOf(rollout, reported);
  const openedAt = Date.parse(waves[release.wave.number - 1]?.openedAt ?? startedAt);
  const dueAt = controller ? Date.parse(controller.at) + controller.heartbeatMs + SILENCE_MS : 0;
  // If a wave has opened since that report was due, a controller that writes none has taken over.
  if (controller && (now <= dueAt || openedAt <= dueAt)) {
    const { at: heardAt, wave, waitingFor, bakeLeftMs } = controller;
    if (now > dueAt) return { isStalled: true, heardAt };
    if (wave !== release.wave.number) return { isStalled: false, heardAt };
    const sinceMs = Math.max(now - Date.parse(heardAt), 0);
    return { isStalled: false, heardAt, waitingFor, bakeLeftMs: bakeLeftMs && Math.max(bakeLeftMs - sinceMs, 0) };
  }

  // The controller of a wave from before a take-over worked on the old origin, and none has reported here since.
  const isFromOldOrigin = manifest.takenOver !== undefined && Date.parse(manifest.takenOver.at) >= openedAt;
  if (isFromOldOrigin && reported.workers) return { isStalled: true };

  // With no report, only a wave that has outlasted all its time-outs shows that the controller has gone.
  if (hasGate || channelOf(manifest, name)?.pinned) return {};
  const unpinnedAt = manifest.log.findLast(({ channel, action }) => channel === name && action === 'unpin')?.at;
  const since = Math.max(openedAt, Date.parse(unpinnedAt ?? startedAt));
  return now - since > BAKES_IN_A_WAVE * (timeoutMs + bakeMs) + timeoutMs + SILENCE_MS ? { isStalled: true } : {};
}

/** 0.2.0 stored "5 workers run it", which does not stay true. */
function reasonOf({ outcome, reason }: RolloutEnd): string {
  return outcome === 'completed' ? reason.replace(/^(\d+ workers?) runs? it/, '$1 ran it') : reason;
}

/** 0.2.0 stored no count, but its controller gave one in the reason. */
function failureCountIn({ outcome, reason }: RolloutEnd): number | undefined {
  const digits = outcome === 'aborted' ? undefined : /(\d+) (?:workers )?failed/.exec(reason.split(':')[0] ?? '')?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function afterwardsOf(manifest: Manifest, name: string, version: string, now: number): RolloutInfo['afterwards'] {
  if (liveRelease(requireChannel(manifest, name), now)?.version === version) return undefined;
  return pastRollbacks(manifest).some(({ channel, id }) => channel === name && id === version)
    ? 'rolled back'
    : 'replaced';
}

function failuresOf(
  rollout: Rollout,
  reports: Report[],
  controller: RolloutReport | undefined,
): Pick<RolloutInfo, 'failures' | 'unnamedFailures'> {
  const { release, end, failed, lost = [] } = rollout;
  const failureCount = rollout.failureCount ?? (end && failureCountIn(end));
  // The controller's list is the newer one, and leaves out a lost worker that has come back.
  const stored = rollout.failures.filter(({ isLost }) => end || !controller || !isLost);
  const named = new Map([...stored, ...(controller?.failures ?? [])].map(({ worker, problem }) => [worker, problem]));

  // The workers themselves tell of what the controller has not seen, or could not store.
  const isIncomplete =
    !controller && rollout.failures.length >= NAMED_FAILURES && named.size < (failureCount ?? Infinity);
  const problemIn = ({ rollout: evidence, error }: Report): string | undefined =>
    (evidence?.salt === release.wave.salt ? evidence.failure : undefined) ??
    (end && error?.version === release.version ? error.message : undefined);
  const nameOf = (report: Report): string => report.copyOf ?? report.name;
  for (const processes of !end || isIncomplete ? groupByWorker(reports) : []) {
    if (processes.some((report) => named.has(nameOf(report)))) continue;
    const [failure] = processes.flatMap((report) => {
      const problem = problemIn(report);
      return problem === undefined ? [] : { worker: nameOf(report), problem };
    });
    if (failure) named.set(failure.worker, failure.problem);
  }
  const counted = failureCount ?? failed.length + (controller ? 0 : lost.length);
  return {
    failures: [...named].map(([worker, problem]) => ({ worker, problem })),
    unnamedFailures: counted > named.size ? counted - named.size : undefined,
  };
}

export function publicFailures(failures: Failure[]): RolloutFailure[] {
  return failures.map(({ worker, problem }) => ({ worker, problem }));
}
