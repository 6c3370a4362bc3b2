import type { Manifest } from '../format/manifest';
import { encodePart, partFileName } from '../format/part';
import { Placement } from '../format/placement';
import { type ChunkedFile, filesOf, sumOf, type Tree, usedChunks } from '../format/tree';
import type { VersionIndex } from '../format/version-index';
import type { Dataset } from '../manifest/dataset';
import { type Draft, namedBaseOf } from '../manifest/drafts';
import { packsToRelyOn } from '../publish/carry-plan';
import type { Destination } from '../publish/content';
import { DeltaWriter } from '../publish/deltas/delta-writer';
import { EarlierVersions } from '../publish/earlier-versions';
import { fileObjects, placedInFiles } from '../publish/file-objects';
import type { Fill, Filled } from '../publish/fill';
import { type DeltaFill, fillDeltas } from '../publish/fill-deltas';
import { uploadFiles } from '../publish/fill-files';
import { packUnplaced } from '../publish/fill-packs';
import { packsToKeep } from '../publish/full-copy';
import { OldPacks } from '../publish/old-packs';
import { packingWork } from '../publish/packing-work';
import { fillOf, fillWithDeltas } from '../publish/scanned-content';
import { deltaBases } from '../publish/update-bases';
import { PackCache } from '../transfer/write/pack-cache';
import { PrefixWriter } from '../transfer/write/prefix-writer';
import type { Scan } from '../transfer/write/scan';
import type { AddSettings } from './options';
import { storePartCatalogues } from './part-deltas';

export interface PartContent {
  scan: Scan;
  tree: Tree;
  attempt: string;
  manifest: Manifest | undefined;
  warnings: string[];
}

/** Uploads, into the draft's prefix, what its base lacks, and the deltas. Returns the encoded part. The commit does all the copying. */
export async function uploadPart(
  dataset: Dataset,
  draft: Draft,
  { scan, tree, attempt, manifest, warnings }: PartContent,
  settings: AddSettings & { signal: AbortSignal },
): Promise<{ body: Buffer; writer: PrefixWriter }> {
  const { layout } = draft;
  const { signal } = settings;
  const earlier = new EarlierVersions(dataset.objects, warnings, signal);
  const base = await earlier.copySourceIfReadable(draft.base, tree.id);
  const hasDeltas = settings.deltas && !draft.full;
  const isDeltaLayout = hasDeltas && layout === 'delta';
  const fullCopy = isDeltaLayout && base && draft.base ? await earlier.fullCopyAfter(draft.base, tree.id) : undefined;
  const olds = hasDeltas ? await earlier.openAll(deltaBases(manifest, draft.channel, namedBaseOf(draft)), tree.id) : [];

  const writer = new PrefixWriter(dataset, draft.prefix, packingWork(tree, base?.index, settings.compress));
  const cached = { source: scan.source.local, line: [draft.channel, settings.part], maxBytes: settings.cacheSize };
  const cache = PackCache.at(dataset.objects, cached);
  if (isDeltaLayout) writer.cache = cache;
  const deltas = olds.map((old) => new DeltaWriter({ tree, writer, isPart: true }, old, warnings));
  const destination = { layout, writer, base, fullCopy, deltas, warnings, signal };
  const index = await fillWithDeltas(fillOf({ tree, scan }, destination, settings), destination, (fill) =>
    fillPart(fill, destination, attempt),
  );
  await storePartCatalogues(writer, attempt, deltas, signal);
  await cache?.keepOnly(isDeltaLayout ? packsToKeep(index, fullCopy) : []);
  return { body: await encodePart({ attempt, index }), writer };
}

async function fillPart(
  fill: Fill,
  { layout, fullCopy, warnings }: Destination,
  attempt: string,
): Promise<VersionIndex> {
  if (layout === 'files') return { ...fill.tree, layout, ...(await uploadNewFiles(fill, attempt)) };
  const reuse: DeltaFill['reuse'] = (old, filled) => relyOnBase(fill, filled, old);
  const withDeltas = fullCopy && (await fillDeltas(fill, { fullCopy, reuse, warnings, isPart: true }));
  if (withDeltas) return { ...fill.tree, layout, ...withDeltas };
  return { ...fill.tree, layout: 'shared', ...(await uploadNewChunks(fill)) };
}

async function uploadNewChunks(fill: Fill): Promise<Filled> {
  const { tree, base } = fill;
  const filled: Filled = { objects: [], placement: new Placement(tree.chunks.count) };
  const used = usedChunks(tree);
  if (base) relyOnBase(fill, filled, new OldPacks(base.index, tree.chunks, used));
  await packUnplaced(fill, filled, used);
  return filled;
}

function relyOnBase({ base, advance }: Fill, filled: Filled, old: OldPacks): void {
  if (!base) return;
  for (const pack of packsToRelyOn(old.packs.filter(base.isPresent))) {
    old.place(filled, pack, pack.lender ?? base.prefix);
    advance(pack.contentBytes);
  }
}

async function uploadNewFiles(fill: Fill, attempt: string): Promise<Filled> {
  const { objectOf, identityOf, oldKeyOf } = await fileObjects(fill.base);
  const files = filesOf(fill.tree.entries);
  const distinct = [
    ...new Map(files.filter((file) => !oldKeyOf(file)).map((file) => [identityOf(file), file])).values(),
  ];
  const sizeOf = ({ size }: ChunkedFile): number => size;
  fill.advance(sumOf(files, sizeOf) - sumOf(distinct, sizeOf));
  await uploadFiles(fill, distinct, (file) => ({ ...objectOf(file), name: partFileName(attempt, identityOf(file)) }));
  return placedInFiles(fill.tree);
}
