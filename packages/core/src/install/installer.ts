import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { flush, flushTree, makeFolders } from '../disk/durable';
import { lstatIfPresent, removeTree, tryRename } from '../disk/files';
import { hasCode, quote, SnapsetError, systemCode, throwIfAborted, toSnapsetError } from '../errors';
import { shortId } from '../format/keys';
import { parentOf } from '../format/paths';
import { locate } from '../format/tag';
import { type TreeEntry, totalsOf } from '../format/tree';
import { findDamage } from '../local/audit';
import { conflictingConsumer, conflictingConsumerError, PULL_PURPOSE } from '../local/conflicting-consumers';
import { DownloadLock } from '../local/download-lock';
import type { Folder } from '../local/folder';
import { type Hold, Holds } from '../local/holds';
import { KnownFiles } from '../local/known-files';
import {
  includedEntries,
  isLater,
  isSameTarget,
  localName,
  readTarget,
  type Target,
  type VersionRecord,
} from '../local/record';
import { type Swept, sweepStaging, sweepVersions } from '../local/sweep';
import { collectedError, failIfCollected } from '../manifest/collected';
import type { Dataset } from '../manifest/dataset';
import { yieldToEventLoop } from '../runtime/pace';
import { type CallOptions, track } from '../runtime/progress';
import type { ReliableStore } from '../stores/reliable-store';
import type { ChunkSource } from '../transfer/read/chunk-source';
import type { DeltaChain } from '../transfer/read/delta-chain';
import { type Assembled, assemble, filesRemoved } from './assemble';
import type { DatasetSources } from './dataset-sources';
import { dateAfterCurrent } from './dates';
import { findRecord, incomplete } from './find-record';
import { intactnessCheck, type LocalVersion } from './local-version';
import { chainTo, remoteSources } from './remote-sources';
import { type ContentsAt, findReusableVersions, recordReader } from './reusable-versions';
import { openStaging } from './staging';

interface InstallOptions extends CallOptions {
  /** Fail if anything would have to be fetched. */
  offline?: boolean;
}

/** It has no store if it is offline. */
type Attempt = InstallOptions & { store?: ReliableStore };

interface InstallerSettings {
  folder: Folder;
  seed: Folder | undefined;
  /** What this process follows. Other users of the folder read it from its holds. */
  purpose: string;
  /** How long a replaced version stays on disk. */
  localGrace: number;
  maxSize?: number;
  deleteForeign: boolean;
  rehash: boolean;
}

/** Takes the store's place in a start with no network. */
const NO_STORE: ChunkSource = {
  async deliverTo(sink) {
    if (sink.missingBytes > 0) throw incomplete();
    return 0;
  },
};

/** Puts versions into a consumer's folder, and takes old ones out. */
export class Installer {
  readonly folder: Folder;
  private readonly holds: Holds;
  private readonly known: KnownFiles;
  private readonly dataset: Dataset;

  constructor(
    private readonly sources: DatasetSources,
    private readonly settings: InstallerSettings,
  ) {
    const dataset = sources.own;
    this.dataset = dataset;
    this.folder = settings.folder;
    this.holds = new Holds(settings.folder, dataset.runtime, settings.purpose);
    this.known = new KnownFiles(settings.folder, dataset.transfer);
  }

  /** Makes the target's folder whole, fetching only what is not here, and holds it. `current` does not move. */
  async install(target: Target, options: InstallOptions): Promise<LocalVersion> {
    if (options.offline) return this.holdAndFill(target, options);
    const local = await this.sources.download({
      version: locate(target),
      isLikelyOnDisk: lstatIfPresent(this.folder.versionPath(localName(target))) !== undefined,
      signal: options.signal,
      run: (store) => this.holdAndFill(target, { ...options, store }),
    });
    if (local === 'collected') throw collectedError(target.version);
    return local;
  }

  /** Points `current` at an installed version. Only a `pull` does so where a consumer that follows something else keeps it. */
  async link(
    target: Target,
    signal: AbortSignal,
  ): Promise<{ conflict?: SnapsetError; hasMoved?: boolean; movedFrom?: string }> {
    const conflict = this.conflictOver(target);
    if (conflict && this.settings.purpose !== PULL_PURPOSE) return { conflict };
    const movedFrom = this.folder.currentId();
    return (await this.folder.activate(target, signal)) ? { conflict, hasMoved: true, movedFrom } : { conflict };
  }

  isLinked(): boolean {
    return this.folder.currentName() !== undefined;
  }

  private conflictOver(target: Target): SnapsetError | undefined {
    const name = this.folder.currentName();
    const conflict =
      name !== undefined && name !== localName(target) && conflictingConsumer(this.folder, this.holds, name, target);
    return conflict ? conflictingConsumerError(this.folder, conflict) : undefined;
  }

  /** For when another release names the same files, or a `pull` has made the record name another channel or none. */
  async updateRecord(local: LocalVersion, target: Target, signal: AbortSignal): Promise<void> {
    const { folder, settings } = this;
    const dataset = this.sources.current;
    const onDisk = readTarget(folder.recordPath(local.name));
    const wasOverwritten =
      onDisk?.channel !== target.channel && !conflictingConsumer(folder, this.holds, local.name, target);
    if (isSameTarget(local.target, target) && !wasOverwritten) return;
    const record = await failIfCollected(dataset, locate(target), signal, () =>
      findRecord(target, { ...settings, store: dataset.objects, signal }),
    );
    await this.writeRecord(record);
    local.target = target;
  }

  /** Dates the version's files again, if `current` has moved since the install. */
  async dateAfterCurrent(local: LocalVersion, signal?: AbortSignal): Promise<void> {
    if (local.datedAfter === this.folder.currentName()) return;
    local.datedAfter = this.folder.currentName();
    const { folder, known } = this;
    await dateAfterCurrent(folder, local.name, local.entries, { now: this.dataset.runtime.now(), known, signal });
  }

  sweepVersions(spare: Target[]): Promise<Swept> {
    const { localGrace: graceMs, deleteForeign } = this.settings;
    return sweepVersions(this.folder, this.holds, this.known, {
      now: this.dataset.runtime.now(),
      graceMs,
      deleteForeign,
      spare: spare.map(localName),
    });
  }

  /** Returns warnings. */
  sweepStaging(): Promise<string[]> {
    return sweepStaging(this.folder, this.holds);
  }

  private async holdAndFill(target: Target, options: Attempt): Promise<LocalVersion> {
    const { folder, holds, known } = this;
    const { runtime, stallTimeoutMs, transfer } = this.dataset;
    throwIfAborted(options.signal);
    folder.assertUsable();
    const hold = holds.take(localName(target));
    const lock = new DownloadLock({
      ...options,
      folder,
      holds,
      hold,
      runtime,
      stallTimeoutMs,
      traffic: transfer.traffic,
    });
    let local: LocalVersion | undefined;
    try {
      local = await this.fill(target, hold, lock, { ...options, ...lock.options });
    } catch (caught) {
      const error = toSnapsetError(caught);
      // Staging is kept for the next run to resume, unless nothing in it was fetched, or the disk is the trouble.
      if (options.offline || hasCode(error, 'disk', 'unsupported'))
        await removeTree(join(folder.staging, hold.tag)).catch(() => {});
      hold.release();
      if (!lock.wasOvertaken()) throw error;
    } finally {
      // In this order, so that the processes that waited need not hash the files again.
      await known.save();
      lock.release({ isWhole: local !== undefined });
    }
    return local ?? this.holdAndFill(target, options);
  }

  private async fill(target: Target, hold: Hold, lock: DownloadLock, options: Attempt): Promise<LocalVersion> {
    const { dataset, folder, known, settings } = this;
    const { signal, offline, store } = options;
    const { version } = target;
    const name = localName(target);
    const root = folder.versionPath(name);
    const staging = join(folder.staging, hold.tag);
    await yieldToEventLoop(signal);
    if (!offline) await lock.take();
    // A cold pull will need threads, which can start while the index is on its way.
    if (lock.isTaken && !this.isLinked() && target.include.length === 0) dataset.transfer.prepareFor(version);
    const chain = store && chainTo(store, this.sources.current.lastManifest, target, { ...settings, signal });
    const finding = lock.whileFetching(findRecord(target, { ...settings, store, chain, signal }));
    const contentsAt = recordReader(folder, name, signal);
    const [record] = await Promise.all([finding, known.refresh(version.files)]);
    await yieldToEventLoop(signal);
    const entries = includedEntries(record.index, target.include);
    let isWhole = await this.isWhole(root, entries, options);
    if (!isWhole && !offline && !lock.isTaken) {
      // The version is damaged, and another process may be mending it.
      await lock.take({ isDamaged: true });
      isWhole = await this.isWhole(root, entries, options);
    }
    if (!isWhole) assertNotTooLarge(target, entries, settings.maxSize);
    const built = isWhole
      ? undefined
      : await this.build(staging, record, entries, { ...options, chain, contentsAt, lock });

    // The record before the files: a folder with none would never be collected.
    await this.writeRecord(record);
    if (!isWhole) await this.moveIn(staging, root, entries, signal);
    const datedAfter = folder.currentName();
    const sameAsCurrent = datedAfter ? built?.linkedInPlace.get(folder.versionPath(datedAfter)) : undefined;
    const toDate = entries.filter((entry) => !sameAsCurrent?.has(entry));
    await dateAfterCurrent(folder, name, toDate, { now: dataset.runtime.now(), known, signal });
    const looksIntact = intactnessCheck(folder, dataset.runtime, { name, entries, known });
    return { target, name, root, entries, hold, fetchedBytes: built?.fetchedBytes, datedAfter, looksIntact };
  }

  private async isWhole(root: string, entries: TreeEntry[], options: CallOptions): Promise<boolean> {
    if (!lstatIfPresent(root)?.isDirectory()) return false;
    const { signal } = options;
    const content = this.known.checker({ rehash: this.settings.rehash, signal });
    const advance = track(options, 'verify', totalsOf(entries).bytes);
    return (await findDamage(root, entries, { content, signal, advance })).length === 0;
  }

  /** Unless it is there already, or another consumer of this folder has written that of a later release. */
  private async writeRecord({ target, indexBytes, isOnDisk }: VersionRecord & { isOnDisk: boolean }): Promise<void> {
    const onDisk = readTarget(this.folder.recordPath(localName(target)));
    if (!(isOnDisk && isSameTarget(onDisk, target)) && !isLater(onDisk, target))
      await this.folder.writeRecord(target, indexBytes);
  }

  private async build(
    staging: string,
    record: VersionRecord,
    entries: TreeEntry[],
    options: Attempt & { chain?: DeltaChain; contentsAt: ContentsAt; lock: DownloadLock },
  ): Promise<Assembled> {
    const { folder, holds, known } = this;
    const { offline, chain, lock, signal } = options;
    // A start from disk leaves an interrupted download to the update that will follow it.
    if (offline) await makeFolders(staging);
    const unfinished = offline ? [] : await openStaging(folder, holds, staging, record, entries);
    if (!this.isLinked()) assertSupportsLinks(staging, folder.root);
    const reusable = [
      ...(await findReusableVersions(folder, this.settings.seed, record, options.contentsAt)),
      ...unfinished,
    ];
    const { deltas, store } = remoteSources(options.store ?? this.dataset.objects, record, {
      chain,
      reusable,
      workFolder: staging,
      signal,
    });
    const dropLeftovers = async (): Promise<unknown> => offline || this.sweepStaging();
    const { rehash } = this.settings;
    const watchedByLock = (source: ChunkSource): ChunkSource => ({
      deliverTo: (...args) => lock.whileFetching(source.deliverTo(...args)),
    });
    return assemble({
      ...options,
      root: staging,
      tree: record.index,
      entries,
      reusable,
      known,
      rehash,
      transfer: this.dataset.transfer,
      dropLeftovers,
      remoteSources: offline ? [NO_STORE] : [...(deltas ? [deltas] : []), store].map(watchedByLock),
    }).finally(() => store.close());
  }

  /** This is one rename as a rule. A repair moves entry by entry instead, so that `current` never dangles. */
  private async moveIn(staging: string, root: string, entries: TreeEntry[], signal?: AbortSignal): Promise<void> {
    await makeFolders(dirname(root));
    if (tryRename(staging, root)) return flush(dirname(root));
    if (!lstatIfPresent(staging)) throw filesRemoved(staging);
    const moved = new Set<string>();
    for (const { path, kind } of await findDamage(root, entries, { content: this.known.checker({ signal }), signal })) {
      moved.add(path);
      if (moved.has(parentOf(path))) continue;
      const occupant = lstatIfPresent(`${root}/${path}`);
      if (occupant && occupant.isDirectory() !== (kind === 'directory')) {
        fs.renameSync(`${root}/${path}`, `${root}.displaced-${this.dataset.runtime.token()}`);
      }
      tryRename(`${staging}/${path}`, `${root}/${path}`);
    }
    await flushTree(root, [...new Set([...moved].map(parentOf))]);
    await removeTree(staging).catch(() => {});
    if ((await findDamage(root, entries, { signal })).length > 0) throw filesRemoved(root);
  }
}

/** `current` is a symbolic link, so a download to a file system without them would be wasted. */
function assertSupportsLinks(staging: string, root: string): void {
  const probe = `${staging}/.snapset-link-test`;
  try {
    fs.symlinkSync('.', probe);
    fs.unlinkSync(probe);
  } catch (cause) {
    // Any other failure is one that the download reports better.
    if (!['ENOTSUP', 'ENOSYS', 'EPERM', 'EINVAL', 'EIO'].includes(systemCode(cause) ?? '')) return;
    throw new SnapsetError('unsupported', `${quote(root)} cannot hold symbolic links, which a worker's folder needs`, {
      hint: 'Use a folder on a local disk, or mount this one with symbolic links enabled (for SMB: mfsymlinks).',
      cause,
    });
  }
}

function assertNotTooLarge({ version }: Target, entries: TreeEntry[], maxSize: number | undefined): void {
  const { bytes } = totalsOf(entries);
  if (maxSize === undefined || bytes <= maxSize) return;
  throw new SnapsetError(
    'rejected',
    `Version ${shortId(version.id)} has ${bytes} bytes, and --max-size allows ${maxSize}`,
    {
      hint: 'Make room for it and raise the limit, or publish less.',
    },
  );
}
