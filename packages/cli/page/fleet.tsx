import { shortId } from '@snapset/core/basics';
import type { JSX } from 'preact';
import { count, printable } from '../src/text';
import { type Address, type Fleet as FleetData, NO_CHANNEL, NO_VERSION, type Part } from '../src/ui/api';
import { change, currentAddress } from './address';
import { Search, Tile } from './controls';
import { Pager, Table } from './lists';
import { Ago, Badge, liveIn, number, PartState, Section, StateBar, Text, Troubles, Version } from './parts';

const ORDER = ['current', 'behind', 'failing', 'stale', 'stopped'] as const;

export const NO_WORKER_FILTER: Address = {
  search: undefined,
  state: undefined,
  channel: undefined,
  version: undefined,
  error: undefined,
  'workers.page': undefined,
};

/** Shows exactly the workers that a control counts, or all of them again if it is pressed already. */
function toggle(filter: Address, isPressed: boolean): void {
  change({ ...NO_WORKER_FILTER, ...(!isPressed && filter) });
}

export function Fleet({ part }: { part: Part<FleetData> }): JSX.Element {
  const fleet = part.value;
  if (!fleet || ORDER.every((state) => fleet.states[state] === 0)) {
    return (
      <Section id="fleet" title="Fleet">
        <PartState part={part} />
        {fleet && (
          <p class="muted">
            No worker has sent a report. Run them with <code>--report NAME</code>.
          </p>
        )}
      </Section>
    );
  }
  const { state: chosen } = currentAddress();
  return (
    <Section id="fleet" title="Fleet" aside={count(liveIn(fleet.states), 'live worker')}>
      <div class="tiles">
        {ORDER.map((state) => (
          <Tile
            key={state}
            tone={state}
            amount={fleet.states[state]}
            label={state}
            isPressed={chosen === state}
            onClick={() => toggle({ state }, chosen === state)}
          />
        ))}
      </div>
      <div class="columns">
        <Groups groups={fleet.groups} />
        <Errors errors={fleet.errors} />
      </div>
      <Filters fleet={fleet} />
      <Workers workers={fleet.workers} />
    </Section>
  );
}

function Groups({ groups }: Pick<FleetData, 'groups'>): JSX.Element {
  const address = currentAddress();
  return (
    <section class="stack" aria-label="By version" tabIndex={-1}>
      <h3>By version</h3>
      {groups.total === 0 && <p class="muted">No worker is live.</p>}
      {groups.items.map(({ channel, version, workers, states }) => {
        const filter = { channel: channel || NO_CHANNEL, version: version ? shortId(version) : NO_VERSION };
        const isPressed = address.channel === filter.channel && address.version === filter.version;
        return (
          <button
            key={`${channel} ${version}`}
            type="button"
            class="group"
            aria-pressed={isPressed}
            onClick={() => toggle({ ...filter, state: 'live' }, isPressed)}
          >
            <span>
              <Version id={version} />{' '}
              <span class="muted">
                <Text>{filter.channel}</Text>
              </span>{' '}
              <Troubles states={states} />
            </span>{' '}
            <span class="amount">{count(workers, 'worker')}</span>
            <StateBar states={states} />
          </button>
        );
      })}
      <Pager of="version groups" list={groups} />
    </section>
  );
}

function Errors({ errors }: Pick<FleetData, 'errors'>): JSX.Element {
  const { error: chosen } = currentAddress();
  return (
    <section class="stack" aria-label="Errors" tabIndex={-1}>
      <h3>Errors</h3>
      {errors.total === 0 && <p class="muted">No errors from live workers.</p>}
      {errors.items.map(({ id, code, message, workers, examples }) => (
        <button
          key={id}
          type="button"
          class="error"
          aria-pressed={chosen === id}
          onClick={() => toggle({ error: id }, chosen === id)}
        >
          <Badge tone="failing">{number(workers)}</Badge>{' '}
          <span>
            <Text>{message}</Text>{' '}
            <small class="muted">
              <Text>{code}</Text> · <Text>{examples.join(', ')}</Text>
              {workers > examples.length && ` and ${number(workers - examples.length)} more`}
            </small>
          </span>
        </button>
      ))}
      <Pager of="errors" list={errors} />
    </section>
  );
}

function Filters({ fleet }: { fleet: FleetData }): JSX.Element {
  const { state, channel, version, error } = currentAddress();
  const narrow = (filter: Address): void => change({ ...filter, 'workers.page': undefined });
  const picker = (
    field: 'state' | 'channel',
    label: string,
    chosen: string | undefined,
    all: string[],
  ): JSX.Element => (
    <select
      aria-label={label}
      value={chosen ?? ''}
      onChange={(event) => narrow({ [field]: event.currentTarget.value })}
    >
      <option value="">Any {field}</option>
      {[...new Set(chosen ? [...all, chosen] : all)].map((each) => (
        <option key={each} value={each}>
          {printable(each)}
        </option>
      ))}
    </select>
  );
  const chip = (field: 'version' | 'error', text: string): JSX.Element => (
    <button type="button" class="chip" title="Remove this filter" onClick={() => narrow({ [field]: undefined })}>
      <Text>{text}</Text> <span aria-hidden="true">✕</span>
    </button>
  );
  return (
    <div class="tools">
      <Search label="Search workers by name, version or error" field="search" list="workers" />
      {picker('state', 'Filter by state', state, ['live', ...ORDER])}
      {picker('channel', 'Filter by channel', channel, fleet.channels)}
      {version && chip('version', `Version ${version}`)}
      {error && chip('error', 'One error')}
      <span class="muted aside" role="status">
        {count(fleet.workers.total, 'match', 'matches')}
      </span>
    </div>
  );
}

function Workers({ workers }: Pick<FleetData, 'workers'>): JSX.Element {
  return (
    <Table
      of="workers"
      list={workers}
      keyOf={({ name }) => name}
      empty="No worker matches."
      columns={[
        { title: 'Worker', kind: 'name', cell: ({ name }) => <Text>{name}</Text> },
        { title: 'State', cell: ({ state }) => <Badge tone={state}>{state}</Badge> },
        { title: 'Channel', kind: 'name', cell: ({ channel }) => <Text>{channel || NO_CHANNEL}</Text> },
        { title: 'Version', cell: ({ version }) => <Version id={version} /> },
        { title: 'Wave', cell: ({ wave }) => wave },
        { title: 'Reported', cell: ({ reportedAt }) => <Ago at={reportedAt} /> },
        {
          title: 'Error',
          kind: 'text',
          cell: ({ error }) =>
            error && (
              <>
                <span class="label">
                  <Text>{error.code}</Text>
                </span>{' '}
                <Text>{error.message}</Text>
              </>
            ),
        },
      ]}
    />
  );
}
