import { integrityError } from '../errors';
import type { RequestOptions, Stamp, StoredObject } from './types';

export interface Expectation extends RequestOptions {
  /** Checked against what the store reports, where it reports them. */
  size: number;
  stamp?: Stamp;
  etag?: string;
}

export function assertAsExpected(name: string, found: StoredObject, { size, stamp, etag }: Expectation): void {
  if (differs(found.size, size)) throw integrityError(`${name} has ${found.size} bytes, not ${size}`);
  if (differs(found.stamp?.version, stamp?.version) || differs(found.stamp?.sha256, stamp?.sha256))
    throw integrityError(`${name} carries the wrong stamp`);
  if (differs(bareEtag(found.etag), bareEtag(etag))) throw integrityError(`${name} was replaced`);
}

function differs<T>(actual: T | undefined, wanted: T | undefined): boolean {
  return actual !== undefined && wanted !== undefined && actual !== wanted;
}

export function bareEtag<T extends string | undefined>(etag: T): T {
  return etag?.replaceAll('"', '') as T;
}
