import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { flush, flushTree, makeFolders } from '../disk/durable';
import { lstatIfPresent, namesIn, removeTree, tryRename } from '../disk/files';
import { hasCode, invalidInput, quote, SnapsetError, toSnapsetError } from '../errors';
import { parentOf } from '../format/paths';
import { type TreeEntry, totalsOf } from '../format/tree';
import type { VersionIndex } from '../format/version-index';
import { type Audit, audit } from '../local/audit';
import type { Folder } from '../local/folder';
import { Holds, nameOfTag } from '../local/holds';
import {
  isLater,
  isSameTarget,
  type LoadedRecord,
  loadRecord,
  localEntries,
  localName,
  readTarget,
  type Target,
} from '../local/record';
import { sweepStaging, sweepVersions } from '../local/sweep';
import type { Dataset } from '../manifest/dataset';
import { readChunks } from '../read/read-chunks';
import { fetchIndexBytes, verifiedIndex } from '../read/stored-version';
import { type CallOptions, track } from '../runtime/progress';
import { type Assembly, assemble } from './assemble';
import type { Donor } from './donors';
import { LocalVersion } from './local-version';

/** Each donor costs the parsing of its index, and older ones seldom add anything. */
const MAX_LOCAL_DONORS = 2;

interface InstallOptions extends CallOptions {
  /** Fail if anything would have to be fetched. */
  offline?: boolean;
}

/** Puts versions into a consumer's folder, and takes old ones out. */
export class Installer {
  private readonly holds: Holds;

  constructor(
    private readonly dataset: Dataset,
    readonly folder: Folder,
    private readonly seed: Folder | undefined,
    private readonly localGraceMs: number,
  ) {
    this.holds = new Holds(folder, dataset.runtime);
  }

  /** Makes the target's folder whole, fetching only what is not here, and holds it. `current` does not move. */
  async install(target: Target, options: InstallOptions): Promise<LocalVersion> {
    const { folder } = this;
    const { signal } = options;
    folder.assertUsable();
    const name = localName(target);
    const root = folder.versionPath(name);
    const hold = this.holds.take(name);
    try {
      const { index, indexBytes, recorded } = await this.findIndex(target, options);
      const entries = localEntries(index, target.include);
      if (entries.length === 0 && index.entries.length > 0) {
        throw invalidInput(
          `--include ${target.include.map(quote).join(', ')} matches nothing in the version`,
          'Check it against `snapset ls`. A link counts only if its target is included too.',
        );
      }
      const staging = join(folder.staging, hold.tag);
      const existing = await auditIfPresent(root, entries, options);
      const whole = existing?.damaged.length === 0 ? existing : undefined;
      const fetchedBytes = whole ? undefined : await this.build(staging, target, index, entries, options);

      // The record before the files: a folder with none would never be collected.
      const onDisk = readTarget(folder.recordPath(name));
      const upToDate = (recorded && isSameTarget(onDisk, target)) || isLater(onDisk, target);
      if (!upToDate) await folder.writeRecord(target, indexBytes, this.dataset.runtime.now());
      if (!whole) await this.moveIn(staging, root, entries, signal);
      const found = whole ?? (await audit(root, entries, { deep: false, signal }));
      if (found.damaged.length > 0) throw purged(root);
      return new LocalVersion(folder, this.dataset.runtime, {
        target,
        entries,
        fingerprint: found.fingerprint,
        hold,
        fetchedBytes,
      });
    } catch (caught) {
      const error = toSnapsetError(caught);
      // Staging is kept for the next run to resume, unless the disk itself is the trouble.
      if (hasCode(error, 'disk', 'unsupported')) await removeTree(join(folder.staging, hold.tag)).catch(() => {});
      hold.release();
      throw error;
    }
  }

  /** Returns the names of the versions that went. */
  sweepVersions(spare?: Target): Promise<string[]> {
    // With no grace, a clock that has stepped back must not grant some.
    const cutoff = this.localGraceMs === 0 ? Number.POSITIVE_INFINITY : this.dataset.runtime.now() - this.localGraceMs;
    return sweepVersions(this.folder, this.holds, cutoff, spare && localName(spare));
  }

  sweepStaging(): Promise<void> {
    return sweepStaging(this.folder, this.holds);
  }

  private async findIndex(
    target: Target,
    { signal, offline }: InstallOptions,
  ): Promise<Omit<LoadedRecord, 'target'> & { recorded: boolean }> {
    const own = this.folder.recordPath(localName(target));
    const others = [this.folder, this.seed].flatMap((folder) => folder?.recordsOf(target.version.id) ?? []);
    for (const path of new Set([own, ...others])) {
      if (readTarget(path)?.version.index.sha256 !== target.version.index.sha256) continue;
      const record = await loadRecord(path, signal);
      if (record?.target.version.index.sha256 === target.version.index.sha256)
        return { ...record, recorded: path === own };
    }
    if (offline) throw incomplete();
    const indexBytes = await fetchIndexBytes(this.dataset, target.version, signal);
    return { indexBytes, index: await verifiedIndex(indexBytes, target.version, signal), recorded: false };
  }

  private async build(
    staging: string,
    target: Target,
    index: VersionIndex,
    entries: TreeEntry[],
    options: InstallOptions,
  ): Promise<number> {
    const name = localName(target);
    await makeFolders(this.folder.staging);
    if (!this.adoptStaging(name, staging)) fs.mkdirSync(staging);
    await this.sweepStaging();
    const donors = await this.findDonors(name, index, staging, options.signal);
    const fetch: Assembly['fetch'] = (chunks, checkedByCaller) => {
      if (options.offline && chunks.length > 0) throw incomplete();
      return readChunks(this.dataset, { prefix: target.version.prefix, index }, chunks, {
        ...options,
        checkedByCaller,
      });
    };
    return assemble({ ...options, root: staging, tree: index, entries, donors, fetch });
  }

  /** An owner that is only silent may wake with a file open; its writes are harmless only if it builds the same version. */
  private adoptStaging(name: string, staging: string): boolean {
    const isSame = (tag: string): number => Number(nameOfTag(tag) === name);
    return namesIn(this.folder.staging)
      .filter((tag) => nameOfTag(tag) !== 'doomed')
      .sort((a, b) => isSame(b) - isSame(a))
      .some((tag) => {
        const state = this.holds.stateOf(tag);
        return (
          (state === 'free' || (state === 'silent' && isSame(tag))) &&
          tryRename(join(this.folder.staging, tag), staging)
        );
      });
  }

  private async findDonors(name: string, index: VersionIndex, staging: string, signal?: AbortSignal): Promise<Donor[]> {
    const { folder, seed } = this;
    const recent = folder.recordedNames().sort((a, b) => (folder.lastUsed(b) ?? 0) - (folder.lastUsed(a) ?? 0));
    const others = [...new Set([folder.currentName(), ...recent])].filter(
      (other) => other !== undefined && other !== name,
    );
    const places = others.slice(0, MAX_LOCAL_DONORS).map((other) => ({ from: folder, other }));
    if (seed) places.push({ from: seed, other: seed.currentName() });

    const donors: Donor[] = lstatIfPresent(folder.versionPath(name))
      ? [{ root: folder.versionPath(name), tree: index }]
      : [];
    for (const { from, other } of places) {
      const record = other && (await loadRecord(from.recordPath(other), signal));
      if (other && record) donors.push({ root: from.versionPath(other), tree: record.index });
    }
    // Another consumer's work on this version: a live one's, or that of a container that died a moment ago.
    const beside = namesIn(folder.staging)
      .filter((tag) => nameOfTag(tag) === name)
      .map((tag) => join(folder.staging, tag));
    return [
      ...donors,
      ...beside.filter((root) => root !== staging).map((root) => ({ root, tree: index, unfinished: true })),
    ];
  }

  /** One rename as a rule. Into a folder that exists, entry by entry, so that a repair never makes `current` dangle. */
  private async moveIn(staging: string, root: string, entries: TreeEntry[], signal?: AbortSignal): Promise<void> {
    await makeFolders(dirname(root));
    if (tryRename(staging, root)) return flush(dirname(root));
    if (!lstatIfPresent(staging)) throw purged(staging);
    const moved = new Set<string>();
    for (const { path, kind } of (await audit(root, entries, { deep: true, signal })).damaged) {
      moved.add(path);
      if (moved.has(parentOf(path))) continue;
      const occupant = lstatIfPresent(`${root}/${path}`);
      if (occupant && occupant.isDirectory() !== (kind === 'directory')) {
        fs.renameSync(`${root}/${path}`, `${root}.displaced-${this.dataset.runtime.token()}`);
      }
      tryRename(`${staging}/${path}`, `${root}/${path}`);
    }
    await flushTree(root, [...new Set([...moved].map(parentOf))]);
    await removeTree(staging);
  }
}

async function auditIfPresent(root: string, entries: TreeEntry[], options: CallOptions): Promise<Audit | undefined> {
  if (!lstatIfPresent(root)?.isDirectory()) return undefined;
  return audit(root, entries, {
    deep: true,
    signal: options.signal,
    advance: track(options, 'verify', totalsOf(entries).bytes),
  });
}

function incomplete(): SnapsetError {
  return new SnapsetError('not_found', 'The local version is incomplete', {
    hint: 'It is fetched again once the store answers.',
  });
}

function purged(path: string): SnapsetError {
  return new SnapsetError('disk', `Something removed files from ${quote(path)} while they were being written`, {
    hint: 'Try again, and keep cleaners away from this folder.',
  });
}
