import * as z from 'zod';
import { sha256Hex } from './hash';
import { count, position, releaseSchema, time, waveSchema } from './release';

/** The bound of the last wave. */
export const EVERYONE = 'f'.repeat(12);

/** The manifest names only this many of a rollout's failures. */
export const NAMED_FAILURES = 10;

export const failureSchema = z.object({ worker: z.string(), problem: z.string(), isLost: z.boolean().optional() });

export const rolloutSchema = z.looseObject({
  /** The new version, for the current wave. While the rollout runs, it has the channel's sequence number. */
  release: releaseSchema.extend({ wave: waveSchema }),
  /** The last release of the version that the other workers stay on. */
  stable: releaseSchema,
  /** A size is a count or a percentage. The rest is set when the wave opens. */
  waves: z.array(z.looseObject({ size: z.string(), bound: position.optional(), openedAt: time.optional() })).min(1),
  bakeMs: count,
  timeoutMs: count,
  maxFailures: count,
  /** How many workers may be lost. If it is absent, lost workers count against `maxFailures`. */
  maxLost: count.optional(),
  /** The gate itself is not stored, so a controller that resumes the rollout has to bring it. */
  hasGate: z.boolean().optional(),
  startedAt: time,
  by: z.string(),
  /** How often workers should poll meanwhile. */
  pollMs: count,
  /** Raised after each bake. The members repeat it in their reports, which proves that they outlived the bake. */
  rollCall: count,
  /** Workers within the bound that are not members. 0.2.0 workers know this list, and not the wave's `members`. */
  excused: z.array(position),
  /** The workers that count against `maxFailures`, as of the last step. */
  failed: z.array(position),
  /** The workers that count against `maxLost`. */
  lost: z.array(position).optional(),
  /** The first few of `failed`, and then of `lost`. */
  failures: z.array(failureSchema),
  /** Once the end has emptied `failed` and `lost`: how many they had, if `failures` does not name them all. */
  failureCount: count.optional(),
  end: z
    .looseObject({ at: time, by: z.string(), outcome: z.enum(['completed', 'failed', 'aborted']), reason: z.string() })
    .optional(),
});

export type Rollout = z.infer<typeof rolloutSchema>;
export type Failure = z.infer<typeof failureSchema>;
export type RolloutEnd = NonNullable<Rollout['end']>;

export function runningRollout(channel: { rollout?: Rollout } | undefined): Rollout | undefined {
  return channel?.rollout?.end ? undefined : channel?.rollout;
}

export function isLastWave({ release, waves }: Rollout): boolean {
  return release.wave.number >= waves.length;
}

export function positionOf(salt: string, worker: string): string {
  return sha256Hex(`${salt}\n${worker}`).slice(0, EVERYONE.length);
}

/** Whether the process with this report name should run the new version. Those that share its folder then follow. */
export function isInWave(rollout: Rollout, worker: string | undefined): boolean {
  if (isLastWave(rollout)) return true;
  if (worker === undefined) return false;
  const { salt, bound, members } = rollout.release.wave;
  const own = positionOf(salt, worker);
  return own <= bound && !rollout.excused.includes(own) && (members?.includes(own) ?? true);
}
