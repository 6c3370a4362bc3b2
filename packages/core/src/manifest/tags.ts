// Reading tags, and finding the version that a user's word stands for.

import type { KeyObject } from 'node:crypto';
import {
  errorAdvisingChange,
  hasCode,
  invalidInput,
  quote,
  SnapsetError,
  unlessDamaged,
  unlessRefused,
} from '../errors';
import { parseJson } from '../format/json';
import { SHA256_PATTERN, TAGS_FOLDER } from '../format/keys';
import { CHANNEL_PATTERN, channelOf, DEFAULT_CHANNEL, type Manifest, type Version } from '../format/manifest';
import {
  isReleaseSignedBy,
  isTagSignedBy,
  isVersionSignedBy,
  untrustedTag,
  untrustedVersion,
  verifyRelease,
} from '../format/signature';
import { locate, parseTagKey, type Tag, tagFolder, tagKey, tagSchema } from '../format/tag';
import { forEachParallel } from '../runtime/concurrency';
import type { ReliableStore } from '../stores/reliable-store';
import type { Dataset } from './dataset';
import { isIdStart, liveRelease, referencedChannel, resolveVersion } from './lookup';

/** A record or an object of a copy, as a listing shows it. */
export type TagObject = NonNullable<ReturnType<typeof parseTagKey>> & { key: string; size: number };

export function isTagName(name: string): boolean {
  return (
    CHANNEL_PATTERN.test(name) && ![DEFAULT_CHANNEL, 'none'].includes(name) && !SHA256_PATTERN.test(name.toLowerCase())
  );
}

export async function readTag(store: ReliableStore, name: string, signal?: AbortSignal): Promise<Tag | undefined> {
  const found = await store.readSmall(tagKey(name), { signal });
  if (typeof found === 'string') return undefined;
  const tag = parseJson(tagSchema, found.body);
  if (tag?.name === name) return tag;
  throw errorAdvisingChange('integrity', `The record of the tag ${quote(name)} is damaged`, {
    hint: `Restore ${store.url}/${tagKey(name)} from a backup or a mirror, or remove the tag with \`snapset untag\`.`,
  });
}

/** The objects of one tag, or of all. It leaves out whatever snapset would not have written. */
export async function listTagObjects(
  store: ReliableStore,
  name: string | undefined,
  signal?: AbortSignal,
): Promise<TagObject[]> {
  const listed = await store.list(name === undefined ? TAGS_FOLDER : tagFolder(name), { signal });
  return listed.flatMap(({ key, size }) => {
    const parsed = parseTagKey(key);
    return parsed ? { ...parsed, key, size } : [];
  });
}

/**
 * The objects of all tags, for a command that may delete them. Someone else's file may be called `tag.json` too, so a
 * record with no copy beside it counts only if it can be read as a tag.
 */
export async function listOwnTagObjects(store: ReliableStore, signal?: AbortSignal): Promise<TagObject[]> {
  const objects = await listTagObjects(store, undefined, signal);
  const own = new Set(objects.filter(({ copy }) => copy !== undefined).map(({ name }) => name));
  const withoutCopy = tagNamesIn(objects).filter((name) => !own.has(name));
  await forEachParallel(withoutCopy, { concurrency: 16, signal }, async (name, signal) => {
    if (await unlessDamaged(() => readTag(store, name, signal))) own.add(name);
  });
  return objects.filter(({ name }) => own.has(name));
}

/** The names that have a record. */
export function tagNamesIn(objects: TagObject[]): string[] {
  return objects.filter(({ copy }) => copy === undefined).map(({ name }) => name);
}

/**
 * The tag with this name or, for the id of a version that is no longer retained, one that has it. A tag comes before a
 * channel of the same name, which an older release could create, so that its name never moves.
 */
export async function findTag(
  store: ReliableStore,
  manifest: Manifest,
  reference: string,
  signal?: AbortSignal,
): Promise<Tag | undefined> {
  const start = isIdStart(reference) ? reference.toLowerCase() : undefined;
  const retained = start && manifest.versions.find(({ id }) => id.startsWith(start));
  const isKnown = Boolean(retained) || channelOf(manifest, reference) !== undefined;
  // A manifest that was restored, or started anew, may not know that there are tags.
  if (isKnown && !manifest.tags) return undefined;
  const tag = isTagName(reference)
    ? await readTag(store, reference, signal).catch((error) => {
        // The policies of 0.2.0 do not cover tags, and channels and ids must still work under them.
        if ((isKnown || !manifest.tags) && hasCode(error, 'access_denied')) return undefined;
        throw error;
      })
    : undefined;
  // Anyone who can publish can make a tag, so none may pass for an id.
  if (tag && retained && retained.id !== tag.version.id) {
    throw invalidInput(
      `${quote(reference)} is both the name of a tag and the start of the id ${retained.id}`,
      `Give the whole id of the version that you mean. That of the tag is ${tag.version.id}.`,
    );
  }
  return tag ?? (start && !isKnown ? findTagOfId(store, start, signal) : undefined);
}

async function findTagOfId(store: ReliableStore, start: string, signal?: AbortSignal): Promise<Tag | undefined> {
  const objects = (await unlessRefused(() => listTagObjects(store, undefined, signal))) ?? [];
  const matching = objects.filter(({ id }) => id?.startsWith(start));
  if (new Set(matching.map(({ id }) => id)).size > 1)
    throw invalidInput(`${quote(start)} is the start of several ids that have tags`, 'Give more of the id.');
  let unsigned: Tag | undefined;
  for (const { name, copy } of matching) {
    const tag = await readTag(store, name, signal);
    if (!tag || tag.copy !== copy) continue;
    if (tag.version.signatures?.length) return tag;
    unsigned ??= tag;
  }
  return unsigned;
}

/**
 * Fails if a new channel may not have this name. A tag is pending until it has a record, so one that `manifest` and the
 * store both lack has not begun, and will find the channel.
 */
export async function assertIsNoTag(
  store: ReliableStore,
  manifest: Manifest,
  name: string,
  signal?: AbortSignal,
): Promise<void> {
  if (!manifest.tags || !isTagName(name)) return;
  const isPending = manifest.tags.pending?.some((pending) => pending.name === name);
  if (!isPending && !(await unlessRefused(() => readTag(store, name, signal)))) return;
  throw new SnapsetError('conflict', `${quote(name)} is the name of a tag, and a tag never moves`, {
    hint: 'Choose another name for the channel, or remove the tag with `snapset untag`.',
  });
}

export interface FoundVersion {
  /** Its prefix is the one to read it from. */
  version: Version;
  tag?: Tag;
  /** A trusted signature covers the index too, and not only the id. */
  isIndexSigned?: boolean;
}

export interface Lookup {
  trust?: KeyObject[];
  /** The word was given as a channel, so a tag of the same name does not count. */
  isChannel?: boolean;
  signal?: AbortSignal;
}

/** `reference` is a channel, a tag, an id, or the start of an id. With `trust`, it checks what a worker would. */
export async function findVersion(
  dataset: Dataset,
  manifest: Manifest,
  reference: string,
  { trust = [], isChannel, signal }: Lookup,
): Promise<FoundVersion> {
  const isOnlyChannel = isChannel && channelOf(manifest, reference) !== undefined;
  const tag = isOnlyChannel ? undefined : await findTag(dataset.objects, manifest, reference, signal);
  const now = dataset.runtime.now();
  const version = tag ? locate({ version: tag.version, tag }) : resolveVersion(manifest, reference, now);
  if (trust.length === 0) return { version, tag };
  const signed = { dataset: manifest.dataset, version };
  if (tag?.name === reference) {
    if (isTagSignedBy({ ...signed, name: tag.name, signature: tag.signature }, trust)) return { version, tag };
    throw untrustedTag(tag.name);
  }
  const named = referencedChannel(manifest, reference);
  if (named) verifyRelease({ ...signed, channel: reference, release: liveRelease(named, now) ?? named.release }, trust);
  const isIndexSigned = Object.entries(manifest.channels).some(([channel, { release, outgoing }]) =>
    [release, outgoing].some(
      (each) => each?.version === version.id && isReleaseSignedBy({ ...signed, channel, release: each }, trust),
    ),
  );
  if (isIndexSigned || isVersionSignedBy(version, trust)) return { version, tag, isIndexSigned };
  throw untrustedVersion(version);
}
