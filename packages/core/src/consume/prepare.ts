import { errorAdvisingChange, messageOf, SnapsetError, throwIfAborted } from '../errors';
import { shortId } from '../format/keys';
import type { Installer } from '../install/installer';
import type { LocalVersion } from '../install/local-version';
import type { Target } from '../local/record';
import { abortable, childController } from '../runtime/concurrency';
import type { CallOptions } from '../runtime/progress';
import { snapshotOf } from './snapshot';
import type { Upkeep } from './state';
import type { ConsumerSettings, Snapshot } from './types';

export interface Application<T> extends Pick<ConsumerSettings<T>, 'unload' | 'probe'>, Pick<CallOptions, 'onProgress'> {
  load: NonNullable<ConsumerSettings<T>['load']>;
  /** Aborts when the consumer stops. */
  lifetime: AbortSignal;
  warn(what: string, cause: unknown): void;
}

const MAX_FAILURE_LENGTH = 1000;

interface Value<T> {
  value: T;
  snapshot: Snapshot;
  /** Ends the tie between the load's signal and the consumer's lifetime. */
  detach(): void;
}

/** One version, from its download to its unloading. It does each step when told to, and can be discarded at any. */
export class Preparation<T> {
  /** Its switch moved `current`, which no other user of the folder had done already. */
  hasMovedLink = false;
  private local: LocalVersion | undefined;
  private loaded: Value<T> | undefined;
  private readonly work = childController().controller;
  private installing: Promise<unknown> = Promise.resolve();
  private users = 0;
  private onIdle = (): void => {};

  constructor(
    private readonly installer: Installer,
    private readonly application: Application<T>,
  ) {}

  get signal(): AbortSignal {
    return this.work.signal;
  }

  /** Returns the bytes that were fetched; nothing, if the files were there already. */
  install(target: Target, { offline = false, signal = this.signal } = {}): Promise<number | undefined> {
    const run = async (): Promise<number | undefined> => {
      const local = await this.installer.install(target, { signal, offline, onProgress: this.application.onProgress });
      // Only now, so that a version that failed to load is never without a hold, and its retry needs no download.
      this.local?.hold.release();
      this.local = local;
      return local.fetchedBytes;
    };
    const result = this.installing.then(run);
    this.installing = result.catch(() => {});
    return result;
  }

  async load(): Promise<void> {
    const { application } = this;
    const snapshot = snapshotOf(this.installed);
    // Once the load has ended, only stopping aborts its signal: the value may still be in use after a switch.
    const { controller, detach } = childController(application.lifetime);
    const load = async (): Promise<Value<T>> => ({
      value: await application.load(snapshot, { signal: controller.signal }),
      snapshot,
      detach,
    });
    const loading = load();
    try {
      const loaded = await abortable(loading, this.signal);
      throwIfAborted(this.signal);
      this.loaded = loaded;
    } catch (cause) {
      detach();
      if (this.signal.aborted) controller.abort();
      // A load that was given up is still unloaded if it ever ends.
      loading.then(
        (late) => this.unloadValue(late),
        () => {},
      );
      throw errorAdvisingChange(
        'rejected',
        `Version ${shortId(snapshot.version)} failed to load: ${messageOf(cause)}`,
        {
          hint: 'Publish a fix, or roll back.',
          cause,
        },
      );
    }
  }

  outlastBlocking(): void {
    this.local?.hold.outlastBlocking();
  }

  async assertIntact(): Promise<void> {
    const local = this.installed;
    if (await local.looksIntact({ thorough: false, signal: this.signal })) return;
    throw new SnapsetError('disk', `Version ${shortId(local.name)} was damaged while it waited for its switch`, {
      hint: 'It is fetched again; keep cleaners away from this folder.',
    });
  }

  /** Points `current` at it. Returns the error of a link that another consumer keeps elsewhere. */
  async switchTo(target: Target): Promise<{ dir: string; conflict?: SnapsetError }> {
    await this.installer.dateAfterCurrent(this.installed, this.signal);
    const { conflict, hasMoved = false } = await this.installer.link(target, this.signal);
    this.hasMovedLink = hasMoved;
    return { dir: this.installed.root, conflict };
  }

  /** Fetches again whatever was deleted or changed, and puts the link and the record right. */
  async repair(target: Target, options: { thorough: boolean; signal: AbortSignal }): Promise<Upkeep> {
    const { installer } = this;
    const { signal } = options;
    const isIntact = await this.installed.looksIntact(options);
    const fetchedBytes = isIntact ? undefined : await this.install(target, { signal });
    // A missing link cannot wait for the store. One that is elsewhere must: under an old record, this version would
    // look like an earlier release to whoever shares the folder, and be moved away from again.
    const restored = installer.isLinked() ? undefined : await installer.link(target, signal);
    await installer.updateRecord(this.installed, target, signal);
    const { conflict, movedFrom } = restored ?? (await installer.link(target, signal));
    return { fetchedBytes, conflict, relinkedFrom: movedFrom };
  }

  async use<R>(work: (value: T, snapshot: Snapshot) => R | Promise<R>): Promise<R> {
    const { value, snapshot } = this.loaded as Value<T>;
    this.outlastBlocking();
    this.users++;
    try {
      return await work(value, snapshot);
    } finally {
      if (--this.users === 0) this.onIdle();
    }
  }

  /** `signal` aborts when the probe has had its time. */
  async probe(signal: AbortSignal): Promise<SnapsetError | undefined> {
    const { version } = this.snapshot;
    const run = async (value: T, snapshot: Snapshot): Promise<unknown> =>
      this.application.probe?.(value, snapshot, { signal });
    try {
      if ((await this.use((value, snapshot) => abortable(run(value, snapshot), signal))) === false)
        throw new Error('it returned false');
      return undefined;
    } catch (cause) {
      const why = signal.aborted ? 'it did not end' : messageOf(cause).slice(0, MAX_FAILURE_LENGTH);
      return errorAdvisingChange('rejected', `Version ${shortId(version)} failed its probe: ${why}`, {
        hint: 'There is no version to go back to, so it stays. Publish a fix, or roll back.',
        cause,
      });
    }
  }

  get snapshot(): Snapshot {
    return (this.loaded as Value<T>).snapshot;
  }

  /** Nobody may start to use it after this call. The files stay held. */
  async unload(): Promise<void> {
    const { loaded } = this;
    this.loaded = undefined;
    if (this.users > 0) {
      await new Promise<void>((resolve) => {
        this.onIdle = resolve;
      });
    }
    if (loaded) await this.unloadValue(loaded);
  }

  /** Resolves once no download of it is writing to staging. */
  abort(): Promise<unknown> {
    this.work.abort();
    return this.installing;
  }

  async discard(): Promise<void> {
    await Promise.all([this.abort(), this.unload()]);
    this.local?.hold.release();
  }

  get installed(): LocalVersion {
    return this.local as LocalVersion;
  }

  private async unloadValue({ value, snapshot, detach }: Value<T>): Promise<void> {
    try {
      await this.application.unload?.(value, snapshot);
    } catch (error) {
      this.application.warn(`Version ${shortId(snapshot.version)} failed to unload`, error);
    }
    detach();
  }
}
