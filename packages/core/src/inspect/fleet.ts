import { quote, SnapsetError } from '../errors';
import { shortId } from '../format/keys';
import { channelOf, type Manifest } from '../format/manifest';
import { isLive, type Report, type SourceStatus, workerIdOf } from '../format/report';
import { runningRollout } from '../format/rollout';
import { shapeOf } from '../input/option-shapes';
import { callbackOption, callOptions, type Duration, parseOptions } from '../input/options';
import type { Dataset } from '../manifest/dataset';
import { liveRelease, requireChannel } from '../manifest/lookup';
import { groupByWorker, waveOf } from '../manifest/wave-members';
import { WAIT } from '../options';
import { sleep } from '../runtime/runtime';

export interface WorkerStatus {
  name: string;
  /** Empty for a worker on a fixed version, which belongs to no channel. */
  channel: string;
  /** `behind`: not on its channel's version, or its wave's. `stale`: it has missed three heartbeats. */
  state: 'current' | 'behind' | 'failing' | 'stale' | 'stopped';
  version?: string;
  staged?: string;
  /** The wave of a running rollout that took it in. */
  wave?: number;
  /** `version` is the one that the error is about, if any. */
  error?: { code: string; message: string; version?: string };
  reportedAt: string;
  /** The mirror that it follows, because the dataset's own URL does not answer its polls. */
  fallback?: string;
  /** What it has downloaded from where, if it has a `via` or a `fallback`. */
  sources?: SourceStatus[];
}

export function fleetOf(reports: Report[], manifest: Manifest, now: number): WorkerStatus[] {
  const originals = reports.filter(({ copyOf }) => copyOf === undefined);
  const liveByWorker = new Map(
    groupByWorker(originals.filter((report) => isLive(report, now))).map((live) => [
      workerIdOf(live[0] as Report),
      live,
    ]),
  );
  return originals.map((report) => {
    const { name, channel, version, staged, error, fallback, sources } = report;
    const followed = channelOf(manifest, channel);
    const rollout = runningRollout(followed);
    const siblings = (liveByWorker.get(workerIdOf(report)) ?? []).filter((other) => other.channel === channel);
    const wave = rollout && waveOf(rollout, [report, ...siblings]);
    // A worker whose clock is ahead of ours may have cut over already.
    const releases = wave ? [rollout.release] : [followed && liveRelease(followed, now), followed?.release];
    const current = version !== undefined && (channel === '' || releases.some((each) => each?.version === version));
    const health = error ? 'failing' : current ? 'current' : 'behind';
    const state = report.stopped ? 'stopped' : isLive(report, now) ? health : 'stale';
    return { name, channel, state, version, staged, wave, error, reportedAt: report.at, fallback, sources };
  });
}

export interface WaitOptions {
  // Generated from the table of options: WAIT
  /** The channel. Default: `latest`. */
  channel?: string;
  /** Also wait until there are at least this many live workers. Default: `1`. */
  consumers?: number;
  /** Give up after this long, and name the workers that are behind. Default: `10m`. */
  timeout?: Duration;
  /** The time between polls of the reports. Default: `1s`. */
  interval?: Duration;
  // End of the generated part.
  signal?: AbortSignal;
  /** Called after each poll of the reports. */
  onUpdate?: (progress: WaitResult) => void;
}

export interface WaitResult {
  channel: string;
  version: string;
  /** The live workers that run it. */
  ready: string[];
  /** The live workers that do not. */
  laggards: WorkerStatus[];
  /** Those of the ready workers that report an error about it, if there are any. */
  failing?: WorkerStatus[];
}

const NAMED_LAGGARDS = 20;

/** Resolves once every live worker of the channel runs its version. On a time-out, the error's `cause` is a WaitResult. */
export async function wait(dataset: Dataset, options: WaitOptions = {}): Promise<WaitResult> {
  const { channel, consumers, timeout, interval, signal, onUpdate } = parseOptions(
    {
      ...shapeOf(WAIT),
      signal: callOptions.signal,
      onUpdate: callbackOption<(progress: WaitResult) => void>().optional(),
    },
    options,
  );
  const { runtime } = dataset;
  const deadline = runtime.elapsed() + timeout;
  for (;;) {
    const manifest = await dataset.manifest(signal);
    const { version } = requireChannel(manifest, channel).release;
    const reports = await dataset.reports.read(await dataset.reports.list(signal), signal);
    const fleet = fleetOf(reports, manifest, runtime.now()).filter((worker) => worker.channel === channel);
    const live = fleet.filter(({ state }) => state !== 'stale' && state !== 'stopped');
    const ready = live.filter((worker) => worker.version === version).map(({ name }) => name);
    const laggards = live.filter((worker) => worker.version !== version);
    const failing = live.filter((worker) => worker.version === version && worker.error?.version === version);
    const result = { channel, version, ready, laggards, ...(failing.length > 0 && { failing }) };
    onUpdate?.(result);
    if (result.laggards.length === 0 && ready.length >= consumers) return result;
    if (runtime.elapsed() >= deadline) throw timedOut(result, Math.max(consumers, live.length), fleet);
    await sleep(runtime, Math.min(interval, deadline - runtime.elapsed()), signal);
  }
}

function timedOut(result: WaitResult, wanted: number, fleet: WorkerStatus[]): SnapsetError {
  const behind = [...result.laggards, ...fleet.filter(({ state }) => state === 'stale')];
  const names = behind
    .slice(0, NAMED_LAGGARDS)
    .map(({ name, version, state }) => `${quote(name)} (${state}, ${version ? shortId(version) : 'no version'})`);
  if (behind.length > NAMED_LAGGARDS) names.push(`${behind.length - NAMED_LAGGARDS} more`);
  const summary = `Timed out with ${result.ready.length} of ${wanted} workers on ${shortId(result.version)}`;
  return new SnapsetError('timeout', names.length > 0 ? `${summary}; waiting for ${names.join(', ')}` : summary, {
    hint:
      names.length > 0 ? '`snapset status` shows their errors.' : 'A worker counts only if it runs with --report NAME.',
    cause: result,
  });
}
