import { idOf } from './trees';
import { demand } from './world';

const idOfAttempts = (attempts) => idOf(Object.assign({}, ...attempts.map(({ files }) => files)));

/** Watches every write to the store, and holds drafts to what the manual says. It imports nothing from snapset. */
export class DraftReferee {
  manifest;
  /** By id: `{ prefix, base, needs, winners, end }`. */
  readonly drafts = new Map();
  /** The prefixes that were there when a full publish was committed. */
  private readonly purged = new Set();
  private readonly operations = new Map();
  /** By prefix: every key that was ever written there. */
  private readonly written = new Map();

  constructor(
    private readonly world,
    private readonly store,
  ) {
    store.onWrite = (key, body, writer) => {
      const operation = this.operations.get(writer.name);
      if (key === 'manifest.json') this.judgeSwap(JSON.parse(body), operation);
      else if (body && !key.startsWith('history/')) this.judgeUpload(key, operation);
      this.checkObjects();
    };
  }

  begin(actor, details) {
    this.operations.set(actor.name, { name: actor.name, actor, landed: 0, ...details });
    return this.operations.get(actor.name);
  }

  checkOutcome(operation) {
    const { name, actor, kind, draft: id, part, files, attempts, result, error, landed } = operation;
    const expect = (condition, message) => demand(condition, 'wrong outcome', `${name} ${message}`);
    expect(!['internal', 'disk'].includes(error?.code ?? (error && 'internal')), `threw ${error?.stack}`);
    demand(error?.code !== 'integrity' || actor.misled, 'called damaged', `${name} said: ${error?.message}`);
    const { winners, end } = this.drafts.get(id) ?? {};
    if (kind === 'commit' && error && error.code !== 'outcome_unknown')
      expect(landed === 0, `reported ${error.code}, and moved a channel`);
    if (kind === 'commit' && result) {
      expect(result.version === end?.version, 'reported a version that was not committed');
      this.checkReceipts(operation, result.version);
      expect(landed === Number(result.changed), `reported changed=${result.changed}, and landed ${landed}`);
    }
    if (kind === 'commit' && error?.message.includes('purge'))
      expect(this.purged.has(this.drafts.get(id).base), 'was refused for a purge that did not touch its base');
    if (attempts && error?.message.includes('other content')) {
      const stored = [...winners.values()];
      expect(idOfAttempts(stored) !== idOfAttempts(attempts), 'refused the receipts of the attempts that were stored');
    }
    if (kind === 'abort' && result) expect(end === 'aborted', 'reported an abort that did not happen');
    // With lagging reads, an answer is only as fresh as the manifest that was read.
    if (kind !== 'add' || !result || actor.misled) return;
    const winner = winners.get(part);
    expect(winner, 'reported a part that the draft does not have');
    if (!end) expect(result.changed === (winner === operation), `reported changed=${result.changed}`);
    const isSame = idOf(winner.files) === idOf(files);
    expect(isSame || result.warnings.length > 0, 'did not say that other content stays');
  }

  private judgeUpload(key, operation) {
    const prefix = key.split('/', 2).join('/');
    this.written.set(prefix, new Set([...(this.written.get(prefix) ?? []), key]));
    const draft = this.drafts.get(operation?.draft);
    if (!key.endsWith('.part')) return;
    if (draft.end) return this.world.count('part after the end');
    demand(!draft.winners.has(operation.part), 'part replaced', `${operation.name} overwrote ${key}`);
    draft.winners.set(operation.part, operation);
  }

  private judgeSwap(next, operation) {
    const before = this.manifest;
    this.manifest = next;
    const { name, kind } = operation;
    demand(kind !== 'add', 'wrong writer', `${name}, a part, wrote the manifest`);
    const hasMoved = next.channels.latest?.release.sequence !== before?.channels.latest?.release.sequence;
    demand(!hasMoved || kind === 'publish' || kind === 'commit', 'wrong channel', `${name} moved a channel`);
    for (const { prefix, draft, expiresAt } of next.claims) {
      if (!draft || this.drafts.has(draft.id)) continue;
      const lent = draft.base ? [draft.base, ...(draft.base.lenders ?? [])].map((each) => each.prefix) : [];
      this.drafts.set(draft.id, {
        prefix,
        base: draft.base?.prefix,
        needs: [prefix, ...lent],
        expiresAt,
        winners: new Map(),
      });
    }
    const added = next.versions.find(({ prefix }) => !before?.versions.some((old) => old.prefix === prefix));
    if (added && operation.full)
      for (const prefix of this.written.keys()) if (prefix !== added.prefix) this.purged.add(prefix);
    if (hasMoved && kind === 'commit') {
      demand(!this.drafts.get(operation.draft).end, 'ended twice', `${name} committed a draft that had ended`);
      operation.landed++;
    }
    for (const [id, draft] of this.drafts) {
      if (draft.end || next.claims.some(({ prefix }) => prefix === draft.prefix)) continue;
      const isRecorded = next.endedDrafts?.some((ended) => ended.id === id);
      if (isRecorded && kind === 'commit') draft.end = this.judgeCommit(draft, operation);
      else draft.end = isRecorded ? 'aborted' : 'expired';
      const latestClock = operation.actor.runtime.now() + operation.actor.formerLead;
      demand(isRecorded || latestClock >= Date.parse(draft.expiresAt), 'lost object', `${name} ended a live draft`);
      this.world.count(`draft ${draft.end.version ? 'committed' : draft.end}`);
    }
    if (operation.result || operation.error) this.checkOutcome(operation);
  }

  private checkReceipts({ name, attempts }, version) {
    if (attempts) demand(idOfAttempts(attempts) === version, 'mixed attempts', `${name} took what no receipt names`);
  }

  private judgeCommit({ winners }, operation) {
    const { name, parts } = operation;
    demand(winners.size === parts, 'not whole', `${name} committed ${winners.size} of ${parts} parts`);
    const version = idOfAttempts([...winners.values()]);
    this.checkReceipts(operation, version);
    demand(this.manifest.channels.latest.release.version === version, 'not whole', `${name} committed other files`);
    return { version };
  }

  private checkObjects() {
    const retained = (this.manifest?.versions ?? []).flatMap((version) => [version, ...(version.lenders ?? [])]);
    const ofDrafts = [...this.drafts.values()].flatMap(({ end, needs }) => (end ? [] : needs));
    for (const prefix of [...retained.map((each) => each.prefix), ...ofDrafts])
      for (const key of this.written.get(prefix) ?? []) demand(this.store.at(key), 'lost object', `${key} is gone`);
  }
}
