import * as z from 'zod';
import { quote } from '../errors';
import { defaultValueOf, shapeOf } from '../input/option-shapes';
import { callbackOption, callOptions, type Duration, parseOptions } from '../input/options';
import { type ActOptions, byOption } from '../input/release-options';
import type { Terms } from '../manifest/rollouts';
import { ROLLOUT } from '../options';
import type { Gate } from './gate';

/** To resume a rollout, leave its terms out or give the same waves. */
export interface RolloutOptions extends ActOptions {
  // Generated from the table of options: ROLLOUT without ACT
  /** The channel to move. Default: `latest`. */
  to?: string;
  /**
   * How many workers have the version after each wave: up to 20 counts or percentages, rising to 100%. Default:
   * `1,10%,50%,100%`.
   */
  waves?: string | (number | string)[];
  /** How long a wave's workers must run the version with no error. Default: `5m`. */
  bake?: Duration;
  /** How many workers may fail, in all waves together. Default: `0`. */
  maxFailures?: number;
  /**
   * How many workers may fall silent after they began to load the version, as on spot nodes. Give a count, or a
   * percentage of the fleet. Without it, they count against `maxFailures`.
   */
  maxLost?: number | string;
  /** How long a worker has to start running the version, or to report after the bake. Default: `10m`. */
  timeout?: Duration;
  // End of the generated part.
  /** Runs after each wave's bake, to compare your own metrics or to wait for an approval. Give it again to resume. */
  gate?: Gate;
  /** Aborting leaves the rollout where it stands. */
  signal?: AbortSignal;
  /** Called after each poll of the reports. */
  onUpdate?: (progress: RolloutProgress) => void;
}

export interface RolloutProgress {
  channel: string;
  version: string;
  /** The wave's number, counted from 1. */
  wave: number;
  waves: string[];
  /** `confirming`: the bake is over, and each worker has to report once more. `unreachable`: the store is. */
  stage: 'updating' | 'baking' | 'confirming' | 'passed' | 'failed' | 'pinned' | 'no workers' | 'unreachable';
  /** The live workers of this wave and the earlier ones. */
  workers: number;
  /** How many of those workers run the version. */
  ready: number;
  /** How many workers have failed, in all waves so far. */
  failed: number;
  /** The workers that count against `maxLost`, if any. */
  lost?: number;
  bakeLeftMs?: number;
  /** The wave is waiting for its gate. */
  atGate?: boolean;
  /** What was known when the rollout began, such as that this version has failed before. */
  warnings?: string[];
}

export const DEFAULT_TERMS: Terms = {
  waves: ROLLOUT.waves.laterDefault.split(','),
  bakeMs: defaultValueOf(ROLLOUT.bake),
  timeoutMs: defaultValueOf(ROLLOUT.timeout),
  maxFailures: defaultValueOf(ROLLOUT.maxFailures),
};

/** The manifest has room for this many workers in each of a rollout's lists. */
export const MAX_LISTED_WORKERS = ROLLOUT.maxFailures.max;
const MAX_WAVES = 20;

export function isPercentage(size: string): boolean {
  return size.endsWith('%');
}

function problemOf(sizes: string[]): string | undefined {
  const bad = sizes.find((size) => !/^(\d{1,9}|\d{1,3}(\.\d{1,6})?%)$/.test(size));
  if (bad !== undefined) return `${quote(bad)} is neither a count nor a percentage; write them as in 1,10%,50%,100%`;
  if (sizes.length > MAX_WAVES) return `there are more than ${MAX_WAVES}`;
  for (const [at, size] of sizes.entries()) {
    const amount = Number.parseFloat(size);
    if (amount === 0) return `${size} is nobody, and they must rise from at least one worker`;
    if (isPercentage(size) && amount > 100) return `${size} is more than everyone`;
    const isAsLarge = (earlier: string): boolean =>
      isPercentage(earlier) === isPercentage(size) ? Number.parseFloat(earlier) >= amount : isEveryone(earlier);
    const larger = sizes.slice(0, at).findLast(isAsLarge);
    if (larger) return `they must rise, and ${size} comes after ${larger}`;
  }
  return isEveryone(sizes.at(-1) ?? '') ? undefined : 'the last one must be 100%, since a rollout ends with everyone';
}

function isEveryone(size: string): boolean {
  return isPercentage(size) && Number.parseFloat(size) === 100;
}

const wavesOption = z
  .union([z.string(), z.array(z.union([z.number(), z.string()]))], 'give a list such as 1,10%,50%,100%')
  .transform((value, context) => {
    const given = typeof value === 'string' ? value.split(',') : value;
    const sizes = given.map((size) => String(size).trim().replace(/\s+%$/, '%'));
    const problem = problemOf(sizes);
    if (problem) context.addIssue({ code: 'custom', message: problem });
    return sizes.map((size) => `${Number.parseFloat(size)}${isPercentage(size) ? '%' : ''}`);
  });

const maxLostOption = z
  .union([z.number(), z.string()])
  .transform((value) => String(value).trim().replace(/\s+%$/, '%'))
  .refine(
    (text) =>
      /^(\d+|\d+(\.\d+)?%)$/.test(text) && Number.parseFloat(text) <= (isPercentage(text) ? 100 : MAX_LISTED_WORKERS),
    'give a count of up to 1,000, or a percentage of the fleet such as 10%',
  );

const shape = {
  ...shapeOf(ROLLOUT),
  by: byOption,
  waves: wavesOption.optional(),
  maxLost: maxLostOption.optional(),
  gate: callbackOption<Gate>().optional(),
  signal: callOptions.signal,
  onUpdate: callbackOption<(progress: RolloutProgress) => void>().optional(),
};

export type RolloutSettings = z.output<z.ZodObject<typeof shape>>;

export function parseRolloutOptions(options: RolloutOptions): RolloutSettings {
  return parseOptions(shape, options);
}

/** `fleetSize` is the number of live workers, which a percentage of lost ones refers to. */
export function termsOf(settings: RolloutSettings, otherwise: Terms, fleetSize: number): Terms {
  const { waves, bake, timeout, maxFailures, maxLost, gate } = settings;
  return {
    waves: waves ?? otherwise.waves,
    bakeMs: bake ?? otherwise.bakeMs,
    timeoutMs: timeout ?? otherwise.timeoutMs,
    maxFailures: maxFailures ?? otherwise.maxFailures,
    maxLost: maxLost === undefined ? otherwise.maxLost : lostWorkersIn(maxLost, fleetSize),
    hasGate: gate ? true : undefined,
  };
}

function lostWorkersIn(limit: string, fleetSize: number): number {
  const amount = Number.parseFloat(limit);
  return isPercentage(limit) ? Math.min(Math.floor((amount * fleetSize) / 100), MAX_LISTED_WORKERS) : amount;
}
