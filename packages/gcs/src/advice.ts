import { hasCode, type Observation, type StoreAdvice } from '@snapset/core';
import { bucketSchema } from './answers';
import type { Bucket } from './bucket';

const SECONDS_IN_DAY = 86_400;

/** Tells `doctor` which of the bucket's settings cost money or stop a publish. */
export class BucketAdvice implements StoreAdvice {
  constructor(private readonly bucket: Bucket) {}

  /** There is no other way to write that could be tried, and the denial already names its remedy. */
  async onDeniedWrite(): Promise<undefined> {
    return undefined;
  }

  async observations(signal?: AbortSignal): Promise<Observation[]> {
    const { name, path } = this.bucket;
    const turnOff = `\`gcloud storage buckets update gs://${name} --clear-soft-delete\``;
    const settings = await this.bucket.sendOrFail({ method: 'GET', path, signal }, bucketSchema).catch((error) => {
      if (hasCode(error, 'access_denied', 'unreachable', 'unsupported')) return 'unreadable' as const;
      // An earlier check has reported that there is no such bucket.
      if (hasCode(error, 'not_found')) return undefined;
      throw error;
    });
    if (settings === undefined) return [];
    if (settings === 'unreadable') {
      const detail =
        "the bucket's settings cannot be read; by default it is on, and bills collected objects for 7 days";
      const remedy = `Allow storage.buckets.get to check it, or turn it off with ${turnOff}.`;
      return [{ check: 'soft delete', detail, remedy }];
    }

    const days = Math.ceil((settings.softDeletePolicy?.retentionDurationSeconds ?? 0) / SECONDS_IN_DAY);
    const found: Observation[] = [];
    if (days === 0) found.push({ check: 'soft delete', detail: 'off' });
    else {
      found.push({
        check: 'soft delete',
        detail: `on, so collected objects and the parts of large files are billed for ${days} more days`,
        remedy: `Unless you need it, turn it off with ${turnOff}.`,
      });
    }
    if (settings.versioning?.enabled) {
      found.push({
        check: 'versioning',
        detail: 'on, so collected objects and old manifests stay, and are billed',
        remedy: 'Add a lifecycle rule that deletes noncurrent versions, or turn versioning off.',
      });
    }
    if (settings.retentionPolicy?.retentionPeriod) {
      found.push({
        check: 'retention policy',
        detail: 'set, so the manifest cannot be replaced until it is old enough',
        remedy: 'Use a bucket that has no retention policy.',
      });
    }
    return found;
  }
}
