// A copy is a publish whose source is a stored version. Only the chunks that the destination lacks are downloaded.
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { hasCode } from '../errors';
import type { Compression } from '../format/compressor';
import { DEFAULT_CHANNEL, type Version } from '../format/manifest';
import { filesOf, findEntry } from '../format/tree';
import type { Layout } from '../format/version-index';
import type { RetentionOptions } from '../gc/collect';
import { shapeOf } from '../input/option-shapes';
import { callOptions, type Duration, parseOptions } from '../input/options';
import { type ActivationOptions, type ActOptions, assertOneActivation, byOption } from '../input/release-options';
import type { KeyInput } from '../input/signing-keys';
import { readVersion } from '../inspect/contents';
import { explain } from '../inspect/explain';
import { failIfCollected } from '../manifest/collected';
import { prepareDataset } from '../manifest/create';
import type { Dataset } from '../manifest/dataset';
import { assertExpected } from '../manifest/expect';
import { COPY } from '../options';
import { resolveTags } from '../release/tag-references';
import { forEachParallel } from '../runtime/concurrency';
import type { CallOptions } from '../runtime/progress';
import type { ObjectStore } from '../stores/types';
import { readFileBytes } from '../transfer/read/read-chunks';
import type { StoredVersion } from '../transfer/read/stored-version';
import { Scan } from '../transfer/write/scan';
import { assertHasPaths, patchedTree } from './compose';
import type { Content, ReadContent } from './content';
import { type PublishOptions, type PublishSettings, parsePublishOptions, validateOption } from './options';
import { packingWork } from './packing-work';
import { publishContent } from './publish';
import type { PublishResult } from './result';
import { fillLayout, fillOf, fillWithDeltas } from './scanned-content';
import { openItemSource } from './sources/items';

export interface CopyOptions
  extends CallOptions,
    ActOptions,
    ActivationOptions,
    RetentionOptions,
    Pick<PublishOptions, 'validate'> {
  /** What to copy: a channel, a tag, an id, or the start of an id. Default: `latest`. */
  version?: string;
  // Generated from the table of options: COPY without ACT, ACTIVATION, RETENTION
  /** Accept only releases that one of these Ed25519 public keys has signed. */
  trust?: KeyInput | KeyInput[];
  /** AWS: another profile for the dataset to copy from. */
  fromProfile?: string;
  /** S3: another endpoint for the dataset to copy from. */
  fromEndpointUrl?: string;
  /** Azure: another account for the dataset to copy from. */
  fromConnectionString?: string;
  /** The channel. Default: `latest`. */
  channel?: string;
  /** Refuse a version that lacks this path, such as _SUCCESS. */
  require?: string | string[];
  /** How hard to compress what is uploaded. Default: `fast`. */
  compress?: Compression;
  /** Also store deltas from this version of the destination. */
  base?: string;
  /** Hash and upload everything, reuse nothing from earlier versions, and store no deltas. */
  full?: boolean;
  /** Store deltas from earlier versions. Default: `true`. */
  deltas?: boolean;
  /**
   * In the delta layout, the size limit of the local cache that deltas are made from. 0 turns the cache off.
   * Default: `20GiB`.
   */
  cacheSize?: number | string;
  /** How the version is stored. The dataset remembers it. Default: as last set, or packed. */
  layout?: Layout;
  /** Labels for the version. */
  labels?: Record<string, string>;
  /** Commit only if this is the newest version of the channel, or "none" if the channel must not exist. */
  expect?: string;
  /** Refuse a version whose file count or size falls by more than this, such as 20%. */
  maxShrink?: number | string;
  /** Refuse a version whose file count or size rises by more than this, such as 50%. */
  maxGrowth?: number | string;
  /** Whom to ask about the dataset, such as a team. The dataset remembers it, and empty text removes it. */
  owner?: string;
  /**
   * Count the dataset as overdue when no publish has run for this long. The dataset remembers it, and 0s removes
   * it.
   */
  dueEvery?: Duration;
  /** Collect garbage after the commit. Default: `true`. */
  gc?: boolean;
  /** Show what would happen, and change nothing. */
  dryRun?: boolean;
  // End of the generated part.
}

const copyOptions = {
  ...shapeOf(COPY),
  ...callOptions,
  version: z.string().default(DEFAULT_CHANNEL),
  by: byOption,
  validate: validateOption,
};

export async function copy(
  dataset: Dataset,
  from: string | URL | ObjectStore,
  options: CopyOptions = {},
): Promise<PublishResult> {
  const {
    version: reference,
    trust,
    fromProfile,
    fromEndpointUrl,
    fromConnectionString,
    ...given
  } = parseOptions(copyOptions, options);
  assertOneActivation(given);
  const { signal } = given;
  dataset.objects.assertWritable();
  const source = dataset.openOther(from, {
    profile: fromProfile,
    endpointUrl: fromEndpointUrl,
    connectionString: fromConnectionString,
  });
  const withAdvice = async (error: unknown): Promise<never> => Promise.reject(await explain(source, error));
  const { stored, version } = await readVersion(
    source,
    reference,
    { trust, signal },
    async (stored, { version, isIndexSigned }) => {
      if (trust.length > 0 && !isIndexSigned) await assertFilesMatchChunks(source, stored, signal);
      return { stored, version };
    },
  ).catch(withAdvice);
  assertHasPaths({ has: (path) => findEntry(stored.index.entries, path) !== undefined }, given.require);

  const warnings: string[] = [];
  const manifest = (await dataset.read(signal))?.manifest;
  const asked = { ...parsePublishOptions({}), ...given, message: given.message ?? version.message };
  const settings = await resolveTags(dataset, manifest, asked, warnings);
  assertExpected(manifest, dataset.runtime.now(), settings);
  const datasetId = manifest || settings.dryRun ? undefined : await prepareDataset(dataset, signal);
  const description = descriptionOf(version, settings.labels, warnings);
  const content = storedContent(dataset, { ...stored, store: source.objects }, description, settings);
  return failIfCollected(source, version, signal, () =>
    publishContent(dataset, content, settings, { datasetId, warnings }),
  ).catch((error) => (hasCode(error, 'integrity') ? withAdvice(error) : Promise.reject(error)));
}

/** A version's signature covers the hashes of its files, and not the index that says which chunks make them up. */
function assertFilesMatchChunks(source: Dataset, stored: StoredVersion, signal?: AbortSignal): Promise<void> {
  const files = filesOf(stored.index.entries).filter(({ chunks }) => chunks.length > 1);
  return forEachParallel(files, { concurrency: 2, signal }, async (file, signal) => {
    for await (const _piece of readFileBytes(source, stored, file, { signal }));
  });
}

function descriptionOf(
  version: Version,
  added: Record<string, string> | undefined,
  warnings: string[],
): Content['description'] {
  const { message, labels, signatures } = version;
  const merged = { ...labels, ...added };
  if (isDeepStrictEqual(merged, { ...labels })) return { message, labels, signatures };
  if (signatures?.length)
    warnings.push("The version's signature covers its labels, so with --label the copy does not keep it");
  return { message, labels: merged };
}

/** To the writer, this is a patch with no files of its own, over a version in another store. */
function storedContent(
  { transfer }: Dataset,
  patched: StoredVersion & { store: Dataset['objects'] },
  description: Content['description'],
  settings: PublishSettings,
): ReadContent {
  return async () => {
    const scan = await Scan.of(await openItemSource([], settings), { ...settings, onProgress: undefined }, transfer);
    const tree = await patchedTree(scan, patched.index, [], true);
    return {
      tree,
      description,
      workAgainst: (base) => packingWork(tree, base, settings.compress, 0),
      fill: (destination) =>
        fillWithDeltas(fillOf({ tree, scan, patched }, destination, settings), destination, (fill) =>
          fillLayout(fill, destination),
        ),
    };
  };
}
