import { hasCode, quote, SnapsetError, toSnapsetError } from '../errors';
import { withAdviceForCopy } from '../manifest/copies';
import type { Dataset } from '../manifest/dataset';
import { nothingPublished } from '../manifest/lookup';
import { withDeadline } from '../runtime/runtime';
import { type FoundDataset, findDatasets } from './find-datasets';

const DEADLINE_MS = 3000;

/** Fits the hint of an error that ends a call to what is at the dataset's URL. It never rejects. */
export async function explain(dataset: Dataset, thrown: unknown): Promise<SnapsetError> {
  const { url } = dataset;
  const error = toSnapsetError(thrown);
  if (error.message !== nothingPublished(url).message) return withAdviceForCopy(error, url, dataset.lastManifest);
  const found = await firstDataset(dataset);
  if (found === 'out of time')
    return new SnapsetError('not_found', `${url} is not a dataset`, {
      hint: 'Check the URL. If there are datasets below it, `snapset list` shows them.',
    });
  if (!found) return error;
  if (found.name === '') return 'error' in found ? found.error : error;
  return new SnapsetError('not_found', `${url} is not a dataset, but has datasets below it`, {
    hint: `\`snapset list\` shows them all. One is ${quote(found.dataset.url)}.`,
  });
}

async function firstDataset(root: Dataset): Promise<FoundDataset | 'out of time' | undefined> {
  const stop = new AbortController();
  let first: FoundDataset | undefined;
  const onFound = (found: FoundDataset): void => {
    // A folder that cannot be read is no sign of a dataset.
    if ('error' in found && hasCode(found.error, 'access_denied', 'unreachable')) return;
    first ??= found;
    stop.abort();
  };
  const open = (name: string): Dataset => (name === '' ? root : root.below(name));
  try {
    await withDeadline(root.runtime, DEADLINE_MS, stop.signal, (signal) => findDatasets({ open, onFound, signal }));
    return first;
  } catch (error) {
    return first ?? (hasCode(error, 'aborted') ? 'out of time' : undefined);
  }
}
