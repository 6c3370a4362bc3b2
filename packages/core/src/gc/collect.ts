import { isOwnName } from '../format/keys';
import type { Manifest } from '../format/manifest';
import { isLive, reportKey } from '../format/report';
import { sumOf } from '../format/tree';
import { callOptions, type Duration, durationOption, flagOption, keepOption, parseOptions } from '../input/options';
import { listPrefixes } from '../manifest/create';
import type { Dataset } from '../manifest/dataset';
import { listReports, readReports } from '../manifest/reports';
import { retire, withPolicy } from '../manifest/retention';
import { readForWriting, swapManifest } from '../manifest/swap';
import { forEachParallel } from '../runtime/concurrency';
import type { CallOptions } from '../runtime/progress';
import type { ListedObject } from '../stores/types';

const DEAD_REPORT_MS = 24 * 3_600_000;

/** Both are stored in the manifest, and hold for every collector from then on. */
export interface RetentionOptions {
  /** How many of the newest versions stay. Default: 3. */
  keep?: number;
  /** How long a superseded version stays. Default: `15m`. */
  grace?: Duration;
}

export const retentionOptions = { keep: keepOption.optional(), grace: durationOption.optional() };

export interface GcOptions extends CallOptions, RetentionOptions {
  /** Report what would go, and change nothing. */
  dryRun?: boolean;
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
}

export async function gc(dataset: Dataset, options: GcOptions = {}): Promise<GcResult> {
  const settings = parseOptions({ ...callOptions, ...retentionOptions, dryRun: flagOption }, options);
  const { signal, dryRun } = settings;

  // List first. In the other order, a prefix claimed between the two would be listed, unnamed, and deleted.
  const [listed, reports] = await Promise.all([listPrefixes(dataset, signal), listReports(dataset, signal)]);
  let before = (await readForWriting(dataset, signal))?.manifest;
  if (!before) throw dataset.notFound();

  const { isSpared, dead } = await consultReports(dataset, reports, withPolicy(before, settings), signal);
  const plan = (manifest: Manifest, now: number): Manifest => retire(withPolicy(manifest, settings), now, isSpared);
  let after = plan(before, dataset.runtime.now());
  if (!dryRun && (after !== before || unnamed(listed, after).length > 0)) {
    await dataset.assertSameHome(signal);
    // Swap even if nothing is retired: only a swap that succeeds proves that the manifest read was not a stale one.
    const change = (manifest: Manifest, now: number): Manifest => {
      before = manifest;
      return plan(manifest, now);
    };
    after = await swapManifest(dataset, change, { signal, repeatable: true });
  }

  const retained = new Set(after.versions.map(({ prefix }) => prefix));
  const result: GcResult = {
    dryRun,
    retired: before.versions.filter(({ prefix }) => !retained.has(prefix)).map(({ id }) => id),
    expiredClaims: before.claims.length - after.claims.length,
    deletedPrefixes: [],
    deletedObjects: 0,
    deletedBytes: 0,
    deletedReports: dead,
  };
  await forEachParallel(unnamed(listed, after), { concurrency: 4, signal }, async (prefix, signal) => {
    const { objects, bytes, foreign } = await deletePrefix(dataset, prefix, { signal, dryRun });
    if (objects > 0 || !foreign) result.deletedPrefixes.push(prefix);
    result.deletedObjects += objects;
    result.deletedBytes += bytes;
  });
  result.deletedPrefixes.sort();
  if (!dryRun) await dataset.objects.delete(dead.map(reportKey), { signal });
  return result;
}

function unnamed(prefixes: string[], manifest: Manifest): string[] {
  const named = new Set([...manifest.versions, ...manifest.claims].map(({ prefix }) => prefix));
  return prefixes.filter((prefix) => !named.has(prefix));
}

/** Reads the reports only when they can matter: a large fleet would otherwise cost every publish a request a worker. */
async function consultReports(
  dataset: Dataset,
  listed: ListedObject[],
  manifest: Manifest,
  signal?: AbortSignal,
): Promise<{ isSpared: (id: string) => boolean; dead: string[] }> {
  const now = dataset.runtime.now();
  const retiring = retire(manifest, now).versions.length < manifest.versions.length;
  const wanted = retiring ? listed : listed.filter(({ modifiedAt = 0 }) => now - modifiedAt > DEAD_REPORT_MS);
  const reports = await readReports(dataset, wanted, signal);
  const inUse = reports.filter((report) => isLive(report, now)).flatMap(({ version, staged }) => [version, staged]);
  return {
    // If the manifest moves on before the swap, reports that were not read could name any version.
    isSpared: (id) => wanted.length < listed.length || inUse.includes(id),
    dead: reports.filter(({ at }) => now - Date.parse(at) > DEAD_REPORT_MS).map(({ name }) => name),
  };
}

/** The caller must know, from a swap that succeeded, that the prefix is retired. */
export async function deletePrefix(
  dataset: Dataset,
  prefix: string,
  { signal, dryRun }: { signal?: AbortSignal; dryRun?: boolean },
): Promise<{ objects: number; bytes: number; foreign: boolean }> {
  const folder = `${prefix}/`;
  const listed = (await dataset.objects.list(folder, { signal })).filter(({ key }) => key !== folder);
  const own = listed.filter(({ key }) => isOwnName(key.slice(folder.length)));
  if (!dryRun) await dataset.objects.delete([...own.map(({ key }) => key), folder], { signal });
  const objects = own.filter(({ key }) => !key.endsWith('/'));
  return {
    objects: objects.length,
    bytes: sumOf(objects, ({ size }) => size),
    foreign: own.length < listed.length,
  };
}
