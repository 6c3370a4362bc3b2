import { hasCode, throwIfAborted } from '../errors';
import { channelOf, type Manifest } from '../format/manifest';
import type { LocalVersion } from '../install/local-version';
import { isSameTarget, localName, type Target } from '../local/record';
import type { CallOptions } from '../runtime/progress';
import { backoff, type Runtime } from '../runtime/runtime';
import type { Journal } from './journal';
import { installLastGood } from './last-good';
import type { Workplace } from './options';
import { notLiveYet } from './select';
import type { Slot } from './slot';
import type { Slots } from './slots';

const LONGEST_RETRY_MS = 5 * 60_000;

/** A version that could not be fetched or loaded. Polls go on at their pace, since the next release may be the fix. */
interface Setback {
  target: Target;
  error: unknown;
  failures: number;
  retryAt: number;
}

type Role = 'live' | 'next' | 'mend';

/** Brings a consumer's slots into line with one manifest. */
export class Updater<T> {
  private readonly setbacks = new Map<Role, Setback>();
  /** Downloads that failed to load, held so that the next try needs no download. */
  private readonly unloaded = new Map<string, LocalVersion>();
  private readonly diskStart = { tries: 0, retryAt: 0 };

  constructor(
    private readonly place: Workplace,
    private readonly runtime: Runtime,
    private readonly slots: Slots<T>,
    private readonly journal: Journal,
    private readonly call: CallOptions & { signal: AbortSignal },
    private readonly firstRetryMs: number,
  ) {}

  /** Infinite if nothing has failed. */
  get msUntilRetry(): number {
    return Math.min(...[...this.setbacks.values()].map(({ retryAt }) => retryAt)) - this.runtime.elapsed();
  }

  /** `eager` skips every back-off. Returns the release that is scheduled, if there is one. */
  async update(manifest: Manifest, eager: boolean): Promise<Target | undefined> {
    const { slots, journal } = this;
    // Only a removal raises the floor to a staged release's number; an old manifest may also lack the channel.
    const removed = !channelOf(manifest, this.place.settings.channel);
    if (removed && (manifest.sequenceFloor ?? 0) >= (slots.staged?.target.release?.sequence ?? 0))
      slots.stage(undefined);
    const { live, next, stale } = await this.place.selector.select(manifest, this.runtime.now());
    if (stale) {
      journal.ignoring('The store serves an older manifest than this folder has seen');
      await this.mendActive(slots.active, eager);
      return slots.staged?.target;
    }
    await slots.settled();

    // First, so that a cancelled cut-over cannot fire during a download.
    const wanted = [live, next].map((target) => target && localName(target));
    if (slots.staged && !wanted.includes(slots.staged.local.name)) slots.stage(undefined);
    for (const name of [...this.unloaded.keys()]) if (!wanted.includes(name)) this.letGo(name);

    await this.attempt('live', live, eager, (target) => this.goLive(target, eager));
    if (!this.setbacks.has('live') && slots.active) journal.synced(slots.active.target);
    await this.attempt('next', next, eager, (target) => this.stage(target, eager));
    // The active version is looked after even while its successor cannot be had.
    await this.mendActive(live && !this.setbacks.has('live') ? undefined : slots.active, eager);

    const [setback] = this.setbacks.values();
    if (setback) journal.stillFailing(setback.error, setback.target);
    else if (!slots.active && next) journal.waiting(notLiveYet(next).message);
    else journal.recovered();
    return next;
  }

  /** For a start when the channel's version cannot be had. */
  async startFromDisk(eager: boolean): Promise<void> {
    if (!eager && this.runtime.elapsed() < this.diskStart.retryAt) return;
    // Each try hashes the whole version, so they back off like any other.
    const { diskStart, runtime } = this;
    diskStart.retryAt = runtime.elapsed() + backoff(runtime, ++diskStart.tries, this.firstRetryMs, LONGEST_RETRY_MS);
    const local = await installLastGood(this.place, this.call);
    if (local) await this.slots.activate(await this.load(local));
  }

  async sweep(): Promise<void> {
    const { installer } = this.place;
    const removed = await installer.sweepVersions();
    if (removed.length > 0) this.journal.emit({ type: 'collect', where: 'local', removed });
    if (this.setbacks.size === 0 && !this.journal.status().lastError) await installer.sweepStaging();
  }

  close(): void {
    for (const name of [...this.unloaded.keys()]) this.letGo(name);
  }

  private async attempt(
    role: Role,
    target: Target | undefined,
    eager: boolean,
    work: (target: Target) => Promise<void>,
  ): Promise<void> {
    const earlier = this.setbacks.get(role);
    const repeated = target && isSameTarget(earlier?.target, target) ? earlier : undefined;
    if (repeated && !eager && this.runtime.elapsed() < repeated.retryAt) return;
    this.setbacks.delete(role);
    if (!target) return;
    try {
      await work(target);
    } catch (error) {
      throwIfAborted(this.call.signal);
      const failures = (repeated?.failures ?? 0) + 1;
      // A store that was down should be tried again soon after it is back; a broken version can wait longer.
      const longest = hasCode(error, 'unreachable', 'access_denied') ? 8 * this.firstRetryMs : LONGEST_RETRY_MS;
      const retryAt = this.runtime.elapsed() + backoff(this.runtime, failures, this.firstRetryMs, longest);
      this.setbacks.set(role, { target, error, failures, retryAt });
      this.journal.failed(error, target);
    }
  }

  private mendActive(slot: Slot<T> | undefined, eager: boolean): Promise<void> {
    return this.attempt('mend', slot?.target, eager, () => this.mend(slot as Slot<T>, eager));
  }

  private async goLive(target: Target, eager: boolean): Promise<void> {
    const { slots } = this;
    const name = localName(target);
    if (slots.active?.local.name === name) return this.keepActive(slots.active, target, eager);
    const { staged } = slots;
    if (staged?.local.name === name && !isSameTarget(staged.target, target)) await this.retarget(staged, target, eager);
    if (staged?.local.name !== name) return slots.activate(await this.load(await this.install(target)));
    if (slots.staged === staged) await slots.activate(staged);
  }

  private async keepActive(slot: Slot<T>, target: Target, eager: boolean): Promise<void> {
    const moved = !isSameTarget(slot.target, target);
    await this.retarget(slot, target, eager);
    if (moved && slot === this.slots.active) await this.place.folder.activate(target, this.runtime.now());
  }

  private async stage(target: Target, eager: boolean): Promise<void> {
    const { slots } = this;
    const name = localName(target);
    // The same content again: there is nothing to cut over to.
    if (slots.active?.local.name === name) return;
    const { staged } = slots;
    if (staged?.local.name !== name) return slots.stage(await this.load(await this.install(target)));
    const rescheduled = !isSameTarget(staged.target, target);
    await this.retarget(staged, target, eager);
    if (rescheduled && slots.staged === staged) slots.stage(staged);
  }

  private retarget(slot: Slot<T>, target: Target, eager: boolean): Promise<void> {
    slot.target = target;
    return this.mend(slot, eager);
  }

  /** Fetches again whatever was purged or changed, and brings the version's record up to date. */
  private mend(slot: Slot<T>, eager: boolean): Promise<void> {
    // As a use of the slot, so that a cut-over meanwhile does not dispose of it under us.
    return slot.use(async () => {
      const { folder } = this.place;
      const before = slot.local;
      if (!isSameTarget(before.contents.target, slot.target) || !(await before.looksIntact(eager, this.call.signal))) {
        slot.local = await this.install(slot.target);
        before.release();
        if (slot.local.contents.fetchedBytes !== undefined)
          this.journal.emit({ type: 'repair', version: slot.snapshot.version });
      }
      if (slot === this.slots.active && folder.currentName() === undefined)
        await folder.activate(slot.target, this.runtime.now());
    });
  }

  private async install(target: Target): Promise<LocalVersion> {
    const local = await this.place.installer.install(target, this.call);
    this.journal.count('fetchedBytes', local.contents.fetchedBytes ?? 0);
    return local;
  }

  private async load(local: LocalVersion): Promise<Slot<T>> {
    this.letGo(local.name);
    try {
      return await this.slots.load(local, this.call.signal);
    } catch (error) {
      this.unloaded.set(local.name, local);
      throw error;
    }
  }

  private letGo(name: string): void {
    this.unloaded.get(name)?.release();
    this.unloaded.delete(name);
  }
}
