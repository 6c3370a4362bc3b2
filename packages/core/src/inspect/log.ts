import type * as z from 'zod';
import { hasCode, invalidInput, throwIfAborted } from '../errors';
import { identityOf } from '../format/history';
import { shapeOf } from '../input/option-shapes';
import { callbackOption, callOptions, type Duration, parseOptions } from '../input/options';
import { Folder, workerFolderAt } from '../local/folder';
import type { Dataset } from '../manifest/dataset';
import { FOLLOW_LOG, LOG } from '../options';
import { sleep } from '../runtime/runtime';
import { DatasetLog } from './dataset-log';
import { FolderLog } from './folder-log';
import type { LogEntry, LogSource } from './log-source';

const CUTS = {
  notShown: 'The list is cut: there are older entries, which --all shows',
  notKept: 'The list is cut: some entries were not kept',
};
/** A follower remembers this many entries, which is more than any manifest that a cache could still serve lacks. */
const REMEMBERED_ENTRIES = 1000;

export interface LogOptions {
  // Generated from the table of options: LOG
  /** Only this channel's entries. */
  channel?: string;
  /** Only this many of the newest entries. */
  limit?: number;
  /** The whole history, and not only the last 50 entries. */
  all?: boolean;
  /** Only the entries after the one with this number, however many. */
  after?: number;
  /** For each channel, only the entry that released what it served at this time, such as 2030-01-31T09:00:00Z. */
  at?: Date | string;
  // End of the generated part.
  signal?: AbortSignal;
  /** Hears that the list is cut, or that a poll has failed and will be repeated. */
  onWarning?: (message: string) => void;
}

export interface FollowLogOptions extends Omit<LogOptions, 'at'> {
  // Generated from the table of options: FOLLOW_LOG without LOG
  /** With `follow`, the time between polls. Default: `2s`. */
  interval?: Duration;
  // End of the generated part.
}

const callbacks = { signal: callOptions.signal, onWarning: callbackOption<(message: string) => void>().optional() };
const logOptions = { ...shapeOf(LOG), ...callbacks };

type Settings = z.output<z.ZodObject<typeof logOptions>>;

/** The dataset's URL may also be the path of a worker's folder. */
export async function log(dataset: Dataset, options: LogOptions = {}): Promise<LogEntry[]> {
  const settings = parseOptions(logOptions, options);
  const { at, all, limit, after, channel } = settings;
  if (at && (all || limit !== undefined || after !== undefined))
    throw invalidInput('--at gives one entry for each channel', 'Leave out --all, --after and --limit.');
  const source = await openLog(dataset, settings)();
  return at ? source.servingAt(at, channel) : select(source, settings);
}

/** Yields what `log` would return, oldest first, and then each new entry once. It ends only with its signal. */
export async function* followLog(dataset: Dataset, options: FollowLogOptions = {}): AsyncGenerator<LogEntry> {
  const settings = parseOptions({ ...shapeOf(FOLLOW_LOG), ...callbacks }, options);
  const { signal, onWarning, channel } = settings;
  if (settings.at) throw invalidInput('--at asks about the past, and --follow about the future', 'Give one of them.');
  const read = openLog(dataset, settings);
  const seen = new SeenEntries();
  const first = await read();
  seen.add((await select(first, { all: false })).reverse());
  // Whoever follows from now on, or from the newest entries, knows that there are older ones.
  const isCutOnPurpose = !settings.all && settings.after === undefined;
  yield* (await select(first, { ...settings, onWarning: isCutOnPurpose ? undefined : onWarning })).reverse();
  let lastProblem = '';
  while (true) {
    await sleep(dataset.runtime, settings.interval, signal);
    let news: LogEntry[] = [];
    try {
      news = await entriesSince(await read(), seen, onWarning);
      lastProblem = '';
    } catch (error) {
      throwIfAborted(signal);
      if (!hasCode(error, 'unreachable', 'access_denied', 'integrity', 'not_found')) throw error;
      if (error.message !== lastProblem) onWarning?.(`${error.message}. This is tried again`);
      lastProblem = error.message;
    }
    seen.add(news);
    yield* news.filter((entry) => entry.channel === (channel ?? entry.channel));
  }
}

/** Returns a function that reads the log as it is then. */
function openLog(dataset: Dataset, { signal, after }: Settings): () => Promise<LogSource> {
  const { localFolder } = dataset.objects.capabilities;
  const root = localFolder && workerFolderAt(localFolder);
  if (!root) return async () => new DatasetLog(dataset.objects, await dataset.manifest(signal), signal);
  if (after !== undefined)
    throw invalidInput("The entries of a worker's journal have no numbers", 'Leave out --after.');
  const folder = new Folder(root, dataset.runtime);
  let last: { mark: string; source: LogSource } | undefined;
  return async () => {
    const mark = `${folder.journal.mark()} ${folder.currentId()}`;
    if (last?.mark !== mark) last = { mark, source: new FolderLog(folder) };
    return last.source;
  };
}

async function select(
  source: LogSource,
  { channel, limit, all, after, onWarning }: Partial<Settings>,
): Promise<LogEntry[]> {
  const isRecentOnly = !all && limit === undefined && after === undefined;
  const entries: LogEntry[] = [];
  const cuts = new Set<string>();
  const cut = (why: string): void => {
    cuts.add(why);
    const last = entries.at(-1);
    if (last) last.isCut = true;
  };
  let entriesRead = 0;
  for await (const entry of limit === 0 ? [] : source.newestFirst()) {
    if (entry === 'gap') {
      cut(CUTS.notKept);
      continue;
    }
    if (after !== undefined && (entry.number ?? Number.POSITIVE_INFINITY) <= after) break;
    if (entry.channel === (channel ?? entry.channel)) {
      if (entries.length === limit) {
        cut(CUTS.notShown);
        break;
      }
      entries.push(entry);
    }
    if (after !== undefined && entry.number === after + 1) break;
    // The history is not read just to learn whether it has more.
    const isPastRecent = ++entriesRead >= source.recentCount && source.hasOlder && entry.number !== 1;
    if (isPastRecent && (isRecentOnly || entries.length === limit)) {
      cut(CUTS.notShown);
      break;
    }
  }
  for (const why of cuts) onWarning?.(why);
  return entries;
}

/** Oldest first. */
async function entriesSince(
  source: LogSource,
  seen: SeenEntries,
  onWarning: LogOptions['onWarning'],
): Promise<LogEntry[]> {
  const news: LogEntry[] = [];
  for await (const entry of source.newestFirst()) {
    if (entry === 'gap') {
      const last = news.at(-1);
      if (!last) break;
      last.isCut = true;
      onWarning?.(CUTS.notKept);
      continue;
    }
    if (seen.has(entry)) break;
    news.push(entry);
  }
  return news.reverse();
}

class SeenEntries {
  private readonly identities = new Set<string>();

  add(entries: LogEntry[]): void {
    for (const entry of entries) this.identities.add(identityOf(entry));
    for (const identity of this.identities)
      if (this.identities.size > REMEMBERED_ENTRIES) this.identities.delete(identity);
  }

  has(entry: LogEntry): boolean {
    return this.identities.has(identityOf(entry));
  }
}
