import { shortId } from '@snapset/core/basics';
import { FOLLOW_LOG } from '@snapset/core/options';
import type { FollowLogOptions, LogEntry, LogOptions } from '@snapset/snapset';
import type { Command } from 'commander';
import { define } from '../define';
import { library } from '../library';
import type { Session } from '../session';
import { actionText, labelText, table, time } from '../text';

const HEAD = ['TIME', 'BY', 'ACTION', 'CHANNEL', 'VERSION', 'PUBLISHED BY', 'MESSAGE', 'LABELS'];

export function addLogCommand(program: Command, session: Session): void {
  define<[string], LogOptions & FollowLogOptions & { follow?: boolean }>(program, session, {
    usage: 'log <url>',
    answers: true,
    summary: "Show who did what, and when; or, for a worker's folder, what it has served",
    options: FOLLOW_LOG,
    examples: [
      'snapset log s3://data/ranker -n 10',
      'snapset log /var/cache/ranker --at 2030-01-31T09:00:00Z',
      'snapset log s3://data/ranker --follow --json -n 0',
    ],
    async action([url], { follow, interval, ...flags }) {
      const { signal } = session;
      if (!follow) {
        const notes: string[] = [];
        const entries = await library().log(url, { ...flags, signal, onWarning: (message) => notes.push(message) });
        const rows = entries.flatMap((entry, position) => {
          const row = rowOf(entry, flags.at !== undefined);
          return entry.isCut && position < entries.length - 1 ? [row, ['(cut here)']] : [row];
        });
        session.result(entries, () => [...table(HEAD, rows), ...notes]);
        if (session.json) for (const note of notes) session.note(note);
        return;
      }
      const onWarning = (message: string): void => session.warn([message]);
      try {
        for await (const entry of library().followLog(url, { ...flags, interval, signal, onWarning }))
          session.result(entry, () => [rowOf(entry, false).filter(Boolean).join('  ')]);
      } catch (error) {
        if (!signal.aborted) throw error;
      }
    },
  });
}

function rowOf(entry: LogEntry, withPublisher: boolean): (string | undefined)[] {
  const isSwitch = entry.action === 'switch';
  return [
    time(entry.at),
    isSwitch ? undefined : entry.by,
    actionText(entry),
    entry.channel,
    shortId(entry.version) + (entry.retained || isSwitch ? '' : ' (collected)'),
    withPublisher || isSwitch ? entry.publishedBy : undefined,
    entry.message,
    labelText(entry.labels),
  ];
}
