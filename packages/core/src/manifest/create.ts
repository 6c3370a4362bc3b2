import { SnapsetError } from '../errors';
import { idOfPrefix, MANIFEST_KEY, PREFIX_PATTERN, PROBE_ID, VERSIONS_FOLDER } from '../format/keys';
import { FORMAT } from '../format/limits';
import type { Manifest } from '../format/manifest';
import { encodeNote, type ManifestLocation } from '../format/manifest-file';
import type { Layout } from '../format/version-index';
import { defaultValueOf } from '../input/option-shapes';
import { RETENTION } from '../options';
import { pause, RETRY_LIMITS } from '../runtime/retries';
import { honoursConditions } from '../stores/probe';
import type { ReliableStore } from '../stores/reliable-store';
import type { Dataset } from './dataset';
import { MANIFEST_HEADERS } from './manifest-store';

const DEFAULT_POLICY = { keep: defaultValueOf(RETENTION.keep), graceMs: defaultValueOf(RETENTION.grace) };

export async function listPrefixes(objects: ReliableStore, signal?: AbortSignal): Promise<string[]> {
  const listed = await objects.list(VERSIONS_FOLDER, { shallow: true, signal });
  const folders = listed.filter(({ key }) => key.endsWith('/')).map(({ key }) => key.slice(0, -1));
  return folders.filter((folder) => PREFIX_PATTERN.test(folder)).sort();
}

/** Checks that a dataset may start here, and returns an id for it; nothing, if someone else has started one. */
export async function prepareDataset(dataset: Dataset, signal?: AbortSignal): Promise<string | undefined> {
  const prefixes = await listPrefixes(dataset.objects, signal);
  if (prefixes.some((prefix) => idOfPrefix(prefix) !== PROBE_ID)) {
    // A racing publisher writes its manifest before its prefix, so by now that manifest would be there.
    if (await dataset.read(signal)) return undefined;
    throw new SnapsetError(
      'integrity',
      `${dataset.url} has versions but no manifest, and a new one would orphan them`,
      {
        hint: 'If it is a mirror or a copy that is still being filled, let that finish. If not, restore the manifest, or move versions/ away: see "A lost manifest" in docs/reliability.md.',
      },
    );
  }
  await prepareManifestStore(dataset, signal);
  return dataset.runtime.token() + dataset.runtime.token();
}

/** Makes sure that there is a safe place for a first manifest. */
export async function prepareManifestStore(dataset: Dataset, signal?: AbortSignal): Promise<void> {
  const wanted = await dataset.wantedLocation();
  if (wanted && !dataset.location) await writeNote(dataset, wanted, signal);
  else if (!dataset.location && !(await honoursConditions(dataset.objects, dataset.runtime, signal))) {
    throw new SnapsetError(
      'unsupported',
      `${dataset.url} does not honour conditional writes, so commits could be lost`,
      {
        hint: 'Keep the manifest in DynamoDB: add --manifest dynamodb://TABLE.',
      },
    );
  }
}

/** Revision 0, for the first swap to build on. */
export function emptyManifest(id: string, layout: Layout): Manifest {
  const lists = { versions: [], claims: [], log: [] };
  return {
    format: FORMAT,
    dataset: id,
    revision: 0,
    writes: [],
    policy: DEFAULT_POLICY,
    layout,
    channels: {},
    ...lists,
  };
}

async function writeNote(dataset: Dataset, location: ManifestLocation, signal?: AbortSignal): Promise<void> {
  // The note is for good, so a mistyped table must fail before it is written.
  await dataset.tryLocation(location, signal);

  const note = Buffer.from(encodeNote(location));
  const options = { ...MANIFEST_HEADERS, signal };
  for (let round = 1; round <= RETRY_LIMITS.emptyConflicts; round++) {
    // Racing publishers write the same note, so a store with no conditions needs none.
    if (await dataset.objects.putIfAbsent(MANIFEST_KEY, note, options)) return dataset.follow(location);
    await dataset.read(signal);
    if (dataset.location) return;
    await pause(dataset.runtime, round, signal);
  }
  throw new SnapsetError('conflict', `Another publisher is creating ${dataset.url}`, { hint: 'Publish again.' });
}
