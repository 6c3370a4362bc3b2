// Drives `plan` with no disk, store or clock: each effect is answered at once, as the settings say.
import { SnapsetError } from '@snapset/core';
import { plan } from '../../packages/core/src/consume/plan';
import { initialState } from '../../packages/core/src/consume/state';
import { reportOf, statusOf } from '../../packages/core/src/consume/status';
import { manifestSchema } from '../../packages/core/src/format/manifest';
import { EVERYONE } from '../../packages/core/src/format/rollout';
import { logged, moveBack, moveChannel } from '../../packages/core/src/manifest/channels';
import { emptyManifest } from '../../packages/core/src/manifest/create';
import { beginRollout, callRoll, completeRollout } from '../../packages/core/src/manifest/rollouts';

const EPOCH = Date.parse('2030-01-01T00:00:00Z');
const ACT = { channel: 'latest', by: 'test' };

/** Versions are named by one hex letter. */
function versionNamed(name) {
  const id = name.toLowerCase().repeat(64);
  const index = { sha256: id, size: 1 };
  const createdAt = new Date(EPOCH).toISOString();
  return {
    id,
    prefix: `versions/${id}-${'0'.repeat(16)}`,
    index,
    layout: 'packed',
    files: 1,
    bytes: 1,
    createdAt,
    by: 'test',
  };
}

const nameOf = (id) => id?.[0].toUpperCase();
const failure = (code) => new SnapsetError(code, `a failure of the kind ${code}`, { hint: '' });

export class PlannedWorker {
  state;
  /** What it did that a user would notice, in order. */
  readonly did = [];
  /** Each may give the code of an error. */
  poll = () => undefined;
  install = (_name) => undefined;
  load = (_name) => undefined;
  /** Whether the probe passes. */
  probe = (_name) => true;
  /** How long a download takes. */
  installMs = 0;
  private manifest = { ...emptyManifest('d'.repeat(32), 'packed'), versions: [...'ABCDE'].map(versionNamed) };
  private seen = { sequences: {}, trials: [], runningElsewhere: [], current: undefined };
  private elapsed = 0;
  private due = [];
  private wakeAt = Infinity;

  constructor(private settings = {}) {}

  publish(name, more = {}) {
    const moved = moveChannel(this.manifest, this.now, { ...ACT, version: versionNamed(name), ...more });
    return this.change(logged(moved, this.now, 'publish', ACT, versionNamed(name).id));
  }

  rollBackTo(name) {
    const move = { ...ACT, version: versionNamed(name) };
    const moved = moveBack(this.manifest, this.now, move, this.channel.release.version);
    return this.change(logged(moved, this.now, 'rollback', ACT, move.version.id));
  }

  /** To everyone at once. */
  rollOut(name) {
    const terms = { waves: ['100%'], bakeMs: 0, timeoutMs: 0, maxFailures: 0 };
    const wave = { salt: '5'.repeat(16), number: 1, bound: EVERYONE };
    const opening = { wave, excused: [], pollMs: 0, failed: [], failures: [] };
    return this.change(beginRollout(this.manifest, this.now, ACT, { version: versionNamed(name), terms, opening }));
  }

  callRoll() {
    return this.change(callRoll(this.manifest, this.now, ACT, this.channel.rollout));
  }

  completeRollout() {
    return this.change(completeRollout(this.manifest, this.now, ACT, this.channel.rollout, 'done'));
  }

  /** A new process on the same folder. */
  start(settings = {}) {
    const following = { url: 'plan:', channel: 'latest', include: [], trust: [] };
    const defaults = { following, intervalMs: 1000, probationMs: 60_000, probeGraceMs: 15_000 };
    this.state = initialState({ ...defaults, ...this.settings, ...settings });
    this.due = [];
    this.send({ type: 'start', seen: this.seen });
    return this.wait(0);
  }

  /** The process dies, and the folder counts that against whatever it had on probation. */
  kill() {
    const died = this.state.trials.filter(({ isRunning }) => isRunning).map(({ target }) => target.version.id);
    const count = (trial) => ({ ...trial, deaths: trial.deaths + Number(died.includes(trial.target.version.id)) });
    this.seen = { ...this.seen, trials: this.seen.trials.map(count) };
    return this;
  }

  wait(seconds) {
    const end = this.elapsed + seconds * 1000;
    for (;;) {
      const [next] = this.due.toSorted((a, b) => a.at - b.at);
      const at = Math.min(next?.at ?? Infinity, this.wakeAt);
      if (at > end) break;
      this.elapsed = at;
      this.due = this.due.filter((each) => each !== next || next.at > at);
      this.send(next?.at === at ? next.event() : { type: 'timer' });
    }
    this.elapsed = end;
    return this;
  }

  get runs() {
    return nameOf(statusOf(this.state, this.now).version);
  }

  get report() {
    return reportOf(this.state, this.now);
  }

  get onProbation() {
    return this.seen.trials.filter((trial) => !trial.failure).map(({ target }) => nameOf(target.version.id));
  }

  private get now() {
    return EPOCH + this.elapsed;
  }

  private get channel() {
    return this.manifest.channels.latest;
  }

  private change(manifest) {
    this.manifest = manifestSchema.parse({ ...manifest, revision: manifest.revision + 1 });
    return this;
  }

  private send(event) {
    const { state, effects, wakeInMs } = plan(this.state, event, { now: this.now, elapsed: this.elapsed, random: 0.5 });
    this.state = state;
    this.wakeAt = this.elapsed + wakeInMs;
    for (const effect of effects) this.answer(effect);
  }

  private answer(effect) {
    const { type, id, target, trial } = effect;
    const reply = (event, afterMs = 0) => this.due.push({ at: this.elapsed + afterMs, event });
    const unlessFailed = (code, event) => (code ? { type: 'failed', id, error: failure(code) } : event);
    const name = nameOf(
      [this.state.active, ...this.state.candidates].find((each) => each?.id === id)?.target.version.id,
    );
    const otherTrials = this.seen.trials.filter((each) => each.target.version.id !== trial?.target.version.id);
    if (type === 'poll') {
      const answer = (code) => (code ? { error: failure(code) } : { manifest: this.channel && this.manifest });
      reply(() => ({ type: 'polled', poll: effect.poll, seen: this.seen, ...answer(this.poll()) }));
    }
    if (type === 'install')
      reply(() => unlessFailed(this.install(name), { type: 'installed', id, fetchedBytes: 0 }), this.installMs);
    if (type === 'load') reply(() => unlessFailed(this.load(name), { type: 'loaded', id }));
    if (type === 'switch') {
      this.seen = { ...this.seen, current: target };
      this.did.push(`switch to ${name}`);
      reply(() => ({ type: 'switched', id, dir: '' }));
    }
    if (type === 'probe')
      reply(() => ({ type: 'probed', id, error: this.probe(name) ? undefined : failure('rejected') }));
    if (type === 'repair') reply(() => ({ type: 'repaired', id, outcome: {} }));
    if (type === 'sweep') reply(() => ({ type: 'swept', removed: [], warnings: [] }));
    if (type === 'saveTrial') this.seen = { ...this.seen, trials: [...otherTrials, { ...trial, isRunning: false }] };
    if (type === 'forgetTrial') this.seen = { ...this.seen, trials: otherTrials };
    if (type === 'endPull') this.did.push(effect.error ? `fail with ${effect.error.code}` : 'end');
    if (type === 'emit' && effect.event.type === 'warning' && this.state.settings.pull) this.did.push('warn');
  }
}
