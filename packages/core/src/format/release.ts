import * as z from 'zod';
import { PREFIX_PATTERN, SHA256_PATTERN } from './keys';

export const hash = z.string().regex(SHA256_PATTERN);
export const prefix = z.string().regex(PREFIX_PATTERN, 'not a prefix of this dataset');
export const time = z.iso.datetime();
export const token = z.string().regex(/^[0-9a-f]{16}$/);
export const count = z.number().int().min(0);
/** A worker's place in the order of one rollout. */
export const position = z.string().regex(/^[0-9a-f]{12}$/);

/** Who a rollout's release is for: the workers whose position under this salt is at most the bound. */
export const waveSchema = z.looseObject({
  salt: token,
  number: count.min(1),
  bound: position,
  /** For a wave that is given as a count, only these of them, so that new workers cannot enlarge it. */
  members: z.array(position).optional(),
});

/** `key` is the fingerprint of the key that made it. */
export const signatureSchema = z.looseObject({ key: z.string(), value: z.string() });

export const releaseSchema = z.looseObject({
  sequence: count.min(1),
  version: hash,
  prefix,
  activateAt: time.optional(),
  /** Each step of a rollout takes a sequence number. This is the number of the release that it only repeats. */
  repeats: count.optional(),
  wave: waveSchema.optional(),
  /** `outgoing` and `stable` are further signatures, over what workers that do not have this release run meanwhile. */
  signature: signatureSchema.extend({ outgoing: z.string().optional(), stable: z.string().optional() }).optional(),
});

export type Release = z.infer<typeof releaseSchema>;
export type Signature = z.infer<typeof signatureSchema>;
export type Wave = z.infer<typeof waveSchema>;

export function firstSequenceOf({ repeats, sequence }: Release): number {
  return repeats ?? sequence;
}
