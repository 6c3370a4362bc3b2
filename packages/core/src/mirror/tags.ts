// Makes a mirror's tags the same as the origin's.
import { isDeepStrictEqual } from 'node:util';
import { hasCode, quote, someOf } from '../errors';
import { encodeJson } from '../format/json';
import type { Manifest } from '../format/manifest';
import { fingerprintOfNames, isReadElsewhere } from '../format/mirror';
import { copyFolder, locate, type Tag, tagKey } from '../format/tag';
import { deleteWithFolders } from '../gc/tag-copies';
import { unlessCollected, withRereads } from '../manifest/collected';
import { MANIFEST_HEADERS } from '../manifest/manifest-store';
import { listTagObjects, readTag, type TagObject, tagNamesIn } from '../manifest/tags';
import { groupBy } from '../runtime/collections';
import { forEachParallel } from '../runtime/concurrency';
import { unlessRefused } from '../stores/reliable-store';
import { readIndex } from '../transfer/read/stored-version';
import { contentObjectsOf, indexObjectOf } from '../transfer/write/object-copier';
import { copyObjects, type Pass, prefixesWith } from './versions';

/** Each may hold many packs in memory, so only small ones are copied side by side. */
const AT_ONCE = { tags: 16, bytes: 64 * 1024 * 1024 };

export interface MirroredTags {
  added: number;
  removed: number;
  /** The mirror has all that could be seen at the origin, and nothing else. */
  isComplete: boolean;
  /** The fingerprint of the tags' names, if they are also known to be all that the origin has. */
  names?: string;
}

export async function mirrorTags(pass: Pass): Promise<MirroredTags> {
  const { origin, mirror, manifest, warnings, signal } = pass;
  // The mirror is listed first, so that what it has and the origin lacks was removed there, and is not merely new.
  const have = groupBy(await listTagObjects(mirror.objects, undefined, signal), ({ name }) => name);
  const listed = await unlessRefused(() => listTagObjects(origin.objects, undefined, signal));
  if (!listed) {
    if (manifest.tags)
      warnings.push(
        `No tag was added or removed, because ${origin.url} cannot be listed. Mirror from the URL of its bucket or directory`,
      );
    return { added: 0, removed: 0, isComplete: !manifest.tags };
  }
  const fingerprint = fingerprintOfNames(tagNamesIn(listed));
  const isWholeList = pass.repair || listsAllTags(origin.url, manifest, fingerprint);
  // Objects with no record belong to a tag that is being made, or to one whose removal was cut short.
  const recorded = new Set(tagNamesIn(listed));
  const want = groupBy(
    listed.filter(({ name }) => recorded.has(name)),
    ({ name }) => name,
  );
  const summaryOf = (objects: TagObject[] = []): string =>
    objects
      .map(({ key, size }) => `${key} ${size}`)
      .sort()
      .join('\n');
  const names = [...new Set([...want.keys(), ...have.keys()])];
  const differing = names.filter((name) => pass.repair || summaryOf(have.get(name)) !== summaryOf(want.get(name)));
  const bytesOf = (name: string): number => (want.get(name) ?? []).reduce((sum, { size }) => sum + size, 0);
  const result = { added: 0, removed: 0, isComplete: true };
  const spared: string[] = [];
  const parallel = { concurrency: AT_ONCE.tags, weight: { of: bytesOf, most: AT_ONCE.bytes }, signal };
  await forEachParallel(differing, parallel, async (name) => {
    try {
      const outcome = await mirrorTag(pass, name, have.get(name) ?? [], isWholeList);
      if (outcome === 'spared') spared.push(name);
      else if (outcome) result[outcome]++;
    } catch (error) {
      if (!hasCode(error, 'integrity')) throw error;
      result.isComplete = false;
      warnings.push(
        `The tag ${quote(name)} was not copied, because it is damaged at the origin, or has not all arrived there yet: ${error.message}`,
      );
    }
  });
  if (spared.length > 0) {
    result.isComplete = false;
    warnings.push(
      `The mirror keeps tags that ${origin.url} lacks, since they may not have arrived there yet: ${someOf(spared)}. If they were removed, --repair removes them here too`,
    );
  }
  return { ...result, names: isWholeList && result.isComplete ? fingerprint : undefined };
}

/** Another tool may copy the manifest before the tags. A mirror's manifest says which tags belong with it. */
function listsAllTags(url: string, manifest: Manifest, fingerprint: string): boolean {
  const { mirror } = manifest;
  return mirror && !mirror.successor ? mirror.tagNames === fingerprint : !isReadElsewhere(url, manifest);
}

/** It goes round again if the origin's tag has changed meanwhile, since another `mirror` may have acted on that. */
async function mirrorTag(
  pass: Pass,
  name: string,
  listed: TagObject[],
  mayRemove: boolean,
): Promise<'added' | 'removed' | 'spared' | undefined> {
  const { origin, mirror, signal } = pass;
  const read = (): Promise<Tag | undefined> => readTag(origin.objects, name, signal);
  const old = await readTag(mirror.objects, name, signal).catch((error) =>
    hasCode(error, 'integrity') ? undefined : Promise.reject(error),
  );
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
