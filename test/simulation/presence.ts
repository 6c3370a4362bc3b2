import type { Actor, World } from './world';

/** What one simulated process can find out about whether another still runs. */
export function presenceOf(world: World, actor: Actor) {
  return {
    self: () => actor.name,
    livenessOf(owner) {
      const other = world.actors.get(owner);
      if (other && (other.machine !== actor.machine || other.container !== actor.container)) return 'unknown';
      return other?.dead ? 'dead' : 'alive';
    },
    listen(path) {
      world.sockets.set(path, actor);
      return () => {
        // A killed process closes nothing, so its socket stays behind.
        if (!actor.dead) world.sockets.delete(path);
      };
    },
    livenessBySocket(_owner, path) {
      const answer = () => {
        const listener = world.sockets.get(path);
        if (listener?.machine !== actor.machine) return 'unknown';
        return listener.dead ? 'dead' : 'alive';
      };
      return new Promise((resolve) => world.schedule(1, actor, () => resolve(answer())));
    },
    // A simulated process either calls stop() or is killed, so the callback never runs.
    onCleanExit: () => () => {},
  };
}
