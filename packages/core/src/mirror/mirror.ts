import type * as z from 'zod';
import { hasCode, invalidInput, type SnapsetError, throwIfAborted, toSnapsetError } from '../errors';
import { shapeOf } from '../input/option-shapes';
import { callbackOption, callOptions, type Duration, parseOptions } from '../input/options';
import { explain } from '../inspect/explain';
import { withAdviceForCopy } from '../manifest/copies';
import type { Dataset } from '../manifest/dataset';
import { MIRROR } from '../options';
import type { CallOptions } from '../runtime/progress';
import { retryAfterMsOf } from '../runtime/retries';
import { sleep } from '../runtime/runtime';
import type { ObjectStore } from '../stores/types';
import { assertNotNested } from './nesting';
import type { PassMode } from './pass';
import { takeOver } from './take-over';
import { type MirrorResult, reportToOrigin, updateMirror } from './update';

export interface MirrorOptions extends CallOptions {
  // Generated from the table of options: MIRROR
  /** Keep the mirror up to date, until stopped. */
  follow?: boolean;
  /** With `follow`, the time between polls. Default: `10s`. */
  interval?: Duration;
  /** Make the mirror writable, and freeze the origin if it can be reached. */
  takeOver?: boolean;
  /** Read every object of the mirror, and replace those that are missing or damaged. */
  repair?: boolean;
  /** Leave a report at the origin. Default: `true`. */
  reportToOrigin?: boolean;
  /** AWS: another profile for the dataset to copy from. */
  fromProfile?: string;
  /** S3: another endpoint for the dataset to copy from. */
  fromEndpointUrl?: string;
  /** Azure: another account for the dataset to copy from. */
  fromConnectionString?: string;
  // End of the generated part.
  /** With `follow`, hears of the first pass, and of each later one that changed the mirror. */
  onUpdate?: (result: MirrorResult) => void;
  /** With `follow`, hears of a pass that failed and will be tried again. */
  onError?: (error: SnapsetError) => void;
}

const mirrorOptions = {
  ...shapeOf(MIRROR),
  ...callOptions,
  onUpdate: callbackOption<(result: MirrorResult) => void>().optional(),
  onError: callbackOption<(error: SnapsetError) => void>().optional(),
};

type Settings = z.output<z.ZodObject<typeof mirrorOptions>>;

/** With `follow`, it ends only by throwing: with `aborted`, or because the destination may not be written. */
export async function mirror(
  dataset: Dataset,
  from: string | URL | ObjectStore,
  options: MirrorOptions = {},
): Promise<MirrorResult> {
  const settings = parseOptions(mirrorOptions, options);
  const { signal, fromProfile, fromEndpointUrl, fromConnectionString } = settings;
  if (settings.follow && settings.takeOver)
    throw invalidInput('A mirror that takes over has nothing to follow', 'Give --follow or --take-over.');
  dataset.objects.assertWritable();
  const origin = dataset.openOther(from, {
    profile: fromProfile,
    endpointUrl: fromEndpointUrl,
    connectionString: fromConnectionString,
  });
  assertNotNested(origin, dataset);
  try {
    if (settings.takeOver) return await takeOver(origin, dataset, settings);
    if (settings.follow) return await follow(origin, dataset, settings);
    const result = await updateMirror(origin, dataset, { ...settings, mode: firstMode(settings) });
    if (settings.reportToOrigin) await reportToOrigin(origin, dataset, signal);
    return result;
  } catch (error) {
    // A take-over that was stopped may have to report that its outcome is unknown.
    if (!settings.takeOver) throwIfAborted(signal);
    throw await explain(origin, error);
  }
}

/** A `mirror` that was killed may have written to a tag after another had finished with it, so each command looks once. */
function firstMode({ repair }: Settings): PassMode {
  return repair ? 'repair' : 'changes-and-tags';
}

async function follow(origin: Dataset, mirror: Dataset, settings: Settings): Promise<never> {
  const { signal } = settings;
  let mode = firstMode(settings);
  let isFirstPass = true;
  let lastProblem: string | undefined;
  while (true) {
    let waitMs = settings.interval;
    try {
      const result = await updateMirror(origin, mirror, { ...settings, mode });
      if (result.changed) mode = 'changes';
      else if (mode === 'repair') mode = 'changes-and-tags';
      const isNews = isFirstPass || result.changed || lastProblem !== undefined;
      isFirstPass = false;
      if (isNews && settings.reportToOrigin) await reportToOrigin(origin, mirror, signal);
      if (isNews) settings.onUpdate?.(result);
      lastProblem = undefined;
    } catch (thrown) {
      throwIfAborted(signal);
      const error = withAdviceForCopy(toSnapsetError(thrown), origin.url, origin.lastManifest);
      if (!isWorthRetrying(error, origin, mirror)) throw error;
      if (error.message !== lastProblem) settings.onError?.(error);
      lastProblem = error.message;
      waitMs += retryAfterMsOf(error);
    }
    await sleep(mirror.runtime, waitMs, signal);
  }
}

/** An origin that is behind its mirror may be a cache that catches up. Any other refusal is for good. */
function isWorthRetrying(error: SnapsetError, origin: Dataset, mirror: Dataset): boolean {
  const { dataset, mirror: marker } = mirror.lastManifest ?? {};
  if (error.code === 'conflict') return marker !== undefined && dataset === origin.lastManifest?.dataset;
  return hasCode(error, 'unreachable', 'access_denied', 'not_found', 'integrity', 'disk');
}
