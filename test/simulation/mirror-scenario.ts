import * as core from '@snapset/core';
import { KEYS } from './keys';
import { runCommand } from './mirror-commands';
import { MirrorReferee, manifestOf } from './mirror-referee';
import { FallbackWorker } from './mirror-worker';
import { Model } from './model';
import { CHANNELS, drawOperation, LAYOUTS, operate } from './operators';
import { Referee } from './referee';
import { SimulatedStore } from './store';
import { Actor, demand, HOUR, MINUTE, SECOND, World } from './world';

export const MIRROR_EVENTS = [
  ...['mirrored packed', 'mirrored shared', 'mirrored delta', 'mirrored files', 'mirrored lender', 'mirrored tag'],
  ...['rollback', 'tag', 'untag', 'killed mirror', 'two mirror commands', 'take-over'],
  ...['origin outage', 'switch in a fallback', 'bytes by via'],
];

const CHANGES = ['publish', 'publish', 'publish', 'publish', 'publish', 'rollback', 'rollback', 'gc', 'gc'];
const TAG_CHANGES = ['tag', 'tag', 'tag', 'untag', 'untag'];
const TAGS = ['v1', 'v1', 'v2'];
const LAST_TAG = 'v3';

/** One seed: an origin that changes and fails, `mirror` commands, and workers that fall back; then calm. */
export class MirrorScenario {
  readonly world: World;
  /** The origin. */
  readonly store: SimulatedStore;
  readonly mirror: SimulatedStore;
  readonly model: Model;
  readonly referee: Referee;
  readonly random;
  readonly policy;
  readonly keys;
  readonly hasDeltas: boolean;
  readonly changesLayout: boolean;
  readonly afterStepsOf = new Map();
  private readonly mirrorReferee: MirrorReferee;
  private readonly workers: FallbackWorker[] = [];
  private calm = false;
  private running = 0;
  private mirroring = 0;

  constructor(
    seed: number,
    readonly scratch: string,
    verbose = false,
  ) {
    const world = new World(seed, verbose);
    const { random } = world;
    this.world = world;
    this.random = random;
    this.store = new SimulatedStore(world, 'sim:origin');
    this.mirror = new SimulatedStore(world, 'sim:mirror');
    for (const store of [this.store, this.mirror]) {
      store.areTagsAndHistoryInstant = false;
      // Corrupt reads in a row would pass for damage at the origin, whose deltas a mirror rightly leaves out.
      store.spoilsOnce = true;
      store.slowShare = random.pick([0.02, 0.1]);
      store.drawFaults(0.5);
    }
    this.keys = random.chance(0.25) ? KEYS : undefined;
    this.policy = { keep: random.pick([1, 1, 2, 3]), grace: random.pick([0, 0, MINUTE]), layout: random.pick(LAYOUTS) };
    this.hasDeltas = random.chance(0.25) || this.policy.layout === 'delta';
    this.changesLayout = random.chance(0.2);
    this.model = new Model(this.policy);
    this.referee = new Referee(world, this.store, this.model, false);
    this.mirrorReferee = new MirrorReferee(world, this.store, this.mirror);
    world.afterStep = (actor) => this.afterStepsOf.get(actor)?.();
  }

  async run() {
    const { world, random } = this;
    const span = random.pick([30, 60, 120]) * SECOND;
    const sometime = (run) => world.schedule(5 * SECOND + random.below(span), undefined, run);
    this.track(this.change('first', 'publish'));
    for (const [n, kind] of CHANGES.entries()) sometime(() => this.track(this.change(`${kind}${n}`, kind)));
    // Tags are known not to survive a store whose reads lag. See "Simulation" in docs/reliability.md.
    const tagChanges = this.store.rates.stale || this.mirror.rates.stale ? [] : TAG_CHANGES;
    for (const [n, kind] of tagChanges.entries()) sometime(() => this.track(this.changeTag(`${kind}${n}`, kind)));
    const end = span + 20 * SECOND;
    for (const name of random.pick([['a'], ['a', 'b'], ['a', 'b']])) this.track(this.keepMirroring(name, end));
    for (const name of ['worker0', 'worker1']) {
      const worker = this.addWorker(name, random.pick(CHANNELS));
      if (random.chance(0.5)) sometime(() => worker.restart());
    }
    for (let n = random.below(3); n > 0; n--) sometime(() => this.beginOutage(`newcomer${n}`));
    await world.pass(end);

    await this.calmDown();
    await this.catchUp();
    await this.rehearseOutage();
    await world.complete(Promise.all(this.workers.map(({ consumer }) => consumer.stop())));
    // Long enough for claims and unfinished tags to expire.
    await world.pass(30 * HOUR);
    await this.succeed(operate(this, 'janitor', { kind: 'gc' }));
    await this.succeed(runCommand(this, 'last mirror', { kind: 'mirror' }));
    this.mirrorReferee.checkEqual();
    await this.verifyMirror();
    if (random.chance(0.4)) await this.takeOver();
  }

  connect(name, { trusting = false, to = this.store } = {}) {
    const actor = new Actor(this.world, name);
    actor.trusting = trusting && this.keys !== undefined;
    const usual = this.calm ? 8 : this.random.pick([2, 8]);
    const open = (url, { attempts = usual } = {}) => {
      const store = [this.store, this.mirror].find((each) => each.url === url).clientFor(actor);
      return new core.Dataset({ store, runtime: actor.runtime, retry: { attempts }, openOther: open });
    };
    return { actor, dataset: open(to.url) };
  }

  private track(pending) {
    this.running++;
    pending.then(() => this.running--);
  }

  /** The other scenario covers schedules and pins, which a mirror copies like any other field. */
  private change(name, kind) {
    return operate(this, name, { ...drawOperation(this, name, kind), activateIn: undefined, pin: false });
  }

  private changeTag(name, kind) {
    const { random, model } = this;
    const version = random.pick(model.copies)?.id ?? 'latest';
    const killAfter = random.chance(0.15) ? random.below(5 * SECOND) : undefined;
    return runCommand(this, name, { kind, tag: random.pick(TAGS), version, killAfter });
  }

  /** Runs one `mirror` command after another, until `end`. */
  private async keepMirroring(name, end) {
    const { world, random } = this;
    for (let n = 0; ; n++) {
      await new Promise((resolve) => world.schedule(random.below(10 * SECOND), undefined, resolve));
      if (world.time >= end) return;
      const follow = random.chance(0.3);
      const killAfter = follow || random.chance(0.3) ? random.below((follow ? 40 : 10) * SECOND) : undefined;
      if (++this.mirroring === 2) world.count('two mirror commands');
      await runCommand(this, `mirror-${name}${n}`, { kind: 'mirror', follow, killAfter });
      this.mirroring--;
    }
  }

  private addWorker(name, channel) {
    const worker = new FallbackWorker(this, name, channel);
    this.workers.push(worker);
    worker.start();
    return worker;
  }

  private beginOutage(newcomer) {
    const { world, random } = this;
    world.count('origin outage');
    this.store.outage = { until: world.time + random.below(40 * SECOND), hangs: random.chance(0.5) };
    this.addWorker(newcomer, random.pick(CHANNELS));
  }

  private async calmDown() {
    const { world } = this;
    this.calm = true;
    for (const store of [this.store, this.mirror])
      Object.assign(store, { rates: {}, fragileKeys: undefined, outage: undefined, slowShare: 0 });
    await world.runUntil(
      () => this.running === 0,
      HOUR,
      () => 'the end of every command',
    );
    // Writes that timed out may still land.
    await world.pass(80 * SECOND);
  }

  /** One `mirror --follow` must bring over a new release of each channel, and then a tag. */
  private async catchUp() {
    const { world, mirror } = this;
    for (const channel of new Set(CHANNELS)) await this.publish(`settled ${channel}`, channel);
    const following = runCommand(this, 'follower', { kind: 'mirror', follow: true, killAfter: 30 * SECOND });
    await world.pass(15 * SECOND);
    await this.succeed(runCommand(this, 'last tag', { kind: 'tag', version: 'latest', tag: LAST_TAG }));
    await world.complete(following);
    demand(mirror.at(`tags/${LAST_TAG}/tag.json`), 'mirror differs', 'a follower did not copy a new tag');
    await this.converge();
  }

  /** The origin goes down while the mirror is a release behind it. */
  private async rehearseOutage() {
    const { world, random, model, workers } = this;
    const mirrored = model.channel('latest').live.id;
    await this.publish('unmirrored', 'latest');
    await this.converge();
    this.store.outage = { until: Number.POSITIVE_INFINITY, hangs: random.chance(0.5) };
    random.pick(workers).restart();
    const newcomer = this.addWorker('latecomer', 'latest');
    const serves = await world.within(10 * SECOND, () => newcomer.version === mirrored);
    demand(serves, 'did not fall back', 'a new worker is not serving from the mirror after 10 s');
    demand(newcomer.consumer.status().fallback, 'did not fall back', 'a new worker does not say that it fell back');
    await world.pass(40 * SECOND);
    for (const { name, channel, version } of workers.filter((worker) => worker !== newcomer))
      demand(version === model.channel(channel).live.id, 'went back', `${name} runs ${version} in the outage`);
    this.store.outage = undefined;
    await this.converge();
  }

  private async verifyMirror() {
    const { dataset } = this.connect('auditor', { to: this.mirror });
    const tags = [...TAGS, LAST_TAG].filter((name) => this.mirror.at(`tags/${name}/tag.json`));
    for (const version of new Set([...this.model.copies.map(({ id }) => id), ...tags])) {
      const result = await this.world.complete(core.verify(dataset, { version }));
      demand(result.ok, 'broken mirror', `${version} does not verify in the mirror: ${JSON.stringify(result)}`);
    }
  }

  /** The origin answers throughout, so it must be frozen first, and the mirror must get all that it accepted. */
  private async takeOver() {
    const { world, random, store: origin, mirror } = this;
    const takeOver = { kind: 'mirror', takeOver: true };
    const soon = (start) =>
      new Promise((resolve) => world.schedule(random.below(3 * SECOND), undefined, resolve)).then(start);
    const racing = [
      soon(() => this.change('late publish', 'publish')),
      soon(() => runCommand(this, 'late mirror', { kind: 'mirror', refusals: ['conflict'] })),
      soon(() => runCommand(this, 'take-over', { ...takeOver, killAfter: random.below(5 * SECOND) })),
    ];
    await world.complete(Promise.all(racing));
    await world.pass(SECOND);
    await this.succeed(runCommand(this, 'second take-over', takeOver));
    const [old, successor] = [manifestOf(origin), manifestOf(mirror)];
    demand(!successor.mirror, 'wrong outcome', 'the mirror is not writable after a take-over');
    demand(successor.lastLogNumber === old.lastLogNumber, 'lost write', 'the take-over left a release behind');
    world.count('take-over');
  }

  private publish(name, channel) {
    return this.succeed(operate(this, name, { kind: 'publish', channel, files: { last: Buffer.from(name) } }));
  }

  private async succeed(pending) {
    const { error } = await this.world.complete(pending);
    demand(!error, 'wrong outcome', `with no faults, a command failed: ${error?.message}`);
  }

  private converge() {
    const lagging = () => this.workers.filter((worker) => worker.lag());
    return this.world.runUntil(
      () => lagging().length === 0,
      30 * MINUTE,
      () => lagging().map((worker) => `${worker.name} ${worker.lag()}`),
    );
  }
}
