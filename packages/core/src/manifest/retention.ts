import { invalidInput } from '../errors';
import { MAX_MANIFEST_BYTES } from '../format/limits';
import { encodeManifest, isoTime, type Manifest, prefixesOf, type Version } from '../format/manifest';

export interface PolicyChange {
  keep?: number;
  grace?: number;
}

export function withPolicy(manifest: Manifest, { keep, grace }: PolicyChange): Manifest {
  const policy = { ...manifest.policy, keep: keep ?? manifest.policy.keep, graceMs: grace ?? manifest.policy.graceMs };
  const same = policy.keep === manifest.policy.keep && policy.graceMs === manifest.policy.graceMs;
  return same ? manifest : { ...manifest, policy };
}

function namedByChannels(manifest: Manifest): Set<string> {
  return new Set(Object.values(manifest.channels).flatMap(prefixesOf));
}

/** Starts the grace period of each version that no channel names any more, and ends that of one named again. */
export function markSuperseded(manifest: Manifest, now: number): Manifest {
  const named = namedByChannels(manifest);
  const mark = (version: Version): Version => ({
    ...version,
    supersededAt: named.has(version.prefix) ? undefined : (version.supersededAt ?? isoTime(now)),
  });
  return { ...manifest, versions: manifest.versions.map(mark) };
}

/** The versions that neither a channel nor `keep` holds, oldest first. */
function heldByGraceAlone(manifest: Manifest): Version[] {
  const named = namedByChannels(manifest);
  return manifest.versions.slice(0, -manifest.policy.keep).filter((version) => !named.has(version.prefix));
}

/**
 * The manifest without expired claims and versions past retention; the same object if there are none.
 * It never touches a channel: a collector whose clock runs ahead would take a cut-over for done, and retire the
 * version that workers still run. So an outgoing version stays until its channel moves again.
 */
export function retire(manifest: Manifest, now: number, isSpared: (id: string) => boolean = () => false): Manifest {
  const { graceMs } = manifest.policy;
  // With no grace, a writer whose clock runs ahead must not buy its versions some.
  const graceIsOver = (since: string | undefined): boolean =>
    graceMs === 0 || !since || Date.parse(since) + graceMs <= now;
  const past = new Set(
    heldByGraceAlone(manifest).filter(({ id, supersededAt }) => graceIsOver(supersededAt) && !isSpared(id)),
  );
  const claims = manifest.claims.filter((claim) => Date.parse(claim.expiresAt) > now);
  if (past.size === 0 && claims.length === manifest.claims.length) return manifest;
  return { ...manifest, claims, versions: manifest.versions.filter((version) => !past.has(version)) };
}

/** Makes room in a full manifest: first the oldest versions that only the grace period holds, then old log entries. */
export function fitManifest(manifest: Manifest): Manifest {
  let fitted = manifest;
  while (Buffer.byteLength(encodeManifest(fitted)) > MAX_MANIFEST_BYTES) {
    const [oldest] = heldByGraceAlone(fitted);
    if (oldest) fitted = { ...fitted, versions: fitted.versions.filter((version) => version !== oldest) };
    else if (fitted.log.length > 1) fitted = { ...fitted, log: fitted.log.slice(1) };
    else throw invalidInput('The manifest is full (256 KiB)', 'Lower `snapset gc --keep`, or remove channels.');
  }
  return fitted;
}
