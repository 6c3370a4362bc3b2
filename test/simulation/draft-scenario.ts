import * as core from '@snapset/core';
import { DraftReferee } from './draft-referee';
import { LAYOUTS, tableOf } from './operators';
import { SimulatedStore } from './store';
import { idOfFolder, sha256 } from './trees';
import { Actor, demand, EPOCH, HOUR, MINUTE, SECOND, World } from './world';

export const DRAFT_EVENTS = [
  'draft committed',
  'draft aborted',
  'draft expired',
  'part that died',
  'repeated part',
  'part after the end',
  'repeated commit',
  'commit by receipts',
  'receipt of another attempt',
  'purged base',
  'base retired under a draft',
];

const content = (seed) => Buffer.from(sha256(`${seed}`), 'hex');

/** One seed: drafts whose parts die, repeat and come late, beside publishers and collectors; then calm. */
export class DraftScenario {
  readonly world: World;
  private readonly store: SimulatedStore;
  private readonly referee: DraftReferee;
  private readonly random;
  private readonly layout: string;
  private readonly skewed: boolean;
  private readonly partCounts = new Map();
  private calm = true;
  private running = 0;
  private processes = 0;

  constructor(
    seed: number,
    private readonly scratch: string,
    verbose = false,
  ) {
    this.world = new World(seed, verbose);
    this.store = new SimulatedStore(this.world);
    this.referee = new DraftReferee(this.world, this.store);
    this.random = this.world.random;
    this.layout = this.random.pick(LAYOUTS);
    this.skewed = this.random.chance(0.15);
  }

  async run() {
    const { world, random, store } = this;
    if (random.chance(0.8)) await this.complete({ kind: 'publish', files: this.wholeSet() });
    this.calm = false;
    store.drawFaults();
    const span = random.pick([10, 30, 90]) * SECOND;
    for (let n = random.pick([1, 1, 2]); n > 0; n--) this.later(span / 4, () => this.runJob(span));
    for (let n = random.below(3); n > 0; n--)
      this.later(span, () => this.operate({ kind: 'publish', files: this.wholeSet(), full: random.chance(0.5) }));
    for (let n = 0; n < 2; n++) this.later(2 * span, () => this.operate({ kind: 'gc' }));
    await world.runUntil(
      () => this.running === 0,
      10 * HOUR,
      () => 'the end of every operation',
    );
    await this.settle();
  }

  /** An engine that retries, speculates, and is sometimes wrong about what has finished. */
  private async runJob(span) {
    const { random, world } = this;
    const { result } = await this.operate({ kind: 'begin', lifetime: random.pick([span, HOUR, 6 * HOUR]) });
    if (!result) return;
    const { draft } = result;
    const parts = 1 + random.below(3);
    this.partCounts.set(draft, parts);
    const usesReceipts = random.chance(0.5);
    // By part: the latest attempt that told the engine of its success.
    const accepted = new Map();
    const attempt = async (part) => {
      const files = this.filesOf(part);
      const outcome = await this.operate({ kind: 'add', draft, part, files });
      if (outcome.result) accepted.set(part, { files, receipt: outcome.result.receipt });
      return outcome;
    };
    const commit = async () => {
      const attempts = usesReceipts && accepted.size === parts ? [...accepted.values()] : undefined;
      const outcome = await this.operate({ kind: 'commit', draft, parts, attempts });
      if (attempts && outcome.result) world.count('commit by receipts');
      if (outcome.error?.message.includes('purge')) world.count('purged base');
      if (outcome.error?.message.includes('other content')) world.count('receipt of another attempt');
      if (outcome.result?.changed === false) world.count('repeated commit');
      return outcome;
    };
    const task = async (part) => {
      if (random.chance(0.5)) this.later(span, () => attempt(part));
      for (let tries = 0; tries < 3; tries++) if ((await attempt(part)).result) return;
    };
    if (random.chance(0.3)) this.later(span, commit);
    if (random.chance(0.25)) this.later(span, () => this.operate({ kind: 'abort', draft }));
    await Promise.all(Array.from({ length: parts }, (_, n) => task(`${n}`)));
    if (random.chance(0.15)) return;
    if (random.chance(0.4)) this.later(2 * SECOND, commit);
    if (!(await commit()).result) return;
    await Promise.all([attempt('0'), attempt('one too many')]);
  }

  /** Mostly what the base has already, and not the same at every attempt. */
  private filesOf(part) {
    const { random } = this;
    const files = { [`${part}-same`]: content(`same ${part}`), [`${part}-varies`]: content(random.below(3)) };
    if (this.layout === 'delta' && part === '0') files.table = tableOf(random.below(4));
    return files;
  }

  private wholeSet() {
    return Object.assign({}, ...['0', '1', '2'].map((part) => this.filesOf(part)));
  }

  private later(within, start) {
    this.running++;
    this.world.schedule(this.random.below(within), undefined, () => start().then(() => this.running--));
  }

  private connect(kind) {
    const actor = new Actor(this.world, `${kind}${++this.processes}`);
    if (this.skewed && !this.calm && this.random.chance(0.3)) actor.skew = this.random.below(4 * HOUR) - 2 * HOUR;
    const retry = { attempts: this.calm ? 8 : this.random.pick([2, 8]) };
    return { actor, dataset: new core.Dataset({ store: this.store.clientFor(actor), runtime: actor.runtime, retry }) };
  }

  /** Resolves, and never rejects, once the operation has ended or its process has died. */
  private operate(details) {
    const { world, referee, layout } = this;
    const { kind, draft, part, parts, attempts, files, full, lifetime } = details;
    const choice = attempts ? { receipts: attempts.map(({ receipt }) => receipt) } : { parts };
    const { actor, dataset } = this.connect(kind);
    const operation = referee.begin(actor, details);
    const source = Object.entries(files ?? {}).map(([path, content]) => ({ path, content }));
    const policy = { by: actor.name, keep: 1, grace: 0 };
    const calls = {
      publish: () => core.publish(dataset, source, { ...policy, layout, full }),
      gc: () => core.gc(dataset),
      begin: () => core.beginDraft(dataset, { by: actor.name, layout, lifetime }),
      add: () => core.addPart(dataset, source, { draft, part }),
      commit: () => core.commitDraft(dataset, { ...policy, draft, ...choice }),
      abort: () => core.abortDraft(dataset, { draft }),
    };
    world.note(`${actor.name} began: ${JSON.stringify({ ...details, files: undefined, attempts: attempts?.length })}`);
    return new Promise((resolve) => {
      const end = (outcome) => {
        world.note(`${actor.name} ended: ${outcome.error?.message ?? outcome.result?.changed}`);
        if (kind === 'add' && actor.dead) world.count('part that died');
        if (kind === 'add' && outcome.result?.changed === false) world.count('repeated part');
        if (kind === 'publish' && this.hasOrphanedBase()) world.count('base retired under a draft');
        world.guarded(() => referee.checkOutcome(Object.assign(operation, outcome)));
        resolve(outcome);
      };
      actor.onCrash = () => end({});
      calls[kind]().then(
        (result) => actor.dead || end({ result }),
        (error) => actor.dead || end({ error }),
      );
    });
  }

  private hasOrphanedBase() {
    const { claims = [], versions } = this.referee.manifest ?? {};
    return claims.some(({ draft }) => draft?.base && !versions.some(({ prefix }) => prefix === draft.base.prefix));
  }

  private async complete(details) {
    const { error } = await this.world.complete(this.operate(details));
    demand(!error, 'wrong outcome', `with no faults, ${details.kind} failed: ${error?.message}`);
  }

  private async settle() {
    const { world, store, referee } = this;
    this.calm = true;
    store.rates = {};
    for (const actor of world.actors.values()) Object.assign(actor, { formerLead: Math.max(actor.skew, 0), skew: 0 });
    // Writes that timed out may still land.
    await world.pass(80 * SECOND);
    // Whatever has gone wrong, a draft that is still open can be finished. The others are abandoned.
    for (const [draft, parts] of this.partCounts) {
      const { end, expiresAt } = referee.drafts.get(draft);
      if (end || Date.parse(expiresAt) < EPOCH + world.time + 10 * MINUTE || this.random.chance(0.3)) continue;
      for (let n = 0; n < parts; n++) await this.complete({ kind: 'add', draft, part: `${n}`, files: this.filesOf(n) });
      const { error } = await world.complete(this.operate({ kind: 'commit', draft, parts }));
      // A part that relies on a purged base cannot be committed. The referee checks that there was a purge.
      demand(
        !error || error.message.includes('purge'),
        'wrong outcome',
        `with no faults, a commit failed: ${error?.message}`,
      );
    }
    if (!referee.manifest) return;

    await world.pass(10 * HOUR);
    await this.complete({ kind: 'gc' });
    const { claims, versions, channels } = referee.manifest;
    const prefixes = versions.flatMap((version) => [version, ...(version.lenders ?? [])]).map(({ prefix }) => prefix);
    const retained = ['manifest.json', 'history/', ...prefixes];
    const left = store.keys().filter((key) => !retained.some((start) => key.startsWith(start)));
    demand(claims.length === 0 && left.length === 0, 'garbage', `left: ${left}`);
    if (!channels.latest) return;
    const { dataset } = this.connect('auditor');
    demand((await world.complete(core.verify(dataset))).ok, 'lost object', 'the last version does not verify');
    await world.complete(core.pull(dataset, this.scratch));
    demand(idOfFolder(`${this.scratch}/current`) === channels.latest.release.version, 'not whole', 'a pull differs');
  }
}
