// What a controller says of itself and its rollout. It is for people to read, and decides nothing. It is kept apart
// from the manifest, which every worker downloads again after each change.
import * as z from 'zod';
import { CONSUMERS_FOLDER, escapeName } from './keys';
import { FORMAT, MIB } from './limits';
import { count, time } from './release';
import { failureSchema } from './rollout';

/** It is among the workers' reports, so that whoever may read those may read these. */
export const ROLLOUTS_FOLDER = `${CONSUMERS_FOLDER}rollouts/`;
export const MAX_ROLLOUT_REPORT_BYTES = 32 * MIB;

export const rolloutReportSchema = z.object({
  format: z.literal(FORMAT),
  salt: z.string(),
  at: time,
  /** How long the next report may take. */
  heartbeatMs: count,
  wave: count,
  waitingFor: z.enum(['workers', 'bake', 'reports', 'gate', 'unpin']).optional(),
  bakeLeftMs: count.optional(),
  /** All of them, where the manifest has only the first few. */
  failures: z.array(failureSchema),
});

export type RolloutReport = z.infer<typeof rolloutReportSchema>;

/** A channel has one, which its next rollout replaces. */
export function rolloutReportKey(channel: string): string {
  return `${ROLLOUTS_FOLDER}${escapeName(channel)}.json`;
}

export function isRolloutReportKey(key: string): boolean {
  return key.startsWith(ROLLOUTS_FOLDER) && /^[\w.%-]+\.json$/.test(key.slice(ROLLOUTS_FOLDER.length));
}
