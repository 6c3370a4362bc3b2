import { type ErrorCode, invalidInput, quote, type SnapsetError, throwIfAborted, toSnapsetError } from '../errors';
import { channelOf, DEFAULT_CHANNEL, type Manifest } from '../format/manifest';
import { comparePaths } from '../format/paths';
import type { Report } from '../format/report';
import type { RolloutReport } from '../format/rollout-report';
import { callOptions, parseOptions } from '../input/options';
import { assertAcceptsChanges } from '../manifest/copies';
import type { Dataset } from '../manifest/dataset';
import { type JobInfo, jobOf } from '../manifest/job';
import { readRolloutReports } from '../manifest/rollout-reports';
import { forEachParallel } from '../runtime/concurrency';
import { type FoundDataset, findDatasets, isDatasetName } from './find-datasets';
import type { WorkerStatus } from './fleet';
import { type ChannelInfo, readFleet, statusOf, type VersionInfo } from './status';

/** Each of these reads up to 32 reports at once. */
const FLEETS_AT_ONCE = 32;

/** The worst come first. */
const PROBLEMS: DatasetProblem[] = [
  'unreadable',
  'overdue',
  'rollout_failed',
  'rollout_stalled',
  'workers_failing',
  'workers_unknown',
  'workers_stale',
];

export type DatasetProblem =
  | 'unreadable'
  | 'overdue'
  | 'rollout_failed'
  | 'rollout_stalled'
  | 'workers_failing'
  | 'workers_unknown'
  | 'workers_stale';

export interface ChannelSummary extends Pick<ChannelInfo, 'pinned' | 'held' | 'scheduled'> {
  name: string;
  /** What its workers run now. Absent while its first release is still scheduled. */
  version?: string;
  /** When that version was published. */
  publishedAt?: string;
  files?: number;
  bytes?: number;
  /** A rollout counts as `failed` until the channel's next release. */
  rollout?: 'running' | 'stalled' | 'failed';
}

export interface DatasetSummary extends JobInfo, Pick<ChannelSummary, 'version' | 'publishedAt' | 'files' | 'bytes'> {
  url: string;
  /** Its path below the URL that was listed. It is empty for that URL itself. */
  name: string;
  /** The channel that `version` is from: `latest` if there is one, and otherwise the one with the newest version. */
  channel?: string;
  channels: ChannelSummary[];
  /** How many workers are in each state. Absent if their reports cannot be read. */
  workers?: Record<WorkerStatus['state'], number>;
  /** The URL of the dataset that this one is a mirror of. */
  mirrorOf?: string;
  /** What needs attention, with the worst first. */
  problems: DatasetProblem[];
  /** Why the dataset, or its workers' reports, could not be read. */
  error?: { code: ErrorCode; message: string; hint: string };
}

export interface ListResult {
  /** Sorted by name. */
  datasets: DatasetSummary[];
}

export function list(root: Dataset, options: { signal?: AbortSignal } = {}): Promise<ListResult> {
  const { signal } = parseOptions({ signal: callOptions.signal }, options);
  return new DatasetLister(root).list(signal);
}

/** Lists the datasets at and below a URL. A later call downloads only the manifests and reports that have changed. */
export class DatasetLister {
  private known = new Map<string, Dataset>();

  constructor(private readonly root: Dataset) {}

  /** The dataset with this name. Nothing is read, so there may be none there. */
  open(name: string): Dataset {
    if (name === '') return this.root;
    if (!isDatasetName(name))
      throw invalidInput(`${quote(name)} is not a path below ${this.root.url}`, 'Give a name from `snapset list`.');
    return this.known.get(name) ?? this.root.below(name);
  }

  async list(signal?: AbortSignal): Promise<ListResult> {
    const found: FoundDataset[] = [];
    await findDatasets({ open: (name) => this.open(name), onFound: (each) => found.push(each), signal });
    this.known = new Map(found.filter((each) => 'manifest' in each).map(({ name, dataset }) => [name, dataset]));

    const datasets: DatasetSummary[] = [];
    await forEachParallel(found, { concurrency: FLEETS_AT_ONCE, signal }, async (each, signal) => {
      datasets.push(await summarize(each, signal));
    });
    return { datasets: datasets.sort((a, b) => comparePaths(a.name, b.name)) };
  }
}

/** Sorts the datasets with the worst problems first, and the rest by name. */
export function byTrouble(a: DatasetSummary, b: DatasetSummary): number {
  const rank = ({ problems: [worst] }: DatasetSummary): number => (worst ? PROBLEMS.indexOf(worst) : PROBLEMS.length);
  return rank(a) - rank(b) || comparePaths(a.name, b.name);
}

async function summarize(found: FoundDataset, signal: AbortSignal): Promise<DatasetSummary> {
  const { name, dataset } = found;
  const nothing = { url: dataset.url, name, overdue: false, channels: [] };
  if ('error' in found) return withProblems(nothing, { error: found.error });
  const { manifest, mayHaveReports } = found;
  try {
    if (manifest.isBeingDeleted) assertAcceptsChanges(dataset.url, manifest);
    const reports = mayHaveReports ? await readFleet(dataset, signal) : [];
    const controllers = await readRolloutReports(dataset.objects, manifest, signal);
    const areReportsDenied = !reports && !dataset.objects.capabilities.isReadOnly;
    return withProblems(summaryOf(found, manifest, reports, controllers), { areReportsDenied });
  } catch (error) {
    throwIfAborted(signal);
    return withProblems(summaryOf(found, manifest, undefined, []), { error: toSnapsetError(error) });
  }
}

function summaryOf(
  { name, dataset }: FoundDataset,
  manifest: Manifest,
  reports: Report[] | undefined,
  controllers: RolloutReport[],
): Omit<DatasetSummary, 'problems'> {
  const now = dataset.runtime.now();
  const status = statusOf(dataset, manifest, reports, now, controllers);
  const channels = status.channels.map((channel) => channelSummary(manifest, channel, status.versions));
  const shown =
    channels.find((channel) => channel.name === DEFAULT_CHANNEL) ??
    channels.toSorted((a, b) => comparePaths(b.publishedAt ?? '', a.publishedAt ?? ''))[0];
  return {
    url: dataset.url,
    name,
    ...jobOf(manifest, now),
    channel: shown?.name,
    version: shown?.version,
    publishedAt: shown?.publishedAt,
    files: shown?.files,
    bytes: shown?.bytes,
    channels,
    workers: status.workers && countByState(status.workers),
    mirrorOf: status.mirrorOf?.url,
  };
}

function channelSummary(manifest: Manifest, channel: ChannelInfo, versions: VersionInfo[]): ChannelSummary {
  const { name, version, pinned, held, scheduled } = channel;
  const live = versions.find((each) => each.version === version && each.channels.includes(name));
  const rollout = rolloutState(manifest, channel);
  return {
    name,
    version,
    publishedAt: live?.createdAt,
    files: live?.files,
    bytes: live?.bytes,
    rollout,
    pinned,
    held,
    scheduled,
  };
}

function rolloutState(manifest: Manifest, { name, sequence, rollout }: ChannelInfo): ChannelSummary['rollout'] {
  // A mirror only has an old copy of its origin's rollout, which would raise each alert a second time.
  if (manifest.mirror) return undefined;
  if (rollout?.state === 'running') return rollout.isStalled ? 'stalled' : 'running';
  // The way back from a failed rollout takes the sequence number after that of its last wave.
  const lastWave = channelOf(manifest, name)?.rollout?.release.sequence ?? 0;
  return rollout?.state === 'failed' && sequence <= lastWave + 1 ? 'failed' : undefined;
}

export function countByState(workers: WorkerStatus[]): Record<WorkerStatus['state'], number> {
  const counts = { current: 0, behind: 0, failing: 0, stale: 0, stopped: 0 };
  for (const { state } of workers) counts[state]++;
  return counts;
}

function withProblems(
  summary: Omit<DatasetSummary, 'problems'>,
  { error, areReportsDenied = false }: { error?: SnapsetError; areReportsDenied?: boolean },
): DatasetSummary {
  const { overdue, channels, workers } = summary;
  const has: Record<DatasetProblem, boolean> = {
    unreadable: error !== undefined,
    overdue,
    rollout_failed: channels.some(({ rollout }) => rollout === 'failed'),
    rollout_stalled: channels.some(({ rollout }) => rollout === 'stalled'),
    workers_failing: (workers?.failing ?? 0) > 0,
    workers_unknown: areReportsDenied,
    workers_stale: (workers?.stale ?? 0) > 0,
  };
  const problems = PROBLEMS.filter((problem) => has[problem]);
  return { ...summary, problems, error: error && { code: error.code, message: error.message, hint: error.hint } };
}
