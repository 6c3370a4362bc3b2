// Python writes one JSON object a line. The child writes frames: such a line, and then as many raw bytes as its `size`.
// Each belongs to one call, which is one run of a command.
import * as z from 'zod';
import { answerSchema, requestId } from '../control-lines';

const startSchema = z.object({
  type: z.literal('start'),
  words: z.array(z.string().transform((word) => word.toWellFormed())),
  environment: z.record(z.string(), z.string()),
  /** The functions that Python has for this call. */
  callbacks: z.array(z.enum(['progress', 'update', 'validate', 'source'])),
});

const questionSchema = z.object({
  type: z.literal('question'),
  id: requestId,
  about: z.enum(['content', 'size', 'exists', 'entries']),
  path: z.string().default(''),
  offset: z.number().optional(),
  length: z.number().optional(),
  /** For a validator, which may read two versions. */
  view: z.enum(['candidate', 'current']).optional(),
});

export const messageSchema = z.object({
  call: z.number().int(),
  body: z.discriminatedUnion('type', [
    startSchema,
    questionSchema,
    ...answerSchema.options,
    /** A line for the command's stdin, and the end of that. */
    z.object({ type: z.literal('input'), line: z.string() }),
    z.object({ type: z.literal('closeInput') }),
    /** Python has taken this much of the command's output, so more may follow. */
    z.object({ type: z.literal('taken'), size: z.number() }),
    z.object({ type: z.literal('stop') }),
  ]),
});

export type Message = z.infer<typeof messageSchema>['body'];
export type Start = z.infer<typeof startSchema>;
export type Question = z.infer<typeof questionSchema>;
export type SendFrame = (header: object, payload?: Buffer) => void;

/** A part of a file that is published from memory. The first has the path. */
export const piecesSchema = z.array(
  z.object({
    path: z.string().optional(),
    executable: z.boolean().optional(),
    base64: z.string(),
    isLast: z.boolean(),
  }),
);
