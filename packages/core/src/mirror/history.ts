import { isDeepStrictEqual } from 'node:util';
import { unlessRefused } from '../errors';
import { historyKey, LOG_ENTRIES, numberBefore, numberedEntries, recordOf } from '../format/history';
import { encodeJson } from '../format/json';
import { listRecords, readRecord, writeRecord } from '../manifest/history';
import { forEachParallel } from '../runtime/concurrency';
import type { Pass } from './pass';

/** Copies the records that the mirror lacks, and works out from the log those that the origin has not stored yet. */
export async function mirrorHistory(pass: Pass): Promise<void> {
  const { manifest, before, mode, warnings } = pass;
  const after = mode === 'repair' ? 0 : (before?.lastLogNumber ?? 0);
  const last = manifest.lastLogNumber ?? 0;
  if (last <= after) return;
  const copied = new Set<number>();
  const isCopied = await attempt(async () => {
    const numbers = await missingNumbers(pass, after, last);
    await forEachParallel(numbers, { concurrency: 32, signal: pass.signal }, async (number, signal) => {
      if (await copyRecord(pass, number, signal)) copied.add(number);
    });
  });
  const isFilled = await attempt(() => fillFromLog(pass, (number) => number > after && !copied.has(number)));
  if (!isCopied || !isFilled)
    warnings.push(
      'Some of the history was not copied. Allow reading and writing under history/, and mirror with --repair',
    );
}

/** Does the work, and returns false if a store refuses it. */
async function attempt(work: () => Promise<void>): Promise<boolean> {
  return (await unlessRefused(() => work().then(() => true))) ?? false;
}

/** False if the origin's record is missing or damaged. */
async function copyRecord(
  { origin, mirror, manifest, mode }: Pass,
  number: number,
  signal: AbortSignal,
): Promise<boolean> {
  const record = await readRecord(origin.objects, manifest, number, signal);
  // A record has no hash. The manifest does, so its log is believed where the two differ.
  const logged = manifest.log.find((entry) => entry.number === number);
  if (!record || (logged && !isDeepStrictEqual(record.entry, logged))) return false;
  const isNew = await writeRecord(mirror.objects, manifest, record, signal);
  if (!isNew && mode === 'repair' && !(await readRecord(mirror.objects, manifest, number, signal)))
    await mirror.objects.put(historyKey(manifest.dataset, number), encodeJson(record), { signal });
  return true;
}

/** No later pass looks at these numbers again, so a failure here has to fail the pass before its commit. */
async function fillFromLog({ mirror, manifest, signal }: Pass, isLacking: (number: number) => boolean): Promise<void> {
  const entries = numberedEntries(manifest);
  for (const [at, entry] of entries.entries()) {
    if (!isLacking(entry.number)) continue;
    const previous = numberBefore(entries, at);
    const before = previous > 0 ? await readRecord(mirror.objects, manifest, previous, signal) : undefined;
    await writeRecord(mirror.objects, manifest, recordOf(entry, before, manifest), signal);
  }
}

async function missingNumbers(
  { origin, mirror, manifest, mode, signal }: Pass,
  after: number,
  last: number,
): Promise<number[]> {
  const all = Array.from({ length: last - after }, (_, at) => after + at + 1);
  // For a few records, two listings would cost more than they save.
  if (all.length <= LOG_ENTRIES) return all;
  const atOrigin = new Set((await unlessRefused(() => listRecords(origin.objects, manifest, signal))) ?? all);
  const atMirror = new Set(mode === 'repair' ? [] : await listRecords(mirror.objects, manifest, signal));
  return all.filter((number) => atOrigin.has(number) && !atMirror.has(number));
}
