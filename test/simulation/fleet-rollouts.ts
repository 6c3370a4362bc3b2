// Rollouts that nobody interferes with. Each function plays one seed.
import { killBeforeRollout, scheduleCleanChurn, scheduleKills, scheduleOutage } from './fleet-churn';
import type { Flaw } from './fleet-process';
import type { FleetScenario } from './fleet-scenario';
import { CANDIDATE, STABLE } from './fleet-versions';
import { demand, MINUTE, SECOND } from './world';

const PODS = 6;
const WAVES = ['1,50%,100%', '1,3,100%', '2,100%', '1,100%'];
export const FLEET_FLAWS = ['refused load', 'deadly load', 'failing probe', 'deadly later'] as const;

async function startFleet({ fleet, world }: FleetScenario) {
  if (world.random.chance(0.3)) fleet.add({ reportNames: [undefined] });
  await fleet.start(PODS, STABLE);
}

function startRollout({ world, fleet, operator }: FleetScenario, options = {}) {
  return operator.rollout({ waves: world.random.pick(WAVES), bake: fleet.settings.bakeMs, ...options });
}

/** Starts an outage once the whole of the first wave has had time to take the version up. */
async function addOutage({ world, fleet, referee }: FleetScenario) {
  await world.within(MINUTE, () => referee.outcome || fleet.pods.some((pod) => pod.hasLoaded(CANDIDATE)));
  await world.pass(5 * SECOND);
  if (referee.isRunning) scheduleOutage(fleet);
}

async function expectSuccess({ fleet, referee, operator }: FleetScenario, rollout) {
  const how = await operator.finish(rollout);
  demand(referee.outcome === 'completed', 'failed a good version', how);
  await fleet.expectEveryoneOn(CANDIDATE, 'gave up a good version');
}

export async function cleanChurn(scenario: FleetScenario) {
  await startFleet(scenario);
  if (scenario.world.random.chance(0.3)) killBeforeRollout(scenario.fleet);
  scheduleCleanChurn(scenario.fleet);
  await expectSuccess(scenario, startRollout(scenario));
}

export async function killedPods(scenario: FleetScenario) {
  const { random } = scenario.world;
  await startFleet(scenario);
  const kills = 1 + random.below(PODS / 2);
  scheduleKills(scenario.fleet, kills);
  await expectSuccess(scenario, startRollout(scenario, { maxLost: random.pick([kills, '50%']) }));
}

export async function partialOutage(scenario: FleetScenario) {
  await startFleet(scenario);
  scenario.referee.isFleetFixed = true;
  const rollout = startRollout(scenario);
  await addOutage(scenario);
  await expectSuccess(scenario, rollout);
}

export async function fixForFailingFleet(scenario: FleetScenario) {
  const { world, fleet, referee } = scenario;
  fleet.flawOf = (model) => (model === 'stable' ? { kind: 'failing probe', afterMs: 0 } : undefined);
  await fleet.start(PODS, STABLE);
  await world.pass(fleet.settings.probationMs);
  referee.isFleetFixed = true;
  await expectSuccess(scenario, startRollout(scenario));
}

function drawFlaw({ world, fleet }: FleetScenario): Flaw {
  const { random } = world;
  const { bakeMs } = fleet.settings;
  const kind = random.pick([...FLEET_FLAWS, 'failing probe']);
  if (kind === 'refused load') return { kind };
  // A pod that dies in its load and never returns cannot be told from one that left before its turn.
  if (kind === 'deadly load') return { kind, isSupervised: true };
  const earlyMs = SECOND + random.below(bakeMs - 2 * SECOND);
  const endOfBakeMs = bakeMs - SECOND / 2;
  const afterBakeMs = bakeMs + random.below(bakeMs);
  const afterMs = random.pick([earlyMs, endOfBakeMs, endOfBakeMs, afterBakeMs]);
  return { kind, afterMs, isSupervised: random.chance(0.6) };
}

/** Returns a test for the processes in which the flaw shows. */
function drawVictims({ world, fleet }: FleetScenario) {
  const { random } = world;
  if (random.chance(0.25)) return () => true;
  const shared = fleet.reportingPods.filter(({ processes }) => processes.length > 1);
  const pod = random.pick(shared.length > 0 && random.chance(0.6) ? shared : fleet.reportingPods);
  const { reportName, actor } = random.pick(pod.processes);
  const siblings = pod.processes.filter((process) => process.actor !== actor);
  // A process that is started in the victim's place has the flaw too.
  return (process) => process.pod === pod && process.reportName === reportName && !siblings.includes(process);
}

/** The referee decides whether the rollout may succeed, since a flaw can come too late to be seen. */
export async function flawedVersion(scenario: FleetScenario) {
  const { world, fleet, referee, operator } = scenario;
  await startFleet(scenario);
  const flaw = { ...drawFlaw(scenario), isRare: world.random.chance(0.5) };
  const isVictim = drawVictims(scenario);
  fleet.flawOf = (model, process) => (model === 'candidate' && isVictim(process) ? flaw : undefined);
  // With `maxLost`, a death that nothing follows is one of the losses that the user allows.
  const mayLosePods = flaw.kind !== 'deadly later' || flaw.isSupervised;
  const beside = world.random.pick(['nothing', 'outage', 'clean churn', mayLosePods ? 'kills' : 'nothing']);
  referee.isFleetFixed = beside === 'outage' || beside === 'nothing';
  if (beside === 'clean churn') scheduleCleanChurn(fleet);
  if (beside === 'kills') scheduleKills(fleet, 2);
  const rollout = startRollout(scenario, beside === 'kills' ? { maxLost: 10 } : {});
  if (beside === 'outage') await addOutage(scenario);
  await operator.finish(rollout);
  if (referee.outcome !== 'completed') await fleet.expectEveryoneOn(STABLE, 'stayed on a failed version');
}

/** One pod's application never gets well on the version, and is restarted cleanly before its probes can count. */
async function restartingVersion(scenario: FleetScenario) {
  const { world, fleet, referee, operator } = scenario;
  const victim = world.random.pick(fleet.reportingPods);
  world.count('pod that a liveness check restarts');
  // It is hardest to notice if the pod is away as the bake ends, while others in its wave are well.
  const isAwayAtTheEnd = world.random.chance(0.5);
  const afterMs = isAwayAtTheEnd ? fleet.settings.bakeMs - SECOND : 5 * SECOND;
  fleet.flawOf = (model, { pod }) =>
    model === 'candidate' && pod === victim ? { kind: 'liveness restart', afterMs } : undefined;
  await operator.finish(startRollout(scenario, isAwayAtTheEnd ? { waves: '100%' } : {}));
  demand(referee.outcome !== 'completed', 'passed a version that stops pods', 'the rollout succeeded');
}

export async function evictingVersion(scenario: FleetScenario) {
  const { world, fleet, referee, operator } = scenario;
  const { random } = world;
  await startFleet(scenario);
  if (random.chance(0.4)) return restartingVersion(scenario);
  const afterMs = 2 * SECOND + random.below(4 * SECOND);
  const hasSurvivor = random.chance(0.6);
  let survivor;
  fleet.replacesEvictedPods = random.chance(0.5);
  fleet.flawOf = (model, { pod }) => {
    if (model !== 'candidate') return undefined;
    if (hasSurvivor) survivor ??= pod;
    return pod === survivor ? undefined : { kind: 'eviction', afterMs };
  };
  await operator.finish(startRollout(scenario));
  demand(referee.outcome !== 'completed', 'passed a version that stops pods', 'the rollout succeeded');
}

/** The reports of two folders overwrite each other, so either could hide a failure of the other. */
export async function sharedReportName(scenario: FleetScenario) {
  const { fleet, referee, operator } = scenario;
  fleet.add(fleet.add().plan);
  referee.hasSharedName = true;
  await fleet.start(2, STABLE);
  await operator.finish(startRollout(scenario, { waves: '1,100%' }));
  demand(referee.outcome !== 'completed', 'passed with a shared name', 'the rollout succeeded');
}

export async function gatedRollout(scenario: FleetScenario) {
  const { world, fleet, referee, operator } = scenario;
  const { random } = world;
  await startFleet(scenario);
  // There are two waves, so the gate may also refuse neither.
  const refusedWave = 1 + random.below(3);
  const approvedWaves = new Set<number>();
  referee.approvedWaves = approvedWaves;
  const gate = async ({ wave }) => {
    await new Promise((resolve) => world.schedule(random.below(8 * SECOND), undefined, resolve));
    if (wave !== refusedWave) {
      approvedWaves.add(wave);
      return true;
    }
    world.count('refusing gate');
    if (random.chance(0.5)) throw new Error('the error rate is up');
    return false;
  };
  const rollout = startRollout(scenario, { waves: '2,100%', gate });
  if (refusedWave > 2) return expectSuccess(scenario, rollout);
  await operator.finish(rollout);
  await fleet.expectEveryoneOn(STABLE, 'stayed on a failed version');
}
