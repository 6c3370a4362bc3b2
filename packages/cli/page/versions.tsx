import { shortId } from '@snapset/core/basics';
import type { RetentionReason } from '@snapset/snapset';
import type { JSX } from 'preact';
import { count, duration, size } from '../src/text';
import type { DatasetDetails } from '../src/ui/api';
import { change, currentAddress } from './address';
import { Comparison, comparing } from './comparison';
import { Link } from './controls';
import { Table } from './lists';
import { Ago, Badge, Labels, number, Section, Text, Version } from './parts';
import { SizeChart } from './size-chart';

const REASONS: Record<RetentionReason, string> = {
  channel: 'a channel',
  keep: 'being among the newest',
  worker: 'a worker that uses it',
  rollback: 'being the way back',
  grace: 'its grace period',
};

export function Versions({ dataset }: { dataset: DatasetDetails }): JSX.Element {
  const { versions, choices, sizes, comparison, policy, layout } = dataset;
  const aside = `${layout} layout; keeps the newest ${count(policy.keep, 'version')}, and replaced ones for ${duration(policy.graceMs)}`;
  return (
    <Section id="versions" title="Versions" aside={aside}>
      {comparison && (
        <div class="columns">
          <SizeChart columns={sizes} onPick={(id) => change(comparing(id))} />
          <Comparison comparison={comparison} choices={choices} />
        </div>
      )}
      <Table
        of="versions"
        list={versions}
        keyOf={({ prefix }) => prefix}
        empty="The dataset has no versions."
        columns={[
          {
            title: 'Version',
            cell: ({ version }) => (
              <Link
                to={{ ...currentAddress(), ...comparing(version) }}
                section="comparison"
                label={`What changed in ${shortId(version)}`}
              >
                <Version id={version} />
              </Link>
            ),
          },
          { title: 'Published', cell: ({ createdAt }) => <Ago at={createdAt} /> },
          { title: 'Files', cell: ({ files }) => number(files) },
          { title: 'Size', cell: ({ bytes }) => size(bytes) },
          {
            title: 'Retained by',
            kind: 'name',
            cell: ({ places, retainedBy }) =>
              places.length === 0 ? (
                <span class="muted">{retainedBy ? REASONS[retainedBy] : 'nothing'}</span>
              ) : (
                places.map((place) => (
                  <Badge key={place} tone="plain">
                    {place}
                  </Badge>
                ))
              ),
          },
          { title: 'By', kind: 'name', cell: ({ by }) => <Text>{by}</Text> },
          {
            title: 'Message',
            kind: 'text',
            cell: ({ message, labels }) =>
              (message || Object.keys(labels).length > 0) && (
                <>
                  <Text>{message}</Text> <Labels labels={labels} />
                </>
              ),
          },
        ]}
      />
    </Section>
  );
}
