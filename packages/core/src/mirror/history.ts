import { LOG_ENTRIES } from '../format/history';
import { listRecords, readRecord, saveHistory, writeRecord } from '../manifest/history';
import { forEachParallel } from '../runtime/concurrency';
import { unlessRefused } from '../stores/reliable-store';
import type { Pass } from './versions';

/** Copies the records that the mirror lacks, and works out from the log those that the origin has not stored yet. */
export async function mirrorHistory(pass: Pass): Promise<void> {
  const { origin, mirror, manifest, before, repair, warnings, signal } = pass;
  const after = repair ? 0 : (before?.lastLogNumber ?? 0);
  const last = manifest.lastLogNumber ?? 0;
  if (last <= after) return;
  const isCopied = await unlessRefused(async () => {
    await forEachParallel(
      await missingNumbers(pass, after, last),
      { concurrency: 32, signal },
      async (number, signal) => {
        const record = await readRecord(origin.objects, manifest, number, signal);
        if (record) await writeRecord(mirror.objects, manifest, record, signal);
      },
    );
    return true;
  });
  const saved = await saveHistory(mirror.objects, manifest, signal);
  if (!isCopied || saved.warnings.length > 0)
    warnings.push(
      'Some of the history was not copied. Allow reading and writing under history/, and mirror with --repair',
    );
}

async function missingNumbers(
  { origin, mirror, manifest, signal }: Pass,
  after: number,
  last: number,
): Promise<number[]> {
  const all = Array.from({ length: last - after }, (_, at) => after + at + 1);
  // For a few records, two listings would cost more than they save.
  if (all.length <= LOG_ENTRIES) return all;
  const atOrigin = new Set((await unlessRefused(() => listRecords(origin.objects, manifest, signal))) ?? all);
  const atMirror = new Set(await listRecords(mirror.objects, manifest, signal));
  return all.filter((number) => atOrigin.has(number) && !atMirror.has(number));
}
