import { hasCode } from '../errors';
import { CONSUMERS_FOLDER } from '../format/keys';
import { MAX_REPORT_BYTES, parseReport, type Report, reportKey } from '../format/report';
import { forEachParallel } from '../runtime/concurrency';
import type { ListedObject } from '../stores/types';
import type { Dataset } from './dataset';

export async function listReports(dataset: Dataset, signal?: AbortSignal): Promise<ListedObject[]> {
  const listed = await dataset.objects.list(CONSUMERS_FOLDER, { shallow: true, signal });
  return listed.filter(({ key, size }) => key.endsWith('.json') && size <= MAX_REPORT_BYTES);
}

/** Sorted by name. Passes over objects that are not reports, so that one bad object cannot hide the fleet. */
export async function readReports(dataset: Dataset, listed: ListedObject[], signal?: AbortSignal): Promise<Report[]> {
  const reports: Report[] = [];
  await forEachParallel(listed, { concurrency: 32, signal }, async ({ key }, signal) => {
    const found = await dataset.requests
      .retry(signal, () => dataset.objects.readSmall(key, { signal, limit: MAX_REPORT_BYTES }))
      .catch((error) => {
        if (hasCode(error, 'integrity')) return 'missing';
        throw error;
      });
    const report = typeof found === 'string' ? undefined : parseReport(found.body);
    if (report && reportKey(report.name) === key) reports.push(report);
  });
  return reports.sort((a, b) => (a.name < b.name ? -1 : 1));
}
