import { hasCode } from '../errors';
import { idOfPrefix, prefixFor } from '../format/keys';
import type { Manifest } from '../format/manifest';
import { deletePrefix } from '../gc/collect';
import { addClaim, CLAIM_LIFETIME_MS, dropClaim, hasClaim, renewClaim } from '../manifest/claims';
import type { Dataset } from '../manifest/dataset';
import { swapManifest } from '../manifest/swap';
import { childController } from '../runtime/concurrency';
import { repeat } from '../runtime/runtime';
import { PrefixWriter } from './prefix-writer';

const RENEW_EVERY_MS = CLAIM_LIFETIME_MS / 5;
const MAX_RESUMED_PREFIXES = 8;

interface Claimant {
  id: string;
  by: string;
  /** The dataset's first manifest, if it has none yet. */
  initial: Manifest | undefined;
  signal: AbortSignal | undefined;
}

/**
 * Claims a fresh prefix and keeps the claim alive while `work` fills and commits it.
 *
 * A failure that would only repeat gives the prefix up. After any other, the claim stays until it expires, so that
 * the next run can copy what this one uploaded.
 */
export async function withClaimedPrefix<T>(
  dataset: Dataset,
  { id, by, initial, signal }: Claimant,
  work: (writer: PrefixWriter, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const prefix = prefixFor(id, dataset.runtime.token());
  // Before any object: a collector treats a listed prefix that the manifest does not name as retired.
  const claimed = await swapManifest(dataset, (manifest, now) => addClaim(manifest, now, prefix, by), {
    initial,
    signal,
    repeatable: true,
  });

  const { controller, detach } = childController(signal);
  let lost: unknown;
  const stopRenewing = repeat(dataset.runtime, RENEW_EVERY_MS, async () => {
    try {
      const renew = (manifest: Manifest, now: number): Manifest | undefined =>
        isCommitted(manifest, prefix) ? undefined : renewClaim(manifest, now, prefix);
      await swapManifest(dataset, renew, { signal: controller.signal, repeatable: true });
    } catch (error) {
      // Any other failure can wait for the next renewal; the commit checks the claim in any case.
      if (!hasCode(error, 'conflict')) return;
      lost = error;
      controller.abort();
    }
  });
  try {
    const leftovers = await findLeftovers(dataset, claimed, prefix, signal);
    return await work(new PrefixWriter(dataset, id, prefix, leftovers), controller.signal);
  } catch (caught) {
    const error = lost && hasCode(caught, 'aborted') && !signal?.aborted ? lost : caught;
    if (!hasCode(error, 'aborted', 'unreachable', 'access_denied', 'outcome_unknown'))
      await giveUp(dataset, prefix, signal);
    throw error;
  } finally {
    detach();
    controller.abort();
    await stopRenewing();
  }
}

function isCommitted(manifest: Manifest, prefix: string): boolean {
  return manifest.versions.some((version) => version.prefix === prefix);
}

/** Best effort: what it cannot remove goes when the claim expires. */
async function giveUp(dataset: Dataset, prefix: string, signal?: AbortSignal): Promise<void> {
  try {
    const after = await swapManifest(dataset, (manifest) => dropClaim(manifest, prefix), { signal, repeatable: true });
    if (!isCommitted(after, prefix)) await deletePrefix(dataset, prefix, { signal });
  } catch {
    // A full disk can refuse the swap. No commit of ours is in doubt here, so a prefix still claimed can go.
    const manifest = (await dataset.readOnce(signal).catch(() => undefined))?.manifest;
    if (manifest && hasClaim(manifest, prefix)) await deletePrefix(dataset, prefix, { signal }).catch(() => {});
  }
}

async function findLeftovers(
  dataset: Dataset,
  manifest: Manifest,
  own: string,
  signal?: AbortSignal,
): Promise<Map<string, { key: string; size: number }>> {
  const earlier = manifest.claims.filter(({ prefix }) => prefix !== own && idOfPrefix(prefix) === idOfPrefix(own));
  const leftovers = new Map<string, { key: string; size: number }>();
  for (const { prefix } of earlier.slice(-MAX_RESUMED_PREFIXES)) {
    for (const object of await dataset.objects.list(`${prefix}/`, { signal })) {
      leftovers.set(object.key.slice(prefix.length + 1), object);
    }
  }
  return leftovers;
}
