// 0.1.0 knows nothing of rollouts. So in the store, a channel that is rolling out has two guards in words that it does
// know: a pin, which holds its publishes, and a second channel, which keeps its collector from the rollout's other
// version. They are added as a manifest is written and taken off as it is read, so no other code meets them.
import { shortId } from './keys';
import type { Channel, Manifest } from './manifest';
import { isLastWave, type Rollout, runningRollout } from './rollout';

export function withGuards(manifest: Manifest): Manifest {
  const channels = { ...manifest.channels };
  for (const [name, channel] of Object.entries(manifest.channels)) {
    const rollout = runningRollout(channel);
    if (!rollout) continue;
    const pinned = rolloutPin(rollout, rollout.startedAt);
    const { version, prefix } = isLastWave(rollout) ? rollout.stable : rollout.release;
    channels[name] = { ...channel, pinned: channel.pinned ?? pinned };
    channels[`rollout-${rollout.release.wave.salt}`] = {
      release: { sequence: 1, version, prefix },
      history: [],
      pinned,
      guards: name,
    };
  }
  return { ...manifest, channels };
}

export function rolloutPin({ release }: Rollout, at: string): NonNullable<Channel['pinned']> {
  return { at, by: `the rollout of ${shortId(release.version)}`, byRollout: true };
}

export function withoutGuards(manifest: Manifest): Manifest {
  const own = Object.entries(manifest.channels).filter(([, channel]) => channel.guards === undefined);
  const channels = own.map(([name, channel]) => [name, unguarded(manifest, name, channel)]);
  return { ...manifest, channels: Object.fromEntries(channels) };
}

function unguarded({ versions, log }: Manifest, name: string, channel: Channel): Channel {
  const rollout = runningRollout(channel);
  if (!rollout) return channel;
  const { release, stable } = rollout;
  const { pinned } = channel;
  const isRetained = [release, stable].every((named) => versions.some(({ prefix }) => prefix === named.prefix));
  if (isRetained && release.sequence === channel.release.sequence)
    return pinned?.byRollout ? { ...channel, pinned: undefined } : channel;

  // The pin stays, as anyone's: a `rollback --pin` that found it there has relied on it.
  const { at, by } = log.findLast((entry) => entry.channel === name) ?? { at: rollout.startedAt, by: rollout.by };
  const reason = `An older snapset moved the channel${pinned ? ', and left it pinned' : ''}`;
  return {
    ...channel,
    pinned: pinned && { at: pinned.at, by: pinned.by },
    rollout: { ...rollout, end: { at, by, outcome: 'aborted', reason } },
  };
}
