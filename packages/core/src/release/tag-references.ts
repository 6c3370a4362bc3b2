// A channel can name only a version that the manifest retains. These functions let a command take a tag in its place.
import type { KeyObject } from 'node:crypto';
import { quote, SnapsetError } from '../errors';
import { encodeIndex } from '../format/encode-index';
import { sha256HexPaced } from '../format/hash';
import { INDEX_NAME, shortId } from '../format/keys';
import { channelOf, type Manifest } from '../format/manifest';
import { locate, type Tag } from '../format/tag';
import { withClaimedPrefix } from '../gc/claimed-prefix';
import { commitClaim } from '../manifest/claims';
import { failIfCollected } from '../manifest/collected';
import { assertAcceptsChanges } from '../manifest/copies';
import type { Dataset } from '../manifest/dataset';
import { versionWithId } from '../manifest/lookup';
import { assertWorkersCanRead } from '../manifest/older-workers';
import { markSuperseded } from '../manifest/retention';
import { assertHasSigned } from '../manifest/signing';
import { swapManifest } from '../manifest/swap';
import { assertIsNoTag, findTag } from '../manifest/tags';
import { readIndex } from '../transfer/read/stored-version';
import { contentObjectsOf, ObjectCopier } from '../transfer/write/object-copier';

/** The words of a command that may name a tag. */
interface References {
  channel: string;
  version?: string;
  base?: string;
  expect?: string;
  by: string;
  sign?: KeyObject;
  patch?: boolean;
  dryRun?: boolean;
  signal?: AbortSignal;
}

/**
 * Replaces each tag with its version's id, and brings that version back from the tag's copy if it has been collected.
 * It refuses a mirror, and a new channel that would have a tag's name.
 */
export async function resolveTags<Settings extends References>(
  dataset: Dataset,
  manifest: Manifest | undefined,
  settings: Settings,
  warnings: string[],
): Promise<Settings> {
  assertAcceptsChanges(dataset.url, manifest);
  if (!manifest) return settings;
  const { channel, signal } = settings;
  // The commit checks this too, but only after the upload.
  if (!channelOf(manifest, channel)) await assertIsNoTag(dataset.objects, manifest, channel, signal);
  const resolved = { ...settings };
  for (const field of ['expect', 'version', 'base'] as const) {
    const reference = settings[field];
    const tag = reference === undefined ? undefined : await findTag(dataset.objects, manifest, reference, signal);
    if (!tag) continue;
    const { id } = tag.version;
    resolved[field] = id;
    if (field === 'expect') continue;
    // Like a channel, a tag does not name the files that a patch passes on.
    if (field === 'base' && settings.patch && tag.name === reference) {
      const remedy = `name it as the patch's base with --base ${shortId(id)}`;
      assertHasSigned(
        { ...manifest, versions: [...manifest.versions, tag.version] },
        tag.version,
        { channel, key: settings.sign },
        remedy,
      );
    }
    if (!versionWithId(manifest, id)) await restore(dataset, manifest, tag, settings, warnings);
  }
  return resolved;
}

/** The restored version borrows nothing, since its lenders may have been retired. */
async function restore(
  dataset: Dataset,
  manifest: Manifest,
  tag: Tag,
  settings: References,
  warnings: string[],
): Promise<void> {
  const { by, signal } = settings;
  const { id, layout, purges = 0 } = tag.version;
  if (settings.dryRun) {
    throw new SnapsetError('not_found', `Version ${shortId(id)} is only in the tag ${quote(tag.name)}`, {
      hint: 'A dry run does not bring it back. Leave out --dry-run or --base.',
    });
  }
  await assertWorkersCanRead(dataset, manifest, layout, signal);
  const source = locate({ version: tag.version, tag });
  const claimant = { id, by, size: { bytes: 0, files: 0 }, signal, warnings };
  const outcome = await withClaimedPrefix(dataset, claimant, (writer, signal) =>
    failIfCollected(dataset, source, signal, async () => {
      const { prefix } = writer;
      const stored = await readIndex(dataset.objects, source, signal);
      const copier = new ObjectCopier(dataset.objects, dataset, { signal });
      await copier.copy((await contentObjectsOf(stored)).map((object) => ({ ...object, to: prefix })));
      const objects = stored.index.objects.map((object) => ({ ...object, lender: undefined }));
      const bytes = await encodeIndex({ ...stored.index, objects });
      const index = { sha256: await sha256HexPaced(bytes), size: bytes.length };
      await writer.put({ name: INDEX_NAME, ...index }, bytes, signal);
      const storedBytes = copier.transfer.copiedBytes + copier.transfer.uploadedBytes + index.size;
      const version = { ...tag.version, prefix, index, storedBytes, lenders: undefined };
      const commit = (found: Manifest, now: number): Manifest | string => {
        const committed = commitClaim(found, version, { isPurge: false });
        return typeof committed === 'string' ? committed : markSuperseded(committed, now);
      };
      return swapManifest(dataset, commit, { signal, warnings });
    }),
  );
  if (typeof outcome === 'string')
    throw new SnapsetError('conflict', `The tag ${quote(tag.name)} took too long to copy`, { hint: 'Try again.' });
  if (purges < (manifest.purges ?? 0))
    warnings.push(
      `The tag ${quote(tag.name)} is from before a --full publish, so it may bring back what that was meant to purge`,
    );
}
