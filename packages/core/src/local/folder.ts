import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { flush, makeFolders, writeDurably } from '../disk/durable';
import { bestEffort, ifPresent, lstatIfPresent, namesIn, removeTree } from '../disk/files';
import { type Replacement, replaceIf, tempPathIn } from '../disk/replace-if';
import { invalidInput, quote, throwIfAborted } from '../errors';
import type { Runtime } from '../runtime/runtime';
import { type FoundSwitch, Journal } from './journal';
import { encodeRecord, idOfLocalName, isLater, LOCAL_NAME_PATTERN, localName, readTarget, type Target } from './record';
import { Trials } from './trials';

/** The worker's folder that a path names, by itself or by its `current` link. Undefined for anything else. */
export function workerFolderAt(path: string): string | undefined {
  const has = (folder: string, name: string): boolean => fs.existsSync(join(folder, name));
  const isWorkerFolder = (folder: string): boolean =>
    !has(folder, 'manifest.json') && (has(folder, '.snapset/records') || has(folder, 'current'));
  return [path, path.replace(/\/current\/?$/, '')].find(isWorkerFolder);
}

/** Where things are in a consumer's folder, and its `current` link. */
export class Folder {
  readonly root: string;
  readonly current: string;
  readonly versions: string;
  readonly work: string;
  readonly holds: string;
  readonly staging: string;
  /** A record for each version in staging, which says what chunks its unfinished files may hold. */
  readonly stagingRecords: string;
  /** The lock of each version that is being downloaded. */
  readonly downloads: string;
  readonly trash: string;
  readonly trials: Trials;
  readonly journal: Journal;
  private readonly records: string;

  constructor(
    root: string,
    private readonly runtime: Runtime,
  ) {
    this.root = resolve(root);
    this.current = join(this.root, 'current');
    this.versions = join(this.root, 'versions');
    this.work = join(this.root, '.snapset');
    this.holds = join(this.work, 'holds');
    this.staging = join(this.work, 'staging');
    this.stagingRecords = join(this.work, 'staging-records');
    this.downloads = join(this.work, 'downloads');
    this.trash = join(this.work, 'trash');
    this.records = join(this.work, 'records');
    this.trials = new Trials(join(this.work, 'trials'), runtime.presence);
    this.journal = new Journal(join(this.work, 'journal'));
  }

  versionPath(name: string): string {
    return join(this.versions, name);
  }

  recordPath(name: string): string {
    return join(this.records, name);
  }

  /** The versions that snapset put here. Anything else under versions/ is somebody else's. */
  recordedNames(): string[] {
    return namesIn(this.records).filter((name) => LOCAL_NAME_PATTERN.test(name));
  }

  /** The paths of the records of one version, whole or in part. */
  recordsOf(id: string): string[] {
    const names = this.recordedNames().filter((name) => name.startsWith(id));
    return names.map((name) => this.recordPath(name));
  }

  /** When the version was last installed or current. */
  lastUsed(name: string): number | undefined {
    return lstatIfPresent(this.recordPath(name))?.mtimeMs;
  }

  /** If this fails, the version only loses its local grace period. */
  private markUsed(name: string): void {
    const path = this.recordPath(name);
    const seconds = this.runtime.now() / 1000;
    if (bestEffort(() => fs.utimesSync(path, seconds, seconds) ?? true)) return;
    // Only its owner may date a file, but whoever may write the folder can put a copy in its place.
    const temp = tempPathIn(this.work);
    bestEffort(() => {
      fs.copyFileSync(path, temp);
      fs.utimesSync(temp, seconds, seconds);
      fs.renameSync(temp, path);
    });
    bestEffort(() => fs.rmSync(temp, { force: true }));
  }

  /** Refuses a folder that cannot be used without overwriting something that snapset did not make. */
  assertUsable(): void {
    for (const path of [this.root, this.work, this.versions]) {
      if (ifPresent(() => fs.statSync(path))?.isDirectory() === false) {
        throw invalidInput(`${quote(path)} is not a folder`, 'Move it away, or use another folder.');
      }
    }
    if (lstatIfPresent(join(this.root, 'manifest.json')) && !lstatIfPresent(this.records)) {
      const holdsPrefixes = namesIn(this.versions).some((name) => /^[0-9a-f]{64}-[0-9a-f]{16}$/.test(name));
      if (holdsPrefixes)
        throw invalidInput(`${quote(this.root)} is a dataset`, 'Give the URL first, and then a separate folder.');
    }
    this.currentName();
  }

  currentName(): string | undefined {
    const stats = lstatIfPresent(this.current);
    if (!stats) return undefined;
    const [folder, name = '', ...rest] = stats.isSymbolicLink() ? fs.readlinkSync(this.current).split('/') : [];
    if (folder === 'versions' && LOCAL_NAME_PATTERN.test(name) && rest.length === 0) return name;
    throw invalidInput(
      `${quote(this.current)} exists, and snapset did not make it`,
      'Move it away, or use another folder.',
    );
  }

  currentId(): string | undefined {
    const name = this.currentName();
    return name && idOfLocalName(name);
  }

  currentTarget(): Target | undefined {
    const name = this.currentName();
    return name === undefined ? undefined : readTarget(this.recordPath(name));
  }

  async writeRecord(target: Target, indexBytes: Buffer): Promise<void> {
    await makeFolders(this.records);
    const temp = tempPathIn(this.work);
    try {
      await writeDurably(temp, encodeRecord(target, indexBytes));
      fs.renameSync(temp, this.recordPath(localName(target)));
    } catch (error) {
      await removeTree(temp);
      throw error;
    }
    this.markUsed(localName(target));
    await flush(this.records);
  }

  replace(replacement: Omit<Replacement, 'workFolder'>): Promise<boolean> {
    return replaceIf(this.runtime, { ...replacement, workFolder: this.work });
  }

  /**
   * Points `current` at the target, unless another consumer of this folder has got further. Returns whether it moved.
   * The caller flushes the folder afterwards, so that no disk wait stands between a cut-over's time and the switch.
   */
  async activate(target: Target, signal?: AbortSignal): Promise<boolean> {
    const name = localName(target);
    if (this.currentName() === name) return false;
    let before: FoundSwitch | undefined;
    const hasMoved = await this.replace({
      lockName: 'current',
      target: this.current,
      create: (path) => fs.symlinkSync(`versions/${name}`, path),
      condition: () => {
        // Under the lock, so that a release withdrawn during the wait for it is not switched to.
        throwIfAborted(signal);
        before = this.lastSwitch();
        if (isLater(before?.target, target)) return false;
        const outgoing = this.currentName();
        if (outgoing) this.markUsed(outgoing);
        return true;
      },
    });
    if (!hasMoved) return false;
    if (before) this.journal.recordLate(before);
    this.journal.record(target, this.runtime.now(), { isFirst: before === undefined });
    return true;
  }

  /** What `current` names, and since when. */
  lastSwitch(): FoundSwitch | undefined {
    const target = this.currentTarget();
    const link = lstatIfPresent(this.current);
    return target && link && { target, at: link.mtimeMs };
  }
}
