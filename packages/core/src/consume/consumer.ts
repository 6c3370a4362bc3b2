import * as z from 'zod';
import { abortedError, hasCode, invalidInput, messageOf, SnapsetError } from '../errors';
import { MAX_HEARTBEAT_MS, reportKey } from '../format/report';
import { defaultValueOf, shapeOf } from '../input/option-shapes';
import { callbackOption, callOptions, parseOptions } from '../input/options';
import { encodePurpose } from '../local/conflicting-consumers';
import { FolderId } from '../local/folder-id';
import { Processes } from '../local/processes';
import type { Dataset } from '../manifest/dataset';
import { WATCH } from '../options';
import { childController } from '../runtime/concurrency';
import type { Runtime } from '../runtime/runtime';
import { Engine, type Notice } from './engine';
import { followingOf, openFolder, openSeed } from './options';
import { Reporter } from './reporter';
import { reportOf, statusOf } from './status';
import { StoreCollector } from './store-collector';
import type { Consumer, ConsumerEvent, ConsumerSettings, ConsumerStatus, Snapshot } from './types';

/** What the command gives a consumer besides the public settings. */
export interface InternalConsumerSettings {
  /** Awaited before each report, so that a consumer whose application is frozen in another process falls silent. */
  heartbeat?: (signal: AbortSignal) => Promise<void>;
}

const eventTypeSchema = z.enum(['switch', 'staged', 'repair', 'collect', 'waiting', 'error', 'warning']);

type Listener = (event: ConsumerEvent) => unknown;

const declared = shapeOf(WATCH);
const consumerOptions = {
  ...declared,
  dir: z.string(),
  onEvent: callbackOption<Listener>().optional(),
  onProgress: callOptions.onProgress,
  report: declared.report.refine(
    (name = '') => name.isWellFormed() && reportKey(name).length <= 250,
    'the name is too long',
  ),
  reportInterval: declared.reportInterval.refine((ms) => ms <= MAX_HEARTBEAT_MS, 'must be at most 1h'),
};

/** Throws if the options are wrong in themselves, whatever the folder holds. */
export function checkConsumerOptions(url: string, options: object): void {
  followingOf(url, parseOptions(consumerOptions, options));
}

/** The public object. */
export class PollingConsumer<T> implements Consumer<T> {
  private readonly engine: Engine<T>;
  private readonly runtime: Runtime;
  private readonly reporter: Reporter;
  private readonly listeners = new Set<Listener>();
  private readonly lifetime = childController().controller;
  private readonly refreshes = new Map<number, () => void>();
  private lastRefresh = 0;
  private starting: Promise<void> | undefined;
  private stopping: Promise<void> | undefined;

  constructor(
    dataset: Dataset,
    options: ConsumerSettings<T> & InternalConsumerSettings,
    private readonly onStopped: () => void = () => {},
  ) {
    const hooks = {
      load: callbackOption<NonNullable<typeof options.load>>().optional(),
      unload: callbackOption<NonNullable<typeof options.unload>>().optional(),
      afterSwitch: callbackOption<NonNullable<typeof options.afterSwitch>>().optional(),
      probe: callbackOption<NonNullable<typeof options.probe>>().optional(),
      heartbeat: callbackOption<NonNullable<typeof options.heartbeat>>().optional(),
    };
    const settings = parseOptions({ ...consumerOptions, ...hooks }, options);
    const { unload, afterSwitch, probe, probation, onProgress, interval, report } = settings;
    const { runtime } = dataset;
    const following = { ...followingOf(dataset.url, settings), reportName: report };
    const folder = openFolder(settings.dir, runtime);
    const purpose = encodePurpose(following);
    const processes = new Processes(folder, runtime, { purpose, reportName: report });
    const probationMs = probation ?? defaultValueOf(WATCH.probation);
    const warn = (what: string, cause: unknown): void => this.warn(what, cause);
    // With no `load`, T is Snapshot.
    const load = settings.load ?? ((snapshot: Snapshot) => snapshot as T);

    this.runtime = runtime;
    this.reporter = new Reporter(dataset.objects, runtime, {
      name: report,
      purpose,
      heartbeatMs: settings.reportInterval,
      processes,
      folderId: new FolderId(folder, runtime),
      content: () => reportOf(this.engine.state, runtime.now(), this.engine.sources.status()),
      confirmAlive: settings.heartbeat,
      warn,
    });
    this.engine = new Engine(dataset, {
      settings: {
        following,
        intervalMs: interval,
        hasAfterSwitch: afterSwitch !== undefined,
        hasProbe: probe !== undefined,
        probationMs,
        probeGraceMs: settings.probeGrace ?? Math.min(defaultValueOf(WATCH.probeGrace), probationMs / 2),
        triesEveryVersion: probe !== undefined || probation !== undefined,
        collects: settings.gc,
        maxStalenessMs: settings.maxStaleness,
      },
      options: settings,
      folder,
      seed: openSeed(settings.seed, runtime),
      purpose,
      processes,
      application: { load, unload, afterSwitch, probe, onProgress, warn, lifetime: this.lifetime.signal },
      reporter: this.reporter,
      collector: new StoreCollector(dataset, interval, { warn, emit: (event) => this.emit(event) }),
      notify: (notice) => this.onNotice(notice),
    });
    if (settings.onEvent) this.listeners.add(settings.onEvent);
  }

  async start({ signal }: { signal?: AbortSignal } = {}): Promise<void> {
    if (this.stopping) throw invalidInput('This consumer has been stopped', 'Create a new one.');
    if (this.engine.state.active) return;
    const { controller, detach } = childController(signal);
    const giveUp = (): void => controller.abort();
    this.lifetime.signal.addEventListener('abort', giveUp);
    let stopListening = (): void => {};
    const ready = new Promise<boolean>((resolve) => {
      stopListening = this.on('switch', () => resolve(true));
      if (controller.signal.aborted) resolve(false);
      controller.signal.addEventListener('abort', () => resolve(false));
    });
    this.starting ??= this.engine.start();
    const isReady = await ready;
    stopListening();
    detach();
    this.lifetime.signal.removeEventListener('abort', giveUp);
    if (isReady) return this.engine.effects.flushed;
    const { lastError } = this.status();
    await this.stop();
    if (!lastError) throw abortedError(controller.signal);
    throw new SnapsetError('aborted', `No version became ready: ${lastError.message}`, {
      hint: lastError.hint,
      cause: lastError,
    });
  }

  async use<R>(work: (value: T, snapshot: Snapshot) => R | Promise<R>): Promise<R> {
    const { active } = this.engine.state;
    if (active && !this.stopping) return this.engine.effects.versionOf(active.id).use(work);
    throw new SnapsetError('not_ready', this.stopping ? 'The consumer has been stopped' : 'No version is ready', {
      hint: 'Call use() after start() has resolved, and before stop().',
    });
  }

  async refresh(): Promise<ConsumerStatus> {
    if (!this.starting && !this.stopping)
      throw new SnapsetError('not_ready', 'The consumer has not been started', { hint: 'Call start() first.' });
    if (this.engine.state.phase === 'new') await this.starting;
    if (!this.stopping) {
      await new Promise<void>((resolve) => {
        this.refreshes.set(++this.lastRefresh, resolve);
        this.engine.dispatch({ type: 'refresh', id: this.lastRefresh });
      });
    }
    return this.status();
  }

  status(): ConsumerStatus {
    return { ...statusOf(this.engine.state, this.runtime.now()), sources: this.engine.sources.status() };
  }

  on<Type extends ConsumerEvent['type']>(
    type: Type,
    listener: (event: Extract<ConsumerEvent, { type: Type }>) => void,
  ): () => void {
    parseOptions({ type: eventTypeSchema }, { type });
    const filtered = (event: ConsumerEvent): unknown =>
      event.type === type && listener(event as Extract<ConsumerEvent, { type: Type }>);
    this.listeners.add(filtered);
    return () => this.listeners.delete(filtered);
  }

  stop(): Promise<void> {
    this.stopping ??= this.shutDown();
    return this.stopping;
  }

  /** For when the application has died in another process. To a rollout and a probation, this consumer then has too. */
  stopAsDead(): Promise<void> {
    this.reporter.fallSilent();
    return this.stop();
  }

  private async shutDown(): Promise<void> {
    this.engine.dispatch({ type: 'stop' });
    // If a listener called this, the effects of the event that it heard are still to be started.
    await Promise.resolve();
    this.lifetime.abort();
    await Promise.all([this.reporter.close(), this.engine.effects.close()]);
    for (const resolve of this.refreshes.values()) resolve();
    this.onStopped();
  }

  private onNotice(notice: Notice): void {
    if (notice.type === 'emit') this.emit(notice.event);
    if (notice.type !== 'answerRefresh') return;
    this.refreshes.get(notice.id)?.();
    this.refreshes.delete(notice.id);
  }

  private emit(event: ConsumerEvent): void {
    for (const listener of [...this.listeners]) {
      const call = async (): Promise<unknown> => listener(event);
      call().catch((error) => event.type === 'warning' || this.warn(`A listener for "${event.type}" threw`, error));
    }
  }

  private warn(what: string, cause: unknown): void {
    if (!hasCode(cause, 'aborted')) this.emit({ type: 'warning', message: `${what}: ${messageOf(cause)}` });
  }
}
