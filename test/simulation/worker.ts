import * as core from '@snapset/core';
import { checkMove, type WatchedFolder } from './folder';
import { idOfFolder } from './trees';
import { demand, MINUTE, SECOND } from './world';

const INTERVAL = MINUTE;
/** The interval with its jitter, or the longest back-off, after a request that stalled. */
const LONGEST_SILENCE = 1.1 * INTERVAL + 20 * SECOND;

/** One consumer through all its lives, with an application that loads slowly, fails or hangs. */
export class Worker {
  actor;
  consumer;
  private lives = 0;
  private startsInOutage = false;
  private reached = 0;
  /** What the application has been handed, and has not been told to unload. */
  private serving;
  private readonly loadedAt = new Map();

  constructor(
    private readonly scenario,
    readonly name: string,
    readonly folder: WatchedFolder,
    /** One of `channel` and `version`, and perhaps `report` and `gc`. */
    readonly follows,
  ) {}

  start() {
    const { scenario, folder } = this;
    const { world, random } = scenario;
    const { actor, dataset } = scenario.connect(`${this.name}.${this.lives++}`, { trusting: true });
    const onDisk = folder.linked;
    this.serving = undefined;
    if (!scenario.calm && this.lives > 1 && (this.startsInOutage || random.chance(0.4))) {
      world.count('outage');
      actor.outage = {
        until: world.time + random.below(MINUTE),
        objectsOnly: !this.startsInOutage && random.chance(0.5),
      };
    }
    actor.onCollect = () => {
      actor.busySince = world.time;
    };
    actor.onCrash = () => world.schedule(random.below(10 * SECOND), undefined, () => this.start());
    this.actor = actor;
    this.consumer = new core.PollingConsumer(dataset, {
      ...this.follows,
      dir: folder.dir,
      trust: scenario.keys?.publicKey,
      interval: INTERVAL,
      localGrace: 0,
      load: (snapshot) => this.load(actor, snapshot, snapshot.version === onDisk),
      onEvent: (event) => world.guarded(() => this.onEvent(actor, event, onDisk)),
    });
    this.consumer.start().catch(() => {});
    if (onDisk) world.schedule(3 * SECOND, undefined, () => this.checkStarted(actor, onDisk));
  }

  restart({ inOutage = false } = {}) {
    this.startsInOutage = inOutage;
    const { actor } = this;
    if (!actor || actor.dead) return;
    this.scenario.world.count('restart');
    actor.dead = true;
    actor.onCrash();
  }

  /** After each of its steps. */
  check() {
    const { actor, serving, folder } = this;
    const { world } = this.scenario;
    folder.check(actor);
    if (actor.dead || this.consumer.status().state === 'stopped') return;
    if (serving && serving !== folder.linked)
      demand(folder.isWhole(serving) || folder.hadFaults, 'not whole', `${actor.name} lost the version that it serves`);
    const lastSign = Math.max(
      actor.polls.at(-1)?.at ?? world.time,
      actor.polls.at(-1)?.endedAt ?? 0,
      actor.pausedUntil,
    );
    demand(world.time - lastSign <= LONGEST_SILENCE, 'stopped polling', `${actor.name} has not polled for too long`);
  }

  /** Why it is not yet where the model says that it should be; nothing if it is. */
  lag() {
    const { actor, folder, follows } = this;
    const { world, model } = this.scenario;
    if (actor.dead || actor.pausedUntil > world.time) return 'is down';
    const { version, staged, lastError } = this.consumer.status();
    const channel = follows.channel && model.channel(follows.channel);
    const now = actor.runtime.now();
    const wanted = channel ? channel.serving(now)?.id : model.newestCopyOf(follows.version)?.id;
    const next = channel?.isPending(now) ? channel.newest.id : undefined;
    // A signature belongs to a release, so a fixed version that no channel names cannot be had.
    const unsigned = !channel && this.scenario.keys && !folder.linked;
    if (!wanted || unsigned || [wanted, next].some((id) => this.scenario.flawOf(id))) return undefined;
    // A worker whose clock was ahead has cut over already, and stays.
    if (version !== wanted && (!next || version !== next)) return `runs ${version}, not ${wanted}`;
    if (next && version !== next && staged?.version !== next) return `has not staged ${next}`;
    if (lastError) return `is failing: ${lastError.message}`;
    if (folder.linked !== version && folder.linked !== next) return 'has the wrong link';
    if (folder.damaged.has(version)) return 'has not repaired its version';
    const report = follows.report && JSON.parse(this.scenario.store.at(`consumers/${this.name}.json`)?.body ?? '{}');
    if (report && (report.version !== version || report.error || report.channel !== (follows.channel ?? '')))
      return `reports ${JSON.stringify(report)}`;
    return undefined;
  }

  private load(actor, { version, dir }, isOnDisk) {
    const { world, random, calm, slowLoads } = this.scenario;
    world.guarded(() => demand(idOfFolder(dir) === version, 'not whole', 'load was given wrong bytes'));
    const flaw =
      this.scenario.flawOf(version) ?? (!calm && !isOnDisk && random.chance(0.05) ? 'failing load' : undefined);
    if (flaw) world.count(flaw);
    if (flaw === 'failing load') throw new Error('the application refuses it');
    if (flaw) return new Promise(() => {});
    const done = () => this.loadedAt.set(version, world.time);
    if (isOnDisk || !slowLoads) return done();
    world.count('slow load');
    return new Promise((resolve) => world.schedule(random.below(8 * SECOND), actor, () => resolve(done())));
  }

  private onEvent(actor, event, onDisk) {
    const { world, model } = this.scenario;
    const { folder, follows } = this;
    if (actor.dead) return;
    const { code, cause, stack, message } = event.error ?? {};
    world.note(
      `${actor.name} ${event.type} ${event.version ?? ''} ${code ?? ''} ${message ?? event.message ?? ''}`.replaceAll(
        folder.dir,
        '',
      ),
    );
    const excused = code === 'disk' && folder.hadFaults;
    demand(excused || !['internal', 'disk'].includes(code), 'wrong outcome', `${actor.name}: ${cause?.stack ?? stack}`);
    demand(code !== 'integrity' || actor.misled, 'called damaged', `${actor.name} said: ${message}`);
    if (event.type !== 'switch') return;
    const fromDisk = !this.serving && (event.version === onDisk || folder.has(event.version));
    this.serving = event.version;
    world.count('switch');
    if (!follows.channel) return demand(event.version === follows.version, 'went back', 'a fixed version changed');
    const channel = model.channel(follows.channel);
    const early = folder.has(event.version);
    // With nothing else to run, the version on disk is better than none.
    const withdrawn = fromDisk && !channel.serving(actor.runtime.now());
    this.reached = checkMove(channel, folder.intruded ? 0 : this.reached, event.version, actor, { early, withdrawn });
    if (!fromDisk) this.checkLooked(actor, event.version);
  }

  /** A switch rests on a poll from the last second of its preparation, or later. */
  private checkLooked(actor, id) {
    const { world } = this.scenario;
    const since = this.loadedAt.get(id) - SECOND;
    // A failed attempt and its retries are one poll, and a cut-over does not wait for its last look.
    const looked = actor.polls.some(({ at, endedAt }) => at >= since && (endedAt !== undefined || at < world.time));
    demand(looked, 'did not look again', `${actor.name} switched to ${id.slice(0, 8)} on an old poll`);
  }

  private checkStarted(actor, onDisk) {
    const { scenario, folder, follows } = this;
    const turns = follows.channel ? scenario.model.channel(follows.channel).turns : [];
    const isGood = !turns.some((turn) => turn.withdrawnIn) && !scenario.flawOf(onDisk);
    const disturbed = actor.dead || actor.pausedUntil > 0 || folder.hadFaults || folder.intruded;
    if (!isGood || disturbed || folder.linked !== onDisk) return;
    scenario.world.count('start with a version on disk');
    demand(this.serving, 'did not serve', `${actor.name} has a good version on disk, and is not ready after 3 s`);
  }
}
