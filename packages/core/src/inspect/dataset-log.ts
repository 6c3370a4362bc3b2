import { quote, SnapsetError, unlessRefused } from '../errors';
import {
  type HistoryRecord,
  mayHaveLostEntries,
  type NumberedEntry,
  servedAt,
  withLogNumbered,
} from '../format/history';
import type { Manifest } from '../format/manifest';
import { listRecords, newestRecord, readRecord, recordsAfter } from '../manifest/history';
import { versionWithId } from '../manifest/lookup';
import { mapAhead } from '../runtime/concurrency';
import type { ReliableStore } from '../stores/reliable-store';
import { type Gap, type LogEntry, type LogSource, publicLogEntry } from './log-source';

const READS_AHEAD = 64;

/** The entries in the manifest, newest first. */
export function logOf(manifest: Manifest): LogEntry[] {
  return manifest.log.toReversed().map((entry) => {
    const kept = versionWithId(manifest, entry.version);
    return publicLogEntry(entry, kept, kept !== undefined);
  });
}

/** The newest entries come from the manifest, and the older ones from the history. */
export class DatasetLog implements LogSource {
  readonly recentCount: number;
  private readonly recent: NumberedEntry[];

  constructor(
    private readonly store: ReliableStore,
    private readonly manifest: Manifest,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.recent = withLogNumbered(manifest).log;
    this.recentCount = this.recent.length;
  }

  /** Whether there were entries before those in the manifest. */
  get hasOlder(): boolean {
    return this.oldestRecent > 1;
  }

  private get oldestRecent(): number {
    return this.recent[0]?.number ?? 1;
  }

  async *newestFirst(): AsyncGenerator<LogEntry | Gap> {
    // The numbers of a log that may have lost entries would shift with each further change by an older release.
    const shown = logOf(mayHaveLostEntries(this.manifest) ? this.manifest : withLogNumbered(this.manifest));
    const numbers = this.recent.map(({ number }) => number).reverse();
    // After a restore or a take-over, the log skips some numbers.
    for (const [at, entry] of shown.entries()) {
      yield entry;
      yield* this.between(numbers[at + 1] ?? 0, numbers[at] as number);
    }
  }

  /** The entries of the history between those with these numbers, newest first. */
  private async *between(above: number, below: number): AsyncGenerator<LogEntry | Gap> {
    const numbers = (await this.storedNumbers(above, below)).reverse();
    let expected = below - 1;
    for await (const record of mapAhead(numbers, { concurrency: READS_AHEAD, signal: this.signal }, (number, signal) =>
      readRecord(this.store, this.manifest, number, signal),
    )) {
      if (!record) continue;
      if (record.entry.number < expected) yield 'gap';
      yield this.entryOf(record);
      expected = record.entry.number - 1;
    }
    if (expected > above) yield 'gap';
  }

  async servingAt(time: Date, channel: string | undefined): Promise<LogEntry[]> {
    const isPast = ({ at }: NumberedEntry): boolean => Date.parse(at) <= time.getTime();
    const past = this.recent.slice(0, this.recent.findLastIndex(isPast) + 1);
    const before = past.at(-1)?.number ?? 0;
    const after = this.recent[past.length]?.number;
    const isInLog = after === undefined || (before > 0 && after === before + 1);
    const records = isInLog ? await this.recordsOf(past) : await this.searchHistory(isPast, time, after);
    const last = records.at(-1);
    const wanted = (last?.channels ?? []).filter(({ name }) => name === (channel ?? name));
    if (wanted.length === 0 && last?.isPartial) throw unknownAt(time);
    const numbers = wanted.flatMap((each) => servedAt(each, time.getTime())?.number ?? []).sort((a, b) => b - a);
    if (numbers.length === 0) throw nothingServed(time, channel);
    const read = async (number: number): Promise<LogEntry> => {
      const known = records.find(({ entry }) => entry.number === number);
      const record = known ?? (await readRecord(this.store, this.manifest, number, this.signal));
      if (!record) throw unknownAt(time);
      return this.entryOf(record);
    };
    return Promise.all(numbers.map(read));
  }

  /** The record of the last of these entries comes last. Those that are not stored yet are worked out. */
  private async recordsOf(entries: NumberedEntry[]): Promise<HistoryRecord[]> {
    const { store, manifest, signal } = this;
    const numbers = [this.oldestRecent - 1, ...entries.map(({ number }) => number)];
    const saved = await unlessRefused(() => newestRecord(store, manifest, numbers, signal));
    return [...(saved ? [saved] : []), ...recordsAfter(saved, entries, manifest)];
  }

  /** A binary search for the last record from before a time. It returns none if the dataset had not begun. */
  private async searchHistory(
    isPast: (entry: NumberedEntry) => boolean,
    time: Date,
    below: number,
  ): Promise<HistoryRecord[]> {
    const numbers = await this.storedNumbers(0, below);
    let found: HistoryRecord | undefined;
    let next = below;
    let low = 0;
    let high = numbers.length - 1;
    while (low <= high) {
      const middle = (low + high) >> 1;
      const record = await readRecord(this.store, this.manifest, numbers[middle] as number, this.signal);
      if (record && !isPast(record.entry)) {
        next = record.entry.number;
        high = middle - 1;
      } else {
        found = record ?? found;
        low = middle + 1;
      }
    }
    if (next !== (found?.entry.number ?? 0) + 1) throw unknownAt(time);
    return found ? [found] : [];
  }

  /** Where the history cannot be listed, every number has to be tried. */
  private async storedNumbers(above: number, below: number): Promise<number[]> {
    if (below <= above + 1) return [];
    const listed = await unlessRefused(() => listRecords(this.store, this.manifest, this.signal));
    return (
      listed?.filter((number) => number > above && number < below) ??
      Array.from({ length: below - above - 1 }, (_, at) => above + at + 1)
    );
  }

  private entryOf({ entry, published }: HistoryRecord): LogEntry {
    return publicLogEntry(entry, published, versionWithId(this.manifest, entry.version) !== undefined);
  }
}

function unknownAt(time: Date): SnapsetError {
  return new SnapsetError(
    'not_found',
    `The history is cut around ${time.toISOString()}, so what was served then is not known`,
    {
      hint: 'Releases before 0.3.0 keep only the last 50 changes, as does a writer that may not write under history/. `snapset log --all` shows what was kept.',
    },
  );
}

function nothingServed(time: Date, channel: string | undefined): SnapsetError {
  const subject =
    channel === undefined ? 'No channel served a version' : `The channel ${quote(channel)} served no version`;
  return new SnapsetError('not_found', `${subject} at ${time.toISOString()}`, {
    hint: '`snapset log --all` shows every change.',
  });
}
