import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { makeFolders } from '../disk/durable';
import { ensureFolder, lstatIfPresent, namesIn, tryRename } from '../disk/files';
import { filesOf, findEntry, type TreeEntry } from '../format/tree';
import type { Folder } from '../local/folder';
import { type Holds, nameOfTag } from '../local/holds';
import { encodeRecord, loadRecord, localName, type VersionRecord } from '../local/record';
import { breathe } from '../runtime/pace';
import type { Donor } from './donors';

/** Each costs the parsing of its index. */
const MAX_OTHER_VERSIONS = 2;

/**
 * Makes the folder `path`, out of an interrupted download if there is one, of this version or any other. Returns
 * the other unfinished work in staging, as donors: what was fetched is not fetched again, wherever it has moved.
 */
export async function openStaging(
  folder: Folder,
  holds: Holds,
  path: string,
  record: VersionRecord,
  entries: TreeEntry[],
): Promise<Donor[]> {
  const name = localName(record.target);
  await makeFolders(folder.staging);
  const adopted = adopt(folder, holds, name, path);
  if (adopted === undefined) fs.mkdirSync(path);
  else if (adopted !== name) await setAside(folder, path, holds.newTag(adopted), entries);
  // Only a file of several chunks can be half of use. A note that is torn or lost costs a download, so it is not flushed.
  if (filesOf(entries).some(({ chunks }) => chunks.length > 1)) {
    ensureFolder(folder.stagingRecords);
    await fs.promises.writeFile(join(folder.stagingRecords, name), encodeRecord(record.target, record.indexBytes));
  }

  const tags = namesIn(folder.staging).filter((tag) => join(folder.staging, tag) !== path);
  const others = [...new Set(tags.map(nameOfTag))].filter((other) => other !== name).slice(0, MAX_OTHER_VERSIONS);
  const trees = new Map([[name, record.index]]);
  for (const other of others) {
    const found = await loadRecord(join(folder.stagingRecords, other));
    if (found) trees.set(other, found.index);
  }
  return tags.flatMap((tag) => {
    const tree = trees.get(nameOfTag(tag));
    return tree ? [{ root: join(folder.staging, tag), tree, unfinished: true }] : [];
  });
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
      return (state === 'free' || (state === 'silent' && isSame(tag))) && tryRename(join(folder.staging, tag), path);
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
    await breathe();
  }
}
