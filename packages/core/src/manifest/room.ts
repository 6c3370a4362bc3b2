import { invalidInput } from '../errors';
import { shortId } from '../format/keys';
import { KIB, MAX_MANIFEST_BYTES } from '../format/limits';
import type { Manifest } from '../format/manifest';
import { encodeManifest } from '../format/manifest-file';
import { type IsUsed, retire, whyRetained } from './retention';

/** What a new version or channel must leave free, so that a rollback, a pin or a collection still fits. */
const RESERVE_BYTES = 4 * KIB;
const NEARLY_FULL = 0.7;
const REMEDY = 'Remove channels, shorten labels and messages, or lower --keep or --grace with `snapset gc`.';

export function sizeOf(manifest: Manifest): number {
  return Buffer.byteLength(encodeManifest(manifest));
}

export function fullnessWarnings(manifest: Manifest): string[] {
  const share = sizeOf(manifest) / MAX_MANIFEST_BYTES;
  if (share < NEARLY_FULL) return [];
  const contents = `${manifest.versions.length} versions and ${Object.keys(manifest.channels).length} channels`;
  return [`The manifest is ${Math.floor(share * 100)}% full, with ${contents}. ${REMEDY}`];
}

/** How large the result of a change may be. */
export function limitFor(before: Manifest, after: Manifest): number {
  const count = ({ versions, claims, channels }: Manifest): number[] => [
    versions.length,
    claims.length,
    Object.keys(channels).length,
  ];
  const old = count(before);
  const adds = count(after).some((amount, at) => amount > (old[at] ?? 0));
  return MAX_MANIFEST_BYTES - (adds ? RESERVE_BYTES : 0);
}

/**
 * Shrinks a manifest to `limit` by what a collector would retire, and then by the oldest versions that only the grace
 * period retains. If that is not enough, an addition is refused; any other change costs old log entries.
 */
export function makeRoom(
  manifest: Manifest,
  now: number,
  limit: number,
  isUsed: IsUsed,
): { manifest: Manifest; warnings: string[] } {
  let smaller = retire(manifest, now, isUsed);
  const why = whyRetained(smaller, now, isUsed);
  const evicted: string[] = [];
  for (const version of smaller.versions.filter((candidate) => why(candidate) === 'grace')) {
    if (sizeOf(smaller) <= limit) break;
    smaller = { ...smaller, versions: smaller.versions.filter((other) => other !== version) };
    evicted.push(shortId(version.id));
  }
  while (sizeOf(smaller) > limit) {
    if (limit < MAX_MANIFEST_BYTES || smaller.log.length <= 1) {
      throw invalidInput('The manifest is full (256 KiB), and all that it names is in use', REMEDY);
    }
    smaller = { ...smaller, log: smaller.log.slice(1) };
  }
  const warnings: string[] = [];
  if (evicted.length > 0)
    warnings.push(`The manifest is full, so the grace period ended early for ${evicted.join(', ')}`);
  if (smaller.log.length < manifest.log.length) warnings.push('The manifest is full, so its oldest log entries went');
  return { manifest: smaller, warnings };
}
