import { commandHint } from '@snapset/core/basics';
import type { RolloutInfo, WaveInfo } from '@snapset/snapset';
import type { JSX } from 'preact';
import { count, duration, waitingText } from '../src/text';
import type { RolloutDetails } from '../src/ui/api';
import { Table } from './lists';
import { Ago, Badge, Bar, Notice, number, Text, type Tone, Version } from './parts';

const STATES: Record<RolloutInfo['state'], [Tone, string]> = {
  running: ['behind', 'running'],
  completed: ['current', 'completed'],
  failed: ['failing', 'failed, and rolled back'],
  aborted: ['stale', 'aborted'],
};

function stateOf({ state, isStalled, afterwards }: RolloutDetails): [Tone, string] {
  if (isStalled) return ['failing', 'stalled'];
  if (afterwards) return [afterwards === 'rolled back' ? 'stale' : 'plain', `completed, and later ${afterwards}`];
  return STATES[state];
}

interface Props {
  channel: string;
  rollout: RolloutDetails;
  isMirrored: boolean;
}

export function Rollout({ channel, rollout, isMirrored }: Props): JSX.Element {
  const { version, stable, waves, bakeMs, startedAt, by, ended, afterwards, isStalled, heardAt } = rollout;
  const [tone, words] = stateOf(rollout);
  return (
    <section class="card" aria-label={`Rollout to ${channel}`} tabIndex={-1}>
      <header>
        <h2>Rollout to {channel}</h2>
        <Badge tone={tone}>{words}</Badge>
        <span>
          <Version id={stable} /> <span class="muted">→</span> <Version id={version} />
        </span>
        <span class="muted aside">
          begun <Ago at={startedAt} /> by <Text>{by}</Text>; each wave bakes for {duration(bakeMs)}
        </span>
      </header>
      {isMirrored && <p class="muted">This is the origin's rollout, as it was when the mirror last changed.</p>}
      {isStalled && (
        <Notice tone="failing">
          Its <code>snapset rollout</code> command{' '}
          {heardAt ? (
            <>
              last reported <Ago at={heardAt} />
            </>
          ) : (
            'has left no report here, and seems to have stopped'
          )}
          . Run it again to resume, or end the rollout with{' '}
          <code>{commandHint('rollback', { channel }).replaceAll('`', '')}</code>.
        </Notice>
      )}
      {!afterwards && (
        <ol class="waves">
          {waves.map((wave, at) => (
            <Wave key={wave.size} wave={wave} ordinal={at + 1} rollout={rollout} />
          ))}
        </ol>
      )}
      {ended && (
        <p>
          {afterwards ? 'The channel has since left this version' : <Text>{ended.reason}</Text>}{' '}
          <span class="muted">
            · the rollout ended <Ago at={ended.at} /> by <Text>{ended.by}</Text>
          </span>
        </p>
      )}
      <Failures rollout={rollout} />
    </section>
  );
}

function Failures({ rollout: { failures, unnamedFailures = 0 } }: { rollout: RolloutDetails }): JSX.Element | null {
  if (failures.total === 0) return null;
  return (
    <div class="stack">
      <h3>{count(failures.total + unnamedFailures, 'failure')}</h3>
      <Table
        of="failures"
        list={failures}
        keyOf={({ worker }) => worker}
        empty=""
        columns={[
          { title: 'Worker', kind: 'name', cell: ({ worker }) => <Text>{worker}</Text> },
          { title: 'Problem', kind: 'text', cell: ({ problem }) => <Text>{problem}</Text> },
        ]}
      />
      {unnamedFailures > 0 && <p class="muted">The names of the other {number(unnamedFailures)} were not kept.</p>}
    </div>
  );
}

function standingOf({ openedAt }: WaveInfo, ordinal: number, rollout: RolloutDetails): [Tone, string] {
  const { wave, state, isStalled } = rollout;
  if (!openedAt) return ['plain', ordinal < wave ? 'skipped' : state === 'running' ? 'waiting' : 'not reached'];
  if (ordinal < wave || state === 'completed') return ['current', 'passed'];
  if (isStalled) return ['failing', 'stalled'];
  return state === 'running' ? ['behind', 'in progress'] : [STATES[state][0], state];
}

function Wave({ wave, ordinal, rollout }: { wave: WaveInfo; ordinal: number; rollout: RolloutDetails }): JSX.Element {
  const [tone, words] = standingOf(wave, ordinal, rollout);
  const { size, openedAt, workers } = wave;
  const { ready = 0, updating = 0, failing = 0 } = workers ?? {};
  const isCurrent = rollout.state === 'running' && ordinal === rollout.wave;
  const parts: [Tone, number][] = [
    ['current', ready],
    ['failing', failing],
    ['behind', updating],
  ];
  return (
    <li class={tone} aria-current={isCurrent ? 'step' : undefined}>
      <header>
        <span class="muted">Wave {ordinal}</span>
        <strong>{size.endsWith('%') ? size : count(Number(size), 'worker')}</strong>
        <span class="standing aside">{words}</span>
      </header>
      <Bar parts={workers ? parts : [[tone, openedAt ? 1 : 0]]} />
      {ready + updating + failing > 0 && (
        <p>
          {number(ready)} of {number(ready + updating + failing)} on it
          {failing > 0 && <span class="alarm">, {number(failing)} failing</span>}
        </p>
      )}
      {openedAt && (
        <p class="muted">
          {(isCurrent && waitingText(rollout)) || (
            <>
              Opened <Ago at={openedAt} />
            </>
          )}
        </p>
      )}
    </li>
  );
}
