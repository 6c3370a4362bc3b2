import type { KeyObject } from 'node:crypto';
import * as z from 'zod';
import { hasCode, invalidInput, quote, SnapsetError, unlessDamaged } from '../errors';
import { encodeJson } from '../format/json';
import { shortId } from '../format/keys';
import { FORMAT } from '../format/limits';
import { channelOf, isoTime, type Manifest, type PendingTag, type Version } from '../format/manifest';
import { isTagSignedBy, signTag } from '../format/signature';
import { copyFolder, type Tag, tagKey } from '../format/tag';
import { sumOf } from '../format/tree';
import { endPendingTags, pendingTags, withPendingTags } from '../gc/tag-copies';
import { shapeOf } from '../input/option-shapes';
import { callOptions, parseOptions, textOption } from '../input/options';
import { byOption } from '../input/release-options';
import type { KeyInput } from '../input/signing-keys';
import { type TagInfo, tagInfo } from '../inspect/tags';
import { failIfCollected } from '../manifest/collected';
import { assertAcceptsChanges } from '../manifest/copies';
import type { Dataset } from '../manifest/dataset';
import { versionWithId } from '../manifest/lookup';
import { MANIFEST_HEADERS } from '../manifest/manifest-store';
import { purgesBefore } from '../manifest/purges';
import { signedBy, withVersionSigned } from '../manifest/signing';
import { swapManifest } from '../manifest/swap';
import { type FoundVersion, findVersion, isTagName, listTagObjects, readTag, tagNamesIn } from '../manifest/tags';
import { TAG } from '../options';
import type { CallOptions } from '../runtime/progress';
import { readIndex } from '../transfer/read/stored-version';
import { barePrefix, contentObjectsOf, indexObjectOf, ObjectCopier } from '../transfer/write/object-copier';

/** A copy that has been pending for this long was abandoned, and collectors delete it. */
const PENDING_LIFETIME_MS = 24 * 3_600_000;
const RESERVATION_MS = 60_000;

export interface TagOptions extends CallOptions {
  // Generated from the table of options: TAG
  /** The reason, to show in the list of tags. */
  message?: string;
  /** The name to show in the list of tags. Default: `user@host`. */
  by?: string;
  /** Sign the tag and its version with this Ed25519 private key. */
  sign?: KeyInput;
  // End of the generated part.
}

export interface TagResult extends TagInfo {
  /** False if the version had this tag already. */
  changed: boolean;
  warnings: string[];
}

export interface UntagResult {
  name: string;
  /** Absent if only an unfinished copy, or a damaged record, was there. */
  version?: string;
  deletedBytes: number;
}

const tagName = z
  .string('must be text')
  .refine(
    isTagName,
    'a tag is 1 to 64 letters, digits, ".", "_" or "-", starts with a letter or digit, and is not "latest", "none" or an id',
  );

const tagOptions = { ...shapeOf(TAG), ...callOptions, by: byOption, version: textOption, name: tagName };

type Settings = z.output<z.ZodObject<typeof tagOptions>>;

export async function tag(
  dataset: Dataset,
  reference: string,
  name: string,
  options: TagOptions = {},
): Promise<TagResult> {
  const settings = parseOptions(tagOptions, { ...options, version: reference, name });
  const { signal } = settings;
  dataset.objects.assertWritable();
  const manifest = await dataset.manifest(signal);
  assertAcceptsChanges(dataset.url, manifest);
  const found = await findVersion(dataset, manifest, reference, { signal });
  const wanted = newTag(dataset, manifest, found, settings);
  const existing = await readTag(dataset.objects, name, signal);
  if (!existing) assertIsNoChannel(manifest, name);
  const standing = existing ?? (await create(dataset, found.version, wanted, settings));
  const isSame = standing.version.id === wanted.version.id;
  // A command that was killed after it had written the record has not told the mirrors yet.
  if (existing && isSame && (!manifest.tags || pendingTags(manifest).some((pending) => pending.name === name)))
    await endPendingTags(dataset, name, () => true, signal);
  if (!isSame || !hasWantedSignature(manifest, standing, settings.sign)) throw nameTaken(standing, isSame);
  return { ...tagInfo(standing), changed: standing.copy === wanted.copy, warnings: warningsAbout(standing, manifest) };
}

function newTag(dataset: Dataset, manifest: Manifest, found: FoundVersion, { name, by, message, sign }: Settings): Tag {
  const { runtime } = dataset;
  const original = found.tag?.version ?? { ...found.version, purges: purgesBefore(manifest, found.version) };
  const version = selfContained(signedBy(original, sign));
  const signature = sign && signTag({ dataset: manifest.dataset, name, version }, sign);
  return { format: FORMAT, name, copy: runtime.token(), at: isoTime(runtime.now()), by, message, version, signature };
}

/** Leaves out what refers to other versions, or to the version's place in the manifest. */
function selfContained(version: Version): Version {
  const { deltas: _deltas, moreDeltas: _more, updatesWithoutDeltas: _updates, fullCopy: _fullCopy, ...rest } = version;
  return { ...rest, supersededAt: undefined, sparedFor: undefined };
}

/** Returns the tag that has the name afterwards, which is another if that was quicker. */
async function create(dataset: Dataset, source: Version, wanted: Tag, settings: Settings): Promise<Tag> {
  const { name, copy } = wanted;
  const { signal } = settings;
  const begin = (manifest: Manifest, now: number): Manifest => {
    assertIsNoChannel(manifest, name);
    // While the version is retained, its id stands for the manifest's entry.
    const retained = versionWithId(manifest, wanted.version.id);
    const signed = retained ? withVersionSigned(manifest, retained, settings.sign) : manifest;
    return withPendingTags(signed, [...pendingTags(manifest), pendingCopy(wanted, now)]);
  };
  const begun = await swapManifest(dataset, begin, { signal, repeatable: true });
  try {
    await failIfCollected(dataset, source, signal, () => copyInto(dataset, source, copyFolder(wanted), settings));
    if (await mayWriteRecord(dataset, wanted, signal))
      await dataset.objects.putIfAbsent(tagKey(name), encodeJson(wanted), { ...MANIFEST_HEADERS, signal });
  } catch (error) {
    // After other failures the record may still land, so its copy has to stay.
    if (!hasCode(error, 'aborted', 'unreachable'))
      await endPendingTags(dataset, name, (pending) => pending.copy === copy, signal).catch(() => {});
    throw error;
  }
  const standing = await readTag(dataset.objects, name, signal);
  // The winner ends the attempts that began before it, so that the copy of one that was killed goes at once.
  const ended = standing?.copy === copy ? pendingTags(begun).map((pending) => pending.copy) : [copy];
  await endPendingTags(dataset, name, (pending) => ended.includes(pending.copy), signal);
  if (standing) return standing;
  throw new SnapsetError('conflict', `Another command is making or removing the tag ${quote(name)}`, {
    hint: 'See `snapset tags`, and try again in a minute.',
  });
}

function pendingCopy({ name, copy }: Pick<Tag, 'name' | 'copy'>, now: number): PendingTag {
  return { name, copy, expiresAt: isoTime(now + PENDING_LIFETIME_MS) };
}

async function copyInto(dataset: Dataset, version: Version, folder: string, options: CallOptions): Promise<void> {
  const stored = await readIndex(dataset.objects, version, options.signal);
  const objects = [...(await contentObjectsOf(stored)), indexObjectOf(version)];
  const copies = objects.map((object) => ({ ...object, to: folder + barePrefix(object.from) }));
  for (const { to, name } of copies) {
    const problem = dataset.objects.keyProblem(`${to}/${name}`);
    if (problem) throw invalidInput(`A tag cannot hold ${quote(name)}: ${problem}`, 'Give the tag a shorter name.');
  }
  await new ObjectCopier(dataset.objects, dataset, options).copy(copies);
}

/** False if the attempt has been ended, since its copy may then be gone. From this swap on, `untag` spares that copy. */
async function mayWriteRecord(dataset: Dataset, { name, copy }: Tag, signal?: AbortSignal): Promise<boolean> {
  // A dataset whose manifest is kept elsewhere may be in a store that ignores conditions, so the manifest decides a race.
  const isExclusive = dataset.location !== undefined;
  const reserve = (manifest: Manifest, now: number): Manifest | 'lost' => {
    const attempts = pendingTags(manifest).filter((pending) => pending.name === name);
    const isReservedByAnother = attempts.some(
      (pending) => pending.copy !== copy && Date.parse(pending.reservedUntil ?? '') > now,
    );
    if (!attempts.some((pending) => pending.copy === copy) || (isExclusive && isReservedByAnother)) return 'lost';
    const reservedUntil = isoTime(now + RESERVATION_MS);
    return withPendingTags(
      manifest,
      pendingTags(manifest).map((pending) => (pending.copy === copy ? { ...pending, reservedUntil } : pending)),
    );
  };
  if ((await swapManifest(dataset, reserve, { signal, repeatable: true })) === 'lost') return false;
  return !isExclusive || (await readTag(dataset.objects, name, signal)) === undefined;
}

function assertIsNoChannel(manifest: Manifest, name: string): void {
  if (!channelOf(manifest, name)) return;
  throw new SnapsetError('conflict', `${quote(name)} is the name of a channel`, {
    hint: 'Choose another name. To turn that channel into a tag, remove it, and then tag its version by id.',
  });
}

function hasWantedSignature({ dataset }: Manifest, existing: Tag, key: KeyObject | undefined): boolean {
  return !key || isTagSignedBy({ ...existing, dataset }, [key]);
}

function nameTaken({ name, version, by }: Tag, isSameVersion: boolean): SnapsetError {
  const how = isSameVersion ? 'this version without this signature' : shortId(version.id);
  return new SnapsetError('conflict', `The tag ${quote(name)} is taken: ${quote(by)} gave it to ${how}`, {
    hint: 'A tag never changes. Choose another name, or remove it first with `snapset untag`.',
  });
}

function warningsAbout({ signature, version }: Tag, { purges = 0 }: Manifest): string[] {
  const warnings: string[] = [];
  if (!signature && version.signatures?.length)
    warnings.push(
      'The version is signed, but the tag is not, so a worker with --trust accepts only its id. To sign a tag, add --sign',
    );
  if ((version.purges ?? 0) < purges)
    warnings.push('The version is from before a --full publish, so the tag may keep what that was meant to purge');
  return warnings;
}

export async function untag(
  dataset: Dataset,
  name: string,
  options: { signal?: AbortSignal } = {},
): Promise<UntagResult> {
  const { signal } = parseOptions({ signal: callOptions.signal, name: tagName }, { ...options, name });
  const { objects } = dataset;
  objects.assertWritable();
  const before = await dataset.manifest(signal);
  assertAcceptsChanges(dataset.url, before);
  const listed = await listTagObjects(objects, name, signal);
  if (listed.length === 0 && !pendingTags(before).some((pending) => pending.name === name))
    throw new SnapsetError('not_found', `There is no tag ${quote(name)}`, { hint: '`snapset tags` lists them.' });
  const old = await unlessDamaged(() => readTag(objects, name, signal));

  // The entry lets a collector finish the work, should this be killed once the record has gone.
  const own = { name, copy: dataset.runtime.token() };
  const begin = (manifest: Manifest, now: number): Manifest => {
    const others = pendingTags(manifest).filter((pending) => pending.name !== name);
    // Such an attempt may yet write its record, so its copy has to stay.
    const finishing = pendingTags(manifest).filter(
      (pending) => pending.name === name && pending.reservedUntil !== undefined && pending.copy !== old?.copy,
    );
    if (finishing.length > 0 && !tagNamesIn(listed).includes(name)) {
      throw new SnapsetError('conflict', `Another command is about to finish the tag ${quote(name)}`, {
        hint: 'Try again. If that command has died, first give the name to any version with `snapset tag`.',
      });
    }
    return withPendingTags(manifest, [...others, ...finishing, pendingCopy(own, now)]);
  };
  await swapManifest(dataset, begin, { signal, repeatable: true });
  await objects.delete([tagKey(name)], { signal });
  const deleted = await endPendingTags(dataset, name, ({ copy }) => copy === own.copy, signal);
  return { name, version: old?.version.id, deletedBytes: sumOf(deleted, ({ size }) => size) };
}
