import { invalidInput, quote, SnapsetError, someOf } from '../errors';
import { historyKey, numberOfHistoryKey } from '../format/history';
import { CONSUMERS_FOLDER, HISTORY_FOLDER, MIRRORS_FOLDER, VERSIONS_FOLDER } from '../format/keys';
import type { Manifest } from '../format/manifest';
import { mirrorReportKey } from '../format/mirror';
import { isLive, reportKey } from '../format/report';
import { isRolloutReportKey, ROLLOUTS_FOLDER } from '../format/rollout-report';
import { sumOf } from '../format/tree';
import { shapeOf } from '../input/option-shapes';
import { callOptions, parseOptions } from '../input/options';
import { listPrefixes } from '../manifest/create';
import { type Dataset, describeLocation } from '../manifest/dataset';
import { nothingPublished } from '../manifest/lookup';
import { readMirrorReports } from '../manifest/mirror-reports';
import { swapManifest } from '../manifest/swap';
import { listOwnTagObjects, tagNamesIn } from '../manifest/tags';
import { DELETE } from '../options';
import { forEachParallel } from '../runtime/concurrency';
import { deletePrefix } from './collect';
import { deleteWithFolders } from './tag-copies';

export interface DeleteOptions {
  // Generated from the table of options: DELETE
  /** The dataset's name, which is the last part of its URL. It is required, except in a dry run. */
  confirm?: string;
  /** Delete a mirror's tags too. In any other dataset, remove them with `untag` first. */
  withTags?: boolean;
  /** Show what would happen, and change nothing. */
  dryRun?: boolean;
  // End of the generated part.
  signal?: AbortSignal;
}

export interface DeleteResult {
  url: string;
  dryRun: boolean;
  /** These count everything but the manifest. */
  deletedObjects: number;
  deletedBytes: number;
  warnings: string[];
}

/** Deletes only the keys that snapset would have written. If it is killed, the same call finishes the work. */
export async function deleteDataset(dataset: Dataset, options: DeleteOptions = {}): Promise<DeleteResult> {
  const { confirm, withTags, dryRun, signal } = parseOptions(
    { ...shapeOf(DELETE), signal: callOptions.signal },
    options,
  );
  const { url, objects, reports } = dataset;
  objects.assertWritable();
  if (!dryRun || confirm !== undefined) assertConfirmed(dataset, confirm);
  const manifest = (await dataset.read(signal))?.manifest;
  dataset.assertMayWrite();
  if (!manifest && !dataset.location && (await listPrefixes(objects, signal)).length === 0) throw nothingPublished(url);

  const workers = await reports.read(await reports.list(signal), signal);
  const tagged = await listOwnTagObjects(objects, signal);
  const mirrors = await readMirrorReports(objects, signal);
  const live = workers.filter((report) => isLive(report, dataset.runtime.now()));
  if (!manifest?.isBeingDeleted) {
    if (live.length > 0)
      throw inUse(
        `Workers still report to ${url}`,
        live.map(({ name }) => name),
        'Stop them first.',
      );
    assertNoTags(url, manifest, tagNamesIn(tagged), withTags);
  }
  if (manifest && !dryRun) {
    // No record has this number. Whoever may collect versions but not delete the history is refused before anything is lost.
    await objects.delete([historyKey(manifest.dataset, 0)], { signal });
    await swapManifest(dataset, (found) => emptied(url, found, manifest), {
      signal,
      repeatable: true,
      evenIfReadOnly: true,
    });
  }

  const result = { url, dryRun, deletedObjects: 0, deletedBytes: 0, warnings: [] as string[] };
  if (manifest?.claims.length) result.warnings.push('A publish or a draft is under way, and goes with the dataset');
  await forEachParallel(await listPrefixes(objects, signal), { concurrency: 4, signal }, async (prefix, signal) => {
    const deleted = await deletePrefix(objects, prefix, { signal, dryRun });
    result.deletedObjects += deleted.objects;
    result.deletedBytes += deleted.bytes;
    if (deleted.foreign)
      result.warnings.push(
        `${url}/${prefix} stays, with only what snapset did not put there. Move it away before you publish here again`,
      );
  });
  const reportKeys = new Set([
    ...workers.map(({ name }) => reportKey(name)),
    ...mirrors.map((mirror) => mirrorReportKey(mirror.url)),
  ]);
  const others = [
    ...tagged,
    ...(await objects.list(HISTORY_FOLDER, { signal })).filter(({ key }) => numberOfHistoryKey(key) !== undefined),
    ...(await objects.list(CONSUMERS_FOLDER, { signal })).filter(
      ({ key }) => reportKeys.has(key) || isRolloutReportKey(key),
    ),
  ];
  result.deletedObjects += others.length;
  result.deletedBytes += sumOf(others, ({ size }) => size);
  if (mirrors.length > 0) result.warnings.push(`Its mirrors stay: ${mirrors.map((mirror) => mirror.url).join(', ')}`);
  if (dryRun) return result;
  await deleteWithFolders(
    objects,
    others.map(({ key }) => key),
    signal,
  );
  await objects.delete([MIRRORS_FOLDER, ROLLOUTS_FOLDER, CONSUMERS_FOLDER, VERSIONS_FOLDER], { signal });
  if (!(await dataset.removeManifest(signal)))
    result.warnings.push(
      `The manifest in ${describeLocation(dataset.location)} is empty, and stays, because that store has no \`remove\` method`,
    );
  return result;
}

function assertConfirmed({ url, objects }: Dataset, confirm: string | undefined): void {
  const name = (objects.capabilities.localFolder ?? url).split('/').at(-1) as string;
  if (confirm === name) return;
  const problem = confirm === undefined ? `Deleting ${url} cannot be undone` : `${url} is not called ${quote(confirm)}`;
  throw invalidInput(problem, `Nothing was deleted. To go ahead, give --confirm ${quote(name)}.`);
}

function assertNoTags(url: string, manifest: Manifest | undefined, names: string[], withTags: boolean): void {
  // A mirror cannot lose its tags one by one, and nor can a dataset that has no manifest.
  const refusesUntag = !manifest || manifest.mirror !== undefined;
  if (names.length === 0 || (refusesUntag && withTags)) return;
  const orWithTags = manifest
    ? 'If the origin still has them, add --with-tags.'
    : 'To delete them for good, add --with-tags.';
  const remedy = refusesUntag ? orWithTags : 'Remove each with `snapset untag` first.';
  throw inUse(`${url} has tags`, names, remedy);
}

function inUse(problem: string, names: string[], remedy: string): SnapsetError {
  return new SnapsetError('conflict', `${problem}: ${someOf(names)}`, {
    hint: `Nothing was deleted. ${remedy}`,
  });
}

/** From this swap on, no reader takes a missing object for damage, and no writer gets anywhere. */
function emptied(url: string, manifest: Manifest, checked: Manifest): Manifest {
  if (manifest.dataset !== checked.dataset || manifest.tags?.changes !== checked.tags?.changes)
    throw new SnapsetError('conflict', `${url} has just been changed`, {
      hint: 'Nothing was deleted. Look at it, and try again.',
    });
  const sequences = Object.values(manifest.channels).map(({ release }) => release.sequence);
  const sequenceFloor = Math.max(manifest.sequenceFloor ?? 0, ...sequences);
  return { ...manifest, channels: {}, versions: [], claims: [], sequenceFloor, isBeingDeleted: true };
}
