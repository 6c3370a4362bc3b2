import { lstatIfPresent } from '../disk/files';
import type { TreeEntry } from '../format/tree';
import { audit } from '../local/audit';
import type { Folder } from '../local/folder';
import type { Hold } from '../local/holds';
import { localName, type Target } from '../local/record';
import type { Runtime } from '../runtime/runtime';

/** Looking for damage gets at most a fiftieth of the time, however many files there are. */
const AUDIT_REST_FACTOR = 50;

interface Contents {
  target: Target;
  entries: TreeEntry[];
  fingerprint: string;
  hold: Hold;
  /** Undefined if the folder was there already, whole. */
  fetchedBytes: number | undefined;
}

/** A verified version on disk, held against collection until `release`. */
export class LocalVersion {
  readonly name: string;
  readonly root: string;
  private nextAuditAt = 0;

  constructor(
    private readonly folder: Folder,
    private readonly runtime: Runtime,
    readonly contents: Contents,
  ) {
    this.name = localName(contents.target);
    this.root = folder.versionPath(this.name);
  }

  /** Whether nothing has been removed or written to since every byte was checked. It reads no file. */
  async looksIntact(now: boolean, signal?: AbortSignal): Promise<boolean> {
    if (!lstatIfPresent(this.root) || this.folder.lastUsed(this.name) === undefined) return false;
    const started = this.runtime.elapsed();
    if (!now && started < this.nextAuditAt) return true;
    const { damaged, fingerprint } = await audit(this.root, this.contents.entries, { deep: false, signal });
    const intact = damaged.length === 0 && fingerprint === this.contents.fingerprint;
    this.nextAuditAt = intact ? started + (this.runtime.elapsed() - started) * AUDIT_REST_FACTOR : 0;
    return intact;
  }

  release(): void {
    this.contents.hold.release();
  }
}
