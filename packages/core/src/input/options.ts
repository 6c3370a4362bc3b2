import * as z from 'zod';
import { invalidInput, quote } from '../errors';
import { CHANNEL_PATTERN } from '../format/manifest';
import type { Progress } from '../runtime/progress';

/** Milliseconds, or text such as `90s`, `15m` or `1h30m`. */
export type Duration = number | string;

const UNITS: [RegExp, number][] = [
  [/^(ms|msecs?|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
  [/^(w|weeks?)$/, 604_800_000],
];
const LONGEST_DURATION_MS = 3650 * 86_400_000;

/** Strict on purpose: the duration libraries read `15` as milliseconds and skip words that they do not know. */
function durationMs(text: string): number {
  if (text.trim() === '0') return 0;
  let total = Number.NaN;
  const rest = text.toLowerCase().replace(/\s*(\d+(?:\.\d+)?)\s*([a-z]+)\s*/g, (part, amount: string, word: string) => {
    const unit = UNITS.find(([pattern]) => pattern.test(word));
    if (!unit) return part;
    total = (total || 0) + Number(amount) * unit[1];
    return '';
  });
  return rest === '' ? total : Number.NaN;
}

export const durationOption = z.union([z.number(), z.string()]).transform((value, context) => {
  const ms = typeof value === 'number' ? value : durationMs(value);
  if (ms >= 0 && ms <= LONGEST_DURATION_MS) return Math.round(ms);
  const message = `${quote(String(value))} is not a duration of up to ten years with its unit, such as 90s, 15m or 1h30m`;
  context.addIssue({ code: 'custom', message });
  return z.NEVER;
});

export const positiveDurationOption = durationOption.refine((ms) => ms > 0, 'must be longer than zero');

/** With an `i` the unit counts in 1,024s, as in Kubernetes. The `bytes` package would read 1GB and 1GiB alike. */
function sizeOfAtLeast(min: number): z.ZodType<number, number | string> {
  return z.union([z.number(), z.string()]).transform((value, context) => {
    const [, amount, unit = '', binary] = /^\s*(\d+(?:\.\d+)?)\s*(?:([kmgt])(i)?)?b?\s*$/i.exec(String(value)) ?? [];
    const bytes = Math.floor(
      Number(amount) * (binary ? 1024 : 1000) ** (unit === '' ? 0 : 'kmgt'.indexOf(unit.toLowerCase()) + 1),
    );
    if (bytes >= min) return bytes;
    context.addIssue({ code: 'custom', message: `${quote(String(value))} is not a size, such as 500MB or 3GiB` });
    return z.NEVER;
  });
}

export const sizeOption = sizeOfAtLeast(1);
export const sizeOrZeroOption = sizeOfAtLeast(0);

export const channelName = z
  .string()
  .regex(CHANNEL_PATTERN, 'a channel name is 1 to 64 letters, digits, ".", "_" or "-", starting with a letter or digit')
  .refine((name) => name !== 'none', '"none" is reserved');

export const textOption = z.string('must be text').min(1, 'is empty');

export function callbackOption<T>(): z.ZodType<T> {
  return z.custom<T>((value) => typeof value === 'function', 'must be a function');
}

export const callOptions = {
  signal: z
    .custom<AbortSignal>(
      (value) => typeof value === 'object' && value !== null && 'aborted' in value,
      'must be an AbortSignal',
    )
    .optional(),
  onProgress: callbackOption<(progress: Progress) => void>().optional(),
};

/** Parses a caller's options. A misspelt one is an error: silently dropping `trust` or `expect` would be dangerous. */
export function parseOptions<Shape extends z.ZodRawShape>(
  shape: Shape,
  options: unknown,
): z.output<z.ZodObject<Shape>> {
  // Each schema is used once, so compiling it would cost more than it saves.
  const parsed = z.strictObject(shape).safeParse(options, { jitless: true });
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0];
  const name = issue?.path[0] === undefined ? 'options' : String(issue.path[0]);
  throw invalidInput(`Invalid ${name}: ${issue?.message}`, 'Correct it and try again.', parsed.error);
}
