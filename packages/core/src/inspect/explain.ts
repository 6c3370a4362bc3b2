import { hasCode, quote, SnapsetError, toSnapsetError } from '../errors';
import { withAdviceForCopy } from '../manifest/copies';
import { listPrefixes } from '../manifest/create';
import type { Dataset } from '../manifest/dataset';
import { nothingPublished } from '../manifest/lookup';
import { withDeadline } from '../runtime/runtime';
import { firstDatasetBelow, versionsWithoutManifest } from './find-datasets';

const DEADLINE_MS = 3000;

/** Fits the hint of an error that ends a call to what is at the dataset's URL. It never rejects. */
export async function explain(dataset: Dataset, thrown: unknown): Promise<SnapsetError> {
  const { url, runtime } = dataset;
  const error = toSnapsetError(thrown);
  const advised = withAdviceForCopy(error, url, dataset.lastManifest);
  if (error.message !== nothingPublished(url).message) return advised;
  try {
    return (await withDeadline(runtime, DEADLINE_MS, undefined, (signal) => whatIsThere(dataset, signal))) ?? advised;
  } catch (failure) {
    if (!hasCode(failure, 'aborted')) return advised;
    return new SnapsetError('not_found', `${url} is not a dataset`, {
      hint: 'Check the URL. If there are datasets below it, `snapset list` shows them.',
    });
  }
}

async function whatIsThere(dataset: Dataset, signal: AbortSignal): Promise<SnapsetError | undefined> {
  const { url, objects } = dataset;
  if ((await listPrefixes(objects, signal)).length > 0) return versionsWithoutManifest(url);
  const below = await firstDatasetBelow(dataset, signal);
  if (!below) return undefined;
  return new SnapsetError('not_found', `${url} is not a dataset, but has datasets below it`, {
    hint: `\`snapset list\` shows them all. One is ${quote(below.url)}.`,
  });
}
