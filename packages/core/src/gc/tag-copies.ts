// A tag's copy is garbage once neither the tag's record nor a pending entry in the manifest names it.
import { hasCode } from '../errors';
import type { Manifest, PendingTag } from '../format/manifest';
import { addAncestors } from '../format/paths';
import type { Dataset } from '../manifest/dataset';
import { swapManifest } from '../manifest/swap';
import { listTagObjects, readTag, type TagObject } from '../manifest/tags';
import type { ReliableStore } from '../stores/reliable-store';

export function pendingTags(manifest: Manifest): PendingTag[] {
  return manifest.tags?.pending ?? [];
}

/** Every change to the pending entries counts as a change to the tags, since one may have been made or removed. */
export function withPendingTags(manifest: Manifest, pending: PendingTag[]): Manifest {
  const changes = (manifest.tags?.changes ?? 0) + 1;
  return { ...manifest, tags: { ...manifest.tags, changes, pending: pending.length > 0 ? pending : undefined } };
}

/** Deletes objects, and then the folders that held them, in a store that has folders. */
export function deleteWithFolders(store: ReliableStore, keys: string[], signal?: AbortSignal): Promise<void> {
  const folders = new Set<string>();
  for (const key of keys) addAncestors(folders, key);
  return store.delete([...keys, ...[...folders].map((folder) => `${folder}/`)], { signal });
}

/**
 * `listed` must be from before `manifest` was written. A copy is pending before it has any object, and stops being
 * pending only after its record is written, so one that both lack can never become a tag's.
 */
async function deleteUnusedCopies(
  store: ReliableStore,
  { name, listed, manifest }: { name: string; listed: TagObject[]; manifest: Manifest },
  signal?: AbortSignal,
): Promise<TagObject[]> {
  const tag = await readTag(store, name, signal);
  // A record has no hash. One that names a copy which is not there may be damaged, and mean one that is.
  if (tag && !listed.some(({ copy }) => copy === tag.copy)) return [];
  const inUse = new Set([undefined, tag?.copy, ...pendingTags(manifest).map(({ copy }) => copy)]);
  const unused = listed.filter(({ copy }) => !inUse.has(copy));
  await deleteWithFolders(
    store,
    unused.map(({ key }) => key),
    signal,
  );
  return unused;
}

/** Ends the pending entries of one name that pass the test, and deletes the copies of that name that nothing needs. */
export async function endPendingTags(
  dataset: Dataset,
  name: string,
  isOver: (pending: PendingTag) => boolean,
  signal?: AbortSignal,
): Promise<TagObject[]> {
  const listed = await listTagObjects(dataset.objects, name, signal);
  const end = (manifest: Manifest): Manifest =>
    withPendingTags(
      manifest,
      pendingTags(manifest).filter((pending) => pending.name !== name || !isOver(pending)),
    );
  const manifest = await swapManifest(dataset, end, { signal, repeatable: true });
  return deleteUnusedCopies(dataset.objects, { name, listed, manifest }, signal);
}

/** Deletes what a `tag` or an `untag` left when it was killed. Returns those objects. */
export async function collectAbandonedCopies(
  dataset: Dataset,
  manifest: Manifest,
  signal?: AbortSignal,
): Promise<TagObject[]> {
  const hasExpired = ({ expiresAt }: PendingTag): boolean => Date.parse(expiresAt) <= dataset.runtime.now();
  const deleted: TagObject[][] = [];
  for (const name of new Set(
    pendingTags(manifest)
      .filter(hasExpired)
      .map((pending) => pending.name),
  )) {
    try {
      deleted.push(await endPendingTags(dataset, name, hasExpired, signal));
    } catch (error) {
      // Versions must be collected even if a tag is damaged, or the collector may not touch tags.
      if (!hasCode(error, 'access_denied', 'integrity')) throw error;
    }
  }
  return deleted.flat();
}
