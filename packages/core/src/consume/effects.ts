import { flush } from '../disk/durable';
import { errorAdvisingChange, messageOf, throwIfAborted, toSnapsetError } from '../errors';
import { shortId } from '../format/keys';
import type { Installer } from '../install/installer';
import type { Processes } from '../local/processes';
import { recordPulledOver } from '../local/pulled-over';
import { localName } from '../local/record';
import type { SeenReleases } from '../local/seen-releases';
import { abortable, childController } from '../runtime/concurrency';
import { type Runtime, withDeadline } from '../runtime/runtime';
import type { Poller } from './poller';
import { type Application, Preparation } from './prepare';
import type { Reporter } from './reporter';
import type { Effect, Event } from './state';
import type { StoreCollector } from './store-collector';
import type { ConsumerSettings } from './types';

export interface Parts<T> {
  application: Application<T> & Pick<ConsumerSettings<T>, 'afterSwitch'>;
  installer: Installer;
  poller: Poller;
  seen: SeenReleases;
  processes: Processes;
  /** A `pull` has neither of these. */
  reporter?: Reporter;
  collector?: StoreCollector;
  runtime: Runtime;
  isTrusting: boolean;
  dispatch(event: Event): void;
}

type Work = Exclude<Effect, { type: 'emit' | 'answerRefresh' | 'endPull' }>;

/** Does what `plan` says, each thing apart from the others, and tells how it went as an event. It decides nothing. */
export class Effects<T> {
  /** The last switch, on its way to the disk. Nothing is deleted before it is there. */
  flushed: Promise<void> = Promise.resolve();
  private readonly versions = new Map<number, Preparation<T>>();
  private readonly running = new Set<Promise<void>>();
  /** Downloads that were aborted. The next one waits for them, so as to take over what they fetched. */
  private windingDown: Promise<unknown> = Promise.resolve();
  private upkeep: AbortController | undefined;
  private applying: AbortController | undefined;
  private failsToRemember = false;

  constructor(private readonly parts: Parts<T>) {}

  versionOf(id: number): Preparation<T> {
    const version = this.versions.get(id) ?? new Preparation(this.parts.installer, this.parts.application);
    this.versions.set(id, version);
    return version;
  }

  start(effect: Work): void {
    const task: Promise<void> = this.run(effect)
      .then((event) => event && this.parts.dispatch(event))
      .finally(() => this.running.delete(task));
    this.running.add(task);
  }

  /** Aborts everything, waits for every `use`, and unloads. */
  async close(): Promise<void> {
    this.parts.poller.close();
    this.upkeep?.abort();
    this.applying?.abort();
    for (const id of [...this.versions.keys()]) this.start({ type: 'discard', id });
    await Promise.all([...this.running]);
    await this.flushed;
  }

  /** Runs one effect. It never rejects, because a failure is an event too. */
  private async run(effect: Work): Promise<Event | undefined> {
    const { processes, collector, application } = this.parts;
    switch (effect.type) {
      case 'poll':
        return this.poll(effect);
      case 'remember':
        return this.remember(effect);
      case 'install':
        return this.step(effect.id, async (version) => {
          await this.windingDown;
          const fetchedBytes = await version.install(effect.target, { offline: effect.offline });
          return { type: 'installed', id: effect.id, fetchedBytes };
        });
      case 'load':
        return this.step(effect.id, (version) => this.load(version, effect));
      case 'check':
        return this.check(effect.id);
      case 'switch':
        return this.step(effect.id, (version) => this.switchTo(version, effect));
      case 'repair':
        return this.repair(effect);
      case 'apply':
        return this.apply(effect);
      case 'abortApply':
        this.applying?.abort();
        return undefined;
      case 'probe':
        return this.probe(effect);
      case 'saveTrial':
      case 'forgetTrial':
        return this.recordTrial(effect);
      case 'recordRunning':
        processes.update({ running: effect.running });
        return undefined;
      case 'discard':
        return this.discard(effect.id);
      case 'unload':
        await this.versionOf(effect.id).unload();
        return undefined;
      case 'sweep':
        return this.sweep(effect);
      case 'collect':
        await collector?.consider(effect.manifest, application.lifetime);
        return { type: 'collected' };
    }
  }

  private async step(id: number, work: (version: Preparation<T>) => Promise<Event>): Promise<Event> {
    try {
      return await work(this.versionOf(id));
    } catch (error) {
      return { type: 'failed', id, error: toSnapsetError(error) };
    }
  }

  private async poll({ poll, ...request }: Work & { type: 'poll' }): Promise<Event> {
    const { poller, seen, processes } = this.parts;
    const answer = await poller.poll(request);
    if (processes.hasSocketsToTry()) await processes.trySockets();
    return { type: 'polled', poll, ...answer, seen: seen.recall() };
  }

  private async load(version: Preparation<T>, { id, reportsFirst }: Work & { type: 'load' }): Promise<Event> {
    if (reportsFirst) await this.parts.reporter?.flush();
    throwIfAborted(version.signal);
    // A synchronous load stops the heartbeat of every hold, and not only its own.
    for (const each of this.versions.values()) each.outlastBlocking();
    await version.load();
    return { type: 'loaded', id };
  }

  private async check(id: number): Promise<Event | undefined> {
    try {
      await this.versionOf(id).assertIntact();
      return undefined;
    } catch (error) {
      return { type: 'damaged', id, error: toSnapsetError(error) };
    }
  }

  private async switchTo(
    version: Preparation<T>,
    { id, target, recheck, pulledOver }: Work & { type: 'switch' },
  ): Promise<Event> {
    const { installer, application } = this.parts;
    this.upkeep?.abort();
    if (recheck) await version.assertIntact();
    const switched = await version.switchTo(target);
    recordPulledOver(installer.folder, target, pulledOver);
    // Not awaited, so that no wait for the disk stands between a cut-over's time and the switch.
    this.flushed = flush(installer.folder.root).catch((error) => application.warn('The switch was not flushed', error));
    return { type: 'switched', id, ...switched };
  }

  private async repair({ id, target, thorough }: Work & { type: 'repair' }): Promise<Event | undefined> {
    this.upkeep = childController().controller;
    const { signal } = this.upkeep;
    const outcome = await this.versionOf(id).repair(target, { thorough, signal }).catch(toSnapsetError);
    return signal.aborted ? undefined : { type: 'repaired', id, outcome };
  }

  private async apply({ id, previous }: Work & { type: 'apply' }): Promise<Event | undefined> {
    this.applying = childController().controller;
    const { signal } = this.applying;
    const { snapshot } = this.versionOf(id);
    const run = async (): Promise<unknown> => this.parts.application.afterSwitch?.(snapshot, { signal, previous });
    const error = await abortable(run(), signal).then(
      () => undefined,
      (cause) =>
        errorAdvisingChange(
          'rejected',
          `The application has not taken up ${shortId(snapshot.version)}: ${messageOf(cause)}`,
          {
            hint: 'This is tried again. If the version is at fault, publish a fix or roll back.',
            cause,
          },
        ),
    );
    return signal.aborted ? undefined : { type: 'applied', id, error };
  }

  private async probe({ id, patienceMs }: Work & { type: 'probe' }): Promise<Event | undefined> {
    const version = this.versionOf(id);
    const error = await withDeadline(this.parts.runtime, patienceMs, version.signal, (signal) => version.probe(signal));
    return version.signal.aborted ? undefined : { type: 'probed', id, error };
  }

  private recordTrial({ type, trial }: Work & { type: 'saveTrial' | 'forgetTrial' }): undefined {
    const { trials } = this.parts.installer.folder;
    const isRunningElsewhere = (): boolean =>
      this.parts.processes.others().some(({ running }) => running.some(({ name }) => name === localName(trial.target)));
    try {
      if (type === 'saveTrial') trials.save(trial);
      else if (!isRunningElsewhere()) trials.remove(trial);
    } catch (error) {
      this.parts.application.warn('The probation was not recorded, so a restart will not know of it', error);
    }
  }

  private async discard(id: number): Promise<Event> {
    const version = this.versionOf(id);
    this.versions.delete(id);
    this.windingDown = Promise.all([this.windingDown, version.abort()]).then(() => {});
    await version.discard();
    return { type: 'released' };
  }

  private async sweep({ spare, staging }: Work & { type: 'sweep' }): Promise<Event> {
    const { installer } = this.parts;
    await this.flushed;
    const { removed, warnings } = await installer.sweepVersions(spare);
    return {
      type: 'swept',
      removed,
      warnings: staging ? [...warnings, ...(await installer.sweepStaging())] : warnings,
    };
  }

  /** A full disk must not keep a worker from following its channel, so this is a warning, and is given once. */
  private async remember({ target, isFromManifest }: Work & { type: 'remember' }): Promise<undefined> {
    const { seen, isTrusting, application } = this.parts;
    try {
      await seen.remember(target, isTrusting && isFromManifest);
      this.failsToRemember = false;
    } catch (error) {
      if (!this.failsToRemember) application.warn('The newest sequence number was not saved', error);
      this.failsToRemember = true;
    }
  }
}
