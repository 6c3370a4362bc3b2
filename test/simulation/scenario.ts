import fs from 'node:fs';
import * as core from '@snapset/core';
import { demand, idOf, Referee, readFlat } from './promises';
import { FAULTS, SimulatedStore } from './store';
import { Actor, HOUR, MINUTE, SECOND, World } from './world';

const CHANNELS = ['latest', 'latest', 'canary'];

/** One seed: publishers, operators, collectors and consumers under faults; then calm, in which all must settle. */
export class Scenario {
  readonly world: World;
  readonly store: SimulatedStore;
  private readonly referee: Referee;
  private readonly random;
  private readonly policy;
  private readonly skewed: boolean;
  private readonly workers = [];
  private running = 0;
  private calm = false;
  private failure;

  constructor(
    seed: number,
    private readonly scratch: string,
    verbose = false,
  ) {
    this.world = new World(seed, verbose);
    this.store = new SimulatedStore(this.world);
    this.referee = new Referee(this.store);
    const { random } = this.world;
    this.random = random;
    // Each seed has only some of the faults, so that a frequent one cannot mask a subtle one.
    for (const fault of FAULTS)
      if (random.chance(0.5))
        this.store.rates[fault] = random.pick([0.01, 0.03, 0.1]) * ({ crash: 0.3, pause: 0.3, stale: 4 }[fault] ?? 1);
    this.skewed = random.chance(0.4);
    this.policy = {
      keep: random.pick([1, 1, 2, 3]),
      grace: random.pick([0, 0, 10 * SECOND]),
      layout: random.chance(0.2) ? 'files' : 'packed',
    };
    this.world.afterStep = (actor) => {
      if (this.failure) throw this.failure;
      const worker = this.workers.find((candidate) => candidate.actor === actor);
      if (worker) this.referee.checkFolder(worker.dir, worker.channel);
    };
  }

  async run() {
    const { world, random } = this;
    for (let n = 0; n < 3; n++) {
      // Sometimes two consumers share a folder.
      const twin = n === 2 && random.chance(0.3) ? this.workers[0] : undefined;
      this.workers.push({
        name: `worker${n}`,
        lives: 0,
        dir: twin?.dir ?? `${this.scratch}/${n}`,
        channel: twin?.channel ?? random.pick(CHANNELS),
      });
      world.schedule(random.below(10 * SECOND), undefined, () => this.startWorker(this.workers[n]));
    }
    const span = random.pick([2, 10, 30]) * SECOND;
    const kinds = [
      'publish',
      'publish',
      'publish',
      'gc',
      'gc',
      'promote',
      'rollback',
      ...Array.from({ length: 4 }, () =>
        random.pick(['publish', 'publish', 'gc', 'promote', 'rollback', 'pin', 'unpin']),
      ),
    ];
    for (const [n, kind] of kinds.entries()) {
      this.running++;
      world.schedule(random.below(span) + (kind === 'publish' ? 0 : 2 * SECOND), undefined, () =>
        this.operate(`${kind}${n}`, kind),
      );
    }
    await world.pass(span + 40 * SECOND);
    await this.settle();
  }

  private datasetFor(name) {
    const actor = new Actor(this.world, name);
    if (this.skewed && !this.calm && this.random.chance(0.4)) actor.skew = this.random.below(10 * HOUR) - 5 * HOUR;
    const retry = { attempts: this.calm ? 8 : this.random.pick([2, 8]) };
    return { actor, dataset: new core.Dataset({ store: this.store.clientFor(actor), runtime: actor.runtime, retry }) };
  }

  private guarded(check) {
    try {
      check();
    } catch (error) {
      this.failure ??= error;
    }
  }

  private operate(name, kind) {
    const { random, referee } = this;
    const { actor, dataset } = this.datasetFor(name);
    const channel = random.pick(CHANNELS);
    const activateIn = random.chance(0.2) ? random.below(20 * SECOND) : undefined;
    const details = { channel };
    if (kind === 'publish') {
      // Few distinct contents, so that versions share chunks and sometimes recur whole.
      const content = (seed, length) => Buffer.from(core.sha256Hex(`${seed}`).slice(0, length), 'hex');
      details.patch = random.chance(0.3);
      details.files = details.patch
        ? { [`p${random.below(3)}`]: content(name, 8) }
        : { a: content('same', 64), b: content(random.below(4), 8) };
      if (random.chance(0.2)) details.expect = referee.manifest?.channels[channel]?.release.version ?? 'none';
    }
    const operation = referee.begin(name, details);
    const { files, patch, expect } = details;
    const act = { by: name, channel };
    const calls = {
      publish: () =>
        core.publish(
          dataset,
          Object.entries(files).map(([path, content]) => ({ path, content })),
          { ...act, ...this.policy, patch, expect, activateIn },
        ),
      gc: () => core.gc(dataset).then(() => undefined),
      promote: () =>
        core.promote(dataset, random.pick(referee.manifest?.versions ?? [])?.id ?? 'canary', {
          by: name,
          to: channel,
          activateIn,
        }),
      rollback: () => core.rollback(dataset, { ...act, pin: random.chance(0.2) }),
      pin: () => core.pin(dataset, act),
      unpin: () => core.unpin(dataset, act),
    };
    const end = (outcome) => {
      this.running--;
      this.world.note(`${name} ended: ${outcome.error?.code ?? outcome.result?.changed}`);
      this.guarded(() => referee.checkOutcome(Object.assign(operation, outcome)));
    };
    actor.onCrash = () => end({});
    calls[kind]().then(
      (result) => actor.dead || end({ result }),
      (error) => actor.dead || end({ error }),
    );
  }

  private startWorker(worker) {
    const { random, referee, world } = this;
    const { actor, dataset } = this.datasetFor(`${worker.name}.${worker.lives++}`);
    const onEvent = (event) =>
      this.guarded(() => {
        world.note(`${actor.name} ${event.type} ${event.version ?? ''} ${event.error?.code ?? ''}`);
        demand(
          !['internal', 'disk', 'rejected'].includes(event.error?.code),
          `${actor.name} threw ${event.error?.cause?.stack ?? event.error?.stack}`,
        );
        if (event.type === 'switch') referee.checkForward(worker.name, worker.channel, event.version);
      });
    const load = (snapshot) =>
      this.guarded(() => demand(idOf(readFlat(snapshot.dir)) === snapshot.version, 'load was given wrong bytes'));
    const { dir, channel, name } = worker;
    const options = {
      dir,
      channel,
      load,
      onEvent,
      interval: MINUTE,
      localGrace: 0,
      gc: random.chance(0.2),
      report: random.chance(0.2) ? name : undefined,
    };
    Object.assign(worker, { actor, consumer: new core.PollingConsumer(dataset, options) });
    actor.onCrash = () => world.schedule(random.below(10 * SECOND), undefined, () => this.startWorker(worker));
    worker.consumer.start().catch(() => {});
  }

  private async settle() {
    const { world, referee, store, workers } = this;
    this.calm = true;
    store.rates = {};
    await world.runUntil(() => this.running === 0, HOUR, 'the end of every operation');
    for (const actor of world.actors.values()) actor.skew = 0;
    // Writes that timed out may still land.
    await world.pass(80 * SECOND);

    const hasConverged = ({ consumer, channel, actor, dir }) => {
      const { release, outgoing } = referee.manifest?.channels[channel] ?? {};
      const scheduled = Date.parse(release?.activateAt) > actor.runtime.now();
      const { version, staged, lastError } = consumer.status();
      if (actor.dead || actor.pausedUntil > world.time) return false;
      if (!release) return true;
      // A worker whose clock was ahead has cut over already, and stays.
      const onTrack =
        version === release.version ||
        (scheduled && staged?.version === release.version && (!outgoing || version === outgoing.version));
      const wanted = workers
        .filter((other) => other.dir === dir)
        .flatMap((other) => [other.consumer.status().version, other.consumer.status().staged?.version]);
      const tidy = () =>
        fs.readdirSync(`${dir}/versions`).every((name) => wanted.includes(name)) &&
        fs.readdirSync(`${dir}/.snapset/staging`).length === 0;
      return onTrack && !lastError && tidy();
    };
    await world.runUntil(
      () => workers.every(hasConverged),
      HOUR,
      "every consumer on its channel's version, with a tidy folder",
    );
    await this.complete(Promise.all(workers.map(({ consumer }) => consumer.stop())));

    // Long enough for the claims and reports of the fastest clock to expire.
    await world.pass(30 * HOUR);
    const { dataset } = this.datasetFor('janitor');
    await this.complete(
      core.publish(dataset, [{ path: 'end', content: 'end' }], {
        ...this.policy,
        by: referee.begin('last', { channel: 'last' }).name,
        channel: 'last',
      }),
    );
    await world.pass(MINUTE);
    await this.complete(core.gc(dataset));
    const { versions, claims, channels } = referee.manifest;
    const named = Object.values(channels).flatMap(({ release, outgoing, held }) => [
      release.prefix,
      outgoing?.prefix,
      held?.prefix,
    ]);
    demand(
      claims.length === 0 && versions.slice(0, -this.policy.keep).every(({ prefix }) => named.includes(prefix)),
      'the manifest retains too much',
    );
    const garbage = store
      .keys()
      .filter((key) => key !== 'manifest.json' && !versions.some(({ prefix }) => key.startsWith(prefix)));
    demand(garbage.length === 0, `garbage is left: ${garbage}`);
    for (const { id } of versions)
      demand((await this.complete(core.verify(dataset, { version: id }))).ok, 'a retained version does not verify');
  }

  private async complete(pending) {
    let done = false;
    const finish = () => {
      done = true;
    };
    pending.then(finish, finish);
    await this.world.runUntil(() => done, HOUR, 'the end of a call with no faults');
    return pending;
  }
}
