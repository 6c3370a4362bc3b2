import { errorAdvisingChange, hasCode, SnapsetError } from '../errors';
import { idOfPrefix, shortId } from '../format/keys';
import type { Version } from '../format/manifest';
import { tagOfPrefix } from '../format/tag';
import { pause, RETRY_LIMITS } from '../runtime/retries';
import { isRetired } from './claims';
import type { Dataset } from './dataset';
import { readTag } from './tags';

/** The version was retired while it was being read. Its missing objects are no damage. */
export type Collected = 'collected';

export const DAMAGED_TAG_REMEDY =
  "Restore the tag's objects from a backup or a mirror, or remove the tag and make it again.";

type Named = Pick<Version, 'prefix' | 'lenders'> | undefined;

export async function isAnyCollected(dataset: Dataset, versions: Named[], signal?: AbortSignal): Promise<boolean> {
  const named = versions.filter((version) => version !== undefined);
  if (named.length === 0) return false;
  for (const tag of named.flatMap(({ prefix }) => tagOfPrefix(prefix) ?? []))
    if ((await readTag(dataset.objects, tag.name, signal))?.copy !== tag.copy) return true;
  const untagged = named.filter(({ prefix }) => !tagOfPrefix(prefix));
  const copy = await dataset.read(signal);
  // Without a manifest, the whole dataset has been deleted.
  return copy === undefined || untagged.some((version) => isRetired(copy.manifest, version));
}

/** S3 denies a missing key to whoever may not list, and so does a CDN in front of it. Others have other refusals. */
export function mayMeanMissing(error: unknown): boolean {
  return hasCode(error, 'integrity', 'access_denied') || (hasCode(error, 'unreachable') && !error.transient);
}

/** Runs a read of these versions. Only the manifest can tell whether a missing object is damage. */
export async function unlessCollected<T>(
  dataset: Dataset,
  versions: Named[],
  signal: AbortSignal | undefined,
  read: () => Promise<T>,
): Promise<T | Collected> {
  try {
    return await read();
  } catch (error) {
    if (mayMeanMissing(error) && (await isAnyCollected(dataset, versions, signal))) return 'collected';
    const isOfTag = versions.length > 0 && versions.every((version) => version && tagOfPrefix(version.prefix));
    if (!isOfTag || !hasCode(error, 'integrity')) throw error;
    throw errorAdvisingChange('integrity', error.message, { hint: DAMAGED_TAG_REMEDY, cause: error.cause });
  }
}

/** Like `unlessCollected`, for a read that cannot start over. */
export async function failIfCollected<T>(
  dataset: Dataset,
  version: { prefix: string },
  signal: AbortSignal | undefined,
  read: () => Promise<T>,
): Promise<T> {
  const result = await unlessCollected(dataset, [version], signal, read);
  if (result === 'collected') throw collectedError(version);
  return result;
}

export function collectedError(version?: { prefix: string }): SnapsetError {
  const name = version ? `Version ${shortId(idOfPrefix(version.prefix))}` : 'Each version in turn';
  return new SnapsetError('not_found', `${name} was collected while it was being read`, {
    hint: 'Start again from the channel. If it keeps happening, raise --grace or --keep with `snapset gc`.',
  });
}

/** Runs `read`, which starts from the manifest, again if its version was collected, or seems damaged. */
export async function withRereads<T>(
  dataset: Dataset,
  signal: AbortSignal | undefined,
  read: () => Promise<T | Collected>,
): Promise<T> {
  let restarts = 0;
  let damaged = 0;
  while (restarts <= RETRY_LIMITS.restarts) {
    try {
      const result = await read();
      if (result !== 'collected') return result;
      restarts++;
    } catch (error) {
      if (!hasCode(error, 'integrity') || ++damaged === RETRY_LIMITS.readsOfDamage) throw error;
      await pause(dataset.runtime, damaged + 2, signal);
    }
  }
  throw collectedError();
}
