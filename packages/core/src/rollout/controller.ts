import { hasCode, quote } from '../errors';
import { channelOf, type Manifest } from '../format/manifest';
import { nameOfReport, type Report } from '../format/report';
import { isInWave, isLastWave, type Rollout, runningRollout } from '../format/rollout';
import type { Act } from '../manifest/channels';
import type { Dataset } from '../manifest/dataset';
import { callRoll, completeRollout, failRollout, type Opening, openWave, type Terms } from '../manifest/rollouts';
import { swapManifest } from '../manifest/swap';
import { sleep } from '../runtime/runtime';
import { Evidence, type Verdict } from './evidence';
import type { RolloutProgress, RolloutSettings } from './options';
import { nextOpening, refillOpening } from './waves';

/** Between looks. A listing takes a request for each thousand reports, so a large fleet is looked at less often. */
const REST = { leastMs: 1000, msPerReport: 0.3 };
/** Of one wave, beyond its failures. A version that makes workers stop cleanly must not be handed to each in turn. */
const MOST_REFILLS = 2;

export async function liveWorkers(
  { reports, runtime }: Dataset,
  manifest: Manifest,
  channel: string,
  signal?: AbortSignal,
): Promise<Report[]> {
  // As of before the reading, which takes a large fleet some time.
  const live = await reports.readLive(manifest, runtime.now(), signal);
  return live.filter((report) => report.channel === channel);
}

interface Orders extends Pick<RolloutSettings, 'signal' | 'onUpdate'> {
  act: Act;
  terms: Terms;
  warnings: string[];
}

type Step = (manifest: Manifest, now: number, rollout: Rollout) => Manifest;

/** Takes a rollout to its end. It keeps nothing that another controller, beside it or after it, would need. */
export class Controller {
  private readonly evidence: Evidence;
  private readonly salt: string;
  private progress: RolloutProgress;
  private restMs = REST.leastMs;
  private refills = { wave: 0, count: 0 };

  constructor(
    private readonly dataset: Dataset,
    /** The manifest in which the rollout was begun or found. */
    private newest: Manifest,
    { release }: Rollout,
    private readonly orders: Orders,
  ) {
    const { act, terms } = orders;
    this.evidence = new Evidence(terms);
    this.salt = release.wave.salt;
    const start = { wave: release.wave.number, stage: 'updating', workers: 0, ready: 0, failed: 0 } as const;
    this.progress = { channel: act.channel, version: release.version, waves: terms.waves, ...start };
  }

  /** Returns the first manifest in which the rollout is over. */
  async run(): Promise<{ manifest: Manifest; workers: number }> {
    const { runtime } = this.dataset;
    const { signal, terms } = this.orders;
    let downSince: number | undefined;
    for (;;) {
      let hasActed = false;
      try {
        const manifest = await this.read();
        const rollout = this.ownIn(manifest);
        if (!rollout) return { manifest, workers: this.progress.ready };
        hasActed = await this.look(manifest, rollout);
        downSince = undefined;
      } catch (error) {
        downSince ??= runtime.elapsed();
        const isPassing = hasCode(error, 'unreachable', 'outcome_unknown');
        if (!isPassing || runtime.elapsed() - downSince > terms.timeoutMs) throw error;
        this.evidence.interrupt();
        this.tell({ stage: 'unreachable' });
      }
      if (!hasActed) await sleep(runtime, this.restMs, signal);
    }
  }

  /** Never older than the one before, whatever a lagging store says. */
  private async read(): Promise<Manifest> {
    const { dataset, newest } = this;
    const { signal } = this.orders;
    const read = (await dataset.readForWriting(signal))?.manifest ?? (await dataset.manifest(signal));
    if (read.dataset !== newest.dataset || read.revision >= newest.revision) this.newest = read;
    return this.newest;
  }

  private ownIn(manifest: Manifest): Rollout | undefined {
    const rollout = runningRollout(channelOf(manifest, this.orders.act.channel));
    return rollout?.release.wave.salt === this.salt ? rollout : undefined;
  }

  /** Returns whether it changed the manifest. */
  private async look(manifest: Manifest, rollout: Rollout): Promise<boolean> {
    const { evidence, dataset } = this;
    const { act, terms } = this.orders;
    const moment = { now: dataset.runtime.now(), elapsed: dataset.runtime.elapsed() };
    const verdict = evidence.observe(rollout, await this.readMembers(rollout), moment);
    const { stage, isHollow, workers, ready, bakeLeftMs } = verdict;
    const failed = evidence.failuresOf(rollout).failed.length;
    this.progress = { ...this.progress, wave: rollout.release.wave.number, workers, ready, failed, bakeLeftMs };

    if (failed > terms.maxFailures)
      return this.fail(rollout, `${failed} ${failed === 1 ? 'worker' : 'workers'} failed`);
    if (channelOf(manifest, act.channel)?.pinned) {
      evidence.forgetCall();
      this.tell({ stage: 'pinned' });
      return false;
    }
    if (isHollow && !isLastWave(rollout)) {
      const opening = refillOpening(rollout, await this.live(manifest), evidence.failuresOf(rollout));
      if (opening) return this.refill(rollout, opening);
    }
    if (stage === 'deserted') return this.fail(rollout, 'No live worker was left');
    this.tell({ stage: stage === 'baked' ? 'confirming' : stage });
    if (stage === 'baked') return this.callRoll(rollout);
    return stage === 'passed' && this.pass(manifest, rollout, verdict);
  }

  /** Only the members' reports are read, and of those only the ones that have changed. */
  private async readMembers(rollout: Rollout): Promise<Report[]> {
    const { reports } = this.dataset;
    const { signal, act } = this.orders;
    const listed = await reports.list(signal);
    this.restMs = Math.max(REST.leastMs, listed.length * REST.msPerReport);
    const members = listed.filter(({ key }) => isInWave(rollout, nameOfReport(key)));
    return (await reports.read(members, signal)).filter(({ channel }) => channel === act.channel);
  }

  private live(manifest: Manifest): Promise<Report[]> {
    return liveWorkers(this.dataset, manifest, this.orders.act.channel, this.orders.signal);
  }

  private async callRoll(seen: Rollout): Promise<boolean> {
    const next = await this.advance(seen, (manifest, now, rollout) =>
      callRoll(manifest, now, this.orders.act, rollout),
    );
    const rollout = next && this.ownIn(next);
    if (rollout) this.evidence.called(rollout.rollCall, this.dataset.runtime.elapsed());
    return false;
  }

  private async pass(read: Manifest, seen: Rollout, { ready }: Verdict): Promise<boolean> {
    const { act } = this.orders;
    const failures = this.evidence.failuresOf(seen);
    if (!isLastWave(seen)) return this.open(seen, nextOpening(seen, await this.live(read), failures));
    const tolerated = failures.failed.length > 0 ? `, and ${failures.failed.length} failed` : '';
    const reason = `${ready} ${ready === 1 ? 'worker runs' : 'workers run'} it${tolerated}`;
    const complete: Step = (manifest, now, rollout) =>
      completeRollout(manifest, now, act, { ...rollout, ...failures }, reason);
    return (await this.advance(seen, complete)) !== undefined;
  }

  private refill(seen: Rollout, opening: Opening): Promise<boolean> {
    const { number } = opening.wave;
    const count = this.refills.wave === number ? this.refills.count : 0;
    if (count >= opening.failed.length + MOST_REFILLS) return this.fail(seen, 'One worker after another stopped');
    return this.open(seen, opening).then((hasOpened) => {
      if (hasOpened) this.refills = { wave: number, count: count + 1 };
      return hasOpened;
    });
  }

  private async open(seen: Rollout, opening: Opening): Promise<boolean> {
    const step: Step = (manifest, now, rollout) => openWave(manifest, now, this.orders.act, rollout, opening);
    return (await this.advance(seen, step)) !== undefined;
  }

  /** Whatever wave a rival has reached meanwhile, and through any pin. */
  private async fail({ release, waves }: Rollout, problem: string): Promise<boolean> {
    this.tell({ stage: 'failed' });
    const step: Step = (manifest, now, rollout) => {
      const failures = this.evidence.failuresOf(rollout);
      const reason = `${problem} in wave ${release.wave.number} of ${waves.length}`;
      const [first] = failures.failures;
      const message = first ? `${reason}. ${quote(first.worker)}: ${first.problem}` : reason;
      return failRollout(manifest, now, { ...this.orders.act, message }, { ...rollout, ...failures }, reason);
    };
    return (await this.swap(step, () => true)) !== undefined;
  }

  /** The evidence is about `seen`, so this does nothing if a rival or a pin has come first. */
  private advance(seen: Rollout, step: Step): Promise<Manifest | undefined> {
    const isAsSeen = (manifest: Manifest, rollout: Rollout): boolean =>
      rollout.release.sequence === seen.release.sequence && !channelOf(manifest, this.orders.act.channel)?.pinned;
    return this.swap(step, isAsSeen);
  }

  private async swap(
    step: Step,
    applies: (manifest: Manifest, rollout: Rollout) => boolean,
  ): Promise<Manifest | undefined> {
    const { signal, warnings } = this.orders;
    const change = (manifest: Manifest, now: number): Manifest | 'overtaken' => {
      const rollout = this.ownIn(manifest);
      return rollout && applies(manifest, rollout) ? step(manifest, now, rollout) : 'overtaken';
    };
    const next = await swapManifest(this.dataset, change, { signal, warnings });
    return next === 'overtaken' ? undefined : next;
  }

  private tell(news: Pick<RolloutProgress, 'stage'>): void {
    this.progress = { ...this.progress, ...news };
    this.orders.onUpdate?.(this.progress);
  }
}
