// A tag is a record, and a copy of all that its version needs. Each attempt to make one copies into a folder of its
// own, so that deleting an old copy can never damage a new one.
import * as z from 'zod';
import { folderOfPrefix, isOwnName, TAGS_FOLDER } from './keys';
import { FORMAT } from './limits';
import { CHANNEL_PATTERN, type Version, versionSchema } from './manifest';
import { signatureSchema, time, token } from './release';

const RECORD_NAME = 'tag.json';
const KEY_PATTERN = /^tags\/([^/]+)\/(?:tag\.json|([0-9a-f]{16})\/versions\/([0-9a-f]{64})-[0-9a-f]{16}\/(.*[^/]))$/s;

/** What a worker needs to know of a tag besides its version. */
export const tagReferenceSchema = z.object({
  name: z.string().regex(CHANNEL_PATTERN),
  /** The name of the folder that holds the copy. */
  copy: token,
  signature: signatureSchema.optional(),
});

export const tagSchema = z.looseObject({
  format: z.literal(FORMAT),
  ...tagReferenceSchema.shape,
  at: time,
  by: z.string(),
  message: z.string().optional(),
  /** As the manifest had it, without the deltas. */
  version: versionSchema,
});

export type Tag = z.infer<typeof tagSchema>;
export type TagReference = z.infer<typeof tagReferenceSchema>;

export function tagFolder(name: string): string {
  return `${TAGS_FOLDER}${name}/`;
}

export function tagKey(name: string): string {
  return tagFolder(name) + RECORD_NAME;
}

export function copyFolder({ name, copy }: TagReference): string {
  return `${tagFolder(name)}${copy}/`;
}

/** The version with the prefix to read it from, which is the tag's copy if there is a tag. */
export function locate({ version, tag }: { version: Version; tag?: TagReference }): Version {
  return tag ? { ...version, prefix: copyFolder(tag) + version.prefix } : version;
}

/** The reverse of `locate`. */
export function tagOfPrefix(prefix: string): TagReference | undefined {
  const [, name, copy] = folderOfPrefix(prefix).split('/');
  return name && copy ? { name, copy } : undefined;
}

/** Undefined for a key that snapset would not have written. A record has no `copy`. `id` is set for an index. */
export function parseTagKey(key: string): { name: string; copy?: string; id?: string } | undefined {
  const [, name = '', copy, id, object] = KEY_PATTERN.exec(key) ?? [];
  if (!CHANNEL_PATTERN.test(name) || (object !== undefined && !isOwnName(object))) return undefined;
  return { name, copy, id: object === 'index' ? id : undefined };
}
