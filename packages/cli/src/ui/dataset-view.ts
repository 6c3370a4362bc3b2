import { randomUUID } from 'node:crypto';
import {
  type Dataset,
  type DatasetStatus,
  type DraftInfo,
  explain,
  hasCode,
  type LogEntry,
  logNumbers,
  logOf,
  type Manifest,
  type MirrorInfo,
  type RolloutFailure,
  readDrafts,
  readFleet,
  readMirrors,
  readOlderLogEntries,
  readRolloutReports,
  recentLogEntries,
  SnapsetError,
  statusOf,
  type TagInfo,
  tags,
  type VersionInfo,
} from '@snapset/core';
import { shortId } from '@snapset/core/basics';
import { errorFields, placesOf } from '../text';
import type { Address, Comparison, DatasetDetails, VersionSize, View } from './api';
import { type Compared, changesFor, compare, servedBefore } from './comparison';
import { FleetIndex } from './fleet';
import { mapPage, pageOf } from './paging';
import { Reading } from './reading';
import { RecentlyUsed } from './recently-used';
import { compareNames } from './search';

/** How long the manifest, and anything that takes many requests, may be in coming before the page says so. */
const LIMIT_MS = { manifest: 3000, others: 15_000 };
/** How often these are read while the manifest stays the same. */
const REST_MS = { parts: 3000, tags: 30_000 };
const MAX_SIZES = 50;
const MAX_HISTORY_PAGES = 8;
const DRAFT_ROWS = 5;
const PART_ROWS = 50;

interface Head {
  manifest: Manifest;
  controllers: Awaited<ReturnType<typeof readRolloutReports>>;
}

/** What the page shows of one dataset. It only ever reads. */
export class DatasetView {
  private readonly id = randomUUID();
  private readonly head: Reading<Head>;
  private readonly reports: Reading<Awaited<ReturnType<typeof readFleet>>>;
  private readonly tags: Reading<{ tags: TagInfo[]; warnings: string[] }>;
  private readonly drafts: Reading<DraftInfo[]>;
  private readonly mirrors: Reading<MirrorInfo[] | undefined>;
  private readonly logNumbers: Reading<number[]>;
  private readonly historyPages = new RecentlyUsed<Reading<Map<number, LogEntry>>>(MAX_HISTORY_PAGES);
  private computed: { sources: unknown[]; status: DatasetStatus; fleet: FleetIndex | undefined } | undefined;

  /** `comparisons` are shared by all datasets, because one can be very large. */
  constructor(
    private readonly dataset: Dataset,
    private readonly comparisons: RecentlyUsed<Reading<Compared>>,
    private readonly signal: AbortSignal,
  ) {
    const { objects } = dataset;
    this.head = new Reading(async () => {
      const manifest = await this.readManifest();
      return { manifest, controllers: await readRolloutReports(objects, manifest, signal) };
    });
    this.reports = this.reading(async () => {
      const reports = await readFleet(dataset, signal);
      if (!reports && this.reports.last?.value) throw refused("The workers' reports");
      return reports;
    });
    this.tags = this.reading(async () => {
      const warnings: string[] = [];
      return { tags: await tags(dataset, { signal, onWarning: (warning) => warnings.push(warning) }), warnings };
    }, REST_MS.tags);
    this.drafts = this.reading((manifest) => readDrafts(dataset, manifest, signal), REST_MS.parts);
    this.mirrors = this.reading((manifest) => readMirrors(dataset, manifest, signal), REST_MS.parts);
    this.logNumbers = this.reading((manifest) => logNumbers(objects, manifest, signal), REST_MS.tags);
  }

  async view(address: Address): Promise<Pick<View, 'url' | 'readAt' | 'problem' | 'dataset'>> {
    const { head, reports } = this;
    const { url } = this.dataset;
    await head.refresh();
    if (!head.last) return { url, problem: head.problem(LIMIT_MS.manifest) };

    const { manifest } = head.last.value;
    const revision = `${manifest.dataset} ${manifest.revision}`;
    const [comparison, history] = await Promise.all([
      this.comparison(manifest, address),
      this.history(manifest, address, revision),
      this.refresh(reports),
      this.refresh(this.tags, `${manifest.dataset} ${JSON.stringify(manifest.tags)}`),
      this.refresh(this.drafts, revision),
      this.refresh(this.mirrors, revision),
    ]);
    // Workers are judged as of the reading, or an outage of the store would make every one look stale.
    const readAt = Math.min(head.last.askedAt, reports.last?.askedAt ?? Number.POSITIVE_INFINITY);
    return {
      url,
      readAt: new Date(readAt).toISOString(),
      problem: head.problem(LIMIT_MS.manifest) ?? (reports.last && reports.problem(LIMIT_MS.others)),
      dataset: { ...this.details(head.last.value, readAt, address), comparison, history },
    };
  }

  private details(head: Head, readAt: number, address: Address): Omit<DatasetDetails, 'comparison' | 'history'> {
    const { status, fleet } = this.statusAt(head, readAt);
    const { layout, policy, mirrorOf, warnings, owner, dueEveryMs, lastRunAt, overdue, channels, versions } = status;
    const { reports, mirrors } = this;
    return {
      ...{ layout, policy, mirrorOf, warnings, owner, dueEveryMs, lastRunAt, overdue },
      channels: channels.map(({ rollout, ...channel }) => ({
        ...channel,
        live: versions.find(({ version }) => version === channel.version),
        workers: fleet?.countsOf(channel.name, channel.version),
        rollout: rollout && {
          ...rollout,
          ready: fleet?.countsOf(channel.name, rollout.version)?.ready,
          failures: pageOf(byWorker(rollout.failures), address, `failures.${channel.name}`),
        },
      })),
      fleet: fleet
        ? { value: fleet.view(address) }
        : { problem: reports.last ? errorFields(refused("The workers' reports")) : reports.problem() },
      versions: mapPage(pageOf(versions, address, 'versions'), (each) => ({
        ...each,
        places: placesOf(each, channels),
      })),
      choices: [...new Map(versions.map(({ version, message }) => [version, { version, message }])).values()],
      sizes: sizesOf(versions, logOf(head.manifest)),
      tags: this.tags.part((found) => ({ ...found, tags: pageOf(found.tags, address, 'tags') }), LIMIT_MS.others),
      drafts: this.drafts.part(
        (drafts) =>
          mapPage(pageOf(drafts, address, 'drafts', DRAFT_ROWS), ({ parts, ...draft }) => ({
            ...draft,
            parts: parts && pageOf(parts, address, `parts.${draft.draft}`, PART_ROWS),
          })),
        LIMIT_MS.others,
      ),
      mirrors:
        mirrors.last && !mirrors.last.value
          ? { problem: errorFields(refused("The mirrors' reports")) }
          : mirrors.part((found = []) => pageOf(found, address, 'mirrors'), LIMIT_MS.others),
    };
  }

  /** A large fleet is judged once for each reading, and not for each key that is typed. */
  private statusAt(head: Head, now: number): { status: DatasetStatus; fleet: FleetIndex | undefined } {
    const sources = [head, this.reports.last];
    if (this.computed?.sources.every((source, at) => source === sources[at])) return this.computed;
    const status = statusOf(this.dataset, head.manifest, this.reports.last?.value, now, head.controllers);
    this.computed = { sources, status, fleet: status.workers && new FleetIndex(status.workers) };
    return this.computed;
  }

  private async comparison(manifest: Manifest, address: Address): Promise<Comparison | undefined> {
    const newest = manifest.versions.at(-1);
    const to = address.to ?? (newest && shortId(newest.id));
    if (to === undefined) return undefined;
    const from = address.from ?? (to.length >= 12 ? servedBefore(manifest, to) : undefined);
    const { dataset } = this;
    // Two ids always differ in the same way, so an answer is good for ever. A channel or a tag may move.
    const isFixed = [from ?? to, to].every((reference) => /^[0-9a-f]{12,64}$/.test(reference));
    const reading = this.comparisons.get(JSON.stringify([this.id, manifest.dataset, from, to]), (signal) =>
      this.reading(() => compare(dataset, { from, to }, signal), Number.POSITIVE_INFINITY),
    );
    await this.refresh(reading, isFixed || manifest.revision);
    const pair = reading.last?.value ?? { from, to };
    const { value, problem } = reading.part((compared) => changesFor(compared, address));
    return {
      asked: { from: address.from, to },
      from: pair.from,
      to: pair.to,
      value,
      problem: value ? undefined : (this.head.problem() ?? problem),
    };
  }

  private async history(manifest: Manifest, address: Address, revision: string): Promise<DatasetDetails['history']> {
    await this.refresh(this.logNumbers, revision);
    const stored = this.logNumbers.last?.value;
    const recent = recentLogEntries(manifest);
    const problem = this.logNumbers.problem();
    if (!stored && !problem) return {};

    const [newest = 0] = recent.keys();
    const numbers = [...new Set([...recent.keys(), ...(stored ?? []).filter((number) => number < newest)])];
    const page = pageOf(
      numbers.sort((a, b) => b - a),
      address,
      'history',
    );
    const older = page.items.filter((number) => !recent.has(number));
    const reading = this.historyPages.get(`${manifest.dataset} ${older}`, () =>
      this.reading((now) => readOlderLogEntries(this.dataset.objects, now, older, this.signal), REST_MS.tags),
    );
    if (older.length > 0) await this.refresh(reading);
    const known = new Set(numbers);
    const value = mapPage(page, (number) => {
      const entry = recent.get(number) ?? reading.last?.value.get(number);
      const isCut = stored && number > 1 && !known.has(number - 1);
      return { number, entry: entry && { ...entry, isCut }, isUnread: !entry && !reading.last };
    });
    return { value, problem: problem ?? reading.problem() };
  }

  /** A store that has gone can look like an empty one, so an answer counts only if the manifest is still there after it. */
  private reading<T>(read: (manifest: Manifest) => Promise<T>, restMs?: number): Reading<T> {
    return new Reading(async () => {
      const manifest = this.head.last?.value.manifest ?? (await this.readManifest());
      return read(manifest).finally(() => this.readManifest());
    }, restMs);
  }

  private async refresh(reading: Reading<unknown>, mark?: unknown): Promise<void> {
    if (!this.head.error) await reading.refresh(mark);
  }

  private async readManifest(): Promise<Manifest> {
    try {
      return await this.dataset.manifest(this.signal);
    } catch (error) {
      if (!hasCode(error, 'not_found')) throw error;
      if (!this.head.last) throw await explain(this.dataset, error);
      throw new SnapsetError('not_found', `The manifest of ${this.dataset.url} can no longer be found`, {
        hint: 'The store may be unavailable, or the dataset may have been deleted.',
      });
    }
  }
}

function byWorker(failures: RolloutFailure[]): RolloutFailure[] {
  return failures.toSorted((a, b) => compareNames(a.worker, b.worker));
}

function refused(what: string): SnapsetError {
  return new SnapsetError('unsupported', `${what} cannot be listed through this URL, or with these permissions`, {
    hint: '',
  });
}

/** The retained versions, and the collected ones whose size the log still has. */
function sizesOf(versions: VersionInfo[], log: LogEntry[]): VersionSize[] {
  const collected = log.flatMap(({ version, at, files = 0, bytes, retained }) =>
    retained || bytes === undefined ? [] : [{ version, at, files, bytes, retained }],
  );
  const kept = versions.map(({ version, createdAt: at, files, bytes }) => ({
    version,
    at,
    files,
    bytes,
    retained: true,
  }));
  return [...collected, ...kept].sort((a, b) => a.at.localeCompare(b.at)).slice(-MAX_SIZES);
}
