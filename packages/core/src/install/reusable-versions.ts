import { lstatIfPresent } from '../disk/files';
import { KIB } from '../format/limits';
import { filesOf, sumOf, type Tree } from '../format/tree';
import type { Folder } from '../local/folder';
import { loadContents, localName, type VersionRecord } from '../local/record';
import type { ReusableVersion } from '../transfer/read/local-source';

export type ContentsAt = (recordPath: string) => ReturnType<typeof loadContents>;

/** Each version costs the parsing of its index, and older ones seldom add anything. */
const MAX_REUSED_VERSIONS = 2;
const LARGE_INDEX_BYTES = 64 * KIB;

/** Starts on the record of `current`, which nearly every update needs, so that it is parsed while the store answers. */
export function recordReader(folder: Folder, name: string, signal?: AbortSignal): ContentsAt {
  const current = folder.currentName();
  const path =
    current !== undefined && !lstatIfPresent(folder.versionPath(name)) ? folder.recordPath(current) : undefined;
  const early = path === undefined ? undefined : loadContents(path, signal);
  early?.catch(() => {}); // Reported if it is asked for.
  return (asked) => (early && asked === path ? early : loadContents(asked, signal));
}

/** The other versions that an install may take from: those that were used last, and the seed's. */
export function reusableNames(
  folder: Folder,
  seed: Folder | undefined,
  name: string,
): { from: Folder; other: string }[] {
  const recent = folder.recordedNames().sort((a, b) => (folder.lastUsed(b) ?? 0) - (folder.lastUsed(a) ?? 0));
  const others = [...new Set([folder.currentName() ?? name, ...recent])].filter((other) => other !== name);
  const own = others.slice(0, MAX_REUSED_VERSIONS).map((other) => ({ from: folder, other }));
  const seeded = seed?.currentName();
  return seed && seeded !== undefined ? [...own, { from: seed, other: seeded }] : own;
}

/** Finds the version itself if it is there but damaged, the versions that were used last, and the seed's. */
export async function findReusableVersions(
  folder: Folder,
  seed: Folder | undefined,
  { target, index }: VersionRecord,
  contentsAt: ContentsAt,
): Promise<ReusableVersion[]> {
  const name = localName(target);
  const own = folder.versionPath(name);
  const reusable: ReusableVersion[] = lstatIfPresent(own) ? [{ root: own, tree: index }] : [];
  const whole: ReusableVersion[] = [];
  for (const { from, other } of reusableNames(folder, seed, name)) {
    const isSecond = from === folder && whole.length > 0;
    if (isSecond && !isWorthParsing(target.version.index.size, index, whole)) continue;
    const record = await contentsAt(from.recordPath(other));
    if (!record) continue;
    const local = { root: from.versionPath(other), tree: record.tree };
    reusable.push(local);
    if (record.target.include.length === 0) whole.push(local);
  }
  return reusable;
}

/** Once the other versions have all but a little, fetching the rest is quicker than parsing another large index. */
function isWorthParsing(indexBytes: number, tree: Tree, reusable: ReusableVersion[]): boolean {
  if (indexBytes < LARGE_INDEX_BYTES) return true;
  const offered = new Set(reusable.flatMap((local) => filesOf(local.tree.entries).map(({ sha256 }) => sha256)));
  return sumOf(filesOf(tree.entries), ({ sha256, size }) => (offered.has(sha256) ? 0 : size)) > 4 * indexBytes;
}
