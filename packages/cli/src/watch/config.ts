// The meaning of the file of `watch --config`. Its keys are the names of the flags, from the same table.
import { dirname, join, resolve } from 'node:path';
import {
  checkConsumerOptions,
  invalidInput,
  parseListen,
  parseOptions,
  quote,
  realPathOf,
  shapeOf,
} from '@snapset/core';
import { CONNECTION, flagOf, isRepeatable, type OptionSpec, optionsIn, WATCH } from '@snapset/core/options';
import { closestMatch } from 'leven';
import * as z from 'zod';
import { splitOptions } from '../../../snapset/src/connection-options';
import { parseStoreUrl, withHome } from '../../../snapset/src/url';
import { normalUrl } from '../hook-environment';
import { FALSE, parseHeaders, parseInteger, parseSwitch, TRUE } from '../option-text';
import { ASK_THE_PARENT } from '../variables';
import { ConfigFile, type KeyPath, withVariables } from './config-file';
import type { WatchFlags } from './watch-one';
import type { WorkerFlags } from './worker';

export interface DatasetConfig {
  name: string;
  url: string;
  dir: string;
  /** With the host's limits among them. */
  flags: WorkerFlags;
}

export interface HostConfig {
  listen: string | undefined;
  limits: Pick<WorkerFlags, 'concurrency' | 'maxRate'>;
  datasets: DatasetConfig[];
}

/** By the options' names in the library. */
type Values = Record<string, unknown>;

/** A name is also a folder, a label of metrics and a part of a URL. */
const NAME_PATTERN = /^[A-Za-z0-9][\w.-]{0,99}$/;

const PLACES: Record<string, OptionSpec> = {
  root: { kind: 'path', help: "The folder that holds the datasets' folders" },
  dir: { kind: 'path', help: "The dataset's folder" },
  url: { kind: 'text', help: "The dataset's URL" },
};

const OPTIONS = new Map(
  optionsIn('command', { ...PLACES, ...WATCH, ...CONNECTION }).map(([name, spec]) => [
    flagOf(name, spec).slice(2),
    { name, spec },
  ]),
);

const HOST_KEYS = ['listen', 'threads', 'concurrency', 'max-rate'];
const DATASET_KEYS = [...OPTIONS.keys()].filter((key) => ![...HOST_KEYS, 'root', 'control'].includes(key));
const DEFAULT_KEYS = [...DATASET_KEYS.filter((key) => key !== 'url' && key !== 'dir'), ...HOST_KEYS];
const TOP_KEYS = ['root', 'defaults', 'datasets', ...HOST_KEYS];
const EXAMPLE = 'datasets: { ranker: { url: s3://data/ranker } }';

/** A dataset's own keys win over `given`, the flags and variables of the command. Those win over the rest of the file. */
export async function readConfig(path: string, given: WatchFlags): Promise<HostConfig> {
  const file = await ConfigFile.read(path);
  const { defaults, datasets, ...top } = Object.fromEntries(knownEntries(file, [], file.content, TOP_KEYS));
  if (datasets === undefined) throw file.mistake([], 'The file has no "datasets"', `Write ${EXAMPLE}.`);
  const fromCommand = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const fromDefaults = valuesAt(file, ['defaults'], defaults ?? {}, DEFAULT_KEYS);
  const { root, listen, ...common } = overlay({ ...fromDefaults, ...valuesAt(file, [], top, TOP_KEYS) }, fromCommand);
  const configs = file.entriesOf(['datasets'], datasets, EXAMPLE).map(([name, own]): DatasetConfig => {
    const at = ['datasets', name];
    if (!NAME_PATTERN.test(name)) {
      const hint = 'Use up to 100 letters, digits, ".", "_" and "-", and start with a letter or a digit.';
      throw file.mistake(at, `${quote(name)} cannot be the name of a dataset`, hint);
    }
    const values = overlay(common, valuesAt(file, at, own, DATASET_KEYS));
    return file.check(at, () => datasetConfig(name, root as string | undefined, values));
  });
  assertDistinct(file, configs);
  const { concurrency, maxRate } = common as WorkerFlags;
  return { listen: listen as string | undefined, limits: { concurrency, maxRate }, datasets: configs };
}

/** As in a consumer's status, it is empty for a fixed version. */
export function channelOf({ flags }: DatasetConfig): string {
  return flags.version === undefined ? (flags.channel ?? WATCH.channel.laterDefault) : '';
}

/** A channel and a version exclude each other, so either replaces both. */
function overlay(under: Values, over: Values): Values {
  const namesTarget = over.channel !== undefined || over.version !== undefined;
  return { ...under, ...(namesTarget && { channel: undefined, version: undefined }), ...over };
}

/** The entries of a mapping that may have only the `known` keys. */
function knownEntries(file: ConfigFile, path: KeyPath, mapping: unknown, known: string[]): [string, unknown][] {
  const example =
    path.length === 0 ? EXAMPLE : `{ ${known.includes('url') ? 'url: s3://data/ranker' : 'interval: 30s'} }`;
  const entries = file.entriesOf(path, mapping, example);
  const unknownKeys = entries.map(([key]) => key).filter((key) => !known.includes(key));
  const key = unknownKeys.find((each) => TOP_KEYS.includes(each) || DATASET_KEYS.includes(each)) ?? unknownKeys[0];
  if (key === undefined) return entries;
  throw file.mistake([...path, key], ...explainUnknownKey(key, known));
}

function explainUnknownKey(key: string, known: string[]): [message: string, hint: string] {
  if (TOP_KEYS.includes(key)) return [`"${key}" is for the whole host`, 'Move it to the top level of the file.'];
  if (DATASET_KEYS.includes(key))
    return [
      `"${key}" is for a dataset`,
      `Move it under a dataset${DEFAULT_KEYS.includes(key) ? ', or under "defaults"' : ''}.`,
    ];
  const dashed = key.replace(/^-+/, '').replace(/_|(?<=[a-z])(?=[A-Z])/g, '-');
  return [`${quote(key)} is not a key here`, `The nearest is "${closestMatch(dashed.toLowerCase(), known)}".`];
}

function valuesAt(file: ConfigFile, path: KeyPath, mapping: unknown, known: string[]): Values {
  const values: Values = {};
  const folder = dirname(resolve(file.path));
  for (const [key, written] of knownEntries(file, path, mapping, known)) {
    const at = [...path, key];
    const { name, spec } = OPTIONS.get(key) as { name: string; spec: OptionSpec };
    if (file.isBlank(at)) throw file.mistake(at, `"${key}" has no value`, 'Give it one, or null for none.');
    values[name] =
      written === null ? undefined : file.check(at, () => checked(name, spec, convert(key, spec, written, folder)));
  }
  return values;
}

const textsSchema = z.union([z.string().transform((text) => [text]), z.array(z.string())]);
/** YAML reads `Name: value` as a mapping, in a list too. */
const headerSchema = z.union([
  z.string(),
  z.record(z.string(), z.string()).transform((headers) => Object.entries(headers).map((pair) => pair.join(': '))),
]);
const headersSchema = z.union([headerSchema, z.array(headerSchema)]).transform((headers) => [headers].flat(2));

/** Gives the value as the flag would. A relative path starts from `folder`. */
function convert(key: string, spec: OptionSpec, written: unknown, folder: string): unknown {
  const found = (spec.kind === 'headers' ? headersSchema : textsSchema).safeParse(written).data;
  if (!found || (!isRepeatable(spec) && typeof written !== 'string')) {
    const wanted = isRepeatable(spec) ? 'text, or a list of texts' : 'one value';
    throw invalidInput(
      `"${key}" takes ${wanted}`,
      'Put text in quotes if it has ": " in it, or starts with a bracket.',
    );
  }
  // A command's variables are left to its shell, which also knows those that snapset gives it.
  const texts = spec.value === 'command' ? found : found.map(withVariables);
  const [text = ''] = texts;
  if (spec.min !== 0 && texts.includes(''))
    throw invalidInput(`"${key}" is empty`, 'Give it a value, or null for none.');
  const fromFolder = (path: string): string => path && resolve(folder, withHome(path));
  const asUrl = (url: string): string =>
    parseStoreUrl(url).scheme === 'file' && !url.includes('://') ? fromFolder(url) : url;
  if (key === 'url') return asUrl(text);
  if (key === 'fallback' || key === 'via') return texts.map(asUrl);
  if (spec.kind === 'path' && text.includes('://')) throw invalidInput(`"${key}" is a URL`, 'Give a local path.');
  if (spec.kind === 'path') return fromFolder(text);
  if (spec.kind === 'publicKeys') return texts.map((each) => (each.includes('-----BEGIN') ? each : fromFolder(each)));
  if (spec.kind === 'headers') return parseHeaders(texts);
  if (spec.kind === 'integer') return parseInteger(text, `"${key}"`);
  if (spec.kind === 'switch') return parseSwitch(text, `"${key}"`) !== (spec.default === true);
  if (spec.preset && TRUE.test(text)) return spec.preset;
  if (spec.preset && FALSE.test(text)) return undefined;
  return isRepeatable(spec) ? texts : text;
}

/** Each value is checked on its own, so that a mistake has its line. */
function checked(name: string, spec: OptionSpec, value: unknown): unknown {
  if (spec.needsOne && Array.isArray(value) && value.length === 0)
    throw invalidInput(`"${name}" is an empty list`, 'Give at least one, or null for none.');
  if (name === 'probe' && value === ASK_THE_PARENT)
    throw invalidInput('"probe: -" asks a parent program, and --config has none', 'Give a command.');
  if (spec.kind === 'address') parseListen(value as string);
  else parseOptions(shapeOf({ [name]: { ...spec, absentFrom: [] } }), { [name]: value });
  return value;
}

function datasetConfig(name: string, root: string | undefined, values: Values): DatasetConfig {
  const { url, dir = root && join(root, name), ...flags } = values as WorkerFlags & { url?: string; dir?: string };
  if (url === undefined) throw invalidInput(`The dataset "${name}" has no "url"`, 'Give it one.');
  if (dir === undefined)
    throw invalidInput(`The dataset "${name}" has no folder`, 'Give it a "dir", or the file a "root".');
  const { check: _check, exec: _exec, probe: _probe, commandTimeout: _timeout, ...options } = flags;
  checkConsumerOptions(url, { ...splitOptions(options)[1], dir });
  return { name, url, dir, flags };
}

/** Two datasets in one folder would fight over `current`, and two reports of one name would overwrite each other. */
function assertDistinct(file: ConfigFile, configs: DatasetConfig[]): void {
  const byFolder = new Map<string, string>();
  const byReport = new Map<string, string>();
  for (const { name, url, dir, flags } of configs) {
    const report = JSON.stringify([normalUrl(url), flags.endpointUrl, flags.accountName, flags.report]);
    const folder = realPathOf(dir);
    const withSameFolder = byFolder.get(folder);
    const withSameReport = byReport.get(report);
    if (withSameFolder !== undefined)
      throw file.mistake(
        ['datasets', name, 'dir'],
        `"${withSameFolder}" and "${name}" have the same folder`,
        'Give each its own.',
      );
    if (withSameReport !== undefined && flags.report !== undefined) {
      const message = `"${withSameReport}" and "${name}" report to the same dataset under the same name`;
      throw file.mistake(['datasets', name, 'report'], message, 'Give one of them its own "report", or null.');
    }
    byFolder.set(folder, name);
    byReport.set(report, name);
  }
}
