import { abortedError, messageOf, type SnapsetError, throwIfAborted } from '../errors';
import type { SourceStatus } from '../format/report';
import { sumOf, totalsOf } from '../format/tree';
import { callOptions, parseOptions } from '../input/options';
import type { LocalVersion } from '../install/local-version';
import { PULL_PURPOSE } from '../local/conflicting-consumers';
import type { Folder } from '../local/folder';
import { Processes } from '../local/processes';
import { isLater, loadContents, localEntries } from '../local/record';
import type { Dataset } from '../manifest/dataset';
import { childController } from '../runtime/concurrency';
import type { CallOptions } from '../runtime/progress';
import { Engine, type Notice } from './engine';
import { DEFAULT_INTERVAL_MS, type FollowOptions, followingOf, followOptions, openFolder, openSeed } from './options';
import type { Preparation } from './prepare';
import type { Active } from './state';
import type { Snapshot } from './types';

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
  /** What crossed the network for the version's objects, as they are stored. */
  downloadedBytes?: number;
  /** The same for the dataset's own URL, and for each `via` and `fallback`. */
  sources?: SourceStatus[];
  /** The mirror that was followed, because the dataset's own URL did not answer. */
  fallback?: string;
  /** The old local versions that were deleted. */
  removed: string[];
  warnings: string[];
}

const NO_APPLICATION = {
  intervalMs: DEFAULT_INTERVAL_MS,
  hasAfterSwitch: false,
  hasProbe: false,
  probationMs: 0,
  probeGraceMs: 0,
  triesEveryVersion: false,
  collects: false,
  maxStalenessMs: undefined,
};

export async function pull(dataset: Dataset, dir: string, options: PullOptions = {}): Promise<PullResult> {
  const { signal, onProgress, ...settings } = parseOptions({ ...callOptions, ...followOptions }, options);
  const { runtime } = dataset;
  const following = followingOf(dataset.url, settings);
  const folder = openFolder(dir, runtime);
  const seed = openSeed(settings.seed, runtime);
  const previous = folder.currentId();
  const removed: string[] = [];
  const warnings = new Set<string>();
  const { controller, detach } = childController(signal);

  let end = (_error?: SnapsetError): void => {};
  const ended = new Promise<void>((resolve, reject) => {
    end = (error) => (error ? reject(error) : resolve());
  });
  const notify = (notice: Notice): void => {
    if (notice.type === 'endPull') end(notice.error);
    if (notice.type !== 'emit') return;
    if (notice.event.type === 'warning') warnings.add(notice.event.message);
    if (notice.event.type === 'collect') removed.push(...notice.event.removed);
  };
  const warn = (what: string, cause: unknown): unknown => warnings.add(`${what}: ${messageOf(cause)}`);
  const engine = new Engine<Snapshot>(dataset, {
    settings: { ...NO_APPLICATION, following, pull: { hasSeed: seed !== undefined } },
    options: settings,
    folder,
    seed,
    purpose: PULL_PURPOSE,
    processes: new Processes(folder, runtime, { purpose: PULL_PURPOSE }),
    application: { load: (snapshot) => snapshot, onProgress, warn, lifetime: controller.signal },
    notify,
  });

  controller.signal.addEventListener('abort', () => end(abortedError(controller.signal)));
  let version: Preparation<Snapshot>;
  try {
    throwIfAborted(signal);
    await Promise.all([ended, engine.start()]);
    version = engine.effects.versionOf((engine.state.active as Active).id);
  } finally {
    detach();
    engine.dispatch({ type: 'stop' });
    await engine.effects.close();
  }
  const local = version.installed;
  const { link } = engine.state.problems;
  if (link) warnings.add(`${link.error.message}, and will move it back`);
  const { target, entries } = await whatCurrentHas(folder, local);
  const sources = engine.sources.status();
  return {
    version: target.version.id,
    changed: version.hasMovedLink || local.fetchedBytes !== undefined,
    path: folder.current,
    previous,
    channel: target.channel,
    sequence: target.release?.sequence,
    ...totalsOf(entries),
    fetchedBytes: local.fetchedBytes ?? 0,
    downloadedBytes: sumOf(sources, ({ bytes }) => bytes),
    sources,
    fallback: engine.state.fallbackUrl,
    removed,
    warnings: [...warnings],
  };
}

/** Another user of the folder may have got further meanwhile, and `current` then stays with its version. */
async function whatCurrentHas(folder: Folder, local: LocalVersion): Promise<Pick<LocalVersion, 'target' | 'entries'>> {
  const name = folder.currentName();
  const other = name === undefined || name === local.name ? undefined : await loadContents(folder.recordPath(name));
  if (!other || !isLater(other.target, local.target)) return local;
  return { target: other.target, entries: localEntries(other.tree, other.target.include) };
}
