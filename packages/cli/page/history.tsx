import type { LogEntry } from '@snapset/snapset';
import type { JSX } from 'preact';
import { actionText } from '../src/text';
import type { DatasetDetails, HistoryRow } from '../src/ui/api';
import { Table } from './lists';
import { Ago, Badge, PartState, Section, Text, type Tone, Version } from './parts';

function toneOf({ action, rollout }: LogEntry): Tone {
  if (action === 'rollback') return 'failing';
  if (action === 'pin') return 'stale';
  if (rollout) return rollout.step === 'completed' ? 'current' : 'behind';
  return 'plain';
}

export function History({ part }: { part: DatasetDetails['history'] }): JSX.Element {
  return (
    <Section id="history" title="History" aside="changes to the channels, newest first">
      <PartState part={part} />
      {part.value && (
        <Table
          of="history"
          list={part.value}
          keyOf={({ number }) => number}
          empty="Nothing has been recorded."
          columns={[
            { title: 'No.', cell: ({ number, entry }) => (entry ? entry.number : number) },
            { title: 'When', cell: ({ entry }) => entry && <Ago at={entry.at} /> },
            {
              title: 'Action',
              kind: 'name',
              cell: ({ entry }) =>
                entry && (
                  <Badge tone={toneOf(entry)}>
                    <Text>{actionText(entry)}</Text>
                  </Badge>
                ),
            },
            { title: 'Channel', kind: 'name', cell: ({ entry }) => entry && <Text>{entry.channel}</Text> },
            { title: 'Version', cell: ({ entry }) => entry && <Version id={entry.version} /> },
            { title: 'By', kind: 'name', cell: ({ entry }) => entry && <Text>{entry.by}</Text> },
            { title: 'Message', kind: 'text', cell: messageOf },
          ]}
        />
      )}
    </Section>
  );
}

function messageOf({ entry, isUnread }: HistoryRow): JSX.Element | undefined {
  if (isUnread) return <span class="muted">Not read yet</span>;
  if (!entry) return <span class="muted">This entry is missing or damaged.</span>;
  if (!entry.message && !entry.isCut) return undefined;
  return (
    <>
      <Text>{entry.message}</Text>{' '}
      {entry.isCut && <small class="muted">Some entries before this one were not kept.</small>}
    </>
  );
}
