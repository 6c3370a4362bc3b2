import type { JSX } from 'preact';
import { count } from '../src/text';
import type { DatasetDetails } from '../src/ui/api';
import { Table } from './lists';
import { Ago, Badge, PartState, Section, Text } from './parts';

export function Mirrors({ part }: { part: DatasetDetails['mirrors'] }): JSX.Element {
  const mirrors = part.value;
  return (
    <Section id="mirrors" title="Mirrors" aside={mirrors?.total ? count(mirrors.total, 'mirror') : undefined}>
      <PartState part={part} />
      {mirrors && (
        <Table
          of="mirrors"
          list={mirrors}
          keyOf={({ url }) => url}
          empty="No mirror has left a report here."
          columns={[
            { title: 'Mirror', kind: 'text', cell: ({ url }) => <Text>{url}</Text> },
            {
              title: 'State',
              cell: ({ isCurrent }) => (
                <Badge tone={isCurrent ? 'current' : 'behind'}>{isCurrent ? 'current' : 'behind'}</Badge>
              ),
            },
            { title: 'Mirrored', cell: ({ mirroredAt }) => <Ago at={mirroredAt} /> },
          ]}
        />
      )}
    </Section>
  );
}
