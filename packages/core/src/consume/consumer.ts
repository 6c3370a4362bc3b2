import { z } from 'zod';
import { abortedError, hasCode, invalidInput, SnapsetError } from '../errors';
import { MANIFEST_KEY } from '../format/keys';
import { channelOf, type Manifest } from '../format/manifest';
import { MAX_HEARTBEAT_MS, reportKey } from '../format/report';
import { callbackOption, callOptions, flagOption, parseOptions, positiveDurationOption } from '../input/options';
import type { Dataset } from '../manifest/dataset';
import { childController } from '../runtime/concurrency';
import { backoff } from '../runtime/runtime';
import { unreachable } from '../stores/requests';
import { Journal } from './journal';
import { followOptions, openWorkplace, type Workplace } from './options';
import { Reporter } from './reporter';
import { Slots } from './slots';
import { StoreCollector } from './store-collector';
import type { Consumer, ConsumerEvent, ConsumerSettings, ConsumerStatus, Snapshot } from './types';
import { Updater } from './updater';

/** How long a starting worker with a version on disk waits for the store before serving that. */
const FIRST_POLL_PATIENCE_MS = 3000;
const LONGEST_BACKOFF_MS = 60_000;
/** One more poll this long before a cut-over, so that a rollback cancels it whatever the interval. */
const LAST_LOOK_MS = 1000;
const FIRST_RETRY_MS = 2000;

const eventTypeSchema = z.enum(['switch', 'staged', 'repair', 'collect', 'waiting', 'error', 'warning']);

/** Polls the manifest, and hands each one to the updater. */
export class PollingConsumer<T> implements Consumer<T> {
  private readonly place: Workplace;
  private readonly journal: Journal;
  private readonly slots: Slots<T>;
  private readonly updater: Updater<T>;
  private readonly reporter: Reporter | undefined;
  private readonly collector: StoreCollector | undefined;
  private readonly intervalMs: number;
  private readonly lifetime = childController().controller;
  private running: Promise<void> | undefined;
  private stopping: Promise<void> | undefined;
  private refreshes: (() => void)[] = [];
  private nudged = false;
  private wake = (): void => {};
  private stopWatching: (() => void) | undefined;
  private failedPolls = 0;
  private cutOverAt: number | undefined;

  constructor(
    private readonly dataset: Dataset,
    options: ConsumerSettings<T>,
    private readonly onStopped: () => void = () => {},
  ) {
    const settings = parseOptions(
      {
        ...followOptions,
        dir: z.string(),
        load: callbackOption<NonNullable<typeof options.load>>().optional(),
        unload: callbackOption<NonNullable<typeof options.unload>>().optional(),
        onEvent: callbackOption<(event: ConsumerEvent) => void>().optional(),
        onProgress: callOptions.onProgress,
        interval: positiveDurationOption.default(10_000),
        gc: flagOption,
        report: z
          .string()
          .min(1)
          .refine((name) => name.isWellFormed() && reportKey(name).length <= 250, 'the name is too long')
          .optional(),
        reportInterval: positiveDurationOption
          .refine((ms) => ms <= MAX_HEARTBEAT_MS, 'must be at most 1h')
          .default(60_000),
        maxStaleness: positiveDurationOption.optional(),
      },
      options,
    );
    const { runtime } = dataset;
    // With no `load`, T is Snapshot.
    const load = settings.load ?? ((snapshot: Snapshot) => snapshot as T);
    this.intervalMs = settings.interval;
    this.place = openWorkplace(dataset, settings.dir, settings);
    this.journal = new Journal(runtime, this.place.settings.channel, settings.maxStaleness);
    this.slots = new Slots(this.place.folder, runtime, { load, unload: settings.unload }, this.journal);
    const call = { signal: this.lifetime.signal, onProgress: settings.onProgress };
    this.updater = new Updater(
      this.place,
      runtime,
      this.slots,
      this.journal,
      call,
      Math.min(this.intervalMs, FIRST_RETRY_MS),
    );
    this.collector = settings.gc ? new StoreCollector(dataset, this.journal, this.intervalMs) : undefined;
    this.reporter = settings.report
      ? new Reporter(dataset, this.journal, settings.report, settings.reportInterval)
      : undefined;
    this.slots.onCutOverMissed = () => this.nudge();
    this.journal.onChange = () => this.reporter?.sync();
    if (settings.onEvent) this.journal.listeners.add(settings.onEvent);
  }

  async start({ signal }: { signal?: AbortSignal } = {}): Promise<void> {
    if (this.stopping) throw invalidInput('This consumer has been stopped', 'Create a new one.');
    if (this.slots.active) return;
    const { controller, detach } = childController(signal);
    const giveUp = (): void => controller.abort();
    this.lifetime.signal.addEventListener('abort', giveUp);
    let stopListening = (): void => {};
    const ready = new Promise<boolean>((resolve) => {
      stopListening = this.on('switch', () => resolve(true));
      if (controller.signal.aborted) resolve(false);
      controller.signal.addEventListener('abort', () => resolve(false));
    });
    this.running ??= this.run();
    const isReady = await ready;
    stopListening();
    detach();
    this.lifetime.signal.removeEventListener('abort', giveUp);
    if (isReady) return this.slots.settled();
    const { lastError } = this.status();
    await this.stop();
    if (!lastError) throw abortedError(controller.signal);
    throw new SnapsetError('aborted', `No version became ready: ${lastError.message}`, {
      hint: lastError.hint,
      cause: lastError,
    });
  }

  async use<R>(work: (value: T, snapshot: Snapshot) => R | Promise<R>): Promise<R> {
    if (this.slots.active && !this.stopping) return this.slots.active.use(work);
    throw new SnapsetError('not_ready', this.stopping ? 'The consumer has been stopped' : 'No version is ready', {
      hint: 'Call use() after start() has resolved, and before stop().',
    });
  }

  async refresh(): Promise<ConsumerStatus> {
    if (!this.running)
      throw new SnapsetError('not_ready', 'The consumer has not been started', { hint: 'Call start() first.' });
    if (!this.stopping) {
      await new Promise<void>((resolve) => {
        this.refreshes.push(resolve);
        this.nudge();
      });
    }
    return this.status();
  }

  status(): ConsumerStatus {
    return this.journal.status();
  }

  on<Type extends ConsumerEvent['type']>(
    type: Type,
    listener: (event: Extract<ConsumerEvent, { type: Type }>) => void,
  ): () => void {
    parseOptions({ type: eventTypeSchema }, { type });
    const filtered = (event: ConsumerEvent): unknown =>
      event.type === type && listener(event as Extract<ConsumerEvent, { type: Type }>);
    this.journal.listeners.add(filtered);
    return () => this.journal.listeners.delete(filtered);
  }

  stop(): Promise<void> {
    this.stopping ??= this.shutDown();
    return this.stopping;
  }

  private async shutDown(): Promise<void> {
    this.journal.enter('stopped');
    this.lifetime.abort();
    this.wake();
    await this.running;
    this.stopWatching?.();
    this.updater.close();
    await Promise.all([this.reporter?.close(), this.slots.close()]);
    for (const resolve of this.refreshes) resolve();
    this.onStopped();
  }

  private nudge(): void {
    this.nudged = true;
    this.wake();
  }

  private async run(): Promise<void> {
    this.journal.enter('starting');
    while (!this.lifetime.signal.aborted) {
      const refreshes = this.refreshes.splice(0);
      this.nudged = false;
      // Before the read, so that no change falls between the two. A folder that was missing may be there by now.
      this.stopWatching?.();
      this.stopWatching = this.dataset.objects.raw.watch?.(MANIFEST_KEY, () => this.nudge());
      await this.cycle(refreshes.length > 0);
      for (const resolve of refreshes) resolve();
      if (!this.nudged && !this.lifetime.signal.aborted) await this.rest();
    }
  }

  /** Never throws. */
  private async cycle(eager: boolean): Promise<void> {
    const { journal, updater, slots } = this;
    const { signal } = this.lifetime;
    let manifest: Manifest | undefined;
    try {
      manifest = await this.poll();
      if (manifest) {
        const next = await updater.update(manifest, eager);
        this.cutOverAt = next && Date.parse(next.release?.activateAt ?? '');
      }
      this.failedPolls = 0;
    } catch (error) {
      // A refused manifest is no reason to be slow in seeing its replacement.
      if (!manifest) this.failedPolls++;
      journal.failed(error);
    }
    if (signal.aborted) return;
    // The store comes first: the version on disk may be the one that crashed this worker, and since rolled back.
    if (!slots.active) await updater.startFromDisk(eager).catch((error) => journal.failed(error));
    await updater.sweep().catch((error) => journal.warn('Old local versions were not removed', error));
    if (manifest) await this.collector?.consider(manifest, signal);
  }

  /** Undefined while there is nothing to follow yet. */
  private async poll(): Promise<Manifest | undefined> {
    const { dataset, place } = this;
    this.journal.count('polls', 1);
    const canFallBack = this.status().counts.polls === 1 && place.selector.lastGood().length > 0;
    const manifest = canFallBack ? await this.readImpatiently() : (await dataset.read(this.lifetime.signal))?.manifest;
    const { channel, version } = place.settings;
    if (manifest && (version !== undefined || channelOf(manifest, channel) || this.slots.active || this.slots.staged))
      return manifest;
    if (this.slots.active) throw dataset.notFound();
    this.journal.waiting(`Waiting for the first publish to the channel "${channel}" of ${dataset.url}`);
    return undefined;
  }

  private async readImpatiently(): Promise<Manifest | undefined> {
    const { dataset, lifetime } = this;
    const { controller, detach } = childController(lifetime.signal);
    const cancel = dataset.runtime.setTimer(FIRST_POLL_PATIENCE_MS, () => controller.abort());
    try {
      return (await dataset.readOnce(controller.signal))?.manifest;
    } catch (error) {
      // The store may be only slow, so the patient poll follows as soon as the version on disk is serving.
      this.nudged = true;
      throw hasCode(error, 'aborted') && !lifetime.signal.aborted ? unreachable(dataset.url, 'no answer yet') : error;
    } finally {
      cancel();
      detach();
    }
  }

  private rest(): Promise<void> {
    const { intervalMs, failedPolls } = this;
    const { runtime } = this.dataset;
    const now = runtime.now();
    const waits = [intervalMs * (0.9 + 0.2 * runtime.random())];
    if (failedPolls > 0) {
      waits[0] = backoff(
        runtime,
        failedPolls + 1,
        intervalMs,
        Math.max(intervalMs, Math.min(8 * intervalMs, LONGEST_BACKOFF_MS)),
      );
    } else {
      // A retry that is overdue was passed over for a stale or refused manifest, and must not make this spin.
      waits.push(Math.max(this.updater.msUntilRetry, Math.min(intervalMs, FIRST_RETRY_MS) / 2));
    }
    const untilCutOver = (this.cutOverAt ?? 0) - now;
    if (untilCutOver > LAST_LOOK_MS) waits.push(untilCutOver - LAST_LOOK_MS * (0.5 + runtime.random() / 2));
    // With nothing staged, no timer will make the switch.
    if (untilCutOver > 0 && !this.slots.staged) waits.push(untilCutOver);
    return new Promise((resolve) => {
      const cancel = runtime.setTimer(Math.min(...waits), resolve);
      this.wake = () => {
        cancel();
        resolve();
      };
    });
  }
}
