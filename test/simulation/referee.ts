import { isDeepStrictEqual } from 'node:util';
import type { Model } from './model';
import { idOf } from './trees';
import { demand } from './world';

const NEARLY_FULL_BYTES = 240 * 1024;

/** Watches every write to the store, and compares each new manifest with the model. */
export class Referee {
  manifest;
  /** By name. Every change to a channel carries its operation's name as `by`. */
  private readonly operations = new Map();
  private readonly contents = new Map();
  private readonly written = new Map();
  /** By revision and channel: what an operator who read that revision saw. */
  private readonly views = [];

  constructor(
    private readonly world,
    private readonly store,
    private readonly model: Model,
    private readonly skewed: boolean,
  ) {
    store.onWrite = (key, body, writer) => {
      const prefix = key.split('/', 2).join('/');
      if (key === 'manifest.json') this.judgeSwap(JSON.parse(body), writer);
      else if (body) this.written.set(prefix, [...(this.written.get(prefix) ?? []), key]);
      this.checkObjects();
    };
  }

  begin(actor, details) {
    const tips = new Set([this.model.channel(details.channel).tip?.copy.id]);
    const operation = { name: actor.name, actor, ...details, landed: 0, tips };
    this.operations.set(actor.name, operation);
    return operation;
  }

  /** Promise 2. It is checked again if a write lands after the operation has ended. */
  checkOutcome({ name, actor, kind, landed, result, error, tips, evicted }) {
    const expect = (condition, message) => demand(condition, 'wrong outcome', `${name} ${message}`);
    expect(landed <= 1, `was applied ${landed} times`);
    if (result) expect(landed === Number(result.changed), `reported changed=${result.changed}, and landed ${landed}`);
    // With lagging reads, "unchanged" is only as fresh as the manifest that was read.
    if (kind === 'publish' && result?.changed === false && !actor.misled)
      expect(tips.has(result.version), 'reported a version that the channel did not have');
    if (error && error.code !== 'outcome_unknown') expect(landed === 0, `reported ${error.code}, and moved a channel`);
    expect(!['internal', 'disk'].includes(error?.code ?? (error && 'internal')), `threw ${error?.stack}`);
    demand(
      error?.code !== 'integrity' || actor.misled,
      'called damaged',
      `${name} got no damaged answer, and said: ${error?.message}`,
    );
    if (evicted && result)
      demand(
        result.warnings.some((warning) => warning.includes(evicted.slice(0, 12))),
        'evicted silently',
        `${name} cut the grace period of ${evicted} short with no warning`,
      );
  }

  private judgeSwap(next, writer) {
    const before = this.manifest;
    this.manifest = next;
    demand(next.revision === (before?.revision ?? 0) + 1, 'lost write', 'a revision was skipped or overwritten');
    demand(next.log.length >= (before?.log.length ?? 0), 'evicted silently', 'the log has shrunk');
    if (next.log.length > 0 && !isDeepStrictEqual(next.log.at(-1), before?.log.at(-1))) this.judgeAct(next);
    else
      demand(isDeepStrictEqual(next.channels, before?.channels ?? {}), 'wrong channel', 'a collector moved a channel');
    for (const [name, { release }] of Object.entries(next.channels)) {
      const earlier = before?.channels[name]?.release;
      demand(
        isDeepStrictEqual(release, earlier) || release.sequence > (earlier?.sequence ?? 0),
        'wrong channel',
        `${name} moved with no higher sequence number`,
      );
      this.compareChannel(name, next.channels[name]);
    }
    this.judgeRetirements(next, before, writer);
    const isShared = this.model.copies.some(({ lenders }) => lenders.length > 0);
    demand(next.format >= 2 || !isShared, 'wrong format', 'an older collector would delete the lenders');
    const hasDeltaLayout = next.versions.some(({ layout }) => layout === 'delta');
    demand(
      next.format === 3 || !hasDeltaLayout,
      'wrong format',
      'an older release would take the manifest for damaged',
    );
    this.views[next.revision] = new Map([...this.model.channels.keys()].map((name) => [name, this.viewOf(name)]));
  }

  private viewOf(name) {
    const { newest, waitsForUnpin } = this.model.channel(name);
    return { rollback: newest?.id, unpin: (waitsForUnpin?.copy ?? newest)?.id };
  }

  private judgeAct(next) {
    const { model } = this;
    const { by, at } = next.log.at(-1);
    const operation = this.operations.get(by);
    const { kind, channel: name, actor } = operation;
    const channel = model.channel(name);
    operation.landed++;
    demand(
      this.views[actor.revisionsRead[0]]?.get(name)?.[kind] === this.viewOf(name)[kind],
      'not what was meant',
      `${by} acted on another version than the one that it first saw`,
    );
    if (kind === 'rollback')
      demand(model.newestCopyOf(channel.rollbackTarget(Date.parse(at))), 'wrong channel', `${by} had nowhere to go`);
    const fresh = next.versions.find(({ prefix }) => !model.copies.some((copy) => copy.prefix === prefix));
    let added;
    if (kind === 'publish') {
      const tip = channel.tip?.copy.id;
      const files = { ...(operation.patch ? this.contents.get(tip) : {}), ...operation.files };
      const id = idOf(files);
      demand(id === (fresh?.id ?? tip), 'lost write', `${by} committed other files, or lost those under its patch`);
      demand((operation.expect ?? tip ?? 'none') === (tip ?? 'none'), 'not what was meant', `${by} ignored --expect`);
      this.contents.set(id, files);
      const needed = [...(fresh?.lenders ?? []), fresh?.fullCopy?.version].filter(Boolean);
      added = fresh && { id, prefix: fresh.prefix, lenders: needed.map(({ prefix }) => prefix) };
      if (fresh?.fullCopy) this.world.count('stored as a delta');
      if (fresh?.moreDeltas) this.world.count('deltas from two versions');
      if (fresh?.lenders) this.world.count('borrowing');
      if (fresh?.deltas) {
        this.world.count('deltas');
        this.store.fragileKeys?.add(`${fresh.prefix}/packs/${fresh.deltas.sha256}`);
      }
      demand(!operation.full || !(fresh?.lenders ?? fresh?.deltas), 'not what was meant', `${by} did not purge`);
    }
    model.apply(operation, Date.parse(at), next.revision, added);
    this.world.count(kind);
    for (const other of this.operations.values()) if (other.channel === name) other.tips.add(channel.tip?.copy.id);
    this.checkOutcome(operation);
  }

  private compareChannel(name, { release, outgoing, pinned, held }) {
    const { live, scheduled, waitsForUnpin, ...channel } = this.model.channel(name);
    const offerOf = (named) => named && [named.prefix, named.activateAt && Date.parse(named.activateAt)];
    const actual = {
      live: (release.activateAt ? outgoing : release)?.prefix,
      scheduled: release.activateAt && offerOf(release),
      pinned: pinned !== undefined,
      waitsForUnpin: held?.prefix,
    };
    const expected = {
      live: live?.prefix,
      scheduled: scheduled && [scheduled.copy.prefix, scheduled.at],
      pinned: channel.pinned,
      waitsForUnpin: waitsForUnpin?.copy.prefix,
    };
    demand(
      isDeepStrictEqual(actual, expected),
      'wrong channel',
      `${name} is ${JSON.stringify(actual)}, and should be ${JSON.stringify(expected)}`,
    );
  }

  private judgeRetirements(next, before, writer) {
    const { model } = this;
    const gone = model.copies.filter(({ prefix }) => !next.versions.some((version) => version.prefix === prefix));
    for (const copy of gone) {
      // A write can land long after it was decided on, so this clock is the most lenient one.
      const why = model.whyRetained(copy, writer.runtime.now() + writer.formerLead);
      const isEviction = why === 'grace' && JSON.stringify(before).length > NEARLY_FULL_BYTES;
      demand(!why || isEviction, `retired despite ${why}`, `${writer.name} retired ${copy.prefix}`);
      demand(!this.isInUse(copy, writer), 'retired despite a report', `${writer.name} retired ${copy.prefix}`);
      if (isEviction) this.world.count('eviction');
      if (isEviction && this.operations.has(writer.name)) this.operations.get(writer.name).evicted = copy.id;
    }
    model.copies = model.copies.filter((copy) => !gone.includes(copy));
  }

  /** Whether some live report has named it for as long as the writer has been at work. */
  private isInUse(copy, writer) {
    // A fast clock may end a report early, and one prefix of an id is enough.
    if (this.skewed || writer.misled || this.model.newestCopyOf(copy.id) !== copy) return false;
    const names = (state) => {
      const report = state?.body && JSON.parse(state.body);
      if (!report || report.stopped || writer.runtime.now() - Date.parse(report.at) > 3 * report.heartbeatMs)
        return false;
      return [report.version, report.staged, ...(report.inUse ?? [])].includes(copy.id);
    };
    const reports = this.store.keys().filter((key) => key.startsWith('consumers/'));
    return reports.some((key) => this.store.statesSince(key, writer.busySince).every(names));
  }

  /** Promise 3. */
  private checkObjects() {
    for (const prefix of this.model.prefixes()) {
      for (const key of [`${prefix}/index`, ...(this.written.get(prefix) ?? [])])
        demand(this.store.at(key), 'lost object', `a retained version has lost ${key}`);
    }
  }
}
