import { invalidInput, quote, SnapsetError, toSnapsetError } from '../errors';
import { diffTrees } from '../format/diff';
import { filesOf, newBytes, totalsOf } from '../format/tree';
import type { Layout } from '../format/version-index';
import { type GcResult, gc } from '../gc/collect';
import { type Standing, standingOf } from '../manifest/channels';
import { prepareDataset } from '../manifest/create';
import type { Dataset } from '../manifest/dataset';
import { assertExpected } from '../manifest/expect';
import { fullnessWarnings } from '../manifest/room';
import { postponementWarnings } from '../manifest/side-effects';
import { withRereads } from '../read/collected';
import { both, childController } from '../runtime/concurrency';
import { MOST, pause } from '../runtime/retries';
import { HttpStore, readOnly } from '../stores/http';
import type { ObjectStore } from '../stores/types';
import { assertHasFiles, assertNotADataset, assertPublishable, removalTest } from './compose';
import { type PublishOptions, type PublishSettings, parsePublishOptions } from './options';
import type { Transfer } from './prefix-writer';
import { type Outcome, Publication } from './publication';
import { Scan } from './scan';
import { ScanCache } from './scan-cache';
import { openBucketSource, type Parent } from './sources/bucket';
import { openFolderSource } from './sources/folder';
import { openItemSource, type SourceItem } from './sources/items';
import type { Source } from './sources/source';
import type { Download } from './write-version';

/** From here on they take longer than the rest of a small publish. */
const MANY_COPIES = 32;

/** A folder or a file; the objects of a store; or files from memory and streams. */
export type PublishSource = string | ObjectStore | Iterable<SourceItem> | AsyncIterable<SourceItem>;

export interface PublishResult extends Standing, Transfer {
  /** The version's id. */
  version: string;
  /** False if the channel had this version already, whole. */
  changed: boolean;
  /** Relative to the dataset. Absent from a dry run that would upload. */
  prefix?: string;
  channel: string;
  /** The channel's version before. */
  previous?: string;
  layout: Layout;
  files: number;
  bytes: number;
  /** Content that the previous version did not have, before compression. */
  newBytes: number;
  /** Counts of files against the previous version. */
  changes: { added: number; changed: number; removed: number };
  /** Absent if nothing was uploaded. */
  download?: Download;
  /** Another way to publish, if it would be much cheaper. */
  suggestion?: string;
  dryRun: boolean;
  gc?: GcResult;
  warnings: string[];
}

export async function publish(
  dataset: Dataset,
  input: PublishSource,
  options: PublishOptions = {},
  parent?: Parent,
): Promise<PublishResult> {
  const settings = parsePublishOptions(options);
  if (dataset.objects.isReadOnly) throw readOnly(dataset.url);
  // While the source is being listed. A fault of the source is told first.
  const { controller: early, detach } = childController(settings.signal);
  const reading = dataset.read(early.signal);
  reading.catch(() => {});
  let opened: Source | undefined;
  try {
    const source = await openSource(dataset, input, settings, parent);
    opened = source;
    for (const path of settings.require) {
      if (source.has(path.replace(/^(\.?\/)+|\/+$/g, ''))) continue;
      throw invalidInput(
        `The source has no ${quote(path)}`,
        'Its job may not have finished: wait for it, then publish again.',
      );
    }
    assertNotADataset(source.entries);
    assertHasFiles(source.entries, settings.allowEmpty || settings.remove.length > 0);
    // A patch's links may point into the version under it, so it is judged once the two are put together.
    if (!settings.patch) await assertPublishable(source.entries);
    // Before the scan, which can take minutes: a wrong URL or a lost race should fail at once.
    const manifest = (await reading)?.manifest;
    assertExpected(manifest, dataset.runtime.now(), settings);

    // A new dataset's checks are six round trips, which the scan can hide.
    const isNew = !manifest && !settings.dryRun;
    const [scan, datasetId] = await both(
      settings.signal,
      async (signal) =>
        Scan.of(source, await ScanCache.open(source, settings, dataset.runtime), {
          ...settings,
          threads: dataset.threads,
          leaveACore: false,
          signal,
        }),
      async (signal) => (isNew ? prepareDataset(dataset, signal) : undefined),
    );
    const warnings = [...(source.warnings ?? [])];
    const attempt = (): Publication => new Publication(dataset, scan, settings, datasetId, warnings);
    const outcome = await attemptUntilSettled(dataset, attempt, settings.signal);
    const result = describe(outcome, dataset.runtime.now(), settings);
    result.warnings = [...new Set([...warnings, ...result.warnings])];
    if (!settings.gc || settings.dryRun) return result;
    try {
      result.gc = await gc(dataset, { signal: settings.signal });
    } catch (error) {
      result.warnings.push(`Published, but garbage was not collected: ${toSnapsetError(error).message}`);
    }
    return result;
  } finally {
    early.abort();
    detach();
    await opened?.close?.();
  }
}

async function openSource(
  dataset: Dataset,
  input: PublishSource,
  settings: PublishSettings,
  parent?: Parent,
): Promise<Source> {
  if (typeof input === 'string' && input !== '') return openFolderSource(input, settings, dataset.url);
  if (typeof input === 'object' && input !== null) {
    if (Symbol.iterator in input || Symbol.asyncIterator in input) return openItemSource(input, settings);
    if (input instanceof HttpStore)
      throw invalidInput('An HTTP URL cannot be a source', 'Publish a folder, a file, or an s3:// or az:// URL.');
    if (typeof input.list === 'function') return openBucketSource(input, settings, dataset.objects, parent);
  }
  throw invalidInput('The source is not a path, a store or a list of files', 'Give a folder, or [{ path, content }].');
}

async function attemptUntilSettled(
  dataset: Dataset,
  attempt: () => Publication,
  signal?: AbortSignal,
): Promise<Outcome> {
  let attempts = 0;
  for (let rebases = 0, lostClaims = 0; ; await pause(dataset.runtime, rebases + lostClaims, signal)) {
    const outcome = await withRereads(dataset, signal, () => attempt().run({ isFirst: attempts++ === 0 }));
    if (typeof outcome === 'object') return outcome;
    if (outcome !== 'claim lost' && ++rebases > MOST.rebases)
      throw new SnapsetError('conflict', 'Other publishers kept moving the channel', { hint: 'Publish again.' });
    if (outcome === 'claim lost' && ++lostClaims > MOST.lostClaims) {
      throw new SnapsetError('conflict', 'The claim on the new prefix expired before the commit', {
        hint: "Publish again. If it keeps happening, check this machine's clock against the collectors'.",
      });
    }
  }
}

/** After a repair or a --full of the same content: the other channels on the prefix that it replaced. */
function leftBehind({ manifest, previous, tree, prefix }: Outcome): string[] {
  if (previous?.id !== tree.id || !prefix || prefix === previous.prefix) return [];
  return Object.entries(manifest?.channels ?? {})
    .filter(([, { release }]) => release.prefix === previous.prefix)
    .map(([name]) => name);
}

function suggestionFor({ layout, transfer }: Outcome): string | undefined {
  const { copiedObjects, uploadedObjects } = transfer;
  if (layout !== 'packed' || copiedObjects < Math.max(MANY_COPIES, 4 * uploadedObjects)) return undefined;
  return `Most of this publish was copying ${copiedObjects} unchanged packs, which --layout shared would leave in place`;
}

function describe(outcome: Outcome, now: number, { channel, dryRun, remove }: PublishSettings): PublishResult {
  const { tree, previousIndex, manifest } = outcome;
  const before = previousIndex?.entries ?? [];
  const { added, changed, removed } = diffTrees(filesOf(before), filesOf(tree.entries));
  const unmatched = remove.filter((pattern) => {
    const matches = removalTest([pattern]);
    return !before.some(({ path }) => matches(path));
  });
  return {
    version: tree.id,
    changed: outcome.changed,
    prefix: outcome.prefix,
    channel,
    previous: outcome.previous?.id,
    ...standingOf(manifest, now, channel, tree.id),
    layout: outcome.layout,
    ...totalsOf(tree.entries),
    newBytes: newBytes(tree, previousIndex),
    changes: { added: added.length, changed: changed.length, removed: removed.length },
    ...outcome.transfer,
    download: outcome.download,
    suggestion: suggestionFor(outcome),
    dryRun,
    warnings: [
      ...unmatched.map((pattern) => `--remove ${quote(pattern)} matched nothing`),
      ...leftBehind(outcome).map(
        (name) => `The channel ${quote(name)} still names the old copy of this version: promote it again`,
      ),
      ...(manifest ? [...postponementWarnings(manifest, channel, now), ...fullnessWarnings(manifest)] : []),
    ],
  };
}
