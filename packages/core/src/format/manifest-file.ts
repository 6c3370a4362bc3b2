// The manifest as it is stored, and the note that stands in its place when it is kept elsewhere.
import * as z from 'zod';
import { quote, SnapsetError } from '../errors';
import { withGuards, withoutGuards } from './guards';
import { idOfPrefix } from './keys';
import { FORMAT, NEWEST_FORMAT } from './limits';
import { type Manifest, manifestSchema, prefixesOf, unreadable, versionAt } from './manifest';
import { count } from './release';

const noteSchema = z.object({
  format: z.literal(FORMAT),
  manifestStore: z.discriminatedUnion('kind', [
    z.object({
      kind: z.literal('dynamodb'),
      // Both reach the SDK: neither may smuggle in a host name or another account's table.
      table: z.string().regex(/^[\w.-]{3,255}$/),
      region: z.string().regex(/^[a-z0-9-]{1,40}$/),
      key: z.string().min(1).max(2048),
    }),
    z.object({ kind: z.literal('custom') }),
  ]),
});

/** What decides how the rest is read. */
const headSchema = z.object({ format: count, manifestStore: z.unknown().optional() });

export type ManifestLocation = z.infer<typeof noteSchema>['manifestStore'];

/** What `manifest.json` holds: the manifest, or a note of where it is kept. */
export type ManifestFile = { manifest: Manifest } | { location: ManifestLocation };

export function parseManifestFile(text: string): ManifestFile {
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (cause) {
    throw unreadable('it is not JSON', cause);
  }
  const head = check(headSchema, value);
  if (head.format > NEWEST_FORMAT) {
    throw new SnapsetError(
      'unsupported',
      `The dataset has format ${head.format}; this snapset reads ${NEWEST_FORMAT}`,
      {
        hint: 'Upgrade snapset.',
      },
    );
  }
  if (head.manifestStore !== undefined) return { location: check(noteSchema, value).manifestStore };
  const manifest = withoutGuards(check(manifestSchema, value));
  assertConsistent(manifest);
  return { manifest };
}

export function parseManifest(text: string): Manifest {
  const file = parseManifestFile(text);
  if ('location' in file) throw unreadable('it is a note where the manifest itself should be');
  return file.manifest;
}

export function encodeManifest(manifest: Manifest): string {
  return `${JSON.stringify(withGuards(manifest))}\n`;
}

export function encodeNote(manifestStore: ManifestLocation): string {
  return `${JSON.stringify({ format: FORMAT, manifestStore })}\n`;
}

function assertConsistent(manifest: Manifest): void {
  const channels = Object.values(manifest.channels);
  const releases = channels
    .flatMap(({ release, outgoing, rollout }) => [release, outgoing, rollout?.release, rollout?.stable])
    .filter((release) => release !== undefined);
  const agree =
    manifest.versions.every((version) => idOfPrefix(version.prefix) === version.id) &&
    releases.every((release) => idOfPrefix(release.prefix) === release.version);
  if (!agree) throw unreadable("a prefix does not carry its version's id");
  // Its signature is good, and was made for a few workers.
  if (channels.some(({ release, outgoing }) => release.wave ?? outgoing?.wave))
    throw unreadable("a wave's release stands in for a channel's");
  for (const named of channels.flatMap(prefixesOf)) versionAt(manifest, { prefix: named });
}

function check<T>(schema: z.ZodType<T>, value: unknown): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0];
  throw unreadable(`at ${quote(issue?.path.join('.') ?? '')}, ${issue?.message}`, parsed.error);
}
