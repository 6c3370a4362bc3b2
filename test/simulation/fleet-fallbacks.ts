// Workers that have to leave a bad version with no controller to help them. Each function plays one seed.
import type { Flaw } from './fleet-process';
import type { FleetScenario } from './fleet-scenario';
import { CANDIDATE, idOfModel, STABLE } from './fleet-versions';
import { demand, MINUTE, SECOND } from './world';

export async function newPodInAbandonedRollout({ world, fleet, operator }: FleetScenario) {
  const { random } = world;
  await fleet.start(2, STABLE);
  const rollout = operator.rollout({ waves: random.pick(['100%', '1,100%']), bake: 10 * MINUTE });
  const member = () => fleet.pods.find((pod) => pod.runs(CANDIDATE));
  demand(await world.within(MINUTE, member), 'never settled', 'no pod took the version up');
  rollout.actor.dead = true;

  // The new pod takes a member's names, which may put it in the wave before the last one too.
  const old = member();
  await world.complete(old.drain(0));
  await world.pass(SECOND);
  const pod = fleet.add(old.plan);
  const flaw: Flaw = random.chance(0.6) ? { kind: 'refused load' } : { kind: 'failing probe', afterMs: 0 };
  fleet.flawOf = (model, process) => (model === 'candidate' && process.pod === pod ? flaw : undefined);
  const serves = await world.within(fleet.settings.probationMs + 30 * SECOND, () => pod.runsOnly(STABLE));
  demand(serves, 'new pod did not serve stable', `${pod.name} met the flaw "${flaw.kind}", and is not on stable`);
}

export async function twoBadVersions({ world, fleet, operator }: FleetScenario) {
  const { probationMs, longestStartMs } = fleet.settings;
  await fleet.start(2, STABLE);
  // The stable version passes its probation meanwhile.
  await world.pass(longestStartMs + probationMs + 5 * SECOND);
  const flaw: Flaw = { kind: 'failing probe', afterMs: world.random.below(probationMs / 2) };
  fleet.flawOf = (model) => (model === 'stable' ? undefined : flaw);
  for (const model of ['first bad', 'second bad']) {
    await operator.succeed(operator.publish(model));
    await world.within(MINUTE, () => fleet.pods.every((pod) => pod.hasLoaded(idOfModel(model))));
    await world.pass(1.5 * SECOND);
  }
  await fleet.expectEveryoneOn(STABLE, 'did not return to what passed', 2 * probationMs + 30 * SECOND);
}
