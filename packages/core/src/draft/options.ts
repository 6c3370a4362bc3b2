import * as z from 'zod';
import { invalidInput } from '../errors';
import { partObjectName } from '../format/part';
import {
  channelName,
  type Duration,
  listOption,
  parseOptions,
  positiveDurationOption,
  textOption,
} from '../input/options';
import { assertOneActivation } from '../input/release-options';
import { type PublishOptions, type PublishSettings, parsePublishOptions, publishOptions } from '../publish/options';
import { receiptsOption } from './receipts';

const DEFAULT_LIFETIME_MS = 6 * 3_600_000;
const MAX_PART_KEY_LENGTH = 250;

export interface BeginDraftOptions extends Pick<PublishOptions, 'signal' | 'by' | 'layout'> {
  /** It must be committed within this time, and is collected afterwards. Default: `6h`. */
  lifetime?: Duration;
  /** Parts upload only what this channel's version lacks, and the commit moves it by default. Default: `latest`. */
  channel?: string;
  /** Parts upload everything, so that bytes which they lack are not in the new prefix. */
  full?: boolean;
}

export interface AddPartOptions
  extends Pick<
    PublishOptions,
    | 'signal'
    | 'onProgress'
    | 'include'
    | 'exclude'
    | 'followSymlinks'
    | 'allowEmpty'
    | 'require'
    | 'rehash'
    | 'compress'
  > {
  /** The id that `beginDraft` gave. */
  draft: string;
  /** Any text that is the same for every attempt at this part, such as the number of its partition. */
  part: string;
}

export interface CommitDraftOptions
  extends Omit<
    PublishOptions,
    'include' | 'exclude' | 'followSymlinks' | 'patch' | 'remove' | 'full' | 'rehash' | 'deltas' | 'compress' | 'layout'
  > {
  draft: string;
  /**
   * The `receipt` from `addPart` for each part that is not in `omit`. The commit takes exactly those attempts, or
   * refuses. An `undefined` among them is refused too.
   */
  receipts?: readonly (string | undefined)[];
  /** How many parts it must have, not counting those in `omit`. Required if there are no `receipts`. */
  parts?: number;
  /** Names of parts to leave out, such as one that clashes with another. */
  omit?: string | string[];
  /** Default: the draft's. */
  channel?: string;
}

export interface AbortDraftOptions {
  draft: string;
  signal?: AbortSignal;
}

const shared = z.object(publishOptions);
const draft = z.string('give the id that `draft begin` printed').trim().pipe(textOption);

export const beginOptions = {
  ...shared.pick({ signal: true, by: true, layout: true, channel: true, full: true }).shape,
  lifetime: positiveDurationOption.default(DEFAULT_LIFETIME_MS),
};

export const addOptions = {
  ...shared.pick({ signal: true, onProgress: true, include: true, exclude: true, followSymlinks: true }).shape,
  ...shared.pick({ allowEmpty: true, require: true, rehash: true, compress: true }).shape,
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

export const abortOptions = { draft, signal: publishOptions.signal };

const commitOptions = {
  ...shared
    .omit({ include: true, exclude: true, followSymlinks: true, patch: true, remove: true })
    .omit({ full: true, rehash: true, deltas: true, compress: true, layout: true }).shape,
  draft,
  receipts: receiptsOption.optional(),
  parts: z.number('say how many parts the draft must have').int().min(1, 'must be 1 or more').optional(),
  omit: listOption,
  channel: channelName.optional(),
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
