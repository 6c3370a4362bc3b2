import * as core from '@snapset/core';
import { fullFolders } from './disk';
import { WatchedFolder } from './folder';
import { KEYS } from './keys';
import { Model } from './model';
import { CHANNELS, drawOperation, LAYOUTS, operate, pullInto } from './operators';
import { Referee } from './referee';
import { SimulatedStore } from './store';
import { idOf, sha256 } from './trees';
import { Worker } from './worker';
import { Actor, demand, EPOCH, HOUR, MINUTE, SECOND, World } from './world';

const ALWAYS = ['publish', 'publish', 'publish', 'publish', 'gc', 'gc', 'promote', 'rollback', 'rollback'];
const SOMETIMES = ['publish', 'publish', 'gc', 'promote', 'rollback', 'pin', 'unpin'];

/** One seed: publishers, operators, collectors and consumers under faults; then calm, in which all must settle. */
export class Scenario {
  readonly world: World;
  readonly store: SimulatedStore;
  readonly model: Model;
  readonly referee: Referee;
  readonly random;
  readonly policy;
  readonly keys;
  readonly labels;
  readonly slowLoads: boolean;
  readonly hasDeltas: boolean;
  readonly changesLayout: boolean;
  readonly afterStepsOf = new Map();
  calm = false;
  private readonly skewed: boolean;
  private readonly flawRate: number;
  private readonly workers: Worker[] = [];
  private readonly fixes = new Set();
  private running = 0;

  constructor(
    seed: number,
    private readonly scratch: string,
    verbose = false,
  ) {
    this.world = new World(seed, verbose);
    this.store = new SimulatedStore(this.world);
    const { random } = this.world;
    this.random = random;
    this.store.drawFaults();
    this.store.slowObjectsMs = random.pick([0, 0, 4 * SECOND]);
    this.slowLoads = random.chance(0.5);
    this.flawRate = random.pick([0, 0, 0.3]);
    this.skewed = random.chance(0.3);
    this.keys = random.chance(0.25) ? KEYS : undefined;
    const isFull = random.chance(0.05);
    this.policy = {
      keep: random.pick([1, 1, 2, 3, 6]),
      grace: isFull ? HOUR : random.pick([0, 0, 10 * SECOND, MINUTE]),
      layout: random.pick(LAYOUTS),
    };
    this.hasDeltas = random.chance(0.25) || this.policy.layout === 'delta';
    this.changesLayout = !isFull && random.chance(this.policy.layout === 'delta' ? 0.4 : 0.15);
    this.model = new Model(this.policy);
    this.referee = new Referee(this.world, this.store, this.model, this.skewed);
    if (isFull) {
      this.labels = { padding: 'x'.repeat(2000) };
      this.startNearlyFull();
    }
    this.world.afterStep = (actor) => {
      this.afterStepsOf.get(actor)?.();
      for (const worker of this.workers) if (actor && worker.actor === actor) worker.check();
    };
  }

  async run() {
    const { world, random } = this;
    const span = random.pick([5, 20, 60, 120]) * SECOND;
    const sometime = (run) => world.schedule(2 * SECOND + random.below(span), undefined, run);
    const track = (start) => {
      this.running++;
      return () => start().then(() => this.running--);
    };
    for (let n = 0; n < 3; n++) this.addWorker(n, sometime, track);
    const kinds = [...ALWAYS, ...Array.from({ length: 6 }, () => random.pick(SOMETIMES))];
    for (const [n, kind] of kinds.entries()) {
      const start = track(() => operate(this, `${kind}${n}`, drawOperation(this, `${kind}${n}`, kind)));
      if (n === 0) world.schedule(0, undefined, start);
      else world.schedule((kind === 'publish' ? 0 : span / 3) + random.below(span), undefined, start);
    }
    if (random.chance(0.5)) {
      const channel = random.pick(CHANNELS);
      const folder = this.newFolder('pulled', channel);
      for (let n = 0; n < 3; n++) sometime(track(() => pullInto(this, `pull${n}`, folder, { channel })));
    }
    await world.pass(span * (4 / 3) + 40 * SECOND);
    await this.settle();
  }

  connect(name, { trusting = false } = {}) {
    const actor = new Actor(this.world, name);
    actor.trusting = trusting && this.keys !== undefined;
    if (this.skewed && !this.calm && this.random.chance(0.4)) actor.skew = this.random.below(10 * HOUR) - 5 * HOUR;
    const retry = { attempts: this.calm ? 8 : this.random.pick([2, 8]) };
    return { actor, dataset: new core.Dataset({ store: this.store.clientFor(actor), runtime: actor.runtime, retry }) };
  }

  /** Some versions never load, on any worker. */
  flawOf(id) {
    if (!id || this.flawRate === 0 || this.fixes.has(id)) return undefined;
    const draw = Number.parseInt(sha256(`${this.world.seed} ${id}`).slice(0, 4), 16) / 0x10000;
    if (draw >= this.flawRate) return undefined;
    return draw < this.flawRate / 2 ? 'failing load' : 'hanging load';
  }

  private newFolder(name, channel) {
    return new WatchedFolder(this.world, `${this.scratch}/${name}`, channel && this.model.channel(channel));
  }

  private addWorker(n, sometime, track) {
    const { world, random, model } = this;
    const name = `worker${n}`;
    // Sometimes two consumers share a folder.
    const twin = n === 2 && random.chance(0.3) ? this.workers[0] : undefined;
    const isFixed = n === 1 && random.chance(0.2);
    const channel = isFixed ? undefined : (twin?.follows.channel ?? random.pick(CHANNELS));
    const follows = { channel, gc: random.chance(0.2), report: random.chance(0.4) ? name : undefined };
    const worker = new Worker(this, name, twin?.folder ?? this.newFolder(n, channel), follows);
    this.workers.push(worker);
    const anyVersion = () => random.pick(model.copies)?.id ?? 'ffff';
    if (isFixed)
      sometime(() => {
        follows.version = anyVersion();
        world.count('fixed version');
        worker.start();
        world.schedule(15 * SECOND, undefined, () => worker.restart({ inOutage: true }));
      });
    else world.schedule(random.below(10 * SECOND), undefined, () => worker.start());
    if (random.chance(0.5)) sometime(() => worker.restart());
    if (random.chance(0.1)) sometime(() => worker.folder.fillDisk());
    if (random.chance(0.1)) sometime(() => worker.folder.loseFile());
    if (n === 1 && !isFixed && random.chance(0.2)) {
      const intrude = () => {
        worker.folder.intruded = true;
        return pullInto(this, 'intruder', worker.folder, { version: anyVersion() });
      };
      sometime(track(intrude));
    }
  }

  /** Writers keep the fields that they do not know, so one of those leaves room for only a few versions. */
  private startNearlyFull() {
    const { keep, grace, layout } = this.policy;
    const lists = { writes: [], versions: [], claims: [], log: [] };
    const head = { format: 1, dataset: 'd'.repeat(32), revision: 1, policy: { keep, graceMs: grace }, layout };
    const body = Buffer.from(JSON.stringify({ ...head, ...lists, channels: {}, padding: 'x'.repeat(238 * 1024) }));
    this.store.write(undefined, 'manifest.json', body, { sha256: sha256(body) });
  }

  private async settle() {
    const { world, store, workers, model } = this;
    this.calm = true;
    Object.assign(store, { rates: {}, fragileKeys: undefined });
    await world.runUntil(
      () => this.running === 0,
      HOUR,
      () => 'the end of every operation',
    );
    for (const actor of world.actors.values()) Object.assign(actor, { formerLead: Math.max(actor.skew, 0), skew: 0 });
    // Writes that timed out may still land.
    await world.pass(80 * SECOND);
    fullFolders.clear();
    await this.converge();
    if (!this.labels && this.random.chance(0.1)) await this.replaceScheduleInOutage(this.random.pick(CHANNELS));

    // Whatever the workers are stuck on, a fix must reach them all.
    for (const channel of new Set(CHANNELS)) {
      if (model.channel(channel).pinned) await this.completeOperation(`unpin ${channel}`, { kind: 'unpin', channel });
      if (this.labels) continue;
      const files = { fix: Buffer.from(channel) };
      this.fixes.add(idOf(files));
      await this.completeOperation(`fix ${channel}`, { kind: 'publish', channel, files });
    }
    await this.converge({ tidy: !this.labels });
    await this.checkOnePrefixForEachId();
    await world.complete(Promise.all(workers.map(({ consumer }) => consumer.stop())));
    await this.checkNoGarbage();
  }

  /** Chance alone seldom cuts a worker off from just before a schedule is replaced until after its time. */
  private async replaceScheduleInOutage(channel) {
    const { world, workers } = this;
    const schedule = (name, activateIn) => {
      const files = { scheduled: Buffer.from(name) };
      this.fixes.add(idOf(files));
      return this.completeOperation(name, { kind: 'publish', channel, files, activateIn });
    };
    await schedule('soon', 3 * MINUTE);
    await world.pass(90 * SECOND);
    for (const { actor } of workers) actor.outage = { until: world.time + 2 * MINUTE, objectsOnly: false };
    await schedule('much later', 2 * HOUR);
    await world.pass(2 * MINUTE);
    await this.converge();
  }

  private converge({ tidy = false } = {}) {
    const { world, workers } = this;
    const isTidy = ({ folder, follows }) =>
      !follows.channel ||
      folder.holdsOnly(
        workers.filter((other) => other.folder === folder).map((other) => other.consumer.status().version),
      );
    const lagOf = (worker) => worker.lag() ?? (tidy && !isTidy(worker) ? 'has an untidy folder' : undefined);
    return world.runUntil(
      () => !workers.some(lagOf),
      30 * MINUTE,
      () => workers.filter(lagOf).map((worker) => `${worker.name} ${lagOf(worker)}`),
    );
  }

  private async completeOperation(name, details) {
    const { error } = await this.world.complete(operate(this, name, details));
    demand(!error, 'wrong outcome', `with no faults, ${name} failed: ${error?.message}`);
  }

  /** While the workers still report. Once all grace is over, they spare no more than one copy of what they use. */
  private async checkOnePrefixForEachId() {
    const { world, model } = this;
    if (this.labels || this.skewed || !this.workers.some(({ follows }) => follows.version && follows.report)) return;
    await world.pass(MINUTE);
    const now = EPOCH + world.time;
    await this.completeOperation('sweeper', { kind: 'gc' });
    const isNeedless = (copy) => !model.whyRetained(copy, now) && model.newestCopyOf(copy.id) !== copy;
    demand(!model.copies.some(isNeedless), 'garbage', 'a report spares two prefixes of one id');
  }

  private async checkNoGarbage() {
    const { world, store, model, referee } = this;
    // Long enough for the claims and reports of the fastest clock to expire.
    await world.pass(30 * HOUR);
    await this.completeOperation('janitor', { kind: 'gc' });
    const { actor, dataset } = this.connect('auditor');
    const needless = model.copies.filter((copy) => !model.whyRetained(copy, actor.runtime.now()));
    demand(referee.manifest.claims.length === 0 && needless.length === 0, 'garbage', 'the manifest retains too much');
    const retained = ['manifest.json', 'history/', ...model.prefixes()];
    const isRetained = (key) => retained.some((start) => key.startsWith(start));
    demand(store.keys().every(isRetained), 'garbage', `left: ${store.keys().filter((key) => !isRetained(key))}`);
    for (const { id } of model.copies)
      demand((await world.complete(core.verify(dataset, { version: id }))).ok, 'lost object', `${id} does not verify`);
  }
}
