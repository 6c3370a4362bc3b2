import fs from 'node:fs';
import os from 'node:os';
import { systemCode } from '../errors';

/** Tells whether the process that left a mark on disk is still running. */
export interface Presence {
  self(): string;
  /** `unknown` for a process of another machine or container, whose ids mean nothing here. */
  probe(owner: string): 'alive' | 'dead' | 'unknown';
}

function readProc(read: () => string): string {
  try {
    return read().trim();
  } catch {
    return ''; // No /proc on this system, or the process has gone.
  }
}

let cachedSpace: string | undefined;

/** Names the space in which process ids are unique. */
function pidSpace(): string {
  cachedSpace ??= [
    os.hostname(),
    readProc(() => fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8')),
    readProc(() => fs.readlinkSync('/proc/self/ns/pid')),
  ].join('/');
  return cachedSpace;
}

function procStatus(pid: number): { zombie: boolean; startedAt: string } {
  const stat = readProc(() => fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { zombie: fields[0] === 'Z', startedAt: fields[19] ?? '' };
}

export const processPresence: Presence = {
  self: () => [pidSpace(), process.pid, procStatus(process.pid).startedAt].join('\n'),
  probe(owner) {
    const [space, pidText, startedAt] = owner.split('\n');
    const pid = Number(pidText);
    if (space !== pidSpace() || !Number.isInteger(pid) || pid <= 0) return 'unknown';
    try {
      process.kill(pid, 0);
    } catch (error) {
      if (systemCode(error) === 'ESRCH') return 'dead';
    }
    // Ids are reused, so the start time has to match too.
    const status = procStatus(pid);
    if (status.startedAt === '') return 'unknown';
    return !status.zombie && status.startedAt === startedAt ? 'alive' : 'dead';
  },
};
