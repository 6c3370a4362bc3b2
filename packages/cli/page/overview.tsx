import { Fragment, type JSX } from 'preact';
import { count, sentence, size } from '../src/text';
import type { Overview as Data, DatasetRow } from '../src/ui/api';
import { change, currentAddress } from './address';
import { Link, Search, Tile } from './controls';
import { Table } from './lists';
import { Ago, Badge, liveIn, number, Section, StateBar, Text, Troubles, Version } from './parts';

export function Overview({ overview: { total, inTrouble, workers, datasets } }: { overview: Data }): JSX.Element {
  const isTroubleOnly = currentAddress().show === 'trouble';
  const show = (which: string | undefined): void => change({ show: which, 'datasets.page': undefined });
  return (
    <Section
      id="datasets"
      title="Datasets"
      aside={
        <>
          {count(liveIn(workers), 'live worker')} <Troubles states={workers} />
        </>
      }
    >
      <div class="tiles few">
        <Tile
          tone="behind"
          amount={total}
          label={total === 1 ? 'dataset' : 'datasets'}
          isPressed={!isTroubleOnly}
          onClick={() => show(undefined)}
        />
        <Tile
          tone="failing"
          amount={inTrouble}
          label={inTrouble === 1 ? 'needs attention' : 'need attention'}
          isPressed={isTroubleOnly}
          onClick={() => show(isTroubleOnly ? undefined : 'trouble')}
        />
      </div>
      <div class="tools">
        <Search label="Search datasets by name, owner or state" field="search" list="datasets" />
        <span class="muted aside" role="status">
          {count(datasets.total, 'match', 'matches')}
        </span>
      </div>
      <Table
        of="datasets"
        list={datasets}
        keyOf={({ path }) => path}
        empty="No dataset matches."
        columns={[
          {
            title: 'Dataset',
            kind: 'name',
            cell: ({ path, name }) => (
              <Link to={{ dataset: path }}>
                <Text>{name}</Text>
              </Link>
            ),
          },
          { title: 'State', kind: 'text', cell: (row) => <State row={row} /> },
          { title: 'Owner', kind: 'name', cell: ({ owner }) => owner && <Text>{owner}</Text> },
          {
            title: 'Version',
            cell: ({ version, channel }) =>
              version && (
                <>
                  <Version id={version} /> {channel !== 'latest' && <small class="muted">{channel}</small>}
                </>
              ),
          },
          { title: 'Published', cell: ({ publishedAt }) => publishedAt && <Ago at={publishedAt} /> },
          { title: 'Size', cell: ({ bytes }) => bytes !== undefined && size(bytes) },
          { title: 'Live workers', cell: (row) => !row.problem && <Workers states={row.workers} /> },
        ]}
      />
    </Section>
  );
}

function State({ row: { troubles, notes, problem } }: { row: DatasetRow }): JSX.Element {
  return (
    <>
      {troubles.length + notes.length === 0 && <Badge tone="current">ok</Badge>}
      {[...troubles, ...notes.map((text) => ({ text, isSevere: undefined }))].map(({ text, isSevere }) => (
        <Fragment key={text}>
          <Badge tone={isSevere === undefined ? 'behind' : isSevere ? 'failing' : 'stale'}>{text}</Badge>{' '}
        </Fragment>
      ))}
      {problem && (
        <small class="muted">
          <Text>{sentence(problem)}</Text>
        </small>
      )}
    </>
  );
}

function Workers({ states }: { states: DatasetRow['workers'] }): JSX.Element {
  if (!states) return <span class="muted">not known</span>;
  if (liveIn(states) + states.stale === 0) return <span class="muted">none</span>;
  return (
    <span class="health">
      <StateBar states={states} /> {number(liveIn(states))}
    </span>
  );
}
