import type { LogEntry } from '@snapset/snapset';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { count, duration, size } from '../src/text';
import type { Overview } from '../src/ui/api';
import { Comparison, type Pair } from './comparison';
import { Ago, Badge, Labels, number, Section, Table, Text, Version } from './parts';
import { SizeChart } from './size-chart';

export function Versions({ status, log }: { status: NonNullable<Overview['status']>; log: LogEntry[] }): JSX.Element {
  const { versions, policy, layout } = status;
  const ids = [...new Set(versions.map(({ version }) => version))];
  const [chosen, setChosen] = useState<Pair | undefined>();
  const withTheOneBefore = (to: string): Pair => ({ from: ids[ids.indexOf(to) + 1] ?? to, to });
  const isRetained = chosen && ids.includes(chosen.from) && ids.includes(chosen.to);
  const pair = isRetained ? chosen : ids[0] && withTheOneBefore(ids[0]);
  const aside = `${layout} layout; keeps ${count(policy.keep, 'version')}, and others for ${duration(policy.graceMs)}`;
  return (
    <Section id="versions" title="Versions" aside={aside}>
      <div class="columns">
        <SizeChart versions={versions} log={log} onPick={(id) => setChosen(withTheOneBefore(id))} />
        {pair && <Comparison versions={versions} pair={pair} setPair={setChosen} />}
      </div>
      <Table head={['Version', 'Published', 'Files', 'Size', 'Retained by', 'By', 'Message']}>
        {versions.map(({ prefix, version, createdAt, files, bytes, channels, retainedBy, by, message, labels }) => (
          <tr key={prefix}>
            <td>
              <Version id={version} />
            </td>
            <td class="muted">
              <Ago at={createdAt} />
            </td>
            <td>{number(files)}</td>
            <td>{size(bytes)}</td>
            <td>
              {channels.map((name) => (
                <Badge key={name} tone="plain">
                  {name}
                </Badge>
              ))}
              {channels.length === 0 && <span class="muted">{retainedBy ?? 'nothing'}</span>}
            </td>
            <td class="name muted">
              <Text>{by}</Text>
            </td>
            <td class="wide">
              <Text>{message}</Text> <Labels labels={labels} />
            </td>
          </tr>
        ))}
      </Table>
    </Section>
  );
}
