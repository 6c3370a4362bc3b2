import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { makeFolders } from '../disk/durable';
import { bestEffort, ensureFolder, lstatIfPresent, makeFolder, namesIn, removeTree, tryRename } from '../disk/files';
import { filesOf, findEntry, type TreeEntry } from '../format/tree';
import type { Folder } from '../local/folder';
import { type Holds, nameOfTag } from '../local/holds';
import { encodeRecord, loadRecord, localName, type VersionRecord } from '../local/record';
import { yieldToEventLoop } from '../runtime/pace';
import type { ReusableVersion } from '../transfer/read/local-source';

/** Each costs the parsing of its index. */
const MAX_OTHER_VERSIONS = 2;

/**
 * Makes the folder `path`, out of an interrupted download if there is one, of this version or any other. Returns
 * the other unfinished work in staging, as reusable: what was fetched is not fetched again, wherever it has moved.
 */
export async function openStaging(
  folder: Folder,
  holds: Holds,
  path: string,
  record: VersionRecord,
  entries: TreeEntry[],
): Promise<ReusableVersion[]> {
  const name = localName(record.target);
  await makeFolders(folder.staging);
  const adopted = adopt(folder, holds, name, path);
  if (adopted === undefined) makeFolder(path);
  else if (adopted !== name) await setAside(folder, path, holds.newTag(adopted), entries).catch(() => {});
  // Only a file of several chunks can be resumed halfway.
  if (filesOf(entries).some(({ chunks }) => chunks.length > 1)) await leaveRecord(folder, name, record).catch(() => {});

  const tags = namesIn(folder.staging).filter((tag) => join(folder.staging, tag) !== path);
  const others = [...new Set(tags.map(nameOfTag))].filter((other) => other !== name).slice(0, MAX_OTHER_VERSIONS);
  const trees = new Map([[name, record.index]]);
  for (const other of others) {
    const found = await loadRecord(join(folder.stagingRecords, other)).catch(() => undefined);
    if (found) trees.set(other, found.index);
  }
  return tags.flatMap((tag) => {
    const tree = trees.get(nameOfTag(tag));
    return tree ? [{ root: join(folder.staging, tag), tree, unfinished: true }] : [];
  });
}

/** One that is torn or lost costs a download and nothing else, so it is not flushed. */
async function leaveRecord(folder: Folder, name: string, { target, indexBytes }: VersionRecord): Promise<void> {
  const path = join(folder.stagingRecords, name);
  ensureFolder(folder.stagingRecords);
  // It may be another user's.
  await removeTree(path);
  await fs.promises.writeFile(path, encodeRecord(target, indexBytes));
}

/**
 * Returns the name of the version that the folder was for. An owner that is only silent may wake with a file open;
 * its writes are harmless only if it builds the same version.
 */
function adopt(folder: Folder, holds: Holds, name: string, path: string): string | undefined {
  const isSame = (tag: string): number => Number(nameOfTag(tag) === name);
  const adopted = namesIn(folder.staging)
    .filter((tag) => nameOfTag(tag) !== 'doomed')
    .sort((a, b) => isSame(b) - isSame(a))
    .find((tag) => {
      const state = holds.stateOf(tag);
      const from = join(folder.staging, tag);
      // Another user's work can be reused, but may not be ours to finish.
      const isOwn = lstatIfPresent(from)?.uid === process.geteuid?.();
      return (
        isOwn && (state === 'free' || (state === 'silent' && isSame(tag))) && bestEffort(() => tryRename(from, path))
      );
    });
  return adopted && nameOfTag(adopted);
}

/** Moves the large files that differ in the new version to a staging folder of their own, under their old index. */
async function setAside(folder: Folder, path: string, tag: string, entries: TreeEntry[]): Promise<void> {
  const old = await loadRecord(join(folder.stagingRecords, nameOfTag(tag)));
  for (const file of filesOf(old?.index.entries ?? [])) {
    const successor = findEntry(entries, file.path);
    const differs = successor?.kind !== 'file' || successor.sha256 !== file.sha256;
    if (differs && file.chunks.length > 1 && lstatIfPresent(`${path}/${file.path}`)?.isFile()) {
      const to = `${folder.staging}/${tag}/${file.path}`;
      ensureFolder(dirname(to));
      tryRename(`${path}/${file.path}`, to);
    }
    await yieldToEventLoop();
  }
}
