import type { ChannelInfo, VersionInfo } from '@snapset/snapset';
import type { JSX } from 'preact';
import { count, size } from '../src/text';
import { Ago, Badge, Text, Version } from './parts';

export function Channels({ channels, versions }: { channels: ChannelInfo[]; versions: VersionInfo[] }): JSX.Element {
  return (
    <section id="channels" class="channels" aria-label="Channels">
      {channels.length === 0 && <p class="empty">The dataset has no channels.</p>}
      {channels.map((channel) => (
        <Channel
          key={channel.name}
          channel={channel}
          live={versions.find(({ version }) => version === channel.version)}
        />
      ))}
    </section>
  );
}

function Channel({ channel, live }: { channel: ChannelInfo; live: VersionInfo | undefined }): JSX.Element {
  const { name, version, sequence, pinned, held, scheduled, signedBy, rollout } = channel;
  const isRollingOut = rollout?.state === 'running';
  return (
    <article>
      <header>
        <h2>{name}</h2>
        {isRollingOut && <Badge tone="behind">rolling out</Badge>}
        {pinned && <Badge tone="stale">pinned</Badge>}
        {signedBy && <Badge tone="plain">signed</Badge>}
        <span class="muted">release {sequence}</span>
      </header>
      <p class="line">
        <Version id={version} /> <Text>{live?.message}</Text>
      </p>
      {live && (
        <p class="muted">
          {count(live.files, 'file')}, {size(live.bytes)}, published <Ago at={live.createdAt} />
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
