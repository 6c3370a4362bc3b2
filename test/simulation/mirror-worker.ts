import * as core from '@snapset/core';
import { checkMove, WatchedFolder } from './folder';
import { idOfFolder } from './trees';
import { demand, SECOND } from './world';

/** A consumer of the origin that has the mirror as its fallback, through all its lives. */
export class FallbackWorker {
  actor;
  consumer;
  private readonly folder: WatchedFolder;
  private readonly usesVia: boolean;
  private lives = 0;
  private reached = 0;

  constructor(
    private readonly scenario,
    readonly name: string,
    readonly channel: string,
  ) {
    const { world, scratch, model, random } = scenario;
    this.folder = new WatchedFolder(world, `${scratch}/${name}`, model.channel(channel));
    this.usesVia = random.chance(0.4);
  }

  get version() {
    return this.actor.dead ? undefined : this.consumer.status().version;
  }

  start() {
    const { scenario, folder, channel } = this;
    const { world, random, mirror, keys } = scenario;
    const { actor, dataset } = scenario.connect(`${this.name}.${this.lives++}`, { trusting: true });
    actor.onCrash = () => world.schedule(random.below(5 * SECOND), undefined, () => this.start());
    scenario.afterStepsOf.set(actor, () => folder.check(actor));
    this.actor = actor;
    this.consumer = new core.PollingConsumer(dataset, {
      channel,
      dir: folder.dir,
      fallback: [mirror.url],
      via: this.usesVia ? [mirror.url] : [],
      trust: keys?.publicKey,
      interval: 10 * SECOND,
      localGrace: 0,
      load: ({ dir, version }) =>
        world.guarded(() => demand(idOfFolder(dir) === version, 'not whole', 'load was given wrong bytes')),
      onEvent: (event) => actor.dead || world.guarded(() => this.onEvent(actor, event)),
    });
    this.consumer.start().catch(() => {});
  }

  restart() {
    if (this.actor.dead) return;
    this.actor.dead = true;
    this.actor.onCrash();
  }

  /** Why it is not yet where the origin says that it should be; nothing if it is. */
  lag() {
    if (this.actor.dead) return 'is down';
    const { version, lastError, fallback } = this.consumer.status();
    const wanted = this.scenario.model.channel(this.channel).live?.id;
    if (version !== wanted) return `runs ${version}, not ${wanted}`;
    if (lastError) return `is failing: ${lastError.message}`;
    return fallback && 'has not left its fallback';
  }

  private onEvent(actor, { type, version, error, message }) {
    const { world, model } = this.scenario;
    const line = `${actor.name} ${type} ${version ?? ''} ${error?.code ?? ''} ${error?.message ?? message ?? ''}`;
    world.note(line.replaceAll(this.folder.dir, ''));
    demand(
      !['internal', 'disk'].includes(error?.code),
      'wrong outcome',
      `${actor.name}: ${error?.cause?.stack ?? line}`,
    );
    demand(error?.code !== 'integrity' || actor.misled, 'called damaged', line);
    if (type !== 'switch') return;
    const { fallback, sources } = this.consumer.status();
    if (fallback) world.count('switch in a fallback');
    if (sources.some(({ role, bytes }) => role === 'via' && bytes > 0)) world.count('bytes by via');
    // With nothing else to run, the version on disk is better than none.
    const withdrawn = this.folder.has(version);
    this.reached = checkMove(model.channel(this.channel), this.reached, version, actor, { withdrawn });
  }
}
