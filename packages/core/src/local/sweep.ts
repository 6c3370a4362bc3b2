// Housekeeping. Whatever it cannot delete, it names and passes over, and tries again at the next sweep.
import fs from 'node:fs';
import { join } from 'node:path';
import { ensureFolder, ifPresent, lstatIfPresent, namesIn, removeTree, tryRename } from '../disk/files';
import { removeAbandonedTemps } from '../disk/replace-if';
import { messageOf, quote, systemCode } from '../errors';
import { shortId } from '../format/keys';
import type { Outline } from '../format/tree-rules';
import { deleteVersionFolder } from './delete-version';
import { removeAbandonedLocks } from './download-lock';
import type { Folder } from './folder';
import { type Holds, nameOfTag } from './holds';
import type { KnownFiles } from './known-files';
import { loadOutline, localName } from './record';

/** A version's folder, or what an earlier sweep or a repair left of one under a longer name. */
const VERSION_FOLDER_PATTERN = /^([0-9a-f]{64}(?:-[0-9a-f]{8})?)(\.(displaced-)?[0-9a-f]{16})?$/;

export interface SweepRules {
  now: number;
  graceMs: number;
  spare: string[];
  /** Also delete what others have put in a version's folder. */
  deleteForeign: boolean;
}

export interface Swept {
  /** The names of the versions of which nothing is left. */
  removed: string[];
  warnings: string[];
}

/** Deletes the local versions that are not current, not held, not a probation's way back, and past their grace. */
export async function sweepVersions(
  folder: Folder,
  holds: Holds,
  known: KnownFiles,
  rules: SweepRules,
): Promise<Swept> {
  const sweep = new Sweep(folder, holds, known, rules);
  await orWarn(sweep.result.warnings, 'Old local versions were not removed', () => sweep.run());
  await known.save();
  return sweep.result;
}

class Sweep {
  readonly result: Swept = { removed: [], warnings: [] };

  constructor(
    private readonly folder: Folder,
    private readonly holds: Holds,
    private readonly known: KnownFiles,
    private readonly rules: SweepRules,
  ) {}

  async run(): Promise<void> {
    const { folder, holds } = this;
    const { warnings } = this.result;
    await orWarn(warnings, 'Dead holds were not removed', () => holds.removeDead());
    await orWarn(warnings, 'Temporary files were not removed', () => removeAbandonedTemps(folder.work));
    const notRemoved = (name: string): string => `The old version ${shortId(name)} was not removed`;
    const recorded = folder.recordedNames();
    const leftovers = this.rules.deleteForeign
      ? namesIn(folder.versions).filter((name) => !recorded.includes(name))
      : [];
    for (const entry of [...recorded, ...leftovers]) {
      const [, name, suffix] = VERSION_FOLDER_PATTERN.exec(entry) ?? [];
      if (name === undefined) continue;
      if (suffix) await orWarn(warnings, notRemoved(name), () => removeTree(folder.versionPath(entry)));
      else if (!this.isWanted(name)) await orWarn(warnings, notRemoved(name), () => this.discard(name));
    }
    for (const tag of namesIn(folder.trash)) await orWarn(warnings, notRemoved(tag), () => this.emptyTrash(tag));
  }

  /** Holds before `current`: a consumer lets go of its hold only after it has switched. */
  private isWanted(name: string): boolean {
    const { folder, holds } = this;
    const { now, graceMs, spare } = this.rules;
    if (spare.includes(name) || holds.isHeld(name)) return true;
    const current = folder.currentName();
    if (name === current) return true;
    const fallback = current && folder.trials.read(current)?.previous;
    if (fallback && name === localName(fallback)) return true;
    // With no grace, a clock that has stepped back must not grant some.
    return graceMs > 0 && (folder.lastUsed(name) ?? 0) > now - graceMs;
  }

  private async discard(name: string): Promise<void> {
    const { folder } = this;
    const root = folder.versionPath(name);
    // The trash folder first, and then a second look: `Holds.take` relies on this order.
    const trash = join(folder.trash, this.holds.newTag(name));
    ensureFolder(trash);
    if (this.isWanted(name)) return;
    try {
      if (lstatIfPresent(root) && !tryRename(root, join(trash, 'files'))) return;
    } catch (error) {
      if (!cannotBeMoved(error)) throw error;
      return this.deleteInPlace(name, trash);
    }
    tryRename(folder.recordPath(name), join(trash, 'record'));
  }

  /** The record goes last, so that a later sweep finishes one that was killed. */
  private async deleteInPlace(name: string, trash: string): Promise<void> {
    const { folder } = this;
    // Whoever takes a hold renames the trash folder, and repairs what has gone by then.
    const isStillOurs = (): boolean => lstatIfPresent(trash) !== undefined;
    const stays = await deleteVersionFolder(
      folder.versionPath(name),
      await this.entriesOf(folder.recordPath(name)),
      this.known,
      isStillOurs,
    );
    if (!isStillOurs()) return;
    ifPresent(() => fs.unlinkSync(folder.recordPath(name)));
    this.note(name, stays);
  }

  /** Whatever someone else put in the version's folder goes back to versions/. */
  private async emptyTrash(found: string): Promise<void> {
    const { folder } = this;
    const name = nameOfTag(found);
    const trash = claim(folder.trash, found, this.holds.newTag(name));
    if (!trash) return;
    const files = join(trash, 'files');
    const record = join(trash, 'record');
    if (lstatIfPresent(files) || lstatIfPresent(record)) {
      const entries = await this.entriesOf(lstatIfPresent(record) ? record : folder.recordPath(name));
      const stays = await deleteVersionFolder(files, entries, this.known);
      if (stays && !tryRename(files, folder.versionPath(name)))
        tryRename(files, folder.versionPath(this.holds.newTag(name)));
      this.note(name, stays);
    }
    await removeTree(trash);
  }

  /** What may be deleted. With no record to tell, that is everything. */
  private async entriesOf(recordPath: string): Promise<Outline[] | 'everything'> {
    return (this.rules.deleteForeign ? undefined : await loadOutline(recordPath)) ?? 'everything';
  }

  private note(name: string, stays: string | undefined): void {
    if (stays === undefined) this.result.removed.push(name);
    else {
      this.result.warnings.push(
        `The folder of the old version ${shortId(name)} stays, with only what snapset did not put there, such as ` +
          `${quote(stays)}. --delete-foreign deletes such folders`,
      );
    }
  }
}

/** Deletes the half-built versions that nobody is working on. Returns warnings. */
export async function sweepStaging(folder: Folder, holds: Holds): Promise<string[]> {
  const warnings: string[] = [];
  await orWarn(warnings, 'Abandoned downloads were not removed', () => removeAbandoned(folder, holds, warnings));
  return warnings;
}

async function removeAbandoned(folder: Folder, holds: Holds, warnings: string[]): Promise<void> {
  const what = 'An abandoned download was not removed';
  for (const tag of namesIn(folder.staging)) {
    await orWarn(warnings, what, async () => {
      // Renamed first, so that an owner who was only paused cannot install what is left of it.
      const doomed = holds.stateOf(tag) !== 'held' && claim(folder.staging, tag, holds.newTag('doomed'));
      if (doomed) await removeTree(doomed);
    });
  }
  removeAbandonedLocks(folder, holds);
  const underWay = new Set(namesIn(folder.staging).map(nameOfTag));
  for (const name of namesIn(folder.stagingRecords).filter((other) => !underWay.has(other)))
    await orWarn(warnings, what, () => removeTree(join(folder.stagingRecords, name)));
}

/** Takes a folder over by renaming it, and returns its path. Nothing, if someone else was quicker. */
function claim(parent: string, name: string, newName: string): string | undefined {
  try {
    return tryRename(join(parent, name), join(parent, newName)) ? join(parent, newName) : undefined;
  } catch (error) {
    if (!cannotBeMoved(error)) throw error;
    return join(parent, name);
  }
}

/** overlayfs cannot rename a folder that came with the image. */
function cannotBeMoved(error: unknown): boolean {
  return systemCode(error) === 'EXDEV';
}

async function orWarn(warnings: string[], what: string, action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    // The names of trash folders are new at each sweep, and the same trouble should read the same.
    warnings.push(`${what}: ${messageOf(error).replace(/\.[0-9a-f]{16}\b/g, '')}`);
  }
}
