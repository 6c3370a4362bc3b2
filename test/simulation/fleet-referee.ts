// What the manual promises a fleet, judged by what applications run and by how rollouts move and end.
// It imports nothing from snapset, and reads no reports.
import { CANDIDATE, idOfModel, idOfPatched } from './fleet-versions';
import { demand, SECOND } from './world';

/** How long a worker's report may take to be written, and then to be read by the controller. */
const REPORTING_MS = 5 * SECOND;

export class FleetReferee {
  /** The channel `latest`, as it is stored now. */
  channel;
  /** Every pod that there has been. */
  readonly pods = [];
  /** The waves that the gate has approved, if there is a gate. */
  approvedWaves: Set<number> | undefined;
  /** No pod leaves, so every wave has workers to take, and the last must wait for them all. */
  isFleetFixed = false;
  /** Operators are trying to stop the rollout, and none of them means to release anything but a patch. */
  isIncident = false;
  /** Two folders have one report name, and a wave that takes that name cannot help taking both. */
  hasSharedName = false;
  private readonly trustedIds = new Set<string>();
  private readonly failures = [];

  constructor(
    private readonly world,
    store,
  ) {
    store.onWrite = (key, body) => {
      if (key === 'manifest.json') this.judge(JSON.parse(body).channels.latest);
    };
  }

  get isRunning() {
    return Boolean(this.channel.rollout && !this.channel.rollout.end);
  }

  get wave() {
    return this.channel.rollout?.release.wave.number ?? 0;
  }

  get outcome() {
    return this.channel.rollout?.end?.outcome;
  }

  /** The holder of the trusted key has published these files, and may patch them. */
  notePublished(model) {
    this.trustedIds.add(idOfModel(model));
    this.trustedIds.add(idOfPatched(model));
  }

  /**
   * The candidate has failed in `process`, and snapset can know that `knownInMs` from now. A failure within the bake
   * holds the wave up until then, unless the process is taken away.
   */
  noteFailure(process, what, { knownInMs, isWithinBake }) {
    this.failures.push({ process, what, isWithinBake, knownAt: this.world.time + knownInMs });
  }

  checkLoad(process, id) {
    const message = `${process.actor.name} loaded ${id.slice(0, 8)}, which the trusted key's holder never published`;
    demand(!process.pod.isTrusting || this.trustedIds.has(id), 'ran an untrusted version', message);
  }

  /** A process has just switched. */
  checkWaveSize() {
    if (!this.isRunning || this.hasSharedName) return;
    const { size } = this.channel.rollout.waves[this.wave - 1];
    if (size.endsWith('%')) return;
    // Another pod has rightly taken the place of one that was away. A new pod with its name is that member come back.
    const namesOfRemoved = this.pods.filter((pod) => pod.isRemoved).flatMap(({ plan }) => plan.reportNames);
    const hasOldName = (pod) =>
      !pod.isRemoved && pod.plan.reportNames.some((name) => name && namesOfRemoved.includes(name));
    const counted = this.pods.filter((pod) => pod.runs(CANDIDATE) && !pod.hasBeenAway && !hasOldName(pod));
    const names = counted.map(({ name }) => name);
    demand(names.length <= Number(size), 'wave too large', `a wave of ${size} has ${names.join(', ')}`);
  }

  private judge(channel) {
    const before = this.channel?.rollout;
    this.channel = channel;
    const { rollout } = channel ?? {};
    if (!rollout) return;
    const isSame = before?.release.wave.salt === rollout.release.wave.salt;
    const waveBefore = isSame ? before.release.wave.number : 0;
    const hasJustEnded = rollout.end && !(isSame && before.end);
    const hasJustCompleted = hasJustEnded && rollout.end.outcome === 'completed';
    if (hasJustEnded) this.world.count(`fleet rollout ${rollout.end.outcome}`);
    if (hasJustCompleted) this.checkNobodyFailed();
    if (waveBefore > 0 && (this.wave > waveBefore || hasJustCompleted)) this.checkGate(waveBefore);
    if (this.isFleetFixed) {
      demand(this.wave <= waveBefore + 1, 'skipped a wave', `wave ${this.wave} came after wave ${waveBefore}`);
      if (hasJustCompleted) this.checkNobodyWasLeftOut();
    }
    if (this.isIncident) this.checkIncident();
  }

  private checkNobodyFailed() {
    for (const { process, what, knownAt, isWithinBake } of this.failures) {
      const reportedAt = Math.max(knownAt, process.pod.reportsResumeAt) + REPORTING_MS;
      // A process that was taken away first has had no time to tell.
      const wasReported = reportedAt < Math.min(this.world.time, process.removedAt);
      const holdsWaveUp = isWithinBake && process.removedAt > this.world.time;
      const message = `the rollout succeeded, though ${process.actor.name} ${what}`;
      demand(!wasReported && !holdsWaveUp, 'passed a failed version', message);
    }
  }

  private checkGate(wave) {
    const isApproved = this.approvedWaves?.has(wave) ?? true;
    demand(isApproved, 'passed without the gate', `wave ${wave} passed, and the gate had not approved it`);
  }

  private checkNobodyWasLeftOut() {
    for (const pod of this.pods.filter(({ isReporting }) => isReporting))
      demand(pod.hasLoaded(CANDIDATE), 'left a worker out', `the rollout succeeded before ${pod.name} had tried it`);
  }

  private checkIncident() {
    const { version } = this.channel.release;
    demand(version !== idOfModel('ancient'), 'went behind stable', 'the channel is on the version before stable');
    if (this.isRunning) return;
    demand(version !== CANDIDATE, 'shipped the candidate', 'the channel is on the version that was to be stopped');
    const message = 'the channel is on a patch of the version that was rolled back';
    demand(version !== idOfPatched('candidate'), 'rolled-back files returned', message);
  }
}
