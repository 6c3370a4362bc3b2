import { quote, SnapsetError } from '../errors';
import { LOG_ENTRIES } from '../format/history';
import type { Folder } from '../local/folder';
import type { Switch } from '../local/journal';
import { idOfLocalName } from '../local/record';
import type { Gap, LogEntry, LogSource } from './log-source';

/** A worker's journal. Its entries are by whoever published each version. */
export class FolderLog implements LogSource {
  readonly recentCount = LOG_ENTRIES;
  readonly hasOlder: boolean;
  private readonly switches: Switch[];
  private readonly localIds: Set<string>;

  constructor(private readonly folder: Folder) {
    this.switches = folder.journal.read(folder.lastSwitch());
    this.localIds = new Set(folder.recordedNames().map(idOfLocalName));
    this.hasOlder = this.switches.length > LOG_ENTRIES;
  }

  async *newestFirst(): AsyncGenerator<LogEntry | Gap> {
    for (const each of this.switches.toReversed()) {
      yield this.entryOf(each);
      if (this.followsGap(each)) yield 'gap';
    }
  }

  async servingAt(time: Date, channel: string | undefined): Promise<LogEntry[]> {
    const position = this.switches.findLastIndex(({ at }) => Date.parse(at) <= time.getTime());
    const found = this.switches[position];
    const next = this.switches[position + 1];
    const isKnown = !next || !this.followsGap(next);
    if (isKnown && found && found.channel === (channel ?? found.channel)) return [this.entryOf(found)];
    const what = channel === undefined ? 'no version' : `no version of the channel ${quote(channel)}`;
    const problem = isKnown ? `had ${what} at` : 'has a journal that is cut around';
    throw new SnapsetError('not_found', `${quote(this.folder.root)} ${problem} ${time.toISOString()}`, {
      hint: '`snapset log --all` shows every switch that it has kept.',
    });
  }

  private followsGap(each: Switch): boolean {
    return each === this.switches[0] ? !each.isFirst : each.isLate === true;
  }

  private entryOf({ at, version, channel, publishedBy, message }: Switch): LogEntry {
    return {
      at,
      by: publishedBy,
      action: 'switch',
      channel,
      version,
      message,
      publishedBy,
      retained: this.localIds.has(version),
    };
  }
}
