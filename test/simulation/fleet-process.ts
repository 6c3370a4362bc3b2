import fs from 'node:fs';
import * as core from '@snapset/core';
import type { Pod } from './fleet-pod';
import { CANDIDATE } from './fleet-versions';
import { KEYS } from './keys';
import { Actor, demand, SECOND } from './world';

export const HEARTBEAT_MS = 5 * SECOND;
/** Three heartbeats and six seconds. */
const SILENCE_MS = 3 * HEARTBEAT_MS + 6 * SECOND;
const POLL_MS = 4 * SECOND;

/** What a version does to an application. Those with `afterMs` happen that long after the switch. */
export interface Flaw {
  kind: 'refused load' | 'deadly load' | 'failing probe' | 'deadly later' | 'eviction' | 'liveness restart';
  afterMs?: number;
  /** A supervisor starts a new process on the same folder after a death. */
  isSupervised?: boolean;
  /** It happens only once, so nothing but the first report of it shows it. */
  isRare?: boolean;
  hasHappened?: boolean;
}

/** One consumer with its application. */
export class WorkerProcess {
  readonly actor: Actor;
  readonly loaded = new Set<string>();
  /** The version that the application serves. */
  version: string | undefined;
  /** When its pod was stopped or killed. */
  removedAt = Number.POSITIVE_INFINITY;
  /** Its application has shut down, so its probes fail. */
  isDraining = false;
  /** It was there before any rollout began. */
  private readonly isOriginal: boolean;
  private isStopping = false;
  private readonly consumer;
  private readonly world;
  private readonly models = new Map<string, string>();
  /** Its probes fail until then, because the application is starting or reloading. */
  private busyUntil: number;
  private isSick = false;
  private hasPassedProbe = false;
  private cancelFlaw = () => {};

  constructor(
    readonly pod: Pod,
    name: string,
    readonly reportName: string | undefined,
  ) {
    const { world, settings } = pod.fleet;
    this.world = world;
    this.isOriginal = !pod.fleet.referee.channel.rollout;
    this.actor = new Actor(world, name);
    this.actor.machine = pod.name;
    if (pod.hasContainers) this.actor.container = name;
    this.busyUntil = world.time + world.random.below(settings.longestStartMs);
    const dataset = new core.Dataset({ store: pod.storeFor(this.actor), runtime: this.actor.runtime });
    this.consumer = new core.PollingConsumer(dataset, {
      dir: pod.dir,
      report: reportName,
      reportInterval: HEARTBEAT_MS,
      interval: POLL_MS,
      trust: pod.isTrusting ? KEYS.publicKey : undefined,
      localGrace: 0,
      probation: settings.probationMs,
      probeGrace: settings.probeGraceOption,
      load: (snapshot) => this.load(snapshot),
      probe: () => this.probe(),
      onEvent: (event) => this.hear(event),
    });
    // It rejects only if the process is stopped before it has a version.
    this.consumer.start().catch(() => {});
  }

  get isLive() {
    return !this.actor.dead && !this.isStopping;
  }

  async stop() {
    this.isStopping = true;
    await this.consumer.stop();
    this.actor.dead = true;
  }

  /** Call this from an event of the world, when the process is at rest, so that it never touches its folder again. */
  kill() {
    this.actor.dead = true;
  }

  private async load({ version, dir }) {
    const { world, actor } = this;
    const { referee } = this.pod.fleet;
    this.models.set(version, fs.readFileSync(`${dir}/model`, 'utf8'));
    this.loaded.add(version);
    world.guarded(() => referee.checkLoad(this, version));
    await new Promise((resolve) => world.schedule(world.random.below(SECOND), actor, resolve));
    const flaw = this.flawOf(version);
    if (flaw?.kind === 'deadly load') await new Promise(() => world.schedule(0, actor, () => this.die(flaw)));
    if (flaw?.kind !== 'refused load') return version;
    flaw.hasHappened = true;
    this.fail(flaw, 0);
    throw new Error('the application refuses it');
  }

  private probe() {
    const passes = !this.isSick && !this.isDraining && this.world.time >= this.busyUntil;
    if (!passes && !this.isSick) this.world.count(this.isDraining ? 'probe while draining' : 'probe while starting');
    this.hasPassedProbe ||= passes;
    return passes;
  }

  private hear(event) {
    const { world, actor, pod } = this;
    const { code, message = event.message ?? '', stack } = event.error ?? {};
    world.note(`${actor.name} ${event.type} ${event.version ?? ''} ${message}`.replaceAll(pod.dir, ''));
    world.guarded(() => demand(code !== 'internal' && code !== 'disk', 'wrong outcome', `${actor.name}: ${stack}`));
    if (event.type !== 'switch') return;
    this.version = event.version;
    world.guarded(() => pod.fleet.referee.checkWaveSize());
    this.busyUntil = Math.max(this.busyUntil, world.time + world.random.below(pod.fleet.settings.longestPauseMs));
    this.isSick = false;
    this.cancelFlaw();
    const flaw = this.flawOf(event.version);
    if (flaw?.kind === 'liveness restart') this.isSick = true;
    if (flaw?.afterMs !== undefined) this.cancelFlaw = world.schedule(flaw.afterMs, actor, () => this.suffer(flaw));
  }

  private flawOf(version): Flaw | undefined {
    const flaw = this.pod.fleet.flawOf(this.models.get(version), this);
    return flaw?.isRare && flaw.hasHappened ? undefined : flaw;
  }

  private suffer(flaw: Flaw) {
    if (!this.isLive) return;
    if (flaw.kind === 'deadly later') return this.die(flaw);
    if (flaw.kind === 'eviction') return this.pod.fleet.evict(this.pod);
    if (flaw.kind === 'liveness restart') return this.pod.restart(SECOND + this.world.random.below(4 * SECOND));
    this.isSick = true;
    if (this.version !== CANDIDATE) return;
    const { probationMs, probeGraceMs } = this.pod.fleet.settings;
    const graceMs = this.hasPassedProbe ? probeGraceMs : probationMs;
    this.fail(flaw, graceMs + 2 * POLL_MS);
  }

  private die(flaw: Flaw) {
    const { world, pod } = this;
    if (!this.isLive) return;
    this.actor.dead = true;
    flaw.hasHappened = true;
    if (flaw.isSupervised) {
      world.schedule(world.random.below(3 * SECOND), undefined, () => {
        if (!pod.isRemoved) pod.start(this.reportName).fail(flaw, SECOND);
      });
    } else this.fail(flaw, SILENCE_MS);
    pod.hasBeenAway = true;
  }

  private fail({ kind, afterMs }: Flaw, knownInMs) {
    const { world, pod } = this;
    const { referee, settings } = pod.fleet;
    world.count(`fleet ${kind}`);
    world.note(`${this.actor.name} has met its flaw: ${kind}`);
    // A wave waits only for the workers that it opened with.
    const isWithinBake = this.isOriginal && !pod.hasBeenAway && afterMs < settings.bakeMs;
    if (pod.isReporting) referee.noteFailure(this, `had met the flaw "${kind}"`, { knownInMs, isWithinBake });
  }
}
