import fs from 'node:fs';
import { join } from 'node:path';
import { bestEffort, ensureFolder, ifPresent, lstatIfPresent, namesIn, tryRename } from '../disk/files';
import { tempPathIn } from '../disk/replace-if';
import { type Runtime, repeat } from '../runtime/runtime';
import type { Folder } from './folder';

export const HEARTBEAT_MS = 15_000;
/** For an owner in another container or on another machine, silence is the only sign of death. */
export const SILENT_AFTER_MS = 4 * HEARTBEAT_MS;
/** How long the application's own code may block the event loop, and with it the heartbeat. */
export const LONGEST_BLOCK_MS = 3_600_000;
/** After the owner's identity, on a line that 0.1.0 does not read. */
const PURPOSE_MARK = '\npurpose ';

export interface Hold {
  /** `<version>.<token>`: the name of the hold's file, and of its staging folder. */
  tag: string;
  /** Call before running the application's code: it dates the hold ahead. */
  outlastBlocking(): void;
  release(): void;
}

export function nameOfTag(tag: string): string {
  return tag.slice(0, tag.indexOf('.'));
}

/** Marks on disk that keep a local version, or a staging folder, from every consumer's collector. Nobody waits on one. */
export class Holds {
  private readonly own = new Set<string>();

  constructor(
    private readonly folder: Folder,
    private readonly runtime: Runtime,
    /** One line that other users of the folder can read. */
    private readonly purpose: string,
  ) {}

  newTag(name: string): string {
    return `${name}.${this.runtime.token()}`;
  }

  take(name: string): Hold {
    const { runtime } = this;
    const tag = this.newTag(name);
    let blockedUntil = 0;
    const write = (): void => this.write(tag, Math.max(runtime.now(), blockedUntil));
    this.own.add(tag);
    write();
    // A collector that checked the holds just before ours appeared is about to rename the version into its trash
    // folder. Renaming that folder first makes its rename fail.
    const { trash } = this.folder;
    for (const pending of namesIn(trash).filter((other) => nameOfTag(other) === name)) {
      bestEffort(() => tryRename(join(trash, pending), join(trash, this.newTag(name))));
    }
    const stopHeartbeat = repeat(runtime, HEARTBEAT_MS, write);
    return {
      tag,
      outlastBlocking: () => {
        // It is called for every request, and touches the disk once in a heartbeat.
        if (!this.own.has(tag) || runtime.now() + LONGEST_BLOCK_MS < blockedUntil) return;
        blockedUntil = runtime.now() + LONGEST_BLOCK_MS + HEARTBEAT_MS;
        write();
      },
      release: () => {
        void stopHeartbeat();
        this.own.delete(tag);
        bestEffort(() => fs.unlinkSync(join(this.folder.holds, tag)));
      },
    };
  }

  /** `silent` is probably dead; `free` certainly is, or let go. */
  stateOf(tag: string): 'held' | 'silent' | 'free' {
    return this.own.has(tag) ? 'held' : this.read(tag, 'mtimeMs').state;
  }

  isHeld(name: string): boolean {
    const tags = [...this.own, ...namesIn(this.folder.holds)];
    return tags.some((tag) => nameOfTag(tag) === name && this.stateOf(tag) === 'held');
  }

  /**
   * The purpose of each other running process that holds this version. It is undefined for 0.1.0, which states none.
   */
  purposesOfOthers(name: string): (string | undefined)[] {
    return (
      namesIn(this.folder.holds)
        .filter((tag) => nameOfTag(tag) === name && !this.own.has(tag))
        // The time of the last heartbeat, however far ahead that dated the hold.
        .map((tag) => this.read(tag, 'ctimeMs'))
        .filter(({ state }) => state === 'held')
        .map(({ purpose }) => purpose)
    );
  }

  removeDead(): void {
    for (const tag of namesIn(this.folder.holds)) {
      if (this.stateOf(tag) !== 'held') ifPresent(() => fs.unlinkSync(join(this.folder.holds, tag)));
    }
  }

  private read(tag: string, time: 'mtimeMs' | 'ctimeMs'): { state: 'held' | 'silent' | 'free'; purpose?: string } {
    const path = join(this.folder.holds, tag);
    const stats = lstatIfPresent(path);
    if (!stats) return { state: 'free' };
    const [identity = '', purpose] = (bestEffort(() => fs.readFileSync(path, 'utf8')) ?? '').split(PURPOSE_MARK);
    const owner = this.runtime.presence.livenessOf(identity);
    if (owner !== 'unknown') return { state: owner === 'alive' ? 'held' : 'free', purpose };
    return { state: this.runtime.now() - stats[time] > SILENT_AFTER_MS ? 'silent' : 'held', purpose };
  }

  /** On a full or read-only disk, a worker must still be able to serve the version that it has. */
  private write(tag: string, date: number): void {
    const path = join(this.folder.holds, tag);
    bestEffort(() => {
      if (!lstatIfPresent(path)?.size) {
        ensureFolder(this.folder.holds);
        // A kill must not leave a hold with no owner, which counts for a minute. On a full disk, that is better than none.
        const temp = tempPathIn(this.folder.work);
        try {
          fs.writeFileSync(temp, this.runtime.presence.self() + PURPOSE_MARK + this.purpose);
        } finally {
          tryRename(temp, path);
        }
      }
      fs.utimesSync(path, date / 1000, date / 1000);
    });
  }
}
