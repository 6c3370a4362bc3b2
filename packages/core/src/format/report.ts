import * as z from 'zod';
import { CONSUMERS_FOLDER, SHA256_PATTERN } from './keys';
import { FORMAT } from './limits';

const id = z.string().regex(SHA256_PATTERN);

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
  version: id.optional(),
  staged: id.optional(),
  /** Other versions that it is fetching, loading or switching to. */
  inUse: z.array(id).optional(),
  error: z.object({ code: z.string(), message: z.string() }).optional(),
  stopped: z.boolean().optional(),
  /** When its process began. A worker that gives this takes part in waves. */
  startedAt: z.iso.datetime().optional(),
  /** The versions under which an earlier process died, and which have not passed their probation since. */
  diedOn: z.array(id).optional(),
  /** The last roll call that it heard while it ran a rollout's version, and was well. */
  answered: z.object({ salt: z.string(), rollCall: z.number() }).optional(),
});

export type Report = z.infer<typeof reportSchema>;

export const MAX_REPORT_BYTES = 16_384;
export const MAX_HEARTBEAT_MS = 3_600_000;
const MISSED_HEARTBEATS = 3;
/** No report is live for longer after it was written. */
export const LONGEST_LIFE_MS = MISSED_HEARTBEATS * MAX_HEARTBEAT_MS;

/** Any text is a valid name: all but letters, digits, `-`, `_` and inner dots is escaped. */
export function reportKey(name: string): string {
  const escaped = name.replace(/^\.|[^\w.-]/gu, (char) => Buffer.from(char).toString('hex').replace(/../g, '%$&'));
  return `${CONSUMERS_FOLDER}${escaped}.json`;
}

/** Undefined for a key that no name gives. */
export function nameOfReport(key: string): string | undefined {
  try {
    return decodeURIComponent(key.slice(CONSUMERS_FOLDER.length, -'.json'.length));
  } catch {
    return undefined;
  }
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
