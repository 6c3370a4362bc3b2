import { toSnapsetError } from '../errors';
import {
  type HistoryRecord,
  historyFolder,
  historyKey,
  historyRecordSchema,
  type NumberedEntry,
  numberOfHistoryKey,
  recordOf,
} from '../format/history';
import { encodeJson, parseJson } from '../format/json';
import type { Manifest } from '../format/manifest';
import { withDeadline } from '../runtime/runtime';
import type { ReliableStore } from '../stores/reliable-store';

/** The release has happened, and its command should not wait long for this. The next writer does what is left. */
const SAVE_DEADLINE_MS = 15_000;

/** Undefined if the record is missing or damaged. */
export async function readRecord(
  store: ReliableStore,
  { dataset }: Manifest,
  number: number,
  signal?: AbortSignal,
): Promise<HistoryRecord | undefined> {
  const found = await store.readSmall(historyKey(dataset, number), { signal });
  const record = typeof found === 'string' ? undefined : parseJson(historyRecordSchema, found.body);
  return record?.entry.number === number ? record : undefined;
}

export async function writeRecord(
  store: ReliableStore,
  { dataset }: Manifest,
  record: HistoryRecord,
  signal?: AbortSignal,
): Promise<void> {
  const options = { contentType: 'application/json', signal };
  await store.putIfAbsent(historyKey(dataset, record.entry.number), encodeJson(record), options);
}

/** The numbers of the stored records, rising. */
export async function listRecords(store: ReliableStore, manifest: Manifest, signal?: AbortSignal): Promise<number[]> {
  const listed = await store.list(historyFolder(manifest.dataset), { signal });
  return listed.flatMap(({ key }) => numberOfHistoryKey(key) ?? []).sort((a, b) => a - b);
}

/** The records of the entries that follow `saved`, which is the record before them unless that is lost. */
export function recordsAfter(
  saved: HistoryRecord | undefined,
  entries: NumberedEntry[],
  manifest: Manifest,
): HistoryRecord[] {
  let before = saved;
  return entries
    .filter(({ number }) => number > (saved?.entry.number ?? 0))
    .map((entry) => {
      before = recordOf(entry, before, manifest);
      return before;
    });
}

/** The newest stored record among those with these numbers. They are written in order, so that is as a rule the last. */
export async function newestRecord(
  store: ReliableStore,
  manifest: Manifest,
  numbers: number[],
  signal?: AbortSignal,
): Promise<HistoryRecord | undefined> {
  for (const some of [numbers.slice(-1), numbers.slice(0, -1)]) {
    const wanted = some.filter((number) => number > 0);
    const records = await Promise.all(wanted.map((number) => readRecord(store, manifest, number, signal)));
    const newest = records.findLast((record) => record !== undefined);
    if (newest) return newest;
  }
  return undefined;
}

/** Stores the log's newest entry, and any before it that their writers did not store. Returns warnings, and never rejects. */
export async function saveHistory(objects: ReliableStore, manifest: Manifest, signal?: AbortSignal): Promise<string[]> {
  const entries = manifest.log.filter((entry): entry is NumberedEntry => entry.number !== undefined);
  const earlier = [(entries[0]?.number ?? 0) - 1, ...entries.slice(0, -1).map(({ number }) => number)];
  try {
    await withDeadline(objects.runtime, SAVE_DEADLINE_MS, signal, async (signal) => {
      const saved = await newestRecord(objects, manifest, earlier, signal);
      for (const record of recordsAfter(saved, entries, manifest)) await writeRecord(objects, manifest, record, signal);
    });
    return [];
  } catch (thrown) {
    const { code, message } = toSnapsetError(thrown);
    const remedy = code === 'access_denied' ? 'Allow reading and writing under history/' : 'The next change adds it';
    return [
      `The change was made, but is not in the history yet: ${code === 'aborted' ? 'there was no time' : message}. ${remedy}`,
    ];
  }
}
