import fs from 'node:fs';
import { fullFolders } from './disk';
import { idOfFolder, linkedId } from './trees';
import { demand, MINUTE } from './world';

/**
 * The place in a channel's turns to which `actor` has just moved, from `reached`. A version may come again only as a
 * later turn. `early` and `withdrawn` excuse what the folder had before the actor came.
 */
export function checkMove(channel, reached, id, actor, { early = false, withdrawn = false } = {}) {
  const known = Math.max(0, ...actor.revisionsRead);
  const what = `${actor.name} switched to ${id.slice(0, 8)}`;
  const ahead = [...channel.turns.entries()].filter(([at, turn]) => at >= reached && turn.id === id);
  demand(ahead.length > 0, 'went back', `${what}, which is earlier than what it had, or was never released`);
  const standing = ahead.filter(([, turn]) => withdrawn || !(turn.withdrawnIn <= known));
  demand(standing.length > 0, 'ran a withdrawn release', `${what}, after reading revision ${known}`);
  // Its clock may have been set back during the update, after it had rightly taken the release for live.
  const latest = Math.max(actor.runtime.now(), ...actor.polls.slice(-2).map(({ clock }) => clock));
  const due = standing.filter(([, turn]) => early || !(turn.from > latest));
  demand(due.length > 0, 'switched early', `${what} before its time`);
  return due[0][0];
}

/** A consumer's folder: what readers of `current` see, and what its disk suffers. */
export class WatchedFolder {
  linked: string | undefined;
  reached = 0;
  /** Its disk has been full, or lost a file. */
  hadFaults = false;
  /** It has lost a file that is not back yet. */
  readonly damaged = new Set<string>();
  /** Someone pulled a fixed version into it, so `current` may go anywhere until the worker has put it right. */
  intruded = false;

  constructor(
    private readonly world,
    readonly dir: string,
    private readonly channel,
  ) {}

  /** Promises 1 and 4, after each step of a process that uses the folder. */
  check(actor) {
    const id = linkedId(this.dir);
    if (!id) return demand(!this.linked, 'not whole', `${this.dir} lost its version`);
    if (this.isWhole(id)) this.damaged.delete(id);
    else demand(id === this.linked && this.damaged.has(id), 'not whole', 'current is not one whole version');
    if (id !== this.linked && this.channel && !this.intruded)
      this.reached = checkMove(this.channel, this.reached, id, actor);
    this.linked = id;
  }

  isWhole(id) {
    return idOfFolder(`${this.dir}/versions/${id}`) === id;
  }

  has(id) {
    return this.channel?.turns.some((turn, at) => at <= this.reached && turn.id === id) || id === this.linked;
  }

  holdsOnly(ids) {
    const names = (path) => (fs.existsSync(`${this.dir}/${path}`) ? fs.readdirSync(`${this.dir}/${path}`) : []);
    return names('versions').every((name) => ids.includes(name)) && names('.snapset/staging').length === 0;
  }

  fillDisk() {
    this.hadFaults = true;
    this.world.count('full disk');
    fullFolders.add(this.dir);
    this.world.schedule(this.world.random.below(MINUTE), undefined, () => fullFolders.delete(this.dir));
  }

  loseFile() {
    if (!this.linked || this.damaged.has(this.linked)) return;
    this.hadFaults = true;
    this.world.count('lost file');
    this.damaged.add(this.linked);
    const root = `${this.dir}/current`;
    fs.rmSync(`${root}/${fs.readdirSync(root).sort()[0]}`);
  }
}
