import { shortId } from '@snapset/core/basics';
import type { ChannelInfo, JobInfo, LogEntry, RolloutInfo, SnapsetError, VersionInfo } from '@snapset/snapset';
import formatBytes from 'bytes';

/** Control characters, line separators, and the marks that reverse the direction of text. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;

const TIME_UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['m', 60_000],
  ['s', 1000],
] as const;

const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One line that a terminal will show and not obey. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (char) => (char === '\n' ? '\\n' : char === '\t' ? '\\t' : escaped(char)));
}

/** JSON.stringify leaves DEL and the C1 controls raw. */
export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(UNSAFE, escaped);
}

export function size(bytes: number): string {
  // The library counts in powers of 1,024, but writes KB for KiB.
  return (formatBytes(Math.round(bytes), { decimalPlaces: 1, unitSeparator: ' ' }) ?? '').replace(/([KMGT])B$/, '$1iB');
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount.toLocaleString('en-US')} ${amount === 1 ? one : many}`;
}

export function duration(ms: number): string {
  const [unit, length] = TIME_UNITS.find(([, candidate]) => ms >= candidate && ms % candidate === 0) ?? ['ms', 1];
  return ms === 0 ? '0s' : `${ms / length}${unit}`;
}

/** The time since then, in the largest unit of which at least two have passed. */
export function age(iso: string): string {
  const ms = Math.max(Date.now() - Date.parse(iso), 0);
  const [unit, length] = TIME_UNITS.find(([, candidate]) => ms >= 2 * candidate) ?? ['s', 1000];
  return `${Math.floor(ms / length)}${unit}`;
}

export function dueText({ dueEveryMs, lastRunAt, overdue }: Partial<JobInfo>): string | undefined {
  if (!dueEveryMs) return undefined;
  const due = `${overdue ? 'OVERDUE: ' : ''}due every ${duration(dueEveryMs)}`;
  if (!lastRunAt) return `${due}, with no run since that was set`;
  const isInFuture = overdue && Date.parse(lastRunAt) > Date.now();
  return isInFuture
    ? `${due}, and a wrong clock dated its last run ${time(lastRunAt)}`
    : `${due}, last ran ${age(lastRunAt)} ago`;
}

export function jobLine(job: Partial<JobInfo>): string | undefined {
  if (job.owner === undefined && !job.dueEveryMs) return undefined;
  return [job.owner === undefined ? 'No owner' : `Owned by ${job.owner}`, dueText(job)].filter(Boolean).join('; ');
}

export function timeLeft(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  return `${seconds >= 60 ? `${Math.floor(seconds / 60)}m ` : ''}${seconds % 60}s`;
}

export function time(iso: string): string {
  return iso.replace(/\.\d+Z$/, 'Z');
}

/** Left-aligned columns. One that is empty in every row is left out. */
export function table(head: string[], rows: (string | undefined)[][]): string[] {
  const shown = [...head.keys()].filter((column) => rows.some((row) => row[column]));
  const cells = [head, ...rows].map((row) => shown.map((column) => printable(row[column] ?? '')));
  const widths = shown.map((_, column) => cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0));
  const lines = cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
  return rows.length === 0 ? [] : lines;
}

export function errorFields({ code, message, hint }: SnapsetError): Pick<SnapsetError, 'code' | 'message' | 'hint'> {
  return { code, message, hint };
}

export function sentence({ message, hint }: Pick<SnapsetError, 'message' | 'hint'>): string {
  return `${message.replace(/\.$/, '')}. ${hint}`;
}

export function actionText({ action, activateAt, pinned, held, rollout }: LogEntry): string {
  if (rollout && action === 'rollout') return `rollout (${rollout.step})`;
  if (rollout) return `${action} (rollout of ${shortId(rollout.version)} ${rollout.step})`;
  if (held) return `${action} (held by the ${pinned ? 'pin' : 'rollout'})`;
  if (activateAt) return `${action} (for ${time(activateAt)})`;
  return pinned && action !== 'pin' ? `${action} (pinned)` : action;
}

export function waitingText({
  waitingFor,
  bakeLeftMs = 0,
}: Pick<RolloutInfo, 'waitingFor' | 'bakeLeftMs'>): string | undefined {
  const texts = {
    workers: 'Waiting for workers to take the version up',
    bake: `Baking, ${timeLeft(bakeLeftMs)} left`,
    reports: 'Waiting for workers to report after the bake',
    gate: 'Waiting for the gate',
    unpin: 'Waiting for unpin',
  };
  return waitingFor && texts[waitingFor];
}

/** The channels that name a version, each with what it does there if it is not live. */
export function placesOf({ version, channels: names }: VersionInfo, channels: ChannelInfo[]): string[] {
  return names.map((name) => {
    const channel = channels.find((each) => each.name === name);
    if (channel?.version === version) return name;
    const isRollingOut = channel?.rollout?.state === 'running' && channel.rollout.version === version;
    return `${name} (${isRollingOut ? 'rolling out' : 'waiting'})`;
  });
}

export function labelText(labels: Record<string, string> = {}): string {
  return Object.entries(labels)
    .map(([key, value]) => `${key}=${value}`)
    .join(' ');
}
