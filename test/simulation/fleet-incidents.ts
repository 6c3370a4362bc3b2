// Operators who type commands at bad moments, while a rollout goes wrong or just after it has.
import type { FleetScenario } from './fleet-scenario';
import { CANDIDATE, idOfPatched, STABLE } from './fleet-versions';
import { demand, MINUTE, SECOND } from './world';

/** Each is typed at most once, because a second bare rollback is a request to go further back. */
const COMMANDS = {
  'typed rollback': (operator) => operator.rollback(),
  'typed rollback next': (operator) => operator.rollback({ version: 'next' }),
  'typed pin': (operator) => operator.pin(),
  'typed unpin': (operator) => operator.unpin(),
  'typed patch': (operator) => operator.patch(),
};

export const INCIDENT_EVENTS = Object.keys(COMMANDS);

export async function incident({ world, fleet, referee, operator }: FleetScenario) {
  const { random } = world;
  await fleet.start(3, STABLE);
  const rollsBackByItself = random.chance(0.6);
  fleet.flawOf = (model) => (model === 'candidate' && rollsBackByItself ? { kind: 'refused load' } : undefined);
  referee.isIncident = true;
  // The bake outlasts the incident, so the candidate never has a right to go live.
  const rollout = operator.rollout({ waves: random.pick(['1,100%', '1,100%', '100%']), bake: 30 * MINUTE });
  const hasBegun = await world.within(MINUTE, () => fleet.pods.some((pod) => pod.hasLoaded(CANDIDATE)));
  demand(hasBegun, 'never settled', 'no pod took the version up');

  const typed = Object.entries(COMMANDS)
    .filter(() => random.chance(0.5))
    .map(async ([name, type]) => {
      await new Promise((resolve) => world.schedule(random.below(5 * SECOND), undefined, resolve));
      world.count(name);
      await type(operator).ended;
    });
  await world.complete(Promise.all(typed));
  await world.pass(5 * SECOND);

  if (referee.isRunning) await operator.succeed(operator.rollback({ version: STABLE }));
  await operator.finish(rollout);
  await operator.succeed(operator.unpin());
  const { version } = referee.channel.release;
  demand([STABLE, idOfPatched('stable')].includes(version), 'wrong channel', `it ended on ${version.slice(0, 8)}`);
  await fleet.expectEveryoneOn(version, 'stayed on a failed version');
}
