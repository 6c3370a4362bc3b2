// A publisher whose key no worker trusts, and then the trusted key's holder, who never names what that one published.
import { FleetOperator } from './fleet-operator';
import type { FleetScenario } from './fleet-scenario';
import { CANDIDATE, idOfModel, STABLE } from './fleet-versions';
import { UNTRUSTED_KEYS } from './keys';
import { MINUTE, SECOND } from './world';

const TERMS = { waves: '1,100%', bake: 3 * SECOND, timeout: 20 * SECOND };

/** Each sets the scene and publishes. It returns the holder's commands that are most likely to sign the result. */
const UNTRUSTED_PUBLISHES = {
  async 'untrusted publish'(_scenario, stranger) {
    await stranger.finish(stranger.publish('untrusted'));
    return ['rollout', 'patch', 'schedule', 'publish and roll back'];
  },
  async 'untrusted publish in a rollout'({ world, fleet, operator }, stranger) {
    const rollout = operator.rollout(TERMS);
    await world.within(MINUTE, () => fleet.pods.some((pod) => pod.runs(CANDIDATE)));
    await world.pass(world.random.below(8 * SECOND));
    await stranger.finish(stranger.publish('untrusted'));
    if (world.random.chance(0.3))
      await operator.finish(world.random.pick([COMMANDS.rollback, COMMANDS.patch])(operator));
    await operator.finish(rollout);
    return ['unpin', 'patch'];
  },
  async 'untrusted publish under a pin'({ operator }, stranger) {
    await operator.succeed(operator.pin());
    await stranger.finish(stranger.publish('untrusted'));
    return ['unpin', 'patch'];
  },
  async 'untrusted schedule'({ world }, stranger) {
    if (world.random.chance(0.5)) await stranger.finish(stranger.publish('untrusted too'));
    await stranger.finish(stranger.publish('untrusted', { activateIn: 10 * SECOND }));
    return ['pin', 'rollback', 'patch'];
  },
};

const COMMANDS = {
  unpin: (operator) => operator.unpin(),
  pin: (operator) => operator.pin(),
  rollback: (operator) => operator.rollback(),
  patch: (operator) => operator.patch(),
  rollout: (operator) => operator.rollout(TERMS),
  schedule: (operator) => operator.publish('scheduled', { activateIn: 10 * SECOND }),
  'publish and roll back': (operator) => ({
    ended: operator.publish('later').ended.then(() => operator.rollback().ended),
  }),
};

export const SIGNING_EVENTS = Object.keys(UNTRUSTED_PUBLISHES);

export async function untrustedPublisher(scenario: FleetScenario) {
  const { world, store, fleet, operator } = scenario;
  const { random } = world;
  // This pod takes any version, so it is still healthy when the others have refused one.
  if (random.chance(0.6)) fleet.add({ isTrusting: false });
  await fleet.start(2, STABLE);
  const stranger = new FleetOperator(world, store, 'stranger', UNTRUSTED_KEYS.privateKey);
  const [name, publish] = random.pick(Object.entries(UNTRUSTED_PUBLISHES));
  world.count(name);
  const likely = await publish(scenario, stranger);

  const anyCommand = () => random.pick(Object.keys(COMMANDS));
  for (const command of [random.pick(likely), random.pick(['unpin', anyCommand()]), anyCommand()]) {
    await operator.finish(COMMANDS[command](operator));
    // Every worker polls in this time.
    await world.pass(6 * SECOND);
  }

  // Whatever was refused, the holder must still be able to ship.
  await operator.succeed(operator.publish('fix'));
  await operator.succeed(operator.unpin());
  await fleet.expectEveryoneOn(idOfModel('fix'), 'never settled');
}
