// The validation of each kind of option, and of a whole table.
import * as z from 'zod';
import { type CommonKind, type OptionSpec, type OptionTable, optionsIn } from '../options';
import { rangeOption } from './byte-range';
import { channelName, durationOption, positiveDurationOption, sizeOption, sizeOrZeroOption } from './options';
import { keyOption, loadPrivateKey, loadPublicKeys } from './signing-keys';

/** Below this many bytes a second, an upload would look stalled. */
const MIN_RATE = 32_000;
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

const timeText = z
  .string()
  .transform((text) =>
    text
      .trim()
      .toUpperCase()
      .replace(' ', 'T')
      .replace(/(T\d\d:\d\d)(?= ?[Z+-])/, '$1:00')
      .replace(/(T.*\d) ?([+-]\d\d):?(\d\d)?$/, (_all, time, hours, minutes = '00') => `${time}${hours}:${minutes}`),
  )
  .pipe(z.iso.datetime({ offset: true }))
  .transform((text) => new Date(text));

const rateOption = z
  .union([z.number(), z.string().transform((rate) => rate.replace(/\/s\s*$/i, ''))])
  .refine(
    (rate) => !/[KMGT]i?b\s*$/.test(`${rate}`),
    'could mean bits or bytes; give bytes with a capital B, such as 12.5MB for 100 megabits',
  )
  .pipe(sizeOption)
  .refine((rate) => rate >= MIN_RATE, 'must be at least 32KB a second; give it with its unit, such as 50MB');

function text({ min = 1, max = Infinity, pattern }: OptionSpec): z.ZodType<string> {
  const bounded = z.string('must be text').min(min, 'is empty').max(max, `is longer than ${max} characters`);
  return pattern ? bounded.regex(...pattern) : bounded;
}

function integer({ min = 0, max }: OptionSpec): z.ZodType<number> {
  const bounds = max === undefined ? `must be ${min} or more` : `must be from ${min} to ${max}`;
  return z
    .number('must be a whole number')
    .int('must be a whole number')
    .min(min, bounds)
    .max(max ?? Infinity, bounds);
}

/** A choice may be written in any case. */
function choice({ choices = [] }: OptionSpec): z.ZodType<string> {
  const asListed = (value: unknown): unknown =>
    choices.find((word) => word.toLowerCase() === `${value}`.trim().toLowerCase());
  return z.preprocess(asListed, z.string(`must be one of: ${choices.join(', ')}`));
}

function share({ max = Infinity }: OptionSpec): z.ZodType<number> {
  const bounds = max === Infinity ? 'must be 0% or more' : `must be from 0% to ${100 * max}%`;
  return shareOption.refine((value) => value >= 0 && value <= max, bounds);
}

const SCHEMAS = {
  text,
  path: text,
  integer,
  choice,
  share,
  switch: () => z.boolean(),
  list: () => z.union([z.string(), z.array(z.string())]).transform((value) => [value].flat()),
  channel: () => channelName,
  duration: () => durationOption,
  positiveDuration: () => positiveDurationOption,
  size: ({ min }: OptionSpec): z.ZodType<number> => (min === 0 ? sizeOrZeroOption : sizeOption),
  rate: () => rateOption,
  time: () =>
    z
      .union([z.date(), timeText], 'give a date, a time and a zone, such as 2030-01-31T09:00:00Z')
      .refine((date) => date.getUTCFullYear() <= 9999, 'is too far away'),
  range: () => rangeOption,
  labels: () => labelsOption,
  headers: () => z.record(z.string(), z.string()),
  privateKey: () => keyOption.transform(loadPrivateKey),
  publicKeys: () =>
    z
      // An empty list is more likely a mistake in configuration than a wish to trust anyone.
      .union([keyOption, z.array(keyOption).min(1, 'give at least one key, or leave it out')])
      .transform((keys) => [keys].flat().flatMap(loadPublicKeys)),
} satisfies Record<CommonKind, (spec: OptionSpec) => z.ZodType>;

type ValueOf<Spec extends OptionSpec> = Spec extends { choices: readonly (infer Choice)[] }
  ? Choice
  : z.output<ReturnType<(typeof SCHEMAS)[Spec['kind'] & CommonKind]>>;
type AlwaysSet = { default: unknown } | { isRequired: true } | { kind: 'switch' | 'list' | 'publicKeys' };
type IsChecked<Spec> = Spec extends { absentFrom: readonly (infer Where)[] }
  ? 'library' extends Where
    ? false
    : Spec extends { kind: CommonKind }
      ? true
      : false
  : Spec extends { kind: CommonKind }
    ? true
    : false;

export type ShapeOf<Table extends OptionTable> = {
  -readonly [Name in keyof Table as IsChecked<Table[Name]> extends true ? Name : never]: Table[Name] extends AlwaysSet
    ? z.ZodType<ValueOf<Table[Name]>>
    : z.ZodOptional<z.ZodType<ValueOf<Table[Name]>>>;
};

/** The schemas of those options of a table that the library has. A feature adds its callbacks and its special kinds. */
export function shapeOf<Table extends OptionTable>(table: Table): ShapeOf<Table> {
  const checked = optionsIn('library', table).filter(([, { kind }]) => kind in SCHEMAS);
  return Object.fromEntries(checked.map(([name, spec]) => [name, withDefault(spec)])) as ShapeOf<Table>;
}

/** The parsed default of an option, even one that the code applies later. */
export function defaultValueOf<Spec extends OptionSpec & { kind: CommonKind }>(spec: Spec): ValueOf<Spec> {
  return schemaOf(spec).parse(spec.default ?? spec.laterDefault) as ValueOf<Spec>;
}

function schemaOf(spec: OptionSpec): z.ZodType {
  return SCHEMAS[spec.kind as CommonKind](spec);
}

function withDefault(spec: OptionSpec): z.ZodType {
  const schema = schemaOf(spec);
  if (spec.default !== undefined) return schema.prefault(spec.default);
  if (spec.kind === 'switch') return schema.default(false);
  if (spec.kind === 'list' || spec.kind === 'publicKeys') return schema.default([]);
  return spec.isRequired ? schema : schema.optional();
}
