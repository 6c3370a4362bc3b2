import { unlessDamaged } from '../errors';
import { CONSUMERS_FOLDER } from '../format/keys';
import { isoTime, type Manifest } from '../format/manifest';
import { isLive, LONGEST_LIFE_MS, MAX_REPORT_BYTES, parseReport, type Report, reportKey } from '../format/report';
import { forEachParallel } from '../runtime/concurrency';
import { bareEtag } from '../stores/expectation';
import type { ReliableStore } from '../stores/reliable-store';
import type { ListedObject } from '../stores/types';

/** A store may date a report a little before a listing can show it. */
const DATING_SLACK_MS = 5000;

/** The workers' reports. One is read again only when its listing has changed. */
export class Reports {
  private readonly known = new Map<string, { mark: string; report: Report | undefined }>();

  constructor(private readonly objects: ReliableStore) {}

  async list(signal?: AbortSignal): Promise<ListedObject[]> {
    const listed = await this.objects.list(CONSUMERS_FOLDER, { shallow: true, signal });
    const keys = new Set(listed.map(({ key }) => key));
    for (const key of this.known.keys()) if (!keys.has(key)) this.known.delete(key);
    return listed.filter(({ key, size }) => key.endsWith('.json') && size <= MAX_REPORT_BYTES);
  }

  /** Sorted by name. Passes over objects that are not reports, so that one bad object cannot hide the fleet. */
  async read(listed: ListedObject[], signal?: AbortSignal): Promise<Report[]> {
    const reports: Report[] = [];
    await forEachParallel(listed, { concurrency: 32, signal }, async (object, signal) => {
      const report = await this.readListed(object, signal);
      if (report) reports.push(report);
    });
    return reports.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** The keys that were read, and held no report. */
  get unreadableKeys(): string[] {
    return [...this.known].filter(([, { report }]) => !report).map(([key]) => key);
  }

  async readLive(manifest: Manifest | undefined, now: number, signal?: AbortSignal): Promise<Report[]> {
    const found = await this.read(possiblyLive(await this.list(signal), manifest, now), signal);
    return found.filter((report) => isLive(report, now));
  }

  /** Reads the reports of these workers, without listing the others. */
  readNamed(names: string[], signal?: AbortSignal): Promise<Report[]> {
    return this.read(
      [...new Set(names)].map((name) => ({ key: reportKey(name), size: 0 })),
      signal,
    );
  }

  private async readListed(
    { key, size, etag, modifiedAt }: ListedObject,
    signal: AbortSignal,
  ): Promise<Report | undefined> {
    const mark = bareEtag(etag) || (modifiedAt === undefined ? undefined : `${modifiedAt} ${size}`);
    const known = this.known.get(key);
    if (known && known.mark === mark) return known.report;
    const found = await unlessDamaged(() => this.objects.readSmall(key, { signal, limit: MAX_REPORT_BYTES }));
    if (found === undefined || typeof found === 'string') return undefined;
    const parsed = parseReport(found.body);
    const report = parsed && reportKey(parsed.name) === key ? parsed : undefined;
    if (mark) this.known.set(key, { mark, report });
    return report;
  }
}

/** Leaves out the reports whose date alone shows that they are not live. */
export function possiblyLive(listed: ListedObject[], manifest: Manifest | undefined, now: number): ListedObject[] {
  const noted = Date.parse(manifest?.reports?.deadBefore ?? isoTime(0));
  const cutoff = Math.max(storeTime(listed, now) - LONGEST_LIFE_MS, noted <= now ? noted : 0);
  return listed.filter(({ modifiedAt = cutoff }) => modifiedAt >= cutoff);
}

/** Once these have been read: the date before which all are dead. A worker that comes back writes its report anew. */
export function deadBefore(listed: ListedObject[], reports: Report[], now: number): string {
  const live = new Set(reports.filter((report) => isLive(report, now)).map(({ name }) => reportKey(name)));
  const oldestLive = listed.reduce(
    (oldest, { key, modifiedAt = 0 }) => (live.has(key) ? Math.min(oldest, modifiedAt) : oldest),
    Number.POSITIVE_INFINITY,
  );
  return isoTime(Math.max(Math.min(oldestLive, storeTime(listed, now) + 1, now - DATING_SLACK_MS), 0));
}

/** The store's clock dates the reports, so ours is trusted only as far as the newest of them bears it out. */
function storeTime(listed: ListedObject[], now: number): number {
  return Math.min(
    listed.reduce((newest, { modifiedAt = 0 }) => Math.max(newest, modifiedAt), 0),
    now,
  );
}

/** For each id that a live worker runs, has ready or is fetching: the name of one such worker. */
export function usersOf(reports: Report[], now: number): Map<string, string> {
  const users = new Map<string, string>();
  for (const { name, version, staged, inUse = [] } of reports.filter((report) => isLive(report, now))) {
    for (const id of [version, staged, ...inUse]) if (id && !users.has(id)) users.set(id, name);
  }
  return users;
}
