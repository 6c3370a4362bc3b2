// A manifest that was put back from a backup, or copied from elsewhere, does not name the newer versions. To a
// collector they look retired. These are the signs by which it can tell, and then it deletes nothing.
import { quote, SnapsetError } from '../errors';
import { INDEX_NAME, idOfPrefix, PROBE_ID, shortId } from '../format/keys';
import type { Manifest } from '../format/manifest';
import { isClaimedAfter, isCommitted } from '../manifest/claims';
import type { Dataset } from '../manifest/dataset';

function oldManifest(sign: string): SnapsetError {
  return new SnapsetError('integrity', `The manifest seems older than the dataset, so nothing was deleted: ${sign}`, {
    hint: 'Put the newest manifest back, or see "A lost manifest" in docs/reliability.md.',
  });
}

/** The signs that need no request. `listed` and `newestRevision` must be from before the manifest was read. */
export function assertNotBehind(manifest: Manifest, listed: string[], newestRevision: number): void {
  if (manifest.revision < newestRevision)
    throw oldManifest(`it has revision ${manifest.revision}, and ${newestRevision} was read before`);
  const newer = listed.find((prefix) => isClaimedAfter(manifest, prefix));
  if (newer) throw oldManifest(`version ${shortId(idOfPrefix(newer))} was published after it`);
}

interface Findings {
  listed: string[];
  /** The listed prefixes that the manifest did not name even before this collection. */
  strays: string[];
  users: Map<string, string>;
}

/** The signs that also show in the prefixes of 0.1.0, which carry no revision. `planned` is what would be swapped in. */
export async function assertStraysAreRetired(
  dataset: Dataset,
  planned: Manifest,
  { listed, strays, users }: Findings,
  signal?: AbortSignal,
): Promise<void> {
  const hasIndex = async (prefix: string): Promise<boolean> =>
    (await dataset.objects.list(`${prefix}/`, { shallow: true, signal })).some(
      ({ key }) => key === `${prefix}/${INDEX_NAME}`,
    );
  const heardOf = new Set([...planned.versions.map(({ id }) => id), ...planned.log.map(({ version }) => version)]);
  const present = new Set(listed);
  const unlisted = planned.versions.filter(({ prefix }) => !present.has(prefix));
  const suspects = strays.filter((prefix) => idOfPrefix(prefix) !== PROBE_ID && !heardOf.has(idOfPrefix(prefix)));

  for (const stray of suspects) {
    const user = users.get(idOfPrefix(stray));
    if (user !== undefined && (await hasIndex(stray)))
      throw oldManifest(`the worker ${quote(user)} uses ${shortId(idOfPrefix(stray))}, which it has never heard of`);
  }
  if (suspects.length === 0) return;
  for (const { id, prefix } of unlisted) {
    // It may have been committed since the listing, or collected since the read.
    if (!(await hasIndex(prefix)) && isCommitted(await dataset.manifest(signal), prefix))
      throw oldManifest(`it names ${shortId(id)}, which is gone, and not ${shortId(idOfPrefix(suspects[0] ?? ''))}`);
  }
}
