import type { JSX } from 'preact';
import { count, size } from '../src/text';
import type { ChannelDetails } from '../src/ui/api';
import { currentAddress } from './address';
import { Link } from './controls';
import { NO_WORKER_FILTER } from './fleet';
import { Ago, Badge, number, Text, Version } from './parts';

export function Channels({ channels }: { channels: ChannelDetails[] }): JSX.Element {
  return (
    <section id="channels" class="channels" aria-label="Channels" tabIndex={-1}>
      {channels.length === 0 && <p class="empty">The dataset has no channels.</p>}
      {channels.map((channel) => (
        <Channel key={channel.name} channel={channel} />
      ))}
    </section>
  );
}

function Channel({ channel }: { channel: ChannelDetails }): JSX.Element {
  const { name, version, sequence, pinned, held, scheduled, signedBy, rollout, live, workers } = channel;
  const isRollingOut = rollout?.state === 'running';
  return (
    <article class="card" aria-label={`Channel ${name}`}>
      <header>
        <h2>{name}</h2>
        {isRollingOut &&
          (rollout.isStalled ? (
            <Badge tone="failing">rollout stalled</Badge>
          ) : (
            <Badge tone="behind">rolling out</Badge>
          ))}
        {pinned && <Badge tone="stale">pinned</Badge>}
        {signedBy && <Badge tone="plain">signed</Badge>}
        <span class="muted aside">release {sequence}</span>
      </header>
      <p>
        <Version id={version} /> <Text>{live?.message}</Text>
      </p>
      {live && (
        <p class="muted">
          {count(live.files, 'file')}, {size(live.bytes)}, published <Ago at={live.createdAt} />
        </p>
      )}
      {workers?.live === 0 && <p class="muted">No live workers</p>}
      {workers && workers.live > 0 && (
        <p>
          <Link to={{ ...currentAddress(), ...NO_WORKER_FILTER, channel: name, state: 'live' }} section="fleet">
            {number(workers.ready)} of {count(workers.live, 'worker')} on it
          </Link>{' '}
          {workers.failing > 0 && <Badge tone="failing">{number(workers.failing)} failing</Badge>}
        </p>
      )}
      {isRollingOut && rollout.version !== version && Boolean(rollout.ready) && (
        <p>
          {count(rollout.ready ?? 0, 'worker')} on <Version id={rollout.version} />, which is rolling out
        </p>
      )}
      {pinned && (
        <p class="muted">
          Pinned <Ago at={pinned.at} /> by <Text>{pinned.by}</Text>
        </p>
      )}
      {scheduled && (
        <p>
          <Version id={scheduled.version} /> goes live <Ago at={scheduled.activateAt} />
        </p>
      )}
      {held && (
        <p>
          <Version id={held} /> waits for {isRollingOut ? 'the rollout' : 'unpin'}
        </p>
      )}
    </article>
  );
}
