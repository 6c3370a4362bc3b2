import { hasCode } from '../errors';
import { idOfPrefix } from '../format/keys';
import type { Manifest } from '../format/manifest';
import {
  addClaim,
  CLAIM_LIFETIME_MS,
  type ClaimLost,
  dropClaim,
  freshPrefix,
  hasClaim,
  isCommitted,
  publishersClaims,
  renewClaim,
  unnamed,
} from '../manifest/claims';
import type { Dataset } from '../manifest/dataset';
import { type SwapOptions, swapManifest } from '../manifest/swap';
import { childController } from '../runtime/concurrency';
import { repeat } from '../runtime/runtime';
import type { ReliableStore } from '../stores/reliable-store';
import type { Work } from '../transfer/context';
import { PrefixWriter } from '../transfer/write/prefix-writer';
import { deletePrefix } from './collect';

const RENEW_EVERY_MS = CLAIM_LIFETIME_MS / 5;
const MAX_RESUMED_PREFIXES = 8;

interface Claimant extends Omit<SwapOptions, 'repeatable' | 'followsRead'> {
  id: string;
  by: string;
  /** What filling the prefix asks of this machine. */
  size: Work;
}

/**
 * Claims a fresh prefix and keeps the claim alive while `work` fills and commits it. `work` returns text to say why
 * it did not commit.
 *
 * That, or a failure that would only repeat, gives the prefix up. After any other failure the claim stays until it
 * expires, so that the next run can copy what this one uploaded.
 */
export async function withClaimedPrefix<T>(
  dataset: Dataset,
  { id, by, size, ...options }: Claimant,
  work: (writer: PrefixWriter, signal: AbortSignal) => Promise<T>,
): Promise<T | ClaimLost> {
  const { signal } = options;
  dataset.transfer.prepareFor(size);
  let prefix = '';
  const claim = (manifest: Manifest, now: number): Manifest => {
    prefix = freshPrefix(manifest, id, dataset.runtime.token());
    return addClaim(manifest, now, prefix, by);
  };
  // Claim before writing any object, because a collector treats a prefix that the manifest does not name as retired.
  const claimed = await swapManifest(dataset, claim, { ...options, repeatable: true, followsRead: true });

  const { controller, detach } = childController(signal);
  const stopRenewing = repeat(dataset.runtime, RENEW_EVERY_MS, async () => {
    const renew = (manifest: Manifest, now: number): Manifest | ClaimLost | undefined =>
      isCommitted(manifest, prefix) ? undefined : renewClaim(manifest, now, prefix);
    // A failure can wait for the next renewal; the commit checks the claim in any case.
    const outcome = await swapManifest(dataset, renew, { signal: controller.signal, repeatable: true }).catch(() => {});
    if (outcome === 'claim lost') controller.abort();
  });
  try {
    const leftovers = await findLeftovers(dataset.objects, claimed, prefix, signal);
    const outcome = await work(new PrefixWriter(dataset, prefix, size, leftovers), controller.signal);
    if (typeof outcome === 'string') await giveUp(dataset, prefix, signal);
    return outcome;
  } catch (error) {
    const isLost = hasCode(error, 'aborted') && controller.signal.aborted && !signal?.aborted;
    if (isLost || !hasCode(error, 'aborted', 'unreachable', 'access_denied', 'outcome_unknown'))
      await giveUp(dataset, prefix, signal);
    if (isLost) return 'claim lost';
    throw error;
  } finally {
    detach();
    controller.abort();
    await stopRenewing();
  }
}

/** Drops the claim and deletes the prefix. Whatever it cannot remove goes when the claim expires. */
async function giveUp(dataset: Dataset, prefix: string, signal?: AbortSignal): Promise<void> {
  try {
    const after = await swapManifest(dataset, (manifest) => dropClaim(manifest, prefix), { signal, repeatable: true });
    if (unnamed([prefix], after).length > 0) await deletePrefix(dataset.objects, prefix, { signal });
  } catch {
    // A full disk can refuse the swap. No commit of ours is in doubt here, so a prefix still claimed can go.
    const manifest = (await dataset.readOnce(signal).catch(() => undefined))?.manifest;
    if (manifest && (hasClaim(manifest, prefix) || manifest.isBeingDeleted))
      await deletePrefix(dataset.objects, prefix, { signal }).catch(() => {});
  }
}

async function findLeftovers(
  objects: ReliableStore,
  manifest: Manifest,
  own: string,
  signal?: AbortSignal,
): Promise<Map<string, { key: string; size: number }>> {
  const earlier = publishersClaims(manifest).filter(
    ({ prefix }) => prefix !== own && idOfPrefix(prefix) === idOfPrefix(own),
  );
  const leftovers = new Map<string, { key: string; size: number }>();
  for (const { prefix } of earlier.slice(-MAX_RESUMED_PREFIXES)) {
    // Leftovers only save uploads, so a failure to list them is ignored.
    for (const object of await objects.list(`${prefix}/`, { signal }).catch(() => [])) {
      leftovers.set(object.key.slice(prefix.length + 1), object);
    }
  }
  return leftovers;
}
