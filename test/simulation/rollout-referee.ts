// What the manual says of rollouts, checked against the stored manifest. It imports nothing from snapset.
import { sha256 } from './trees';
import { demand } from './world';

export class RolloutReferee {
  /** By revision: the channel, as it is stored. */
  private readonly channels = [];
  /** Who must never see the version pass their wave: `everyone`, a worker's name, or nobody. */
  doomedBy: string | undefined;

  constructor(
    private readonly world,
    private readonly store,
    private readonly ids: { stable: string; candidate: string; meanwhile: string },
  ) {
    store.onWrite = (key, body) => {
      if (key === 'manifest.json') this.judge(JSON.parse(body));
    };
  }

  get channel() {
    return this.channels.at(-1);
  }

  get isRunning() {
    return Boolean(this.channel.rollout && !this.channel.rollout.end);
  }

  /** A worker is about to load the version. */
  checkLoad(name, id) {
    if (id === this.ids.stable) return;
    const wasGiven = (channel) => channel?.release.version === id || (id === this.ids.candidate && isIn(channel, name));
    demand(this.channels.some(wasGiven), 'ran out of turn', `${name} loaded ${id.slice(0, 8)} before its wave`);
  }

  checkSwitch(actor, { version, previous }, hasReasonToGoBack) {
    const { stable, candidate } = this.ids;
    const known = Math.max(0, ...actor.revisionsRead);
    const isWithdrawn = (channel) => ['failed', 'aborted'].includes(channel?.rollout?.end?.outcome);
    const what = `${actor.name}, after reading revision ${known}, switched to ${version.slice(0, 8)}`;
    // At a start, the version on disk is served if the store gives nothing better.
    if (version === candidate && previous) demand(!isWithdrawn(this.channels[known]), 'ran a withdrawn release', what);
    if (version === stable && previous === candidate)
      demand(hasReasonToGoBack || this.channels.some(isWithdrawn), 'went back', what);
  }

  private judge(manifest) {
    const { latest } = manifest.channels;
    const before = this.channel;
    this.channels[manifest.revision] = latest;
    const { rollout } = latest ?? {};
    if (!rollout) return;
    const { stable, candidate, meanwhile } = this.ids;
    const { salt, number, bound } = rollout.release.wave;
    const earlier = before.rollout?.release.wave.salt === salt ? before.rollout : undefined;
    const isLast = number === rollout.waves.length;
    const hasPassed =
      earlier && !earlier.end && (number > earlier.release.wave.number || rollout.end?.outcome === 'completed');
    if (hasPassed) {
      this.world.count('wave');
      const isDoomed = this.doomedBy === 'everyone' || (this.doomedBy && isIn(before, this.doomedBy));
      demand(!isDoomed, 'passed a bad version', `wave ${earlier.release.wave.number} passed`);
      demand(!before.pinned || before.pinned.byRollout, 'wrong channel', 'a wave passed on a pinned channel');
    }
    if (rollout.end && !earlier?.end) {
      this.world.count(`rollout ${rollout.end.outcome}`);
      const allowed = rollout.end.outcome === 'completed' ? [candidate, meanwhile] : [stable];
      demand(allowed.includes(latest.release.version), 'wrong channel', `the rollout ${rollout.end.outcome} elsewhere`);
    }
    if (rollout.end) return;

    demand(bound >= (earlier?.release.wave.bound ?? ''), 'wrong channel', 'a wave has shrunk');
    demand(latest.release.version === (isLast ? candidate : stable), 'wrong channel', `0.1.0 workers do not go last`);
    demand(latest.pinned, 'open to 0.1.0', 'an older publisher would move the channel');
    const named = Object.values(manifest.channels).map(({ release }) => release.prefix);
    for (const { prefix } of [rollout.release, rollout.stable]) {
      demand(named.includes(prefix), 'open to 0.1.0', `an older collector would retire ${prefix}`);
      const isRetained = manifest.versions.some((version) => version.prefix === prefix);
      demand(isRetained && this.store.at(`${prefix}/index`), 'lost object', `${prefix} went during the rollout`);
    }
  }
}

function isIn(channel, name) {
  const { rollout } = channel ?? {};
  if (!rollout || rollout.end) return false;
  const { salt, number, bound } = rollout.release.wave;
  return number === rollout.waves.length || (name !== 'unnamed' && sha256(`${salt}\n${name}`).slice(0, 12) <= bound);
}
