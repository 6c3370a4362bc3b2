import type { RolloutInfo, WaveInfo } from '@snapset/snapset';
import type { JSX } from 'preact';
import { count, duration } from '../src/text';
import { Ago, Badge, Bar, number, Text, type Tone, Version } from './parts';

const STATES: Record<RolloutInfo['state'], [Tone, string]> = {
  running: ['behind', 'running'],
  completed: ['current', 'completed'],
  failed: ['failing', 'failed, and rolled back'],
  aborted: ['stale', 'aborted'],
};

export function Rollout({ channel, rollout }: { channel: string; rollout: RolloutInfo }): JSX.Element {
  const { version, stable, state, waves, bakeMs, startedAt, by, ended, failures } = rollout;
  const [tone, words] = STATES[state];
  return (
    <section aria-label={`Rollout to ${channel}`}>
      <header>
        <h2>Rollout to {channel}</h2>
        <Badge tone={tone}>{words}</Badge>
        <span>
          <Version id={stable} /> <span class="muted">→</span> <Version id={version} />
        </span>
        <span class="muted">
          begun <Ago at={startedAt} /> by <Text>{by}</Text>; each wave bakes for {duration(bakeMs)}
        </span>
      </header>
      <ol class="waves">
        {waves.map((wave, at) => (
          <Wave key={wave.size} wave={wave} ordinal={at + 1} rollout={rollout} />
        ))}
      </ol>
      {ended && (
        <p class="ending">
          <Text>{ended.reason}</Text>{' '}
          <span class="muted">
            · ended <Ago at={ended.at} /> by <Text>{ended.by}</Text>
          </span>
        </p>
      )}
      {failures.map(({ worker, problem }) => (
        <p key={worker} class="notice failing">
          <strong>
            <Text>{worker}</Text>
          </strong>{' '}
          <Text>{problem}</Text>
        </p>
      ))}
    </section>
  );
}

function standingOf({ openedAt }: WaveInfo, ordinal: number, { wave, state }: RolloutInfo): [Tone, string] {
  if (!openedAt) return ['plain', ordinal < wave ? 'skipped' : state === 'running' ? 'waiting' : 'not reached'];
  if (ordinal < wave || state === 'completed') return ['current', 'passed'];
  return state === 'running' ? ['behind', 'in progress'] : [STATES[state][0], state];
}

function Wave({ wave, ordinal, rollout }: { wave: WaveInfo; ordinal: number; rollout: RolloutInfo }): JSX.Element {
  const [tone, words] = standingOf(wave, ordinal, rollout);
  const { size, openedAt, workers } = wave;
  const { ready = 0, updating = 0, failing = 0 } = workers ?? {};
  const parts: [Tone, number][] = [
    ['current', ready],
    ['failing', failing],
    ['behind', updating],
  ];
  return (
    <li class={tone} aria-current={words === 'in progress' ? 'step' : undefined}>
      <header>
        <span class="muted">Wave {ordinal}</span>
        <strong>{size.endsWith('%') ? size : count(Number(size), 'worker')}</strong>
        <span class="standing">{words}</span>
      </header>
      <Bar parts={workers ? parts : [[tone, openedAt ? 1 : 0]]} />
      <p class="muted">
        {workers && `${number(ready)} of ${number(ready + updating + failing)} on it`}
        {failing > 0 && <span class="alarm">, {number(failing)} failing</span>}
        {workers && ' · '}
        {openedAt ? <Ago at={openedAt} /> : '\u00a0'}
      </p>
    </li>
  );
}
