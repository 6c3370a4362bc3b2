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
  /** Of processes that were loading or running it. */
  deaths: number;
  /** This process is. */
  isRunning: boolean;
  /** Why the release is not tried again. */
  failure?: string;
}

const trialSchema = z.object({
  format: z.literal(FORMAT),
  target: targetSchema,
  previous: targetSchema.optional(),
  deaths: z.number().int().min(0),
  runningIn: z.string().optional(),
  failure: z.string().optional(),
});

/** Whether the two are one decision to run a version, however many steps of a rollout have repeated it. */
export function isSameDecision(a: Decision, b: Decision): boolean {
  const identity = ({ dataset, channel, release }: Decision): string =>
    JSON.stringify([dataset, channel, release?.version, release && firstSequenceOf(release)]);
  return identity(a) === identity(b);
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

  /** Never throws. */
  read(name: string): Trial | undefined {
    const path = join(this.root, name);
    const stored = bestEffort(() => parseLocalJson(trialSchema, fs.readFileSync(path, 'utf8')));
    if (!stored || !LOCAL_NAME_PATTERN.test(name)) return undefined;
    const { target, previous, deaths, runningIn, failure } = stored;
    // A restarted container cannot tell whether its last process lives, and must assume not.
    const hasDied = runningIn !== undefined && this.presence.probe(runningIn) !== 'alive';
    return { target, previous, deaths: deaths + Number(hasDied), isRunning: false, failure };
  }

  save(trial: Trial): void {
    if (this.hasFailedElsewhere(trial)) return;
    const { isRunning, ...rest } = trial;
    const text = JSON.stringify({ format: FORMAT, ...rest, runningIn: isRunning ? this.presence.self() : undefined });
    const temp = tempPathIn(dirname(this.root));
    ensureFolder(this.root);
    try {
      fs.writeFileSync(temp, text);
      fs.renameSync(temp, join(this.root, localName(trial.target)));
    } finally {
      fs.rmSync(temp, { force: true });
    }
  }

  remove(trial: Trial): void {
    if (!this.hasFailedElsewhere(trial)) ifPresent(() => fs.unlinkSync(join(this.root, localName(trial.target))));
  }

  /** Another consumer of the folder has found out more than this one. */
  private hasFailedElsewhere({ target, failure }: Trial): boolean {
    const onDisk = this.read(localName(target));
    return failure === undefined && onDisk !== undefined && failedTrialOf([onDisk], target) !== undefined;
  }
}
