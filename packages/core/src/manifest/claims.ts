import { sha256Hex } from '../format/hash';
import { idOfPrefix, prefixFor } from '../format/keys';
import { type Claim, isoTime, type Manifest, type Version } from '../format/manifest';

export const CLAIM_LIFETIME_MS = 15 * 60_000;

/** The prefix was retired under its publisher, who must start over with a fresh one. */
export type ClaimLost = 'claim lost';
/** A prefix that the version borrows from was retired before the commit. */
export type LenderLost = 'lender lost';

// A nonce is six digits of the revision that claims it, four random ones, and six that tell it from a wholly random
// nonce. So a collector can see that a prefix is newer than the manifest that it was given.
const REVISIONS = 16 ** 6;

function checkDigits(manifest: Manifest, id: string, head: string): string {
  return sha256Hex(`${manifest.dataset}${id}${head}`).slice(0, 6);
}

/** The prefix for a claim that the next revision makes. */
export function freshPrefix(manifest: Manifest, id: string, token: string): string {
  const head = ((manifest.revision + 1) % REVISIONS).toString(16).padStart(6, '0') + token.slice(0, 4);
  return prefixFor(id, head + checkDigits(manifest, id, head));
}

/** False for a prefix of another dataset, and for one that 0.1.0 made. */
export function isDated(manifest: Manifest, prefix: string): boolean {
  return prefix.endsWith(checkDigits(manifest, idOfPrefix(prefix), prefix.slice(-16, -6)));
}

/** A prefix that the manifest's own revision had claimed would be named in it. */
export function isClaimedAfter(manifest: Manifest, prefix: string): boolean {
  if (!isDated(manifest, prefix)) return false;
  const revision = Number.parseInt(prefix.slice(-16, -10), 16);
  return revision > manifest.revision || (revision === manifest.revision && unnamed([prefix], manifest).length > 0);
}

export function hasClaim(manifest: Manifest, prefix: string): boolean {
  return manifest.claims.some((claim) => claim.prefix === prefix);
}

/** Those of publishes that are under way, or were killed. The others belong to drafts. */
export function publishersClaims(manifest: Manifest): Claim[] {
  return manifest.claims.filter(({ draft, baseOf }) => !draft && !baseOf);
}

export function isCommitted(manifest: Manifest, prefix: string): boolean {
  return manifest.versions.some((version) => version.prefix === prefix);
}

/** The prefixes that are neither claimed, nor committed, nor lend to a committed version. */
export function unnamed(prefixes: string[], manifest: Manifest): string[] {
  const lenders = manifest.versions.flatMap((version) => version.lenders ?? []);
  const named = new Set([...manifest.versions, ...manifest.claims, ...lenders].map(({ prefix }) => prefix));
  return prefixes.filter((prefix) => !named.has(prefix));
}

function hasLostLender(manifest: Manifest, { lenders = [] }: Pick<Version, 'lenders'>): boolean {
  const prefixes = lenders.map(({ prefix }) => prefix);
  return unnamed(prefixes, manifest).length > 0;
}

/** Whether objects that the version needs may be gone. Its prefix may live on as a lender, and its own lenders not. */
export function isRetired(manifest: Manifest, version: Pick<Version, 'prefix' | 'lenders'>): boolean {
  const { prefix } = version;
  return !isCommitted(manifest, prefix) && (!hasClaim(manifest, prefix) || hasLostLender(manifest, version));
}

export function addClaim(manifest: Manifest, now: number, prefix: string, by: string): Manifest {
  return { ...manifest, claims: [...manifest.claims, { prefix, by, expiresAt: isoTime(now + CLAIM_LIFETIME_MS) }] };
}

/** Never brings a claim back: a collector may already be deleting its prefix. */
export function renewClaim(manifest: Manifest, now: number, prefix: string): Manifest | ClaimLost {
  if (!hasClaim(manifest, prefix)) return 'claim lost';
  const expiresAt = isoTime(now + CLAIM_LIFETIME_MS);
  return {
    ...manifest,
    claims: manifest.claims.map((claim) => (claim.prefix === prefix ? { ...claim, expiresAt } : claim)),
  };
}

export function dropClaim(manifest: Manifest, prefix: string): Manifest {
  return { ...manifest, claims: manifest.claims.filter((claim) => claim.prefix !== prefix) };
}

/** Turns a claim into a retained version. A retired prefix is never named again, so a lender that is named is whole. */
export function commitClaim(
  manifest: Manifest,
  version: Version,
  { isPurge }: { isPurge: boolean },
): Manifest | ClaimLost | LenderLost {
  if (!hasClaim(manifest, version.prefix)) return 'claim lost';
  if (hasLostLender(manifest, version)) return 'lender lost';
  const purges = isPurge ? (manifest.purges ?? 0) + 1 : manifest.purges;
  return { ...dropClaim(manifest, version.prefix), purges, versions: [...manifest.versions, { ...version, purges }] };
}
