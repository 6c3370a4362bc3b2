import * as z from 'zod';
import { hasCode, SnapsetError, throwIfAborted, toSnapsetError } from '../errors';
import { parseJson } from '../format/json';
import {
  CONSUMERS_FOLDER,
  HISTORY_FOLDER,
  idOfPrefix,
  MANIFEST_KEY,
  PREFIX_PATTERN,
  PROBE_ID,
  TAGS_FOLDER,
  VERSIONS_FOLDER,
} from '../format/keys';
import { MAX_MANIFEST_BYTES } from '../format/limits';
import type { Manifest } from '../format/manifest';
import { listPrefixes } from '../manifest/create';
import type { Dataset } from '../manifest/dataset';
import { childController, forEachParallel } from '../runtime/concurrency';
import type { ListedObject } from '../stores/types';

const FOLDERS_AT_ONCE = 64;
const OWN_FOLDERS = [VERSIONS_FOLDER, CONSUMERS_FOLDER, HISTORY_FOLDER, TAGS_FOLDER];

const anyJson = z.json();
const ownFileSchema = z
  .object({ format: z.number() })
  .and(z.object({ dataset: z.string() }).or(z.object({ manifestStore: z.object({}) })));

/** A dataset, or a folder that may be one but cannot be read. */
export type FoundDataset = {
  /** Its path below the URL that was searched. It is empty for that URL itself. */
  name: string;
  dataset: Dataset;
} & ({ manifest: Manifest; mayHaveReports: boolean } | { error: SnapsetError });

interface Search {
  /** Gives the handle for a name. */
  open(name: string): Dataset;
  onFound(found: FoundDataset): void;
  signal?: AbortSignal;
}

/** Lists one folder at a time, level by level, and never enters a dataset's own folders. */
export async function findDatasets({ open, onFound, signal }: Search): Promise<void> {
  let level = [''];
  while (level.length > 0) {
    const below: string[][] = [];
    await forEachParallel(level, { concurrency: FOLDERS_AT_ONCE, signal }, async (name, signal) => {
      const { found, folders } = await visit(name, open(name), signal);
      if (found) onFound(found);
      below.push(folders.map((folder) => (name === '' ? folder : `${name}/${folder}`)));
    });
    level = below.flat();
  }
}

/** The first dataset that is found below the URL. A folder that cannot be read is no sign of one. */
export async function firstDatasetBelow(root: Dataset, signal?: AbortSignal): Promise<Dataset | undefined> {
  const { controller, detach } = childController(signal);
  let first: Dataset | undefined;
  const onFound = (found: FoundDataset): void => {
    if (found.name === '' || ('error' in found && hasCode(found.error, 'access_denied', 'unreachable'))) return;
    first ??= found.dataset;
    controller.abort();
  };
  const open = (name: string): Dataset => (name === '' ? root : root.below(name));
  try {
    await findDatasets({ open, onFound, signal: controller.signal });
  } catch (error) {
    if (!first) throw error;
  } finally {
    detach();
  }
  return first;
}

/** Whether a path names a folder below a dataset's URL, and could be written as part of a URL. */
export function isDatasetName(name: string): boolean {
  const isPlain = (part: string): boolean => !['', '.', '..'].includes(part);
  // Some stores take a backslash for a slash.
  const climbs = name.split(/[/\\]/).includes('..');
  return name.split('/').every(isPlain) && !climbs && !name.includes('\0') && name.isWellFormed();
}

export function versionsWithoutManifest(url: string): SnapsetError {
  return new SnapsetError('not_found', `${url} has versions, but no manifest`, {
    hint: 'If it is a mirror or a copy that is still being filled, the manifest may not have arrived yet. If not, see "A lost manifest" in docs/reliability.md.',
  });
}

async function visit(
  name: string,
  dataset: Dataset,
  signal: AbortSignal,
): Promise<{ found: FoundDataset | undefined; folders: string[] }> {
  const listed = await dataset.objects.list('', { shallow: true, signal }).catch(toSnapsetError);
  throwIfAborted(signal);
  if (listed instanceof SnapsetError) return { found: await readUnlisted(name, dataset, listed, signal), folders: [] };

  const found = await readListed(name, dataset, listed, signal).catch((error) => {
    throwIfAborted(signal);
    return { name, dataset, error: toSnapsetError(error) };
  });
  const folders = listed
    .map(({ key }) => key)
    .filter((key) => key.endsWith('/') && !(found && OWN_FOLDERS.includes(key)))
    .map((key) => key.slice(0, -1))
    .filter((folder) => isDatasetName(folder) && !PREFIX_PATTERN.test(VERSIONS_FOLDER + folder));
  return { found, folders };
}

/** A dataset can be read without a listing: over HTTP, or with a worker's permissions. */
async function readUnlisted(
  name: string,
  dataset: Dataset,
  refusal: SnapsetError,
  signal: AbortSignal,
): Promise<FoundDataset | undefined> {
  const mayRead = hasCode(refusal, 'unsupported', 'access_denied');
  const copy = mayRead ? await dataset.read(signal).catch(() => undefined) : undefined;
  throwIfAborted(signal);
  if (copy) return { name, dataset, manifest: copy.manifest, mayHaveReports: true };
  if (name === '') throw refusal;
  // Every ext4 volume has this folder, which only root may read.
  if (name.split('/').at(-1) === 'lost+found') return undefined;
  return { name, dataset, error: refusal };
}

/** Returns undefined if the folder is not a dataset. */
async function readListed(
  name: string,
  dataset: Dataset,
  listed: ListedObject[],
  signal: AbortSignal,
): Promise<FoundDataset | undefined> {
  const entry = (wanted: string): ListedObject | undefined => listed.find(({ key }) => key === wanted);
  const hasVersions = async (): Promise<boolean> =>
    entry(VERSIONS_FOLDER) !== undefined &&
    (await listPrefixes(dataset.objects, signal)).some((prefix) => idOfPrefix(prefix) !== PROBE_ID);
  const file = entry(MANIFEST_KEY);
  if (!file && !entry(VERSIONS_FOLDER)) return undefined;

  try {
    const copy = await dataset.read(signal);
    if (copy) return { name, dataset, manifest: copy.manifest, mayHaveReports: entry(CONSUMERS_FOLDER) !== undefined };
  } catch (error) {
    const mayBeForeign = hasCode(error, 'integrity') && file && !(await hasVersions());
    if (mayBeForeign && (await isForeignManifest(dataset, file, signal))) return undefined;
    throw error;
  }
  if (await hasVersions()) throw versionsWithoutManifest(dataset.url);
  return undefined;
}

/** Web sites and other tools have files called `manifest.json` too. One that is not even JSON counts as damage. */
async function isForeignManifest({ objects }: Dataset, file: ListedObject, signal: AbortSignal): Promise<boolean> {
  if (file.size > MAX_MANIFEST_BYTES) return true;
  const found = await objects.readSmall(file.key, { signal });
  if (typeof found === 'string') return true;
  const value = parseJson(anyJson, found.body.toString().replace(/^\uFEFF/, ''));
  return value !== undefined && !ownFileSchema.safeParse(value).success;
}
