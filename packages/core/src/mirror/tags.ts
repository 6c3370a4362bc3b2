// Makes a mirror's tags the same as the origin's.

import { isDeepStrictEqual } from 'node:util';
import { hasCode, quote, someOf, unlessDamaged, unlessRefused } from '../errors';
import { encodeJson } from '../format/json';
import type { Manifest } from '../format/manifest';
import { fingerprintOfNames, isReadElsewhere } from '../format/mirror';
import { copyFolder, locate, type Tag, tagKey } from '../format/tag';
import { sumOf } from '../format/tree';
import { deleteWithFolders } from '../gc/tag-copies';
import { unlessCollected, withRereads } from '../manifest/collected';
import { MANIFEST_HEADERS } from '../manifest/manifest-store';
import { listOwnTagObjects, listTagObjects, readTag, type TagObject, tagNamesIn } from '../manifest/tags';
import { groupBy } from '../runtime/collections';
import { forEachParallel } from '../runtime/concurrency';
import { readIndex } from '../transfer/read/stored-version';
import { contentObjectsOf, indexObjectOf } from '../transfer/write/object-copier';
import { checksEveryObject, type Pass } from './pass';
import { copyObjects, prefixesWith } from './versions';

/** Copying a tag may hold many packs in memory, so only small tags are copied side by side. */
const AT_ONCE = { tags: 16, bytes: 64 * 1024 * 1024 };

/** How far a mirror has got with its origin's tags. */
export interface TagState {
  /** The origin's count of changes to its tags, when the mirror last had all that could be seen there. */
  changes: number | undefined;
  /** The fingerprint of the tags' names, if they are known to be all that the origin has. */
  names: string | undefined;
}

interface MirroredTags {
  added: number;
  removed: number;
  state: TagState;
}

export function tagStateOf(mirror: Manifest | undefined): TagState {
  return { changes: mirror?.tags?.changes, names: mirror?.mirror?.tagNames };
}

/** Whether the two manifests leave it open that the origin has other tags than the mirror. */
export function tagsMayDiffer({ manifest, before }: Pass): boolean {
  const { changes, names } = tagStateOf(before);
  return names === undefined || manifest.tags?.changes !== changes || manifest.takenOver?.at !== before?.takenOver?.at;
}

/** Whether a mirror's manifest already records all that `state` would. */
export function hasTagState(mirror: Manifest, state: TagState): boolean {
  const { changes, names } = tagStateOf(mirror);
  return changes === state.changes && (state.names === undefined || names === state.names);
}

/** Listing the tags is costly, so this makes no request unless the manifests or the mode of the pass call for it. */
export async function mirrorTags(pass: Pass): Promise<MirroredTags> {
  const { manifest, before, mode } = pass;
  const isWanted = checksEveryObject(pass) || (mode === 'changes-and-tags' && manifest.tags !== undefined);
  return isWanted || tagsMayDiffer(pass) ? compareTags(pass) : { added: 0, removed: 0, state: tagStateOf(before) };
}

async function compareTags(pass: Pass): Promise<MirroredTags> {
  const { origin, mirror, manifest, before, mode, warnings, signal } = pass;
  const incomplete: TagState = { changes: tagStateOf(before).changes, names: undefined };
  // The mirror is listed first, so that what it has and the origin lacks was removed there, and is not merely new.
  const have = groupBy(await listOwnTagObjects(mirror.objects, signal), ({ name }) => name);
  const listed = await unlessRefused(() => listTagObjects(origin.objects, undefined, signal));
  if (!listed) {
    if (manifest.tags)
      warnings.push(
        `No tag was added or removed, because ${origin.url} cannot be listed. Mirror from the URL of its bucket or directory`,
      );
    return { added: 0, removed: 0, state: manifest.tags ? incomplete : { changes: undefined, names: undefined } };
  }
  const fingerprint = fingerprintOfNames(tagNamesIn(listed));
  const isWholeList = mode === 'repair' || listsAllTags(origin.url, manifest, fingerprint);
  // Objects with no record belong to a tag that is being made, or to one whose removal was cut short.
  const recorded = new Set(tagNamesIn(listed));
  const want = groupBy(
    listed.filter(({ name }) => recorded.has(name)),
    ({ name }) => name,
  );
  const names = [...new Set([...want.keys(), ...have.keys()])];
  const differing = names.filter(
    (name) => mode === 'repair' || summaryOf(have.get(name)) !== summaryOf(want.get(name)),
  );
  const bytesOf = (name: string): number => sumOf(want.get(name) ?? [], ({ size }) => size);
  const counts = { added: 0, removed: 0 };
  let isComplete = true;
  const spared: string[] = [];
  const parallel = { concurrency: AT_ONCE.tags, weight: { of: bytesOf, most: AT_ONCE.bytes }, signal };
  await forEachParallel(differing, parallel, async (name) => {
    try {
      const outcome = await mirrorTag(pass, name, have.get(name) ?? [], isWholeList);
      if (outcome === 'spared') spared.push(name);
      else if (outcome) counts[outcome]++;
    } catch (error) {
      if (!hasCode(error, 'integrity')) throw error;
      isComplete = false;
      warnings.push(
        `The tag ${quote(name)} was not copied, because it is damaged at the origin, or has not all arrived there yet: ${error.message}`,
      );
    }
  });
  if (spared.length > 0) {
    isComplete = false;
    warnings.push(
      `The mirror keeps tags that ${origin.url} lacks, since they may not have arrived there yet: ${someOf(spared)}. If they were removed, --repair removes them here too`,
    );
  }
  if (!isComplete) return { ...counts, state: incomplete };
  return { ...counts, state: { changes: manifest.tags?.changes, names: isWholeList ? fingerprint : undefined } };
}

function summaryOf(objects: TagObject[] = []): string {
  return objects
    .map(({ key, size }) => `${key} ${size}`)
    .sort()
    .join('\n');
}

/** Another tool may copy the manifest before the tags. A mirror's manifest says which tags belong with it. */
function listsAllTags(url: string, manifest: Manifest, fingerprint: string): boolean {
  const { mirror } = manifest;
  return mirror && !mirror.successor ? mirror.tagNames === fingerprint : !isReadElsewhere(url, manifest);
}

/** It starts over if the origin's tag has changed meanwhile, since another `mirror` may have acted on that. */
async function mirrorTag(
  pass: Pass,
  name: string,
  listed: TagObject[],
  mayRemove: boolean,
): Promise<'added' | 'removed' | 'spared' | undefined> {
  const { origin, mirror, signal } = pass;
  const read = (): Promise<Tag | undefined> => readTag(origin.objects, name, signal);
  const old = await unlessDamaged(() => readTag(mirror.objects, name, signal));
  let objects = listed;
  const tag = await withRereads(origin, signal, async () => {
    const tag = await read();
    if (!tag && old && !mayRemove) return 'spared';
    const isCollected =
      tag && (await unlessCollected(origin, [locate({ version: tag.version, tag })], signal, () => copyTag(pass, tag)));
    // If the tag was removed during the copy, another `mirror` may have deleted some of the objects again.
    // A record has no hash, so this second read also shows whether the first was damaged.
    if (isCollected || (tag && !isDeepStrictEqual(await read(), tag))) {
      // The next round deletes whatever this one has copied in vain.
      objects = await listTagObjects(mirror.objects, name, signal);
      return 'collected';
    }
    // Readers go by the record, so it is written after its objects, and deleted before them.
    if (tag) await mirror.objects.put(tagKey(name), encodeJson(tag), { ...MANIFEST_HEADERS, signal });
    else await mirror.objects.delete([tagKey(name)], { signal });
    const unused = objects.filter(({ copy }) => copy !== undefined && copy !== tag?.copy);
    await deleteWithFolders(
      mirror.objects,
      unused.map(({ key }) => key),
      signal,
    );
    objects = await listTagObjects(mirror.objects, name, signal);
    return (await read())?.copy === tag?.copy ? tag : 'collected';
  });
  if (tag === 'spared') return tag;
  if (tag?.copy === old?.copy) return undefined;
  return tag ? 'added' : 'removed';
}

async function copyTag(pass: Pass, tag: Tag): Promise<undefined> {
  const { origin, copier, manifest, listed, signal } = pass;
  const version = locate({ version: tag.version, tag });
  // The mirror may have the same objects outside of the tag.
  const sources = [tag.version, ...manifest.versions.filter(({ id }) => id === tag.version.id)].flatMap(prefixesWith);
  for (const prefix of sources.filter((each) => listed.includes(each))) await copier.survey(`${prefix}/`);
  await copier.survey(copyFolder(tag));
  const stored = await readIndex(origin.objects, version, signal);
  await copyObjects(pass, [...(await contentObjectsOf(stored)), indexObjectOf(version)]);
}
