import * as core from '@snapset/core';
import { WatchedFolder } from './folder';
import { KEYS } from './keys';
import { LAYOUTS } from './operators';
import { RolloutReferee } from './rollout-referee';
import { SimulatedStore } from './store';
import { idOf } from './trees';
import { Actor, demand, HOUR, MINUTE, SECOND, World } from './world';

export const FLAWS = ['refused load', 'failing probe', 'deadly load', 'deadly later'];

/** The last one does not report. */
const WORKERS = ['w0', 'w1', 'w2', 'w3', 'unnamed'];
const TERMS = { waves: '1,50%,100%', bake: 12 * SECOND, timeout: MINUTE };
const FILES = Object.fromEntries(
  ['stable', 'candidate', 'meanwhile', 'later'].map((name) => [name, { n: Buffer.from(name) }]),
);
const IDS = Object.fromEntries(Object.entries(FILES).map(([name, files]) => [name, idOf(files)]));

/** One seed: a good or bad version is rolled out by controllers that die and race, beside operators and collectors. */
export class RolloutScenario {
  readonly world: World;
  private readonly store: SimulatedStore;
  private readonly referee: RolloutReferee;
  private readonly random;
  private readonly keys;
  private readonly flaw: string | undefined;
  /** The one worker on which the flaw shows, if not on all. */
  private readonly victim: string | undefined;
  private readonly isSupervised: boolean;
  /** The controller dies at once, nothing else goes wrong, and for a while nobody resumes it. */
  private readonly isAbandoned: boolean;
  private readonly workers = new Map();
  private isSkewed = false;
  private running = 0;

  constructor(
    seed: number,
    private readonly scratch: string,
    verbose = false,
  ) {
    this.world = new World(seed, verbose);
    this.store = new SimulatedStore(this.world);
    this.referee = new RolloutReferee(this.world, this.store, IDS);
    const { random } = this.world;
    this.random = random;
    this.keys = random.chance(0.3) ? KEYS : undefined;
    this.flaw = random.chance(0.65) ? random.pick(FLAWS) : undefined;
    this.victim = this.flaw && random.chance(0.4) ? random.pick(WORKERS.slice(0, -1)) : undefined;
    this.isAbandoned = this.flaw !== undefined && random.chance(0.3);
    this.isSupervised = this.isAbandoned || random.chance(0.5);
  }

  async run() {
    const { world, store, referee, random, isAbandoned } = this;
    const policy = { keep: 1, grace: 0, layout: random.pick(LAYOUTS) };
    await world.complete(this.publish('stable', policy));
    await world.complete(this.publish('candidate', { channel: 'next' }));
    this.isSkewed = !isAbandoned && random.chance(0.15);
    for (const name of WORKERS) this.startWorker(name);
    await world.pass(20 * SECOND);

    // Workers poll every second now, so a fault at one request in ten would leave no rollout standing.
    if (!isAbandoned) store.drawFaults(0.3);
    const isUndisturbed = Object.keys(store.rates).length === 0 && !this.isSkewed;
    // Under faults, one worker may rightly be taken for failing before, or for absent.
    referee.doomedBy = this.flaw && (this.victim ? isUndisturbed && this.victim : 'everyone');
    const isAborted = !isAbandoned && this.scheduleOperators();
    this.control('first', { livesMs: isAbandoned ? 3 * SECOND : undefined, isFollowed: !isAbandoned });
    if (!isAbandoned && random.chance(0.4))
      world.schedule(random.below(20 * SECOND), undefined, () => this.resume('rival'));
    await world.pass(40 * SECOND);
    if (isAbandoned) await this.checkWorkersManageAlone();
    await world.runUntil(
      () => this.running === 0,
      2 * HOUR,
      () => 'the end of every controller',
    );
    await this.settle();
    const { outcome } = referee.channel.rollout?.end ?? {};
    if (isUndisturbed && !this.flaw && !isAborted && referee.channel.rollout)
      demand(outcome === 'completed', 'failed a good version', JSON.stringify(referee.channel.rollout));
  }

  private connect(name) {
    const actor = new Actor(this.world, name);
    if (this.isSkewed && this.random.chance(0.3)) actor.skew = this.random.below(2 * MINUTE) - MINUTE;
    return { actor, dataset: new core.Dataset({ store: this.store.clientFor(actor), runtime: actor.runtime }) };
  }

  /** Resolves, and never rejects, once the call has ended or its process has died. */
  private operate(name, call) {
    const { world } = this;
    const { actor, dataset } = this.connect(name);
    this.running++;
    const ended = new Promise((resolve) => {
      actor.onCrash = () => resolve('died');
      const failed = (error) => {
        world.guarded(() =>
          demand(error.code && error.code !== 'internal', 'wrong outcome', `${name}: ${error.stack}`),
        );
        resolve(`${error.code}: ${error.message}`);
      };
      call(dataset, { by: name, sign: this.keys?.privateKey }).then(() => resolve('done'), failed);
    });
    const noted = ended.then((how) => {
      this.running--;
      world.note(`${name} ended: ${how}`);
      return how;
    });
    return Object.assign(noted, { actor });
  }

  private publish(name, options = {}) {
    const source = [{ path: 'n', content: FILES[name].n }];
    return this.operate(`publish ${name}`, (dataset, act) => core.publish(dataset, source, { ...act, ...options }));
  }

  /** Returns whether one of them aborts the rollout. */
  private scheduleOperators() {
    const { world, random, referee } = this;
    const during = (chance, start) => {
      const comes = random.chance(chance);
      if (comes) world.schedule(random.below(50 * SECOND), undefined, () => referee.isRunning && start());
      return comes;
    };
    during(0.3, () => this.publish('meanwhile', { expect: IDS.candidate }));
    // So that nothing but the rollout retains its version.
    during(0.5, () => this.publish('later', { channel: 'next' }));
    during(0.2, async () => {
      await this.operate('pin', core.pin);
      world.schedule(
        random.below(30 * SECOND),
        undefined,
        () => referee.isRunning && this.operate('unpin', core.unpin),
      );
    });
    during(0.3, () => this.restartCleanly(random.pick(WORKERS.filter((name) => name !== this.victim))));
    return during(0.15, () =>
      this.operate('rollback', (dataset, act) => core.rollback(dataset, { ...act, version: IDS.stable })),
    );
  }

  private control(
    name,
    { livesMs = this.random.chance(0.5) ? this.random.below(MINUTE) : undefined, isFollowed = true } = {},
  ) {
    const { world, random } = this;
    const controller = this.operate(name, (dataset, act) => core.rollout(dataset, IDS.candidate, { ...act, ...TERMS }));
    const { actor } = controller;
    // One that waits for an unpin that was lost would wait for ever.
    const spare = world.schedule(livesMs ?? 20 * MINUTE, undefined, () => {
      world.count('killed controller');
      actor.dead = true;
      actor.onCrash();
    });
    return controller.then((how) => {
      spare();
      if (how !== 'died' || !isFollowed || name.length > 8) return;
      this.running++;
      world.schedule(random.below(20 * SECOND), undefined, () => {
        this.running--;
        this.resume(`${name}'`);
      });
    });
  }

  private resume(name) {
    if (!this.referee.isRunning) return;
    this.world.count(name === 'rival' ? 'racing controller' : 'resumed rollout');
    this.control(name);
  }

  private startWorker(name) {
    const { world, referee, random } = this;
    const {
      lives = 0,
      deaths = 0,
      folder = new WatchedFolder(world, `${this.scratch}/${name}`, undefined),
    } = this.workers.get(name) ?? {};
    const { actor, dataset } = this.connect(`${name}.${lives}`);
    actor.trusting = this.keys !== undefined;
    const worker = { lives: lives + 1, deaths, folder, actor };
    const flawOf = (id) => (id === IDS.candidate && (this.victim ?? name) === name ? this.flaw : undefined);
    const die = () => {
      if (actor.dead) return;
      world.count(this.flaw);
      actor.dead = true;
      worker.deaths++;
      if (this.isSupervised) world.schedule(random.below(3 * SECOND), undefined, () => this.startWorker(name));
    };
    actor.onCrash = () => {
      worker.deaths++;
      world.schedule(random.below(10 * SECOND), undefined, () => this.startWorker(name));
    };
    // Always within the bake.
    const delayMs = random.below(10 * SECOND);
    let breaksAt = Number.POSITIVE_INFINITY;
    worker.consumer = new core.PollingConsumer(dataset, {
      dir: folder.dir,
      report: name === 'unnamed' ? undefined : name,
      reportInterval: 10 * SECOND,
      interval: 10 * SECOND,
      trust: this.keys?.publicKey,
      localGrace: 0,
      probation: 50 * SECOND,
      load: ({ version }) => {
        world.guarded(() => referee.checkLoad(name, version));
        if (flawOf(version) === 'deadly load') return new Promise(die);
        if (flawOf(version) !== 'refused load') return version;
        world.count(this.flaw);
        throw new Error('the application refuses it');
      },
      probe: (version) => {
        const isBroken = flawOf(version) === 'failing probe' && world.time >= breaksAt;
        if (isBroken) world.count(this.flaw);
        return !isBroken;
      },
      onEvent: (event) => {
        if (actor.dead) return;
        const { code, message, stack } = event.error ?? {};
        world.note(`${actor.name} ${event.type} ${event.version ?? ''} ${message ?? ''}`.replaceAll(folder.dir, ''));
        world.guarded(() => demand(code !== 'internal' && code !== 'disk', 'wrong outcome', `${actor.name}: ${stack}`));
        if (event.type !== 'switch') return;
        world.guarded(() => folder.check(actor));
        world.guarded(() => referee.checkSwitch(actor, event, flawOf(IDS.candidate) || worker.deaths >= 3));
        breaksAt = world.time + delayMs;
        if (flawOf(event.version) === 'deadly later') world.schedule(delayMs, undefined, die);
      },
    });
    this.workers.set(name, worker);
    worker.consumer.start().catch(() => {});
  }

  private async restartCleanly(name) {
    const { actor, consumer } = this.workers.get(name);
    if (actor.dead) return;
    await consumer.stop();
    if (actor.dead) return;
    actor.dead = true;
    this.world.count('clean stop');
    this.world.schedule(this.random.below(20 * SECOND), undefined, () => this.startWorker(name));
  }

  /** With no controller, a worker that the version fails on is soon back on the stable one. */
  private async checkWorkersManageAlone() {
    const { world } = this;
    await world.pass(30 * SECOND);
    for (const [name, { actor, consumer }] of this.workers) {
      if (!this.flaw || (this.victim ?? name) !== name) continue;
      world.count('worker left alone');
      demand(!actor.dead && consumer.status().version === IDS.stable, 'did not go back', `${name} is still on it`);
    }
  }

  private async settle() {
    const { world, store, referee } = this;
    const hadFaults = Object.keys(store.rates).length > 0;
    Object.assign(store, { rates: {} });
    this.isSkewed = false;
    for (const actor of world.actors.values()) actor.skew = 0;
    // Writes that timed out may still land.
    await world.pass(hadFaults ? 80 * SECOND : 0);
    if (referee.isRunning) {
      await world.complete(this.operate('last unpin', core.unpin));
      await world.complete(this.control('last', { livesMs: HOUR / 2, isFollowed: false }));
    }
    demand(!referee.isRunning, 'never settled', 'the last controller left the rollout running');

    const wanted = referee.channel.release.version;
    const lagOf = ([name, { actor, consumer, folder, deaths }]) => {
      const { version, lastError } = consumer.status();
      // Three crashes by chance look like the version's doing, and an excused worker may have met its flaw.
      const mayRefuse = wanted === IDS.candidate && (deaths >= 3 || name === this.victim);
      if (actor.dead || mayRefuse || (version === wanted && folder.linked === wanted && !lastError)) return [];
      return [`${name} runs ${version}, not ${wanted}: ${lastError?.message}`];
    };
    const lags = () => [...this.workers].flatMap(lagOf);
    await world.runUntil(() => lags().length === 0, 30 * MINUTE, lags);
    for (const { actor } of this.workers.values()) actor.dead = true;
  }
}
