// The history has one immutable record for each entry of the log. All pure.
import * as z from 'zod';
import { HISTORY_FOLDER } from './keys';
import { FORMAT } from './limits';
import { logEntrySchema, type Manifest, type StoredLogEntry } from './manifest';
import { count, time } from './release';

/** The manifest has only this many of the newest entries. */
export const LOG_ENTRIES = 50;

const KEY_PATTERN = /^history\/[0-9a-f]{32}\/(\d{10})\.json$/;

/** An entry that released a version, and that version's id. */
const moveSchema = z.object({ number: count, version: z.string() });

export const historyRecordSchema = z.looseObject({
  format: z.literal(FORMAT),
  entry: logEntrySchema.extend({ number: count }),
  /** What the manifest said of the entry's version. */
  published: z
    .looseObject({
      by: z.string(),
      message: z.string().optional(),
      labels: z.record(z.string(), z.string()).optional(),
    })
    .optional(),
  /** What every channel served afterwards, so that no reader has to search the earlier records for that. */
  channels: z.array(
    z.object({ name: z.string(), live: moveSchema.optional(), scheduled: moveSchema.extend({ at: time }).optional() }),
  ),
  /** Some earlier entries were lost, so `channels` lacks those that have not moved since. */
  isPartial: z.boolean().optional(),
});

export type HistoryRecord = z.infer<typeof historyRecordSchema>;
export type NumberedEntry = HistoryRecord['entry'];
type ChannelState = HistoryRecord['channels'][number];

/** A dataset that is made anew at the same URL starts a history of its own. */
export function historyFolder(dataset: string): string {
  return `${HISTORY_FOLDER}${dataset}/`;
}

export function historyKey(dataset: string, number: number): string {
  return `${historyFolder(dataset)}${String(number).padStart(10, '0')}.json`;
}

export function numberOfHistoryKey(key: string): number | undefined {
  const digits = KEY_PATTERN.exec(key)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** An entry is known by its content, because its number may be given or changed later. */
export function identityOf(
  entry: Record<'at' | 'by' | 'action' | 'channel' | 'version', string> & { rollout?: { step: string } },
): string {
  return JSON.stringify([entry.at, entry.by, entry.action, entry.channel, entry.version, entry.rollout?.step]);
}

/** The log without the entries that older releases have added, which have no number yet. */
export function numberedEntries({ log }: Manifest): NumberedEntry[] {
  return log.filter((entry): entry is NumberedEntry => entry.number !== undefined);
}

/** The number of the record that the entry at this position builds on, or 0 if it is the first of all. */
export function numberBefore(entries: NumberedEntry[], at: number): number {
  return entries[at - 1]?.number ?? (entries[at]?.number ?? 1) - 1;
}

/** If older releases have filled the whole log, they may have pushed entries out. */
export function mayHaveLostEntries({ log }: Manifest): boolean {
  return log.length >= LOG_ENTRIES && log.every(({ number }) => number === undefined);
}

/** Moves the entry, and those after it, past the history's last number. Undefined if another writer has done so. */
export function renumbered(manifest: Manifest, first: NumberedEntry, lastStored: number): Manifest | undefined {
  const { log, lastLogNumber }: { log: NumberedEntry[]; lastLogNumber: number } = withLogNumbered(manifest);
  if (!log.some((entry) => entry.number === first.number && identityOf(entry) === identityOf(first))) return undefined;
  const shift = lastStored + 1 - first.number;
  const moved = log.map((entry) => (entry.number < first.number ? entry : { ...entry, number: entry.number + shift }));
  return { ...manifest, log: moved, lastLogNumber: lastLogNumber + shift };
}

/** Numbers the entries that older releases have added. */
export function withLogNumbered(manifest: Manifest): Manifest & { log: NumberedEntry[]; lastLogNumber: number } {
  // A number is left out to show that entries may be missing.
  let lastLogNumber = (manifest.lastLogNumber ?? 0) + Number(mayHaveLostEntries(manifest));
  const log = manifest.log.map((entry) => ({ ...entry, number: entry.number ?? ++lastLogNumber }));
  return { ...manifest, log, lastLogNumber };
}

export function withLogEntry(manifest: Manifest, entry: StoredLogEntry): Manifest {
  const { log, lastLogNumber } = withLogNumbered(manifest);
  const number = lastLogNumber + 1;
  return { ...manifest, log: [...log, { ...entry, number }].slice(-LOG_ENTRIES), lastLogNumber: number };
}

/** `before` is the record of the entry before, unless that is lost. */
export function recordOf(entry: NumberedEntry, before: HistoryRecord | undefined, manifest: Manifest): HistoryRecord {
  const version = manifest.versions.findLast(({ id }) => id === entry.version);
  const others = before?.channels.filter(({ name }) => name !== entry.channel) ?? [];
  const own = before?.channels.find(({ name }) => name === entry.channel) ?? { name: entry.channel };
  return {
    format: FORMAT,
    entry,
    published: version && { by: version.by, message: version.message, labels: version.labels },
    channels: entry.action === 'remove-channel' ? others : [...others, afterEntry(own, entry)],
    isPartial: (before ? before.isPartial : entry.number > 1) || undefined,
  };
}

function afterEntry(channel: ChannelState, { number, version, at, held, activateAt }: NumberedEntry): ChannelState {
  if (held) return channel;
  const { name } = channel;
  const live = servedAt(channel, Date.parse(at));
  if (activateAt) return { name, live, scheduled: { number, version, at: activateAt } };
  // A pin, or a new signature, is not what put the version there.
  return { name, live: live?.version === version ? live : { number, version } };
}

export function servedAt({ live, scheduled }: ChannelState, time: number): ChannelState['live'] {
  return scheduled && Date.parse(scheduled.at) <= time
    ? { number: scheduled.number, version: scheduled.version }
    : live;
}
