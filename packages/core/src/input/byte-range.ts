import * as z from 'zod';
import { invalidInput, quote } from '../errors';

/** A range as HTTP writes it. Without `first`, it is the last `last` bytes. */
export interface HttpRange {
  first?: number;
  last?: number;
}

export const rangeOption = z.string().transform((text, context): HttpRange => {
  const [, from, to] = /^\s*(?:bytes=)?(\d*)\s*-\s*(\d*)\s*$/i.exec(text) ?? [];
  const first = from ? Number(from) : undefined;
  const last = to ? Number(to) : undefined;
  if (first === undefined ? last : first <= (last ?? first)) return { first, last };
  const forms = 'write FIRST-LAST, FIRST- or -COUNT, counting from 0, such as 0-99 for the first hundred bytes';
  context.addIssue({ code: 'custom', message: `${quote(text)} is not a range of bytes; ${forms}` });
  return z.NEVER;
});

/** As in HTTP, a range may end past the end of the file, but may not start there. */
export function bytesIn(
  { path, size }: { path: string; size: number },
  { first, last }: HttpRange,
): { start: number; end: number } {
  if (first === undefined) return { start: Math.max(size - (last ?? size), 0), end: size };
  if (first < size) return { start: first, end: Math.min((last ?? size) + 1, size) };
  throw invalidInput(
    `The range starts at byte ${first}, but ${quote(path)} has only ${size} bytes`,
    'Bytes are counted from 0. `snapset ls --json` gives the size of each file.',
  );
}
