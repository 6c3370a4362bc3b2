import * as z from 'zod';
import { invalidInput } from '../errors';
import type { Compression } from '../format/compressor';
import type { Layout } from '../format/version-index';
import type { RetentionOptions } from '../gc/collect';
import { globTest } from '../input/globs';
import { shapeOf } from '../input/option-shapes';
import { callbackOption, callOptions, type Duration, parseOptions } from '../input/options';
import { type ActivationOptions, type ActOptions, assertOneActivation, byOption } from '../input/release-options';
import { PUBLISH } from '../options';
import type { CallOptions } from '../runtime/progress';
import type { Validator } from './validators';

export interface PublishOptions extends CallOptions, ActOptions, ActivationOptions, RetentionOptions {
  // Generated from the table of options: PUBLISH without ACT, ACTIVATION, RETENTION
  /** The channel. Default: `latest`. */
  channel?: string;
  /** Publish only what matches. */
  include?: string | string[];
  /** Leave out what matches. */
  exclude?: string | string[];
  /** Publish what links point at, in place of the links. */
  followSymlinks?: boolean;
  /** Accept a source with no files. */
  allowEmpty?: boolean;
  /** Refuse a source that lacks this path, such as _SUCCESS. It counts even if it is excluded. */
  require?: string | string[];
  /** Hash every file, even one whose times show no change. */
  rehash?: boolean;
  /** How hard to compress what is uploaded. Default: `fast`. */
  compress?: Compression;
  /** Lay the source over the channel's version, or over the one that `base` names. */
  patch?: boolean;
  /**
   * Build on this version, and not on the channel's: `patch` is laid over it, and workers that have it get deltas
   * too.
   */
  base?: string;
  /** With `patch`, drop these paths, counted from the root. */
  remove?: string | string[];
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
  /** Runs after the upload and before the commit. */
  validate?: Validator | Validator[];
}

export const validateOption = z
  .union([callbackOption<Validator>(), z.array(callbackOption<Validator>())])
  .transform((value) => [value].flat())
  .default([]);

const publishOptions = { ...shapeOf(PUBLISH), ...callOptions, by: byOption, validate: validateOption };

export type PublishSettings = z.output<z.ZodObject<typeof publishOptions>>;

export function parsePublishOptions(options: PublishOptions): PublishSettings {
  const settings = parseOptions(publishOptions, options);
  assertOneActivation(settings);
  // A bad pattern must fail here, and not after the commit.
  globTest(settings.remove);
  if (settings.remove.length > 0 && !settings.patch) {
    throw invalidInput(
      '--remove drops paths from a patch',
      'Add --patch, or use --exclude to leave out part of the source.',
    );
  }
  return settings;
}
