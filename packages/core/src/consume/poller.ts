import { type SnapsetError, toSnapsetError } from '../errors';
import { MANIFEST_KEY } from '../format/keys';
import type { Manifest } from '../format/manifest';
import type { Dataset } from '../manifest/dataset';
import { childController } from '../runtime/concurrency';

/** Reads the manifest when it is told to, and passes on what it learns otherwise. It knows nothing of updates. */
export class Poller {
  private running: AbortController | undefined;
  private stopWatching: (() => void) | undefined;

  constructor(
    private readonly dataset: Dataset,
    private readonly tell: { hint?(): void; overheard(manifest: Manifest): void },
  ) {
    dataset.onNewer = (manifest, signal) => signal !== this.running?.signal && tell.overheard(manifest);
  }

  /** Ends the poll before it, if that is still running. Never rejects. */
  async poll(once: boolean): Promise<{ manifest?: Manifest; error?: SnapsetError }> {
    const { dataset } = this;
    this.close();
    this.running = childController().controller;
    const { signal } = this.running;
    try {
      // Watch before reading, so that no change falls between the two. A folder that was missing may be there by now.
      this.stopWatching = this.tell.hint && dataset.objects.watch(MANIFEST_KEY, this.tell.hint);
      return { manifest: (await (once ? dataset.readOnce(signal) : dataset.read(signal)))?.manifest };
    } catch (error) {
      return { error: toSnapsetError(error) };
    } finally {
      if (this.running?.signal === signal) this.running = undefined;
    }
  }

  close(): void {
    this.running?.abort();
    this.stopWatching?.();
    this.stopWatching = undefined;
  }
}
