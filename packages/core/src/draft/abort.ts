import { toSnapsetError } from '../errors';
import type { Manifest } from '../format/manifest';
import { deletePrefix } from '../gc/collect';
import { parseOptions } from '../input/options';
import type { Dataset } from '../manifest/dataset';
import { claimedDraft, endedDraft, notOpen, withoutDraft } from '../manifest/drafts';
import { swapManifest } from '../manifest/swap';
import { type AbortDraftOptions, abortOptions } from './options';

export interface AbortDraftResult {
  draft: string;
  /** False if it had been aborted already. */
  changed: boolean;
  deletedBytes: number;
  warnings: string[];
}

export async function abortDraft(dataset: Dataset, options: AbortDraftOptions): Promise<AbortDraftResult> {
  const { draft: id, signal } = parseOptions(abortOptions, options);
  dataset.objects.assertWritable();
  if (!(await dataset.read(signal))) throw notOpen(undefined, id);
  const result: AbortDraftResult = { draft: id, changed: false, deletedBytes: 0, warnings: [] };
  let prefix: string | undefined;
  const abort = (manifest: Manifest): Manifest | undefined => {
    prefix = claimedDraft(manifest, id)?.prefix;
    if (prefix) return withoutDraft(manifest, { id });
    const ended = endedDraft(manifest, id);
    if (!ended || ended.commit) throw notOpen(manifest, id);
    return undefined;
  };
  await swapManifest(dataset, abort, { signal, repeatable: true, followsRead: true, warnings: result.warnings });
  if (!prefix) return result;
  try {
    result.deletedBytes = (await deletePrefix(dataset.objects, prefix, { signal })).bytes;
  } catch (error) {
    result.warnings.push(`Its objects stay until the next collection: ${toSnapsetError(error).message}`);
  }
  return { ...result, changed: true };
}
