// What a consumer and a `pull` have in common: one queue of events, which `plan` turns into effects.
import { DatasetSources } from '../install/dataset-sources';
import { Installer } from '../install/installer';
import type { Folder } from '../local/folder';
import type { Processes } from '../local/processes';
import { SeenReleases } from '../local/seen-releases';
import type { Dataset } from '../manifest/dataset';
import type { Runtime } from '../runtime/runtime';
import { Effects, type Parts } from './effects';
import type { FollowSettings } from './options';
import { plan } from './plan';
import { Poller } from './poller';
import { type Effect, type Event, initialState, type State } from './state';

/** The effects that are for whoever runs the engine. */
export type Notice = Extract<Effect, { type: 'emit' | 'answerRefresh' | 'endPull' }>;

interface EngineParts<T> extends Pick<Parts<T>, 'application' | 'reporter' | 'collector'> {
  settings: State['settings'];
  options: FollowSettings;
  folder: Folder;
  seed: Folder | undefined;
  /** What this process follows. Other users of the folder read it from its holds. */
  purpose: string;
  processes: Processes;
  notify(notice: Notice): void;
}

export class Engine<T> {
  state: State;
  readonly effects: Effects<T>;
  readonly sources: DatasetSources;
  private readonly queue: Event[] = [];
  private readonly runtime: Runtime;
  private readonly seen: SeenReleases;
  private cancelTimer = (): void => {};

  constructor(
    dataset: Dataset,
    private readonly parts: EngineParts<T>,
  ) {
    const { settings, folder, seed, purpose, processes } = parts;
    const { localGrace, maxSize, deleteForeign, rehash } = parts.options;
    const isPull = settings.pull !== undefined;
    this.runtime = dataset.runtime;
    this.seen = new SeenReleases(folder, seed, processes);
    this.state = initialState(settings);
    this.sources = new DatasetSources(dataset, parts.options, parts.application.warn);
    this.effects = new Effects({
      ...parts,
      installer: new Installer(this.sources, {
        folder,
        seed,
        purpose,
        localGrace,
        maxSize,
        deleteForeign,
        rehash,
      }),
      poller: new Poller(this.sources, settings.following.named, {
        notified: isPull ? undefined : () => this.dispatch({ type: 'notified' }),
        overheard: (manifest) => this.dispatch({ type: 'overheard', manifest, seen: this.seen.recall() }),
      }),
      seen: this.seen,
      runtime: dataset.runtime,
      isTrusting: settings.following.trust.length > 0,
      dispatch: (event) => this.dispatch(event),
    });
  }

  /** It starts at once, unless it has to find out first whether a process of another container has died. */
  async start(): Promise<void> {
    const { processes } = this.parts;
    if (processes.hasSocketsToTry()) await processes.trySockets();
    this.dispatch({ type: 'start', seen: this.seen.recall() });
  }

  /** An event that arises while another is being handled waits its turn. */
  dispatch(event: Event): void {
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
    if (this.state.phase === 'running') this.parts.reporter?.sync();
  }

  private run(effect: Effect): void {
    if (effect.type === 'emit' || effect.type === 'answerRefresh' || effect.type === 'endPull')
      this.parts.notify(effect);
    else this.effects.start(effect);
  }
}
