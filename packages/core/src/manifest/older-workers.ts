import { quote, SnapsetError } from '../errors';
import { FORMAT } from '../format/limits';
import type { Manifest } from '../format/manifest';
import { formatOf, type Layout } from '../format/version-index';
import type { Dataset } from './dataset';

const MAX_NAMED = 5;

/** Refuses a layout that would raise the manifest's format past what a reporting worker reads. */
export async function assertWorkersCanRead(
  { reports, runtime }: Dataset,
  manifest: Manifest | undefined,
  layout: Layout,
  signal?: AbortSignal,
): Promise<void> {
  const format = formatOf(layout);
  if (format <= (manifest?.format ?? FORMAT)) return;
  const live = await reports.readLive(manifest, runtime.now(), signal);
  const older = live.filter(({ reads = FORMAT }) => reads < format);
  if (older.length === 0) return;
  const names = older.slice(0, MAX_NAMED).map(({ name }) => quote(name));
  if (older.length > MAX_NAMED) names.push(`and ${older.length - MAX_NAMED} more`);
  throw new SnapsetError(
    'rejected',
    `The ${layout} layout needs format ${format}, which these workers are too old to read: ${names.join(', ')}`,
    { hint: 'No channel moved. Upgrade or stop them first, or use --layout packed.' },
  );
}
