import { flush } from '../disk/durable';
import { hasCode, SnapsetError, toSnapsetError } from '../errors';
import { totalsOf } from '../format/tree';
import { callOptions, parseOptions } from '../input/options';
import type { LocalVersion } from '../install/local-version';
import type { Dataset } from '../manifest/dataset';
import { withRereads } from '../read/stored-version';
import type { CallOptions } from '../runtime/progress';
import { installLastGood } from './last-good';
import { type FollowOptions, followOptions, openWorkplace, type Workplace } from './options';
import { notLiveYet } from './select';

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
  /** Content that no local version had, before compression. */
  fetchedBytes: number;
  /** The old local versions that were deleted. */
  removed: string[];
  warnings: string[];
}

export async function pull(dataset: Dataset, dir: string, options: PullOptions = {}): Promise<PullResult> {
  const { signal, onProgress, ...parsed } = parseOptions({ ...callOptions, ...followOptions }, options);
  const place = openWorkplace(dataset, dir, parsed);
  const { folder, installer } = place;
  const previous = folder.currentName()?.slice(0, 64);
  const warnings: string[] = [];
  const removed: string[] = [];
  const local = await obtain(dataset, place, { signal, onProgress }, { warnings, removed });
  try {
    const { target, entries, fetchedBytes } = local.contents;
    const moved = await folder.activate(target, dataset.runtime.now());
    if (moved) await flush(folder.root);
    try {
      removed.push(...(await installer.sweepVersions()));
      await installer.sweepStaging();
    } catch (error) {
      warnings.push(`Old local versions were not removed: ${toSnapsetError(error).message}`);
    }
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
      warnings,
    };
  } finally {
    local.release();
  }
}

async function obtain(
  dataset: Dataset,
  place: Workplace,
  call: CallOptions,
  notes: Pick<PullResult, 'warnings' | 'removed'>,
): Promise<LocalVersion> {
  const { selector, installer } = place;
  try {
    return await withRereads(dataset, call.signal, async () => {
      const { live, next, stale } = await selector.select(await dataset.manifest(call.signal), dataset.runtime.now());
      if (live) {
        // Before as well as after, so that the disk holds two versions and not three. A failure is reported after.
        notes.removed.push(...(await installer.sweepVersions(live).catch(() => [])));
        return installer.install(live, call);
      }
      const local = await installLastGood(place, call);
      if (!local) throw next ? notLiveYet(next) : staleManifest(dataset);
      if (stale) notes.warnings.push(`${staleManifest(dataset).message}; the local version stays`);
      return local;
    });
  } catch (error) {
    // A seed says that old data is better than none.
    const local = place.seed && hasCode(error, 'unreachable') ? await installLastGood(place, call) : undefined;
    if (!local) throw error;
    notes.warnings.push(`Using local data: ${toSnapsetError(error).message}`);
    return local;
  }
}

function staleManifest(dataset: Dataset): SnapsetError {
  return new SnapsetError('unreachable', `${dataset.url} served an older manifest than this folder has seen`, {
    hint: 'Wait for its cache to expire.',
    transient: false,
  });
}
