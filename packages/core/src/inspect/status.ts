import { someOf, unlessRefused } from '../errors';
import { MAX_MANIFEST_BYTES } from '../format/limits';
import { type Channel, type Manifest, type Version, versionAt } from '../format/manifest';
import type { Report } from '../format/report';
import type { RolloutReport } from '../format/rollout-report';
import type { Layout } from '../format/version-index';
import { callOptions, parseOptions } from '../input/options';
import { publishersClaims } from '../manifest/claims';
import { FINISH_DELETING } from '../manifest/copies';
import { type Dataset, describeLocation } from '../manifest/dataset';
import { type Draft, openDrafts } from '../manifest/drafts';
import { type JobInfo, jobOf } from '../manifest/job';
import { isScheduled, liveRelease, newestRelease, timesPostponed } from '../manifest/lookup';
import { readMirrorReports } from '../manifest/mirror-reports';
import { usersOf } from '../manifest/reports';
import { type RetentionReason, whyRetained } from '../manifest/retention';
import { readRolloutReports } from '../manifest/rollout-reports';
import { fullnessWarnings, sizeOf } from '../manifest/room';
import { postponementWarnings } from '../manifest/side-effects';
import type { ReliableStore } from '../stores/reliable-store';
import { listParts } from '../transfer/read/stored-parts';
import { fleetOf, type WorkerStatus } from './fleet';
import { type MirrorInfo, mirrorsOf } from './mirrors';
import { type RolloutInfo, rolloutInfo } from './rollouts';
import { datasetBytes } from './stored-bytes';
import { tagTotals } from './tags';

export interface VersionInfo {
  version: string;
  prefix: string;
  layout: Layout;
  /** Where other tools can read the files. Only the files layout has this. */
  filesUrl?: string;
  files: number;
  bytes: number;
  createdAt: string;
  by: string;
  message?: string;
  labels: Record<string, string>;
  /** The channels that name it. */
  channels: string[];
  /** Absent if the next collection retires it. */
  retainedBy?: RetentionReason;
}

export interface ChannelInfo {
  name: string;
  sequence: number;
  /** What workers run now. Absent while the channel's first release is still scheduled. */
  version?: string;
  filesUrl?: string;
  scheduled?: { version: string; activateAt: string };
  /** How many scheduled releases in a row were replaced before their time, if any. */
  postponed?: number;
  pinned?: { at: string; by: string };
  /** What `unpin`, or the success of the rollout, would release. */
  held?: string;
  /** The one that is running, or the last. */
  rollout?: RolloutInfo;
  /** The fingerprint of the key that signed it. */
  signedBy?: string;
}

export interface DraftInfo {
  draft: string;
  channel: string;
  layout: Layout;
  by: string;
  begunAt: string;
  expiresAt: string;
  /** The names of those that are whole. Absent where they cannot be listed. */
  parts?: string[];
}

export interface DatasetStatus extends Partial<JobInfo> {
  url: string;
  dataset: string;
  revision: number;
  /** `manifest.json`, or the table that holds it. */
  manifest: string;
  /** How full the manifest is. */
  manifestSize?: { bytes: number; maxBytes: number };
  layout: Layout;
  /** What the retained versions, their lenders and the tags take in the store. Absent if that needs a listing which is refused. */
  storedBytes?: number;
  /** How many tags there are, and their part of `storedBytes`. Absent if there are none, or they cannot be listed. */
  tags?: { count: number; storedBytes: number };
  /** Set if this dataset is a mirror: the URL of the one that can be changed, and when this one last changed. */
  mirrorOf?: { url: string; mirroredAt: string };
  /** The mirrors that have left a report here. Absent if there are none, or they cannot be listed. */
  mirrors?: MirrorInfo[];
  policy: { keep: number; graceMs: number };
  channels: ChannelInfo[];
  /** Newest first. */
  versions: VersionInfo[];
  /** Publishes under way, or killed not long ago. */
  claims: { prefix: string; by: string; expiresAt: string }[];
  /** Those that are open, oldest first. */
  drafts?: DraftInfo[];
  /** Absent where reports cannot be listed: over HTTP, or with a consumer's permissions. */
  workers?: WorkerStatus[];
  /** A manifest that is nearly full, or a channel on which nothing goes live. */
  warnings?: string[];
}

export async function status(dataset: Dataset, options: { signal?: AbortSignal } = {}): Promise<DatasetStatus> {
  const { signal } = parseOptions({ signal: callOptions.signal }, options);
  const manifest = await dataset.manifest(signal);
  const [reports, versionBytes, drafts, tagged, mirrors = []] = await Promise.all([
    readFleet(dataset, signal),
    unlessRefused(() => datasetBytes(dataset.objects, manifest, signal)),
    readDrafts(dataset, manifest, signal),
    unlessRefused(() => tagTotals(dataset.objects, signal)),
    readMirrors(dataset, manifest, signal),
  ]);
  // These are read last, or the time that the rest takes would count as the controllers' silence.
  const controllers = await readRolloutReports(dataset.objects, manifest, signal);
  const found = statusOf(dataset, manifest, reports, dataset.runtime.now(), controllers);
  return {
    ...found,
    storedBytes: versionBytes === undefined ? undefined : versionBytes + (tagged?.storedBytes ?? 0),
    tags: tagged?.storedBytes ? { count: tagged.count, storedBytes: tagged.storedBytes } : undefined,
    mirrors: mirrors.length > 0 ? mirrors : undefined,
    drafts,
    warnings: [...(found.warnings ?? []), ...(tagged?.warnings ?? [])],
  };
}

/** Undefined where their reports cannot be listed. */
export function readMirrors(
  { objects }: Dataset,
  manifest: Manifest,
  signal?: AbortSignal,
): Promise<MirrorInfo[] | undefined> {
  return unlessRefused(async () => mirrorsOf(await readMirrorReports(objects, signal), manifest));
}

export function readDrafts(
  { objects, runtime }: Dataset,
  manifest: Manifest,
  signal?: AbortSignal,
): Promise<DraftInfo[]> {
  return Promise.all(openDrafts(manifest, runtime.now()).map((draft) => draftInfo(objects, draft, signal)));
}

async function draftInfo(store: ReliableStore, draft: Draft, signal?: AbortSignal): Promise<DraftInfo> {
  const { id, channel, layout, by, begunAt, expiresAt } = draft;
  const parts = await unlessRefused(() => listParts(store, draft.prefix, signal));
  return { draft: id, channel, layout, by, begunAt, expiresAt, parts: parts?.map(({ name }) => name) };
}

/** Undefined where reports cannot be listed. */
export function readFleet({ reports }: Dataset, signal?: AbortSignal): Promise<Report[] | undefined> {
  return unlessRefused(async () => reports.read(await reports.list(signal), signal));
}

/** `controllers` come from `readRolloutReports`. */
export function statusOf(
  dataset: Dataset,
  manifest: Manifest,
  reports: Report[] | undefined,
  now: number,
  controllers: RolloutReport[],
): DatasetStatus {
  const { url } = dataset;
  const users = usersOf(reports ?? [], now);
  const reasonFor = whyRetained(manifest, now, (id) => users.has(id));
  const channels = Object.entries(manifest.channels);
  return {
    url,
    dataset: manifest.dataset,
    revision: manifest.revision,
    manifest: describeLocation(dataset.location),
    manifestSize: { bytes: sizeOf(manifest), maxBytes: MAX_MANIFEST_BYTES },
    layout: manifest.layout,
    ...jobOf(manifest, now),
    mirrorOf: manifest.mirror && { url: manifest.mirror.origin, mirroredAt: manifest.mirror.mirroredAt },
    policy: { keep: manifest.policy.keep, graceMs: manifest.policy.graceMs },
    channels: channels.map(([name, channel]) => {
      const rollout = rolloutInfo(manifest, name, { workers: reports, controllers }, now);
      return { ...channelInfo(url, manifest, now, name, channel), rollout };
    }),
    versions: manifest.versions
      .map((version) => ({ ...versionInfo(url, manifest, now, version), retainedBy: reasonFor(version) }))
      .reverse(),
    claims: publishersClaims(manifest).map(({ prefix, by, expiresAt }) => ({ prefix, by, expiresAt })),
    workers: reports && fleetOf(reports, manifest, now),
    warnings: [
      ...channels.flatMap(([name]) => postponementWarnings(manifest, name, now)),
      ...fullnessWarnings(manifest),
      ...unreadableReportWarnings(dataset.reports.unreadableKeys),
      ...(manifest.mirror?.successor ? [frozenWarning(manifest.mirror.origin)] : []),
      ...(manifest.isBeingDeleted ? [`The dataset is being deleted. ${FINISH_DELETING.slice(0, -1)}`] : []),
    ],
  };
}

function unreadableReportWarnings(keys: string[]): string[] {
  return keys.length > 0
    ? [`These are not readable reports, so any workers that wrote them are left out: ${someOf(keys.sort())}`]
    : [];
}

function frozenWarning(successor: string): string {
  return `${successor} has taken over. Workers that read this URL get no further release, unless you mirror that dataset to here`;
}

function filesUrlOf(url: string, { layout, prefix }: Version): string | undefined {
  return layout === 'files' ? `${url}/${prefix}/files/` : undefined;
}

function versionInfo(url: string, manifest: Manifest, now: number, version: Version): VersionInfo {
  const { id, prefix, layout, files, bytes, createdAt, by, message, labels = {} } = version;
  const channels = Object.entries(manifest.channels).filter(([, channel]) =>
    [liveRelease(channel, now), channel.release, newestRelease(channel), channel.held].some(
      (named) => named?.prefix === prefix,
    ),
  );
  const filesUrl = filesUrlOf(url, version);
  return {
    version: id,
    prefix,
    layout,
    filesUrl,
    files,
    bytes,
    createdAt,
    by,
    message,
    labels,
    channels: channels.map(([name]) => name),
  };
}

function channelInfo(url: string, manifest: Manifest, now: number, name: string, channel: Channel): ChannelInfo {
  const { release, pinned, held } = channel;
  const live = liveRelease(channel, now);
  return {
    name,
    sequence: release.sequence,
    version: live?.version,
    filesUrl: live && filesUrlOf(url, versionAt(manifest, live)),
    scheduled:
      release.activateAt && isScheduled(release, now)
        ? { version: release.version, activateAt: release.activateAt }
        : undefined,
    postponed: timesPostponed(manifest, name, now) || undefined,
    pinned: pinned && { at: pinned.at, by: pinned.by },
    held: held && versionAt(manifest, held).id,
    signedBy: release.signature?.key,
  };
}
