import * as z from 'zod';
import { parseJson } from './json';
import { CONSUMERS_FOLDER, escapeName } from './keys';
import { FORMAT } from './limits';
import { hash } from './release';

/** What a process has seen of the rollout that is running. */
const rolloutEvidenceSchema = z.object({
  salt: z.string(),
  /** Its wave, or its folder, has given it the new version. */
  isMember: z.boolean().optional(),
  /** It has begun to load the new version. */
  hasTakenUp: z.boolean().optional(),
  /** The first error about the new version. It stays even if a retry succeeds. */
  failure: z.string().optional(),
  /** Its last probe of the new version failed. That is no error until the probes have failed for their whole grace. */
  isProbeFailing: z.boolean().optional(),
  /** Another process of its folder has died on the new version. */
  hasLostProcess: z.boolean().optional(),
});

/** One of the places that a worker downloads from. */
export interface SourceStatus {
  url: string;
  /** `origin` is the dataset's own URL. */
  role: 'origin' | 'via' | 'fallback';
  /** What has been downloaded from it, as it is stored. */
  bytes: number;
  /** How many downloads had to go on from another source. */
  failures: number;
}

const sourceSchema: z.ZodType<SourceStatus> = z.object({
  url: z.string(),
  role: z.enum(['origin', 'via', 'fallback']),
  bytes: z.number(),
  failures: z.number(),
});

/** What a process says about itself: in its report, and to the other processes of its folder. */
export const reportContentSchema = z.object({
  /** Empty for a worker on a fixed version. */
  channel: z.string(),
  /** What the application runs. */
  version: hash.optional(),
  staged: hash.optional(),
  /** Other versions that it is fetching, loading or switching to. */
  inUse: z.array(hash).optional(),
  /** `version` is the one that the error is about, if any. */
  error: z.object({ code: z.string(), message: z.string(), version: hash.optional() }).optional(),
  stopped: z.boolean().optional(),
  /** Since when its folder has had a live process. A worker that gives this takes part in waves. */
  startedAt: z.iso.datetime().optional(),
  /** The versions under which an earlier process died, and which have not passed their probation since. */
  diedOn: z.array(hash).optional(),
  /** The last roll call that it heard while it ran a rollout's version, and was well. */
  answered: z.object({ salt: z.string(), rollCall: z.number() }).optional(),
  rollout: rolloutEvidenceSchema.optional(),
  /** The mirror that it follows, because the dataset's own URL does not answer. */
  fallback: z.string().optional(),
  /** What it has downloaded from where, if it has more than one source. */
  sources: z.array(sourceSchema).optional(),
});

const reportSchema = reportContentSchema.extend({
  format: z.literal(FORMAT),
  name: z.string(),
  /** The newest format that the worker reads, if that is not 1. */
  reads: z.number().optional(),
  at: z.iso.datetime(),
  heartbeatMs: z.number().positive(),
  /** The id of its folder. Reports with the same one are one worker. Releases before 0.3.0 give none. */
  folder: z.string().optional(),
  /** Another folder is writing reports under this name too. */
  sharesName: z.boolean().optional(),
  /** This is a copy of the last report of that name, which the process's successor may have overwritten. */
  copyOf: z.string().optional(),
});

export type Report = z.infer<typeof reportSchema>;
export type ReportContent = z.infer<typeof reportContentSchema>;
export type RolloutEvidence = z.infer<typeof rolloutEvidenceSchema>;

export const MAX_REPORT_BYTES = 16_384;
export const MAX_HEARTBEAT_MS = 3_600_000;
const MISSED_HEARTBEATS = 3;
/** No report is live for longer after it was written. */
export const LONGEST_LIFE_MS = MISSED_HEARTBEATS * MAX_HEARTBEAT_MS;

export function reportKey(name: string): string {
  return `${CONSUMERS_FOLDER}${escapeName(name)}.json`;
}

/** A worker is a folder. Each report of an older release counts as a worker of its own. */
export function workerIdOf({ folder, name }: Report): string {
  return folder ?? `name:${name}`;
}

/** Whether the error says only that the store is out of reach, which is no fault of any version. */
export function isStoreTrouble({ code }: { code: string }): boolean {
  return code === 'unreachable' || code === 'access_denied';
}

/** Undefined for anything that is not a report. */
export function parseReport(body: Buffer): Report | undefined {
  return parseJson(reportSchema, body);
}

/** How long its worker may be silent before it is stale. */
export function lifeOf(report: Report): number {
  return MISSED_HEARTBEATS * Math.min(report.heartbeatMs, MAX_HEARTBEAT_MS);
}

export function isLive(report: Report, now: number): boolean {
  return !report.stopped && now - Date.parse(report.at) <= lifeOf(report);
}
