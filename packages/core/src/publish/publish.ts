import { SnapsetError, toSnapsetError } from '../errors';
import { gc } from '../gc/collect';
import { withRereads } from '../manifest/collected';
import { prepareDataset } from '../manifest/create';
import type { Dataset } from '../manifest/dataset';
import { assertExpected } from '../manifest/expect';
import { resolveTags } from '../release/tag-references';
import { both, childController } from '../runtime/concurrency';
import { pause, RETRY_LIMITS } from '../runtime/retries';
import { headStart } from '../transfer/write/head-start';
import { Scan } from '../transfer/write/scan';
import type { Source } from '../transfer/write/source';
import { assertHasFiles, assertHasPaths, assertNotADataset, assertPathsFitAWorker, assertPublishable } from './compose';
import type { ReadContent } from './content';
import { type PublishOptions, type PublishSettings, parsePublishOptions } from './options';
import { type Outcome, Publication } from './publication';
import { type PublishResult, resultOf } from './result';
import { packsFromScratch, scannedContent } from './scanned-content';
import type { ParentStore } from './sources/bucket';
import { openSource, type PublishSource } from './sources/open';

export async function publish(
  dataset: Dataset,
  input: PublishSource,
  options: PublishOptions = {},
  parent?: ParentStore,
): Promise<PublishResult> {
  const settings = parsePublishOptions(options);
  dataset.objects.assertWritable();
  // While the source is being listed. A fault of the source is told first.
  const { controller: early, detach } = childController(settings.signal);
  const reading = dataset.read(early.signal);
  reading.catch(() => {});
  let opened: Source | undefined;
  try {
    const onLocalFile = headStart(settings, dataset.transfer);
    const source = await openSource(dataset.objects, input, { ...settings, onLocalFile }, parent);
    opened = source;
    assertHasPaths(source, settings.require);
    assertNotADataset(source.entries);
    assertPathsFitAWorker(source.entries);
    assertHasFiles(source.entries, settings.allowEmpty || settings.remove.length > 0);
    // A patch's links may point into the version under it, so it is judged once the two are put together.
    if (!settings.patch) await assertPublishable(source.entries);
    // Before the scan, which can take minutes: a wrong URL or a lost race should fail at once.
    const manifest = (await reading)?.manifest;
    const warnings = [...(source.warnings ?? [])];
    const resolved = await resolveTags(dataset, manifest, settings, warnings);
    assertExpected(manifest, dataset.runtime.now(), resolved);

    // A new dataset's checks are six round trips, which the scan can hide.
    const isNew = !manifest && !settings.dryRun;
    const [scan, datasetId] = await both(
      settings.signal,
      (signal) =>
        Scan.of(source, { ...settings, cutLater: packsFromScratch(manifest, settings), signal }, dataset.transfer),
      async (signal) => (isNew ? prepareDataset(dataset, signal) : undefined),
    );
    const content = scannedContent(scan, resolved);
    return await publishContent(dataset, content, resolved, { datasetId, warnings });
  } finally {
    early.abort();
    detach();
    await opened?.close?.();
  }
}

/** Commits it, and collects garbage. `datasetId` is for a dataset that is about to be created. */
export async function publishContent(
  dataset: Dataset,
  content: ReadContent,
  settings: PublishSettings,
  { datasetId, warnings = [] }: { datasetId?: string; warnings?: string[] } = {},
): Promise<PublishResult> {
  const attempt = (): Publication => new Publication(dataset, content, settings, datasetId, warnings);
  const outcome = await attemptUntilSettled(dataset, attempt, settings.signal);
  const result = resultOf(outcome, dataset.runtime.now(), settings);
  result.warnings = [...new Set([...warnings, ...result.warnings])];
  if (!settings.gc || settings.dryRun) return result;
  try {
    result.gc = await gc(dataset, { signal: settings.signal });
  } catch (error) {
    result.warnings.push(`Published, but garbage was not collected: ${toSnapsetError(error).message}`);
  }
  return result;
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
    if (outcome !== 'claim lost' && ++rebases > RETRY_LIMITS.rebases)
      throw new SnapsetError('conflict', 'Other publishers kept moving the channel', { hint: 'Publish again.' });
    if (outcome === 'claim lost' && ++lostClaims > RETRY_LIMITS.lostClaims) {
      throw new SnapsetError('conflict', 'The claim on the new prefix expired before the commit', {
        hint: "Publish again. If it keeps happening, check this machine's clock against the collectors'.",
      });
    }
  }
}
