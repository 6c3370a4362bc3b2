import { hasCode, messageOf, toSnapsetError } from '../errors';
import { isoTime } from '../format/manifest';
import type { Target } from '../local/record';
import type { Runtime } from '../runtime/runtime';
import type { ConsumerEvent, ConsumerStatus } from './types';

type Listener = (event: ConsumerEvent) => unknown;

/** A consumer's status, and the events that tell of its changes. */
export class Journal {
  readonly listeners = new Set<Listener>();
  /** Called after anything that a report shows may have changed. */
  onChange = (): void => {};
  private readonly state: Omit<ConsumerStatus, 'healthy'>;
  private startedAt = 0;
  private announced: string | undefined;

  constructor(
    private readonly runtime: Runtime,
    channel: string,
    private readonly maxStalenessMs: number | undefined,
  ) {
    this.state = { state: 'new', channel, counts: { polls: 0, errors: 0, switches: 0, fetchedBytes: 0 } };
  }

  status(): ConsumerStatus {
    const { state, syncedAt } = this.state;
    const staleness = this.runtime.now() - (syncedAt ? Date.parse(syncedAt) : this.startedAt);
    const healthy = (state === 'starting' || state === 'ready') && staleness <= (this.maxStalenessMs ?? staleness);
    return { ...structuredClone(this.state), healthy };
  }

  get phase(): ConsumerStatus['state'] {
    return this.state.state;
  }

  enter(phase: 'starting' | 'stopped'): void {
    this.state.state = phase;
    this.startedAt ||= this.runtime.now();
  }

  count(counter: 'polls' | 'fetchedBytes', amount: number): void {
    this.state.counts[counter] += amount;
  }

  switched({ version, release }: Target, dir: string): void {
    const previous = this.state.version;
    Object.assign(this.state, {
      version: version.id,
      sequence: release?.sequence,
      switchedAt: isoTime(this.runtime.now()),
    });
    if (this.state.state === 'starting') this.state.state = 'ready';
    this.state.counts.switches++;
    this.emit({ type: 'switch', version: version.id, previous, dir, sequence: release?.sequence });
  }

  staged(target: Target | undefined): void {
    const activateAt = target?.release?.activateAt;
    this.state.staged = target && activateAt ? { version: target.version.id, activateAt } : undefined;
    if (this.state.staged) this.announce({ type: 'staged', ...this.state.staged });
    this.onChange();
  }

  /** The consumer runs what the channel says. */
  synced(active: Target | undefined): void {
    this.state.syncedAt = isoTime(this.runtime.now());
    this.state.sequence = active?.release?.sequence;
  }

  recovered(): void {
    this.state.lastError = undefined;
    this.onChange();
  }

  waiting(message: string): void {
    this.recovered();
    this.announce({ type: 'waiting', message });
  }

  /** A consumer with a version goes on serving it; one with none has to wait. */
  ignoring(message: string): void {
    this.announce({ type: this.state.version ? 'warning' : 'waiting', message });
  }

  failed(thrown: unknown, target?: Target): void {
    if (hasCode(thrown, 'aborted') && this.state.state === 'stopped') return;
    const error = toSnapsetError(thrown);
    this.state.counts.errors++;
    this.stillFailing(error, target);
    this.emit({ type: 'error', error, version: target?.version.id });
  }

  /** Keeps a failure in the status while its retry is not yet due. */
  stillFailing(thrown: unknown, target?: Target): void {
    const { code, message, hint } = toSnapsetError(thrown);
    if (this.state.lastError?.message === message) return;
    this.state.lastError = { code, message, hint, at: isoTime(this.runtime.now()), version: target?.version.id };
    this.onChange();
  }

  warn(what: string, cause: unknown): void {
    if (!hasCode(cause, 'aborted')) this.emit({ type: 'warning', message: `${what}: ${messageOf(cause)}` });
  }

  emit(event: ConsumerEvent): void {
    for (const listener of [...this.listeners]) {
      const call = async (): Promise<unknown> => listener(event);
      call().catch((error) => event.type === 'warning' || this.warn(`A listener for "${event.type}" threw`, error));
    }
    this.onChange();
  }

  /** For what every poll would otherwise repeat. */
  private announce(event: ConsumerEvent): void {
    const text = JSON.stringify(event);
    if (text === this.announced) return;
    this.announced = text;
    this.emit(event);
  }
}
