import { lstatIfPresent } from '../disk/files';
import type { TreeEntry } from '../format/tree';
import { findDamage } from '../local/audit';
import type { Folder } from '../local/folder';
import type { Hold } from '../local/holds';
import type { KnownFiles } from '../local/known-files';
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
  { name, entries, known }: { name: string; entries: TreeEntry[]; known: KnownFiles },
): LocalVersion['looksIntact'] {
  const root = folder.versionPath(name);
  let nextAuditAt = 0;
  return async ({ thorough, signal }) => {
    if (!lstatIfPresent(root) || folder.lastUsed(name) === undefined) return false;
    const started = runtime.elapsed();
    if (!thorough && started < nextAuditAt) return true;
    await known.refresh();
    const intact = (await findDamage(root, entries, { content: known.checker({ signal }), signal })).length === 0;
    await known.save();
    nextAuditAt = intact ? started + (runtime.elapsed() - started) * AUDIT_REST_FACTOR : 0;
    return intact;
  };
}
