import { SnapsetError } from '@snapset/core';
import type { Fleet } from './fleet';
import { HEARTBEAT_MS, WorkerProcess } from './fleet-process';
import type { Actor } from './world';

export interface PodPlan {
  /** One for each process. A process with none does not report. */
  reportNames: (string | undefined)[];
  /** Each process has a container of its own. */
  hasContainers: boolean;
  isTrusting: boolean;
}

/** One folder, which starts empty, and the processes that share it. */
export class Pod {
  readonly dir: string;
  readonly processes: WorkerProcess[] = [];
  readonly hasContainers: boolean;
  readonly isTrusting: boolean;
  readonly isReporting: boolean;
  /** It is going or has gone, for good. */
  isRemoved = false;
  /** It has stopped or been silent for a while, so the controller may have taken it for gone. */
  hasBeenAway = false;
  /** By then, it has written a report again after its last outage. */
  reportsResumeAt = 0;
  private outage = { until: 0, hitsReports: false };

  constructor(
    readonly fleet: Fleet,
    readonly name: string,
    readonly plan: PodPlan,
  ) {
    this.dir = `${fleet.scratch}/${name}`;
    this.hasContainers = plan.hasContainers;
    this.isTrusting = plan.isTrusting;
    this.isReporting = plan.reportNames.some((reportName) => reportName !== undefined);
    for (const reportName of plan.reportNames) this.start(reportName);
  }

  get liveProcesses() {
    return this.processes.filter(({ isLive }) => isLive);
  }

  runs(id) {
    return this.liveProcesses.some(({ version }) => version === id);
  }

  runsOnly(id) {
    return this.liveProcesses.every(({ version }) => version === id);
  }

  hasLoaded(id) {
    return this.processes.some(({ loaded }) => loaded.has(id));
  }

  start(reportName) {
    const process = new WorkerProcess(this, `${this.name}.${this.processes.length}`, reportName);
    this.processes.push(process);
    this.fleet.world.note(`${process.actor.name} starts as ${reportName}`);
    return process;
  }

  /** The applications stop first, as in Kubernetes, and snapset stops cleanly `drainMs` later. */
  async drain(drainMs) {
    const { world } = this.fleet;
    this.isRemoved = true;
    world.note(`${this.name} drains`);
    for (const process of this.processes) process.isDraining = true;
    await new Promise((resolve) => world.schedule(drainMs, undefined, resolve));
    this.noteRemoval();
    await Promise.all(this.liveProcesses.map((process) => process.stop()));
  }

  kill() {
    this.isRemoved = true;
    this.fleet.world.note(`${this.name} is killed`);
    this.noteRemoval();
    for (const process of this.liveProcesses) process.kill();
  }

  /** Stops every process cleanly, and starts each again on the same folder. */
  async restart(downMs) {
    const { world } = this.fleet;
    const stopping = this.liveProcesses;
    this.hasBeenAway = true;
    world.note(`${this.name} restarts`);
    this.noteRemoval();
    await Promise.all(stopping.map((process) => process.stop()));
    await new Promise((resolve) => world.schedule(downMs, undefined, resolve));
    if (!this.isRemoved) for (const { reportName } of stopping) this.start(reportName);
  }

  cutOff(ms, hitsReports) {
    const { world } = this.fleet;
    world.count(hitsReports ? 'outage of polls and reports' : 'outage of polls');
    world.note(`${this.name} is cut off for ${ms} ms`);
    this.outage = { until: world.time + ms, hitsReports };
    if (!hitsReports) return;
    this.hasBeenAway = true;
    this.reportsResumeAt = this.outage.until + HEARTBEAT_MS;
  }

  /** The store as this pod reaches it. */
  storeFor(actor: Actor) {
    const { world, store } = this.fleet;
    const client = store.clientFor(actor);
    const isCutOff = () => world.time < this.outage.until;
    const refuse = () =>
      new Promise((_resolve, reject) => {
        world.schedule(50, actor, () => reject(new SnapsetError('unreachable', 'outage', { hint: '' })));
      });
    return {
      ...client,
      get: (key, ...rest) => (isCutOff() && key === 'manifest.json' ? refuse() : client.get(key, ...rest)),
      put: (...args) => (isCutOff() && this.outage.hitsReports ? refuse() : client.put(...args)),
    };
  }

  private noteRemoval() {
    for (const process of this.processes) process.removedAt = Math.min(process.removedAt, this.fleet.world.time);
  }
}
