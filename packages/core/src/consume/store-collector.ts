import type { Manifest } from '../format/manifest';
import { collect } from '../gc/collect';
import type { Dataset } from '../manifest/dataset';
import { retire } from '../manifest/retention';
import type { ConsumerEvent } from './types';

/** After a run that failed, or that a report kept from retiring anything. */
const REST_INTERVALS = 6;

/** Collects the dataset's garbage for a consumer that opted in, without adding a request to an idle poll. */
export class StoreCollector {
  private collectedAfter: string | undefined;
  private restUntil = 0;

  constructor(
    private readonly dataset: Dataset,
    private readonly intervalMs: number,
    private readonly tell: { emit(event: ConsumerEvent): void; warn(what: string, cause: unknown): void },
  ) {}

  /** Collects the store's garbage if that is due. It never rejects. */
  async consider(manifest: Manifest, signal: AbortSignal): Promise<void> {
    const { runtime } = this.dataset;
    const newest = manifest.versions.at(-1)?.prefix;
    const due = runtime.elapsed() >= this.restUntil && retire(manifest, runtime.now(), () => false) !== manifest;
    if (!due && newest === this.collectedAfter) return;
    this.collectedAfter = newest;
    this.restUntil = runtime.elapsed() + REST_INTERVALS * this.intervalMs;
    try {
      const { deletedPrefixes } = await collect(this.dataset, { signal, dryRun: false, isWorker: true });
      if (deletedPrefixes.length > 0) this.tell.emit({ type: 'collect', where: 'store', removed: deletedPrefixes });
      if (deletedPrefixes.length > 0 || !due) this.restUntil = 0;
    } catch (error) {
      this.tell.warn('Garbage was not collected', error);
    }
  }
}
