import { hasCode, quote, SnapsetError } from '../errors';
import { channelOf, type Manifest } from '../format/manifest';
import type { Report } from '../format/report';
import { type Failure, isLastWave, type Rollout, runningRollout } from '../format/rollout';
import type { RolloutReport } from '../format/rollout-report';
import type { Act } from '../manifest/channels';
import { commandHint } from '../manifest/command-hint';
import type { Dataset } from '../manifest/dataset';
import { possiblyLive } from '../manifest/reports';
import { callRoll, completeRollout, failRollout, type Opening, openWave, type Terms } from '../manifest/rollouts';
import { droppedPatchWarnings } from '../manifest/side-effects';
import { swapManifest } from '../manifest/swap';
import { sleep } from '../runtime/runtime';
import { Evidence, type Verdict } from './evidence';
import { GateRun } from './gate';
import type { RolloutProgress, RolloutSettings } from './options';
import { RolloutReporter } from './reporter';
import type { Moment } from './tracked-worker';
import { nextOpening, refillOpening, sizesOf } from './waves';

/** The pause between looks. A listing takes a request for each thousand reports, so a large fleet is looked at less often. */
const PAUSE = { minMs: 1000, msPerReport: 0.3 };
/** A look that takes longer than this, beyond the pause, was held up by the store. Workers may have been held up too. */
const MAX_POLL_INTERVAL_MS = 4000;

const WAITING_FOR: Partial<Record<RolloutProgress['stage'], RolloutReport['waitingFor']>> = {
  'no workers': 'workers',
  updating: 'workers',
  baking: 'bake',
  confirming: 'reports',
  pinned: 'unpin',
};

interface Orders extends Pick<RolloutSettings, 'signal' | 'onUpdate' | 'gate'> {
  act: Act;
  terms: Terms;
  warnings: string[];
}

type Step = (manifest: Manifest, now: number, rollout: Rollout, warnings: string[]) => Manifest;

/** Takes a rollout to its end. It keeps nothing that another controller, beside it or after it, would need. */
export class Controller {
  private readonly evidence: Evidence;
  private readonly reporter: RolloutReporter;
  private progress: RolloutProgress;
  private failures: Failure[];
  private pauseMs = PAUSE.minMs;
  private lastPoll: Moment | undefined;
  private gateRun: GateRun | undefined;

  constructor(
    private readonly dataset: Dataset,
    /** The manifest in which the rollout was begun or found. */
    private newest: Manifest,
    private readonly begun: Rollout,
    private readonly orders: Orders,
  ) {
    const { act, terms } = orders;
    const { release } = begun;
    this.evidence = new Evidence(terms);
    this.reporter = new RolloutReporter(dataset, act.channel, orders.signal);
    this.failures = begun.failures;
    const start = { wave: release.wave.number, stage: 'updating', workers: 0, ready: 0, failed: 0 } as const;
    const warnings = orders.warnings.length > 0 ? [...orders.warnings] : undefined;
    this.progress = { channel: act.channel, version: release.version, waves: terms.waves, ...start, warnings };
  }

  /** Returns the first manifest in which the rollout is over. */
  async run(): Promise<{ manifest: Manifest; workers: number }> {
    if (!this.begun.end) this.report();
    try {
      return { manifest: await this.pollUntilOver(), workers: this.progress.ready };
    } finally {
      this.gateRun?.abort();
      await this.reporter.finish();
    }
  }

  private async pollUntilOver(): Promise<Manifest> {
    const { runtime } = this.dataset;
    const { signal, terms } = this.orders;
    let downSince: number | undefined;
    for (;;) {
      let hasActed = false;
      try {
        const manifest = await this.read();
        const rollout = this.ownIn(manifest);
        if (!rollout) return manifest;
        hasActed = await this.look(manifest, rollout);
        downSince = undefined;
      } catch (error) {
        downSince ??= runtime.elapsed();
        const isPassing = hasCode(error, 'unreachable', 'outcome_unknown');
        if (!isPassing || runtime.elapsed() - downSince > terms.timeoutMs) throw error;
        this.evidence.afterOutage();
        this.tell({ stage: 'unreachable' });
      }
      if (!hasActed) await sleep(runtime, this.pauseMs, signal);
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

  /** Undefined once it is over. A controller acts with nobody watching, so it goes on only with what it began with. */
  private ownIn(manifest: Manifest): Rollout | undefined {
    const { channel, key } = this.orders.act;
    const rollout = runningRollout(channelOf(manifest, channel));
    if (rollout?.release.wave.salt !== this.begun.release.wave.salt) return undefined;
    const identityOf = (each: Rollout): string => [each.release.version, each.stable.version, ...sizesOf(each)].join();
    if (identityOf(rollout) === identityOf(this.begun)) return rollout;
    throw new SnapsetError(
      key ? 'signature' : 'conflict',
      `The versions or the waves of the rollout on the channel ${quote(channel)} were changed in the manifest`,
      {
        hint: `Find out who wrote the manifest, then end the rollout with ${commandHint('rollback', this.orders.act, '<id>')}.`,
      },
    );
  }

  /** Returns whether it changed the manifest. */
  private async look(manifest: Manifest, rollout: Rollout): Promise<boolean> {
    const { evidence } = this;
    const reports = await this.readReports(manifest);
    const verdict = evidence.observe(rollout, reports, this.moment());
    const { stage, problem, failures, live, workers, ready, bakeLeftMs } = verdict;
    this.failures = evidence.allFailuresOf(rollout).failures;
    const counts = { workers, ready, failed: failures.failed.length, lost: failures.lost?.length || undefined };
    this.progress = { ...this.progress, wave: rollout.release.wave.number, ...counts, bakeLeftMs, atGate: undefined };

    if (problem !== undefined) return this.fail(rollout, problem);
    // A refusal counts even if another controller has passed that wave meanwhile.
    const outcome = this.gateRun?.outcome;
    if (typeof outcome === 'object') return this.fail(rollout, 'The gate refused', outcome.refusal);
    const gate = this.gateRun?.wave === rollout.release.wave.number ? outcome : undefined;
    if (channelOf(manifest, this.orders.act.channel)?.pinned) {
      evidence.forgetCall();
      this.tell({ stage: 'pinned' });
      return false;
    }
    const refill = refillOpening(rollout, live, failures);
    if (refill) return this.open(rollout, refill);
    if (gate === 'running') {
      evidence.forgetCall();
      this.tell({ stage: 'confirming', atGate: true });
      return false;
    }
    if (stage === 'passed' && this.orders.gate && gate === undefined) return this.startGate(rollout, verdict);
    this.tell({ stage: stage === 'baked' ? 'confirming' : stage });
    if (stage === 'baked') return this.callRoll(rollout);
    return stage === 'passed' && this.pass(rollout, verdict);
  }

  /** Any worker can fail a rollout, so every report is read, but only when it has changed. */
  private async readReports(manifest: Manifest): Promise<Report[]> {
    const { reports, runtime } = this.dataset;
    const { signal, act } = this.orders;
    const listed = await reports.list(signal);
    this.pauseMs = Math.max(PAUSE.minMs, listed.length * PAUSE.msPerReport);
    const sinceStart = Math.min(runtime.now(), Date.parse(this.begun.startedAt));
    const recent = possiblyLive(listed, manifest, sinceStart);
    return (await reports.read(recent, signal)).filter(({ channel }) => channel === act.channel);
  }

  private moment(): Moment {
    const { runtime } = this.dataset;
    const elapsed = runtime.elapsed();
    const { elapsed: before, watched } = this.lastPoll ?? { elapsed, watched: 0 };
    const longestMs = 2 * this.pauseMs + MAX_POLL_INTERVAL_MS;
    const watchedMs = elapsed - before > longestMs ? this.pauseMs : elapsed - before;
    this.lastPoll = { now: runtime.now(), elapsed, watched: watched + watchedMs };
    return this.lastPoll;
  }

  /** A gate can take hours, so the members answer another roll call after it. */
  private startGate(rollout: Rollout, { live }: Verdict): boolean {
    const { gate, act, terms } = this.orders;
    const namesOf = (isMember: boolean): string[] =>
      live.flatMap((worker) => (worker.isMember === isMember ? worker.reports.map(({ name }) => name) : [])).sort();
    this.evidence.forgetCall();
    this.tell({ stage: 'confirming', atGate: true });
    this.gateRun?.abort();
    this.gateRun =
      gate &&
      new GateRun(gate, {
        channel: act.channel,
        version: rollout.release.version,
        stable: rollout.stable.version,
        wave: rollout.release.wave.number,
        waves: [...terms.waves],
        members: namesOf(true),
        nonMembers: namesOf(false),
      });
    return false;
  }

  private async callRoll(seen: Rollout): Promise<boolean> {
    const next = await this.advance(seen, (manifest, now, rollout) =>
      callRoll(manifest, now, this.orders.act, rollout),
    );
    const rollout = next && this.ownIn(next);
    if (rollout) this.evidence.called(rollout.rollCall);
    return false;
  }

  private async pass(seen: Rollout, { ready, live, failures }: Verdict): Promise<boolean> {
    if (!isLastWave(seen)) return this.open(seen, nextOpening(seen, live, failures));
    const parts = [
      `${ready} ${ready === 1 ? 'worker' : 'workers'} ran it`,
      failures.failed.length > 0 && `${failures.failed.length} failed`,
      failures.lost?.length && `${failures.lost.length} ${failures.lost.length === 1 ? 'was' : 'were'} lost`,
    ];
    const reason = parts.filter(Boolean).join(', and ');
    const complete: Step = (manifest, now, rollout) =>
      completeRollout(manifest, now, this.orders.act, { ...rollout, ...failures }, reason);
    return (await this.advance(seen, complete)) !== undefined;
  }

  private async open(seen: Rollout, opening: Opening): Promise<boolean> {
    const step: Step = (manifest, now, rollout) => openWave(manifest, now, this.orders.act, rollout, opening);
    return (await this.advance(seen, step)) !== undefined;
  }

  /** This goes ahead whatever wave another controller has reached meanwhile, and through any pin. */
  private async fail({ release, waves }: Rollout, problem: string, detail?: string): Promise<boolean> {
    const { act } = this.orders;
    this.tell({ stage: 'failed' });
    const step: Step = (manifest, now, rollout, warnings) => {
      const failures = this.evidence.failuresOf(rollout);
      const reason = `${problem} in wave ${release.wave.number} of ${waves.length}${detail ? `: ${detail}` : ''}`;
      const [first] = failures.failures;
      const message = first ? `${reason}. ${quote(first.worker)}: ${first.problem}` : reason;
      const next = failRollout(manifest, now, { ...act, message }, { ...rollout, ...failures }, reason);
      warnings.push(...droppedPatchWarnings(manifest, next, act.channel));
      return next;
    };
    return (await this.swap(step, () => true)) !== undefined;
  }

  /** The evidence is about `seen`, so this does nothing if another controller or a pin has come first. */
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
    const change = (manifest: Manifest, now: number, sideEffects: string[]): Manifest | 'overtaken' => {
      const rollout = this.ownIn(manifest);
      return rollout && applies(manifest, rollout) ? step(manifest, now, rollout, sideEffects) : 'overtaken';
    };
    const next = await swapManifest(this.dataset, change, { signal, warnings });
    return next === 'overtaken' ? undefined : next;
  }

  private tell(news: Pick<RolloutProgress, 'stage' | 'atGate'>): void {
    this.progress = { ...this.progress, ...news };
    this.report();
    this.orders.onUpdate?.(this.progress);
  }

  private report(): void {
    const { wave, stage, atGate, bakeLeftMs } = this.progress;
    const waitingFor = atGate ? 'gate' : WAITING_FOR[stage];
    this.reporter.update({
      salt: this.begun.release.wave.salt,
      wave,
      waitingFor,
      bakeLeftMs: waitingFor === 'bake' ? Math.ceil(bakeLeftMs ?? 0) : undefined,
      failures: this.failures,
    });
  }
}
