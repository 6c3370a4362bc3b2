import {
  byTrouble,
  type Dataset,
  DatasetLister,
  type DatasetSummary,
  firstDatasetBelow,
  hasCode,
  listMetrics,
  SnapsetError,
  unreachable,
  withDeadline,
} from '@snapset/core';
import { type Address, OWN_DATASET, type View } from './api';
import type { Compared } from './comparison';
import { DatasetView } from './dataset-view';
import { overviewOf } from './overview';
import { Reading } from './reading';
import { RecentlyUsed } from './recently-used';

const MAX_OPEN_DATASETS = 16;
const MAX_COMPARISONS = 8;
/** How long one request, and a listing of every dataset, may be in coming before the page says so. */
const LIMIT_MS = { request: 3000, listing: 30_000 };
/** A search of a large bucket takes many requests, so the rest after it is longer than the search. */
const restAfterSearch = (tookMs: number): number => Math.max(2000, 3 * tookMs);

type Content = Omit<View, 'now' | 'hasOverview'>;

/** All that is at and below one URL: a dataset, many, both, or nothing yet. */
export class Site {
  private readonly lister: DatasetLister;
  private readonly views = new RecentlyUsed<DatasetView>(MAX_OPEN_DATASETS);
  private readonly comparisons = new RecentlyUsed<Reading<Compared>>(MAX_COMPARISONS);
  private readonly hasBelow: Reading<boolean>;
  private readonly listing: Reading<DatasetSummary[]>;
  /** One request, which shows an outage long before the next listing would. */
  private readonly probe: Reading<unknown>;
  private readonly lifetime = new AbortController();
  private scrape: Promise<string> | undefined;

  constructor(private readonly root: Dataset) {
    const { signal } = this.lifetime;
    this.lister = new DatasetLister(root);
    this.hasBelow = new Reading(async () => (await firstDatasetBelow(root, signal)) !== undefined, restAfterSearch);
    this.listing = new Reading(() => this.list(), restAfterSearch);
    this.probe = new Reading(() => root.read(signal));
  }

  async view(address: Address): Promise<View> {
    const content = await this.contentOf(address);
    const hasOverview = content.overview !== undefined || this.hasBelow.last?.value === true;
    return { ...content, hasOverview, now: new Date().toISOString() };
  }

  /** Each scrape reads the store, and fails if it cannot. Scrapes that overlap share one reading. */
  metrics(): Promise<string> {
    const { root, lister, lifetime } = this;
    this.scrape ??= withDeadline(root.runtime, LIMIT_MS.listing, lifetime.signal, (signal) => lister.list(signal))
      .then(
        (listed) => listMetrics(listed, Date.now()),
        (error) => Promise.reject(hasCode(error, 'aborted') ? unreachable(root.url, 'no answer in time') : error),
      )
      .finally(() => {
        this.scrape = undefined;
      });
    return this.scrape;
  }

  close(): void {
    this.lifetime.abort();
    this.views.clear();
    this.comparisons.clear();
  }

  private async contentOf(address: Address): Promise<Content> {
    const { hasBelow, listing } = this;
    if (address.dataset !== undefined && address.dataset !== OWN_DATASET)
      return this.open(address.dataset).view(address);
    if (address.dataset === OWN_DATASET)
      return (await Promise.all([this.open('').view(address), hasBelow.refresh()]))[0];

    if (!hasBelow.last?.value) await hasBelow.refresh();
    if (hasBelow.last?.value) return this.overview(address);
    if (!hasBelow.last && !hasBelow.problem(LIMIT_MS.request)) return { url: this.root.url };
    const own = await this.open('').view(address);
    if (own.dataset || !own.problem || ['slow', 'unreachable'].includes(own.problem.code)) return own;
    // There may still be folders that cannot be read, and the overview shows those.
    const all = await this.overview(address);
    return listing.last?.value.some(({ name }) => name !== '') || !(listing.last || listing.error) ? all : own;
  }

  private open(name: string): DatasetView {
    return this.views.get(name, (signal) => new DatasetView(this.lister.open(name), this.comparisons, signal));
  }

  private async overview(address: Address): Promise<Content> {
    const { listing, probe, hasBelow } = this;
    const { url } = this.root;
    await Promise.all([probe.refresh(), listing.refresh(`${probe.error?.code} ${hasBelow.last?.value}`)]);
    const probed = probe.problem(LIMIT_MS.request);
    const outage = probed && ['slow', 'unreachable'].includes(probed.code) ? probed : undefined;
    const problem = outage ?? listing.problem(LIMIT_MS.listing);
    if (!listing.last?.value.length) return { url, problem };
    const { value, askedAt } = listing.last;
    return { url, problem, readAt: new Date(askedAt).toISOString(), overview: overviewOf(value, address) };
  }

  private async list(): Promise<DatasetSummary[]> {
    const { datasets } = await this.lister.list(this.lifetime.signal);
    // A folder that is no longer mounted looks empty.
    if (datasets.length === 0 && this.listing.last?.value.length)
      throw new SnapsetError('not_found', `The datasets below ${this.root.url} can no longer be found`, {
        hint: 'The store may be unavailable, or they may have been deleted.',
      });
    return datasets.sort(byTrouble);
  }
}
