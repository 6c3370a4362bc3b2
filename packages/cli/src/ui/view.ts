import {
  type Dataset,
  diff,
  type Entry,
  logOf,
  readFleet,
  statusOf,
  unreachable,
  type WorkerStatus,
} from '@snapset/core';
import { errorFields } from '../text';
import type { Change, Changes, Overview, WorkerFilter, WorkerList } from './api';
import { findWorkers, summaryOf } from './fleet';
import { Reading } from './reading';

/** Retries and time-outs can take a minute to fail, and the page should say so long before. */
const SILENCE_MS = 3000;
const MAX_CHANGES = 200;

/** The answers to the page's questions. It only ever reads. */
export class DatasetView {
  private readonly manifest: Reading<Awaited<ReturnType<Dataset['manifest']>>>;
  private readonly reports: Reading<Awaited<ReturnType<typeof readFleet>>>;
  private workers: WorkerStatus[] = [];
  private comparison: { pair: string; changes: Promise<Change[]> } | undefined;

  constructor(
    private readonly dataset: Dataset,
    private readonly signal: AbortSignal,
  ) {
    this.manifest = new Reading(() => dataset.manifest(signal));
    this.reports = new Reading(() => readFleet(dataset, signal));
  }

  async overview(): Promise<Overview> {
    const { dataset, manifest, reports } = this;
    await Promise.all([manifest.refresh(), reports.refresh()]);
    const silence = manifest.waitingForMs > SILENCE_MS ? unreachable(dataset.url, 'no answer yet') : undefined;
    const error = manifest.error ?? silence ?? reports.error;
    const head = { url: dataset.url, problem: error && errorFields(error) };
    if (!manifest.last) return { ...head, log: [], fleet: 'reading' };

    const { value, askedAt } = manifest.last;
    // As of the reading, or an outage of the store would make every worker look stale.
    const { workers, ...status } = statusOf(dataset, value, reports.last?.value, reports.last?.askedAt ?? askedAt, []);
    this.workers = workers ?? [];
    const fleet = workers ? summaryOf(workers) : reports.last ? 'unavailable' : 'reading';
    return { ...head, readAt: new Date(askedAt).toISOString(), status, log: logOf(value), fleet };
  }

  /** Among those of the last overview. */
  findWorkers(filter: WorkerFilter, limit: number): WorkerList {
    return findWorkers(this.workers, filter, limit);
  }

  async changes(from: string, to: string, search: string): Promise<Changes> {
    const pair = `${from} ${to}`;
    if (this.comparison?.pair !== pair) {
      const comparison = { pair, changes: this.compare(from, to) };
      this.comparison = comparison;
      comparison.changes.catch(() => {
        if (this.comparison === comparison) this.comparison = undefined;
      });
    }
    const all = await this.comparison.changes;
    const counts = { added: 0, changed: 0, removed: 0 };
    for (const { is } of all) counts[is]++;
    const matching = all.filter(({ path }) => path.toLowerCase().includes(search.toLowerCase()));
    return { counts, matches: matching.length, changes: matching.slice(0, MAX_CHANGES) };
  }

  private async compare(from: string, to: string): Promise<Change[]> {
    const { added, changed, removed } = await diff(this.dataset, { from, to, signal: this.signal });
    const bytesOf = (entry: Entry | undefined): number | undefined => (entry?.kind === 'file' ? entry.size : undefined);
    const change = (is: Change['is'], { path, kind }: Entry, before?: Entry, after?: Entry): Change => ({
      is,
      path: kind === 'directory' ? `${path}/` : path,
      bytesBefore: bytesOf(before),
      bytesAfter: bytesOf(after),
    });
    return [
      ...added.map((entry) => change('added', entry, undefined, entry)),
      ...changed.map(({ before, after }) => change('changed', after, before, after)),
      ...removed.map((entry) => change('removed', entry, entry)),
    ].sort((a, b) => (a.path < b.path ? -1 : 1));
  }
}
