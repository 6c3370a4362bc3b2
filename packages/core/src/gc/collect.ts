import { quote } from '../errors';
import { isOwnName, shortId } from '../format/keys';
import type { Manifest } from '../format/manifest';
import { reportKey } from '../format/report';
import { sumOf } from '../format/tree';
import { shapeOf } from '../input/option-shapes';
import { callOptions, type Duration, parseOptions } from '../input/options';
import { unnamed } from '../manifest/claims';
import { assertAcceptsChanges } from '../manifest/copies';
import { listPrefixes } from '../manifest/create';
import type { Dataset } from '../manifest/dataset';
import { nothingPublished } from '../manifest/lookup';
import { type PolicyChange, retire, withPolicy } from '../manifest/retention';
import { swapManifest } from '../manifest/swap';
import { GC } from '../options';
import { forEachParallel } from '../runtime/concurrency';
import type { CallOptions } from '../runtime/progress';
import type { ReliableStore } from '../stores/reliable-store';
import { consultReports, dependingOnReports, withUsage } from './consult-reports';
import { assertNotBehind, assertStraysAreRetired } from './old-manifest';
import { collectAbandonedCopies } from './tag-copies';

/** Both are stored in the manifest, and hold for every collector from then on. */
export interface RetentionOptions {
  // Generated from the table of options: RETENTION
  /** Retain this many of the newest versions. The dataset remembers it. Default: as last set, or 3. */
  keep?: number;
  /** Retain a replaced version this long. The dataset remembers it. Default: as last set, or 15m. */
  grace?: Duration;
  // End of the generated part.
}

export interface GcOptions extends CallOptions, RetentionOptions {
  // Generated from the table of options: DRY_RUN
  /** Show what would happen, and change nothing. */
  dryRun?: boolean;
  // End of the generated part.
}

export interface GcResult {
  dryRun: boolean;
  /** Ids of the versions that are no longer retained. */
  retired: string[];
  expiredClaims: number;
  deletedPrefixes: string[];
  deletedObjects: number;
  deletedBytes: number;
  /** Names of the workers whose long-dead reports went. */
  deletedReports: string[];
  /** Names each version that is past retention, and stays because a worker uses it. */
  warnings?: string[];
}

interface Collection extends PolicyChange {
  dryRun: boolean;
  /** It is one of a fleet of collectors, which share the cost of reading the reports. */
  isWorker?: boolean;
  signal?: AbortSignal;
}

export async function gc(dataset: Dataset, options: GcOptions = {}): Promise<GcResult> {
  return collect(dataset, parseOptions({ ...callOptions, ...shapeOf(GC) }, options));
}

export async function collect(dataset: Dataset, settings: Collection): Promise<GcResult> {
  const { signal, dryRun, isWorker } = settings;
  const { objects, runtime } = dataset;
  const result: GcResult = {
    dryRun,
    retired: [],
    expiredClaims: 0,
    deletedPrefixes: [],
    deletedObjects: 0,
    deletedBytes: 0,
    deletedReports: [],
    warnings: [],
  };

  const revisionsRead = dataset.revisionsReadSoFar();
  // List first. In the other order, a prefix claimed between the two would be listed, unnamed, and deleted.
  const [listed, reports] = await Promise.all([
    listPrefixes(objects, signal),
    isWorker ? undefined : dataset.reports.list(signal),
  ]);
  const read = (await dataset.readForWriting(signal))?.manifest;
  if (!read) throw nothingPublished(dataset.url);
  assertAcceptsChanges(dataset.url, read);
  const strays = unnamed(listed, read);
  // Before the signs of an old manifest, which a dataset that was made anew elsewhere would show for ever.
  if (strays.length > 0) await dataset.assertSameLocation(signal);
  assertNotBehind(read, listed, revisionsRead.get(read.dataset) ?? 0);

  const inquiry = { thorough: strays.length > 0, listed: reports, signal };
  const usage = await consultReports(dataset, withPolicy(read, settings), inquiry);
  if (usage === 'not our turn') return result;
  const plan = (manifest: Manifest, now: number): Manifest =>
    withUsage(retire(withPolicy(manifest, settings), now, usage.isUsed), now, usage);
  let before = read;
  let after = plan(read, runtime.now());
  await assertStraysAreRetired(dataset, after, { listed, strays, users: usage.users }, signal);

  if (!dryRun && (after !== before || strays.length > 0)) {
    if (strays.length === 0) await dataset.assertSameLocation(signal);
    // Swap even if nothing is retired: only a swap that succeeds proves that the manifest read was the newest.
    const change = (manifest: Manifest, now: number): Manifest => {
      assertNotBehind(manifest, listed, manifest.dataset === read.dataset ? read.revision : Number.POSITIVE_INFINITY);
      before = manifest;
      return plan(manifest, now);
    };
    after = await swapManifest(dataset, change, {
      signal,
      repeatable: true,
      followsRead: true,
      warnings: result.warnings,
    });
  }

  const retained = new Set(after.versions.map(({ prefix }) => prefix));
  result.retired = before.versions.filter(({ prefix }) => !retained.has(prefix)).map(({ id }) => id);
  const claimsIn = ({ claims }: Manifest): number => claims.filter(({ baseOf }) => !baseOf).length;
  result.expiredClaims = claimsIn(before) - claimsIn(after);
  for (const { id } of dependingOnReports(after, runtime.now())) {
    const user = usage.users.get(id);
    if (user !== undefined) result.warnings?.push(`${shortId(id)} stays, because the worker ${quote(user)} uses it`);
  }
  await forEachParallel(unnamed(listed, after), { concurrency: 4, signal }, async (prefix, signal) => {
    const deleted = await deletePrefix(objects, prefix, { signal, dryRun });
    if (deleted.objects > 0 || !deleted.foreign) result.deletedPrefixes.push(prefix);
    result.deletedObjects += deleted.objects;
    result.deletedBytes += deleted.bytes;
  });
  result.deletedPrefixes.sort();
  const abandoned = dryRun ? [] : await collectAbandonedCopies(dataset, after, signal);
  result.deletedObjects += abandoned.length;
  result.deletedBytes += sumOf(abandoned, ({ size }) => size);
  result.deletedReports = usage.forgotten;
  if (!dryRun) await objects.delete(usage.forgotten.map(reportKey), { signal });
  return result;
}

/** The caller must know, from a swap that succeeded, that the prefix is retired. */
export async function deletePrefix(
  store: ReliableStore,
  prefix: string,
  { signal, dryRun }: { signal?: AbortSignal; dryRun?: boolean },
): Promise<{ objects: number; bytes: number; foreign: boolean }> {
  const folder = `${prefix}/`;
  const listed = (await store.list(folder, { signal })).filter(({ key }) => key !== folder);
  const own = listed.filter(({ key }) => isOwnName(key.slice(folder.length)));
  if (!dryRun) await store.delete([...own.map(({ key }) => key), folder], { signal });
  const objects = own.filter(({ key }) => !key.endsWith('/'));
  return {
    objects: objects.length,
    bytes: sumOf(objects, ({ size }) => size),
    foreign: own.length < listed.length,
  };
}
