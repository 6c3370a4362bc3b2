import { lstatIfPresent } from '../disk/files';
import type { TreeEntry } from '../format/tree';
import { audit } from '../local/audit';
import type { Folder } from '../local/folder';
import type { Hold } from '../local/holds';
import type { Target } from '../local/record';
import type { Runtime } from '../runtime/runtime';

/** Looking for damage gets at most a fiftieth of the time, however many files there are. */
const AUDIT_REST_FACTOR = 50;

/** A verified version on disk. It stays there until its hold is released. */
export interface LocalVersion {
  target: Target;
  name: string;
  root: string;
  entries: TreeEntry[];
  hold: Hold;
  /** Undefined if the folder was there already, whole. */
  fetchedBytes: number | undefined;
  /** The local version after whose files its own are dated. */
  datedAfter: string | undefined;
  /** Whether nothing has been removed or written to since every byte was checked. It reads files only if in doubt. */
  looksIntact(options: { thorough: boolean; signal?: AbortSignal }): Promise<boolean>;
}

/** Unless it is to be thorough, it looks at each file only as often as the size of the tree allows. */
export function intactnessCheck(
  folder: Folder,
  runtime: Runtime,
  { name, entries, fingerprint }: { name: string; entries: TreeEntry[]; fingerprint: string },
): LocalVersion['looksIntact'] {
  const root = folder.versionPath(name);
  let nextAuditAt = 0;
  let verified = fingerprint;
  return async ({ thorough, signal }) => {
    if (!lstatIfPresent(root) || folder.lastUsed(name) === undefined) return false;
    const started = runtime.elapsed();
    if (!thorough && started < nextAuditAt) return true;
    let found = await audit(root, entries, { deep: false, signal });
    // A new time is not yet damage: any consumer of the folder may date a file that versions share.
    if (found.damaged.length === 0 && found.fingerprint !== verified)
      found = await audit(root, entries, { deep: true, signal });
    const intact = found.damaged.length === 0;
    if (intact) verified = found.fingerprint;
    nextAuditAt = intact ? started + (runtime.elapsed() - started) * AUDIT_REST_FACTOR : 0;
    return intact;
  };
}
