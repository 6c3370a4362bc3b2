// What happens to a fleet during a rollout through no fault of the version.
import type { Fleet } from './fleet';
import { CANDIDATE } from './fleet-versions';
import { SECOND } from './world';

export const CHURN_EVENTS = [
  'drained pod',
  'killed pod',
  'pod killed before the rollout',
  'restarted pod',
  'added pod',
  'added process',
  'new pod with an old name',
  'new pod with a new name',
  'outage of polls',
  'outage of polls and reports',
];

/** Runs `happen` at each of `count` random times, unless the rollout is over by then. */
function during({ world, referee, settings }: Fleet, count, happen) {
  for (let planned = 0; planned < count; planned++)
    world.schedule(world.random.below(4 * settings.bakeMs), undefined, () => referee.isRunning && happen());
}

/** The pods that are whole and serving, and so are not in the middle of something else. */
function settledPods(fleet: Fleet) {
  return fleet.pods.filter(({ liveProcesses }) => liveProcesses.length > 0 && liveProcesses.every((p) => p.version));
}

/** Pods drain and are replaced, restart, and join. Nothing is killed. */
export function scheduleCleanChurn(fleet: Fleet) {
  const { world, settings } = fleet;
  const { random } = world;
  const stops = { withVersion: 0, without: 0 };
  const pickPodToStop = () => {
    // A rollout rightly fails if the stops fall mostly on its own workers, so chance must not look like that.
    const mayHaveVersion = stops.withVersion < Math.max(2, stops.without / 2);
    const pods = settledPods(fleet).filter((pod) => mayHaveVersion || !pod.hasLoaded(CANDIDATE));
    const members = pods.filter((pod) => pod.hasLoaded(CANDIDATE));
    const pod = random.pick(members.length > 0 && random.chance(0.3) ? members : pods);
    if (pod) stops[pod.hasLoaded(CANDIDATE) ? 'withVersion' : 'without']++;
    return pod;
  };
  during(fleet, 2 + random.below(6), async () => {
    const pod = pickPodToStop();
    if (!pod) return;
    if (random.chance(0.2)) {
      world.count('restarted pod');
      return pod.restart(random.below(5 * SECOND));
    }
    world.count('drained pod');
    await pod.drain(random.below(settings.longestPauseMs));
    fleet.replace(pod);
  });
  during(fleet, random.below(3), () => {
    world.count('added pod');
    fleet.add();
  });
  during(fleet, random.below(3), () => {
    const pod = random.pick(settledPods(fleet).filter((other) => other.isReporting && other.runs(CANDIDATE)));
    if (!pod) return;
    world.count('added process');
    pod.start(`${pod.name}-${pod.processes.length}`);
  });
}

/** Kills up to `count` pods, as the loss of spot nodes does, and replaces them. */
export function scheduleKills(fleet: Fleet, count) {
  const { world } = fleet;
  during(fleet, count, () => {
    const members = fleet.pods.filter((pod) => pod.runs(CANDIDATE));
    const pod = world.random.pick(members.length > 0 && world.random.chance(0.5) ? members : fleet.pods);
    world.count('killed pod');
    pod.kill();
    fleet.replace(pod);
  });
}

/** Its last report is still fresh when the rollout begins. */
export function killBeforeRollout(fleet: Fleet) {
  fleet.world.count('pod killed before the rollout');
  fleet.world.random.pick(fleet.reportingPods).kill();
}

/** Call this once the first wave has the version. The outage hits the other workers, or some of every kind. */
export function scheduleOutage(fleet: Fleet) {
  const { world, settings } = fleet;
  const { random } = world;
  const hitsReports = random.chance(0.4);
  if (random.chance(0.6)) {
    // It lasts until after the bake, when the controller chooses the next wave.
    const outageMs = settings.bakeMs + (4 + random.below(12)) * SECOND;
    for (const pod of fleet.pods) if (!pod.hasLoaded(CANDIDATE)) pod.cutOff(outageMs, hitsReports);
    return;
  }
  during(fleet, 1, () => {
    // A member that cannot write its report for much longer than this is rightly taken for lost.
    const outageMs = random.below(hitsReports ? 4 * SECOND : 15 * SECOND);
    for (const pod of fleet.pods) if (random.chance(0.5)) pod.cutOff(outageMs, hitsReports);
  });
}
