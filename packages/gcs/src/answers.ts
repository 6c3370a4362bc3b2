// What snapset reads of the JSON API's answers.
import * as z from 'zod';

/** The API writes a 64-bit integer as a string. A generation stays one, because a number would round it. */
export const digitsSchema = z.string().regex(/^\d+$/);
const countSchema = z.union([digitsSchema.transform(Number), z.int().nonnegative()]);

export const objectSchema = z.object({
  name: z.string(),
  generation: digitsSchema,
  // An emulator may leave out a size of zero.
  size: countSchema.default(0),
  updated: z.string().optional(),
  metadata: z.record(z.string(), z.string().nullable()).nullish(),
});

export const listingSchema = z.object({
  kind: z.literal('storage#objects'),
  items: z.array(objectSchema).nullish(),
  prefixes: z.array(z.string()).nullish(),
  nextPageToken: z.string().nullish(),
});

export const rewriteSchema = z.union([
  z.object({ done: z.literal(true) }),
  z.object({ done: z.literal(false).optional(), rewriteToken: z.string().min(1) }),
]);

export const bucketSchema = z.object({
  name: z.string(),
  softDeletePolicy: z.object({ retentionDurationSeconds: countSchema.default(0) }).nullish(),
  versioning: z.object({ enabled: z.boolean().optional() }).nullish(),
  retentionPolicy: z.object({ retentionPeriod: countSchema.default(0) }).nullish(),
});

export const errorSchema = z.object({
  error: z.object({
    message: z.string().catch(''),
    errors: z.array(z.object({ reason: z.string().catch('') })).catch([]),
  }),
});
