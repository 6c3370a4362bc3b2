// The log and the history by number, so that a page of them costs no more requests than it has entries.
import { unlessRefused } from '../errors';
import { mayHaveLostEntries, withLogNumbered } from '../format/history';
import type { Manifest } from '../format/manifest';
import { listRecords, readRecord } from '../manifest/history';
import { versionWithId } from '../manifest/lookup';
import { forEachParallel } from '../runtime/concurrency';
import type { ReliableStore } from '../stores/reliable-store';
import { logOf } from './dataset-log';
import { type LogEntry, publicLogEntry } from './log-source';

/** The entries that the manifest itself has, newest first. */
export function recentLogEntries(manifest: Manifest): Map<number, LogEntry> {
  const numbered = withLogNumbered(manifest);
  const numbers = numbered.log.map(({ number }) => number).reverse();
  const entries = logOf(mayHaveLostEntries(manifest) ? manifest : numbered);
  return new Map(entries.map((entry, at) => [numbers[at] as number, entry]));
}

/** The numbers of all entries, newest first. Where the history cannot be listed, any number may have one. */
export async function logNumbers(store: ReliableStore, manifest: Manifest, signal?: AbortSignal): Promise<number[]> {
  const recent = [...recentLogEntries(manifest).keys()];
  const [newest = 0] = recent;
  if (recent.length === newest) return recent;
  const stored =
    (await unlessRefused(() => listRecords(store, manifest, signal))) ??
    Array.from({ length: newest }, (_, at) => at + 1);
  return [...new Set([...recent, ...stored.filter((number) => number < newest)])].sort((a, b) => b - a);
}

/** Leaves out the entries whose records are missing or damaged. */
export async function readOlderLogEntries(
  store: ReliableStore,
  manifest: Manifest,
  numbers: number[],
  signal?: AbortSignal,
): Promise<Map<number, LogEntry>> {
  const entries = new Map<number, LogEntry>();
  await forEachParallel(numbers, { concurrency: 64, signal }, async (number, signal) => {
    const record = await readRecord(store, manifest, number, signal);
    if (!record) return;
    const isRetained = versionWithId(manifest, record.entry.version) !== undefined;
    entries.set(number, publicLogEntry(record.entry, record.published, isRetained));
  });
  return entries;
}
