import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { seededRandom } from '../support/random';
import { presenceOf } from './presence';

export const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
export const EPOCH = Date.parse('2030-01-01T00:00:00Z');

/** A broken rule. A mutant has to be caught by the `kind` that it should cause. */
export class Violation extends Error {
  constructor(
    readonly kind: string,
    message: string,
  ) {
    super(message);
  }
}

export function demand(condition, kind, message) {
  if (!condition) throw new Violation(kind, message);
}

/** One process: its own clock, its own dice, and a life that can end or stop at any request. */
export class Actor {
  dead = false;
  machine = 'machine';
  /** A process id means something only inside its own container. */
  container = 'host';
  pausedUntil = 0;
  skew = 0;
  /** How far ahead its clock was before it was set right. */
  formerLead = 0;
  /** Until then its requests get no answer: all of them, or those for objects. */
  outage: { until: number; objectsOnly: boolean } | undefined;
  /** It checks signatures, so the store may show it a forged manifest. */
  trusting = false;
  /** The store gave it an old or a damaged answer. */
  misled = false;
  /** The revisions of the genuine manifests that have reached it. */
  readonly revisionsRead: number[] = [];
  /** Its requests for the manifest, with the world's time and its own. */
  readonly polls: { at: number; clock: number; endedAt?: number }[] = [];
  /** When it began its operation or, for a worker, its latest collection. */
  busySince: number;
  onCrash = () => {};
  onCollect = () => {};
  readonly runtime;

  constructor(
    world: World,
    readonly name: string,
  ) {
    const random = seededRandom(`${world.seed} ${name}`);
    const hex = () =>
      random
        .below(2 ** 32)
        .toString(16)
        .padStart(8, '0');
    world.actors.set(name, this);
    this.busySince = world.time;
    this.runtime = {
      now: () => EPOCH + world.time + this.skew,
      elapsed: () => world.time,
      setTimer: (ms, callback) => world.schedule(Math.max(Math.ceil(ms), 0), this, callback),
      random: random.next,
      token: () => hex() + hex(),
      presence: presenceOf(world, this),
    };
  }
}

/** Virtual time. One event runs at a time, and everything that it sets off comes to rest before the next. */
export class World {
  time = 0;
  steps = 0;
  readonly random;
  /** How often each fault was injected, and each thing worth checking came about. */
  readonly counts = {};
  readonly actors = new Map<string, Actor>();
  /** By path: the process that left a socket there. */
  readonly sockets = new Map<string, Actor>();
  afterStep = (_actor?: Actor) => {};
  private failure;
  private events = [];
  private readonly trace = createHash('sha256');

  constructor(
    readonly seed: number,
    private readonly verbose = false,
  ) {
    this.random = seededRandom(seed);
  }

  /** With an actor, the event waits while that is paused, and is lost if it dies. */
  schedule(delay, actor, run) {
    const event = { at: this.time + delay, actor, run };
    this.events.push(event);
    return () => {
      const position = this.events.indexOf(event);
      if (position >= 0) this.events.splice(position, 1);
    };
  }

  /** For a check inside a callback, where snapset would catch what it throws. */
  guarded(check) {
    try {
      check();
    } catch (error) {
      this.failure ??= error;
    }
  }

  count(what) {
    this.counts[what] = (this.counts[what] ?? 0) + 1;
  }

  note(line) {
    this.trace.update(`${this.time} ${line}\n`);
    if (this.verbose)
      console.log(`${(this.time / SECOND).toFixed(3)} ${line.replace(/([0-9a-f]{8})[0-9a-f]{56}/g, '$1')}`);
  }

  /** A hash of everything that happened, in order. */
  fingerprint() {
    return this.trace.digest('hex');
  }

  async runUntil(done, limit, what) {
    const deadline = this.time + limit;
    for (await nextTurn(); !done(); ) {
      const dueAt = (event) => Math.max(event.at, event.actor?.pausedUntil ?? 0);
      this.events = this.events.filter(({ actor }) => !actor?.dead);
      const event = this.events.reduce((first, other) => (dueAt(other) < dueAt(first) ? other : first), this.events[0]);
      if (!event || dueAt(event) > deadline) throw new Violation('never settled', `never came about: ${what()}`);
      this.events.splice(this.events.indexOf(event), 1);
      this.time = Math.max(this.time, dueAt(event));
      this.steps++;
      event.run();
      await nextTurn();
      if (this.failure) throw this.failure;
      this.afterStep(event.actor);
    }
  }

  async pass(ms) {
    let over = false;
    this.schedule(ms, undefined, () => {
      over = true;
    });
    await this.runUntil(
      () => over,
      ms,
      () => 'the passing of time',
    );
  }

  /** Runs the world until `done`, for at most `limit`. Returns whether it came about. */
  async within(limit, done) {
    const deadline = this.time + limit;
    const cancel = this.schedule(limit, undefined, () => {});
    await this.runUntil(
      () => done() || this.time >= deadline,
      limit,
      () => 'the passing of time',
    );
    cancel();
    return Boolean(done());
  }

  /** Runs the world until a call has ended, and returns its result. */
  async complete(pending) {
    let done = false;
    const finish = () => {
      done = true;
    };
    pending.then(finish, finish);
    await this.runUntil(
      () => done,
      HOUR,
      () => 'the end of a call with no faults',
    );
    return pending;
  }
}
