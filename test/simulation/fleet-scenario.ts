import { drawSettings, Fleet, FOLDER_EVENTS } from './fleet';
import { CHURN_EVENTS } from './fleet-churn';
import { newPodInAbandonedRollout, twoBadVersions } from './fleet-fallbacks';
import { INCIDENT_EVENTS, incident } from './fleet-incidents';
import { FleetOperator } from './fleet-operator';
import { FleetReferee } from './fleet-referee';
import {
  cleanChurn,
  evictingVersion,
  FLEET_FLAWS,
  fixForFailingFleet,
  flawedVersion,
  gatedRollout,
  killedPods,
  partialOutage,
  sharedReportName,
} from './fleet-rollouts';
import { SIGNING_EVENTS, untrustedPublisher } from './fleet-signing';
import { KEYS } from './keys';
import { SimulatedStore } from './store';
import { World } from './world';

/** A seed plays one of these. Mixing them would leave no outcome that is surely right or wrong. */
const CASES = [
  { name: 'clean churn', play: cleanChurn, weight: 3 },
  { name: 'killed pods', play: killedPods, weight: 2 },
  { name: 'partial outage', play: partialOutage, weight: 2 },
  { name: 'fix for a failing fleet', play: fixForFailingFleet, weight: 1 },
  { name: 'flawed version', play: flawedVersion, weight: 6 },
  { name: 'evicting version', play: evictingVersion, weight: 2 },
  { name: 'two folders with one name', play: sharedReportName, weight: 1 },
  { name: 'gated rollout', play: gatedRollout, weight: 1 },
  { name: 'new pod in an abandoned rollout', play: newPodInAbandonedRollout, weight: 1 },
  { name: 'two bad versions', play: twoBadVersions, weight: 1 },
  { name: 'incident', play: incident, weight: 3 },
  { name: 'untrusted publisher', play: untrustedPublisher, weight: 4, needsKey: true },
];

/** Seeds take these in turn. Their number has no factor in common with ten, so every tenth seed meets them all too. */
const TURNS = CASES.flatMap((each) => Array(each.weight).fill(each));

/** What a run of a hundred seeds or so must have met. */
export const FLEET_EVENTS = [
  ...CASES.map(({ name }) => name),
  ...FLEET_FLAWS.map((kind) => `fleet ${kind}`),
  ...FOLDER_EVENTS,
  ...CHURN_EVENTS,
  ...INCIDENT_EVENTS,
  ...SIGNING_EVENTS,
  'probe while starting',
  'probe while draining',
  'evicted pod',
  'pod that a liveness check restarts',
  'refusing gate',
];

/** One seed: a fleet whose pods come and go and share folders, with a store that is sound but for outages. */
export class FleetScenario {
  readonly world: World;
  readonly store: SimulatedStore;
  readonly referee: FleetReferee;
  readonly fleet: Fleet;
  /** The holder of the trusted key, if the channel is signed. */
  readonly operator: FleetOperator;
  private readonly chosen: (typeof CASES)[number];

  constructor(seed: number, scratch: string, verbose = false) {
    const world = new World(seed, verbose);
    const { random } = world;
    this.world = world;
    this.store = new SimulatedStore(world);
    // A slow request could lose the report of a clean stop, and the pod would then rightly count as lost.
    this.store.slowShare = 0;
    this.referee = new FleetReferee(world, this.store);
    this.chosen = TURNS[seed % TURNS.length];
    const isSigned = this.chosen.needsKey ?? random.chance(0.3);
    this.fleet = new Fleet(world, this.store, this.referee, scratch, drawSettings(random), isSigned);
    const key = isSigned ? KEYS.privateKey : undefined;
    this.operator = new FleetOperator(world, this.store, 'operator', key, this.referee);
  }

  async run() {
    const { world, operator, chosen } = this;
    world.count(chosen.name);
    world.note(`${chosen.name}, with ${JSON.stringify(this.fleet.settings)}`);
    await operator.succeed(operator.publish('ancient', { keep: 10 }));
    await operator.succeed(operator.publish('stable'));
    await operator.succeed(operator.publish('candidate', { channel: 'next' }));
    await chosen.play(this);
  }
}
