import { sumOf } from '../format/tree';
import { Uploads } from '../http/uploads';
import type { Limits } from './limits';

/** What one call or one consumer may ask of the network, and how the network has been taking it. */
export class Traffic {
  /** How many attempts have failed in a way that may pass: throttling, time-outs, broken connections. */
  transientFailures = 0;
  readonly uploads = new Uploads();

  private readonly downloads = new Set<{ receivedBytes: number }>();
  private endedDownloadBytes = 0;

  constructor(private readonly limits: Limits) {}

  get maxRequests(): number | undefined {
    return this.limits.maxRequests;
  }

  get hasRateLimit(): boolean {
    return this.limits.maxRate !== undefined;
  }

  /** All the bytes of objects that have arrived, those of unfinished requests too. */
  get receivedBytes(): number {
    return this.endedDownloadBytes + sumOf([...this.downloads], ({ receivedBytes }) => receivedBytes);
  }

  /** Returns the function to call when that download has ended. */
  watchDownload(download: { receivedBytes: number }): () => void {
    this.downloads.add(download);
    return () => {
      if (this.downloads.delete(download)) this.endedDownloadBytes += download.receivedBytes;
    };
  }

  /** Waits for a turn, and returns the function that ends it. */
  enter(signal?: AbortSignal): Promise<() => void> {
    return this.limits.enter(this, signal);
  }

  /** Resolves once the rate allows for this many more bytes. */
  pace(bytes: number, signal?: AbortSignal): Promise<void> | undefined {
    return this.limits.pace(bytes, signal);
  }
}
