// What the manual says that channels serve and that a dataset retains. It imports nothing from snapset, and is told
// only what each operator asked for, when by their clock, and the names of each new prefix and its lenders.

/** A version in one prefix. `patchOf` has the ids under a patch, oldest first. */
type Copy = { id: string; prefix: string; lenders: string[]; patchOf?: string[]; supersededAt?: number };
type Offer = { copy: Copy; at?: number };

class ChannelModel {
  live: Copy | undefined;
  /** It stays here after its time, until the next move: whether that time has come depends on who asks. */
  scheduled: Offer | undefined;
  pinned = false;
  waitsForUnpin: Offer | undefined;
  /** Everything that workers were ever told to run, in order. */
  readonly turns: { id: string; from?: number; withdrawnIn?: number }[] = [];
  private earlier: string[] = [];
  private readonly rolledBack = new Set<string>();

  get newest() {
    return this.scheduled?.copy ?? this.live;
  }

  /** What a publisher builds on. */
  get tip() {
    return this.waitsForUnpin ?? this.scheduled ?? (this.live && { copy: this.live });
  }

  isPending(now) {
    return this.scheduled?.at > now;
  }

  serving(now) {
    return this.isPending(now) ? this.live : this.newest;
  }

  names(copy) {
    return [this.live, this.scheduled?.copy, this.waitsForUnpin?.copy].includes(copy);
  }

  rollbackTarget(now) {
    if (this.isPending(now)) return this.live?.id;
    const before = this.scheduled && this.live ? [...this.earlier, this.live.id] : this.earlier;
    return before.findLast((id) => id !== this.newest.id);
  }

  /** Where `rollback` goes once any schedule has been cancelled. */
  beforeServing(now) {
    return this.isPending(now) ? this.earlier.findLast((id) => id !== this.live?.id) : this.rollbackTarget(now);
  }

  offer(offer, now, revision) {
    const { id } = offer.copy;
    if (this.pinned && id !== this.newest.id) {
      if (!this.hasWithdrawnFiles(offer.copy)) this.waitsForUnpin = offer;
      return;
    }
    const keepsTime = id === this.newest?.id && (this.pinned || !this.isPending(now));
    if (id !== this.newest?.id) this.rolledBack.clear();
    this.waitsForUnpin = undefined;
    this.move(keepsTime ? { ...offer, at: this.scheduled?.at } : offer, now, revision);
  }

  rollBack(copy, pin, now, revision) {
    const { id } = this.newest;
    const cancels = this.isPending(now);
    if (id !== copy.id) this.rolledBack.add(id);
    if (!cancels) {
      const other = this.turns.findLastIndex((turn) => turn.id !== id);
      for (const turn of this.turns.slice(other + 1)) turn.withdrawnIn ??= revision;
    }
    this.move({ copy }, now, revision);
    if (!cancels) this.earlier = this.earlier.slice(0, this.earlier.lastIndexOf(copy.id));
    this.rolledBack.delete(copy.id);
    if (this.waitsForUnpin && this.hasWithdrawnFiles(this.waitsForUnpin.copy)) this.waitsForUnpin = undefined;
    this.pinned ||= pin;
  }

  pin(now, revision) {
    this.pinned = true;
    if (!this.isPending(now)) return;
    this.waitsForUnpin = this.scheduled;
    this.move({ copy: this.live }, now, revision);
  }

  unpin(now, revision) {
    this.pinned = false;
    if (this.waitsForUnpin) this.offer(this.waitsForUnpin, now, revision);
  }

  private hasWithdrawnFiles({ id, patchOf = [] }: Copy) {
    const notServed = patchOf.slice(patchOf.lastIndexOf(this.newest.id) + 1);
    return [...notServed, id].some((each) => this.rolledBack.has(each));
  }

  private move({ copy, at }: Offer, now, revision) {
    if (this.isPending(now)) {
      this.turns.at(-1).withdrawnIn = revision;
      // Whoever switched early comes back.
      if (this.live) this.turns.push({ id: this.live.id });
    } else if (this.scheduled) {
      this.goLive(this.scheduled.copy);
      // The manifest now says that it is live, whatever a worker's clock does.
      this.turns.at(-1).from = undefined;
    }
    this.scheduled = at > now ? { copy, at } : undefined;
    if (!this.scheduled) this.goLive(copy);
    this.turns.push({ id: copy.id, from: this.scheduled?.at });
  }

  private goLive(copy) {
    if (this.live && this.live.id !== copy.id) this.earlier.push(this.live.id);
    this.live = copy;
  }
}

export class Model {
  readonly channels = new Map<string, ChannelModel>();
  /** Oldest first. One leaves only when the referee has agreed that it may. */
  copies: Copy[] = [];

  constructor(private readonly policy: { keep: number; grace: number }) {}

  channel(name) {
    if (!this.channels.has(name)) this.channels.set(name, new ChannelModel());
    return this.channels.get(name);
  }

  newestCopyOf(id) {
    return this.copies.findLast((copy) => copy.id === id);
  }

  /** All that must stay whole. */
  prefixes() {
    return this.copies.flatMap(({ prefix, lenders }) => [prefix, ...lenders]);
  }

  /** An operation has landed. `added` is the copy that it committed, if any. */
  apply({ kind, channel: name, version, activateIn, patch, pin }, now, revision, added) {
    const channel = this.channel(name);
    const { tip } = channel;
    const asked = activateIn === undefined ? undefined : now + activateIn;
    if (added) this.copies.push(added);
    if (added && patch && tip) added.patchOf = [...(tip.copy.patchOf ?? []), tip.copy.id];
    if (kind === 'publish') {
      const copy = added ?? tip.copy;
      const inherits = (patch || copy.id === tip?.copy.id) && tip?.at > now;
      channel.offer({ copy, at: asked ?? (inherits ? tip?.at : undefined) }, now, revision);
    }
    if (kind === 'promote') {
      const copy = this.newestCopyOf(version);
      channel.offer({ copy, at: asked }, now, revision);
    }
    if (kind === 'rollback') channel.rollBack(this.newestCopyOf(channel.rollbackTarget(now)), pin, now, revision);
    if (kind === 'pin') channel.pin(now, revision);
    if (kind === 'unpin') channel.unpin(now, revision);
    for (const copy of this.copies) copy.supersededAt = this.isNamed(copy) ? undefined : (copy.supersededAt ?? now);
  }

  /** Why a copy must stay, by the clock of whoever wants it gone. Reports are the referee's to add. */
  whyRetained(copy, now) {
    if (this.isNamed(copy)) return 'channel';
    if (this.copies.slice(-this.policy.keep).includes(copy)) return 'keep';
    const goesBackTo = (channel) => channel.newest && this.newestCopyOf(channel.beforeServing(now)) === copy;
    const isTarget = [...this.channels.values()].some(goesBackTo);
    if (isTarget && this.policy.keep > 1) return 'rollback target';
    if (this.policy.grace === 0 || copy.supersededAt + this.policy.grace <= now) return undefined;
    return isTarget ? 'rollback target' : 'grace';
  }

  private isNamed(copy) {
    return [...this.channels.values()].some((channel) => channel.names(copy));
  }
}
