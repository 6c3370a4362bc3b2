import * as z from 'zod';
import { invalidInput } from '../errors';
import type { Compression } from '../format/compressor';
import { partObjectName } from '../format/part';
import type { Layout } from '../format/version-index';
import type { RetentionOptions } from '../gc/collect';
import { shapeOf } from '../input/option-shapes';
import { callOptions, type Duration, parseOptions, textOption } from '../input/options';
import { type ActivationOptions, type ActOptions, assertOneActivation, byOption } from '../input/release-options';
import { ADD_PART, BEGIN_DRAFT, COMMIT_DRAFT } from '../options';
import { type PublishOptions, type PublishSettings, parsePublishOptions, validateOption } from '../publish/options';
import type { CallOptions } from '../runtime/progress';
import { receiptsOption } from './receipts';

const MAX_PART_KEY_LENGTH = 250;

export interface BeginDraftOptions {
  // Generated from the table of options: BEGIN_DRAFT
  /** The draft must be committed within this time, and is collected afterwards. Default: `6h`. */
  lifetime?: Duration;
  /** Parts upload only what this channel's version lacks, and the commit moves it by default. Default: `latest`. */
  channel?: string;
  /** Parts upload only what this version lacks, and store deltas from it too. Default: the channel's version. */
  base?: string;
  /** Parts upload everything, and reuse nothing from earlier versions. */
  full?: boolean;
  /** How the version is stored. The dataset remembers it. Default: as last set, or packed. */
  layout?: Layout;
  /** The name to record in the log. Default: `user@host`. */
  by?: string;
  // End of the generated part.
  signal?: AbortSignal;
}

export interface AddPartOptions extends CallOptions {
  // Generated from the table of options: ADD_PART
  /** The draft's id. */
  draft: string;
  /** Any short text that is the same for every attempt at this part, such as the number of its partition. */
  part: string;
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
  /** Store deltas from earlier versions. Default: `true`. */
  deltas?: boolean;
  /**
   * In the delta layout, the size limit of the local cache that deltas are made from. 0 turns the cache off.
   * Default: `20GiB`.
   */
  cacheSize?: number | string;
  // End of the generated part.
}

export interface CommitDraftOptions
  extends CallOptions,
    ActOptions,
    ActivationOptions,
    RetentionOptions,
    Pick<PublishOptions, 'validate'> {
  // Generated from the table of options: COMMIT_DRAFT without ACT, ACTIVATION, RETENTION
  /** The draft's id. */
  draft: string;
  /** How many parts the draft must have, not counting omitted ones. Required if there are no receipts. */
  parts?: number;
  /** Leave out this part, such as one that clashes with another. */
  omit?: string | string[];
  /** The channel. Default: the draft's. */
  channel?: string;
  /** Accept a source with no files. */
  allowEmpty?: boolean;
  /** Refuse a source that lacks this path, such as _SUCCESS. It counts even if it is excluded. */
  require?: string | string[];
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
  /**
   * The `receipt` from `addPart` for each part that is not in `omit`. The commit takes exactly those attempts, or
   * refuses. An `undefined` among them is refused too.
   */
  receipts?: readonly (string | undefined)[];
}

export interface AbortDraftOptions {
  // Generated from the table of options: DRAFT
  /** The draft's id. */
  draft: string;
  // End of the generated part.
  signal?: AbortSignal;
}

const draft = z.string('give the id that `draft begin` printed').trim().pipe(textOption);

export const beginOptions = { ...shapeOf(BEGIN_DRAFT), by: byOption, signal: callOptions.signal };

export const addOptions = {
  ...shapeOf(ADD_PART),
  ...callOptions,
  draft,
  part: z
    .string('give the part a name')
    .pipe(textOption)
    .refine(
      (name) => name.isWellFormed() && partObjectName(name).length <= MAX_PART_KEY_LENGTH,
      'the name is too long',
    ),
};

export type AddSettings = z.output<z.ZodObject<typeof addOptions>>;

export const abortOptions = { draft, signal: callOptions.signal };

const commitOptions = {
  ...shapeOf(COMMIT_DRAFT),
  ...callOptions,
  draft,
  by: byOption,
  validate: validateOption,
  receipts: receiptsOption.optional(),
};

export type CommitSettings = Omit<PublishSettings, 'channel'> & z.output<z.ZodObject<typeof commitOptions>>;

export function parseCommitOptions(options: CommitDraftOptions): CommitSettings {
  const given = parseOptions(commitOptions, options);
  assertOneActivation(given);
  if (given.receipts === undefined && given.parts === undefined) {
    throw invalidInput(
      'Invalid parts: a commit needs the receipts of its parts, or their number',
      'Give --receipt or --receipts-file with what `draft add` printed, or give --parts.',
    );
  }
  return { ...parsePublishOptions({}), channel: undefined, ...given };
}
