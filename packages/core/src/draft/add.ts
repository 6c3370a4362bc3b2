import { hasCode, quote, unreachable } from '../errors';
import { sha256HexPaced } from '../format/hash';
import type { Manifest } from '../format/manifest';
import { type Part, partObjectName } from '../format/part';
import { findEntry, listingRecord, type Tree, totalsOf } from '../format/tree';
import { parseOptions } from '../input/options';
import { unlessCollected } from '../manifest/collected';
import type { Dataset } from '../manifest/dataset';
import { claimedDraft, type Draft, endedDraft, isBasePurged, notOpen, requireOpenDraft } from '../manifest/drafts';
import { versionWithId } from '../manifest/lookup';
import {
  assertHasFiles,
  assertHasPaths,
  assertNotADataset,
  assertPathsFitAWorker,
  assertPublishable,
  wholeTree,
} from '../publish/compose';
import { assertStorableAsFiles } from '../publish/file-objects';
import type { ParentStore } from '../publish/sources/bucket';
import { openSource, type PublishSource } from '../publish/sources/open';
import { pause, RETRY_LIMITS } from '../runtime/retries';
import type { ReliableStore } from '../stores/reliable-store';
import { readPart } from '../transfer/read/stored-parts';
import { readIndex } from '../transfer/read/stored-version';
import { headStart } from '../transfer/write/head-start';
import { Scan } from '../transfer/write/scan';
import { uploadPart } from './fill-part';
import { type AddPartOptions, type AddSettings, addOptions } from './options';
import { receiptFor } from './receipts';

export interface AddPartResult {
  draft: string;
  part: string;
  /** False if an earlier attempt had added the part. That one stays. */
  changed: boolean;
  /** Names this attempt's content. Give one for each part to `commitDraft`. `addPart` always sets it. */
  receipt?: string;
  /** The totals of this attempt's source. */
  files: number;
  bytes: number;
  uploadedObjects: number;
  uploadedBytes: number;
  warnings: string[];
}

type Added = Pick<AddPartResult, 'changed' | 'uploadedObjects' | 'uploadedBytes'>;
const NOT_ADDED: Added = { changed: false, uploadedObjects: 0, uploadedBytes: 0 };

/** Never writes the manifest, so any number can run at once. */
export async function addPart(
  dataset: Dataset,
  input: PublishSource,
  options: AddPartOptions,
  parent?: ParentStore,
): Promise<AddPartResult> {
  const settings = parseOptions(addOptions, options);
  const { draft: id, part, signal } = settings;
  dataset.objects.assertWritable();
  const before = (await dataset.read(signal))?.manifest;
  const open = endedDraft(before, id)?.commit ? undefined : requireOpenDraft(before, dataset.runtime.now(), id);
  const draft = open && isBasePurged(before, open) ? { ...open, base: undefined } : open;

  const scanning = { ...settings, full: draft?.full ?? false };
  const onLocalFile = headStart(scanning, dataset.transfer);
  const source = await openSource(dataset.objects, input, { ...settings, onLocalFile }, parent);
  try {
    assertHasPaths(source, settings.require);
    assertNotADataset(source.entries);
    assertPathsFitAWorker(source.entries);
    assertHasFiles(source.entries, settings.allowEmpty);
    await assertPublishable(source.entries, { isPart: true });
    const scan = await Scan.of(source, scanning, dataset.transfer);
    const tree = await wholeTree(scan);
    const warnings = [...(source.warnings ?? [])];
    const unlessEnded = async (error: unknown): Promise<Added> => {
      if (hasCode(error, 'aborted', 'unreachable') || claimedDraft(await dataset.manifest(signal), id)) throw error;
      return NOT_ADDED;
    };
    const added = draft
      ? await store(dataset, draft, { scan, tree, warnings, manifest: before }, settings).catch(unlessEnded)
      : NOT_ADDED;

    // What went into the prefix of a draft that has ended is garbage.
    const after = await dataset.manifest(signal);
    if (endedDraft(after, id)?.commit) await assertInCommit(dataset, after, tree, settings);
    else requireOpenDraft(after, dataset.runtime.now(), id);
    const receipt = receiptFor(id, part, tree.id);
    return { draft: id, part, receipt, ...totalsOf(tree.entries), ...added, warnings };
  } finally {
    await source.close?.();
  }
}

/** The content first, and then the part's index, which only one attempt can create. */
async function store(
  dataset: Dataset,
  draft: Draft,
  { scan, tree, warnings, manifest }: { scan: Scan; tree: Tree; warnings: string[]; manifest: Manifest | undefined },
  settings: AddSettings,
): Promise<Added> {
  const { part: name, signal = new AbortController().signal } = settings;
  const { objects, runtime } = dataset;
  const { layout, prefix } = draft;
  const attempt = runtime.token();
  const hasWon = ({ attempt: winner, index }: Part): boolean => {
    if (index.id !== tree.id)
      warnings.push(`An earlier attempt at the part ${quote(name)} had other content, which stays`);
    return winner === attempt;
  };
  const earlier = await findPart(objects, prefix, name, signal);
  if (earlier) return { ...NOT_ADDED, changed: hasWon(earlier) };

  if (layout === 'files') assertStorableAsFiles(objects, tree);
  const { body, writer } = await uploadPart(
    dataset,
    draft,
    { scan, tree, warnings, manifest, attempt },
    { ...settings, signal },
  );
  await scan.confirm({ signal });

  const object = { name: partObjectName(name), size: body.length, sha256: await sha256HexPaced(body) };
  for (let round = 1; round <= RETRY_LIMITS.emptyConflicts; round++) {
    const isCreated = await writer.putIfAbsent(object, body, signal);
    // The conflict may be with our own request, whose reply was lost, or with a write that never landed.
    const winner = isCreated ? undefined : await findPart(objects, prefix, name, signal);
    const { uploadedObjects, uploadedBytes } = writer.transfer;
    if (isCreated || winner) return { changed: !winner || hasWon(winner), uploadedObjects, uploadedBytes };
    await pause(runtime, round, signal);
  }
  throw unreachable(objects.url, `it keeps refusing the part ${quote(name)} as a conflict`, 'Add the part again.');
}

async function findPart(
  store: ReliableStore,
  prefix: string,
  name: string,
  signal: AbortSignal,
): Promise<Part | undefined> {
  const found = await store.describe(`${prefix}/${partObjectName(name)}`, signal);
  return found && readPart(store, { name, ...found }, signal);
}

/** A late attempt has succeeded if the version has its files, and must not say so otherwise. */
async function assertInCommit(
  dataset: Dataset,
  manifest: Manifest,
  tree: Tree,
  { draft, signal }: AddSettings,
): Promise<void> {
  const version = versionWithId(manifest, endedDraft(manifest, draft)?.commit?.version ?? '');
  const opened =
    version && (await unlessCollected(dataset, [version], signal, () => readIndex(dataset.objects, version, signal)));
  const committed = typeof opened === 'object' ? opened.index.entries : undefined;
  const isThere = (entry: Tree['entries'][number]): boolean => {
    const found = committed && findEntry(committed, entry.path);
    return found !== undefined && listingRecord(found) === listingRecord(entry);
  };
  if (!committed || !tree.entries.every(isThere)) throw notOpen(manifest, draft);
}
