import fs from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { bestEffort, ensureFolder, ifPresent, namesIn } from '../disk/files';
import { tempPathIn } from '../disk/replace-if';
import { FORMAT } from '../format/limits';
import { firstSequenceOf } from '../format/release';
import type { Presence } from '../runtime/presence';
import { LOCAL_NAME_PATTERN, localName, parseLocalJson, type Target, targetSchema } from './record';

/** A version that has not yet passed its probation in this folder. */
export interface Trial {
  target: Target;
  /** What to go back to. With none, a failure is only reported. */
  previous?: Target;
  /** How often a process has died while it was loading or running the version. */
  deaths: number;
  /** This process is loading or running it. */
  isRunning: boolean;
  /** No process asked for a probation. A rollout began this one, and it ends with that. */
  byRollout?: boolean;
  /** Why the release is not tried again. */
  failure?: string;
}

const trialSchema = z.object({
  format: z.literal(FORMAT),
  target: targetSchema,
  previous: targetSchema.optional(),
  deaths: z.number().int().min(0),
  /** The process of a 0.2.0 consumer that runs it. Later releases keep that in their own records. */
  runningIn: z.string().optional(),
  byRollout: z.boolean().optional(),
  failure: z.string().optional(),
});

type StoredTrial = z.infer<typeof trialSchema>;

/** A trial, in the record of a process that is loading or running its version. */
export const runningTrialSchema = z.object({
  name: z.string().regex(LOCAL_NAME_PATTERN),
  decision: z.string(),
  /** The deaths that the process knew of. Processes that die together therefore count as one death. */
  deaths: z.number().int().min(0),
  /** When the probation began, once the application has taken the version up. */
  since: z.number().optional(),
});

export type RunningTrial = z.infer<typeof runningTrialSchema>;

/** Whether the two are one decision to run a version, however many steps of a rollout have repeated it. */
export function isSameDecision(a: Decision, b: Decision): boolean {
  return decisionOf(a) === decisionOf(b);
}

export function decisionOf({ dataset, channel, release }: Decision): string {
  return JSON.stringify([dataset, channel, release?.version, release && firstSequenceOf(release)]);
}

type Decision = Pick<Target, 'dataset' | 'channel' | 'release'>;

export function failedTrialOf(trials: Trial[], target: Target | undefined): Trial | undefined {
  return target && trials.find((trial) => trial.failure !== undefined && isSameDecision(trial.target, target));
}

/** One small file for each trial. Writing is synchronous, so that the file is there before the version can kill us. */
export class Trials {
  constructor(
    private readonly root: string,
    private readonly presence: Presence,
  ) {}

  all(): Trial[] {
    return namesIn(this.root).flatMap((name) => this.read(name) ?? []);
  }

  /** Returns undefined if the file is missing or damaged. */
  read(name: string): Trial | undefined {
    const stored = this.readStored(name);
    if (!stored) return undefined;
    const { target, previous, deaths, byRollout, failure } = stored;
    return { target, previous, deaths, isRunning: false, byRollout, failure };
  }

  /** It keeps what other processes of the folder have added. */
  save(trial: Trial): void {
    if (this.hasFailedElsewhere(trial)) return;
    const { target, previous, deaths, byRollout, failure } = trial;
    const stored = this.readStored(localName(target));
    const other = stored && isSameDecision(stored.target, target) ? stored : undefined;
    this.write({
      format: FORMAT,
      target,
      previous,
      deaths: Math.max(deaths, other?.deaths ?? 0),
      runningIn: other?.runningIn,
      byRollout: other ? byRollout && other.byRollout : byRollout,
      failure,
    });
  }

  countDeath({ name, decision, deaths }: RunningTrial): void {
    const stored = this.readStored(name);
    if (stored && decisionOf(stored.target) === decision && stored.deaths <= deaths)
      this.write({ ...stored, deaths: deaths + 1 });
  }

  remove(trial: Trial): void {
    if (!this.hasFailedElsewhere(trial)) ifPresent(() => fs.unlinkSync(join(this.root, localName(trial.target))));
  }

  private readStored(name: string): StoredTrial | undefined {
    const stored = bestEffort(() => parseLocalJson(trialSchema, fs.readFileSync(join(this.root, name), 'utf8')));
    if (!stored || !LOCAL_NAME_PATTERN.test(name)) return undefined;
    const hasDied = stored.runningIn !== undefined && this.presence.livenessOf(stored.runningIn) === 'dead';
    return hasDied ? { ...stored, deaths: stored.deaths + 1, runningIn: undefined } : stored;
  }

  private write(stored: StoredTrial): void {
    const temp = tempPathIn(dirname(this.root));
    ensureFolder(this.root);
    try {
      // A failure is flushed, so that a power cut does not lose the reason why the worker went back.
      fs.writeFileSync(temp, JSON.stringify(stored), { flush: stored.failure !== undefined });
      fs.renameSync(temp, join(this.root, localName(stored.target)));
    } finally {
      fs.rmSync(temp, { force: true });
    }
  }

  /** Another consumer of the folder has found out more than this one. */
  private hasFailedElsewhere({ target, failure }: Trial): boolean {
    const onDisk = this.read(localName(target));
    return failure === undefined && onDisk !== undefined && failedTrialOf([onDisk], target) !== undefined;
  }
}
