import type { JSX } from 'preact';
import { count, size } from '../src/text';
import type { DatasetDetails } from '../src/ui/api';
import { Table } from './lists';
import { Ago, Badge, Notice, number, PartState, Section, Text, Version } from './parts';

export function Tags({ part }: { part: DatasetDetails['tags'] }): JSX.Element {
  const { tags, warnings = [] } = part.value ?? {};
  return (
    <Section id="tags" title="Tags" aside={tags?.total ? count(tags.total, 'tag') : undefined}>
      <PartState part={part} />
      {warnings.map((warning) => (
        <Notice key={warning} tone="stale">
          <Text>{warning}</Text>
        </Notice>
      ))}
      {tags && (
        <Table
          of="tags"
          list={tags}
          keyOf={({ name }) => name}
          empty="There are no tags."
          columns={[
            {
              title: 'Tag',
              kind: 'name',
              cell: ({ name, signedBy }) => (
                <>
                  <Text>{name}</Text> {signedBy && <Badge tone="plain">signed</Badge>}
                </>
              ),
            },
            { title: 'Version', cell: ({ version }) => <Version id={version} /> },
            { title: 'Tagged', cell: ({ at }) => <Ago at={at} /> },
            { title: 'Files', cell: ({ files }) => number(files) },
            { title: 'Size', cell: ({ bytes }) => size(bytes) },
            { title: 'By', kind: 'name', cell: ({ by }) => <Text>{by}</Text> },
            { title: 'Message', kind: 'text', cell: ({ message }) => message && <Text>{message}</Text> },
          ]}
        />
      )}
    </Section>
  );
}
