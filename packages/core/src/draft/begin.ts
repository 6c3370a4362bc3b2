import type { Manifest } from '../format/manifest';
import type { Layout } from '../format/version-index';
import { parseOptions } from '../input/options';
import { emptyManifest, prepareDataset } from '../manifest/create';
import type { Dataset } from '../manifest/dataset';
import { claimedDraft, type Draft, withDraft } from '../manifest/drafts';
import { namedBase } from '../manifest/lookup';
import { assertWorkersCanRead } from '../manifest/older-workers';
import { baseWarnings } from '../manifest/side-effects';
import { swapManifest } from '../manifest/swap';
import { COMMIT_BYTES } from '../publish/publication';
import { resolveTags } from '../release/tag-references';
import { type BeginDraftOptions, beginOptions } from './options';

export interface BeginDraftResult {
  /** The draft's id. */
  draft: string;
  channel: string;
  layout: Layout;
  expiresAt: string;
  /** The version whose content the parts need not upload. */
  base?: string;
  warnings: string[];
}

export async function beginDraft(dataset: Dataset, options: BeginDraftOptions = {}): Promise<BeginDraftResult> {
  const parsed = parseOptions(beginOptions, options);
  const { signal } = parsed;
  dataset.objects.assertWritable();
  const warnings: string[] = [];
  const before = (await dataset.read(signal))?.manifest;
  const settings = await resolveTags(dataset, before, parsed, warnings);
  const read = before?.tags ? await dataset.manifest(signal) : before;
  // A base that does not exist must not leave a new, empty dataset behind.
  const named = namedBase(read, settings.base, dataset.runtime.now());
  const datasetId = read ? undefined : await prepareDataset(dataset, signal);
  const layout = settings.layout ?? read?.layout ?? 'packed';
  await assertWorkersCanRead(dataset, read, layout, signal);

  const id = dataset.runtime.token();
  if (!settings.full) warnings.push(...baseWarnings(read, named));
  const initial = datasetId === undefined ? undefined : emptyManifest(datasetId, layout);
  const begin = (manifest: Manifest, now: number): Manifest => withDraft(manifest, now, { ...settings, id, layout });
  // Ask for room for the commit too, so that a full manifest refuses now, and not after a cluster's work.
  const manifest = await swapManifest(dataset, begin, {
    signal,
    initial,
    warnings,
    room: COMMIT_BYTES,
    repeatable: true,
    followsRead: true,
  });
  const { channel, expiresAt, base } = claimedDraft(manifest, id) as Draft;
  return { draft: id, channel, layout, expiresAt, base: base?.id, warnings };
}
