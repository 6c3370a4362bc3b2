import { flush } from '../disk/durable';
import { messageOf, SnapsetError, throwIfAborted } from '../errors';
import { shortId } from '../format/keys';
import type { LocalVersion } from '../install/local-version';
import type { Folder } from '../local/folder';
import { isLater } from '../local/record';
import { abortable, serialQueue } from '../runtime/concurrency';
import type { Runtime } from '../runtime/runtime';
import type { Journal } from './journal';
import { Slot, snapshotOf } from './slot';
import type { ConsumerSettings } from './types';

/** Timers drift from the wall clock over long waits, so a cut-over is approached in steps. */
const LONGEST_WAIT_MS = 10_000;

/** The active version and the staged one: loading, switching at the right moment, and unloading. */
export class Slots<T> {
  active: Slot<T> | undefined;
  staged: Slot<T> | undefined;
  onCutOverMissed = (): void => {};
  private cancelCutOver = (): void => {};
  private readonly switches = serialQueue();
  private readonly disposals = new Set<Promise<void>>();

  constructor(
    private readonly folder: Folder,
    private readonly runtime: Runtime,
    private readonly hooks: Required<Pick<ConsumerSettings<T>, 'load'>> & Pick<ConsumerSettings<T>, 'unload'>,
    private readonly journal: Journal,
  ) {}

  async load(local: LocalVersion, signal: AbortSignal): Promise<Slot<T>> {
    const snapshot = snapshotOf(local);
    const load = async (): Promise<Slot<T>> => new Slot(local, snapshot, await this.hooks.load(snapshot, { signal }));
    const loading = load();
    try {
      return await abortable(loading, signal);
    } catch (cause) {
      // A load that outlives the consumer is still unloaded when it ends.
      loading.then(
        (late) => this.dispose(late),
        () => {},
      );
      throwIfAborted(signal);
      throw new SnapsetError('rejected', `Version ${shortId(snapshot.version)} failed to load: ${messageOf(cause)}`, {
        hint: 'Publish a fix, or roll back.',
        cause,
      });
    }
  }

  /** Takes the slot over: it becomes the active one, or is disposed of. */
  activate(slot: Slot<T>): Promise<void> {
    if (slot === this.staged) this.takeStaged();
    return this.switches(async () => {
      const previous = this.active;
      // A cut-over may have come while this one was still loading.
      if (isLater(previous?.target, slot.target)) return this.dispose(slot);
      try {
        await this.folder.activate(slot.target, this.runtime.now());
      } catch (error) {
        this.dispose(slot);
        throw error;
      }
      this.active = slot;
      this.journal.switched(slot.target, slot.snapshot.dir);
      if (previous) this.dispose(previous);
      await flush(this.folder.root);
    });
  }

  /** Sets what to switch to at its `activateAt`. The timer does not depend on polls, which may be slow or failing. */
  stage(slot: Slot<T> | undefined): void {
    const dropped = this.takeStaged();
    if (dropped && dropped !== slot) this.dispose(dropped);
    if (!slot) return;
    this.staged = slot;
    this.journal.staged(slot.target);
    const approach = (): void => {
      const remaining = Date.parse(slot.target.release?.activateAt ?? '') - this.runtime.now();
      if (remaining > 0) this.cancelCutOver = this.runtime.setTimer(Math.min(remaining, LONGEST_WAIT_MS), approach);
      else this.cutOver(slot).catch((error) => this.journal.failed(error, slot.target));
    };
    approach();
  }

  /** Waits for a switch that is under way. */
  settled(): Promise<void> {
    return this.switches(() => {});
  }

  async close(): Promise<void> {
    this.stage(undefined);
    await this.settled();
    if (this.active) this.dispose(this.active);
    this.active = undefined;
    await Promise.all(this.disposals);
  }

  private async cutOver(slot: Slot<T>): Promise<void> {
    const intact = await slot.local.looksIntact(false);
    if (this.staged !== slot) return;
    if (intact) return this.activate(slot);
    this.stage(undefined);
    this.onCutOverMissed();
    throw new SnapsetError(
      'disk',
      `Version ${shortId(slot.snapshot.version)} was damaged while it waited for its cut-over`,
      { hint: 'It is fetched again; keep cleaners away from this folder.' },
    );
  }

  private takeStaged(): Slot<T> | undefined {
    const { staged } = this;
    this.cancelCutOver();
    this.staged = undefined;
    if (staged) this.journal.staged(undefined);
    return staged;
  }

  private dispose(slot: Slot<T>): void {
    const unload = async (): Promise<void> => {
      await slot.idle();
      await this.hooks.unload?.(slot.value, slot.snapshot);
    };
    const disposal: Promise<void> = unload()
      .catch((error) => this.journal.warn(`Version ${shortId(slot.snapshot.version)} failed to unload`, error))
      .finally(() => {
        slot.local.release();
        this.disposals.delete(disposal);
      });
    this.disposals.add(disposal);
  }
}
