import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { isSameButForCtime, type Mark, markOf } from '../../disk/file-mark';
import { hasSoundTimes } from '../../disk/file-times';
import { isAbsent, lstatIfPresent, readRange, unless } from '../../disk/files';
import { invalidInput, quote, SnapsetError, systemCode } from '../../errors';
import { MAX_ENTRIES } from '../../format/limits';
import { byPath } from '../../format/paths';
import { findEntry } from '../../format/tree';
import { selectEntries } from '../../input/globs';
import { yieldToEventLoop } from '../../runtime/pace';
import type { ReliableStore } from '../../stores/reliable-store';
import {
  datasetInsideSource,
  filterOf,
  type Source,
  type SourceEntry,
  type SourceFile,
  type SourceSettings,
  sourceChanged,
} from '../../transfer/write/source';

const REPLACEMENT_CHARACTER = '\uFFFD';
/** This makes `stat` give times in nanoseconds. */
const EXACT = { bigint: true } as const;

/** A local folder, or a single file. */
export async function openFolderSource(
  path: string,
  settings: SourceSettings,
  destination: ReliableStore,
): Promise<Source> {
  // Resolved once, so that a link such as `current` cannot move between the two reads.
  const root = readable(path, () => unless(['ENOENT', 'ENOTDIR'], () => fs.realpathSync(path)));
  if (root === undefined) throw invalidInput(`The source ${quote(path)} does not exist`, 'Check the path.');
  const single = fs.statSync(root).isDirectory() ? undefined : basename(path);
  assertOutside(destination, [root, resolve(path)], settings);

  const local = { root, selection: [settings.include, settings.exclude, settings.followSymlinks] };
  const found: SourceEntry[] = [];
  // What shows that an entry changed, in the order of the walk. A version's identity never depends on these.
  const paths: string[] = [];
  const marks: string[] = [];
  await new Walk(root, settings, (entry, mark) => {
    if (found.push(entry) > MAX_ENTRIES)
      throw invalidInput(`The source has more than ${MAX_ENTRIES} entries`, 'Split it into several datasets.');
    if (mark === undefined) return;
    paths.push(entry.path);
    marks.push(mark);
    if (entry.kind === 'file') settings.onLocalFile?.(local, entry.size);
  }).run(single);
  const { wanted } = filterOf(settings);
  const entries = settings.include.length > 0 ? selectEntries(found, ({ path }) => wanted(path)) : found;
  return {
    entries: entries.sort(byPath),
    local,
    concurrency: 4,
    has: (name) => (single ? name === single : lstatIfPresent(`${root}/${name}`) !== undefined),
    async assertUnchanged(signal) {
      const doubtful: string[] = [];
      let at = 0;
      await new Walk(root, { ...settings, signal }, (entry, mark) => {
        const { path } = entry;
        if (mark === undefined) return;
        if (path !== paths[at]) throw sourceChanged(paths.includes(path) ? (paths[at] ?? path) : path);
        const before = marks[at++] as string;
        if (mark === before) return;
        if (!isSameButForCtime(mark, before) || isExecutable(entry) !== isExecutable(findEntry(entries, path)))
          throw sourceChanged(path);
        doubtful.push(path);
      }).run(single);
      if (at < paths.length) throw sourceChanged(paths[at] as string);
      return doubtful;
    },
  };
}

function isExecutable(entry: SourceEntry | undefined): boolean {
  return entry?.kind === 'file' && entry.executable;
}

function assertOutside({ url, capabilities }: ReliableStore, roots: string[], settings: SourceSettings): void {
  if (capabilities.localFolder === undefined) return;
  for (const root of roots) {
    const inside = relative(root, capabilities.localFolder);
    if (inside.split('/')[0] !== '..' && !filterOf(settings).excluded(inside)) throw datasetInsideSource(url);
  }
}

class LocalFile implements SourceFile {
  readonly kind = 'file';

  constructor(
    readonly path: string,
    readonly size: number,
    readonly executable: boolean,
    readonly mark: Mark | undefined,
    private readonly locate: (path: string) => string,
  ) {}

  /** The location is not stored, because for a million files that would take a hundred megabytes. */
  get location(): string {
    return this.locate(this.path);
  }

  read(offset: number, into: Buffer): Promise<Buffer> {
    return readRange(this.location, offset, into.length, into).catch((cause) => {
      throw unreadable(this.path, cause);
    });
  }
}

class Walk {
  private readonly filter: ReturnType<typeof filterOf>;
  private readonly soundDevices = new Map<bigint, boolean>();
  private locate = (path: string): string => `${this.root}/${path}`;

  constructor(
    private readonly root: string,
    private readonly settings: SourceSettings,
    /** A folder that is only passed through has no mark. */
    private readonly add: (entry: SourceEntry, mark: string | undefined) => void,
  ) {
    this.filter = filterOf(settings);
  }

  async run(single: string | undefined): Promise<void> {
    if (single) this.locate = () => this.root;
    if (single) await this.visit(single, this.root, []);
    else await this.visitChildren('', this.root, [identityOf(fs.statSync(this.root, EXACT))]);
  }

  private async visitChildren(folder: string, location: string, ancestors: string[]): Promise<void> {
    for (const name of readable(folder || this.root, () => fs.readdirSync(location).sort())) {
      const path = folder ? `${folder}/${name}` : name;
      if (this.filter.excluded(path)) continue;
      if (name.includes(REPLACEMENT_CHARACTER) && hasUndecodable(location, name)) {
        if (this.filter.wanted(path)) throw notUtf8(path, 'name');
        continue;
      }
      await this.visit(path, `${location}/${name}`, ancestors);
      await yieldToEventLoop(this.settings.signal);
    }
  }

  private async visit(path: string, location: string, ancestors: string[]): Promise<void> {
    const wanted = this.filter.wanted(path);
    let stats = readable(path, () => fs.lstatSync(location, EXACT));
    if (stats.isSymbolicLink() && this.settings.followSymlinks) {
      const followed = readable(path, () => unless(['ENOENT', 'ENOTDIR', 'ELOOP'], () => fs.statSync(location, EXACT)));
      if (!followed && wanted) throw invalidInput(`The link ${quote(path)} dangles`, 'Remove it, or --exclude it.');
      stats = followed ?? stats;
    }
    if (stats.isDirectory()) {
      if (ancestors.includes(identityOf(stats))) {
        throw invalidInput(
          `The link ${quote(path)} leads to a folder that holds it`,
          '--exclude it, or drop --follow-symlinks.',
        );
      }
      this.add({ kind: 'directory', path }, wanted ? 'directory' : undefined);
      return this.visitChildren(path, location, [...ancestors, identityOf(stats)]);
    }
    if (!wanted) return;
    const mark = markOf(stats);
    if (stats.isFile()) {
      // An empty file is never opened, and would slip through.
      if (stats.size === 0n) readable(path, () => fs.accessSync(location, fs.constants.R_OK));
      // Other file systems may be mounted inside the source, so each device is asked.
      if (!this.soundDevices.has(stats.dev)) this.soundDevices.set(stats.dev, hasSoundTimes(location));
      const cacheKey = this.soundDevices.get(stats.dev) ? mark : undefined;
      return this.add(
        new LocalFile(path, Number(stats.size), (stats.mode & 0o100n) !== 0n, cacheKey, this.locate),
        mark,
      );
    }
    if (!stats.isSymbolicLink()) {
      throw invalidInput(`${quote(path)} is a pipe, a socket or a device`, 'Remove it, or --exclude it.');
    }
    const target = readable(path, () => fs.readlinkSync(location, 'buffer'));
    if (!isUtf8(target)) throw notUtf8(path, 'target');
    this.add({ kind: 'symlink', path, target: target.toString() }, mark);
  }
}

/** Node shows bytes that are not UTF-8 as U+FFFD, which is also a valid character in a name. */
function hasUndecodable(folder: string, name: string): boolean {
  return fs.readdirSync(folder, 'buffer').some((bytes) => !isUtf8(bytes) && bytes.toString() === name);
}

function identityOf(stats: fs.BigIntStats): string {
  return `${stats.dev}:${stats.ino}`;
}

function notUtf8(path: string, part: string): SnapsetError {
  return invalidInput(`The ${part} of ${quote(path)} is not UTF-8`, 'Rename it, or --exclude it.');
}

function unreadable(path: string, cause: unknown): SnapsetError {
  if (cause instanceof SnapsetError) return cause;
  if (isAbsent(cause)) return sourceChanged(path, cause);
  return invalidInput(
    `Cannot read ${quote(path)} (${systemCode(cause)})`,
    'Fix its permissions, or --exclude it.',
    cause,
  );
}

function readable<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw unreadable(path, cause);
  }
}
