import type { Mark } from '../../disk/file-mark';
import { invalidInput, quote, SnapsetError } from '../../errors';
import { addAncestors, byPath } from '../../format/paths';
import type { DirectoryEntry, SymlinkEntry } from '../../format/tree';
import { globTest, type PathTest, selectEntries } from '../../input/globs';

export interface SourceFile {
  kind: 'file';
  path: string;
  executable: boolean;
  size: number;
  /** The path of a local file, by which any thread can read it. */
  location?: string;
  /** The mark of a local file when the source was opened, if its file system's times can be trusted. */
  mark?: Mark;
  /** Fills `into`, and returns the part of it that it filled: less if the file shrank. */
  read(offset: number, into: Buffer, signal?: AbortSignal): Promise<Buffer>;
}

export type SourceEntry = SourceFile | DirectoryEntry | SymlinkEntry;

/** What tells a source of local files from others, from one publish to the next. */
export interface LocalIdentity {
  root: string;
  selection: unknown;
}

/** What is published. It is read twice, since the id must be known before the first upload. */
export interface Source {
  /** Filtered and sorted, with every folder listed. */
  entries: SourceEntry[];
  local?: LocalIdentity;
  /** How many reads are worth having under way. */
  concurrency: number;
  /** Whether the path exists, filtered out or not. */
  has(path: string): boolean;
  /** Returns the paths of the files that may have changed, though their size and time of modification have not. */
  assertUnchanged(signal?: AbortSignal): Promise<string[]>;
  close?(): Promise<void>;
  warnings?: string[];
}

export interface SourceSettings {
  include: string[];
  exclude: string[];
  followSymlinks: boolean;
  /** Hears of each as it is first listed. */
  onLocalFile?(local: LocalIdentity, size: number): void;
  signal?: AbortSignal;
}

export function filterOf({ include, exclude }: SourceSettings): { excluded: PathTest; wanted: PathTest } {
  const excluded = globTest(exclude);
  const included = globTest(include);
  return { excluded, wanted: (path) => (include.length === 0 || included(path)) && !excluded(path) };
}

/** Adds the folders to a list that names files alone, and then sorts and filters it. */
export function arrange(listed: SourceEntry[], settings: SourceSettings): Pick<Source, 'entries' | 'has'> {
  const folders = new Set(listed.filter(({ kind }) => kind === 'directory').map(({ path }) => path));
  for (const path of [...listed.map((entry) => entry.path)]) addAncestors(folders, path);
  const all = listed.filter(({ kind }) => kind !== 'directory');
  for (const path of folders) all.push({ kind: 'directory', path });
  all.sort(byPath);
  const { wanted } = filterOf(settings);
  return {
    entries: selectEntries(all, ({ path }) => wanted(path)),
    has: (path) => all.some((entry) => entry.path === path),
  };
}

export function sourceChanged(path: string, cause?: unknown): SnapsetError {
  return new SnapsetError('source_changed', `${quote(path)} changed while it was being published`, {
    hint: 'Wait for the job that writes it to finish, then publish again.',
    cause,
  });
}

/** Compares two looks at a source, each a map from path to whatever shows a change. */
export function assertSameMarks(before: Map<string, string>, after: Map<string, string>): void {
  for (const [path, mark] of before) if (after.get(path) !== mark) throw sourceChanged(path);
  for (const path of after.keys()) if (!before.has(path)) throw sourceChanged(path);
}

export function datasetInsideSource(url: string): SnapsetError {
  return invalidInput(`The dataset ${url} is inside the source`, 'Publish to a place outside it, or --exclude it.');
}
