// Remembers where the files of recent publishes are, so that the next one need not download them to make its deltas.
import fs from 'node:fs';
import { join } from 'node:path';
import { isSameButForCtime, type Mark, markOf } from '../../disk/file-mark';
import { bestEffort, lstatIfPresent, namesIn } from '../../disk/files';
import { readStatCache, writeStatCache } from '../../disk/stat-cache';
import { sha256Hex } from '../../format/hash';
import { KIB } from '../../format/limits';
import { cacheFolderFor } from './cache-folder';
import type { LocalIdentity } from './source';

const MAX_SOURCES = 64;
/** Only the largest files of a source are listed, which keeps the search quick. */
const MAX_FILES = 4096;
const MIN_FILE_BYTES = 16 * KIB;
const HASH_DIGITS = 64;

export interface PublishedFile {
  sha256: string;
  size: number;
  location: string;
}

export function isWorthListing({ size }: { size: number }): boolean {
  return size >= MIN_FILE_BYTES;
}

export async function rememberFiles(source: LocalIdentity, files: PublishedFile[]): Promise<void> {
  const folder = listsFolder(source);
  if (folder === undefined || files.length === 0) return;
  const largest = files.toSorted((a, b) => b.size - a.size).slice(0, MAX_FILES);
  const rows = largest.flatMap(({ sha256, location }): [Mark, string][] => {
    const mark = markAt(location);
    return mark === undefined ? [] : [[mark, sha256 + Buffer.from(location).toString('latin1')]];
  });
  bestEffort(() => fs.mkdirSync(folder, { recursive: true, mode: 0o700 }));
  await writeStatCache(join(folder, sha256Hex(JSON.stringify(source)).slice(0, 32)), rows, 0o600);
  for (const path of newestFirst(folder).slice(MAX_SOURCES)) bestEffort(() => fs.unlinkSync(path));
}

/** The paths, by hash, of those of these files that seem unchanged since they were published. Their bytes still have to be checked. */
export async function findPublishedFiles(
  source: LocalIdentity | undefined,
  files: { sha256: string; size: number }[],
): Promise<Map<string, string>> {
  const sought = new Set(files.filter(isWorthListing).map(({ sha256 }) => sha256));
  const found = new Map<string, string>();
  const folder = sought.size > 0 ? listsFolder(source) : undefined;
  for (const list of folder === undefined ? [] : newestFirst(folder)) {
    for (const [mark, row] of await readStatCache(list)) {
      const sha256 = row.slice(0, HASH_DIGITS);
      if (!sought.has(sha256) || found.has(sha256)) continue;
      const location = Buffer.from(row.slice(HASH_DIGITS), 'latin1').toString();
      if (isSameButForCtime(markAt(location) ?? '', mark)) found.set(sha256, location);
    }
    if (found.size === sought.size) break;
  }
  return found;
}

function listsFolder(source: LocalIdentity | undefined): string | undefined {
  const folder = cacheFolderFor(source);
  return folder && join(folder, 'published');
}

function markAt(path: string): Mark | undefined {
  return bestEffort(() => markOf(fs.statSync(path, { bigint: true })));
}

function newestFirst(folder: string): string[] {
  const lists = (bestEffort(() => namesIn(folder)) ?? []).map((name) => join(folder, name));
  const times = new Map(lists.map((path) => [path, bestEffort(() => lstatIfPresent(path))?.mtimeMs ?? 0]));
  return lists.sort((a, b) => (times.get(b) as number) - (times.get(a) as number));
}
