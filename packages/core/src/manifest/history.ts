import { toSnapsetError } from '../errors';
import {
  type HistoryRecord,
  historyFolder,
  historyKey,
  historyRecordSchema,
  identityOf,
  type NumberedEntry,
  numberBefore,
  numberedEntries,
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

/** False if the number has a record already. */
export async function writeRecord(
  store: ReliableStore,
  { dataset }: Manifest,
  record: HistoryRecord,
  signal?: AbortSignal,
): Promise<boolean> {
  const options = { contentType: 'application/json', signal };
  return store.putIfAbsent(historyKey(dataset, record.entry.number), encodeJson(record), options);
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

export interface SavedHistory {
  warnings: string[];
  /** After an older manifest has been restored, the log's entries from `first` on have numbers that the history has used. */
  clash?: { first: NumberedEntry; lastStored: number };
}

/** Stores the log's newest entry, and any before it that their writers did not store. It never rejects. */
export async function saveHistory(
  objects: ReliableStore,
  manifest: Manifest,
  signal?: AbortSignal,
): Promise<SavedHistory> {
  const entries = numberedEntries(manifest);
  try {
    return await withDeadline(objects.runtime, SAVE_DEADLINE_MS, signal, async (signal) => {
      const isSaved = await saveEntries(objects, manifest, entries, signal);
      return { warnings: [], clash: isSaved ? undefined : await findClash(objects, manifest, entries, signal) };
    });
  } catch (thrown) {
    return { warnings: [notSaved(thrown)] };
  }
}

export function notSaved(thrown: unknown): string {
  const { code, message } = toSnapsetError(thrown);
  const remedy = code === 'access_denied' ? 'Allow reading and writing under history/' : 'The next change adds it';
  return `The change was made, but is not in the history yet: ${code === 'aborted' ? 'there was no time' : message}. ${remedy}`;
}

/** False if the history has another entry under one of their numbers. */
async function saveEntries(
  objects: ReliableStore,
  manifest: Manifest,
  entries: NumberedEntry[],
  signal: AbortSignal,
): Promise<boolean> {
  const earlier = entries.map((_entry, at) => numberBefore(entries, at));
  const saved = await newestRecord(objects, manifest, earlier, signal);
  if (entries.some((entry) => isTakenBy(saved, entry))) return false;
  for (const record of recordsAfter(saved, entries, manifest)) {
    if (await writeRecord(objects, manifest, record, signal)) continue;
    if (isTakenBy(await readRecord(objects, manifest, record.entry.number, signal), record.entry)) return false;
  }
  return true;
}

async function findClash(
  objects: ReliableStore,
  manifest: Manifest,
  entries: NumberedEntry[],
  signal: AbortSignal,
): Promise<SavedHistory['clash']> {
  const records = await Promise.all(entries.map(({ number }) => readRecord(objects, manifest, number, signal)));
  const first = entries.find((entry, at) => isTakenBy(records[at], entry));
  return first && { first, lastStored: (await listRecords(objects, manifest, signal)).at(-1) ?? first.number };
}

function isTakenBy(record: HistoryRecord | undefined, entry: NumberedEntry): boolean {
  return record?.entry.number === entry.number && identityOf(record.entry) !== identityOf(entry);
}
