import { SnapsetError } from '../errors';
import { isoTime, type Manifest, type Version } from '../format/manifest';

export const CLAIM_LIFETIME_MS = 15 * 60_000;

/** The prefix was retired under its publisher, who must start over with a fresh one. */
export const CLAIM_LOST = Symbol('claim lost');

export function hasClaim(manifest: Manifest, prefix: string): boolean {
  return manifest.claims.some((claim) => claim.prefix === prefix);
}

export function addClaim(manifest: Manifest, now: number, prefix: string, by: string): Manifest {
  return { ...manifest, claims: [...manifest.claims, { prefix, by, expiresAt: isoTime(now + CLAIM_LIFETIME_MS) }] };
}

/** Never brings a claim back: a collector may already be deleting its prefix. */
export function renewClaim(manifest: Manifest, now: number, prefix: string): Manifest {
  assertClaimed(manifest, prefix);
  const expiresAt = isoTime(now + CLAIM_LIFETIME_MS);
  return {
    ...manifest,
    claims: manifest.claims.map((claim) => (claim.prefix === prefix ? { ...claim, expiresAt } : claim)),
  };
}

export function dropClaim(manifest: Manifest, prefix: string): Manifest {
  return { ...manifest, claims: manifest.claims.filter((claim) => claim.prefix !== prefix) };
}

/** Turns a claim into a retained version. */
export function commitClaim(manifest: Manifest, version: Version): Manifest {
  assertClaimed(manifest, version.prefix);
  return { ...dropClaim(manifest, version.prefix), versions: [...manifest.versions, version] };
}

function assertClaimed(manifest: Manifest, prefix: string): void {
  if (hasClaim(manifest, prefix)) return;
  throw new SnapsetError('conflict', 'The claim on the new prefix expired before the commit', {
    hint: "Publish again. If it keeps happening, check this machine's clock against the collectors'.",
    cause: CLAIM_LOST,
  });
}
