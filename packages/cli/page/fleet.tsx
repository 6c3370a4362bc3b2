import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../src/text';
import type { FleetSummary, Overview, WorkerFilter, WorkerList } from '../src/ui/api';
import { useAnswer } from './ask';
import { Ago, Badge, Bar, number, Search, Section, Table, Text, Version } from './parts';

const ORDER = ['current', 'behind', 'failing', 'stale', 'stopped'] as const;
const LIMITS = [10, 100, 1000];

const ABSENCES = {
  reading: "Reading the workers' reports…",
  unavailable: "The workers' reports cannot be listed through this URL, or with these permissions.",
};

export function Fleet({ fleet }: Pick<Overview, 'fleet'>): JSX.Element {
  const [filter, setFilter] = useState<WorkerFilter>({});
  const total = typeof fleet === 'string' ? 0 : Object.values(fleet.states).reduce((sum, each) => sum + each);
  if (typeof fleet === 'string' || total === 0) {
    return (
      <Section id="fleet" title="Fleet">
        <p class="empty">
          {typeof fleet === 'string' ? ABSENCES[fleet] : 'No worker reports. Run them with --report NAME.'}
        </p>
      </Section>
    );
  }
  return (
    <Section id="fleet" title="Fleet" aside={count(total, 'worker')}>
      <div class="tiles">
        {ORDER.map((state) => (
          <button
            key={state}
            type="button"
            class={fleet.states[state] > 0 ? state : 'plain'}
            aria-pressed={filter.state === state}
            onClick={() => setFilter({ state: filter.state === state ? undefined : state })}
          >
            <strong>{number(fleet.states[state])}</strong> {state}
          </button>
        ))}
      </div>
      <div class="columns">
        <Groups fleet={fleet} onPick={(search) => setFilter({ search })} />
        <Errors fleet={fleet} picked={filter.error} onPick={(error) => setFilter({ error })} />
      </div>
      <Workers filter={filter} setFilter={setFilter} />
    </Section>
  );
}

function Groups({ fleet, onPick }: { fleet: FleetSummary; onPick(search: string): void }): JSX.Element {
  const largest = fleet.groups[0]?.workers ?? 1;
  return (
    <div>
      <h3>By version</h3>
      {fleet.groups.map(({ channel, version, workers, states }) => (
        <button
          key={`${channel} ${version}`}
          type="button"
          class="group"
          onClick={() => onPick(`${channel} ${version?.slice(0, 12) ?? ''}`.trim())}
        >
          <Version id={version} />
          <span class="line muted">
            <Text>{channel || 'fixed'}</Text>
          </span>
          <span style={{ width: `${(100 * workers) / largest}%` }}>
            <Bar parts={ORDER.map((state) => [state, states[state]])} />
          </span>
          <span class="amount">{number(workers)}</span>
        </button>
      ))}
      {fleet.otherGroups > 0 && <p class="muted">And {count(fleet.otherGroups, 'smaller group')}</p>}
    </div>
  );
}

function Errors({
  fleet,
  picked,
  onPick,
}: {
  fleet: FleetSummary;
  picked?: string;
  onPick(kind?: string): void;
}): JSX.Element {
  return (
    <div>
      <h3>Errors</h3>
      {fleet.errors.length === 0 && <p class="muted">No worker reports one.</p>}
      {fleet.errors.map(({ kind, code, message, workers, examples }) => (
        <button
          key={kind}
          type="button"
          class="error"
          aria-pressed={picked === kind}
          onClick={() => onPick(picked === kind ? undefined : kind)}
        >
          <Badge tone="failing">{number(workers)}</Badge>
          <span>
            <Text>{message}</Text>
            <span class="line muted">
              <Text>{code}</Text> · <Text>{examples.join(', ')}</Text>
              {workers > examples.length && ', …'}
            </span>
          </span>
        </button>
      ))}
      {fleet.otherErrors > 0 && <p class="muted">And {count(fleet.otherErrors, 'rarer kind')}</p>}
    </div>
  );
}

function Workers({ filter, setFilter }: { filter: WorkerFilter; setFilter(filter: WorkerFilter): void }): JSX.Element {
  const [step, setStep] = useState(0);
  const { value } = useAnswer<WorkerList>('workers', { ...filter, limit: `${LIMITS[step]}` }, 1000);
  const { matches = 0, workers = [] } = value ?? {};
  return (
    <>
      <div class="tools">
        <Search
          label="Search workers by name, version or error"
          value={filter.search ?? ''}
          onChange={(search) => setFilter({ ...filter, search })}
        />
        {(filter.state ?? filter.error) && (
          <button type="button" class="link" onClick={() => setFilter({ search: filter.search })}>
            Only {filter.state ?? 'one error'} ✕
          </button>
        )}
        <span class="muted" role="status">
          {workers.length < matches
            ? `${number(workers.length)} of ${number(matches)}`
            : count(matches, 'match', 'matches')}
        </span>
        {workers.length < matches && step < LIMITS.length - 1 && (
          <button type="button" class="link" onClick={() => setStep(step + 1)}>
            Show more
          </button>
        )}
      </div>
      <Table head={['Worker', 'State', 'Channel', 'Version', 'Wave', 'Reported', 'Error']}>
        {workers.map(({ name, state, channel, version, wave, reportedAt, error }) => (
          <tr key={name}>
            <td class="name">
              <Text>{name}</Text>
            </td>
            <td>
              <Badge tone={state}>{state}</Badge>
            </td>
            <td>
              <Text>{channel}</Text>
            </td>
            <td>
              <Version id={version} />
            </td>
            <td>{wave}</td>
            <td class="muted">
              <Ago at={reportedAt} />
            </td>
            <td class="wide">
              <Text>{error?.message}</Text>
            </td>
          </tr>
        ))}
      </Table>
    </>
  );
}
