import fs from 'node:fs';
import { join } from 'node:path';
import { ensureFolder, ifPresent, lstatIfPresent, namesIn, tryRename } from '../disk/files';
import { type Runtime, repeat } from '../runtime/runtime';
import type { Folder } from './folder';

const HEARTBEAT_MS = 15_000;
/** For an owner in another container or on another machine, silence is the only sign of death. */
const SILENT_AFTER_MS = 4 * HEARTBEAT_MS;

export interface Hold {
  /** `<version>.<token>`: the name of the hold's file, and of its staging folder. */
  tag: string;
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
  ) {}

  newTag(name: string): string {
    return `${name}.${this.runtime.token()}`;
  }

  take(name: string): Hold {
    const tag = this.newTag(name);
    this.own.add(tag);
    this.write(tag);
    // A collector that checked the holds just before ours appeared is about to rename the version into its trash
    // folder. Renaming that folder first makes its rename fail.
    const { trash } = this.folder;
    for (const pending of namesIn(trash).filter((other) => nameOfTag(other) === name)) {
      tryRename(join(trash, pending), join(trash, this.newTag(name)));
    }
    const stopHeartbeat = repeat(this.runtime, HEARTBEAT_MS, () => this.write(tag));
    return {
      tag,
      release: () => {
        void stopHeartbeat();
        this.own.delete(tag);
        bestEffort(() => fs.unlinkSync(join(this.folder.holds, tag)));
      },
    };
  }

  /** `silent` is probably dead; `free` certainly is, or let go. */
  stateOf(tag: string): 'held' | 'silent' | 'free' {
    if (this.own.has(tag)) return 'held';
    const path = join(this.folder.holds, tag);
    const stats = lstatIfPresent(path);
    if (!stats) return 'free';
    const owner = this.runtime.presence.probe(ifPresent(() => fs.readFileSync(path, 'utf8')) ?? '');
    if (owner !== 'unknown') return owner === 'alive' ? 'held' : 'free';
    return this.runtime.now() - stats.mtimeMs > SILENT_AFTER_MS ? 'silent' : 'held';
  }

  isHeld(name: string): boolean {
    const tags = [...this.own, ...namesIn(this.folder.holds)];
    return tags.some((tag) => nameOfTag(tag) === name && this.stateOf(tag) === 'held');
  }

  removeDead(): void {
    for (const tag of namesIn(this.folder.holds)) {
      if (this.stateOf(tag) !== 'held') ifPresent(() => fs.unlinkSync(join(this.folder.holds, tag)));
    }
  }

  private write(tag: string): void {
    const path = join(this.folder.holds, tag);
    const seconds = this.runtime.now() / 1000;
    bestEffort(() => {
      if (!lstatIfPresent(path)) {
        ensureFolder(this.folder.holds);
        fs.writeFileSync(path, this.runtime.presence.self());
      }
      fs.utimesSync(path, seconds, seconds);
    });
  }
}

/** On a full or read-only disk, a worker must still be able to serve the version that it has. */
function bestEffort(action: () => void): void {
  try {
    action();
  } catch {
    // Whatever needs the disk next reports the cause.
  }
}
