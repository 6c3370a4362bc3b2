import * as z from 'zod';
import { CONSUMERS_FOLDER, escapeName, unescapeName } from './keys';
import { FORMAT } from './limits';
import { hash } from './release';

const reportSchema = z.object({
  format: z.literal(FORMAT),
  name: z.string(),
  /** The newest format that the worker reads, if that is not 1. */
  reads: z.number().optional(),
  /** Empty for a worker on a fixed version. */
  channel: z.string(),
  at: z.iso.datetime(),
  heartbeatMs: z.number().positive(),
  /** What the application runs. */
  version: hash.optional(),
  staged: hash.optional(),
  /** Other versions that it is fetching, loading or switching to. */
  inUse: z.array(hash).optional(),
  error: z.object({ code: z.string(), message: z.string() }).optional(),
  stopped: z.boolean().optional(),
  /** When its process began. A worker that gives this takes part in waves. */
  startedAt: z.iso.datetime().optional(),
  /** The versions under which an earlier process died, and which have not passed their probation since. */
  diedOn: z.array(hash).optional(),
  /** The last roll call that it heard while it ran a rollout's version, and was well. */
  answered: z.object({ salt: z.string(), rollCall: z.number() }).optional(),
});

export type Report = z.infer<typeof reportSchema>;

export const MAX_REPORT_BYTES = 16_384;
export const MAX_HEARTBEAT_MS = 3_600_000;
const MISSED_HEARTBEATS = 3;
/** No report is live for longer after it was written. */
export const LONGEST_LIFE_MS = MISSED_HEARTBEATS * MAX_HEARTBEAT_MS;

export function reportKey(name: string): string {
  return `${CONSUMERS_FOLDER}${escapeName(name)}.json`;
}

export function nameOfReport(key: string): string | undefined {
  return unescapeName(key.slice(CONSUMERS_FOLDER.length, -'.json'.length));
}

/** Undefined for anything that is not a report. */
export function parseReport(body: Buffer): Report | undefined {
  try {
    return reportSchema.parse(JSON.parse(body.toString()));
  } catch {
    return undefined;
  }
}

/** How long its worker may be silent before it is stale. */
export function lifeOf(report: Report): number {
  return MISSED_HEARTBEATS * Math.min(report.heartbeatMs, MAX_HEARTBEAT_MS);
}

export function isLive(report: Report, now: number): boolean {
  return !report.stopped && now - Date.parse(report.at) <= lifeOf(report);
}
