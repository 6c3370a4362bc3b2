import * as z from 'zod';
import { abortedError, hasCode, invalidInput, messageOf, SnapsetError } from '../errors';
import { MAX_HEARTBEAT_MS, reportKey } from '../format/report';
import { callbackOption, callOptions, flagOption, parseOptions, positiveDurationOption } from '../input/options';
import { Installer } from '../install/installer';
import { encodePurpose } from '../local/rivals';
import { SeenReleases } from '../local/seen-releases';
import type { Dataset } from '../manifest/dataset';
import { childController } from '../runtime/concurrency';
import type { Runtime } from '../runtime/runtime';
import { Effects } from './effects';
import { followingOf, followOptions, openFolder, openSeed } from './options';
import { plan } from './plan';
import { Poller } from './poller';
import { Reporter } from './reporter';
import { type Effect, type Event, initialState, type State } from './state';
import { reportOf, statusOf } from './status';
import { StoreCollector } from './store-collector';
import type { Consumer, ConsumerEvent, ConsumerSettings, ConsumerStatus, Snapshot } from './types';

const eventTypeSchema = z.enum(['switch', 'staged', 'repair', 'collect', 'waiting', 'error', 'warning']);

type Listener = (event: ConsumerEvent) => unknown;

const consumerOptions = {
  ...followOptions,
  dir: z.string(),
  onEvent: callbackOption<Listener>().optional(),
  onProgress: callOptions.onProgress,
  interval: positiveDurationOption.default(10_000),
  gc: flagOption,
  report: z
    .string()
    .min(1)
    .refine((name) => name.isWellFormed() && reportKey(name).length <= 250, 'the name is too long')
    .optional(),
  reportInterval: positiveDurationOption.refine((ms) => ms <= MAX_HEARTBEAT_MS, 'must be at most 1h').default(60_000),
  maxStaleness: positiveDurationOption.optional(),
  probation: positiveDurationOption.optional(),
};

const DEFAULT_PROBATION_MS = 300_000;

/** The public object: one queue of events, which `plan` turns into effects. */
export class PollingConsumer<T> implements Consumer<T> {
  private state: State;
  private readonly queue: Event[] = [];
  private readonly runtime: Runtime;
  private readonly effects: Effects<T>;
  private readonly seen: SeenReleases;
  private readonly reporter: Reporter | undefined;
  private readonly listeners = new Set<Listener>();
  private readonly lifetime = childController().controller;
  private readonly refreshes = new Map<number, () => void>();
  private lastRefresh = 0;
  private cancelTimer = (): void => {};
  private stopping: Promise<void> | undefined;

  constructor(
    dataset: Dataset,
    options: ConsumerSettings<T>,
    private readonly onStopped: () => void = () => {},
  ) {
    const hooks = {
      load: callbackOption<NonNullable<typeof options.load>>().optional(),
      unload: callbackOption<NonNullable<typeof options.unload>>().optional(),
      afterSwitch: callbackOption<NonNullable<typeof options.afterSwitch>>().optional(),
      probe: callbackOption<NonNullable<typeof options.probe>>().optional(),
    };
    const settings = parseOptions({ ...consumerOptions, ...hooks }, options);
    const { unload, afterSwitch, probe, probation, onProgress, interval, report } = settings;
    const { localGrace, maxSize, deleteForeign, rehash } = settings;
    const { runtime } = dataset;
    const following = { ...followingOf(dataset.url, settings), reportName: report };
    const [folder, seed] = [openFolder(settings.dir, runtime), openSeed(settings.seed, runtime)];
    const warn = (what: string, cause: unknown): void => this.warn(what, cause);
    // With no `load`, T is Snapshot.
    const load = settings.load ?? ((snapshot: Snapshot) => snapshot as T);

    this.runtime = runtime;
    this.seen = new SeenReleases(folder, seed);
    this.state = initialState({
      following,
      intervalMs: interval,
      hasAfterSwitch: afterSwitch !== undefined,
      hasProbe: probe !== undefined,
      probationMs: probation ?? DEFAULT_PROBATION_MS,
      triesEveryVersion: probe !== undefined || probation !== undefined,
      collects: settings.gc,
      maxStalenessMs: settings.maxStaleness,
    });
    this.effects = new Effects({
      application: { load, unload, afterSwitch, probe, onProgress, warn, lifetime: this.lifetime.signal },
      installer: new Installer(dataset, {
        folder,
        seed,
        purpose: encodePurpose(following),
        localGrace,
        maxSize,
        deleteForeign,
        rehash,
        leaveACore: true,
      }),
      poller: new Poller(dataset, {
        hint: () => this.dispatch({ type: 'hint' }),
        overheard: (manifest) => this.dispatch({ type: 'overheard', manifest, seen: this.seen.recall() }),
      }),
      seen: this.seen,
      collector: new StoreCollector(dataset, interval, { warn, emit: (event) => this.emit(event) }),
      runtime,
      isTrusting: following.trust.length > 0,
      dispatch: (event) => this.dispatch(event),
    });
    const content = (): ReturnType<typeof reportOf> => reportOf(this.state, runtime.now());
    this.reporter = report
      ? new Reporter(dataset.objects, runtime, { name: report, heartbeatMs: settings.reportInterval, content, warn })
      : undefined;
    if (settings.onEvent) this.listeners.add(settings.onEvent);
  }

  async start({ signal }: { signal?: AbortSignal } = {}): Promise<void> {
    if (this.stopping) throw invalidInput('This consumer has been stopped', 'Create a new one.');
    if (this.state.active) return;
    const { controller, detach } = childController(signal);
    const giveUp = (): void => controller.abort();
    this.lifetime.signal.addEventListener('abort', giveUp);
    let stopListening = (): void => {};
    const ready = new Promise<boolean>((resolve) => {
      stopListening = this.on('switch', () => resolve(true));
      if (controller.signal.aborted) resolve(false);
      controller.signal.addEventListener('abort', () => resolve(false));
    });
    if (this.state.phase === 'new') this.dispatch({ type: 'start', seen: this.seen.recall() });
    const isReady = await ready;
    stopListening();
    detach();
    this.lifetime.signal.removeEventListener('abort', giveUp);
    if (isReady) return this.effects.flushed;
    const { lastError } = this.status();
    await this.stop();
    if (!lastError) throw abortedError(controller.signal);
    throw new SnapsetError('aborted', `No version became ready: ${lastError.message}`, {
      hint: lastError.hint,
      cause: lastError,
    });
  }

  async use<R>(work: (value: T, snapshot: Snapshot) => R | Promise<R>): Promise<R> {
    const { active } = this.state;
    if (active && !this.stopping) return this.effects.versionOf(active.id).use(work);
    throw new SnapsetError('not_ready', this.stopping ? 'The consumer has been stopped' : 'No version is ready', {
      hint: 'Call use() after start() has resolved, and before stop().',
    });
  }

  async refresh(): Promise<ConsumerStatus> {
    if (this.state.phase === 'new')
      throw new SnapsetError('not_ready', 'The consumer has not been started', { hint: 'Call start() first.' });
    if (!this.stopping) {
      await new Promise<void>((resolve) => {
        this.refreshes.set(++this.lastRefresh, resolve);
        this.dispatch({ type: 'refresh', id: this.lastRefresh });
      });
    }
    return this.status();
  }

  status(): ConsumerStatus {
    return statusOf(this.state, this.runtime.now());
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

  private async shutDown(): Promise<void> {
    this.dispatch({ type: 'stop' });
    // If a listener called this, the effects of the event that it heard are still to be started.
    await Promise.resolve();
    this.lifetime.abort();
    await Promise.all([this.reporter?.close(), this.effects.close()]);
    for (const resolve of this.refreshes.values()) resolve();
    this.onStopped();
  }

  /** An event that arises while another is being handled waits its turn. */
  private dispatch(event: Event): void {
    if (this.queue.push(event) > 1) return;
    const { runtime } = this;
    for (let next = this.queue[0]; next; next = this.queue[0]) {
      const clock = { now: runtime.now(), elapsed: runtime.elapsed(), random: runtime.random() };
      const { state, effects, wakeInMs } = plan(this.state, next, clock);
      this.state = state;
      this.cancelTimer();
      if (Number.isFinite(wakeInMs))
        this.cancelTimer = runtime.setTimer(wakeInMs, () => this.dispatch({ type: 'timer' }));
      for (const effect of effects) this.run(effect);
      this.queue.shift();
    }
    if (this.state.phase === 'running') this.reporter?.sync();
  }

  private run(effect: Effect): void {
    if (effect.type === 'emit') this.emit(effect.event);
    else if (effect.type === 'answerRefresh') {
      this.refreshes.get(effect.id)?.();
      this.refreshes.delete(effect.id);
    } else this.effects.start(effect);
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
