import { SnapsetError, toSnapsetError } from '../errors';
import { withAdviceForCopy } from '../manifest/copies';
import { listPrefixes } from '../manifest/create';
import type { Dataset } from '../manifest/dataset';
import { nothingPublished } from '../manifest/lookup';
import { withDeadline } from '../runtime/runtime';

const DEADLINE_MS = 3000;

/** Fits the hint of an error that ends a call to what is at the dataset's URL. It never rejects. */
export async function explain(dataset: Dataset, thrown: unknown): Promise<SnapsetError> {
  const { url, objects, runtime } = dataset;
  const error = toSnapsetError(thrown);
  if (error.message !== nothingPublished(url).message) return withAdviceForCopy(error, url, dataset.lastManifest);
  const prefixes = await withDeadline(runtime, DEADLINE_MS, undefined, (signal) => listPrefixes(objects, signal)).catch(
    () => [],
  );
  if (prefixes.length === 0) return error;
  return new SnapsetError('not_found', `${url} has versions, but no manifest`, {
    hint: 'If it is a mirror or a copy that is still being filled, the manifest may not have arrived yet. If not, see "A lost manifest" in docs/reliability.md.',
  });
}
