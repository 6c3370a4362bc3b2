import { Pod, type PodPlan } from './fleet-pod';
import type { Flaw, WorkerProcess } from './fleet-process';
import type { FleetReferee } from './fleet-referee';
import type { SimulatedStore } from './store';
import { demand, MINUTE, SECOND, type World } from './world';

/** How the processes of one folder report, given the pod's name. */
const SHARED_FOLDERS = {
  'processes with their own names': (name) => [`${name}-a`, `${name}-b`],
  'processes with one name': (name) => [name, name],
  'process with no name': (name) => [name, undefined],
};

export const FOLDER_EVENTS = [...Object.keys(SHARED_FOLDERS), 'containers on one folder'];

export function drawSettings(random) {
  // The shortest probation ends before any bake does.
  const probationMs = random.pick([6 * SECOND, 20 * SECOND, MINUTE]);
  const probeGraceOption = random.chance(0.3) ? probationMs / 3 : undefined;
  const probeGraceMs = probeGraceOption ?? Math.min(15 * SECOND, probationMs / 2);
  return {
    bakeMs: random.pick([8 * SECOND, 12 * SECOND]),
    probationMs,
    probeGraceOption,
    probeGraceMs,
    /** A healthy application may take longer than the grace to start, but not as long as the probation. */
    longestStartMs: random.chance(0.6) ? Math.min(0.65 * probationMs, 20 * SECOND) : 0,
    /** For a reload or a drain. One of each, back to back, still fits in the grace. */
    longestPauseMs: 0.3 * probeGraceMs,
  };
}

/** The pods of one channel. */
export class Fleet {
  /** What the version with this model does to this process. */
  flawOf: (model: string, process: WorkerProcess) => Flaw | undefined = () => undefined;
  replacesEvictedPods = false;

  constructor(
    readonly world: World,
    readonly store: SimulatedStore,
    readonly referee: FleetReferee,
    readonly scratch: string,
    readonly settings: ReturnType<typeof drawSettings>,
    private readonly isTrusting: boolean,
  ) {}

  get pods(): Pod[] {
    return this.referee.pods.filter(({ isRemoved }) => !isRemoved);
  }

  get reportingPods() {
    return this.pods.filter(({ isReporting }) => isReporting);
  }

  add(plan: Partial<PodPlan> = {}) {
    const name = `pod${this.referee.pods.length}`;
    const reportNames = plan.reportNames ?? this.drawReportNames(name);
    const hasContainers = this.world.random.chance(0.5);
    const pod = new Pod(this, name, { reportNames, hasContainers, isTrusting: this.isTrusting, ...plan });
    if (pod.hasContainers && reportNames.length > 1) this.world.count('containers on one folder');
    this.referee.pods.push(pod);
    return pod;
  }

  /** Adds pods, and waits until all serve `id` and have had time to report it. */
  async start(count, id) {
    for (let added = 0; added < count; added++) this.add();
    await this.expectEveryoneOn(id, 'never settled');
    await this.world.pass(SECOND + this.world.random.below(6 * SECOND));
  }

  async expectEveryoneOn(id, kind, limitMs = 2 * MINUTE) {
    const others = () => this.pods.filter((pod) => !pod.runsOnly(id)).map(({ name }) => name);
    await this.world.within(limitMs, () => others().length === 0);
    demand(others().length === 0, kind, `${others().join(', ')} did not come to serve ${id.slice(0, 8)}`);
  }

  /** Starts a pod with an empty folder in place of one that has gone. */
  replace(pod: Pod) {
    const { world } = this;
    // The old pod's last report has landed by then, so the two never use one name at the same time.
    world.schedule(SECOND + world.random.below(3 * SECOND), undefined, () => {
      const reusesNames = !pod.isReporting || world.random.chance(0.4);
      world.count(reusesNames ? 'new pod with an old name' : 'new pod with a new name');
      this.add(reusesNames ? pod.plan : {});
    });
  }

  /** The version has used up the pod's memory, and the cluster stops it cleanly. */
  async evict(pod: Pod) {
    if (pod.isRemoved) return;
    this.world.count('evicted pod');
    await pod.drain(0);
    if (this.replacesEvictedPods) this.replace(pod);
  }

  private drawReportNames(name) {
    const { world } = this;
    if (world.random.chance(0.7)) return [name];
    const [kind, namesOf] = world.random.pick(Object.entries(SHARED_FOLDERS));
    world.count(kind);
    return namesOf(name);
  }
}
