import { parseJson } from '../format/json';
import { MIRRORS_FOLDER } from '../format/keys';
import { type MirrorReport, mirrorReportKey, mirrorReportSchema } from '../format/mirror';
import { MAX_REPORT_BYTES } from '../format/report';
import { forEachParallel } from '../runtime/concurrency';
import type { ReliableStore } from '../stores/reliable-store';

/** The reports that `mirror` has left in a dataset, sorted by URL. */
export async function readMirrorReports(store: ReliableStore, signal?: AbortSignal): Promise<MirrorReport[]> {
  const listed = await store.list(MIRRORS_FOLDER, { shallow: true, signal });
  const small = listed.filter(({ key, size }) => key.endsWith('.json') && size <= MAX_REPORT_BYTES);
  const reports: MirrorReport[] = [];
  await forEachParallel(small, { concurrency: 8, signal }, async ({ key }, signal) => {
    const found = await store.readSmall(key, { signal });
    const report = typeof found === 'string' ? undefined : parseJson(mirrorReportSchema, found.body);
    if (report && mirrorReportKey(report.url) === key) reports.push(report);
  });
  return reports.sort((a, b) => a.url.localeCompare(b.url));
}
