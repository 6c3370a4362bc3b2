import type { LogEntry } from '@snapset/snapset';
import type { JSX } from 'preact';
import { actionText } from '../src/text';
import { Ago, Badge, Section, Table, Text, type Tone, Version } from './parts';

function toneOf({ action, rollout }: LogEntry): Tone {
  if (action === 'rollback') return 'failing';
  if (action === 'pin') return 'stale';
  if (rollout) return rollout.step === 'completed' ? 'current' : 'behind';
  return 'plain';
}

export function Log({ entries }: { entries: LogEntry[] }): JSX.Element {
  return (
    <Section id="log" title="Log" aside="the last 50 changes, newest first">
      <Table head={['When', 'Action', 'Channel', 'Version', 'By', 'Message']}>
        {entries.map((entry) => (
          <tr key={`${entry.at} ${entry.action} ${entry.rollout?.step} ${entry.version}`}>
            <td class="muted">
              <Ago at={entry.at} />
            </td>
            <td>
              <Badge tone={toneOf(entry)}>
                <Text>{actionText(entry)}</Text>
              </Badge>
            </td>
            <td>
              <Text>{entry.channel}</Text>
            </td>
            <td>
              <Version id={entry.version} />
            </td>
            <td class="name muted">
              <Text>{entry.by}</Text>
            </td>
            <td class="wide">
              <Text>{entry.message}</Text>
            </td>
          </tr>
        ))}
      </Table>
    </Section>
  );
}
