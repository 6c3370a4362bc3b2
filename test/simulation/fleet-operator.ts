import * as core from '@snapset/core';
import type { FleetReferee } from './fleet-referee';
import { CANDIDATE, filesOf, PATCH } from './fleet-versions';
import type { SimulatedStore } from './store';
import { Actor, demand, MINUTE, type World } from './world';

const sourceOf = (files) => Object.entries(files).map(([path, content]) => ({ path, content }));

/** A command that has been started. `ended` never rejects: it gives `done`, or the error's code and message. */
export interface Command {
  actor: Actor;
  ended: Promise<string>;
}

/** Someone who runs commands, each in a process of its own, with one key or none. */
export class FleetOperator {
  private commands = 0;

  constructor(
    private readonly world: World,
    private readonly store: SimulatedStore,
    private readonly name: string,
    private readonly key,
    /** It is told of each publish, if workers trust this operator. */
    private readonly referee?: FleetReferee,
  ) {}

  publish(model, options = {}) {
    this.referee?.notePublished(model);
    const source = sourceOf(filesOf(model));
    return this.start(`publish ${model}`, (dataset, act) => core.publish(dataset, source, { ...act, ...options }));
  }

  patch() {
    return this.start('patch', (dataset, act) => core.publish(dataset, sourceOf(PATCH), { ...act, patch: true }));
  }

  rollout(options) {
    const terms = { timeout: 1.5 * MINUTE, ...options };
    return this.start('rollout', (dataset, act) => core.rollout(dataset, CANDIDATE, { ...act, ...terms }));
  }

  rollback(options = {}) {
    return this.start('rollback', (dataset, act) => core.rollback(dataset, { ...act, ...options }));
  }

  pin() {
    return this.start('pin', core.pin);
  }

  unpin(options = {}) {
    return this.start('unpin', (dataset, act) => core.unpin(dataset, { ...act, ...options }));
  }

  /** Runs the world until the command has ended, in either way. */
  finish({ ended }: Command) {
    return this.world.complete(ended);
  }

  /** The same, for a command that has no reason to fail. */
  async succeed(command: Command) {
    const how = await this.finish(command);
    demand(how === 'done', 'refused a sound command', `${command.actor.name}: ${how}`);
  }

  private start(what, call): Command {
    const { world } = this;
    const actor = new Actor(world, `${this.name} ${++this.commands} ${what}`);
    const dataset = new core.Dataset({ store: this.store.clientFor(actor), runtime: actor.runtime });
    const describe = ({ code, message, stack }) => {
      world.guarded(() => demand(code && code !== 'internal', 'wrong outcome', `${actor.name}: ${stack}`));
      return `${code}: ${message}`;
    };
    const ended = call(dataset, { by: this.name, sign: this.key })
      .then(() => 'done', describe)
      .then((how) => {
        world.note(`${actor.name} ended: ${how}`);
        return how;
      });
    return { actor, ended };
  }
}
