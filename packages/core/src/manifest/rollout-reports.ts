import { hasCode, unlessRefused } from '../errors';
import { parseJson } from '../format/json';
import { isoTime, type Manifest } from '../format/manifest';
import { NAMED_FAILURES } from '../format/rollout';
import {
  MAX_ROLLOUT_REPORT_BYTES,
  ROLLOUTS_FOLDER,
  type RolloutReport,
  rolloutReportKey,
  rolloutReportSchema,
} from '../format/rollout-report';
import { forEachParallel } from '../runtime/concurrency';
import type { ReliableStore } from '../stores/reliable-store';

/** The controllers' reports. It makes no request unless a rollout is running, or had more failures than the manifest names. */
export async function readRolloutReports(
  store: ReliableStore,
  manifest: Manifest,
  signal?: AbortSignal,
): Promise<RolloutReport[]> {
  const keys = Object.entries(manifest.channels)
    .filter(([, { rollout }]) => rollout && (!rollout.end || rollout.failures.length >= NAMED_FAILURES))
    .map(([name]) => rolloutReportKey(name));
  if (keys.length === 0) return [];
  const listed = (await unlessRefused(() => store.list(ROLLOUTS_FOLDER, { shallow: true, signal }))) ?? [];
  const wanted = listed.filter(({ key }) => keys.includes(key));
  const reports: RolloutReport[] = [];
  await forEachParallel(wanted, { concurrency: 8, signal }, async ({ key, modifiedAt = 0 }, signal) => {
    const found = await store.readSmall(key, { signal, limit: MAX_ROLLOUT_REPORT_BYTES }).catch((error) => {
      if (hasCode(error, 'integrity', 'access_denied')) return 'missing' as const;
      throw error;
    });
    const report = typeof found === 'string' ? undefined : parseJson(rolloutReportSchema, found.body);
    // The store's date counts too, so that a controller with a slow clock does not seem to have fallen silent.
    if (report) reports.push({ ...report, at: isoTime(Math.max(Date.parse(report.at), Math.floor(modifiedAt))) });
  });
  return reports;
}
