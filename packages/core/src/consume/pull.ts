import { flush } from '../disk/durable';
import { hasCode, SnapsetError, throwIfAborted, toSnapsetError } from '../errors';
import type { Manifest } from '../format/manifest';
import { totalsOf } from '../format/tree';
import { callOptions, parseOptions } from '../input/options';
import { Installer } from '../install/installer';
import type { LocalVersion } from '../install/local-version';
import { localName, type Target } from '../local/record';
import { PASSING } from '../local/rivals';
import { SeenReleases } from '../local/seen-releases';
import { failedTrialOf } from '../local/trials';
import type { Dataset } from '../manifest/dataset';
import { withRereads } from '../read/collected';
import type { CallOptions } from '../runtime/progress';
import { withDeadline } from '../runtime/runtime';
import { type Following, type FollowOptions, followingOf, followOptions, openFolder, openSeed } from './options';
import { FRESH_MS, LOOK_PATIENCE_MS } from './plan/polls';
import { isWithdrawn, notLiveYet, type Selection, select, selectOnDisk } from './select';

export interface PullOptions extends FollowOptions, CallOptions {}

export interface PullResult {
  /** The id of the version that `current` now names. */
  version: string;
  /** Whether `current` moved, or its files had to be repaired. */
  changed: boolean;
  /** The path of the `current` link. */
  path: string;
  previous?: string;
  channel?: string;
  sequence?: number;
  files: number;
  bytes: number;
  /** Content that had to be fetched, before compression. What a delta made counts as the size of that delta. */
  fetchedBytes: number;
  /** The old local versions that were deleted. */
  removed: string[];
  warnings: string[];
}

export async function pull(dataset: Dataset, dir: string, options: PullOptions = {}): Promise<PullResult> {
  const { signal, onProgress, ...settings } = parseOptions({ ...callOptions, ...followOptions }, options);
  const following = followingOf(dataset.url, settings);
  const [folder, seed] = [openFolder(dir, dataset.runtime), openSeed(settings.seed, dataset.runtime)];
  const installer = new Installer(dataset, { ...settings, folder, seed, purpose: PASSING, leaveACore: false });
  const previous = folder.currentId();
  const run = new Pull(dataset, installer, new SeenReleases(folder, seed), following, { signal, onProgress });
  const { warnings, removed } = run;
  const local = await run.obtain({ hasSeed: seed !== undefined });
  try {
    const { target, entries, fetchedBytes } = local;
    const rival = installer.rivalOver(target);
    if (rival) warnings.push(`${rival.message}, and will move it back`);
    await installer.dateAfterCurrent(local, signal);
    const moved = await folder.activate(target);
    if (moved) await flush(folder.root);
    await run.sweep([]);
    warnings.push(...(await installer.sweepStaging()));
    return {
      version: target.version.id,
      changed: moved || fetchedBytes !== undefined,
      path: folder.current,
      previous,
      channel: target.channel,
      sequence: target.release?.sequence,
      ...totalsOf(entries),
      fetchedBytes: fetchedBytes ?? 0,
      removed,
      warnings: [...new Set(warnings)],
    };
  } finally {
    local.hold.release();
  }
}

/** Finds the version that `current` should name, and installs it. */
class Pull {
  readonly warnings: string[] = [];
  readonly removed: string[] = [];
  /** What a manifest read here has withdrawn is no fall-back either. */
  private lastManifest: Manifest | undefined;
  /** From any read, such as the one after a missing object. A cache may serve an older one next. */
  private newest: Manifest | undefined;

  constructor(
    private readonly dataset: Dataset,
    private readonly installer: Installer,
    private readonly seen: SeenReleases,
    private readonly following: Following,
    private readonly call: CallOptions,
  ) {
    dataset.onNewer = (manifest) => {
      this.newest = manifest;
    };
  }

  async obtain({ hasSeed }: { hasSeed: boolean }): Promise<LocalVersion> {
    try {
      return await withRereads(this.dataset, this.call.signal, () => this.attempt());
    } catch (error) {
      // A seed says that old data is better than none.
      const local = hasSeed && hasCode(error, 'unreachable') ? await this.fromDisk() : undefined;
      if (!local) throw error;
      this.warnings.push(`Using local data: ${toSnapsetError(error).message}`);
      return local;
    }
  }

  async sweep(spare: Target[]): Promise<void> {
    const { removed, warnings } = await this.installer.sweepVersions(spare);
    this.removed.push(...removed);
    this.warnings.push(...warnings);
  }

  private async attempt(): Promise<LocalVersion | 'collected' | 'withdrawn'> {
    const { dataset, installer, call } = this;
    const askedAt = dataset.runtime.elapsed();
    const selection = await this.read(this.notOlder(await dataset.manifest(call.signal)));
    if ('error' in selection && selection.error) throw selection.error;
    const { live, next } = selection.is === 'chosen' ? selection : {};
    const failure = failedTrialOf(this.seen.recall().trials, live)?.failure;
    if (failure !== undefined) return this.insteadOfFailed(failure);
    if (!live) {
      const local = await this.fromDisk();
      if (!local) throw next ? notLiveYet(next) : oldManifest(dataset.url);
      if (selection.is === 'old') this.warnings.push(`${oldManifest(dataset.url).message}; the local version stays`);
      return local;
    }
    // Before as well as after, so that the disk holds two versions and not three.
    await this.sweep([live]);
    const local = await installer.tryInstall(live, call);
    if (local === 'collected') return local;
    const isUnchanged = local.fetchedBytes === undefined && installer.folder.currentName() === local.name;
    if (isUnchanged || dataset.runtime.elapsed() - askedAt <= FRESH_MS) return local;
    let isWanted = false;
    try {
      isWanted = await this.isStillWanted(live);
      return isWanted ? local : 'withdrawn';
    } finally {
      if (!isWanted) local.hold.release();
    }
  }

  /** A worker of this folder has given the release up, and would only move the link back. */
  private async insteadOfFailed(failure: string): Promise<LocalVersion> {
    const local = await this.fromDisk();
    if (!local) throw new SnapsetError('rejected', failure, { hint: 'Publish a fix, or roll back.' });
    this.warnings.push(`${failure}; the version before it stays`);
    return local;
  }

  private notOlder(manifest: Manifest): Manifest {
    const { newest } = this;
    return newest?.dataset === manifest.dataset && newest.revision > manifest.revision ? newest : manifest;
  }

  private async read(manifest: Manifest): Promise<Selection> {
    const { following, seen } = this;
    const selection = select(manifest, following, seen.recall(), this.dataset.runtime.now());
    if (selection.is !== 'chosen') return selection;
    this.lastManifest = selection.live && manifest;
    const newest = selection.next ?? selection.live;
    if (newest) await seen.remember(newest, following.trust.length > 0);
    return selection;
  }

  /** One more look before the switch. A version that was merely overtaken is still wanted. */
  private async isStillWanted(target: Target): Promise<boolean> {
    const { dataset, call } = this;
    const copy = await withDeadline(dataset.runtime, LOOK_PATIENCE_MS, call.signal, (signal) =>
      dataset.read(signal).catch(() => undefined),
    );
    throwIfAborted(call.signal);
    if (!copy) {
      this.warnings.push(
        'The store did not answer a last look, so a rollback during the download would have been missed',
      );
      return true;
    }
    const selection = await this.read(copy.manifest);
    if (selection.is === 'old') return !isWithdrawn(copy.manifest, target);
    if (selection.is !== 'chosen') return selection.is === 'refused' && !selection.isNewer;
    const live = selection.live && localName(selection.live);
    if (live === localName(target)) return true;
    // If the channel is back at what the folder has, this would be a step away from it.
    const isStepForward = live !== undefined && live !== this.installer.folder.currentName();
    return isStepForward && target.dataset === copy.manifest.dataset && !isWithdrawn(copy.manifest, target);
  }

  /** The folder's own version, or else the seed's, if one of them is whole and acceptable. Makes no request. */
  private async fromDisk(): Promise<LocalVersion | undefined> {
    if (this.newest) await this.read(this.newest);
    const { lastManifest } = this;
    for (const target of selectOnDisk(this.following, this.seen.recall())) {
      if (lastManifest && isWithdrawn(lastManifest, target)) continue;
      const local = await this.installer.install(target, { ...this.call, offline: true }).catch((error) => {
        if (!hasCode(error, 'not_found')) throw error;
      });
      if (local) return local;
    }
    return undefined;
  }
}

function oldManifest(url: string): SnapsetError {
  return new SnapsetError('unreachable', `${url} served an older manifest than this folder has seen`, {
    hint: 'Wait for its cache to expire.',
    transient: false,
  });
}
