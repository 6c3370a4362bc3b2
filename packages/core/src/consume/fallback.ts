// Reads the manifest at the dataset's own URL and, only while that does not answer, at a fallback.
import { hasCode, messageOf, SnapsetError, throwIfAborted, toSnapsetError } from '../errors';
import type { Manifest } from '../format/manifest';
import { answerWithin, type DatasetSources, PATIENCE_MS } from '../install/dataset-sources';
import type { Dataset } from '../manifest/dataset';
import { nothingPublished } from '../manifest/lookup';
import { abortable } from '../runtime/concurrency';

/** In an outage, each poll gives the worker's own URL only this head start. A later answer still counts. */
const HEAD_START_MS = 500;

export interface ManifestRequest {
  /** With no retries. */
  once: boolean;
  /** The worker has nothing to serve, so even a version that a mirror is behind with is worth having. */
  needsAnyVersion: boolean;
  /** The id that a fallback must have, if that is known. */
  dataset: string | undefined;
}

type FromFallback = { to: Dataset; manifest: Manifest };

/** The read of the worker's own manifest goes on after a fallback has answered, until `signal` aborts. */
export async function readManifest(
  sources: DatasetSources,
  request: ManifestRequest,
  signal: AbortSignal,
): Promise<Manifest | undefined> {
  const { own, fallbacks, fallenBack, objectOutage } = sources;
  const readOwn = async (once: boolean): Promise<Manifest | undefined> => {
    const copy = await (once ? own.readOnce(signal) : own.read(signal));
    sources.fallenBack = undefined;
    return copy?.manifest;
  };
  if (fallbacks.length === 0) return readOwn(request.once);
  const readFallbacks = (): Promise<FromFallback> => newestFallback(sources, request.dataset, signal);
  const fallBack = ({ to, manifest }: FromFallback, problem: SnapsetError): Manifest => {
    sources.fallenBack = { to, problem: fallenBack?.problem ?? problem };
    return manifest;
  };

  sources.objectOutage = undefined;
  const standBy = objectOutage && request.needsAnyVersion ? await readFallbacks().catch(() => undefined) : undefined;
  if (objectOutage && standBy) return fallBack(standBy, objectOutage);

  const reading = readOwn(request.once || fallenBack !== undefined);
  try {
    return await answerWithin(fallenBack ? HEAD_START_MS : PATIENCE_MS, own, signal, (signal) =>
      abortable(reading, signal),
    );
  } catch (problem) {
    if (!hasCode(problem, 'unreachable')) throw problem;
    const answers = [reading.then((manifest) => ({ manifest })), readFallbacks()] as const;
    const first = await Promise.any(answers).catch((all: AggregateError) => Promise.reject(noneAnswered(all, signal)));
    return 'to' in first ? fallBack(first, problem) : first.manifest;
  }
}

/** Once one has answered, the others get a moment to show a newer manifest. */
async function newestFallback(
  { own, fallbacks }: DatasetSources,
  dataset: string | undefined,
  signal: AbortSignal,
): Promise<FromFallback> {
  const answers: FromFallback[] = [];
  const readings = fallbacks.map(async (to) => answers.push(await readFallback(to, dataset, signal)));
  await Promise.any(readings);
  if (answers.length < fallbacks.length)
    await answerWithin(HEAD_START_MS, own, signal, (signal) => abortable(Promise.allSettled(readings), signal)).catch(
      () => throwIfAborted(signal),
    );
  const [first] = answers as [FromFallback];
  const ofDataset = answers.filter(({ manifest }) => manifest.dataset === first.manifest.dataset);
  return ofDataset.reduce((newest, each) => (each.manifest.revision > newest.manifest.revision ? each : newest));
}

async function readFallback(to: Dataset, dataset: string | undefined, signal: AbortSignal): Promise<FromFallback> {
  const manifest = (await to.read(signal))?.manifest;
  if (!manifest) throw nothingPublished(to.url);
  if (manifest.dataset === (dataset ?? manifest.dataset)) return { to, manifest };
  throw new SnapsetError('conflict', `${to.url} holds another dataset`, { hint: 'Give a mirror of this one.' });
}

function noneAnswered({ errors: [ownError, ofFallbacks] }: AggregateError, signal: AbortSignal): SnapsetError {
  throwIfAborted(signal);
  const { code, message, hint, retryAfterMs } = toSnapsetError(ownError);
  const reasons = (ofFallbacks as AggregateError).errors.map(messageOf).join('; ');
  return new SnapsetError(code, `${message}. No fallback could be used either: ${reasons}`, { hint, retryAfterMs });
}
