import { ByteCounter } from '../http/byte-counter';
import { Uploads } from '../http/uploads';
import type { Limits } from './limits';

/** What one call or one consumer may ask of the network, and how the network has been taking it. */
export class Traffic {
  /** How many attempts have failed in a way that may pass: throttling, time-outs, broken connections. */
  transientFailures = 0;
  readonly uploads = new Uploads();
  readonly downloads = new ByteCounter<{ receivedBytes: number }>(({ receivedBytes }) => receivedBytes);

  constructor(private readonly limits: Limits) {}

  get maxRequests(): number | undefined {
    return this.limits.maxRequests;
  }

  get hasRateLimit(): boolean {
    return this.limits.maxRate !== undefined;
  }

  /** All the bytes of objects that have arrived, those of unfinished requests too. */
  get receivedBytes(): number {
    return this.downloads.totalBytes;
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
