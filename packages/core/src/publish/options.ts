import * as z from 'zod';
import { invalidInput } from '../errors';
import type { Compression } from '../format/compressor';
import { type Layout, layoutSchema } from '../format/version-index';
import { type RetentionOptions, retentionOptions } from '../gc/collect';
import { globTest } from '../input/globs';
import {
  callbackOption,
  callOptions,
  channelOption,
  choiceOption,
  flagOption,
  listOption,
  parseOptions,
  textOption,
} from '../input/options';
import {
  type ActivationOptions,
  type ActOptions,
  activationOptions,
  actOptions,
  assertOneActivation,
} from '../input/release-options';
import type { CallOptions } from '../runtime/progress';
import type { Validator } from './validators';

export interface PublishOptions extends CallOptions, ActOptions, ActivationOptions, RetentionOptions {
  /** Default: `latest`. */
  channel?: string;
  labels?: Record<string, string>;
  /** Commit only if the channel has this version; `none` if it must not exist yet. */
  expect?: string;
  /** Globs. One with no slash matches at any depth; a folder stands for all that is in it. */
  include?: string | string[];
  exclude?: string | string[];
  /** Publish what links point at, in place of the links. */
  followSymlinks?: boolean;
  allowEmpty?: boolean;
  /** Paths that the source must have, such as `_SUCCESS`. They count even if excluded. */
  require?: string | string[];
  /** Lay the source over the channel's version. */
  patch?: boolean;
  /** With `patch`: globs, counted from the root, to drop from the channel's version. */
  remove?: string | string[];
  /** Carry nothing over and store no deltas, so that bytes removed from the source are not in the new prefix. */
  full?: boolean;
  /** Hash every file, even one whose times show that it has not changed since the last publish from here. */
  rehash?: boolean;
  /** Also store byte-level deltas from the channel's version, where they pay. Default: true. */
  deltas?: boolean;
  /** How hard to compress what is uploaded. Default: `fast`. */
  compress?: Compression;
  /** Default: what the dataset used last, or `packed`. */
  layout?: Layout;
  /** Run after the upload and before the commit. */
  validate?: Validator | Validator[];
  /** Refuse a version that has this much fewer files or bytes than the current one: `0.2` or `'20%'`. */
  maxShrink?: number | string;
  /** The same, for this much more: `0.5` or `'50%'`. */
  maxGrowth?: number | string;
  /** Collect garbage after the commit. Default: true. */
  gc?: boolean;
  /** Report what would change, and write nothing. */
  dryRun?: boolean;
}

const MAX_LABEL_BYTES = 4096;

const labelsOption = z
  .custom<object>(
    (labels) => typeof labels === 'object' && labels !== null && !Object.hasOwn(labels, '__proto__'),
    'must be an object with no key "__proto__"',
  )
  .pipe(z.record(z.string().min(1), z.string()))
  .refine((labels) => Buffer.byteLength(JSON.stringify(labels)) <= MAX_LABEL_BYTES, 'take more than 4 KiB');

const percentText = z
  .string()
  .regex(/^\s*\d+(\.\d+)?\s*%\s*$/)
  .transform((text) => Number.parseFloat(text) / 100);

const shareOption = z.union([z.number(), percentText], 'give a percentage with its sign, such as 20%');

export const publishOptions = {
  ...callOptions,
  ...actOptions,
  ...activationOptions,
  ...retentionOptions,
  channel: channelOption,
  labels: labelsOption.optional(),
  expect: textOption.optional(),
  include: listOption,
  exclude: listOption,
  followSymlinks: flagOption,
  allowEmpty: flagOption,
  require: listOption,
  patch: flagOption,
  remove: listOption,
  full: flagOption,
  rehash: flagOption,
  compress: choiceOption(['fast', 'max']).default('fast'),
  deltas: z.boolean().default(true),
  layout: choiceOption(layoutSchema.options).optional(),
  validate: z
    .union([callbackOption<Validator>(), z.array(callbackOption<Validator>())])
    .transform((value) => [value].flat())
    .default([]),
  maxShrink: shareOption.refine((share) => share >= 0 && share <= 1, 'must be from 0% to 100%').optional(),
  maxGrowth: shareOption.refine((share) => share >= 0, 'must be 0% or more').optional(),
  gc: z.boolean().default(true),
  dryRun: flagOption,
};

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
